"""Problem set 6: life annuities."""

import math

import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "06-life-annuities",
    "Life annuities",
    """For every annuity here, ask three things: when is the first payment, when is the last
    possible one, and is the amount given for a year or for one instalment?""",
)


@problems.number(
    "Three years of fees",
    points=1,
    text=r"""
    A trust pays $R$ towards a man's care at the start of each of the next three years, beginning
    today, if he is alive. His probabilities of surviving the first, second and third years,
    each given that he starts it, are $p_0$, $p_1$ and $p_2$. Find the actuarial present value at
    the rate $i$.
    """,
    given={
        "R": Draw(12_000, range(8_000, 20_001, 2_000)),
        "p0": Draw(0.9, [0.88, 0.9, 0.92]),
        "p1": Draw(0.85, [0.82, 0.85, 0.87]),
        "p2": Draw(0.8, [0.75, 0.78, 0.8]),
        "i": Draw(0.04, [0.03, 0.04, 0.05]),
    },
    hints=[
        "Mark the three payments on a timeline. One of them is certain.",
        "The last payment is at time 2, so one of the probabilities is not needed.",
    ],
    working=r"""
    The payments fall at times 0, 1 and 2, so the value is $R\,(1 + v\,p_0 + v^2 p_0\,p_1)$.
    Whether he survives the third year makes no difference.
    """,
    slips={
        "the payments are put at the ends of the years.": (
            lambda answer, R, p0, p1, p2, i: answer - R + R * p0 * p1 * p2 / (1 + i) ** 3
        ),
        "there are four payments, at times 0 to 3.": (
            lambda answer, R, p0, p1, p2, i: answer + R * p0 * p1 * p2 / (1 + i) ** 3
        ),
        "the payment at time 2 is weighted by the second year's survival alone.": (
            lambda R, p0, p1, i: R * (1 + p0 / (1 + i) + p1 / (1 + i) ** 2)
        ),
    },
)
def fees(R: float, p0: float, p1: float, p2: float, i: float) -> float:
    v = 1 / (1 + i)
    return R * (1 + v * p0 + v**2 * p0 * p1)


problems.choice(
    "Exact, or nearly?",
    points=1,
    text=r"""
    When is $\ddot a^{(12)}_x = \alpha(12)\,\ddot a_x - \beta(12)$ sure to give the same value as
    adding up the monthly payments one by one?
    """,
    options={
        "a": "Always, since it is only a rearrangement of that sum.",
        "b": "When deaths are uniform within each year of age, at any rate of interest.",
        "c": "When the force of mortality is constant within each year of age.",
        "d": "Only when the rate of interest is zero.",
    },
    answer="b",
    slips={
        "a": "a yearly annuity cannot know when in the year people die; something is assumed.",
        "c": "a constant force puts more deaths early in the year, which gives a lower value.",
        "d": "that is the condition for the 11/24 rule to match the sum under uniform deaths.",
    },
    hints=["Which step of the derivation replaced the monthly insurance by the yearly one?"],
    working=r"""
    The identity $1 = d^{(m)}\ddot a^{(m)}_x + A^{(m)}_x$ always holds. The only other step is
    $A^{(m)}_x = (i/i^{(m)})\,A_x$, which is exact under uniform deaths whatever the rate.
    """,
)


@problems.number(
    "From two annuities to a spread",
    points=2,
    text=r"""
    A woman's whole life annuity-due of 1 a year is worth `a1` at the rate $i$, and
    `a2` at twice the force of interest. Find the standard deviation of the present value, at the
    rate $i$, of $R$ a year paid in advance for her life.
    """,
    given={
        "a1": Draw(9.9, [9.8, 9.9, 10.0]),
        "a2": Draw(6.9, [6.85, 6.9, 6.95]),
        "i": Draw(0.06, [0.06]),
        "R": Draw(6_000, range(3_000, 12_001, 1_000)),
    },
    hints=[
        "The second annuity is not a second moment. Turn both annuities into insurances.",
        "At twice the force, the rate of discount is 1 - v², not d and not 2d.",
    ],
    working=r"""
    $A_x = 1 - d\,\ddot a_x$. The same identity at twice the force, where the rate of discount
    is $1-v^2$, gives ${}^2A_x$ from the second annuity. The standard deviation is
    $R\sqrt{{}^2A_x - (A_x)^2}\,/\,d$, with the ordinary $d$.
    """,
    slips={
        "the last step divides by i, where d belongs.": lambda answer, i: answer / (1 + i),
        "the last step divides by the rate of discount at twice the force.": (
            lambda answer, i: answer / (1 + 1 / (1 + i))
        ),
        "the rate of discount at twice the force is taken as 2d.": (
            lambda a1, a2, i, R: (
                R
                * math.sqrt(abs(1 - 2 * i / (1 + i) * a2 - (1 - i / (1 + i) * a1) ** 2))
                * (1 + i)
                / i
            )
        ),
        "this is the variance.": lambda answer: answer**2,
    },
)
def two_annuities(a1: float, a2: float, i: float, R: float) -> float:
    v = 1 / (1 + i)
    first, second = 1 - (1 - v) * a1, 1 - (1 - v**2) * a2
    return R * math.sqrt(second - first**2) / (1 - v)


@problems.number(
    "A pension still to come",
    points=2,
    text=r"""
    A worker has earned a pension of $M$ a month for life. It is paid in arrears from her 65th
    birthday, so the first payment comes a month after it. The pure endowment from today to that
    birthday is worth $E$, and the yearly annuity-due $\ddot a_{65}$ is `a`. Find today's value of
    the pension by the 11/24 rule.
    """,
    given={
        "M": Draw(900, range(600, 1_501, 100)),
        "E": Draw(0.26, [0.2, 0.26, 0.35, 0.48]),
        "a": Draw(9.9, [9.5, 9.9, 10.4, 11.2]),
    },
    hints=[
        "Value the pension on her 65th birthday first, and only then bring it back to today.",
        "At 65: take 1 off for arrears, add 11/24, and multiply by a whole year's pension.",
    ],
    working=r"""
    At 65 the pension is worth $12M\,(\ddot a_{65} - 1 + 11/24)$. All of that, the 11/24
    included, is paid only if she gets there, so all of it is multiplied by $E$.
    """,
    slips={
        "the 11/24 is added in full; it must be deferred with its annuity.": (
            lambda M, E, a: 12 * M * (E * (a - 1) + 11 / 24)
        ),
        "the pension is paid in advance.": lambda M, E, a: 12 * M * E * (a - 11 / 24),
        "the 11/24 is added to the annuity-due, not to the annuity in arrears.": (
            lambda M, E, a: 12 * M * E * (a + 11 / 24)
        ),
        "one month's pension is used where a year's belongs.": lambda answer: answer / 12,
    },
)
def still_to_come(M: float, E: float, a: float) -> float:
    return 12 * M * E * (a - 1 + 11 / 24)


@problems.expression(
    "A guarantee",
    points=2,
    text=r"""
    An annuity is paid continuously at the rate of 1 a year. It runs for $n$ years whether or
    not the buyer lives, and after that for as long as he does. The force of mortality is a
    constant $\mu$ and the force of interest is $\delta$. Find the net single premium.
    """,
    symbols={"mu": (0.02, 0.08), "delta": (0.02, 0.09), "n": (5, 20)},
    hints=[
        "Cut the payments at time n. Only those after it depend on the life.",
        "Add an annuity certain for n years and a life annuity deferred n years.",
    ],
    working=r"""
    The first $n$ years are an annuity certain, worth $(1-e^{-\delta n})/\delta$. The rest is
    $\int_n^\infty e^{-\delta t}e^{-\mu t}\,dt = e^{-(\mu+\delta)n}/(\mu+\delta)$.
    """,
    slips={
        "the life annuity starts today, so a survivor is paid twice in the first n years.": (
            lambda mu, delta, n: (1 - sp.exp(-delta * n)) / delta + 1 / (mu + delta)
        ),
        "the later payments are deferred for interest but not for survival.": (
            lambda mu, delta, n: (
                (1 - sp.exp(-delta * n)) / delta + sp.exp(-delta * n) / (mu + delta)
            )
        ),
    },
)
def guarantee(mu: sp.Expr, delta: sp.Expr, n: sp.Expr) -> sp.Expr:
    return (1 - sp.exp(-delta * n)) / delta + sp.exp(-(mu + delta) * n) / (mu + delta)


def _endowments(q: list[float], i: float) -> list[float]:
    """The pure endowments to times 0, 1, ..., len(q)."""
    return [math.prod((1 - rate) / (1 + i) for rate in q[:k]) for k in range(len(q) + 1)]


@problems.function(
    "Instalments from a yearly table",
    points=3,
    text=r"""
    The list `q` holds a life's death rates $q_x, q_{x+1}, \dots$ for each year of a temporary
    annuity. The annuity pays 1 a year, in `m` equal instalments in advance. Return its value at
    the rate `i`, assuming uniform deaths within each year and without using lifeact. The rate
    may be zero.
    """,
    inputs={
        "q": [[0.1, 0.2], [0.01, 0.02, 0.04, 0.08], [0.3, 0.5, 1.0], [0.02] * 15],
        "i": [0.0, 0.02, 0.045, 0.06, 0.1, 0.25],
        "m": [1, 2, 4, 12],
    },
    hints=[
        "The formulas for α and β divide by zero when i is 0. A direct sum does not.",
        "Someone who starts a year is alive a fraction s into it with probability 1 - s q.",
    ],
    working=r"""
    The instalment at time $k + j/m$ is $1/m$, and it is paid with probability
    ${}_kp_x\,(1 - q_{x+k}\,j/m)$. Discount each and add. The same value is
    $\alpha(m)\,\ddot a_{x:\overline{n}|} - \beta(m)\,(1 - {}_nE_x)$, if at zero interest you
    use the limits 1 and $(m-1)/(2m)$.
    """,
    slips={
        "β is taken off in full, without the factor for an annuity that stops.": (
            lambda answer, q, i, m: answer - la.Interest(i).beta(m) * _endowments(q, i)[-1]
        ),
        "the shortcut (m - 1)/(2m) is used; it matches uniform deaths only at zero interest.": (
            lambda q, i, m: (
                sum(_endowments(q, i)[:-1]) - (m - 1) / (2 * m) * (1 - _endowments(q, i)[-1])
            )
        ),
        "each instalment is 1, where it should be 1/m.": lambda answer, m: answer * m,
    },
)
def instalments(q: list[float], i: float, m: int) -> float:
    alive, value = 1.0, 0.0
    for k, rate in enumerate(q):
        for j in range(m):
            value += alive * (1 - rate * j / m) / (1 + i) ** (k + j / m) / m
        alive *= 1 - rate
    return value


@problems.number(
    "Getting your money's worth",
    points=3,
    text=r"""
    A woman pays the net single premium for a continuous life annuity. The force of mortality is
    a constant $\mu$ and the force of interest is $\delta$. Find the probability that the present
    value of what she receives turns out to be more than she paid.
    """,
    given={
        "mu": Draw(0.04, [0.02, 0.025, 0.03, 0.035, 0.04]),
        "delta": Draw(0.06, [0.05, 0.06, 0.07, 0.08]),
    },
    hints=[
        "The present value grows with her lifetime. Find the lifetime at which it equals the price.",
        "Solve (1 - exp(-δt)) / δ = 1 / (μ + δ) for t, then find the chance of living that long.",
    ],
    working=r"""
    The price is $1/(\mu+\delta)$, and a lifetime $t$ brings in $(1-e^{-\delta t})/\delta$. The
    two are equal when $e^{-\delta t} = \mu/(\mu+\delta)$. She outlives that time with
    probability $e^{-\mu t} = [\mu/(\mu+\delta)]^{\mu/\delta}$.
    """,
    slips={
        "the payments are added up without discounting them.": (
            lambda mu, delta: math.exp(-mu / (mu + delta))
        ),
        "she is taken to break even at her expectation of life; it comes sooner.": (
            lambda: math.exp(-1)
        ),
        "this is the probability that she receives less.": lambda answer: 1 - answer,
    },
)
def moneys_worth(mu: float, delta: float) -> float:
    return float((mu / (mu + delta)) ** (mu / delta))


def _value(contract: la.Contract, x: int) -> float:
    return la.Basis(la.load_table("ilt"), 0.06).apv(contract, x)


@problems.number(
    "Leaving early",
    points=3,
    text=r"""
    A man aged exactly $x$ is due $M$ a month for life from 65. He asks to start today instead,
    with a pension that is 400 a month higher before 65 than it is from 65 on. All payments are
    monthly in advance, and the new pension must have the same actuarial present value as the
    old. Find the monthly payment from 65. Use the Illustrative Life Table, 6% and uniform deaths.
    """,
    given={
        "x": Draw(60, range(55, 63)),
        "M": Draw(2_000, range(1_600, 2_601, 200)),
    },
    hints=[
        "The new pension is a level one for life from today, with a temporary one on top.",
        "Take the value of the temporary 400 from that of the old pension. The rest buys the level one.",
    ],
    working=r"""
    With $u = 65 - x$ and $R$ for the payment from 65, equal values mean
    $M\,{}_{u|}\ddot a^{(12)}_x = R\,\ddot a^{(12)}_x + 400\,\ddot a^{(12)}_{x:\overline{u}|}$.
    The factor 12 that turns each monthly amount into a yearly one cancels.
    """,
    slips={
        "yearly annuities are used for monthly payments.": (
            lambda x, M: (
                _value(M * la.annuity(defer=65 - x) - 400 * la.annuity(65 - x), x)
                / _value(la.annuity(), x)
            )
        ),
        "the extra 400 is not paid for.": (
            lambda x, M: M * _value(la.annuity(defer=65 - x, m=12), x) / _value(la.annuity(m=12), x)
        ),
        "this is the payment before 65.": lambda answer: answer + 400,
    },
)
def leaving_early(x: int, M: float) -> float:
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    old = basis.apv(M * la.annuity(defer=65 - x, m=12), x)
    extra = basis.apv(400 * la.annuity(65 - x, m=12), x)
    return (old - extra) / basis.apv(la.annuity(m=12), x)
