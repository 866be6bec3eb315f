"""Problem set 13: the computing lab."""

import numpy as np
import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "13-computing-lab",
    "The computing lab",
    """Some of these hand you a scrap of an old office's columns, and others ask how far a
    simulation can be trusted. Death benefits are paid at the end of the year of death.""",
)


@problems.number(
    "Four entries from a ledger",
    points=1,
    text=r"""
    An office's columns give $D_x$ and $M_x$ at the age of issue as `Dx` and `Mx`, and their
    values $n$ years later as `Dn` and `Mn`. Find the net single premium of an $n$-year
    endowment insurance of $S$.
    """,
    given={
        "S": Draw(25_000, range(10_000, 50_001, 5_000)),
        "Dx": Draw(9_050, [8_900, 9_050, 9_200]),
        "Mx": Draw(1_460, [1_430, 1_460, 1_490]),
        "Dn": Draw(2_480, [2_400, 2_480, 2_560]),
        "Mn": Draw(915, [890, 915, 940]),
    },
    hints=["An endowment is a term insurance and a pure endowment. Each is a ratio to Dx."],
    working=r"""
    The deaths within the term are worth $M_x - M_{x+n}$ and the survivors $D_{x+n}$, both
    valued at birth. So the premium is $S\,(M_x - M_{x+n} + D_{x+n})/D_x$.
    """,
    slips={
        "the maturity benefit is left out.": lambda S, Dx, Mx, Mn: S * (Mx - Mn) / Dx,
        "deaths after the term are still paid for.": lambda S, Dx, Mx, Dn: S * (Mx + Dn) / Dx,
    },
)
def four_entries(S: float, Dx: float, Mx: float, Dn: float, Mn: float) -> float:
    return S * (Mx - Mn + Dn) / Dx


problems.choice(
    "A line of R",
    points=1,
    text="""
    A script that uses R's lifecontingencies has the call `axn(tab, x=55, n=20, m=4, k=2)`.
    Which contract does it value at 55?
    """,
    options={
        "a": "`la.annuity(20, defer=2, m=4)`",
        "b": "`la.term(20, defer=4, m=2)`",
        "c": "`la.annuity(20, defer=4, m=2, due=False)`",
        "d": "`la.annuity(20, defer=4, m=2)`",
    },
    answer="d",
    slips={
        "a": "the m of R is read as a frequency; it is the deferment.",
        "b": "axn is read as Axn; the small letter is an annuity.",
        "c": "the payments are put in arrears, which R does only when asked.",
    },
    hints=["Look at the case of the first letter, and then at what m and k mean in R."],
    working="""
    The small `a` makes it an annuity, paid in advance unless `payment` says otherwise. In R,
    `m=4` defers it by four years and `k=2` pays it twice a year.
    """,
)


@problems.number(
    "The table behind the column",
    points=2,
    text=r"""
    All that is left of an old table is its rate of interest $i$ and three entries of one column:
    $N_x$, $N_{x+1}$ and $N_{x+2}$, given as `N0`, `N1` and `N2`. Recover the death rate $q_x$.
    """,
    given={
        "i": Draw(0.04, [0.03, 0.04, 0.05]),
        "N0": Draw(9_000, [8_995, 9_000, 9_005]),
        "N1": Draw(8_100, [8_098, 8_100, 8_102]),
        "N2": Draw(7_270, [7_268, 7_270, 7_272]),
    },
    hints=[
        "A difference of two neighbouring running totals is a single term.",
        "One D divided by the one before it is v times the probability of surviving the year.",
    ],
    working=r"""
    Differences give $D_x = N_x - N_{x+1}$ and $D_{x+1} = N_{x+1} - N_{x+2}$. Their ratio is
    $v\,p_x$, so $q_x = 1 - (1+i)\,D_{x+1}/D_x$.
    """,
    slips={
        "the whole fall in D is put down to death, though part of it is interest.": (
            lambda N0, N1, N2: 1 - (N1 - N2) / (N0 - N1)
        ),
        "this is the one-year term premium, v times q.": lambda answer, i: answer / (1 + i),
        "this is the probability of surviving.": lambda answer: 1 - answer,
    },
)
def behind_the_column(i: float, N0: float, N1: float, N2: float) -> float:
    return 1 - (1 + i) * (N1 - N2) / (N0 - N1)


def _term(x: int, n: int) -> la.PresentValue:
    return la.Basis(la.load_table("ilt"), 0.06).present_value(la.term(n), x)


@problems.number(
    "A budget for draws",
    points=2,
    text=r"""
    You mean to estimate the net single premium of an $n$-year term insurance at age $x$ by
    averaging simulated present values. How many draws make the standard error a fraction $r$ of
    the premium? Use the Illustrative Life Table at 6%, and do not round.
    """,
    given={
        "x": Draw(45, range(35, 56)),
        "n": Draw(10, [10, 15, 20]),
        "r": Draw(0.005, [0.002, 0.005, 0.01]),
    },
    hints=[
        "You need the exact mean and variance of one present value.",
        "Set the root of the variance over the number of draws equal to r times the mean.",
    ],
    working=r"""
    Solving $\sqrt{\operatorname{Var}(Z)/s} = r\,E[Z]$ gives
    $s = \operatorname{Var}(Z)/(r\,E[Z])^2$. The rarer the claim, the more draws it takes.
    """,
    slips={
        "the error is taken to fall as the number of draws, not as its root.": (
            lambda answer: answer**0.5
        ),
        "r is used as an error in money, not as a share of the premium.": (
            lambda x, n, r: _term(x, n).var() / r**2
        ),
        "the second moment is used for the variance.": lambda answer, r: answer + 1 / r**2,
    },
)
def budget(x: int, n: int, r: float) -> float:
    Z = la.Basis(la.load_table("ilt"), i=0.06).present_value(la.term(n), x)
    return Z.var() / (r * Z.mean()) ** 2


@problems.expression(
    "A falling benefit",
    points=2,
    text=r"""
    An insurance pays $n$ for death in the first year, $n-1$ in the second, and so on down to 1
    in year $n$. Write its net single premium in commutation columns. The symbols `Dx`, `Mx` and
    `Rx` are at the age of issue, and `Mn` and `Rn` are $n$ years later.
    """,
    symbols={
        "n": range(8, 13),
        "Dx": (8_000, 9_000),
        "Mx": (1_400, 1_500),
        "Mn": (1_100, 1_200),
        "Rx": (37_000, 38_000),
        "Rn": (24_000, 25_000),
    },
    hints=[
        "What do this benefit and an increasing one add up to, in any year of the term?",
        "Take the n-year increasing insurance from n + 1 term insurances.",
    ],
    working=r"""
    In each year the falling and the rising benefit add up to $n+1$. So the numerator is
    $(n+1)(M_x - M_{x+n}) - (R_x - R_{x+n} - n\,M_{x+n})$, which is
    $(n+1)\,M_x - M_{x+n} - R_x + R_{x+n}$. Divide by $D_x$.
    """,
    slips={
        "the two benefits are taken to add up to n; they add up to n + 1.": (
            lambda answer, Dx, Mx, Mn: answer - (Mx - Mn) / Dx
        ),
        "the increasing insurance still pays n for deaths after the term.": (
            lambda answer, n, Dx, Mn: answer - n * Mn / Dx
        ),
    },
)
def falling(n: sp.Expr, Dx: sp.Expr, Mx: sp.Expr, Mn: sp.Expr, Rx: sp.Expr, Rn: sp.Expr) -> sp.Expr:
    return ((n + 1) * (Mx - Mn) - (Rx - Rn - n * Mn)) / Dx


def _reserve(lx: list[float], i: float, h: int, t: int, left: int) -> float:
    """The reserve at ``t``, counting on ``left`` more premiums."""
    basis = la.Basis(la.LifeTable.from_lx([*lx, 0]), i)
    premium = basis.apv(la.whole_life(), 0) / basis.apv(la.annuity(h), 0)
    return basis.apv(la.whole_life() - premium * la.annuity(left), t)


@problems.function(
    "Reserves the old way",
    points=3,
    text=r"""
    The list `lx` holds the survivors at each age from the age of issue on, and those in its
    last entry all die within that year. A whole life insurance of 1 is paid for by at most `h`
    level net premiums, yearly in advance. Build commutation columns at the rate `i`, without
    lifeact, and return the net reserve after `t` years, just before any premium then due.
    Note that `t` may be greater than `h`.
    """,
    inputs={
        "lx": [
            [1000, 950, 880, 790, 660, 500, 310, 120],
            [100, 90, 80, 70, 60, 50, 40, 30, 20, 10],
            [5000, 4990, 4900, 4600, 4000, 3000, 1800, 700, 90],
        ],
        "i": (0.02, 0.08),
        "h": range(2, 6),
        "t": range(1, 7),
    },
    hints=[
        "Count ages from 0 at issue: any other origin cancels from every ratio.",
        "The premium is M[0] / (N[0] - N[h]). Premiums still due are N[t] - N[h], or none.",
    ],
    working=r"""
    With ages counted from issue, $P = M_0/(N_0 - N_h)$. While premiums are due the reserve is
    $[M_t - P\,(N_t - N_h)]/D_t$. From $t = h$ it is $M_t/D_t$: the difference of the two $N$
    must not be allowed to turn negative.
    """,
    slips={
        "the premium term is not shortened as time passes.": (
            lambda lx, i, h, t: _reserve(lx, i, h, t, h)
        ),
        "the division is by D at issue, not at the date of the reserve.": (
            lambda answer, lx, i, t: answer * lx[t] / lx[0] / (1 + i) ** t
        ),
        "future premiums are left out.": lambda lx, i, h, t: _reserve(lx, i, h, t, 0),
    },
)
def old_way(lx: list[float], i: float, h: int, t: int) -> float:
    alive, v = np.array([*lx, 0]), 1 / (1 + i)
    discount = v ** np.arange(len(lx))
    D, C = discount * alive[:-1], v * discount * -np.diff(alive)
    N, M = D[::-1].cumsum()[::-1], C[::-1].cumsum()[::-1]
    premium = M[0] / (N[0] - N[h])
    return (M[t] - premium * max(N[t] - N[h], 0)) / D[t]


def _more_than(count: int, x: int, s: int, later: int) -> float:
    from scipy import stats

    dead_by = la.load_table("ilt").q(x, np.arange(60))
    return stats.binom.sf(count, s, dead_by[np.sum(dead_by <= 0.1) - 1 + later])


@problems.number(
    "An overpriced percentile",
    points=3,
    text=r"""
    A colleague wants the 90th percentile of the present value of a whole life insurance at age
    $x$, on the Illustrative Life Table at 6%. He simulates $s$ lives, sorts their present values
    from the least up, and takes the one in place $0.9\,s$. Find the exact probability that his
    answer is higher than the true percentile. `scipy.stats.binom` will help.
    """,
    given={"x": Draw(30, range(20, 36)), "s": Draw(300, [100, 200, 300, 400])},
    hints=[
        "Which deaths cost more than the true percentile? Find their probability in the table.",
        "His answer is too high if more than a tenth of his lives die that early.",
    ],
    working=r"""
    Let $k$ be the greatest whole number with ${}_kq_x \le 0.1$. The true percentile is
    $v^{k+1}$, and only deaths within $k$ years cost more. His answer has $0.1\,s$ places above
    it, so it is one of those outcomes when there are more than $0.1\,s$ of them. Their number
    is binomial, with $s$ trials and probability ${}_kq_x$. The rate of interest plays no part.
    """,
    slips={
        "exactly a tenth of early deaths is counted as enough; it takes one more.": (
            lambda x, s: _more_than(s // 10 - 1, x, s, 0)
        ),
        "deaths that cost exactly the true percentile are counted as costing more.": (
            lambda x, s: _more_than(s // 10, x, s, 1)
        ),
    },
)
def overpriced(x: int, s: int) -> float:
    from scipy import stats

    dead_by = la.load_table("ilt").q(x, np.arange(60))
    return stats.binom.sf(s // 10, s, dead_by[dead_by <= 0.1].max())
