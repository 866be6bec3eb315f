"""The Society of Actuaries' database of tables, as shipped by pymort."""

from __future__ import annotations

import html
import re
import warnings
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.selection import SelectTable
from ..core.tables import LifeTable

if TYPE_CHECKING:
    import pandas as pd

MORTALITY = re.compile(r"Mortality|CSO|Life Table|Group Life")
# A few tables are filed under mortality and are something else.
MISFILED = re.compile(r"Remarriage|Adjustment Factors|Factoring out")
# The 1975-80 tables with Manulife's extensions store the ultimate rate for x + 15 in row x.
ULTIMATE_BY_AGE_AT_SELECTION = range(3601, 3605)
NOT_YEARLY = re.compile(r"per thousand|monthly", re.I)


def search_tables(words: str) -> pd.DataFrame:
    """The mortality tables whose name, nation or description holds all of ``words``.

    The index holds the names to give to :func:`load_table`.

    >>> la.search_tables("AM92").index[0]
    'soa:2360'
    """
    import pandas as pd

    if not isinstance(words, str) or not words.strip():
        raise ValueError(
            f"words is {words!r}; it must be some text to look for, such as 'Poland male'."
        )
    # A word must match from its start, or "male" would find every "female".
    wanted = [re.compile(rf"(?<![^\W\d_]){re.escape(word)}", re.I) for word in words.split()]
    rows = [row for row, text in _index() if all(word.search(text) for word in wanted)]
    return pd.DataFrame(rows, columns=["id", "name", "nation", "kind"]).set_index("id")


def load(key: str) -> LifeTable | SelectTable:
    """Load ``"3287"``, or ``"3125/2"`` for the second of the tables filed under one number."""
    from pymort import MortXML

    match = re.fullmatch(r"\s*0*(\d{1,9})(?:/(\d{1,3}))?", key)
    path = files("pymort") / "table_xml" / f"t{match[1] if match else 0}.xml"
    if not match or not path.is_file():
        raise ValueError(
            f"The database has no table 'soa:{key}'; find one with search_tables('words')."
        )
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # pymort's own
        document = MortXML(path.read_text(encoding="utf-8-sig"))
    about, parts = document.ContentClassification, document.Tables
    name = " ".join(about.TableName.split())
    try:
        if not _is_mortality(about.ContentType, name):
            kind = "other rates" if MISFILED.search(name) else about.ContentType
            raise ValueError(
                f"it is not a mortality table but holds {kind}. search_tables lists only mortality."
            )
        if match[2]:
            if not 1 <= int(match[2]) <= len(parts):
                raise ValueError(f"its parts run from 1 to {len(parts)}.")
            parts = [parts[int(match[2]) - 1]]
        return _build(int(match[1]), name, parts)
    except ValueError as error:
        raise ValueError(f"soa:{key} ({name}) cannot be used: {error}") from None


def _is_mortality(kind: str, name: str) -> bool:
    return bool(MORTALITY.search(kind)) and not MISFILED.search(name)


def _build(number: int, name: str, parts: list[Any]) -> LifeTable | SelectTable:
    axes = [[axis.AxisName for axis in part.MetaData.AxisDefs] for part in parts]
    about = [" ".join((part.MetaData.TableDescription or "").split()) for part in parts]
    if any(names[0] != "Age" or {"Year", "Month"} & set(names) for names in axes):
        raise ValueError(
            "its rates run by calendar year or by month, and not by year of age alone."
        )
    if any(map(NOT_YEARLY.search, about)):
        raise ValueError("it does not hold yearly probabilities of death.")
    if "abridged" in name.lower() and len(parts) > 1:
        raise ValueError(_ABRIDGED)
    columns = [part.Values["vals"].sort_index() for part in parts]
    if len(parts) == 1 and columns[0].index.nlevels == 1:
        return _ultimate(columns[0], name)
    if (
        len(parts) == 2
        and columns[1].index.nlevels == 1
        and (len(axes[0]) == 2 or "select" in about[0].lower())
    ):
        # The CMI's "92" series keeps q[x-t]+t in row x. AM92 does too, without saying so.
        by_attained_age = "q[x-t]+t" in about[0] or number == 2360
        select, ultimate = _select_rows(columns[0], by_attained_age), columns[1]
        if number in ULTIMATE_BY_AGE_AT_SELECTION:
            ultimate.index += max(map(len, select.values()))
        table = _ultimate(ultimate, name)
        joined = {
            x: q
            for x, q in select.items()
            if x + len(q) >= table.first_age and x < table.first_age + table.qx.size
        }
        return SelectTable(joined, table, name)
    if len(parts) == 1:
        raise ValueError("it has select rates and no ultimate column for a life to join.")
    choices = "; ".join(f"'soa:{number}/{k}' for {text}" for k, text in enumerate(about, 1))
    raise ValueError(f"it holds {len(parts)} tables. Choose {choices}")


_ABRIDGED = (
    "it is abridged or has a gap in its ages. Save the rates to a file and use "
    "read_table(path, fill='grouped') or fill='interpolate'."
)


def _ultimate(column: pd.Series, name: str) -> LifeTable:
    ages, values = column.index.to_numpy(), column.to_numpy()
    if np.any(np.diff(ages) != 1):
        raise ValueError(_ABRIDGED)
    if values.max() > 1 and values[0] == values.max():
        table = LifeTable.from_lx(values, ages[0])
        table = table if values[-1] == 0 else LifeTable.from_qx(table.qx[:-1], ages[0])
    else:  # some tables pad their end with zeros
        table = LifeTable.from_qx(
            values[: np.argmax(values == 1) + 1] if 1 in values else np.trim_zeros(values, "b"),
            ages[0],
        )
    return replace(table, name=name)


def _select_rows(column: pd.Series, by_attained_age: bool) -> dict[int, list[float]]:
    """The select rates by age at selection, leaving out the ages whose rates are incomplete."""
    if column.index.nlevels == 1:
        return {age: [rate] for age, rate in column.items()}
    grid = column.unstack()
    if by_attained_age:
        for k, duration in enumerate(grid.columns):
            grid[duration] = grid[duration].shift(-k)
    rows = {}
    for age, row in grid.iterrows():
        rates = row.dropna().tolist()
        unbroken = bool(rates) and row.iloc[: len(rates)].notna().all()
        if unbroken and (len(rates) == row.size or not by_attained_age):
            rows[age] = rates
    return rows


@cache
def _index() -> list[tuple[tuple[str, str, str, str], str]]:
    """Each table's row in a search, and the text to search. Parsing all the XML would take a minute."""

    def field(text: str, tag: str) -> str:
        found = re.search(rf"<{tag}[^>]*>([^<]*)", text)
        return " ".join(html.unescape(found[1]).split()) if found else ""

    found = {}
    for path in (files("pymort") / "table_xml").iterdir():
        if path.name.endswith(".xml"):
            head = path.read_bytes().partition(b"<Values>")[0].decode("utf-8")
            name, nation, kind, text = (
                field(head, tag)
                for tag in ("TableName", "Nation", "ContentType", "TableDescription")
            )
            if _is_mortality(kind, name):
                number = int(path.name[1:-4])
                found[number] = (
                    (f"soa:{number}", name, nation, kind),
                    f"{name} {nation} {kind} {text}",
                )
    return [found[number] for number in sorted(found)]
