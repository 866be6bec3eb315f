"""The checks that make a chapter a test: each is silent or brief, and raises if it fails."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from decimal import Decimal
from typing import SupportsFloat

import numpy as np

from ._base.types import Numbers, Quantity

__all__ = ["close", "identity", "printed", "simulation"]


def identity(left: Quantity, right: Quantity) -> None:
    """Have SymPy prove that two expressions are equal.

    >>> i = sp.Symbol("i", positive=True)
    >>> identity(1 - 1 / (1 + i), i / (1 + i))
    """
    import sympy as sp

    gap = sp.sympify(operator.sub(left, right))
    if sp.expand(gap) != 0 and sp.simplify(gap) != 0:
        raise AssertionError(
            f"SymPy cannot reduce the difference to zero; it is {sp.simplify(gap)}"
        )


def close(value: Quantity, expected: Quantity, rel: float = 1e-9, atol: float = 0.0) -> None:
    """Check that two routes to a number, or to an array, agree."""
    np.testing.assert_allclose(
        np.asarray(value, float), np.asarray(expected, float), rel, atol, equal_nan=False
    )


def printed(value: SupportsFloat, figure: str) -> None:
    """Check a figure quoted in the text, to the digits it is quoted to.

    >>> printed(1234.5678, "1,234.57")
    >>> printed(0.0566038, "5.66%")
    """
    quoted = Decimal(figure.replace(",", "").replace("−", "-").removesuffix("%"))
    found = float(value) * (100 if figure.endswith("%") else 1)
    half_unit = 0.5 * 10.0 ** int(quoted.as_tuple().exponent)
    if not abs(found - float(quoted)) <= half_unit * (1 + 1e-9):
        raise AssertionError(f"The text says {figure}, but the value is {float(value):.10g}")


@dataclass(frozen=True)
class Estimate:
    """A simulation's mean and standard error, beside the exact value."""

    mean: float
    error: float
    exact: float

    def __repr__(self) -> str:
        digits = max(1 - int(np.floor(np.log10(self.error))), 0)
        mean, error, exact = (
            f"{value:,.{digits}f}" for value in (self.mean, self.error, self.exact)
        )
        return f"simulated {mean} ± {error}, expected {exact}"


def simulation(sample: Numbers, exact: SupportsFloat) -> Estimate:
    """Check that a sample's mean is within four standard errors of the exact value.

    A right answer fails this about once in 16,000 tries. For a probability pass the
    true-or-false outcomes, and for a variance the squared deviations.

    >>> simulation([0, 1] * 200, 0.5)
    simulated 0.500 ± 0.025, expected 0.500
    """
    values = np.asarray(sample, float).ravel()
    if values.size < 2 or not np.ptp(values) > 0:
        raise AssertionError("The sample does not vary, so it checks nothing; draw more.")
    estimate = Estimate(
        float(values.mean()), float(values.std(ddof=1) / np.sqrt(values.size)), float(exact)
    )
    if not abs(estimate.mean - estimate.exact) <= 4 * estimate.error:
        raise AssertionError(f"More than four standard errors apart: {estimate}")
    return estimate
