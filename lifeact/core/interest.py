"""Interest: one rate and the ways to quote it (chapter 1), or a curve of rates."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base import inputs
from .._base.types import Array, Number, Numbers, Reals, Values


class Discounting(ABC):
    """A model of interest. For one of your own, subclass this and write :meth:`force_over`.

    Times are in years since the contract's issue, and may be arrays.

    >>> class Falling(la.Discounting):  # the force of interest is 1 / (20 + t)
    ...     def force_over(self, start, end):
    ...         return np.log((20 + end) / (20 + start))
    >>> round(Falling().discount(5), 6)
    0.8
    """

    @abstractmethod
    def force_over(self, start: Reals, end: Reals) -> Values:
        """The force of interest integrated from ``start`` to ``end``."""

    def next_jump(self, t: Reals) -> Values:
        """The first time after ``t`` at which the force may jump; by default, never."""
        return math.inf

    def discount(self, t: Numbers) -> Values:
        """The value at time 0 of 1 paid at ``t``."""
        return inputs.plain(np.exp(-self.force_over(0, inputs.years("t", t))))


@dataclass(frozen=True)
class Interest(Discounting):
    """An effective yearly rate ``i``, as a fraction.

    >>> six = Interest(0.06)
    >>> round(six.d, 7), round(six.delta, 7)
    (0.0566038, 0.0582689)
    """

    i: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "i", inputs.rate("i", self.i))

    def force_over(self, start: Reals, end: Reals) -> Values:
        return self.delta * (end - start)

    @property
    def v(self) -> float:
        """The discount factor, ``1 / (1 + i)``."""
        return 1 / (1 + self.i)

    @property
    def d(self) -> float:
        """The rate of discount, ``i / (1 + i)``."""
        return self.i / (1 + self.i)

    @property
    def delta(self) -> float:
        """The force of interest, ``ln(1 + i)``."""
        return math.log1p(self.i)

    def nominal(self, m: Number) -> float:
        """The rate convertible ``m`` times a year, ``m ((1 + i)^(1/m) - 1)``."""
        return self.delta * _average_growth(self.delta / inputs.frequency(m))

    def nominal_discount(self, m: Number) -> float:
        """The discount rate convertible ``m`` times a year, ``m (1 - v^(1/m))``."""
        return self.delta * _average_growth(-self.delta / inputs.frequency(m))

    def annuity(self, n: Numbers, m: Number = 1, due: bool = True) -> Values:
        """The annuity certain: 1 a year for ``n`` years, in ``m`` instalments a year.

        ``n=math.inf`` is a perpetuity.

        >>> round(Interest(0.06).annuity(10), 6)
        7.801692
        """
        years, often = inputs.years("n", n, infinite=True), inputs.frequency(m)
        mend = "a perpetuity diverges unless i is above 0"
        inputs.require((years < math.inf) | (self.i > 0), "n", years, mend)
        if often < math.inf:
            years = instalments(years, often, due) / often
        if self.i == 0:
            return inputs.plain(years * 1.0)
        divisor = self.nominal_discount(m) if due else self.nominal(m)
        with np.errstate(over="ignore"):
            value = -np.expm1(-self.delta * years) / divisor
        mend = f"at i={self.i:g} the value overflows, so shorten the term"
        inputs.require(np.isfinite(value), "n", years, mend)
        return inputs.plain(value)

    def alpha(self, m: Number) -> float:
        """The factor α(m) in ``ä(m) = α(m) ä - β(m)``; 1 when ``i`` is 0."""
        step = self.delta / inputs.frequency(m)
        yearly = _average_growth(self.delta) * _average_growth(-self.delta)
        return yearly / (_average_growth(step) * _average_growth(-step))

    def beta(self, m: Number) -> float:
        """The term β(m) in ``ä(m) = α(m) ä - β(m)``; ``(m - 1) / 2m`` when ``i`` is 0.

        >>> round(Interest(0.06).beta(12), 5)
        0.46812
        """
        h, delta = 1 / inputs.frequency(m), self.delta
        # i - i(m) cancels near i = 0, so sum its series, divided by δ² throughout.
        gap = sum(delta**k * (1 - h ** (k + 1)) / math.factorial(k + 2) for k in range(60))
        return gap / (_average_growth(delta * h) * _average_growth(-delta * h))


class NotFlat(ValueError, AttributeError):
    """Something that needs one flat rate was asked of a curve."""

    def __init__(self, what: str, interest: Discounting) -> None:
        super().__init__(
            f"{what} needs one flat rate of interest, and {interest!r} is a curve. Use a basis "
            "with a number for i, or discount with the curve itself, which is basis.interest."
        )


@dataclass(frozen=True, repr=False)
class Curve(Discounting):
    """A yield curve. Build it with :meth:`from_spot` or :meth:`from_forward`.

    It starts at a contract's issue, so a reserve at ``t`` uses the forward rates from ``t`` on.

    >>> curve = la.Curve.from_spot({1: 0.07, 2: 0.08, 3: 0.09})
    >>> round(curve.forward(1), 6), round(curve.discount(3), 6)
    (0.090093, 0.772183)
    """

    #: From each of these times to the next, the yearly rate is the one in ``rates``.
    starts: tuple[float, ...]
    rates: tuple[float, ...]

    def __post_init__(self) -> None:
        starts = inputs.numbers("starts", self.starts, 0)
        rates = inputs.numbers("rates", self.rates)
        if not np.size(rates) or np.ndim(rates) != 1 or np.shape(starts) != np.shape(rates):
            raise ValueError(f"rates is {self.rates!r}; it must be a list, a rate for each period.")
        rising = np.r_[starts[0] == 0, np.diff(starts) > 0]
        inputs.require(rising, "starts", starts, "they must rise from 0")
        inputs.require(rates > -1, "rates", rates, "each must be above -1 (6% is 0.06)")
        object.__setattr__(self, "starts", tuple(starts.tolist()))
        object.__setattr__(self, "rates", tuple(rates.tolist()))

    @classmethod
    def from_forward(cls, rates: Numbers) -> Curve:
        """From the effective rate of each year in turn. The last goes on for ever."""
        given = inputs.numbers("rates", rates)
        curve = cls(tuple(range(np.size(given))), given)
        inputs.rate("rate", max(curve.rates))
        return curve

    @classmethod
    def from_spot(cls, rates: Mapping[Any, Number]) -> Curve:
        """From yearly effective rates by term, as a dict or a Series. Terms need not be whole.

        The forward rate is level between two terms, and the last goes on for ever.
        """
        if not hasattr(rates, "items") or not len(rates):
            raise ValueError(
                f"rates is {rates!r}; it must be a dict of rates by term, such as {{1: 0.04, 5: 0.05}}."
            )
        given = [
            (inputs.number("A term", n), inputs.number("A spot rate", s)) for n, s in rates.items()
        ]
        terms, spots = np.array(sorted(given), float).T
        lengths = np.diff(terms, prepend=0)
        inputs.require(lengths > 0, "A term", terms, "each must be above 0, and given once")
        for extreme in {spots.min(), spots.max()}:
            inputs.rate("rate", extreme)
        forces = np.diff(terms * np.log1p(spots), prepend=0) / lengths
        return cls((0, *terms[:-1]), tuple(np.expm1(forces)))

    def spot(self, t: Numbers) -> Values:
        """The one yearly rate that discounts from ``t`` to 0 as the curve does."""
        term = np.maximum(inputs.years("t", t), inputs.INSTANT)
        return inputs.plain(np.expm1(self.force_over(0, term) / term))

    def forward(self, t: Numbers) -> Values:
        """The rate for the year from ``t`` to ``t + 1``."""
        start = inputs.years("t", t)
        return inputs.plain(np.expm1(self.force_over(start, start + 1)))

    def force_over(self, start: Reals, end: Reals) -> Values:
        starts, summed = self._summed

        def since_issue(t: Reals) -> Values:
            beyond = np.maximum(t - starts[-1], 0)
            return np.interp(t, starts, summed) + math.log1p(self.rates[-1]) * beyond

        return since_issue(end) - since_issue(start)

    def next_jump(self, t: Reals) -> Values:
        starts = np.append(self._summed[0], math.inf)
        return starts[np.searchsorted(starts, t + inputs.INSTANT)]

    @cached_property
    def _summed(self) -> tuple[Array, Array]:
        starts = np.array(self.starts, float)
        return starts, np.r_[0, np.cumsum(np.diff(starts) * np.log1p(self.rates[:-1]))]

    def __repr__(self) -> str:
        return f"<Curve: forward rates from {self.rates[0]:.2%} to {self.rates[-1]:.2%}>"

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            if name == "i" or (name in vars(Interest) and not name.startswith("_")):
                raise NotFlat(name, self)
            raise AttributeError(f"A Curve has no attribute {name!r}")


def instalments(n: Values, m: float, due: bool) -> Values:
    """How many of ``m`` payments a year fall within a term of ``n`` years."""
    return np.ceil(n * m - inputs.INSTANT) + 0.0 if due else np.floor(n * m + inputs.INSTANT)


def _average_growth(force: float) -> float:
    """``(e^force - 1) / force``, which tends to 1 as the force tends to 0."""
    return math.expm1(force) / force if force else 1.0
