"""Problem set 5: varying insurances."""

import math

import numpy as np
import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "05-varying-insurances",
    "Varying insurances",
    """Before you reach for a formula, write down the benefit in the first year and in the last.
    Most wrong answers in this set are one step up or down the staircase.""",
)


@problems.number(
    "Three steps down",
    points=1,
    text=r"""
    A policy pays $3S$ for death in its first year, $2S$ in its second and $S$ in its third,
    always at the end of the year of death. Anyone alive at the start of one of these years dies
    in it with probability $q$. Find the net single premium at the rate $i$.
    """,
    given={
        "S": Draw(5_000, range(4_000, 12_001, 1_000)),
        "q": Draw(0.04, [0.03, 0.04, 0.05, 0.06]),
        "i": Draw(0.05, [0.04, 0.05, 0.06, 0.07]),
    },
    hints=[
        "Make a row for each year, with its benefit, its discount factor and its probability.",
        "Death in the third year has probability (1 - q)² q, and is paid at time 3.",
    ],
    working=r"""
    With $p = 1-q$, the three years of death have probabilities $q$, $p\,q$ and $p^2 q$. The
    premium is $S\,q\,(3v + 2v^2 p + v^3 p^2)$, which is $S\,(DA)^{1}_{x:\overline{3}|}$.
    """,
    slips={
        "each benefit is discounted from the start of its year, not the end.": (
            lambda answer, i: answer * (1 + i)
        ),
        "the later deaths are counted without surviving the earlier years.": (
            lambda S, q, i: S * q * sum((3 - k) / (1 + i) ** (k + 1) for k in range(3))
        ),
        "the benefits run upwards, S, 2S, 3S.": (
            lambda S, q, i: (
                S * q * sum((k + 1) * (1 - q) ** k / (1 + i) ** (k + 1) for k in range(3))
            )
        ),
    },
)
def three_steps(S: float, q: float, i: float) -> float:
    v, p = 1 / (1 + i), 1 - q
    return S * q * (3 * v + 2 * v**2 * p + v**3 * p**2)


problems.choice(
    "A second moment from a pricing program",
    points=1,
    text="""
    You have a program that returns the net single premium for any list of yearly death
    benefits at any rate of interest. What must you give it to get the second moment of the
    present value of a varying insurance?
    """,
    options={
        "a": "The same benefits, and twice the force of interest.",
        "b": "The squared benefits, and the same force of interest.",
        "c": "The squared benefits, and twice the rate of interest.",
        "d": "The squared benefits, and twice the force of interest.",
    },
    answer="d",
    slips={
        "a": "the rule for a benefit of 1 is used; other benefits are not their own squares.",
        "b": "the benefit is squared but the discount factor is not.",
        "c": "the rate is doubled, where squaring the discount factor doubles the force.",
    },
    hints=["Write the present value as a benefit times a discount factor, and square it."],
    working=r"""
    $Z^2 = (c_{K+1})^2\,(v^2)^{K+1}$. This is the present value of the benefits $(c_k)^2$ with
    the discount factor $v^2 = e^{-2\delta}$.
    """,
)


@problems.number(
    "The wrong staircase",
    points=2,
    text=r"""
    For a certain life, a ten-year term insurance of 1 is worth `A`, and the standard ten-year
    decreasing insurance is worth `DA`. Find the net single premium for ten years of cover that
    pays $S$ in the first year and $h$ more in each year after. All claims are paid at the end
    of the year of death.
    """,
    given={
        "A": Draw(0.135, [0.13, 0.135, 0.14]),
        "DA": Draw(0.72, [0.68, 0.70, 0.72, 0.74]),
        "S": Draw(30_000, range(20_000, 50_001, 5_000)),
        "h": Draw(2_000, [1_500, 2_000, 2_500, 3_000]),
    },
    hints=[
        "A rising benefit is a level one with a falling one taken away.",
        "In year k the decreasing insurance pays 11 - k, and the policy pays S + h (k - 1).",
    ],
    working=r"""
    In year $k$ the benefit is $S + h\,(k-1) = (S + 10h) - h\,(11-k)$. So the premium is
    $(S + 10h)\,A^{1}_{x:\overline{10}|} - h\,(DA)^{1}_{x:\overline{10}|}$. As a test, the first
    year pays $S + 10h - 10h = S$.
    """,
    slips={
        "every benefit is one step too high: the increasing insurance starts at 1, not 0.": (
            lambda answer, A, h: answer + h * A
        ),
        "every benefit is one step too low: the two staircases add up to 11, not 10.": (
            lambda answer, A, h: answer - h * A
        ),
    },
)
def wrong_staircase(A: float, DA: float, S: float, h: float) -> float:
    return (S + 10 * h) * A - h * DA


@problems.number(
    "A benefit that grows by the day",
    points=2,
    text=r"""
    A policy for life pays $S\,t$ at the moment of death, if death comes $t$ years after issue.
    For this life and the rate $i$, the whole life insurance $A_x$ is `A` and the standard
    increasing insurance $(IA)_x$ is `IA`, both paid at the end of the year of death. Find the net
    single premium, assuming uniform deaths within each year.
    """,
    given={
        "S": Draw(1_000, [500, 1_000, 1_500, 2_000]),
        "A": Draw(0.37, [0.35, 0.37, 0.39]),
        "IA": Draw(5.4, [5.2, 5.3, 5.4]),
        "i": Draw(0.06, [0.055, 0.06]),
    },
    hints=[
        "Two things differ from the yearly insurance: the date of payment and the benefit.",
        "The date gives a factor i/δ. The benefit is lower by 1/d - 1/δ, about half a step.",
    ],
    working=r"""
    Averaged over year $k+1$ and carried to its end, the benefit $t$ is worth
    $(i/\delta)\,[k + 1 - (1/d - 1/\delta)]$. So the premium is
    $S\,(i/\delta)\,[(IA)_x - (1/d - 1/\delta)\,A_x]$.
    """,
    slips={
        "the benefit is left in yearly steps, and only its date is moved.": (
            lambda S, IA, i: S * i / math.log(1 + i) * IA
        ),
        "the benefit is smoothed, but still paid at the end of the year.": (
            lambda answer, i: answer * math.log(1 + i) / i
        ),
    },
)
def by_the_day(S: float, A: float, IA: float, i: float) -> float:
    d, delta = i / (1 + i), math.log(1 + i)
    return S * i / delta * (IA - (1 / d - 1 / delta) * A)


@problems.expression(
    "The risk in a ramp",
    points=2,
    text=r"""
    The force of mortality is a constant $\mu$ and the force of interest is $\delta$. A policy
    pays $t$ at the moment of death, if death comes at time $t$. Find the variance of its
    present value.
    """,
    symbols={"mu": (0.01, 0.08), "delta": (0.02, 0.09)},
    hints=[
        "The present value is T exp(-δT). Square all of it.",
        "Integrate t² exp(-2δt) against the density μ exp(-μt), by parts or with SymPy.",
    ],
    working=r"""
    The mean is $\mu/(\mu+\delta)^2$. The second moment is
    $\int_0^\infty t^2 e^{-2\delta t}\mu e^{-\mu t}\,dt = 2\mu/(\mu+2\delta)^3$. Subtract the
    square of the mean.
    """,
    slips={
        "the force of interest is doubled but the benefit is not squared.": (
            lambda mu, delta: mu / (mu + 2 * delta) ** 2 - mu**2 / (mu + delta) ** 4
        ),
        "this is the second moment; the square of the mean is still to be taken off.": (
            lambda mu, delta: 2 * mu / (mu + 2 * delta) ** 3
        ),
    },
)
def ramp(mu: sp.Expr, delta: sp.Expr) -> sp.Expr:
    return 2 * mu / (mu + 2 * delta) ** 3 - (mu / (mu + delta) ** 2) ** 2


def _cover(benefits: list[float], q: list[float], i: float) -> float:
    if not q:
        return 0.0
    return (q[0] * benefits[0] + (1 - q[0]) * _cover(benefits[1:], q[1:], i)) / (1 + i)


def _after_instalment(q: list[float], loan: float, j: float, i: float) -> float:
    bank, n = la.Interest(j), len(q)
    owed = [bank.annuity(n - k - 1, due=False) / bank.annuity(n, due=False) for k in range(n)]
    return loan * _cover(owed, q, i)


@problems.function(
    "Cover for any loan",
    points=3,
    text=r"""
    The sum `loan` is borrowed at the rate `j` and repaid by equal instalments at the end of
    each year. The list `q` holds the borrower's death rates $q_x, q_{x+1}, \dots$, one for each
    year of the loan. At the end of the year of death an insurance pays all that is then owed,
    including the instalment due that day. Return its net single premium at the rate `i`,
    without using lifeact.
    """,
    inputs={
        "q": [[0.1, 0.2], [0.01, 0.02, 0.04, 0.08], [0.3, 0.5, 1.0], [0.02] * 15],
        "loan": range(10_000, 300_001, 5_000),
        "j": (0.03, 0.12),
        "i": (0.02, 0.08),
    },
    hints=[
        "The rate j fixes the instalment and the debt. The rate i only discounts the claim.",
        "Each year: add interest to the debt, value the claim, then take off the instalment.",
    ],
    working=r"""
    The instalment is the loan divided by $a_{\overline{n}|}$ at the rate $j$. Go through the
    years, keeping the debt and the probability of being alive. The benefit for a year is the
    opening debt times $1+j$, and it enters the sum with the weight $v^{k+1}\,{}_kp_x\,q_{x+k}$.
    """,
    slips={
        "the debt at the start of the year is paid, without that year's interest.": (
            lambda answer, j: answer / (1 + j)
        ),
        "the instalment due at the end of the year of death is left out.": _after_instalment,
        "the debt falls in a straight line, as if every instalment repaid the same capital.": (
            lambda q, loan, j, i: (
                loan * (1 + j) * _cover([1 - k / len(q) for k in range(len(q))], q, i)
            )
        ),
    },
)
def loan_cover(q: list[float], loan: float, j: float, i: float) -> float:
    instalment = loan * j / (1 - (1 + j) ** -len(q))
    debt, alive, premium = loan, 1.0, 0.0
    for k, rate in enumerate(q):
        debt *= 1 + j
        premium += debt * alive * rate / (1 + i) ** (k + 1)
        debt, alive = debt - instalment, alive * (1 - rate)
    return premium


def _value(contract: la.Contract, x: int) -> float:
    return la.Basis(la.load_table("ilt"), 0.06).apv(contract, x)


def _refund(x: int, n: int, j: float) -> float:
    return _value(la.on_death((1 + j) ** np.arange(1, n + 1)), x)


@problems.number(
    "Your money back",
    points=3,
    text=r"""
    A life aged $x$ pays a single premium for 50,000 on survival to time $n$. On earlier death
    the whole premium is refunded at the end of the year of death, with compound interest at the
    rate $j$ from the day it was paid. Find the net single premium, on the Illustrative Life
    Table at 6%.
    """,
    given={
        "x": Draw(50, range(45, 61)),
        "n": Draw(20, [15, 20, 25]),
        "j": Draw(0.03, [0.02, 0.03, 0.04]),
    },
    hints=[
        "The premium is on both sides of the equation, since it is also the death benefit.",
        "Value the benefits (1 + j), (1 + j)², ... for a premium of 1, then solve for the premium.",
    ],
    working=r"""
    Let $(cA)^{1}_{x:\overline{n}|}$ be the value of the benefits $c_k = (1+j)^k$. The premium
    $P$ pays for the survival benefit and for its own refund, so
    $P = 50{,}000\,{}_nE_x + P\,(cA)^{1}_{x:\overline{n}|}$. Collect $P$ and divide.
    """,
    slips={
        "the premium is refunded without interest.": (
            lambda x, n: 50_000 * _value(la.pure_endowment(n), x) / (1 - _refund(x, n, 0))
        ),
        "only the price of the survival benefit is refunded, not the whole premium.": (
            lambda x, n, j: 50_000 * _value(la.pure_endowment(n), x) * (1 + _refund(x, n, j))
        ),
    },
)
def money_back(x: int, n: int, j: float) -> float:
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    refund = basis.apv(la.on_death([(1 + j) ** k for k in range(1, n + 1)]), x)
    return 50_000 * basis.apv(la.pure_endowment(n), x) / (1 - refund)


def _up_to_the_last_dear_year(x: int, fund: float) -> float:
    return la.load_table("ilt").q(x, max(k for k in range(1, 60) if k * 1.06**-k > fund))


@problems.number(
    "When the fund falls short",
    points=3,
    text=r"""
    An insurer sells a life aged $x$ the standard increasing insurance for life, which pays $k$
    at the end of year $k$ for a death in that year. It sets aside the amount `fund`, which earns
    6%. Find the probability that this is too little to pay the claim, on the Illustrative Life
    Table.
    """,
    given={
        "x": Draw(45, range(35, 56)),
        "fund": Draw(5.8, [5.6, 5.8, 6.0, 6.2]),
    },
    hints=[
        "List k / 1.06^k for k = 1, 2, 3, ... Does it fall all the way?",
        "The fund is too small for one unbroken run of years. Find the chance of dying in it.",
    ],
    working=r"""
    The present value $k\,v^k$ rises until about year 17 and then falls. It exceeds the fund
    for the years from some first $a$ to some last $b$, and the probability of dying in those is
    ${}_{a-1}p_x - {}_bp_x$. Both the earliest and the latest deaths are covered.
    """,
    slips={
        "the earliest deaths are counted as costly, but their benefits are small.": (
            _up_to_the_last_dear_year
        ),
        "this is the probability that the fund is enough.": lambda answer: 1 - answer,
    },
)
def falls_short(x: int, fund: float) -> float:
    ilt = la.load_table("ilt")
    dear = [k for k in range(1, 100) if k / 1.06**k > fund]
    return ilt.p(x, dear[0] - 1) - ilt.p(x, dear[-1])
