"""Read a life table from a file as a statistics office or a colleague saved it.

``cells`` turns a file into rows of cells, ``columns`` finds the columns that could be
a table, and ``rates`` turns the chosen one into death rates.
"""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path

from ..._base import inputs
from ...core.tables import LifeTable
from . import cells, columns, labels, rates
from .columns import Column

__all__ = ["read_table"]


def read_table(
    path: str | os.PathLike[str],
    sex: str | None = None,
    year: int | str | None = None,
    sheet: str | None = None,
    column: str | None = None,
    *,
    kind: str | None = None,
    per: float | None = None,
    decimal: str | None = None,
    fill: str | None = None,
    close: str | None = None,
) -> LifeTable:
    """Read a life table from a CSV, TSV, text or xlsx file.

    Where the file holds several, the error lists the choices of ``sex`` (``"male"``,
    ``"female"`` or ``"both"``), ``year``, ``sheet`` and ``column``. The rest is needed
    only when an error asks for it: ``kind`` is ``"qx"`` or ``"lx"``; ``per=1000`` marks
    rates per mille; ``decimal`` is ``"."`` or ``","``; ``fill`` is ``"grouped"`` for an
    abridged table or ``"interpolate"`` for missing ages; and ``close`` is passed to
    :meth:`LifeTable.closed`.
    """
    return describe(path, sex, year, sheet, column, kind, per, decimal, fill, close)[0]


def describe(
    path: str | os.PathLike[str],
    sex: str | None = None,
    year: int | str | None = None,
    sheet: str | None = None,
    column: str | None = None,
    kind: str | None = None,
    per: float | None = None,
    decimal: str | None = None,
    fill: str | None = None,
    close: str | None = None,
) -> tuple[LifeTable, list[str]]:
    """The table, and a line on each decision made in reading it."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path is {path!r}; it must be the name of a file.")
    for name, value, allowed in (
        ("kind", kind, ("qx", "lx")),
        ("decimal", decimal, (".", ",")),
        ("fill", fill, ("grouped", "interpolate")),
    ):
        if value is not None and value not in allowed:
            raise ValueError(f"{name} is {value!r}; it must be {allowed[0]!r} or {allowed[1]!r}.")
    if sex is not None and not labels.sex(str(sex)):
        raise ValueError(f"sex is {sex!r}; it must be 'male', 'female' or 'both'.")
    per = None if per is None else inputs.number("per", per, 1)
    file = Path(path).expanduser()
    try:
        sheets, how = cells.read(file, sheet)
        found = [each for name, rows in sheets.items() for each in columns.find(name, rows)]
        chosen = _choose(found, sex and labels.sex(str(sex)), year, column, kind)
        table, notes = rates.build(chosen, kind, per, decimal, fill)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    facts = {"Sheet": chosen.sheet, "Column": chosen.name, "Sex": chosen.sex, "Year": chosen.year}
    table = replace(table, name=", ".join(filter(None, [file.name, chosen.sex, chosen.year])))
    notes = [f"Format: {how}", *(f"{name}: {fact}" for name, fact in facts.items() if fact), *notes]
    if blank := [age for _, age, value in chosen.cells if value.casefold() in labels.MISSING]:
        notes.append(f"No value at ages: {', '.join(blank)}")
    if table.is_open:
        advice = (
            f"closed by {close}"
            if close
            else "a value that reaches past them warns; see the option close"
        )
        notes.append(
            f"End: people are still alive when the rates stop at {table.last_age - 1}; {advice}"
        )
    return (table.closed(close) if close else table), notes


def _choose(
    found: list[Column], sex: str | None, year: object, column: object, kind: str | None
) -> Column:
    if not found:
        raise ValueError(
            "no table was found. It needs a column headed 'age' or 'x' with a row for each age, "
            "and beside it one of death rates, 'qx', or of survivors, 'lx'."
        )
    if column is not None:
        words = labels.words(str(column))
        exact = [each for each in found if each.name == column] or [
            each for each in found if labels.words(each.name) == words
        ]
        matching = exact or [
            each for each in found if words and set(words) <= set(labels.words(each.name))
        ]
        found = _some(matching, found, "column", column, "name")
    usable = [each for each in found if each.kind in ("qx", "lx", "px")]
    usable = usable or [
        each for each in found if each.kind != "other" and (kind or rates.guess(each))
    ]
    if not usable and not (kind and column is not None):
        raise ValueError(
            f"none of {_listed(found, 'name')} is recognisably a column of death probabilities or "
            "survivors. If one is, name it with column= and add kind='qx' or kind='lx'. "
            "A central rate mx is not a probability."
        )
    found = usable or found
    if year is not None:
        wanted = labels.year(str(year)) or str(year)
        found = _some([each for each in found if each.year == wanted], found, "year", year, "year")
    if sex is not None:
        found = _some([each for each in found if each.sex == sex], found, "sex", sex, "sex")
    for preferred in ("qx", "lx"):  # one table often prints both; its rates keep more digits
        have = {each.population for each in found if each.kind == (kind or preferred)}
        found = [
            each
            for each in found
            if each.kind == (kind or preferred) or each.population not in have
        ]
    if len(found) > 1:
        options = {"sheet": "sheet", "year": "year", "sex": "sex", "column": "name"}
        differing = [
            f"{option}= from {_listed(found, field)}"
            for option, field in options.items()
            if len({getattr(each, field) for each in found}) > 1
        ]
        raise ValueError(f"it holds {len(found)} tables. Choose with {'; or '.join(differing)}.")
    return found[0]


def _some(
    matching: list[Column], found: list[Column], option: str, value: object, field: str
) -> list[Column]:
    if not matching:
        choices = _listed(found, field)
        advice = (
            f"the choices are {choices}"
            if choices
            else f"it names no {option}, so leave that option out"
        )
        if choices and (unlabelled := [each for each in found if not getattr(each, field)]):
            advice += f", or use column= for one with no {option} that is understood: {_listed(unlabelled, 'name')}"
        raise ValueError(f"nothing in it matches {option}={value!r}; {advice}.")
    return matching


def _listed(found: list[Column], field: str) -> str:
    names = [repr(name) for name in dict.fromkeys(getattr(each, field) for each in found) if name]
    return ", ".join(names if len(names) <= 60 else [*names[:30], "...", *names[-30:]])
