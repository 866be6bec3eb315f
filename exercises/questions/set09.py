"""Problem set 9: gross premiums."""

import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "09-gross-premiums",
    "Gross premiums",
    """Read each list of expenses twice: once for when they start, and once for when they stop.
    Premiums and yearly expenses fall at the start of the year, and claims at the end of the
    year of death. Gross premiums follow the equivalence principle unless a price is given.""",
)


@problems.number(
    "The same every year",
    points=1,
    text=r"""
    A whole life insurance of $S$, paid for life, has the yearly net premium $P$. Every year,
    including the first, the insurer spends `fixed` on the policy, 1.50 per 1,000 of sum
    insured, and a share $c$ of the gross premium. Find the gross premium.
    """,
    given={
        "S": Draw(50_000, [40_000, 50_000, 60_000]),
        "P": Draw(620, range(500, 801, 20)),
        "fixed": Draw(30, [20, 30, 40]),
        "c": Draw(0.12, [0.08, 0.10, 0.12, 0.15]),
    },
    hints=[
        "With level expenses, each year's premium pays that year's bills.",
        "The premium, less its share c, must equal the net premium plus the expenses in money.",
    ],
    working=r"""
    The expenses in money are $e$ = `fixed` + $1.5\,S/1000$ a year. Then $(1-c)\,G = P + e$.
    """,
    slips={
        "the total is multiplied by 1 + c, but the share is taken from the gross premium.": (
            lambda answer, c: answer * (1 - c) * (1 + c)
        ),
        "the cost per 1,000 is charged once, not for each thousand.": (
            lambda P, fixed, c: (P + fixed + 1.5) / (1 - c)
        ),
    },
)
def same_every_year(S: float, P: float, fixed: float, c: float) -> float:
    return (P + fixed + 1.5 * S / 1000) / (1 - c)


problems.choice(
    "A dearer medical",
    points=1,
    text="""
    The medical examination at issue turns out to cost 100 more than was assumed. The gross
    premium has been published and is not changed. What happens to the gross loss at issue?
    """,
    options={
        "a": "Its mean and its standard deviation both rise by 100.",
        "b": "Its mean rises by 100 divided by the premium annuity.",
        "c": "Nothing, because the equivalence principle keeps its mean at zero.",
        "d": "Its mean rises by 100, and its standard deviation stays as it was.",
    },
    answer="d",
    slips={
        "a": "a cost that is certain shifts every outcome alike, and adds no spread.",
        "b": "that is a yearly amount; the loss is a present value.",
        "c": "the mean is zero only if the premium is solved for again.",
    },
    hints=["Does the extra cost depend on how long the life lasts?"],
    working=r"""
    The cost is paid at time 0 whatever happens, so the new loss is $L^g + 100$. A constant
    moves the mean and leaves the variance alone.
    """,
)


@problems.number(
    "Reading a price list",
    points=2,
    text=r"""
    An insurer has expenses per policy, expenses per 1,000 insured and commission, each at the
    same rate for every size of policy. For one age and contract it quotes the gross premium `G20`
    for a sum insured of 20,000, and `G50` for 50,000. A customer holds two separate policies
    of 50,000. How much a year would she have saved by buying one of 100,000?
    """,
    given={"G20": Draw(340, range(320, 361, 5)), "G50": Draw(745, range(700, 761, 5))},
    hints=[
        "The premium is a straight line in the sum insured. Find its slope.",
        "Two policies pay the rate on the same total. What do they pay twice?",
    ],
    working=r"""
    The premium is a rate times $S$, plus a policy fee. The extra 30,000 of cover costs the
    difference of the two quotations, which gives the rate. Take 20,000 times the rate from the
    first quotation to find the fee. One policy in place of two saves one fee.
    """,
    slips={
        "this is the premium for 100,000, not the saving.": lambda answer, G50: 2 * G50 - answer,
        "both fees are counted as saved, but one policy still has one.": lambda answer: 2 * answer,
    },
)
def price_list(G20: float, G50: float) -> float:
    rate = (G50 - G20) / 30_000
    return G20 - 20_000 * rate


def _endowment(S: float, annuity: float, i: float) -> float:
    return S * (1 - i / (1 + i) * annuity)


@problems.number(
    "One annuity is enough",
    points=2,
    text=r"""
    An endowment of $S$ has premiums throughout its term. At the rate $i$, the life annuity-due
    for that term is worth `annuity`. The first year's expenses are 250 in money plus a share
    `first` of the premium. Each later year's are 30 in money plus 4% of the premium. Find the
    gross premium.
    """,
    given={
        "S": Draw(25_000, [20_000, 25_000, 30_000]),
        "i": Draw(0.05, [0.04, 0.045, 0.05]),
        "annuity": Draw(12.4, [11.6, 12.0, 12.4, 12.8]),
        "first": Draw(0.5, [0.4, 0.5, 0.6, 0.7]),
    },
    hints=[
        "The endowment's value follows from the annuity's.",
        "Charge the renewal rates in every year, and add only the first year's excess over them.",
    ],
    working=r"""
    The benefit is worth $S\,(1 - d\,\ddot{a})$. The expenses in money are worth
    $F = 220 + 30\,\ddot{a}$. With $c_0$ for the first year's share, the shares are worth
    $C = (c_0 - 0.04) + 0.04\,\ddot{a}$. Then $G = (B+F)/(\ddot{a}-C)$.
    """,
    slips={
        "the first year is charged the renewal expenses as well as its own.": (
            lambda S, i, annuity, first: (
                (_endowment(S, annuity, i) + 250 + 30 * annuity) / (0.96 * annuity - first)
            )
        ),
        "the endowment is valued with i where d belongs.": (
            lambda S, i, annuity, first: (
                (S * (1 - i * annuity) + 220 + 30 * annuity) / (0.96 * annuity - first + 0.04)
            )
        ),
    },
)
def one_annuity(S: float, i: float, annuity: float, first: float) -> float:
    benefit = S * (1 - i / (1 + i) * annuity)
    return (benefit + 220 + 30 * annuity) / (0.96 * annuity - (first - 0.04))


@problems.expression(
    "Rising costs",
    points=3,
    text=r"""
    The death rate is $q$ at every age, and the rate of interest is $i$. A whole life insurance
    of 1 has level premiums for life, of which a share $c$ goes in commission every year.
    Administration costs $e$ in the first year, and grows by the fraction $g$ each year after
    that, with $g<i$. Find the gross premium.
    """,
    symbols={
        "q": (0.01, 0.05),
        "i": (0.04, 0.08),
        "c": (0.05, 0.2),
        "e": (0.002, 0.01),
        "g": (0.01, 0.035),
    },
    hints=[
        "The insurance and both annuities are geometric series.",
        "The premiums have the ratio (1 - q)/(1 + i), and the costs 1 + g times that.",
    ],
    working=r"""
    The net premium is $q/(1+i)$, and $\ddot{a} = (1+i)/(i+q)$. The growing costs are worth
    $e\,(1+i)/[1+i-(1+g)(1-q)]$. Divide that by $\ddot{a}$ to level it, add the net premium,
    and divide by $1-c$.
    """,
    slips={
        "the costs are taken as level.": lambda q, i, c, e: (q / (1 + i) + e) / (1 - c),
        "the total is multiplied by 1 + c, where it should be divided by 1 - c.": (
            lambda answer, c: answer * (1 - c) * (1 + c)
        ),
    },
)
def rising_costs(q: sp.Expr, i: sp.Expr, c: sp.Expr, e: sp.Expr, g: sp.Expr) -> sp.Expr:
    levelled = e * (i + q) / (1 + i - (1 + g) * (1 - q))
    return (q / (1 + i) + levelled) / (1 - c)


def _term(q: list[float], i: float) -> tuple[float, float]:
    """The term insurance and the annuity-due."""
    if not q:
        return 0.0, 0.0
    insurance, annuity = _term(q[1:], i)
    return (q[0] + (1 - q[0]) * insurance) / (1 + i), 1 + (1 - q[0]) * annuity / (1 + i)


@problems.function(
    "With a profit",
    points=3,
    text=r"""
    A term insurance of `S` has one death rate in the list `q` for each year of its term, and
    premiums throughout. Commission is 50% of the first premium and 5% of each later one.
    Settling a claim costs 2% of the sum insured plus 100. The insurer wants an expected profit
    worth the share `margin` of the actuarial present value of the gross premiums. Return the
    gross premium at the rate `i`, without using lifeact.
    """,
    inputs={
        "q": [[0.02, 0.03, 0.04], [0.01] * 10, [0.004, 0.005, 0.007, 0.01, 0.014], [0.05] * 20],
        "i": (0.02, 0.08),
        "S": range(10_000, 200_001, 5_000),
        "margin": (0.03, 0.12),
    },
    hints=[
        "The claim expense enlarges the sum insured.",
        "The profit behaves like one more commission, taken from every premium.",
    ],
    working=r"""
    Each claim costs $1.02\,S + 100$. With $\theta$ for the margin, the insurer has
    $(0.95-\theta)\,\ddot{a} - 0.45$ left from premiums of 1 a year. Divide the value of the
    claims by this.
    """,
    slips={
        "the break-even premium is multiplied by 1 + margin, which leaves less than is wanted.": (
            lambda q, i, S, margin: (
                (1 + margin) * (1.02 * S + 100) * _term(q, i)[0] / (0.95 * _term(q, i)[1] - 0.45)
            )
        ),
        "the first premium bears the renewal commission as well as its own.": (
            lambda q, i, S, margin: (
                (1.02 * S + 100) * _term(q, i)[0] / ((0.95 - margin) * _term(q, i)[1] - 0.5)
            )
        ),
        "the claim expense is left out.": lambda answer, S: answer * S / (1.02 * S + 100),
    },
)
def with_a_profit(q: list[float], i: float, S: float, margin: float) -> float:
    v, alive, insurance, annuity = 1 / (1 + i), 1.0, 0.0, 0.0
    for k, rate in enumerate(q):
        annuity += v**k * alive
        insurance += v ** (k + 1) * alive * rate
        alive *= 1 - rate
    return (1.02 * S + 100) * insurance / ((0.95 - margin) * annuity - 0.45)


def _after_premiums(x: int) -> float:
    return la.Basis(la.load_table("ilt"), 0.06).apv(la.annuity(defer=15), x)


@problems.number(
    "What can the agent have?",
    points=3,
    text=r"""
    Competition fixes the yearly premium at $G$ for 50,000 of whole life insurance at age $x$,
    with premiums for at most 15 years. Administration costs $e$ in every year of life,
    including the first. Commission is 5% of each premium after the first. What share of the
    first premium can be paid as commission, if the insurer is just to break even? Use the
    Illustrative Life Table at 6%, and give a decimal, such as 0.8 for 80% or 1.2 for 120%.
    """,
    given={
        "x": Draw(40, [39, 40, 41]),
        "G": Draw(1000, [1000, 1010, 1020, 1030]),
        "e": Draw(40, [30, 35, 40]),
    },
    hints=[
        "The equivalence principle is still one linear equation. Only the unknown is new.",
        "Value the premiums, and take off the benefit and every expense that you know.",
    ],
    working=r"""
    With $c_0$ for the unknown share,
    $G\,\ddot{a}_{x:\overline{15}|} = 50{,}000\,A_x + e\,\ddot{a}_x + c_0\,G +
    0.05\,G\,(\ddot{a}_{x:\overline{15}|} - 1)$. The administration runs for life, and the
    renewal commission from time 1 to time 14. Solve for $c_0$.
    """,
    slips={
        "renewal commission is charged on the first premium too.": lambda answer: answer - 0.05,
        "the administration is stopped when the premiums stop.": (
            lambda answer, x, G, e: answer + e * _after_premiums(x) / G
        ),
        "this is the commission in money, not as a share.": lambda answer, G: answer * G,
    },
)
def agents_share(x: int, G: float, e: float) -> float:
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    paying = basis.apv(la.annuity(15), x)
    outgo = basis.apv(50_000 * la.whole_life() + e * la.annuity(), x)
    return paying - 0.05 * (paying - 1) - outgo / G
