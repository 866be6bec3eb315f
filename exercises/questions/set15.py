"""Problem set 15: premium deficiency."""

import math
from collections.abc import Callable

import sympy as sp

from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "15-premium-deficiency",
    "Premium deficiency",
    """A policy has at most one claim, and there is no interest. A confidence is that of a
    two-sided interval. Give a level as a fraction: 0.25, not 25.""",
)


@problems.number(
    "What might be missing",
    points=1,
    text=r"""
    A policy pays a fixed $S$ for a stolen bicycle. Among $n$ records drawn from a population of
    $N$ there are $c$ thefts. Find the amount of deficiency of one policy's risk premium. Use the
    normal upper limit with $z = 1.96$ and the correction $(N-n)/N$.
    """,
    given={
        "S": Draw(800, range(500, 1_201, 100)),
        "n": Draw(1_500, [1_200, 1_500, 1_800]),
        "N": Draw(6_000, [5_000, 6_000, 8_000]),
        "c": Draw(90, range(70, 111, 5)),
    },
    hints=[
        "The amount is the benefit times the gap between the upper limit and the frequency.",
        "That gap is z times the root of w (1 - w) / n times (N - n) / N, where w = c / n.",
    ],
    working=r"""
    With $\omega = c/n$, the amount is $(p_2-\omega)\,S =
    z\,S\sqrt{\omega\,(1-\omega)/n \cdot (N-n)/N}$. The sample is a good part of its population,
    so the correction is worth having.
    """,
    slips={
        "the finite population correction is left out.": (
            lambda answer, n, N: answer / math.sqrt(1 - n / N)
        ),
        "this is the prudent premium, not its excess over the estimate.": (
            lambda answer, S, n, c: answer + S * c / n
        ),
        "this is the level, not the amount.": lambda answer, S, n, c: answer / (S * c / n),
    },
)
def missing(S: float, n: int, N: int, c: int) -> float:
    w = c / n
    return 1.96 * S * math.sqrt(w * (1 - w) / n * (N - n) / N)


problems.choice(
    "The best of three studies",
    points=1,
    text="""
    Three insurers each price a fixed benefit from a sample of an unlimited population, at the
    same confidence. Whose risk premium has the lowest level of deficiency?
    """,
    options={
        "a": "The one with 40 claims in 2,000,000 records.",
        "b": "The one with 400 claims in 20,000 records.",
        "c": "The one with 100 claims in 1,000 records.",
        "d": "It cannot be told without the three benefits.",
    },
    answer="b",
    slips={
        "a": "records are counted, where it is claims that carry the information.",
        "c": "a high frequency is taken for a well measured one.",
        "d": "the level is confused with the amount; the benefit cancels from the level.",
    },
    hints=["Write the level in terms of the number of claims."],
    working=r"""
    The level is $z\sqrt{(1-\omega)/c}$. The factor $1-\omega$ is near 1 in all three, so the
    study with most claims wins, however few records it took to find them.
    """,
)


@problems.number(
    "A spotless record",
    points=2,
    text=r"""
    In $n$ policies from an unlimited population there has been no claim. A claim would cost
    $S$. Find the prudent risk premium, from the exact upper limit at confidence $\gamma$.
    """,
    given={
        "n": Draw(400, range(200, 901, 50)),
        "S": Draw(50_000, [20_000, 50_000, 80_000]),
        "gamma": Draw(0.9, [0.9, 0.95, 0.98]),
    },
    tolerance=0.0005,
    hints=[
        "If the true frequency is p, how likely is it that nobody claims?",
        "Set that probability equal to half of 1 - gamma, and solve for p.",
    ],
    working=r"""
    No claim has probability $(1-p)^n$. It falls to $(1-\gamma)/2$ at
    $p = 1 - [(1-\gamma)/2]^{1/n}$, and the premium is $S$ times that. The normal limit would
    have given the cover away.
    """,
    slips={
        "all of 1 - gamma is put in one tail; a two-sided interval puts half there.": (
            lambda n, S, gamma: S * (1 - (1 - gamma) ** (1 / n))
        ),
        "this is the large-sample rule, a logarithm over n, and not the exact limit.": (
            lambda n, S, gamma: -S * math.log((1 - gamma) / 2) / n
        ),
    },
)
def spotless(n: int, S: float, gamma: float) -> float:
    return S * (1 - ((1 - gamma) / 2) ** (1 / n))


@problems.expression(
    "A fourth law",
    points=2,
    text=r"""
    A policy has a claim with probability $p$, and the loss is then uniform between 0 and $b$.
    Find the risk loading on each of $k$ independent policies, if the portfolio is to hold $z$
    standard deviations of its total cost above the mean.
    """,
    symbols={"p": (0.05, 0.4), "b": (100, 5_000), "k": range(50, 2_000), "z": (1.2, 2.6)},
    hints=[
        "Integrate to find the first two moments of the loss.",
        "One policy's cost has variance p E[X²] - p² E[X]². The total has k times that.",
    ],
    working=r"""
    Here $E[X] = b/2$ and $E[X^2] = b^2/3$, so one policy's cost has variance
    $b^2\,(p/3 - p^2/4)$. The portfolio needs $z\sqrt{k}$ standard deviations of one policy, and
    a $k$-th of that is $z\,b\sqrt{(p/3 - p^2/4)/k}$.
    """,
    slips={
        "only the size of a claim is treated as random, and not whether there is one.": (
            lambda p, b, k, z: z * b * sp.sqrt(p / 12 / k)
        ),
        "this is the loading of the whole portfolio.": lambda answer, k: answer * k,
        "the portfolio's standard deviation is scaled by k, not by its root.": (
            lambda answer, k: answer * sp.sqrt(k)
        ),
    },
)
def uniform_loss(p: sp.Expr, b: sp.Expr, k: sp.Expr, z: sp.Expr) -> sp.Expr:
    return z * sp.sqrt((p * b**2 / 3 - (p * b / 2) ** 2) / k)


@problems.number(
    "How many files to read",
    points=2,
    text=r"""
    An archive holds $N$ records, and the claim frequency is expected to come out at $w$. The
    benefit is fixed. How many records must be read to bring the risk premium's level of
    deficiency down to `level`? Use the normal limit with $z = 1.96$ and the correction
    $(N-n)/N$, and do not round.
    """,
    given={
        "N": Draw(20_000, [15_000, 20_000, 30_000]),
        "w": Draw(0.03, [0.02, 0.03, 0.04, 0.05]),
        "level": Draw(0.1, [0.08, 0.1, 0.12]),
    },
    hints=[
        "Square the formula for the level.",
        "(N - n) / (n N) is 1/n - 1/N, so the equation is linear in 1/n.",
    ],
    working=r"""
    The square of the level is $z^2\,\frac{1-w}{w}\,(1/n - 1/N)$. An unlimited population would
    need $n_0 = z^2 (1-w)/(w \cdot \text{level}^2)$ records, and this one needs $n$ with
    $1/n = 1/n_0 + 1/N$. That is always fewer than $N$, as it must be.
    """,
    slips={
        "the population is taken to be unlimited.": (
            lambda w, level: 1.96**2 * (1 - w) / (w * level**2)
        ),
        "this is the number of claims to be found, not of records.": lambda answer, w: answer * w,
    },
)
def files_to_read(N: int, w: float, level: float) -> float:
    unlimited = 1.96**2 * (1 - w) / (w * level**2)
    return 1 / (1 / unlimited + 1 / N)


@problems.number(
    "Doubts that multiply",
    points=2,
    text=r"""
    Losses are lognormal. A report says that the upper limit of the claim frequency is $1+f$
    times its estimate. The upper limit of $\mu$ exceeds its estimate by $a$, and that of
    $\sigma^2$ exceeds its estimate by $b$. The estimates themselves are confidential. Find the
    level of deficiency of the risk premium.
    """,
    given={
        "f": Draw(0.2, [0.15, 0.2, 0.25]),
        "a": Draw(0.18, [0.14, 0.18, 0.22]),
        "b": Draw(0.3, [0.24, 0.3, 0.36]),
    },
    hints=["Write the risk premium at the worst corner, and divide it by the estimate."],
    working=r"""
    The risk premium is $p\,e^{\mu+\sigma^2/2}$, which rises with all three. In the ratio of the
    prudent value to the estimate the confidential figures cancel, and the level is
    $(1+f)\,e^{a+b/2} - 1$.
    """,
    slips={
        "the mean loss is taken as exp(mu), which is its median.": (
            lambda f, a: (1 + f) * math.exp(a) - 1
        ),
        "the levels of the frequency and of the mean loss are added; their factors multiply.": (
            lambda f, a, b: f + math.exp(a + b / 2) - 1
        ),
        "this is the ratio of the premiums; the level is 1 less.": lambda answer: answer + 1,
    },
)
def doubts(f: float, a: float, b: float) -> float:
    return (1 + f) * math.exp(a + b / 2) - 1


def _exponential_gap(c: int, n: int, T: float, k: int, point: float, z: float) -> float:
    """The amount, with the rate at that point of its law and the frequency z errors up."""
    from scipy import stats

    def net(p: float, mean: float) -> float:
        return mean * (p + 1.96 * math.sqrt(p * (2 - p) / k))

    w = c / n
    p = w + z * math.sqrt(w * (1 - w) / n)
    return net(p, 2 * T / stats.chi2.ppf(point, 2 * c)) - net(w, T / c)


@problems.number(
    "From the ledger to the price",
    points=3,
    text=r"""
    Among $n$ policies from an unlimited population there were $c$ claims, costing $T$ in all.
    Losses are exponential, and $k$ policies will be sold. Find the amount of deficiency of one
    policy's net premium, loading included, at 95% confidence. Take $z = 1.96$ both in the normal
    limit of the frequency and in the loading. The chi-squared points come from
    `scipy.stats.chi2.ppf(probability, degrees)`.
    """,
    given={
        "c": Draw(40, range(30, 61, 5)),
        "n": Draw(800, [600, 800, 1_000]),
        "T": Draw(90_000, [70_000, 90_000, 120_000]),
        "k": Draw(2_000, [2_000, 3_000, 5_000]),
    },
    hints=[
        "An exponential loss of mean m gives a policy the variance m² p (2 - p).",
        "The dear end of the rate's interval is the lower one, and there are 2c degrees of freedom.",
    ],
    working=r"""
    With a mean loss $m$ the net premium is $m\,[p + z\sqrt{p\,(2-p)/k}]$. The estimate has
    $p = c/n$ and $m = T/c$. The prudent value has $p = p_2$ and
    $m = 2T/\chi^2_{2c}(0.025)$, one over the lower limit of the rate. Subtract.
    """,
    slips={
        "the upper limit of the rate is used, which makes losses smaller.": (
            lambda c, n, T, k: _exponential_gap(c, n, T, k, 0.975, 1.96)
        ),
        "the frequency is left at its estimate.": (
            lambda c, n, T, k: _exponential_gap(c, n, T, k, 0.025, 0)
        ),
        "the size of the sample is used in the loading, where that of the portfolio belongs.": (
            lambda c, n, T: _exponential_gap(c, n, T, n, 0.025, 1.96)
        ),
    },
)
def ledger(c: int, n: int, T: float, k: int) -> float:
    from scipy import stats

    def net(p: float, mean: float) -> float:
        return mean * (p + 1.96 * math.sqrt(p * (2 - p) / k))

    w = c / n
    p2 = w + 1.96 * math.sqrt(w * (1 - w) / n)
    return net(p2, 2 * T / stats.chi2.ppf(0.025, 2 * c)) - net(w, T / c)


def _chance(n: int, p: float, holds: Callable[[float], bool]) -> float:
    return sum(math.comb(n, c) * p**c * (1 - p) ** (n - c) for c in range(n + 1) if holds(c / n))


@problems.function(
    "Audit a promise",
    points=3,
    text=r"""
    A sample of `n` policies comes from an unlimited population whose true claim frequency is
    `p`. The normal upper limit is built with the multiplier `z`. Return its coverage: the
    probability that the limit is at least `p`. Sum it exactly, with no simulation.
    """,
    inputs={"n": range(20, 201, 10), "p": (0.01, 0.15), "z": (1.3, 2.6)},
    hints=[
        "The number of claims is binomial. Go through its values from 0 to n.",
        "For each count work out the limit, and add the count's probability if the limit reaches p.",
    ],
    working=r"""
    Add $\binom{n}{c}\,p^c (1-p)^{n-c}$ over the counts for which
    $\omega + z\sqrt{\omega\,(1-\omega)/n} \ge p$, with $\omega = c/n$. A count of 0 never
    qualifies, so the coverage is at most $1-(1-p)^n$ whatever $z$ is.
    """,
    slips={
        "the true p is used under the root, but whoever builds the limit does not know it.": (
            lambda n, p, z: _chance(n, p, lambda w: w + z * math.sqrt(p * (1 - p) / n) >= p)
        ),
        "this is the coverage of the two-sided interval.": (
            lambda n, p, z: _chance(n, p, lambda w: abs(w - p) <= z * math.sqrt(w * (1 - w) / n))
        ),
        "this is the probability that the limit fails.": lambda answer: 1 - answer,
    },
)
def coverage(n: int, p: float, z: float) -> float:
    total = 0.0
    for c in range(n + 1):
        w = c / n
        if w + z * math.sqrt(w * (1 - w) / n) >= p:
            total += math.comb(n, c) * p**c * (1 - p) ** (n - c)
    return total
