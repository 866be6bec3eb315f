"""Sums and integrals over a future lifetime, for any model of mortality.

Throughout, ``x`` is the age at selection, and ``now`` and the other times count from then.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from .._base import numerics
from .._base.inputs import INSTANT
from .._base.types import Array, Values

if TYPE_CHECKING:
    from .mortality import Mortality

#: A sum over an unlimited lifetime stops once its terms have fallen by exp(-45).
NEGLIGIBLE = 45.0
#: A sum that needs more years than this is reported as divergent.
LONGEST = 200_000


def horizon(
    model: Mortality,
    x: Values,
    now: Values,
    log_weight: Callable[[float], Values] = lambda t: 0.0,
    limit: float = math.inf,
) -> int:
    """The years after ``now`` beyond which survival, times a weight, is negligible."""
    span, peak = 1, np.max(log_weight(0))
    while span < limit:
        hazard = model.hazard(x, now, now + span)
        if np.all(hazard == math.inf):
            return span
        size = np.max(log_weight(span) - hazard)
        if size < peak - NEGLIGIBLE:
            return span
        if span > LONGEST or size > 700:
            raise ValueError(
                "The value diverges, or is too slow to settle: mortality and interest "
                "together do not outweigh the payments. Limit the term or raise the rate."
            )
        span, peak = math.ceil(1.2 * span), max(peak, size)
    return math.ceil(limit)


def years_lived(model: Mortality, x: float, limit: float) -> Array:
    """The whole times ``0, 1, ...`` below ``limit`` at which anybody who matters is alive."""
    k = np.arange(horizon(model, x, 0, limit=limit))
    return k[model.hazard(x, 0, k) < math.inf]


def quantile(
    model: Mortality, x: float, now: float, level: Array, limit: float = math.inf
) -> Array:
    """The time by which a share ``level`` of the lives have died, followed for ``limit`` years."""
    grid, target = now + np.arange(horizon(model, x, now, limit=limit) + 1.0), -np.log1p(-level)
    year = np.searchsorted(model.hazard(x, now, grid[1:-1]), target)
    return numerics.bisect(
        lambda t: model.hazard(x, now, t) >= target, grid[year], grid[year + 1], 36
    )


def curtate_mean(model: Mortality, x: Array, now: Array) -> Array:
    """``Σ kp``, over ``k = 1, 2, ...``."""
    return _over_years(model, x, now, lambda x, now, k: np.exp(-model.hazard(x, now, now + k + 1)))


def complete_mean(model: Mortality, x: Array, now: Array) -> Array:
    """``∫ tp dt``: up to the next birthday, and then the years of age, which lives can share."""

    def lived(x: Array, now: Array, start: Array, end: Array) -> Array:
        j, low, high = numerics.split(lambda j, t: model.next_jump(x[j], t), start, end)
        reach = np.exp(-model.hazard(x[j], now[j], low))
        j, low, high, reach = (column[reach > 0] for column in (j, low, high, reach))
        parts = integral(model, x[j], low, high, lambda j, t: np.ones_like(t), "survival", True)
        return np.bincount(j, reach * parts, x.size)

    age = np.ceil(x + now - INSTANT / 10)
    birthday = np.maximum(age - x, now)
    (ages, times), restore = numerics.distinct(*((x, birthday) if model.is_select else (age, 0)))
    rest = _over_years(model, ages, times, lambda x, now, k: lived(x, now, now + k, now + k + 1))
    return lived(x, now, now, birthday) + np.exp(-model.hazard(x, now, birthday)) * rest[restore]


def _over_years(
    model: Mortality, x: Array, now: Array, term: Callable[[Array, Array, Array], Array]
) -> Array:
    total = np.zeros(x.size)
    for life, k in numerics.ragged(np.full(x.size, horizon(model, x, now) if x.size else 0)):
        np.add.at(total, life, term(x[life], now[life], k))
    return total


def integral(
    model: Mortality,
    x: Array,
    low: Array,
    high: Array,
    f: Callable[[Array, Array], Array],
    on: str,
    gentle: Values = False,
) -> Array:
    """For each stretch ``j`` with no jump in it, ``f(j, t)`` integrated over the time ``t``.

    The weight is the density of death, or the probability of survival, of a life alive at the
    stretch's start. ``gentle`` marks the stretches on which ``f`` is smooth and slow to change.
    """
    weight = model.density if on == "death" else model.lasts
    width, dying = high - low, -np.expm1(-model.hazard(x, low, high))
    total, easy = np.zeros(x.size), np.zeros(x.size, bool)

    # Six points will do wherever they also give the known probability of death.
    nodes, weights = numerics.gauss()
    j = np.flatnonzero(np.broadcast_to(gentle, x.shape))
    age, start, wait = x[j], low[j], nodes * width[j]
    density = model.density(age, start, wait)
    easy[j] = (
        np.abs((weights * density).sum(axis=0) * width[j] - dying[j]) * width[j] <= 2e-13 * dying[j]
    )
    sample = density if on == "death" else weight(age, start, wait)
    total[j] = (f(j[None, :], start + wait) * sample * weights).sum(axis=0) * width[j]

    # Value every death as if it came at once, then correct for the wait. This also
    # counts a year in which all die at once, where no density exists.
    j = np.flatnonzero(~easy)
    at_once = f(j, low[j] + 1e-12) if on == "death" and j.size else np.zeros(j.size)

    def rest(k: Array, wait: Array) -> Array:
        return (f(j[k], low[j[k]] + wait) - at_once[k]) * weight(x[j[k]], low[j[k]], wait)

    total[j] = at_once * dying[j]
    total[j] += numerics.integrate(rest, width[j], np.abs(total[j]))
    return total
