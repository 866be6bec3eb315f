"""Problem set 12: asset shares and profit testing."""

import numpy as np
import sympy as sp

import lifeact as la
from lifeact.grading import Draw, ProblemSet

problems = ProblemSet(
    "12-asset-shares",
    "Asset shares and profit testing",
    """Premiums and expenses fall at the start of a year, and deaths and lapses are paid for at
    its end. Before each calculation, ask which policies an amount is counted over.""",
)


@problems.number(
    "One more year",
    points=1,
    text=r"""
    A policy starts a year with the asset share `share`. The premium is $G$, and expenses take
    40 plus 5% of it. The fund earns $i$. Of the policies that start the year, a fraction $q$
    end in death and are paid 50,000, and a fraction $w$ lapse and are paid 3,000. Find the
    asset share at the end of the year.
    """,
    given={
        "share": Draw(3_600, range(3_200, 4_001, 200)),
        "G": Draw(1_200, [1_100, 1_200, 1_300, 1_400]),
        "i": Draw(0.05, [0.04, 0.05, 0.06]),
        "q": Draw(0.008, [0.006, 0.008, 0.01]),
        "w": Draw(0.06, [0.04, 0.06, 0.08]),
    },
    hints=[
        "Follow the money of 1,000 such policies through the year.",
        "What is left at the end belongs only to those that neither died nor lapsed.",
    ],
    working=r"""
    The share and the premium, less expenses, earn a year's interest. Take off the expected
    payments, $50{,}000\,q + 3{,}000\,w$, and divide by $1-q-w$, the fraction that is left.
    """,
    slips={
        "the balance is not shared out among the policies that remain.": (
            lambda answer, q, w: answer * (1 - q - w)
        ),
        "the policies that lapsed are still given a share.": (
            lambda answer, q, w: answer * (1 - q - w) / (1 - q)
        ),
        "the surrender values are not paid.": lambda answer, q, w: answer + 3_000 * w / (1 - q - w),
    },
)
def one_more_year(share: float, G: float, i: float, q: float, w: float) -> float:
    grown = (share + 0.95 * G - 40) * (1 + i)
    return (grown - 50_000 * q - 3_000 * w) / (1 - q - w)


problems.choice(
    "A stricter supervisor",
    points=1,
    text="""
    A supervisor orders higher reserves during the term of an endowment. Premiums, benefits and
    surrender values do not change. The fund earns 4% and the owners discount at 10%. What
    happens in the profit test?
    """,
    options={
        "a": "The asset shares rise, and the present value of profit is unchanged.",
        "b": "The asset shares are unchanged, and the present value of profit falls.",
        "c": "Neither changes, since every reserve is released in the end.",
        "d": "The asset shares are unchanged, and the present value of profit rises.",
    },
    answer="b",
    slips={
        "a": "the reserve is taken for a cash flow; it does not appear in the asset share.",
        "c": "the delay is taken to be free, which it is only if the two rates are equal.",
        "d": "the interest on the extra reserve is counted, but not the cost of waiting for it.",
    },
    hints=["Follow one extra unit of reserve from the year it is set up to the year after."],
    working=r"""
    The asset share records cash, and no cash flow has changed. Each extra unit of reserve
    takes 1 from one year's profit and returns 1.04 a year later, which the owners value at
    $1.04/1.10$. They lose the difference.
    """,
)


def _value(profits: list[float], weights: list[float], r: float) -> float:
    return float(np.multiply(profits, weights) @ (1 + r) ** -np.arange(1.0, 4))


@problems.number(
    "From three profits to a margin",
    points=2,
    text=r"""
    A three-year policy has a level premium of 1,000. Its profits, at the end of each year and
    per policy in force at the start of that year, are minus `loss`, then `gain`, then `gain`
    again. In each year a policy in force stays with probability $s$. Find the profit margin at
    the risk discount rate $r$, as a fraction.
    """,
    given={
        "loss": Draw(200, [160, 180, 200, 220]),
        "gain": Draw(240, [220, 240, 260, 280]),
        "s": Draw(0.9, [0.86, 0.88, 0.9, 0.92]),
        "r": Draw(0.1, [0.08, 0.1, 0.12]),
    },
    hints=[
        "First turn each profit into a profit per policy sold.",
        "Year t's profit and premium both need survival to t - 1, but are a year apart in time.",
    ],
    working=r"""
    The signature is the three profits times $1$, $s$ and $s^2$, discounted for 1, 2 and 3
    years. The premiums have the same three weights, and are discounted for 0, 1 and 2 years.
    The margin is the one sum over the other.
    """,
    slips={
        "profits per policy in force are used as if they were per policy sold.": (
            lambda loss, gain, s, r: (
                _value([-loss, gain, gain], [1, 1, 1], r)
                / _value([1000 * (1 + r)] * 3, [1, s, s * s], r)
            )
        ),
        "the premiums are discounted from the end of each year.": lambda answer, r: (
            answer * (1 + r)
        ),
        "each profit is weighted by survival to the end of its year, not the start.": (
            lambda answer, s: answer * s
        ),
        "this is in per cent; give a fraction.": lambda answer: 100 * answer,
    },
)
def three_profits(loss: float, gain: float, s: float, r: float) -> float:
    in_force = s ** np.arange(3) / (1 + r) ** np.arange(3)
    return float(in_force @ [-loss, gain, gain] / (1 + r) / (1000 * in_force.sum()))


@problems.expression(
    "The price of a margin",
    points=2,
    text=r"""
    A one-year term insurance pays $S$ at the end of the year, with probability $q$. From its
    single premium the insurer pays at once a fixed cost $c$ and a commission that is a share
    $\theta$ of the premium. The rest earns $i$. Profit is counted at the end of the year and
    discounted at $r$. Find the premium that gives the profit margin $a$.
    """,
    symbols={
        "S": (5_000, 50_000),
        "q": (0.005, 0.05),
        "c": (20, 90),
        "theta": (0.05, 0.3),
        "i": (0.02, 0.06),
        "r": (0.08, 0.15),
        "a": (0.03, 0.15),
    },
    hints=[
        "Write the year-end profit for a premium G. No reserve is needed at either end.",
        "Set that profit, divided by 1 + r, equal to a times G, and collect the terms in G.",
    ],
    working=r"""
    The profit is $[G(1-\theta)-c](1+i) - qS$, and it must equal $a\,G\,(1+r)$. So
    $G = [c(1+i)+qS]/[(1-\theta)(1+i)-a(1+r)]$. No premium is enough once $a$ reaches
    $(1-\theta)(1+i)/(1+r)$.
    """,
    slips={
        "the profit is discounted at the earned rate.": lambda answer, i, r: answer.subs(r, i),
        "the profit is not discounted to the date of the premium.": (
            lambda answer, r: answer.subs(r, 0)
        ),
        "the margin is added on top of the break-even premium, and bears no commission.": (
            lambda answer, a: answer.subs(a, 0) * (1 + a)
        ),
    },
)
def price_of_margin(
    S: sp.Expr, q: sp.Expr, c: sp.Expr, theta: sp.Expr, i: sp.Expr, r: sp.Expr, a: sp.Expr
) -> sp.Expr:
    return (c * (1 + i) + q * S) / ((1 - theta) * (1 + i) - a * (1 + r))


def _profits(V: list[float], G: float, q: float, w: float, i: float) -> np.ndarray:
    now, then = np.array([0, *V[:-1]]), np.array(V)
    return (now + G) * (1 + i) - 10_000 * q - (1 - q - w) * then - w * then / 2


def _worth(profits: np.ndarray, stay: float, r: float) -> float:
    return float(profits @ (stay / (1 + r)) ** np.arange(profits.size) / (1 + r))


@problems.function(
    "Your own profit test",
    points=3,
    text=r"""
    A term insurance pays 10,000 on death, for a level premium `G` with no expenses. The list
    `V` holds the reserves at the end of each year, so its length is the term; the reserve at
    issue is 0. In every year a policy in force dies with probability `q` and lapses with
    probability `w`, and a lapse is paid half of that year's closing reserve. The fund earns
    `i`. Return the present value of profit per policy sold, at the risk discount rate `r`,
    without using lifeact.
    """,
    inputs={
        "V": [[60, 0], [50, 70, 0], [40, 90, 110, 80, 0], [100, 180, 240, 250, 210, 130, 0]],
        "G": (250, 400),
        "q": (0.005, 0.02),
        "w": (0.02, 0.12),
        "i": (0.02, 0.06),
        "r": (0.08, 0.15),
    },
    hints=[
        "Each year starts with last year's reserve and ends by setting up the new one.",
        "Carry one factor: divide it by 1 + r before counting a year's profit, and multiply it "
        "by 1 - q - w afterwards.",
    ],
    working=r"""
    The profit of year $t$, per policy that starts it, is
    $({}_{t-1}V+G)(1+i) - 10{,}000\,q - w\;{}_tV/2 - (1-q-w)\;{}_tV$. Weight it by
    $(1-q-w)^{t-1}$ and discount it for $t$ years at $r$.
    """,
    slips={
        "the profits are discounted at the earned rate.": (
            lambda V, G, q, w, i: _worth(_profits(V, G, q, w, i), 1 - q - w, i)
        ),
        "profits per policy in force are used as if they were per policy sold.": (
            lambda V, G, q, w, i, r: _worth(_profits(V, G, q, w, i), 1, r)
        ),
        "the reserves are left out of the profit.": (
            lambda V, G, q, w, i, r: _worth(
                G * (1 + i) - 10_000 * q - w * np.array(V) / 2, 1 - q - w, r
            )
        ),
        "each profit is discounted from the start of its year.": lambda answer, r: answer * (1 + r),
    },
)
def own_test(V: list[float], G: float, q: float, w: float, i: float, r: float) -> float:
    value, factor, held = 0.0, 1.0, 0.0
    for reserve in V:
        profit = (held + G) * (1 + i) - 10_000 * q - w * reserve / 2 - (1 - q - w) * reserve
        value += factor * profit / (1 + r)
        factor, held = factor * (1 - q - w) / (1 + r), reserve
    return value


def _endowment(x: int) -> la.Policy:
    basis = la.Basis(la.load_table("ilt"), i=0.04)
    return la.Policy(basis, x, 100_000 * la.endowment(15), la.annuity(15))


def _interest_gain(x: int, t: int, earned: float) -> float:
    policy = _endowment(x)
    return (policy.net_reserve(t - 1) + policy.net_premium()) * (earned - 0.04)


@problems.number(
    "Where the profit came from",
    points=3,
    text=r"""
    A 15-year endowment of 100,000, issued at age $x$, is sold at its net premium on the
    Illustrative Life Table at 4%, and the net reserve is held. There are no expenses or lapses.
    In year $t$, from time $t-1$ to time $t$, the fund earns the rate `earned`, and the death
    rate is 70% of the table's. Find that year's profit per policy in force at its start.
    """,
    given={
        "x": Draw(50, range(45, 56)),
        "t": Draw(7, range(5, 11)),
        "earned": Draw(0.05, [0.045, 0.05, 0.055]),
    },
    hints=[
        "On the pricing basis the profit would be zero. Subtract that equation from the real one.",
        "One gain is extra interest on reserve plus premium. The other is deaths saved, each "
        "worth the sum insured less the closing reserve.",
    ],
    working=r"""
    The reserve recursion says that the profit is 0 at 4% and the table's $q_{x+t-1}$.
    Subtracting it leaves a gain from interest, $({}_{t-1}V+P)(i'-0.04)$ at the earned rate
    $i'$, and a gain from mortality, $0.3\,q_{x+t-1}\,(100{,}000-{}_tV)$.
    """,
    slips={
        "each death saved is valued at the whole sum; a survivor still needs a reserve.": (
            lambda x, t, earned: (
                _interest_gain(x, t, earned) + 30_000 * la.load_table("ilt").q(x + t - 1)
            )
        ),
        "this is the gain from interest alone.": _interest_gain,
        "the extra interest on this year's premium is left out.": (
            lambda answer, x, earned: answer - _endowment(x).net_premium() * (earned - 0.04)
        ),
    },
)
def sources_of_profit(x: int, t: int, earned: float) -> float:
    ilt = la.load_table("ilt")
    policy = la.Policy(la.Basis(ilt, i=0.04), x, 100_000 * la.endowment(15), la.annuity(15))
    interest = (policy.net_reserve(t - 1) + policy.net_premium()) * (earned - 0.04)
    return interest + 0.3 * ilt.q(x + t - 1) * (100_000 - policy.net_reserve(t))


@problems.number(
    "Indifferent to a lapse",
    points=3,
    text=r"""
    A policy has two years to run, and its reserve is $V$. If it stays in force now, it will
    yield `first` at the end of the coming year. It then stays for the last year with
    probability $s$, and if so yields `second` at the end of that year. Both are profits after
    setting up reserves. A lapse now would release the reserve, and cost the surrender value and
    an expense of 50. At the risk discount rate $r$, what surrender value leaves the owners
    indifferent between a lapse and a stay?
    """,
    given={
        "V": Draw(4_000, range(3_000, 5_001, 500)),
        "first": Draw(300, [250, 300, 350]),
        "second": Draw(450, [400, 450, 500]),
        "s": Draw(0.88, [0.85, 0.88, 0.91]),
        "r": Draw(0.1, [0.09, 0.1, 0.12]),
    },
    hints=[
        "What do the owners receive today if the policy lapses?",
        "If it stays they receive nothing today, but keep two future profits. Value those.",
    ],
    working=r"""
    A lapse gives the owners $V - C - 50$ today, for a surrender value $C$. A stay gives them
    the discounted signature, $\text{first}/(1+r) + s\cdot\text{second}/(1+r)^2$. Equate the two.
    The charge on the leaver is just the profit that the company loses, and its costs.
    """,
    slips={
        "the future profits are ignored; paying out the whole reserve loses them.": lambda V: (
            V - 50
        ),
        "the last year's profit is counted as certain.": (
            lambda answer, second, s, r: answer - (1 - s) * second / (1 + r) ** 2
        ),
        "the future profits are added to the reserve, not taken from it.": (
            lambda answer, V: 2 * (V - 50) - answer
        ),
    },
)
def indifferent(V: float, first: float, second: float, s: float, r: float) -> float:
    return V - 50 - first / (1 + r) - s * second / (1 + r) ** 2
