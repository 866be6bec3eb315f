"""Problem set 7: varying annuities."""

import math

import numpy as np
import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "07-varying-annuities",
    "Varying annuities",
    """A rising pension is settled by two dates, that of its first payment and that of its first
    rise. Find both in each question before you choose a formula.""",
)


@problems.number(
    "A rising grant",
    points=1,
    text=r"""
    A charity pays a retired nurse $R$ today, $R+h$ in a year and $R+2h$ in two years, each only
    if she is alive. She survives any one year that she starts with probability $p$. Find the
    actuarial present value at the rate $i$.
    """,
    given={
        "R": Draw(3_000, range(2_000, 5_001, 500)),
        "h": Draw(500, [300, 400, 500, 600]),
        "p": Draw(0.92, [0.88, 0.9, 0.92, 0.94]),
        "i": Draw(0.05, [0.03, 0.04, 0.05]),
    },
    hints=["For each payment, multiply the amount, the discount and the chance of being alive."],
    working=r"""
    The value is $R + (R+h)\,v\,p + (R+2h)\,v^2p^2$. In symbols it is
    $(R-h)\,\ddot a_{x:\overline{3}|} + h\,(I\ddot a)_{x:\overline{3}|}$.
    """,
    slips={
        "every payment is made a year late.": lambda answer, p, i: answer * p / (1 + i),
        "every payment is one step too high: the first is R, not R + h.": (
            lambda answer, h, p, i: answer + h * (1 + p / (1 + i) + (p / (1 + i)) ** 2)
        ),
    },
)
def grant(R: float, h: float, p: float, i: float) -> float:
    return sum((R + k * h) * (p / (1 + i)) ** k for k in range(3))


problems.choice(
    "Growing as fast as money",
    points=1,
    text=r"""
    A life annuity pays 1 today and then once a year, and grows at exactly the rate of interest.
    With $e_x$ for the curtate expectation of life, what is it worth?
    """,
    options={
        "a": "$1 + e_x$",
        "b": "$e_x$",
        "c": r"$\ddot a_x$, at that rate of interest",
        "d": "It has no finite value.",
    },
    answer="a",
    slips={
        "b": "today's payment is left out; a life that completes K years gets K + 1 payments.",
        "c": "growth cancels the discounting, so it cannot leave the value unchanged.",
        "d": "that is true of a perpetuity, but these payments stop at death.",
    },
    hints=["What is each single payment worth today, if it is made?"],
    working=r"""
    Every payment has a present value of exactly 1, so $Y$ is the number of payments, $K+1$. Its
    mean is $1 + e_x$. This is the level annuity-due at $i^* = 0$.
    """,
)


@problems.expression(
    "Indexed, in arrears",
    points=2,
    text=r"""
    The death rate is $q$ at every age and the rate of interest is $i$. A life annuity pays 1 at
    the end of the first year, and each later yearly payment is $1+g$ times the one before, where
    $g < i$. Find its value in closed form.
    """,
    symbols={"q": (0.02, 0.1), "i": (0.04, 0.08), "g": (0.01, 0.035)},
    hints=[
        "Write out the values of the first three payments. They form a geometric series.",
        "The first term is (1 - q)/(1 + i), and the ratio is 1 + g times that.",
    ],
    working=r"""
    The payment at time $k$ is worth $(1+g)^{k-1}\,v^k\,(1-q)^k$. The sum from $k=1$ is
    $(1-q)\,/\,[1 + i - (1+g)(1-q)]$. With $g=0$ it becomes the level $a_x = (1-q)/(q+i)$.
    """,
    slips={
        "the first payment has already had a rise; it should be 1.": (
            lambda answer, g: answer * (1 + g)
        ),
        "the first payment is made today.": lambda answer, q, i: answer * (1 + i) / (1 - q),
        "the annuity is valued as a level one at the rate i - g.": (
            lambda q, i, g: (1 - q) / (q + i - g)
        ),
    },
)
def indexed_arrears(q: sp.Expr, i: sp.Expr, g: sp.Expr) -> sp.Expr:
    return (1 - q) / (1 + i - (1 + g) * (1 - q))


def _value(contract: la.Contract, x: int, i: float = 0.06) -> float:
    return la.Basis(la.load_table("ilt"), i).apv(contract, x)


@problems.number(
    "Two rates of growth",
    points=2,
    text=r"""
    A woman leaves her employer at age $x$ with a pension of $R$ a year, to be paid yearly in
    advance from 65. Until 65 the amount is raised by 1% a year, so the first payment is
    $R \times 1.01^{65-x}$. Each later payment is $1+g$ times the one before. Find the value of
    the pension at age $x$, on the Illustrative Life Table at 6%.
    """,
    given={
        "x": Draw(45, range(40, 56)),
        "R": Draw(8_000, range(5_000, 12_001, 1_000)),
        "g": Draw(0.03, [0.02, 0.025, 0.03, 0.035]),
    },
    hints=[
        "Find the value on her 65th birthday, and then bring it back.",
        "Only the annuity at 65 is at the changed rate. The pure endowment is at 6%.",
    ],
    working=r"""
    With $u = 65-x$, the value is $R\,(1.01)^u\;{}_uE_x\;\ddot a^*_{65}$. The pure endowment is at
    6%, and the annuity is at $i^* = 1.06/(1+g) - 1$.
    """,
    slips={
        "the pension grows at g during the deferment too.": (
            lambda answer, x, g: answer * ((1 + g) / 1.01) ** (65 - x)
        ),
        "the rises before 65 are left out.": lambda answer, x: answer / 1.01 ** (65 - x),
        "the changed rate is taken as 6% - g.": (
            lambda answer, g: (
                answer * _value(la.annuity(), 65, 0.06 - g) / _value(la.annuity(growth=g), 65)
            )
        ),
    },
)
def two_growths(x: int, R: float, g: float) -> float:
    ilt, u = la.load_table("ilt"), 65 - x
    at_65 = la.Basis(ilt, i=1.06 / (1 + g) - 1).apv(la.annuity(), 65)
    return R * 1.01**u * la.Basis(ilt, i=0.06).apv(la.pure_endowment(u), x) * at_65


def _discounted(r: list[float], p: list[float], i: float) -> list[tuple[float, float]]:
    """Each payment's present value, and the probability that it is made."""
    return [(amount / (1 + i) ** k, math.prod(p[:k])) for k, amount in enumerate(r)]


@problems.function(
    "The spread of any pension",
    points=3,
    text=r"""
    An annuity pays `r[k]` at time $k$ to a survivor, for each entry of the list `r`, so `r[0]` is
    paid today. The list `p` holds the yearly survival probabilities $p_x, p_{x+1}, \dots$, and is
    at least as long as `r`. Return the standard deviation of the present value at the rate `i`,
    without using lifeact.
    """,
    inputs={
        "r": [[100, 100], [500, 400, 300, 200], [0, 0, 1000, 1050, 1100], [10, 20, 30, 40, 50, 60]],
        "p": [[0.9] * 6, [0.99, 0.97, 0.94, 0.9, 0.85, 0.8, 0.7], [0.7, 0.6, 0.5, 0.4, 0.2, 0.0]],
        "i": (0.01, 0.1),
    },
    hints=[
        "The payments are not independent. Go through the possible years of death instead.",
        "Keep a running total of discounted payments. All who reach the last one get the full total.",
    ],
    working=r"""
    If the last payment received is the one at time $k$, then $Y$ is the running total
    $r_0 + \dots + r_k v^k$. This has probability ${}_kp_x\,q_{x+k}$, except at the end of the
    list, where it is ${}_kp_x$. Find $E[Y]$ and $E[Y^2]$ from these outcomes.
    """,
    slips={
        "the payments' variances are added, as if the payments were independent.": (
            lambda r, p, i: math.sqrt(
                sum(value**2 * alive * (1 - alive) for value, alive in _discounted(r, p, i))
            )
        ),
        "this is the variance.": lambda answer: answer**2,
    },
)
def pension_spread(r: list[float], p: list[float], i: float) -> float:
    alive, total, first, second = 1.0, 0.0, 0.0, 0.0
    for k, amount in enumerate(r):
        total += amount / (1 + i) ** k
        chance = alive if k == len(r) - 1 else alive * (1 - p[k])
        first, second = first + chance * total, second + chance * total**2
        alive *= p[k]
    return math.sqrt(second - first**2)


_SIX = la.Interest(0.06)


@problems.number(
    "A monthly pension from two table entries",
    points=3,
    text=r"""
    A pension for life is paid monthly in advance. It is $M$ a month in the first year, and the
    monthly amount rises by $h$ at the start of each later year. At 6% the yearly annuity-due
    $\ddot a_x$ is `a`, and the increasing insurance $(IA)_x$ is `IA`. Find the value of the
    pension, assuming uniform deaths within each year.
    """,
    given={
        "M": Draw(1_000, range(800, 1_401, 100)),
        "h": Draw(50, [40, 50, 60, 75]),
        "a": Draw(9.9, [9.7, 9.9, 10.1]),
        "IA": Draw(5.35, [5.3, 5.35, 5.4]),
    },
    hints=[
        "Get the yearly increasing annuity from the two values that you have.",
        "The pension is 12 (M - h) level annuities and 12 h increasing ones, all monthly.",
        "The level annuity's correction is β. The increasing one's is β times the level annuity.",
    ],
    working=r"""
    First, $(I\ddot a)_x = [\ddot a_x - (IA)_x]/d$. With $\alpha(12) = 1.00028$ and
    $\beta(12) = 0.46812$, the value is
    $12(M-h)\,[\alpha\,\ddot a_x - \beta] + 12h\,[\alpha\,(I\ddot a)_x - \beta\,\ddot a_x]$.
    """,
    slips={
        "β is taken off the increasing annuity only once; every rise needs its own correction.": (
            lambda answer, h, a: answer + 12 * h * _SIX.beta(12) * (a - 1)
        ),
        "the level part is M, so the pension starts one step too high.": (
            lambda answer, h, a: answer + 12 * h * (_SIX.alpha(12) * a - _SIX.beta(12))
        ),
        "the whole year's pension is paid at the start of the year.": (
            lambda M, h, a, IA: 12 * ((M - h) * a + h * (a - IA) / _SIX.d)
        ),
        "monthly amounts are used where yearly ones belong.": lambda answer: answer / 12,
    },
)
def two_entries(M: float, h: float, a: float, IA: float) -> float:
    six = la.Interest(0.06)
    alpha, beta, Ia = six.alpha(12), six.beta(12), (a - IA) / six.d
    return 12 * (M - h) * (alpha * a - beta) + 12 * h * (alpha * Ia - beta * a)


def _capped(x: int, g: float, rises: int) -> float:
    return _value(la.on_survival((1 + g) ** np.minimum(np.arange(90), rises)), x)


@problems.number(
    "Rises that run out",
    points=3,
    text=r"""
    A man aged $x$ spends 150,000 on a life annuity, paid yearly in advance from today. The
    payment rises by the fraction $g$ at each of the times $1, 2, \dots, n$, and then stays at
    the level it has reached. Find the first payment, on the Illustrative Life Table at 6% with
    no expenses.
    """,
    given={
        "x": Draw(60, range(55, 68)),
        "g": Draw(0.04, [0.03, 0.04, 0.05]),
        "n": Draw(10, [5, 8, 10, 12]),
    },
    hints=[
        "Price the annuity for a first payment of 1. Cut it at time n.",
        "Before n it is a temporary annuity at a changed rate. From n it is level, at (1 + g)^n.",
    ],
    working=r"""
    For a first payment of 1, the payments at times 0 to $n-1$ are worth
    $\ddot a_{x:\overline{n}|}$ at $i^* = 1.06/(1+g) - 1$. The rest are worth
    $(1+g)^n\,{}_{n|}\ddot a_x$ at 6%. Divide 150,000 by the total.
    """,
    slips={
        "the rise at time n is left out.": lambda x, g, n: 150_000 / _capped(x, g, n - 1),
        "the rises go on for life.": lambda x, g: 150_000 / _value(la.annuity(growth=g), x),
        "from time n the payment drops back to its first level.": (
            lambda x, g, n: 150_000 / _value(la.annuity(n, growth=g) + la.annuity(defer=n), x)
        ),
    },
)
def rises_run_out(x: int, g: float, n: int) -> float:
    ilt = la.load_table("ilt")
    rising = la.Basis(ilt, i=1.06 / (1 + g) - 1).apv(la.annuity(n), x)
    level = (1 + g) ** n * la.Basis(ilt, i=0.06).apv(la.annuity(defer=n), x)
    return 150_000 / (rising + level)
