"""Problem set 2: future lifetime."""

import math

import sympy as sp

from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "02-future-lifetime",
    "Future lifetime",
    """Several of these lives obey laws that lifeact has never heard of. In each case, find the
    survival function first, and the rest will follow from it.""",
)


@problems.number(
    "Not this year, nor the next",
    points=1,
    text=r"""
    A life's death rates in the next three years are $q_0$, $q_1$ and $q_2$, each for someone
    alive at the start of that year. Find the probability that the curtate future lifetime $K$
    is exactly 2.
    """,
    given={
        "q0": Draw(0.08, [0.06, 0.07, 0.08, 0.09]),
        "q1": Draw(0.11, [0.10, 0.11, 0.12, 0.13]),
        "q2": Draw(0.16, [0.15, 0.16, 0.17, 0.18]),
    },
    hints=[
        "K counts completed years. In which year does the life die?",
        "It survives two years and dies in the third.",
    ],
    working=r"""
    The life completes two years and not the third, so the probability is
    ${}_2p_x\,q_{x+2} = (1-q_0)(1-q_1)\,q_2$.
    """,
    slips={
        "the life is not made to survive the first two years.": lambda q2: q2,
        "this is death in the second year, which is K = 1.": lambda q0, q1: (1 - q0) * q1,
        "the first two death rates are added; it is survival probabilities that multiply.": (
            lambda q0, q1, q2: (1 - q0 - q1) * q2
        ),
    },
)
def third_year(q0: float, q1: float, q2: float) -> float:
    return (1 - q0) * (1 - q1) * q2


problems.choice(
    "A force of two",
    points=1,
    text="""
    A colleague's model has a force of mortality of 2 throughout the year from age 112 to 113.
    What does that mean for someone who reaches 112?
    """,
    options={
        "a": "The model is faulty, since a force cannot exceed 1.",
        "b": "Death is certain within six months.",
        "c": "The probability of surviving the year is one half.",
        "d": "The probability of surviving the year is about 0.14.",
    },
    answer="d",
    slips={
        "a": "the force is taken for a probability; it is a speed, and has no upper limit.",
        "b": "the force is applied to the starting group, not to those still alive.",
        "c": "1/μ is taken for a probability; under a constant force it is the mean lifetime.",
    },
    hints=["How is the probability of survival found from the force?"],
    working=r"""
    Survival is the exponential of minus the integrated force, here $e^{-2} = 0.135$. Deaths
    begin at a pace that would use up the group in six months, but they slow as it shrinks.
    """,
)


@problems.number(
    "A change of job",
    points=2,
    text=r"""
    A diver has the constant force of mortality $a$ for the next $n$ years. She then takes a desk
    job, and has the constant force $b$ for ever. Find her complete expectation of life.
    """,
    given={
        "a": Draw(0.05, [0.04, 0.05, 0.06]),
        "b": Draw(0.02, [0.016, 0.02, 0.025]),
        "n": Draw(10, range(6, 15)),
    },
    hints=[
        "The expectation is the area under the survival curve. Split it at n.",
        "The area after n is 1/b, times the probability of getting there.",
    ],
    working=r"""
    The area under $e^{-at}$ up to $n$ is $(1-e^{-an})/a$. A survivor then expects $1/b$ more
    years, and the diver survives the $n$ years with probability $e^{-an}$. The total is
    $(1-e^{-an})/a + e^{-an}/b$.
    """,
    slips={
        "the years at the desk are counted without surviving the years of diving.": (
            lambda a, b, n: (1 - math.exp(-a * n)) / a + 1 / b
        ),
        "the first n years are counted in full, though she may die during them.": (
            lambda a, b, n: n + math.exp(-a * n) / b
        ),
    },
)
def change_of_job(a: float, b: float, n: int) -> float:
    reaches = math.exp(-a * n)
    return (1 - reaches) / a + reaches / b


@problems.expression(
    "De Moivre, bent",
    points=2,
    text=r"""
    The force of mortality at each age $y$ below $\omega$ is $b/(\omega-y)$, where $b$ is a
    positive constant. Find the variance of the future lifetime $T$ of a life aged $x$.
    """,
    symbols={"b": (0.5, 4), "omega": (100, 120), "x": (20, 80)},
    hints=[
        "This is b times De Moivre's force. What does that do to the survival function?",
        "With r = ω - x, survival is (1 - t/r) to the power b. Integrate it, then 2t times it.",
    ],
    working=r"""
    Write $r = \omega - x$. Multiplying the force by $b$ raises survival to that power, so
    ${}_tp_x = (1-t/r)^b$. Substituting $w = 1-t/r$ gives $E[T] = r/(b+1)$ and
    $E[T^2] = 2r^2/[(b+1)(b+2)]$. The variance is $b\,r^2/[(b+1)^2(b+2)]$, which for $b=1$ is
    the uniform distribution's $r^2/12$.
    """,
    slips={
        "this is the second moment; the square of the mean is still to be taken off.": (
            lambda b, omega, x: 2 * (omega - x) ** 2 / ((b + 1) * (b + 2))
        ),
        "this is the variance for a newborn; the life has only ω - x years left.": (
            lambda answer, x: answer.subs(x, 0)
        ),
        "the factor 2 is missing from the integral for the second moment.": (
            lambda answer, b, omega, x: answer - (omega - x) ** 2 / ((b + 1) * (b + 2))
        ),
    },
)
def bent(b: sp.Expr, omega: sp.Expr, x: sp.Expr) -> sp.Expr:
    r = omega - x
    return 2 * r**2 / ((b + 1) * (b + 2)) - (r / (b + 1)) ** 2


def _time_to(hazard: float, B: float, c: float, x: float) -> float:
    return math.log(1 + hazard * math.log(c) / (B * c**x), c)


@problems.function(
    "When a share has gone",
    points=3,
    text=r"""
    The force of mortality at age $y$ is $Bc^y$. Return the number of years after which a given
    `share` of a large group, all now aged `x`, will have died. Find a formula, so that you need
    no numerical search.
    """,
    inputs={"B": (0.00002, 0.0001), "c": (1.08, 1.12), "x": range(20, 81), "share": (0.05, 0.45)},
    hints=[
        "Set Gompertz's survival probability equal to 1 - share, and take logarithms.",
        "Solve for c to the power t, and take logarithms again.",
    ],
    working=r"""
    We need $Bc^x(c^t-1)/\ln c = -\ln(1-\text{share})$. Call the right-hand side $h$. Then
    $c^t = 1 + h\ln c/(Bc^x)$, and $t$ is the logarithm of that divided by $\ln c$. Feed this
    function a uniform random share and it returns a simulated lifetime.
    """,
    slips={
        "the share is taken as those still alive.": (
            lambda B, c, x, share: _time_to(-math.log(share), B, c, x)
        ),
        "this is the age reached, not the years from now.": lambda answer, x: answer + x,
        "the integrated force is set equal to the share, as if it were a probability.": (
            lambda B, c, x, share: _time_to(share, B, c, x)
        ),
    },
)
def time_until(B: float, c: float, x: int, share: float) -> float:
    hazard = -math.log(1 - share)
    return math.log(1 + hazard * math.log(c) / (B * c**x)) / math.log(c)


@problems.number(
    "A year on the mountain",
    points=3,
    text=r"""
    An ordinary life aged $x$ has the curtate expectation of life $e$. A climber of that age has
    the ordinary force of mortality, plus an extra force that falls in a straight line from $a$
    now to 0 in a year's time, and stays at 0 afterwards. By how many years is the climber's
    curtate expectation below $e$?
    """,
    given={
        "e": Draw(42.5, [36.5, 38.0, 39.5, 41.0, 42.5, 44.0]),
        "a": Draw(0.12, [0.08, 0.1, 0.12, 0.14, 0.16]),
    },
    hints=[
        "What does the extra force do to the probability of reaching each future birthday?",
        "Its integral is a/2, by the first birthday and by every later one.",
    ],
    working=r"""
    For every $k \ge 1$ the extra force integrates to $a/2$, so each ${}_kp_x$ is multiplied by
    $\exp(-a/2)$. Their sum, the curtate expectation, is multiplied by the same factor, and the
    loss is $e\,[1-\exp(-a/2)]$. One risky year endangers all the years after it.
    """,
    slips={
        "the extra force is held at a for the whole year.": lambda e, a: e * (1 - math.exp(-a)),
        "the integrated force is used as a probability of death.": lambda e, a: e * a / 2,
        "this is the climber's expectation, not the loss.": lambda answer, e: e - answer,
    },
)
def mountain(e: float, a: float) -> float:
    return e * (1 - math.exp(-a / 2))


def _blend(share: float, mu: float, b: float) -> float:
    return share * -math.expm1(-b * mu) + (1 - share) * -math.expm1(-mu)


@problems.number(
    "Who is left",
    points=3,
    text=r"""
    In a large group of one age, a share $w$ are smokers. Non-smokers have the constant force of
    mortality $\mu$, and smokers have $b$ times that force. Nobody changes habit. After $n$
    years, one of the survivors is picked at random. Find the probability that this person dies
    within the following year.
    """,
    given={
        "w": Draw(0.3, [0.25, 0.3, 0.35, 0.4]),
        "mu": Draw(0.02, [0.015, 0.02, 0.025]),
        "b": Draw(3, [2.5, 3, 3.5]),
        "n": Draw(20, [15, 20, 25]),
    },
    hints=[
        "The survivors are not the same mixture as the group that started.",
        "Write the whole group's survival function, and compare its values at n and n + 1.",
    ],
    working=r"""
    The group's survival function is $f(t) = w\,e^{-b\mu t} + (1-w)\,e^{-\mu t}$, and the answer
    is $1 - f(n+1)/f(n)$. It is lower than the first year's rate. No member's force has changed,
    but the smokers have been thinned out faster.
    """,
    slips={
        "smokers are given their starting share among the survivors.": (
            lambda w, mu, b: _blend(w, mu, b)
        ),
        "this is the deferred probability from the start; the person is known to be alive.": (
            lambda answer, w, mu, b, n: answer * (1 - _blend(w, mu * n, b))
        ),
    },
)
def who_is_left(w: float, mu: float, b: float, n: int) -> float:
    def alive(t: float) -> float:
        return w * math.exp(-b * mu * t) + (1 - w) * math.exp(-mu * t)

    return 1 - alive(n + 1) / alive(n)
