"""Turn a column's cells into a life table, or say which cell stands in the way."""

from __future__ import annotations

import math
import re

import numpy as np

from ..._base.types import Array
from ...core.tables import LifeTable
from . import labels
from .cells import Exact
from .columns import Column

#: An open last age such as "110+" ends the table if under this share of the lives reach it.
FEW = 1e-3
Cells = list[tuple[int, str, str]]


def guess(column: Column) -> str | None:
    """What a column with a name of its own holds, where its numbers leave no doubt."""
    for values in _readings(_filled(column), None, strict=False).values():
        falls = values.size > 1 and np.all(np.diff(values) <= 0) and values[-1] < values[0]
        if falls and (values[0] >= 1000 or values[0] in (1, 100)):
            return "lx"
        scale = (
            labels.per(column.name)
            or labels.per(column.titles)
            or labels.per(column.cells[0][2])
            or 1
        )
        # The Human Mortality Database's files of "death rates" hold mx.
        central = re.search(
            r"central|\bm ?\(?x\b|death rates \((period|cohort)", column.titles, re.I
        )
        if (
            values.size
            and values.max() <= scale
            and values[-1] > values[0] * 0.1
            and not falls
            and not central
        ):
            return "qx"
    return None


def build(
    column: Column, kind: str | None, per: float | None, decimal: str | None, fill: str | None
) -> tuple[LifeTable, list[str]]:
    if column.fault:
        raise ValueError(column.fault)
    told, kind, cells = kind, kind or column.kind or guess(column), _filled(column)
    spans = np.array([labels.age(age) for _, age, _ in cells], float)
    _check_ages(cells, spans, fill)
    tables, errors = [], []
    for mark, values in _readings(cells, decimal).items():
        notes = [
            f"Rows: {cells[0][0]} to {cells[-1][0]}, ages {cells[0][1]} to {cells[-1][1]}",
            f"Decimal mark: {mark!r}",
        ]
        try:
            if kind == "lx":
                if not told:
                    _check_radix(column, spans, values)
                table = _from_survivors(cells, spans, values)
                notes.append("Read as: survivors lx")
            else:
                scale = per or _scale(column, cells, spans, values)
                table = _from_rates(
                    cells, spans, 1 - values / scale if kind == "px" else values / scale, fill
                )
                notes.append(
                    f"Read as: {'survival rates px' if kind == 'px' else 'death rates qx'}"
                    + f" per {scale:,g}" * (scale != 1)
                )
        except ValueError as error:
            errors.append(error)
        else:
            tables.append((table, notes + [f"Missing ages: filled as {fill!r}"] * bool(fill)))
    if not tables:
        raise errors[0]
    table, notes = max(tables, key=lambda pair: pair[0].radix)
    if any(
        other.qx.shape != table.qx.shape or not np.allclose(other.qx, table.qx)
        for other, _ in tables
    ):
        raise ValueError(
            f"{cells[0][2]!r} in row {cells[0][0]} can be read in two ways; give decimal='.' or decimal=','."
        )
    if (
        spans[-1, 1] == math.inf
        and not table.is_open
        and table.last_age == spans[-1, 0]
        and table.qx.size > 1
    ):
        if np.prod(1 - table.qx[:-1]) >= FEW:  # the rate of 1 is for all later ages together
            return LifeTable(table.qx[:-1], table.first_age, radix=table.radix), notes
        notes.append(f"End: the few who reach {cells[-1][1]} die in that year")
    return table, notes


def _filled(column: Column) -> Cells:
    """The cells that hold something, by age. A blank in the middle then shows as a gap."""
    cells = [cell for cell in column.cells if cell[2].casefold() not in labels.MISSING]
    for row, age, value in cells:
        if not labels.age(age):
            raise ValueError(
                f"row {row} has the value {value!r} beside {age!r}, which is not a whole age."
            )
    return sorted(cells, key=lambda cell: labels.age(cell[1]) or (0, 0))


def _readings(cells: Cells, decimal: str | None, strict: bool = True) -> dict[str, Array]:
    """The column's numbers under each decimal mark with which all of them parse."""
    parsed = {
        mark: [labels.number(text, "." if isinstance(text, Exact) else mark) for *_, text in cells]
        for mark in decimal or ".,"
    }
    readings = {
        mark: np.array(values, float) for mark, values in parsed.items() if None not in values
    }
    if not readings:
        nearest = min(parsed.values(), key=lambda values: values.count(None))
        if not strict:
            return {".": np.array([value for value in nearest if value is not None])}
        row, _, text = cells[nearest.index(None)]
        raise ValueError(
            f"row {row} has {text!r}, which is not a number written like the others; correct it."
        )
    return readings


def _check_ages(cells: Cells, spans: Array, fill: str | None) -> None:
    for k, (row, age, _) in enumerate(cells):
        first, last = spans[k]
        step = spans[k + 1, 0] - first if k + 1 < len(cells) else None
        if step == 0:
            raise ValueError(
                f"age {age} stands in row {row} and in row {cells[k + 1][0]}; keep one table, or add a 'sex' or 'year' column."
            )
        if step is not None and last == math.inf:
            raise ValueError(
                f"the open age {age!r} in row {row} is not the last; delete it or the rows after it."
            )
        grouped = first + 1 < last < math.inf or (last == first + 1 and step == 2)
        if grouped and fill != "grouped":
            raise ValueError(
                f"the table is abridged: row {row} covers ages {age}. Give fill='grouped' to spread each group's deaths at a constant force."
            )
        if step is not None and step > 1 and (not fill or (grouped and step > last - first + 1)):
            raise ValueError(
                f"the ages jump from {age} to {cells[k + 1][1]} after row {row}, so the table is abridged or has a gap. Give "
                "fill='grouped' if each rate covers the years up to the next age, or fill='interpolate' if each is for one year."
            )


def _check_radix(column: Column, spans: Array, lx: Array) -> None:
    """With no other heading to compare, only a round start tells lx from the years lived, Lx."""
    if labels.is_capital_lx(column.name) and spans[0, 0] == 0 and float(f"{lx[0]:.1g}") != lx[0]:
        raise ValueError(
            f"{column.name!r} does not start from a round number, so it may hold the years lived, Lx. "
            "If it holds survivors, give kind='lx'."
        )


def _scale(column: Column, cells: Cells, spans: Array, values: Array) -> float:
    """The number of lives that the rates are quoted for."""
    signs = {labels.per(text) for *_, text in cells}
    if len(signs) > 1:
        raise ValueError("some rates carry a % or ‰ sign and some do not; write them all alike.")
    above = labels.per(column.titles)
    if stated := signs.pop() or labels.per(column.name) or (values.max() > 1 and above):
        return stated
    if values.max() == 1000 and np.sum(values > 1) > 2:
        return 1000
    if above == 1000 and spans[-1, 0] < 65 and values.max() < 1:
        raise ValueError(
            "the title says per 1,000, yet the rates could be fractions; give per=1000 or per=1."
        )
    return 1


def _refuse(cells: Cells, wrong: Array, why: str) -> None:
    if wrong.any():
        row, age, text = cells[int(np.argmax(wrong))]
        raise ValueError(f"row {row} has {text!r} at age {age}; {why}.")


def _from_rates(cells: Cells, spans: Array, q: Array, fill: str | None) -> LifeTable:
    _refuse(
        cells,
        ~((q >= 0) & (q <= 1)),
        "a probability lies from 0 to 1. If the rates are per mille, give per=1000",
    )
    over = np.r_[False, np.maximum.accumulate(q == 1)[:-1]]
    _refuse(cells, over & (q > 0) & (q < 1), "nobody is alive by then, after an earlier rate of 1")
    spans, q = spans[~over], q[~over]
    first = spans[:, 0].astype(int)
    if fill == "grouped":
        last = (
            spans[-1, 1] - first[-1] + 1
            if first[-1] < spans[-1, 1] < math.inf
            else first[-1] - first[max(q.size - 2, 0)]
        )
        widths = np.r_[np.diff(first), 1 if q[-1] == 1 else max(last, 1)].astype(int)
        if q[-1] == 1 and q.size > 1 and np.prod(1 - q[:-1]) >= FEW and widths[-2] > 1:
            q, widths = q[:-1], widths[:-1]  # the last group is open, whatever its label
        q = np.repeat(1 - (1 - q) ** (1 / widths), widths)
    elif fill:
        known, q = (
            q,
            np.exp(
                np.interp(np.arange(first[0], first[-1] + 1), first, np.log(np.maximum(q, 1e-300)))
            ),
        )
        q[first - first[0]] = known
    return LifeTable.from_qx(q, first[0])


def _from_survivors(cells: Cells, spans: Array, lx: Array) -> LifeTable:
    _refuse(
        cells,
        ~np.isfinite(lx) | (lx < 0) | (np.diff(lx, prepend=lx[0]) > 0),
        "survivors cannot rise or be negative",
    )
    if lx.size < 2 or lx[0] == 0:
        raise ValueError("it takes survivors at two ages to give a death rate.")
    first, alive = spans[:, 0].astype(int), lx > 0
    ages = np.arange(first[0], first[alive][-1] + 1)
    full = np.exp(np.interp(ages, first[alive], np.log(lx[alive])))
    full[first[alive] - first[0]] = lx[alive]
    table = LifeTable.from_lx(full, first[0])
    ends = spans[-1, 1] == math.inf or ages[-1] + 1 in first
    return table if ends else LifeTable(table.qx[:-1], table.first_age, radix=table.radix)
