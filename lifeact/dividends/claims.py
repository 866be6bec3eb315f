"""A distribution of claims from SciPy, of either the older kind or the newer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy import stats

from .._base import floats
from .._base.types import Array, Values


class Claims(Protocol):
    """Such as ``stats.gamma(2, scale=50)`` or ``stats.Uniform(a=0, b=2)``."""

    def support(self) -> object: ...


@dataclass(frozen=True)
class _Newer:
    """One of SciPy's random variables, under the method names of a frozen distribution."""

    variable: Any

    def __getattr__(self, name: str) -> Any:
        if name not in ("support", "cdf", "sf", "ppf", "pmf"):
            raise AttributeError(name)
        return getattr(self.variable, {"sf": "ccdf", "ppf": "icdf"}.get(name, name))

    def rvs(self, size: int, random_state: np.random.Generator) -> Array:
        return self.variable.sample(size, rng=random_state)


def checked(claims: Any) -> tuple[Any, bool]:
    """The distribution with the older method names, and whether it is discrete."""
    kinds = (stats.rv_continuous, stats.rv_discrete)
    if isinstance(claims, kinds) and not claims.numargs:
        claims = claims()
    newer = hasattr(claims, "ccdf") and not isinstance(claims, type)
    if not newer and not isinstance(getattr(claims, "dist", None), kinds):
        given = (
            f"the class {claims.__name__}"
            if isinstance(claims, type)
            else f"a {type(claims).__name__}"
        )
        raise ValueError(
            f"claims is {given}; it must be a scipy.stats distribution with its parameters, such as "
            "stats.gamma(2, scale=50), stats.Uniform(a=0, b=2) or stats.rv_discrete(values=(amounts, chances))."
        )
    low = claims.support()[0]
    if np.ndim(low) or np.isnan(low):
        parameters = repr(claims) if newer else (*claims.args, *claims.kwds.values())
        name = type(claims).__name__ if newer else claims.dist.name
        raise ValueError(
            f"claims has the parameters {parameters}; each must be one number in the range that stats.{name} allows."
        )
    if newer:  # SciPy does not export the class to test against
        return _Newer(claims), any(
            c.__name__ == "DiscreteDistribution" for c in type(claims).__mro__
        )
    return claims, isinstance(claims.dist, stats.rv_discrete)


def atoms(claims: Any) -> tuple[Array, Array]:
    """The values that discrete claims take, in order, and their probabilities."""
    base, shift = claims, 0.0
    if not isinstance(claims, _Newer):
        shapes = {name: value for name, value in claims.kwds.items() if name != "loc"}
        base = claims.dist(*claims.args[: claims.dist.numargs], **shapes)
        shift = claims.median() - base.median()
    listed: Values = getattr(base, "dist", None)
    if hasattr(listed, "xk"):
        values, chances = floats.widened(listed.xk), floats.widened(listed.pk)
        chances = chances / chances.sum()
    else:
        first, count = base.ppf(1e-16), 64
        while count < 2**21 and base.sf(first + count - 1) > 1e-15:
            count *= 2
        values = first + np.arange(count)
        chances = base.pmf(values)
        chances *= base.cdf(values[-1]) / chances.sum()
    return values[chances > 0] + shift, chances[chances > 0]
