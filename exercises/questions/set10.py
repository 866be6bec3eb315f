"""Problem set 10: reserves."""

import math

import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "10-reserves",
    "Reserves",
    """A reserve can be found from the future, from the past or from the year before, and half
    the skill is in choosing. Every reserve here is for a survivor, just before any payment then
    due. Unless a question says otherwise, premiums are level and yearly in advance, and claims
    are paid at the end of the year of death.""",
)


@problems.number(
    "A year on",
    points=1,
    text=r"""
    A policy pays $S$ on death. On one anniversary its net reserve is $V$, and the net premium
    $P$ then falls due. The death rate for the coming year is $q$ and the rate of interest is
    $i$. Find the reserve on the next anniversary.
    """,
    given={
        "S": Draw(50_000, [40_000, 50_000, 60_000]),
        "V": Draw(12_000, range(10_000, 16_001, 500)),
        "P": Draw(1_500, [1_300, 1_500, 1_700]),
        "q": Draw(0.02, [0.015, 0.02, 0.025]),
        "i": Draw(0.05, [0.04, 0.05, 0.06]),
    },
    hints=[
        "Add the premium, then a year's interest, and pay the expected claims.",
        "Whom does the remainder belong to?",
    ],
    working=r"""
    The recursion is $(V+P)(1+i) = q\,S + (1-q)\,V_{\text{next}}$. Take the claims to the left,
    and divide by $1-q$.
    """,
    slips={
        "the fund is not divided by p, so it is shared with those who died.": (
            lambda answer, q: answer * (1 - q)
        ),
        "the premium is left out; the reserve given is the one just before it.": (
            lambda S, V, q, i: (V * (1 + i) - q * S) / (1 - q)
        ),
        "the premium earns no interest, though it is paid at the start of the year.": (
            lambda answer, P, q, i: answer - P * i / (1 - q)
        ),
    },
)
def a_year_on(S: float, V: float, P: float, q: float, i: float) -> float:
    return ((V + P) * (1 + i) - q * S) / (1 - q)


problems.choice(
    "What Hattendorff says",
    points=1,
    text="""
    An insurer holds the net reserve on one whole life policy, and records its loss in each
    policy year. Which statement about these yearly losses is true?
    """,
    options={
        "a": "They are uncorrelated, but they are not independent.",
        "b": "They are independent, which is why their variances add.",
        "c": "They are negatively correlated, since a claim now rules out a claim later.",
        "d": "Their means are negative in the early years and positive in the later ones.",
    },
    answer="a",
    slips={
        "b": "a claim in one year makes every later loss zero, so they are dependent.",
        "c": "that is true of the claims alone; with the reserve, each later year has mean zero.",
        "d": "that is true of the cash flows; the change in the reserve evens them out.",
    },
    hints=["Given all that has happened so far, what is the mean of next year's loss?"],
    working=r"""
    Whatever happened before, the coming year's loss has mean zero, so it is uncorrelated with
    every earlier one. Its *variance* does depend on the past, being zero after a death, so the
    years are not independent.
    """,
)


def _apv(contract: la.Contract, x: int) -> float:
    return la.Basis(la.load_table("ilt"), 0.06).apv(contract, x)


def _premium(x: int, n: int, h: int) -> float:
    return _apv(20_000 * la.endowment(n), x) / _apv(la.annuity(h), x)


@problems.number(
    "Two clocks",
    points=2,
    text=r"""
    An $n$-year endowment of 20,000 was issued at age $x$, with premiums for at most $h$ years.
    Find its net reserve after $t$ years, on the Illustrative Life Table at 6%.
    """,
    given={
        "x": Draw(40, range(30, 51)),
        "n": Draw(25, [20, 25, 30]),
        "h": Draw(15, [12, 15]),
        "t": Draw(8, [6, 7, 8, 9]),
    },
    hints=[
        "Find the premium at issue, and keep it.",
        "At age x + t, the cover has n - t years left and the premiums h - t.",
    ],
    working=r"""
    The premium is $P = 20{,}000\,A_{x:\overline{n}|}/\ddot{a}_{x:\overline{h}|}$, and the
    reserve is $20{,}000\,A_{x+t:\overline{n-t}|} - P\,\ddot{a}_{x+t:\overline{h-t}|}$.
    """,
    slips={
        "this is the reserve just after the premium, not just before it.": (
            lambda answer, x, n, h: answer + _premium(x, n, h)
        ),
        "the age has moved on, but the two terms have not been shortened.": (
            lambda x, n, h, t: _apv(
                20_000 * la.endowment(n) - _premium(x, n, h) * la.annuity(h), x + t
            )
        ),
        "the premium is recomputed at the attained age, which always gives zero.": lambda: 0.0,
    },
)
def two_clocks(x: int, n: int, h: int, t: int) -> float:
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    return la.Policy(basis, x, 20_000 * la.endowment(n), la.annuity(h)).net_reserve(t)


@problems.number(
    "A bad winter",
    points=2,
    text=r"""
    At the start of a year an insurer has 2,000 identical policies, each paying $S$ on death.
    It holds exactly their net reserves and collects their net premiums. The reserve for each
    survivor at the end of the year will be $V$. The basis has the death rate $q$, but the number
    who really die is `deaths`. Interest is as assumed and there are no expenses.
    By how much does the fund at the end of the year, after
    the claims, fall short of the reserves then needed?
    """,
    given={
        "S": Draw(40_000, [40_000, 50_000, 60_000]),
        "V": Draw(15_000, range(11_000, 18_001, 1_000)),
        "q": Draw(0.01, [0.008, 0.009, 0.01]),
        "deaths": Draw(27, range(24, 32)),
    },
    hints=[
        "With exactly the expected number of deaths, the fund would be just enough.",
        "Each further death costs a claim, and saves a reserve.",
    ],
    working=r"""
    By the recursion the fund, before claims, is $2000\,[q\,S + (1-q)\,V]$. With $D$ deaths the
    insurer needs $D\,S + (2000-D)\,V$. The shortfall is $(D - 2000\,q)(S-V)$: the unexpected
    deaths times the amount at risk.
    """,
    slips={
        "each extra death is charged at the full sum, though it frees a reserve.": (
            lambda S, q, deaths: (deaths - 2000 * q) * S
        ),
        "all the deaths are charged, though the premiums provided for the expected ones.": (
            lambda S, V, deaths: deaths * (S - V)
        ),
    },
)
def bad_winter(S: float, V: float, q: float, deaths: int) -> float:
    return (deaths - 2000 * q) * (S - V)


@problems.expression(
    "Thiele by hand",
    points=2,
    text=r"""
    A policy collects its net premium continuously, at the rate $P$ a year. During its term it
    pays $b$ at the moment of death, and at the end it pays a maturity benefit. The forces of
    mortality and interest are the constants $\mu$ and $\delta$. Find the net reserve at a time
    $t$ within the term.
    """,
    symbols={"P": (3, 6), "b": (10, 40), "mu": (0.01, 0.05), "delta": (0.02, 0.07), "t": (2, 20)},
    hints=[
        "You are told nothing about the maturity benefit, so start from issue and go forward.",
        "Thiele's equation is V' = (P - μ b) + (μ + δ) V, and V starts at zero.",
        "Multiply by exp(-(μ + δ) t), and V times that factor has a derivative you can integrate.",
    ],
    working=r"""
    Thiele's equation is linear with constant coefficients. From ${}_0V=0$ its solution is
    $(P-\mu b)\,(e^{(\mu+\delta)t}-1)/(\mu+\delta)$. The retrospective form gives the same: the
    premium less the cost of cover, accumulated with interest and survivorship.
    """,
    slips={
        "the fund grows by interest only; the reserves of those who die go to the survivors.": (
            lambda P, b, mu, delta, t: (P - mu * b) * (sp.exp(delta * t) - 1) / delta
        ),
        "the past payments are valued at issue, and not carried forward to t.": (
            lambda answer, mu, delta, t: answer * sp.exp(-(mu + delta) * t)
        ),
        "the sign is reversed; looking back, it is premiums less benefits.": lambda answer: -answer,
    },
)
def thiele_by_hand(P: sp.Expr, b: sp.Expr, mu: sp.Expr, delta: sp.Expr, t: sp.Expr) -> sp.Expr:
    return (P - mu * b) * (sp.exp((mu + delta) * t) - 1) / (mu + delta)


@problems.number(
    "Still paying for the sale",
    points=3,
    text=r"""
    A whole life insurance of $S$ has gross premiums for life, set by the equivalence principle.
    Every year's expenses are 35 in money plus 6% of the premium. There is a further cost of
    `initial` at issue, and one of 500 on the claim.
    The life annuity-due was worth `at_issue` at issue, and on today's anniversary
    it is worth `today`, on the same basis. Find the gross premium reserve.
    """,
    given={
        "S": Draw(30_000, [20_000, 25_000, 30_000]),
        "initial": Draw(900, [700, 800, 900, 1_000]),
        "at_issue": Draw(14.8, [14.4, 14.8, 15.2]),
        "today": Draw(12.2, [11.4, 11.8, 12.2]),
    },
    hints=[
        "You need neither the premium nor the rate of interest. Level expenses cancel.",
        "Find the net reserve for the sum with its claim expense, from the two annuities.",
        "The initial expense is repaid by a level part of each premium. Value what is left of it.",
    ],
    working=r"""
    Let $\rho$ be today's annuity divided by the annuity at issue. The benefit and its claim
    expense need $(S+500)(1-\rho)$. The initial expense $I$ is repaid at $I/\ddot{a}_x$ a year,
    and the repayments to come are worth $I\rho$. The reserve is $(S+500)(1-\rho) - I\rho$.
    """,
    slips={
        "this is the net reserve.": lambda S, at_issue, today: S * (1 - today / at_issue),
        "the unrecovered initial expense is added; it is an asset, and lowers the reserve.": (
            lambda answer, initial, at_issue, today: answer + 2 * initial * today / at_issue
        ),
        "the claim expense is left out.": (
            lambda answer, at_issue, today: answer - 500 * (1 - today / at_issue)
        ),
    },
)
def still_paying(S: float, initial: float, at_issue: float, today: float) -> float:
    left = today / at_issue
    return (S + 500) * (1 - left) - initial * left


@problems.number(
    "The sum and the savings",
    points=3,
    text=r"""
    An $n$-year policy pays $M$ at maturity. On death it pays $S$ *plus* the net reserve that a
    survivor would have at the end of that year. The death rate is $q$ in every year and the
    rate of interest is $i$. Find the level net premium, paid throughout the term.
    """,
    given={
        "n": Draw(15, [15, 18, 20]),
        "M": Draw(40_000, [30_000, 40_000, 50_000]),
        "S": Draw(25_000, [20_000, 25_000, 30_000]),
        "q": Draw(0.015, [0.015, 0.018, 0.02]),
        "i": Draw(0.04, [0.04, 0.05, 0.06]),
    },
    hints=[
        "The benefit depends on the reserve, so a prospective sum goes in circles. Split the premium.",
        "What is the amount at risk? The risk premium is level, so the savings premium is too.",
        "Savings premiums grow to the reserve by interest alone.",
    ],
    working=r"""
    The amount at risk is always $S$, so the risk premium is $v\,q\,S$ in every year. The rest
    is a level savings premium, which must grow with interest alone to $M$. Hence
    $P = v\,q\,S + M\,v^n/\ddot{a}_{\overline{n}|}$, with an annuity certain.
    """,
    slips={
        "the risk premium is not discounted from the end of the year.": (
            lambda answer, S, q, i: answer + q * S * i / (1 + i)
        ),
        "the savings gain from survivorship, but here the dead take their reserves with them.": (
            lambda n, M, S, q, i: (
                q * S / (1 + i) + M / sum(((1 + i) / (1 - q)) ** k for k in range(1, n + 1))
            )
        ),
    },
)
def sum_and_savings(n: int, M: float, S: float, q: float, i: float) -> float:
    grown = sum((1 + i) ** k for k in range(1, n + 1))
    return q * S / (1 + i) + M / grown


def _spread(q: list[float], b: list[float], i: float, P: float, power: int, held: int) -> float:
    """Hattendorff's sum with ``v**power`` between years, and ``held`` times the reserve."""
    v, reserve, variance = 1 / (1 + i), 0.0, 0.0
    for rate, benefit in reversed(list(zip(q, b, strict=True))):
        stake = v * (benefit - held * reserve)
        variance = (1 - rate) * (rate * stake**2 + v**power * variance)
        reserve = v * (rate * benefit + (1 - rate) * reserve) - P
    return math.sqrt(variance)


@problems.function(
    "The risk that remains",
    points=3,
    text=r"""
    A term insurance has four years left. The lists `q` and `b` hold the death rate and the
    death benefit of each, and the premium `P` is due at the start of each, the first of them
    now. Return the standard deviation of the future loss at the rate `i`, without using
    lifeact. Try to do it in one backward loop that carries a reserve and a variance. `P` need
    not be the net premium: take as the reserve the mean future loss at this premium.
    """,
    inputs={
        "q": [[0.02, 0.03, 0.05, 0.08], [0.1, 0.1, 0.2, 0.3], [0.01, 0.04, 0.09, 0.16]],
        "b": [[1000] * 4, [4000, 3000, 2000, 1000], [500, 1000, 2000, 4000]],
        "i": (0.02, 0.09),
        "P": (20, 120),
    },
    hints=[
        "At the end of the term the reserve and the variance are both zero.",
        "A year adds v² p q times the squared amount at risk, to v² p times the later variance.",
    ],
    working=r"""
    Hattendorff's theorem, one year at a time, is
    $\operatorname{Var}({}_kL) = v^2 p\,q\,(b_{k+1} - {}_{k+1}V)^2 +
    v^2 p\operatorname{Var}({}_{k+1}L)$. Update the variance first, while the reserve is still
    next year's, and then step the reserve back. Listing the five outcomes gives the same answer.
    """,
    slips={
        "the whole benefit is used in place of the amount at risk.": (
            lambda q, b, i, P: _spread(q, b, i, P, 2, 0)
        ),
        "later variances are discounted by v, where a variance needs v squared.": (
            lambda q, b, i, P: _spread(q, b, i, P, 1, 1)
        ),
        "this is the variance.": lambda answer: answer**2,
    },
)
def remaining_risk(q: list[float], b: list[float], i: float, P: float) -> float:
    v, reserve, variance = 1 / (1 + i), 0.0, 0.0
    for k in reversed(range(len(q))):
        p = 1 - q[k]
        variance = v**2 * p * (q[k] * (b[k] - reserve) ** 2 + variance)
        reserve = v * (q[k] * b[k] + p * reserve) - P
    return math.sqrt(variance)
