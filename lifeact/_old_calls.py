"""The helpers that earlier releases called with a bare force of interest: see ``_old_names``."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ._base.numerics import taking
from ._base.types import Array, Values
from .core import cells, direct, lookups
from .core.contracts import Contract, shape_of
from .core.distribution import PresentValue
from .core.interest import Interest
from .core.legs import Leg
from .core.mortality import Mortality
from .core.outlook import Outlook

PresentValues = PresentValue


def _outlook(model: Mortality, delta: float, x: Values, t: Values) -> Outlook:
    return Outlook(model, Interest(math.expm1(delta)), x, t)


def value(model: Mortality, delta: float, leg: Leg, x: Values, t: Values) -> Array:
    return direct.value(_outlook(model, delta, x, t), leg)


def horizon(model: Mortality, delta: float, leg: Leg, x: Values, t: Values, power: int = 1) -> int:
    return math.ceil(np.max(_outlook(model, delta, x, t).span(leg, power)))


def periods(model: Mortality, delta: float, leg: Leg, x: Values, t: Values) -> int:
    return horizon(model, delta, leg, x, t) * leg.per_year + 2


def payments(model: Mortality, leg: Leg, x: Array, t: Array, count: int) -> tuple[Array, ...]:
    policy, step = np.divmod(np.arange(t.size * count), count)
    lives, leg = _outlook(model, 0, x[policy], t[policy]), leg.pick(taking(policy))
    j = leg.next_period(lives.t) + step
    log_chance = direct.log_chance(lives, leg, j)
    keep = (j < leg.count) & (log_chance > -math.inf)
    leg = leg.pick(taking(keep))
    return policy[keep], leg.date(j[keep]), leg.payment(j[keep]), log_chance[keep]


class Cells(cells.Cells):
    def __init__(
        self, model: Mortality, delta: float, contract: Contract, x: float, t: float, power: int
    ) -> None:
        super().__init__(_outlook(model, delta, x, np.array([t], float)), contract.legs, power)


class Lattice:
    def __init__(self, table: Mortality, delta: float) -> None:
        self.table, self.delta = table, delta
        self._lattice = lookups.of_table(table, Interest(math.expm1(delta)))

    def suits(self, leg: Leg, x: Values) -> bool:
        return lookups.suits(leg, x)

    def total(self, legs: Sequence[Leg], x: Values, t: Values) -> Values:
        shape = shape_of(Contract(tuple(legs)), x, t)
        return lookups.total(_outlook(self.table, self.delta, x, t), legs, shape, self._lattice)
