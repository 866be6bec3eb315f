"""Sums and integrals over a lifetime: closed where they can be, and else quick to evaluate."""

from __future__ import annotations

from functools import lru_cache

import mpmath
import sympy as sp

from .lives import Expr

_RATE, _TOP = sp.Dummy("r"), sp.Dummy("n", integer=True, nonnegative=True)


class _Lifelong:
    """A sum under a law such as Makeham's, which SymPy would neither close nor finish evaluating."""

    def doit(self: Expr, **_: object) -> Expr:
        return self

    def _eval_evalf(self: Expr, precision: int) -> Expr:
        if self.free_symbols:
            return None
        *inner, (index, low, high) = self.limits
        function = sp.Sum(self.function, *inner) if inner else self.function
        # The instalments within a year are few, so write them out.
        function = function.replace(
            sp.Sum, lambda f, over: sp.Add(*(f.subs(over[0], j) for j in range(over[2] + 1)))
        )
        term = sp.lambdify(index, function, "mpmath")
        with mpmath.workprec(precision + 20):
            if high > 2**16:  # stop where nobody lives
                ends = (
                    2**power for power in range(5, 17) if abs(term(mpmath.mpf(2**power))) < 1e-40
                )
                if (high := next(ends, None)) is None:
                    return None
            if isinstance(self, sp.Integral):
                cases = function.atoms(sp.core.relational.Relational)
                jumps = [t for case in cases for t in sp.solve(case.lhs - case.rhs, index)]
                points = [
                    *mpmath.linspace(low, high, min(int(high) + 2, 17)),
                    *(t for t in jumps if low < t < high),
                ]
                total = mpmath.quad(term, sorted(map(mpmath.mpmathify, points)))
            else:
                total = mpmath.fsum(term(mpmath.mpf(k)) for k in range(int(high) + 1))
        return sp.Float(total.real, precision=precision)


class LifeSum(_Lifelong, sp.Sum):
    pass


class LifeIntegral(_Lifelong, sp.Integral):
    pass


def close(whole: Expr) -> Expr:
    """Close a sum or integral of polynomials times exponentials, one exponential at a time.

    Handed the whole, SymPy answers with cases that it cannot decide. With a single
    symbol in the place of each ratio it is quick and sure.
    """
    ((index, low, high),) = whole.limits
    summing, total = isinstance(whole, sp.Sum), sp.S.Zero
    operation = sp.summation if summing else sp.integrate
    for constant, polynomial, ratio in _exponential_terms(whole.function, index):
        if polynomial is None:
            return whole
        rate = ratio if summing else sp.expand_log(sp.log(ratio), force=True)
        if high == sp.oo and (ratio - 1).is_nonnegative:
            raise ValueError(
                "The value diverges: mortality and interest together do not outweigh the payments."
            )
        if ratio == 1:
            total += constant * operation(polynomial, (index, low, high))
            continue
        closed = _closed(polynomial, index, summing, high == sp.oo)
        total += constant * closed.xreplace({_RATE: rate, _TOP: high})
    return total


@lru_cache(64)
def _closed(polynomial: Expr, index: Expr, summing: bool, endless: bool) -> Expr:
    """A polynomial times an exponential in ``_RATE``, summed or integrated from 0 to ``_TOP``."""
    if summing:
        closed = sp.summation(polynomial * _RATE**index, (index, 0, _TOP))
    else:
        closed = sp.integrate(polynomial * sp.exp(_RATE * index), (index, 0, _TOP))
    closed = closed.replace(
        sp.Piecewise, lambda *cases: next(e for e, when in cases if not isinstance(when, sp.Eq))
    )
    if endless:  # the terms that hold the upper limit die away
        parts = sp.Add.make_args(sp.expand(closed))
        closed = sp.factor(sp.Add(*(part for part in parts if not part.has(_TOP))))
    return closed


def _exponential_terms(expression: Expr, k: Expr) -> list[tuple[Expr, Expr, Expr]]:
    """Write an expression as a sum of ``constant * k**degree * ratio**k``; None if it is not one."""
    if not expression.has(k):
        return [(expression, sp.S.One, sp.S.One)]
    if expression == k:
        return [(sp.S.One, k, sp.S.One)]
    base, power = expression.as_base_exp()
    if not base.has(k) and not sp.diff(power, k).has(k):
        return [(base ** power.subs(k, 0), sp.S.One, base ** sp.diff(power, k))]
    factors = [base] * int(power) if power.is_Integer and power > 1 else list(expression.args)
    if not (expression.is_Add or expression.is_Mul or (power.is_Integer and power > 1)):
        return [(sp.S.One, None, sp.S.One)]
    parts = [_exponential_terms(factor, k) for factor in factors]
    if any(polynomial is None for part in parts for _, polynomial, _ in part):
        return [(sp.S.One, None, sp.S.One)]
    terms = [term for part in parts for term in part] if expression.is_Add else parts[0]
    for part in [] if expression.is_Add else parts[1:]:
        terms = [(a * b, f * g, r * s) for a, f, r in terms for b, g, s in part]
    gathered: dict[tuple[Expr, Expr], Expr] = {}
    for constant, polynomial, ratio in terms:
        gathered[polynomial, ratio] = gathered.get((polynomial, ratio), 0) + constant
    return [(constant, *key) for key, constant in gathered.items()]
