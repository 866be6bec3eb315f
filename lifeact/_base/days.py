"""Check what users pass in as dates."""

from __future__ import annotations

import datetime
import re

import numpy as np

from .types import Array, Values

ISO = re.compile(r"\s*(\d{4}-\d\d-\d\d)([T ]\d\d:.*)?\s*")


def days(name: str, value: Values) -> Array:
    """Calendar days, as ``datetime64[D]``. A time of day is dropped."""
    given = np.asarray(value, object if isinstance(value, list | tuple) else None)
    if given.dtype.kind == "M":
        found = given.astype("datetime64[D]")
    else:
        found = np.array([_day(each) for each in given.flat], "datetime64[D]").reshape(given.shape)
    missing = np.isnat(found) | np.ma.getmask(value)
    if missing.any():
        first = int(np.argmax(missing))
        where = f" at position {first}" if found.ndim else ""
        raise ValueError(
            f"{name} is {str(given.flat[first])!r}{where}; it must be a date, or text such as '2026-12-31'. "
            "For dates written another way, say how: pandas.to_datetime(column, format='%d/%m/%Y')."
        )
    return found


def _day(value: object) -> object:
    """The date, or None. Text in any other order is not guessed at: 01/02 has two readings."""
    try:
        if isinstance(value, str) and (match := ISO.fullmatch(value)):
            return datetime.date.fromisoformat(match[1])
        if isinstance(value, datetime.date):  # the day on its own clock, whatever its time zone
            return datetime.date(value.year, value.month, value.day)
    except (TypeError, ValueError):  # 30 February, or pandas' NaT
        return None
    return value if isinstance(value, np.datetime64) else None
