"""Problem set 8: net premiums."""

import math

import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "08-net-premiums",
    "Net premiums",
    """When in doubt, write down the insurer's loss. Unless a question says otherwise, premiums
    are level, are paid in advance and stop at death, and a death benefit is paid at the end of
    the year of death.""",
)


def _two_years(S: float, q0: float, q1: float, i: float) -> float:
    return S * (q0 / (1 + i) + (1 - q0) * q1 / (1 + i) ** 2)


@problems.number(
    "Two instalments",
    points=1,
    text=r"""
    A two-year term insurance of $S$ is paid for by two equal yearly premiums. The death rate
    is $q_0$ in the first year and, for a survivor, $q_1$ in the second. Find the yearly net
    premium at the rate of interest $i$.
    """,
    given={
        "S": Draw(30_000, range(10_000, 60_001, 5_000)),
        "q0": Draw(0.04, [0.03, 0.035, 0.04, 0.045]),
        "q1": Draw(0.06, [0.05, 0.06, 0.07]),
        "i": Draw(0.05, [0.04, 0.05, 0.06]),
    },
    hints=[
        "Value the benefit, then value premiums of 1, and divide.",
        "The first premium is certain. The second is paid only by a survivor, a year later.",
    ],
    working=r"""
    The benefit is worth $S\,[v\,q_0 + v^2(1-q_0)\,q_1]$. Premiums of 1 are worth
    $1 + v\,(1-q_0)$. The net premium is the first divided by the second.
    """,
    slips={
        "this is the single premium; it has still to be spread.": _two_years,
        "the second premium is counted as certain, but the dead do not pay it.": (
            lambda S, q0, q1, i: _two_years(S, q0, q1, i) / (1 + 1 / (1 + i))
        ),
        "the single premium is halved, with no allowance for interest or death.": (
            lambda S, q0, q1, i: _two_years(S, q0, q1, i) / 2
        ),
    },
)
def two_instalments(S: float, q0: float, q1: float, i: float) -> float:
    v = 1 / (1 + i)
    return S * (v * q0 + v**2 * (1 - q0) * q1) / (1 + v * (1 - q0))


problems.choice(
    "A merger",
    points=1,
    text="""
    Four pension funds of the same size sell the same annuity, for a single premium, to
    independent lives of the same age. Each adds 6% to the net premium so as to be 99% safe by
    the normal approximation. They merge. What margin makes the merged fund 99% safe?
    """,
    options={"a": "1.5%", "b": "3%", "c": "6%", "d": "12%"},
    answer="b",
    slips={
        "a": "it is the variance per policy that falls to a quarter, not the standard deviation.",
        "c": "the total's standard deviation is scaled by the number of lives, not by its root.",
        "d": "the total margin doubles, but four times as many people share it.",
    },
    hints=["How does the standard deviation of a total grow with the number of lives?"],
    working=r"""
    The margin on each policy is $z\sigma/\sqrt{N}$. Four times the lives means twice the
    square root, and so half the margin.
    """,
)


def _yearly(x: int, n: int, h: int, S: float, m: int) -> float:
    basis = la.Basis(la.load_table("ilt"), 0.06)
    return S * basis.apv(la.endowment(n), x) / basis.apv(la.annuity(h, m=m), x)


@problems.number(
    "The standing order",
    points=2,
    text=r"""
    A life aged $x$ buys an $n$-year endowment of $S$, and pays for it at the start of every
    month for at most $h$ years. Find the amount of one monthly net premium. Use the
    Illustrative Life Table, 6%, and uniform deaths within each year.
    """,
    given={
        "x": Draw(35, range(25, 51)),
        "n": Draw(25, [20, 25, 30]),
        "h": Draw(15, [10, 12, 15]),
        "S": Draw(60_000, [40_000, 60_000, 80_000]),
    },
    hints=[
        "The insurance runs for n years and the annuity for h.",
        "A monthly annuity pays 1 a year in all, so the fraction gives a year's premiums.",
    ],
    working=r"""
    A year's premiums come to $S\,A_{x:\overline{n}|}/\ddot{a}^{(12)}_{x:\overline{h}|}$.
    One instalment is a twelfth of that.
    """,
    slips={
        "this is a whole year's premiums, not one instalment.": lambda answer: 12 * answer,
        "the premiums are spread over the term of the cover.": (
            lambda x, n, S: _yearly(x, n, n, S, 12) / 12
        ),
        "the yearly premium is divided by 12, though monthly payments are worth less.": (
            lambda x, n, h, S: _yearly(x, n, h, S, 1) / 12
        ),
    },
)
def standing_order(x: int, n: int, h: int, S: float) -> float:
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    policy = la.Policy(basis, x, S * la.endowment(n), la.annuity(h, m=12))
    return policy.net_premium() / 12


@problems.expression(
    "Paid up early",
    points=2,
    text=r"""
    The force of mortality is a constant $\mu$ and the force of interest is $\delta$. A whole
    life insurance pays 1 at the moment of death. Premiums are paid continuously, for at most
    $h$ years. Find the net premium, as a rate per year.
    """,
    symbols={"mu": (0.01, 0.06), "delta": (0.02, 0.08), "h": (2, 25)},
    hints=[
        "Both values are integrals of an exponential with the rate μ + δ.",
        "The benefit's integral runs for ever, and the premiums' from 0 to h.",
    ],
    working=r"""
    The benefit is worth $\mu/(\mu+\delta)$. Premiums of 1 a year are worth
    $\int_0^h e^{-(\mu+\delta)t}\,dt = (1-e^{-(\mu+\delta)h})/(\mu+\delta)$. The ratio is
    $\mu/(1-e^{-(\mu+\delta)h})$, which falls to $\mu$ as $h$ grows.
    """,
    slips={
        "the cover and the premiums are given the same term.": lambda mu: mu,
        "the premiums are valued as certain, though they stop at death.": (
            lambda mu, delta, h: mu / (mu + delta) * delta / (1 - sp.exp(-delta * h))
        ),
    },
)
def paid_up_early(mu: sp.Expr, delta: sp.Expr, h: sp.Expr) -> sp.Expr:
    return mu / (1 - sp.exp(-(mu + delta) * h))


@problems.number(
    "One chance in ten",
    points=2,
    text=r"""
    Deaths follow De Moivre's law with limiting age $\omega$. A life aged $x$ buys 10,000 of
    whole life insurance, with yearly premiums for life. At the rate $i$, find the least
    premium for which the probability of a positive loss is at most 0.1.
    """,
    given={
        "omega": Draw(100, [100, 110]),
        "x": Draw(35, [32, 33, 35, 36, 38, 42, 44, 45, 47, 53, 55]),
        "i": Draw(0.05, [0.04, 0.05, 0.06]),
    },
    hints=[
        "The loss falls as K grows. On how many of the first years can you afford to lose?",
        "Make the loss exactly zero for a death in the first year that you cannot afford.",
    ],
    working=r"""
    Each year of death has probability $1/(\omega-x)$, so we can afford to lose on the first
    $k$ years, where $k$ is $0.1\,(\omega-x)$ rounded down. A death in the next year brings
    $k+1$ premiums and a claim at time $k+1$. The loss then is zero if
    $P = 10{,}000\,v^{k+1}/\ddot{a}_{\overline{k+1}|}$.
    """,
    slips={
        "the loss is set to zero a year too soon; a smaller premium is enough.": (
            lambda omega, x, i: 10_000 * i / (1 + i) / ((1 + i) ** ((omega - x) // 10) - 1)
        ),
        "the loss is set to zero a year too late, so its probability exceeds 0.1.": (
            lambda omega, x, i: 10_000 * i / (1 + i) / ((1 + i) ** ((omega - x) // 10 + 2) - 1)
        ),
        "this is the single premium with that chance of a loss.": (
            lambda omega, x, i: 10_000 * (1 + i) ** -((omega - x) // 10 + 1)
        ),
    },
)
def one_in_ten(omega: int, x: int, i: float) -> float:
    v, paid = 1 / (1 + i), (omega - x) // 10 + 1
    return 10_000 * v**paid / sum(v**k for k in range(paid))


def _refunded(q: list[float], i: float, S: float, back: int | None) -> float:
    """The premium if a death in year ``k + 1`` returns ``k + back`` premiums, or none."""
    alive = [math.prod(1 - rate for rate in q[:k]) / (1 + i) ** k for k in range(len(q) + 1)]
    refunds = 0 if back is None else sum((k + back) * alive[k] * q[k] for k in range(len(q)))
    return S * alive[-1] / (sum(alive[:-1]) - refunds / (1 + i))


@problems.function(
    "Your money back",
    points=3,
    text=r"""
    A savings policy pays `S` on survival to the end of its term. On an earlier death it
    returns all the premiums paid so far, without interest, at the end of the year of death.
    The list `q` holds the death rate of each year of the term, and premiums are due yearly
    throughout. Return the net premium at the rate `i`, without using lifeact.
    """,
    inputs={
        "q": [[0.1, 0.2], [0.02, 0.03, 0.05, 0.08], [0.05] * 10, [0.01] * 25],
        "i": (0.02, 0.09),
        "S": range(5_000, 80_001, 500),
    },
    hints=[
        "The death benefit is a multiple of the unknown premium. Which multiple, in each year?",
        "P times the annuity = S times the pure endowment + P times an increasing insurance.",
    ],
    working=r"""
    A death in year $k+1$ returns $k+1$ premiums, so the refund is $P$ times an increasing term
    insurance. The equivalence principle reads
    $P\,\ddot{a}_{x:\overline{n}|} = S\;{}_nE_x + P\,(IA)^{1}_{x:\overline{n}|}$. Gather the
    terms in $P$ and divide.
    """,
    slips={
        "the refund is left out.": lambda q, i, S: _refunded(q, i, S, None),
        "a death in year k + 1 returns k premiums, but k + 1 have been paid.": (
            lambda q, i, S: _refunded(q, i, S, 0)
        ),
    },
)
def money_back(q: list[float], i: float, S: float) -> float:
    v, alive, annuity, refunds = 1 / (1 + i), 1.0, 0.0, 0.0
    for k, rate in enumerate(q):
        annuity += v**k * alive
        refunds += (k + 1) * v ** (k + 1) * alive * rate
        alive *= 1 - rate
    return S * v ** len(q) * alive / (annuity - refunds)


def _needed(A: float, A2: float, margin: float, stretch: float) -> float:
    return (1.645 * stretch / (margin * A)) ** 2 * (A2 - A**2)


@problems.number(
    "How many customers?",
    points=3,
    text=r"""
    For a whole life insurance of 1, the present value of the benefit has mean $A$ and second
    moment `A2`. Premiums are paid yearly for life, and are the net premium times
    1 + `margin`. There are no expenses. How many such policies, on independent lives, give a
    95% chance of a total gain? Use the normal approximation with $z = 1.645$, and do not round
    to a whole number. You do not need the rate of interest.
    """,
    given={
        "A": Draw(0.25, [0.22, 0.24, 0.25, 0.26]),
        "A2": Draw(0.10, [0.09, 0.095, 0.10, 0.11]),
        "margin": Draw(0.05, [0.03, 0.04, 0.05, 0.06]),
    },
    hints=[
        "The loss is (1 + P/d) Z - P/d, and for the net premium P/d = A/(1 - A).",
        "Find the mean and the standard deviation at the premium really charged.",
        "Then solve mean + z × standard deviation / √N = 0 for N.",
    ],
    working=r"""
    Write $\theta$ for the margin. At the premium charged, $P/d = (1+\theta)\,A/(1-A)$. The
    mean loss is $A - (1-A)\,P/d = -\theta A$, and the standard deviation is
    $\sigma = (1+P/d)\sqrt{{}^{2}A - A^2}$. Hence $N = (z\sigma/\theta A)^2$.
    """,
    slips={
        "the variance is taken at the net premium, not at the premium charged.": (
            lambda A, A2, margin: _needed(A, A2, margin, 1 / (1 - A))
        ),
        "the variance is that of the benefit alone; the premiums are random too.": (
            lambda A, A2, margin: _needed(A, A2, margin, 1)
        ),
        "this is the square root of the number of policies.": lambda answer: math.sqrt(answer),
    },
)
def customers(A: float, A2: float, margin: float) -> float:
    perpetuity = (1 + margin) * A / (1 - A)
    spread = (1 + perpetuity) * math.sqrt(A2 - A**2)
    return (1.645 * spread / (margin * A)) ** 2
