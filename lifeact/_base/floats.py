"""Numbers that come in single or half precision.

``np.float32(1 / 12)`` is 2.5e-9 above 1/12, which puts it after the month's premium. So
such a number is read as the simplest fraction that its type cannot tell from it.
"""

from __future__ import annotations

import numpy as np

from .types import Array, Values


def precision(value: object) -> float:
    """The relative rounding error of the narrowest float in ``value``; 0 if none is narrow."""
    if isinstance(value, list | tuple) or getattr(value, "dtype", None) == np.object_:
        items: Values = value if isinstance(value, list | tuple) else np.asarray(value).ravel()
        return max((precision(v) for v in items if type(v) not in (int, float)), default=0.0)
    kind = np.asarray(value).dtype
    return float(np.finfo(kind).eps) if kind.kind == "f" and kind.itemsize < 8 else 0.0


def widened(value: Values, loosely: bool = False) -> Array:
    """``value`` in double precision. A list may mix its types.

    ``loosely`` also lets a number be one step of its type away from the fraction.
    """
    if not precision(value):
        return np.asarray(value, float)
    if isinstance(value, list | tuple) or np.asarray(value).dtype == np.object_:
        return np.array([widened(each, loosely) for each in value])
    narrow = np.asarray(value)
    exact = narrow.astype(float).ravel()
    with np.errstate(all="ignore"):
        slack = np.abs(np.spacing(narrow)).ravel().astype(float) * loosely
        out, todo = exact.copy(), np.flatnonzero(np.isfinite(exact))

        def settle(parts: Values) -> Array:
            nonlocal todo
            simple = np.round(exact[todo] * parts) / parts
            fits = simple.astype(narrow.dtype) == exact[todo]
            fits |= np.abs(simple - exact[todo]) <= slack[todo]
            out[todo[fits]] = simple[fits]
            todo = todo[~fits]
            return ~fits

        # Months, cents, weeks and days first; then the denominators of the continued fraction.
        for parts in (12, 100, 52, 365):
            settle(parts)
        rest, before, now = exact[todo] % 1, np.zeros(todo.size), np.ones(todo.size)
        while todo.size:
            quotient, rest = np.divmod(1 / rest, 1)
            before, now = now, quotient * now + before
            left = settle(now)
            more = now[left] < 1e6
            todo = todo[more]
            rest, before, now = rest[left][more], before[left][more], now[left][more]
    return out.reshape(narrow.shape)
