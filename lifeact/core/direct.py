"""Value a leg from its definition: the sum of amount × discount × probability.

This works for any model, age and schedule. :mod:`.lookups` holds the short cuts.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._base import numerics
from .._base.inputs import INSTANT
from .._base.numerics import taking
from .._base.types import Array, Values
from .legs import Leg
from .lifetime import integral
from .outlook import Outlook, check_periods


def value(outlook: Outlook, leg: Leg) -> Values:
    """The value at ``t``, per unit of size, of what the leg has still to pay."""
    if leg.kind == "lump":
        when = np.maximum(leg.date(0), outlook.t)
        worth = np.exp(-outlook.hazard(when) - outlook.growth(outlook.t, when))
        return (leg.next_period(outlook.t) == 0) * worth

    # Policies that are alike are summed once.
    columns = outlook.x, outlook.t, outlook.issue, leg.start, leg.n, leg.first
    (x, t, issue, start, n, first), restore = numerics.distinct(*columns)
    outlook = replace(outlook, x=x, t=t, issue=issue)
    leg = replace(leg, start=start, n=n, first=first, size=1)
    total = np.zeros(x.size)
    for policy, j in periods(outlook, leg):
        lives, part = outlook.pick(taking(policy)), leg.pick(taking(policy))
        worth = _continuous(lives, part, j) if leg.is_continuous else _dated(lives, part, j)
        np.add.at(total, policy, worth)
    return total[restore]


def periods(outlook: Outlook, leg: Leg, most: int = 20_000_000) -> Iterator[tuple[Array, Array]]:
    """The policy and the number of each period that can matter, some thousands at a time."""
    first = np.atleast_1d(leg.next_period(outlook.t))
    count = np.clip(leg.count - first, 0, np.ceil(outlook.span(leg) * leg.per_year) + 1)
    check_periods(count, most)
    for policy, step in numerics.ragged(count):
        yield policy, first[policy] + step


def log_chance(outlook: Outlook, leg: Leg, j: Array) -> Array:
    """The logarithm of the probability that the payment for period ``j`` is made."""
    if leg.on_dates:
        return -outlook.hazard(np.maximum(leg.date(j), outlook.t))
    low, high = leg.covers(j, outlook.t)
    dying = -np.expm1(-outlook.mortality.hazard(outlook.x, low, high)) * (high - low > INSTANT)
    with np.errstate(divide="ignore"):
        return np.log(dying) - outlook.hazard(low)


def _dated(outlook: Outlook, leg: Leg, j: Array) -> Array:
    # Over a long time the discount may overflow and the chance underflow, so add logarithms.
    exponent = log_chance(outlook, leg, j) - outlook.growth(outlook.t, leg.date(j))
    worth, possible = np.exp(exponent), exponent > -math.inf
    worth[possible] *= leg.pick(taking(possible)).payment(j[possible])
    return worth


def _continuous(outlook: Outlook, leg: Leg, year: Array) -> Array:
    row, low, high = numerics.split(
        lambda k, time: outlook.pick(taking(k)).next_jump(time), *leg.covers(year, outlook.t)
    )
    lives = outlook.pick(taking(row))
    reach = np.exp(-lives.hazard(low) - lives.growth(lives.t, low))
    row, low, high, reach = map(taking(reach > 0), (row, low, high, reach))
    lives = outlook.pick(taking(row))

    def discounted(k: Array, time: Array) -> Array:
        own = leg.pick(taking(row[k]))
        growth = lives.pick(taking(k)).growth(low[k], time)
        return own.amount(year[row[k]], time - own.start) * np.exp(-growth)

    smooth = outlook.has_level_force and not callable(leg.schedule)
    gentle = smooth & (np.abs(lives.growth(low, high)) < 0.5)
    parts = integral(outlook.mortality, lives.x, low, high, discounted, leg.kind, gentle)
    return np.bincount(row, reach * parts, year.size)
