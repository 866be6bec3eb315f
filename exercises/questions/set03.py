"""Problem set 3: life tables."""

import math

import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "03-life-tables",
    "Life tables",
    """When in doubt, turn the rates into a column of survivors and count people. Only the first
    question uses a table from lifeact.""",
)


def _lives(x: float) -> float:
    return la.load_table("ilt").survivors(x)


@problems.number(
    "Soon after retiring",
    points=1,
    text=r"""
    On the Illustrative Life Table, find the probability that a life aged $x$ reaches 65 and then
    dies within $n$ years.
    """,
    given={"x": Draw(45, range(30, 56)), "n": Draw(5, range(3, 9))},
    hints=[
        "How many of the table's people die between the two ages?",
        "Divide those deaths by the number alive at x.",
    ],
    working=r"""
    Of the $l_x$ people alive at $x$, the number who die between 65 and $65+n$ is
    $l_{65} - l_{65+n}$. The probability is the second number divided by the first.
    """,
    slips={
        "the deaths are divided by the survivors at 65, as if reaching it were certain.": (
            lambda n: 1 - _lives(65 + n) / _lives(65)
        ),
        "the deaths are divided by the radix, as if the life were newborn.": (
            lambda n: (_lives(65) - _lives(65 + n)) / _lives(0)
        ),
        "one year of deaths too many is counted.": (
            lambda x, n: (_lives(65) - _lives(66 + n)) / _lives(x)
        ),
    },
)
def after_retiring(x: int, n: int) -> float:
    lives = la.load_table("ilt").survivors
    return (lives(65) - lives(65 + n)) / lives(x)


problems.choice(
    "Three people of 55",
    points=1,
    text="""
    An insurer's table has a select period of three years. Three of its policyholders are now 55.
    They were accepted at 54, at 51 and at 40. How do their death rates for the coming year
    compare?
    """,
    options={
        "a": "The one accepted at 54 has the lowest, and the other two are equal.",
        "b": "All are equal, since the three are the same age.",
        "c": "The one accepted at 40 has the lowest, having been youngest when examined.",
        "d": "All differ, and the longer ago the acceptance, the higher the rate.",
    },
    answer="a",
    slips={
        "b": "the ultimate rate is used for a life still within the select period.",
        "c": "the age at selection is taken for the present age.",
        "d": "selection is made to last beyond the select period.",
    },
    hints=["Find each one's duration, and compare it with the select period."],
    working=r"""
    The durations are 1, 4 and 15. The first life has the select rate $q_{[54]+1}$. The other two
    are past the select period, and share the higher ultimate rate $q_{55}$.
    """,
)


@problems.number(
    "Across a birthday",
    points=2,
    text=r"""
    The death rate is $q_0$ at age 90 and $q_1$ at age 91, and deaths are uniform within each
    year of age. Find the probability that a life aged exactly $90+s$ dies within one year.
    """,
    given={
        "q0": Draw(0.18, [0.16, 0.17, 0.18, 0.19]),
        "q1": Draw(0.24, [0.22, 0.23, 0.24, 0.25]),
        "s": Draw(0.75, [0.25, 0.4, 0.6, 0.75]),
    },
    hints=[
        "Start with 1 alive at 90, and find the survivors at 90 + s and at 91 + s.",
        "They are 1 - s q0 and (1 - q0)(1 - s q1).",
    ],
    working=r"""
    With $l_{90}=1$, straight lines give $l_{90+s} = 1-s\,q_0$ and
    $l_{91+s} = (1-q_0)(1-s\,q_1)$. The probability is $1 - l_{91+s}/l_{90+s}$.
    """,
    slips={
        "the deaths are divided by the survivors at 90, not at 90 + s.": (
            lambda answer, q0, s: answer * (1 - s * q0)
        ),
        "the first year's rate is used for the whole twelve months.": lambda q0: q0,
        "this is the probability of surviving.": lambda answer: 1 - answer,
    },
)
def across_a_birthday(q0: float, q1: float, s: float) -> float:
    return 1 - (1 - q0) * (1 - s * q1) / (1 - s * q0)


@problems.expression(
    "When in the year",
    points=2,
    text=r"""
    The force of mortality is constant within a year of age, and the probability of surviving
    that year is $p$. Among those who die during the year, what is the mean fraction of it that
    they live?
    """,
    symbols={"p": (0.3, 0.9)},
    hints=[
        "The force is -log(p). Write the density of death at s, given death within the year.",
        "Integrate s times the force times p to the s from 0 to 1, and divide by 1 - p.",
    ],
    working=r"""
    With $\mu = -\ln p$, the density of death at $s$ is $\mu\,p^s$. Integrating by parts,
    $\int_0^1 s\,\mu\,p^s\,ds = (1-p)/\mu - p$. Divide by the probability of dying, $1-p$, to get
    $1/\mu - p/(1-p)$. It is below a half, and tends to a half as $p$ tends to 1.
    """,
    slips={
        "a half is the answer under uniform deaths.": lambda: sp.Rational(1, 2),
        "the integral is not divided by the probability of dying in the year.": (
            lambda answer, p: answer * (1 - p)
        ),
        "this is the mean time lived in the year by everyone, survivors included.": (
            lambda p: (p - 1) / sp.log(p)
        ),
    },
)
def when_in_the_year(p: sp.Expr) -> sp.Expr:
    return -1 / sp.log(p) - p / (1 - p)


def _variance_of_k(lx: list[float]) -> float:
    second = sum((2 * k - 1) * alive for k, alive in enumerate(lx) if k) / lx[0]
    return second - (sum(lx[1:]) / lx[0]) ** 2


@problems.function(
    "The spread of a lifetime",
    points=3,
    text=r"""
    The list `lx` holds the survivors at a life's present age and at each later whole age. Nobody
    reaches the age after the last one listed, and deaths are uniform within every year, the last
    included. Return the standard deviation of the exact future lifetime $T$, without using
    lifeact.
    """,
    inputs={
        "lx": [
            [1000, 800, 400, 100],
            [50, 20],
            [900, 890, 860, 790, 640, 410, 150, 20],
            [12, 9, 6, 3],
            [7300, 4100, 1900, 600, 90],
        ]
    },
    hints=[
        "Find the distribution of K from the deaths in each year. Do not forget the last year.",
        "T is K plus an independent uniform fraction, whose variance is 1/12.",
    ],
    working=r"""
    The probability that $K=k$ is $d_{x+k}/l_x$, and the deaths of the last year are all who
    began it. That gives $\operatorname{Var}(K)$. Under uniform deaths the fraction of the year
    is independent of $K$, so add its variance, $1/12$, and take the square root.
    """,
    slips={
        "this is the standard deviation of K; the fraction of the year adds to it.": (
            lambda lx: math.sqrt(_variance_of_k(lx))
        ),
        "the standard deviations of K and the fraction are added, not their variances.": (
            lambda lx: math.sqrt(_variance_of_k(lx)) + math.sqrt(1 / 12)
        ),
        "this is the variance.": lambda answer: answer**2,
    },
)
def lifetime_spread(lx: list[float]) -> float:
    chances = [(now - later) / lx[0] for now, later in zip(lx, [*lx[1:], 0], strict=True)]
    mean = sum(k * chance for k, chance in enumerate(chances))
    variance = sum((k - mean) ** 2 * chance for k, chance in enumerate(chances))
    return math.sqrt(variance + 1 / 12)


@problems.number(
    "Along, then down",
    points=2,
    text=r"""
    In a table with a select period of two years, the ultimate rate at age $70+k$ is $q + 0.005k$.
    A life's rate in its first year after selection is $a$ times the ultimate rate at the same
    age, and in its second year $b$ times. Someone selected at 70 has just turned 71. Find the
    probability that this person dies between the 72nd and 74th birthdays.
    """,
    given={
        "q": Draw(0.04, [0.03, 0.035, 0.04, 0.045, 0.05]),
        "a": Draw(0.4, [0.3, 0.4, 0.5]),
        "b": Draw(0.7, [0.65, 0.7, 0.75, 0.8]),
    },
    hints=[
        "List the rates that this life meets at 71, 72 and 73. One number given is not needed.",
        "The rate at 71 is a second-year select rate. The next two are ultimate.",
    ],
    working=r"""
    The first year is behind this life, so $a$ plays no part. The rates ahead are
    $q_{[70]+1} = b\,(q+0.005)$, and then the ultimate $q_{72}$ and $q_{73}$. The life must
    survive the first and not both of the others: $p_{[70]+1}\,(1 - p_{72}\,p_{73})$.
    """,
    slips={
        "the life is treated as newly selected at 71.": (
            lambda q, a, b: (1 - a * (q + 0.005)) * (1 - (1 - b * (q + 0.01)) * (0.985 - q))
        ),
        "the ultimate rate is used at 71, a year before selection wears off.": (
            lambda q: (0.995 - q) * (1 - (0.99 - q) * (0.985 - q))
        ),
        "the life is not made to survive from 71 to 72.": lambda q: 1 - (0.99 - q) * (0.985 - q),
    },
)
def along_then_down(q: float, a: float, b: float) -> float:
    q71, q72, q73 = b * (q + 0.005), q + 0.01, q + 0.015
    return (1 - q71) * (1 - (1 - q72) * (1 - q73))


@problems.number(
    "What an examination is worth",
    points=3,
    text=r"""
    A table has a select period of one year, and deaths are uniform within each year. At age $x$
    the ultimate death rate is $q$, the rate for a newly selected life is $a\,q$, and the ultimate
    *complete* expectation of life is $e$. By how many years does the complete expectation of a
    life just selected at $x$ exceed $e$?
    """,
    given={
        "q": Draw(0.08, [0.06, 0.07, 0.08, 0.09]),
        "a": Draw(0.4, [0.3, 0.4, 0.5, 0.6]),
        "e": Draw(7.2, [6.4, 6.8, 7.2, 7.6, 8.0]),
    },
    hints=[
        "From age x + 1 the two lives are alike. Work with curtate expectations.",
        "The curtate expectation is p times (1 + next year's), and only p differs.",
    ],
    working=r"""
    The ultimate curtate expectation is $e - \tfrac12 = (1-q)(1+e_{x+1})$. The select one is
    $(1-aq)(1+e_{x+1})$, with the same $e_{x+1}$. Both complete expectations are a half more, so
    the gain is $(1-a)\,q\,(e-\tfrac12)/(1-q)$.
    """,
    slips={
        "the recursion for the curtate expectation is applied to the complete one.": (
            lambda q, a, e: (1 - a) * q * e / (1 - q)
        ),
        "this is the select life's expectation, not the gain.": lambda answer, e: answer + e,
        "the years gained by a life that is saved are not divided by 1 - q.": (
            lambda answer, q: answer * (1 - q)
        ),
    },
)
def examination(q: float, a: float, e: float) -> float:
    from_next_birthday = (e - 0.5) / (1 - q)
    return (1 - a) * q * from_next_birthday
