"""Random contracts and bases for the property tests."""

import math

from hypothesis import strategies as st

import lifeact as la

ILT = la.load_table("ilt")
FRACTIONAL = ["udd", "constant_force", "balducci"]
SELECT = la.SelectTable({x: ILT.qx[x : x + 3] * [0.4, 0.6, 0.8] for x in range(20, 71)}, ILT)

MAKEHAM = la.Makeham(0.00022, 2.7e-6, 1.124)
CURVES = [
    la.Curve.from_spot({0.5: 0.02, 2: 0.05, 3.25: 0.03}),
    la.Curve.from_forward([0.08, -0.01, 0.04]),
]

rates = st.sampled_from([-0.02, 0.0, 0.01, 0.06, 0.15])
frequencies = st.sampled_from([1, 1, 2, 12, math.inf])
terms = st.integers(1, 12) | st.sampled_from([0, 2.5, 7.25])
delays = st.sampled_from([0, 0, 1, 5, 0.5])
ages = st.integers(0, 95) | st.sampled_from([0.25, 33.3, 64.5])
models = st.sampled_from(
    [ILT.with_fractional(name) for name in FRACTIONAL]
    + [la.Makeham(0.00022, 2.7e-6, 1.124), la.DeMoivre(110.5), la.ConstantForce(0.08)]
)
newer_models = st.sampled_from(
    [
        la.Force(lambda age: 0.001 * 1.07**age),
        la.Force(lambda age: 0.02 if age < 66.3 else 0.3),
        la.Force(lambda age: 2 / (104.5 - age)),
        la.joint(ILT, ILT, gap=2.5),
        la.joint(ILT.with_fractional("constant_force"), MAKEHAM, gap=0.75),
        la.joint(la.DeMoivre(103), ILT.with_fractional("balducci"), gap=10.3),
    ]
)
any_interest = rates | st.sampled_from(CURVES)
schedules = st.lists(st.integers(0, 9), min_size=1, max_size=6)

legs = st.one_of(
    st.builds(la.term, terms, delays, frequencies),
    st.builds(la.whole_life, delays, frequencies),
    st.builds(la.pure_endowment, terms),
    st.builds(la.endowment, terms, frequencies),
    st.builds(la.increasing_insurance, terms, frequencies),
    st.builds(la.decreasing_insurance, st.integers(1, 9), frequencies),
    st.builds(
        la.annuity,
        terms | st.none(),
        delays,
        frequencies,
        st.booleans(),
        st.sampled_from([0, 0.01]),
    ),
    st.builds(la.increasing_annuity, terms, frequencies, st.booleans()),
    st.builds(la.on_death, schedules, m=frequencies),
    st.builds(la.on_survival, schedules, m=frequencies, due=st.booleans()),
    st.builds(la.on_death, st.just(lambda t: 1 + t * t), st.integers(1, 4), frequencies),
    st.builds(la.on_survival, st.just(lambda t: 5 - t), st.integers(1, 4), frequencies),
)
contracts = st.lists(st.tuples(st.integers(1, 5), legs), min_size=1, max_size=3).map(
    lambda parts: sum(size * leg for size, leg in parts)
)
