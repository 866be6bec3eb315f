"""Problem set 11: modified reserves."""

import math
from functools import cache

import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "11-modified-reserves",
    "Modified reserves",
    """Throughout, premiums are paid at the start of each year and death benefits at the end of
    the year of death. A reserve at an anniversary is taken just before that day's premium.""",
)


@problems.number(
    "Paying it back",
    points=1,
    text=r"""
    A policy has the level net premium $P$. The insurer lowers the first net premium to $\alpha$
    and raises those of years 2 to 6 to $\beta$, leaving the rest alone. The six-year
    annuity-due $\ddot{a}_{x:\overline{6}|}$ is worth $a$. Find $\beta$.
    """,
    given={
        "P": Draw(480, range(400, 601, 20)),
        "alpha": Draw(90, range(50, 151, 10)),
        "a": Draw(5.2, [5.2, 5.25, 5.3, 5.35]),
    },
    hints=[
        "What is given up in year 1 must equal the value of the extra in years 2 to 6.",
        "The extra payments are the annuity-due without its first payment.",
    ],
    working=r"""
    The five extra payments of $\beta - P$ are worth $(\beta-P)(a-1)$, and must make up for
    $P-\alpha$. So $\beta = P + (P-\alpha)/(a-1)$.
    """,
    slips={
        "the repayments are valued as if one fell in the first year too.": (
            lambda P, alpha, a: P + (P - alpha) / a
        ),
        "the shortfall is split five ways with no allowance for interest or death.": (
            lambda P, alpha: P + (P - alpha) / 5
        ),
        "this is the rise in the premium, not the new premium.": lambda answer, P: answer - P,
    },
)
def paying_back(P: float, alpha: float, a: float) -> float:
    return P + (P - alpha) / (a - 1)


problems.choice(
    "A change of method",
    points=1,
    text="""
    An insurer switches its new endowments from net level reserves to full preliminary term.
    Gross premiums and benefits stay as they were, and experience follows the basis. Which of
    these goes down?
    """,
    options={
        "a": "The cash that the policies have brought in by the first anniversary.",
        "b": "The reserve held just before maturity is paid.",
        "c": "The value at issue of all the profits, at the basis's rate of interest.",
        "d": "The profit reported in the second year.",
    },
    answer="d",
    slips={
        "a": "a reserve is an entry in the books; no payment changes.",
        "b": "every method must reach the sum insured at maturity.",
        "c": "the modified premiums have the same value as the level ones, so the profits do too.",
    },
    hints=["A year's profit is its gross premium less its expenses and its net premium."],
    working=r"""
    The second year's net premium rises from $P$ to $\beta$, so its profit falls by
    $(\beta-P)(1+i)$. That year and its successors pay for the better result of the first.
    """,
)


@problems.number(
    "Two policies, one floor each",
    points=2,
    text=r"""
    An insurer has two whole life policies in force, each for 50,000 and with premiums for life.
    The newer has a net reserve of $V_1$ and the older one of $V_2$. Find the total that it
    holds under Zillmer's method, with an allowance of $z$ times the sum insured and no
    negative reserves.
    """,
    given={
        "V1": Draw(500, range(400, 701, 50)),
        "V2": Draw(9_000, range(7_000, 12_001, 500)),
        "z": Draw(0.03, [0.025, 0.03, 0.035]),
    },
    hints=[
        "With premiums for life, the deduction can be found from the net reserve alone.",
        "Take z times the amount at risk off each reserve, and look at the signs before adding.",
    ],
    working=r"""
    By (11.7) each reserve becomes $V - z\,(50{,}000 - V)$. For the newer policy that is
    negative, so it counts as zero, and the total is the older policy's modified reserve.
    """,
    slips={
        "the floor at zero is forgotten, or is applied only to the total.": (
            lambda V1, V2, z: V1 + V2 - z * (100_000 - V1 - V2)
        ),
        "the whole allowance is deducted, though part of it has been repaid.": (
            lambda V2, z: V2 - z * 50_000
        ),
        "z is taken as a share of the reserve.": lambda V1, V2, z: (1 - z) * (V1 + V2),
    },
)
def two_policies(V1: float, V2: float, z: float) -> float:
    return sum(max(V - z * (50_000 - V), 0) for V in (V1, V2))


@problems.expression(
    "The largest allowance",
    points=2,
    text=r"""
    A whole life insurance of 1 has premiums for life. At issue the annuity-due $\ddot{a}_x$ is
    worth $a$, the first year's death rate is $q$, and the rate of interest is $i$. Find the
    allowance $\beta-\alpha$ of full preliminary term in terms of these three.
    """,
    symbols={"a": (8, 13), "q": (0.002, 0.02), "i": (0.02, 0.05)},
    hints=[
        "Beta is the whole life premium one year older, and that premium is 1/ä - d.",
        "Get next year's annuity from ä = 1 + v p ä', and then subtract alpha = v q.",
    ],
    working=r"""
    The annuity's recursion gives $\ddot{a}_{x+1} = (a-1)(1+i)/(1-q)$. Then
    $\beta = 1/\ddot{a}_{x+1} - d$ and $\alpha = v\,q$, so the allowance is
    $v\,[(1-q)/(a-1) - i - q]$.
    """,
    slips={
        "this is P less alpha: the premium is taken at the age of issue, not a year older.": (
            lambda a, q, i: 1 / a - (i + q) / (1 + i)
        ),
        "this is beta; the first year's cost of cover is still to be taken off.": (
            lambda a, q, i: (1 - q) / ((a - 1) * (1 + i)) - i / (1 + i)
        ),
    },
)
def largest_allowance(a: sp.Expr, q: sp.Expr, i: sp.Expr) -> sp.Expr:
    next_year = (a - 1) * (1 + i) / (1 - q)
    return 1 / next_year - i / (1 + i) - q / (1 + i)


@cache
def _whole_life(x: int, j: int, t: int, left: int) -> float:
    """The reserve of question 5, if ``left`` instalments are thought to remain."""
    basis = la.Basis(la.load_table("ilt"), 0.06)
    policy = la.Policy(basis, x, 10_000 * la.whole_life(), la.annuity(20))
    method = la.modified.alpha_beta(policy, alpha=basis.apv(10_000 * la.term(1), x), j=j)
    extra = method.beta - policy.net_premium()
    return policy.net_reserve(t) - extra * basis.apv(la.annuity(left), x + t)


@problems.number(
    "A shorter period",
    points=3,
    text=r"""
    A whole life insurance of 10,000 on a life aged $x$ is paid for by 20 premiums. The first
    modified net premium is the cost of one year's term insurance. The modification period is
    $j$ years, the first included, and after it the net premium is the level one. Find the
    modified reserve at the anniversary $t$, on the Illustrative Life Table at 6%.
    """,
    given={"x": Draw(45, range(35, 56)), "j": Draw(8, [7, 8, 9, 10]), "t": Draw(4, [3, 4, 5])},
    hints=[
        "Find P and alpha, and then beta from the j - 1 repayments.",
        "At time t there are j - t repayments left, the first of them due at once.",
    ],
    working=r"""
    With $\alpha = 10{,}000\,v\,q_x$, equation (11.2) gives
    $\beta - P = (P-\alpha)/a_{x:\overline{j-1}|}$. Multiply by
    $\ddot{a}_{x+t:\overline{j-t}|}$ and take the result from the net reserve.
    """,
    slips={
        "the repayments are spread over all 20 years, as in full preliminary term.": (
            lambda x, t: _whole_life(x, 20, t, 20 - t)
        ),
        "the period is not shortened by the years that have gone.": (
            lambda x, j, t: _whole_life(x, j, t, j)
        ),
        "the repayment due at t is taken as already made.": (
            lambda x, j, t: (
                _whole_life(x, j, t, j - t) + _whole_life(x, j, t, 0) - _whole_life(x, j, t, 1)
            )
        ),
    },
)
def shorter_period(x: int, j: int, t: int) -> float:
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    policy = la.Policy(basis, x, 10_000 * la.whole_life(), la.annuity(20))
    alpha = basis.apv(10_000 * la.term(1), x)
    extra = (policy.net_premium() - alpha) / basis.apv(la.annuity(j - 1, due=False), x)
    return policy.net_reserve(t) - extra * basis.apv(la.annuity(j - t), x + t)


def _annuity(q: list[float], i: float) -> float:
    return sum(math.prod(1 - rate for rate in q[:k]) / (1 + i) ** k for k in range(len(q)))


def _net_reserve(q: list[float], h: int, i: float) -> float:
    now, later = (1000 * (1 - i / (1 + i) * _annuity(rates, i)) for rates in (q, q[2:]))
    return later - now * _annuity(q[2:h], i) / _annuity(q[:h], i)


@problems.function(
    "Zillmer from the death rates",
    points=3,
    text=r"""
    The list `q` holds the death rate of each year of an endowment of 1,000, so its length is the
    term. Premiums are paid for the first `h` years only, and interest is `i`. Return Zillmer's
    reserve at the second anniversary, for an allowance of `z` times the sum insured. Do not
    use lifeact.
    """,
    inputs={
        "q": [[0.01, 0.02, 0.03, 0.05, 0.08, 0.1], [0.004] * 12, [0.05, 0.04] * 4],
        "h": range(3, 6),
        "i": (0.02, 0.08),
        "z": (0.01, 0.035),
    },
    hints=[
        "Work backwards from maturity, keeping the value of the benefits and of the premiums.",
        "Beta is the value of the benefits plus the allowance, divided by the h-year annuity.",
    ],
    working=r"""
    One backward pass gives the benefits $B_k$ and the premium annuity $\ddot{a}_k$ at every
    anniversary $k$. Then $\beta = (B_0 + 1000\,z)/\ddot{a}_0$, and the reserve is
    $B_2 - \beta\,\ddot{a}_2$. The short cut (11.7) does not apply, because the premiums stop
    before the cover does.
    """,
    slips={
        "the deduction is z times the amount at risk, which needs premiums for the whole term.": (
            lambda q, h, i, z: (1 + z) * _net_reserve(q, h, i) - 1000 * z
        ),
        "the allowance is recovered over the term of the cover, not of the premiums.": (
            lambda q, h, i, z: (
                _net_reserve(q, h, i) - 1000 * z * _annuity(q[2:], i) / _annuity(q, i)
            )
        ),
        "this is the net reserve.": lambda q, h, i: _net_reserve(q, h, i),
    },
)
def zillmer_by_hand(q: list[float], h: int, i: float, z: float) -> float:
    benefits, annuity = [1000.0], [0.0]
    for k in reversed(range(len(q))):
        benefits.insert(0, (1000 * q[k] + (1 - q[k]) * benefits[0]) / (1 + i))
        annuity.insert(0, (k < h) + (1 - q[k]) * annuity[0] / (1 + i))
    beta = (benefits[0] + 1000 * z) / annuity[0]
    return benefits[2] - beta * annuity[2]


@problems.number(
    "When the floor bites",
    points=3,
    text=r"""
    A whole life policy for 100,000 has the level net premium $P$, and its premium annuity at
    issue is worth $a$. The first year's death rate is $q$ and interest is 5%. The only expense
    is a cost of $C$ at issue, and the gross premium follows from the equivalence principle. The
    insurer uses Zillmer's method with the whole of $C$ as its allowance, and holds no negative
    reserve. Find the expected loss that it reports at the end of the first year, per policy
    sold, as a positive number.
    """,
    given={
        "P": Draw(1_120, [1_100, 1_120, 1_140]),
        "a": Draw(17.0, [16.9, 17.0, 17.1]),
        "q": Draw(0.002, [0.002, 0.0025, 0.003]),
        "C": Draw(2_500, range(2_000, 3_001, 250)),
    },
    hints=[
        "Without the floor there would be no loss. Is the first reserve negative?",
        "If nothing is held, the loss is the claims less what is left of the first premium.",
    ],
    working=r"""
    The gross premium is $G = P + C/a$, which is also Zillmer's $\beta$, so $\alpha = G - C$.
    That is less than the cost of the year's cover: the formula's reserve is negative and
    nothing is held. The loss is the cash shortfall, $100{,}000\,q - 1.05\,(G - C)$.
    """,
    slips={
        "this is the strain under the net level reserve.": lambda a, C: 1.05 * (C - C / a),
        "the first premium's loading is left out.": (lambda P, q, C: 100_000 * q - 1.05 * (P - C)),
        "the loss is valued at issue, not at the end of the year.": lambda answer: answer / 1.05,
    },
)
def floor_bites(P: float, a: float, q: float, C: float) -> float:
    cash = (P + C / a - C) * 1.05 - 100_000 * q
    return max(-cash, 0)
