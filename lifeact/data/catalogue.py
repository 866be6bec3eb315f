"""The tables that can be loaded by name."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Literal, overload

import numpy as np

from ..core.laws import Makeham
from ..core.selection import SelectTable
from ..core.tables import LifeTable

# Survivors at ages 0 to 13 in Bowers et al. (1997), appendix 2A.
_ILT_CHILDHOOD = (
    100000, 97957.83, 97826.2628, 97706.5528, 97596.7404, 97495.0348, 97399.7822,
    97309.5023, 97222.8579, 97138.6629, 97055.8813, 96973.6264, 96891.16, 96807.8758,
)  # fmt: skip


@overload
def load_table(name: Literal["ilt", "sult"]) -> LifeTable: ...
@overload
def load_table(name: str) -> LifeTable | SelectTable: ...
def load_table(name: str) -> LifeTable | SelectTable:
    """Load a table by name.

    ``"ilt"`` is the Illustrative Life Table of Bowers et al., ``"sult"`` the Standard
    Ultimate Life Table of Dickson, Hardy and Waters, and ``"soa:3287"`` that number in
    the Society of Actuaries' database (see :func:`search_tables`). The result is a
    :class:`LifeTable` or a :class:`SelectTable`.

    >>> la.load_table("ilt")
    <Illustrative Life Table: ages 0 to 140, udd>
    """
    key = name.strip().lower() if isinstance(name, str) else ""
    if key in ("ilt", "sult"):
        return _built_in(key)
    if key.startswith("soa:"):
        from . import soa

        return soa.load(key[4:])
    raise ValueError(
        f"name is {name!r}; it must be 'ilt', 'sult' or 'soa:' and a table's number. For a file, use read_table."
    )


@cache
def _built_in(key: str) -> LifeTable:
    if key == "sult":
        return replace(
            Makeham(0.00022, 2.7e-6, 1.124).table(20, 130), name="Standard Ultimate Life Table"
        )
    later = _ILT_CHILDHOOD[-1] * Makeham(0.0007, 0.00005, 10**0.04).p(13, np.arange(1, 128))
    return replace(LifeTable.from_lx(np.r_[_ILT_CHILDHOOD, later]), name="Illustrative Life Table")
