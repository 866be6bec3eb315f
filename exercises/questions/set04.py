"""Problem set 4: life insurances."""

import math

import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "04-life-insurances",
    "Life insurances",
    """Only question 3 uses a life table. The others hand you a few values or a law of
    mortality, as an examiner would.""",
)


@problems.number(
    "Two years of cover",
    points=1,
    text=r"""
    A term insurance pays $S$ at the end of the year of death, if death comes within two years.
    The probability of dying in the first year is $q_0$. For someone who survives it, the
    probability of dying in the second is $q_1$. Find the net single premium at the rate $i$.
    """,
    given={
        "S": Draw(20_000, range(10_000, 50_001, 5_000)),
        "q0": Draw(0.03, [0.025, 0.03, 0.035, 0.04]),
        "q1": Draw(0.05, [0.045, 0.05, 0.055, 0.06]),
        "i": Draw(0.05, [0.04, 0.05, 0.06, 0.07]),
    },
    hints=[
        "There are two ways to get paid. List the date and the probability of each.",
        "To die in the second year, one must first survive the first.",
    ],
    working=r"""
    Death in the first year has probability $q_0$ and is paid at time 1. Death in the second
    has probability $(1-q_0)\,q_1$ and is paid at time 2. Discount each and add:
    $S\,[v\,q_0 + v^2 (1-q_0)\,q_1]$.
    """,
    slips={
        "the benefit is discounted from the start of the year of death, not its end.": (
            lambda answer, i: answer * (1 + i)
        ),
        "the second year's death is counted without surviving the first year.": (
            lambda S, q0, q1, i: S * (q0 / (1 + i) + q1 / (1 + i) ** 2)
        ),
    },
)
def two_years(S: float, q0: float, q1: float, i: float) -> float:
    v = 1 / (1 + i)
    return S * (v * q0 + v**2 * (1 - q0) * q1)


problems.choice(
    "Two risks in one contract",
    points=1,
    text="""
    An insurer sells one person both a term insurance and a pure endowment, with the same term
    and sum. How does the variance of the total present value compare with the two variances
    added together?
    """,
    options={
        "a": "It equals their sum, because the two benefits can never both be paid.",
        "b": "It is larger, because both depend on the same life.",
        "c": "It is smaller, because whenever one pays the other does not.",
        "d": "It is zero, because one of the two is certain to pay.",
    },
    answer="c",
    slips={
        "a": "events that exclude each other are taken to be independent.",
        "b": "dependence is assumed to add risk; its sign matters.",
        "d": "a certain payment is taken for a certain date; the date is still random.",
    },
    hints=["What is the product of the two present values, whatever happens?"],
    working=r"""
    One of the two present values is always zero, so $E[Z_1 Z_2] = 0$ and the covariance is
    $-E[Z_1]\,E[Z_2]$, which is negative. The variance is not zero, because an early death
    brings the payment forward.
    """,
)


def _endowment(x: int, n: int, S: float, m: float) -> float:
    return la.Basis(la.load_table("ilt"), 0.06).apv(S * la.endowment(n, m), x)


@problems.number(
    "Paid without delay",
    points=2,
    text=r"""
    An $n$-year endowment of $S$ on a life aged $x$ pays its death benefit at the end of the
    year of death. The buyer asks for it to be paid at the moment of death instead. By how much
    does the net single premium rise? Use the Illustrative Life Table, 6%, and uniform deaths
    within each year.
    """,
    given={
        "x": Draw(50, range(40, 61)),
        "n": Draw(15, [10, 15, 20]),
        "S": Draw(80_000, [40_000, 60_000, 80_000]),
    },
    hints=[
        "Which of the endowment's two parts changes its date?",
        "That part is multiplied by i/δ. The rise is the new value less the old.",
    ],
    working=r"""
    The survival benefit is still paid at time $n$. Only the term insurance moves, and under
    uniform deaths it is multiplied by $i/\delta$. The rise is
    $S\,(i/\delta - 1)\,A^{1}_{x:\overline{n}|}$.
    """,
    slips={
        "i/δ is applied to the survival benefit too.": (
            lambda x, n, S: (0.06 / math.log(1.06) - 1) * _endowment(x, n, S, 1)
        ),
        "this is the new premium, not the rise.": lambda x, n, S: _endowment(x, n, S, math.inf),
    },
)
def without_delay(x: int, n: int, S: float) -> float:
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    return S * (0.06 / math.log(1.06) - 1) * basis.apv(la.term(n), x)


@problems.expression(
    "A waiting period",
    points=2,
    text=r"""
    The force of mortality is a constant $\mu$ and the force of interest is $\delta$. A policy
    pays 1 at the moment of death, but nothing for a death in the first $u$ years. Find the
    variance of its present value.
    """,
    symbols={"mu": (0.01, 0.08), "delta": (0.02, 0.09), "u": (1, 20)},
    hints=[
        "Find the mean first: integrate the discount factor times the density from u onwards.",
        "The second moment is the same expression with δ doubled. Leave μ alone.",
    ],
    working=r"""
    The mean is $\int_u^\infty e^{-\delta t}\mu e^{-\mu t}\,dt =
    \mu\,e^{-(\mu+\delta)u}/(\mu+\delta)$. Squaring the present value doubles $\delta$, both in
    the fraction and in the exponent. Subtract the square of the mean.
    """,
    slips={
        "this is the second moment; the square of the mean is still to be taken off.": (
            lambda mu, delta, u: mu * sp.exp(-(mu + 2 * delta) * u) / (mu + 2 * delta)
        ),
        "the deferment factor is squared whole, which doubles μ as well as δ.": (
            lambda mu, delta, u: (
                sp.exp(-2 * (mu + delta) * u) * (mu / (mu + 2 * delta) - (mu / (mu + delta)) ** 2)
            )
        ),
    },
)
def waiting_period(mu: sp.Expr, delta: sp.Expr, u: sp.Expr) -> sp.Expr:
    mean = mu * sp.exp(-(mu + delta) * u) / (mu + delta)
    return mean.subs(delta, 2 * delta) - mean**2


def _recursion(q: list[float], v: float, maturity: float) -> float:
    return v * (q[0] + (1 - q[0]) * _recursion(q[1:], v, maturity)) if q else maturity


@problems.function(
    "The spread of an endowment",
    points=3,
    text=r"""
    The list `q` holds a life's death rates $q_x, q_{x+1}, \dots$ for each year of an endowment,
    so its length is the term. The sum `S` is paid at the end of the year of death or at
    maturity. Return the standard deviation of the present value at the rate `i`, without
    using lifeact.
    """,
    inputs={
        "q": [[0.1, 0.2], [0.01, 0.02, 0.04, 0.08], [0.3, 0.5, 1.0], [0.02] * 15],
        "i": (0.02, 0.1),
        "S": range(1_000, 90_001, 500),
    },
    hints=[
        "Work backwards from maturity, where the endowment is worth 1.",
        "One step back: value = v * (q + (1 - q) * value). For the second moment use v squared.",
    ],
    working=r"""
    Run the recursion $A = v\,(q + p\,A_{\text{next}})$ backwards from 1, once with $v$ for the
    mean and once with $v^2$ for the second moment. A sum insured $S$ multiplies the variance
    by $S^2$, and so the standard deviation by $S$.
    """,
    slips={
        "the second moment is taken at the rate 2i; it is δ that doubles.": (
            lambda q, i, S: (
                S
                * math.sqrt(
                    abs(_recursion(q, 1 / (1 + 2 * i), 1) - _recursion(q, 1 / (1 + i), 1) ** 2)
                )
            )
        ),
        "the maturity benefit is left out, which gives a term insurance.": (
            lambda q, i, S: (
                S * math.sqrt(_recursion(q, (1 + i) ** -2, 0) - _recursion(q, 1 / (1 + i), 0) ** 2)
            )
        ),
        "the sum insured is not squared in the variance.": lambda answer, S: answer / math.sqrt(S),
        "this is the variance.": lambda answer: answer**2,
    },
)
def spread(q: list[float], i: float, S: float) -> float:
    v, first, second = 1 / (1 + i), 1.0, 1.0
    for rate in reversed(q):
        first = v * (rate + (1 - rate) * first)
        second = v**2 * (rate + (1 - rate) * second)
    return S * math.sqrt(second - first**2)


@problems.number(
    "One dangerous year",
    points=3,
    text=r"""
    For an ordinary life aged $x$, a whole life insurance of 1, paid at the end of the year of
    death, is worth $A$ at the rate $i$, and this year's death rate is $q$. An applicant of that
    age will spend the coming year at a polar station, which raises this year's death rate to
    $q + c$ and leaves later years as they were. Find the extra single premium for a sum of
    100,000.
    """,
    given={
        "A": Draw(0.32, [0.28, 0.30, 0.32, 0.34, 0.36]),
        "q": Draw(0.01, [0.008, 0.01, 0.012]),
        "c": Draw(0.02, [0.015, 0.02, 0.025, 0.03]),
        "i": Draw(0.05, [0.04, 0.05, 0.06]),
    },
    hints=[
        "The value a year from now is the same for both lives. Find it.",
        "Solve A = v q + v (1 - q) A' for A', then use the recursion again with q + c.",
    ],
    working=r"""
    The recursion gives next year's value, $A_{x+1} = [A\,(1+i) - q]/(1-q)$, which the polar
    year does not change. Raising $q$ by $c$ moves that much probability from "worth $A_{x+1}$
    in a year" to "worth 1 in a year", so the extra premium per unit is $v\,c\,(1 - A_{x+1})$.
    The insurer would have paid one day anyway: it charges only for paying sooner.
    """,
    slips={
        "the extra deaths are charged in full, though those lives were insured already.": (
            lambda c, i: 100_000 * c / (1 + i)
        ),
        "this year's value A is used where next year's belongs.": (
            lambda A, c, i: 100_000 * c * (1 - A) / (1 + i)
        ),
    },
)
def dangerous_year(A: float, q: float, c: float, i: float) -> float:
    next_year = (A * (1 + i) - q) / (1 - q)
    return 100_000 * c * (1 - next_year) / (1 + i)


@problems.number(
    "Enough, nine times in ten",
    points=3,
    text=r"""
    Deaths follow De Moivre's law with limiting age $\omega$. A life aged $x$ buys 10,000 of
    whole life insurance, paid at the moment of death and deferred $u$ years. Find the least
    amount that, invested now at the rate $i$, covers the claim with probability 0.9.
    """,
    given={
        "omega": Draw(100, [100, 105, 110]),
        "x": Draw(40, range(30, 56)),
        "u": Draw(10, [8, 10, 12, 15]),
        "i": Draw(0.05, [0.04, 0.05, 0.06]),
    },
    hints=[
        "Sketch the present value against the time of death. Which deaths cost most?",
        "The costliest tenth of all outcomes is a stretch of time that begins at u, not at 0.",
    ],
    working=r"""
    The present value is zero before $u$, jumps to its highest there, and then falls. The
    costliest tenth of the outcomes are therefore the deaths between $u$ and
    $t = u + 0.1\,(\omega - x)$. A fund of $10{,}000\,v^t$ covers all the others.
    """,
    slips={
        "the earliest deaths are taken as the costliest, but they are not paid at all.": (
            lambda answer, u, i: answer * (1 + i) ** u
        ),
        "the tenth is taken of those who survive the deferment, not of all the lives.": (
            lambda answer, u, i: answer * (1 + i) ** (0.1 * u)
        ),
    },
)
def nine_in_ten(omega: int, x: int, u: int, i: float) -> float:
    return 10_000 * (1 + i) ** -(u + 0.1 * (omega - x))
