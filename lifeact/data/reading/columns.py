"""Find, among titles, headers and notes, the columns that could be a life table."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from . import labels
from .cells import Rows

Numbered = tuple[int, list[str]]


@dataclass
class Column:
    """The cells of one column for one sex and year, as (row number, age, value)."""

    sheet: str
    name: str
    kind: str | None
    sex: str | None
    year: str | None
    #: The text above the header.
    titles: str
    cells: list[tuple[int, str, str]] = field(default_factory=list)
    #: Why the column cannot be trusted; this matters only if it is the one chosen.
    fault: str = ""

    @property
    def population(self) -> tuple[object, ...]:
        return self.sheet, self.sex, self.year


@dataclass
class Block:
    """A header and the rows under it. ``above`` is the text that leads up to them."""

    above: list[Numbered]
    header: list[Numbered]
    rows: list[Numbered] = field(default_factory=list)
    strays: list[Numbered] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.ages = [k for k, cell in enumerate(self.header[0][1]) if labels.is_age(cell)]


def find(sheet: str, rows: Rows) -> list[Column]:
    found: list[Column] = []
    for block in _blocks(rows):
        for column in _columns(sheet, block):
            twins = [
                each
                for each in found
                if (each.name, each.population) == (column.name, column.population)
            ]
            if twins and not {age for _, age, _ in twins[-1].cells} & {
                age for _, age, _ in column.cells
            }:
                twins[-1].cells += column.cells  # one table, continued under a repeated header
                twins[-1].fault = twins[-1].fault or column.fault
            else:
                found.append(column)
    seen: Counter[object] = Counter()
    totals = Counter((column.name, column.population) for column in found)
    for column in found:
        if totals[key := (column.name, column.population)] > 1:
            seen[key] += 1
            column.name += f" #{seen[key]}"
    return found


def _cell(row: list[str], k: int) -> str:
    return row[k] if k < len(row) else ""


def _text_cells(row: list[str]) -> int:
    return sum(cell.casefold() not in labels.MISSING and not labels.is_number(cell) for cell in row)


def _is_ruler(row: list[str]) -> bool:
    """Whether a row only numbers the columns, as printed tables do: A, 1, 2, 3."""
    cells = [cell.strip("()") for cell in row if cell]
    counts = [cell for cell in cells if len(cell) > 1 or not cell.isalpha()]
    return len(cells) > 1 and counts == [str(k + 1) for k in range(len(counts))] and bool(counts)


def _is_heading(row: list[str]) -> bool:
    """Whether a row is a line such as "Females", which heads the rows under it."""
    text = " ".join(row)
    return sum(map(bool, row)) == 1 and bool(labels.sex(text) or labels.year(text))


def _is_data(block: Block, row: list[str]) -> bool:
    """Whether a row is an age and its values, and not a footnote that starts with a digit."""
    if not any(labels.age(_cell(row, k)) for k in block.ages):
        return False
    rest = [cell for k, cell in enumerate(row) if k not in block.ages]
    if not any(map(labels.is_number, rest)):
        return not any(
            len(cell) > 12 or cell.isalpha()
            for cell in rest
            if cell.casefold() not in labels.MISSING
        )
    return not block.rows or _text_cells(rest) <= _text_cells(block.rows[0][1]) + 2


def _blocks(rows: Rows) -> list[Block]:
    blocks: list[Block] = []
    waiting: list[Numbered] = []
    opening: Block | None = None
    for number, row in enumerate(rows, 1):
        if not any(row) or (opening and _is_ruler(row)):
            continue
        block = opening or (blocks[-1] if blocks else None)
        if block and _is_data(block, row):
            heading = " ".join(cell for _, line in waiting for cell in line)
            if opening:
                for line in waiting[len(opening.above) + 1 :]:
                    valued = any(
                        labels.is_number(cell) and not labels.year(cell) for cell in line[1]
                    )
                    (opening.strays if valued else opening.header).append(line)
                while len(opening.header) > 1 and _is_heading(opening.header[-1][1]):
                    opening.above.append(opening.header.pop())
                if blocks and not any(
                    labels.sex(" ".join(line)) or labels.year(" ".join(line))
                    for _, line in opening.above
                ):
                    opening.above = blocks[-1].above + opening.above
                blocks.append(opening)
            elif (
                waiting
                and (labels.sex(heading) or labels.year(heading))
                and not any(sum(map(labels.is_number, line)) > 1 for _, line in waiting)
            ):
                blocks.append(
                    Block(block.above + waiting, block.header)
                )  # such as a line that says "Females"
            else:
                block.strays += waiting
            blocks[-1].rows.append((number, row))
            waiting, opening = [], None
            continue
        if any(map(labels.is_age, row)) and (sum(map(bool, row)) > 1 or not opening):
            opening = Block(list(waiting), [(number, row)])
        waiting.append((number, row))
    if blocks:
        blocks[-1].strays += waiting
    return blocks


def _names(block: Block, width: int) -> tuple[list[list[str]], list[str]]:
    """Each column's header cells from the top down, and the titles above them."""

    def spread(row: list[str]) -> list[str]:  # a merged cell heads the blanks to its right
        cells, last = [], ""
        for k in range(width):
            last = "" if labels.is_age(_cell(row, k)) else _cell(row, k) or last
            cells.append(last)
        return cells

    header, titles = [row for _, row in block.header], [row for _, row in block.above]
    for _ in range(3):
        tiers = [*map(spread, header[:-1]), [_cell(header[-1], k) for k in range(width)]]
        names = [[tier[k] for tier in tiers if tier[k]] for k in range(width)]
        values = [" ".join(name) for k, name in enumerate(names) if name and k not in block.ages]
        # A row above is part of the header only if the columns cannot be told apart without it.
        repeated = len(set(values)) < len(values) and titles and sum(map(bool, titles[-1])) > 1
        if not repeated:
            break
        header.insert(0, titles.pop())
    return names, [" ".join(filter(None, row)) for row in titles]


def _columns(sheet: str, block: Block) -> list[Column]:
    width = max(len(row) for _, row in block.header + block.rows)
    names, titles = _names(block, width)
    roles = {
        labels.role(name[-1]): k for k, name in enumerate(names) if name and labels.role(name[-1])
    }
    context = [*reversed(titles), sheet]
    sex_above, year_above = (
        next(filter(None, map(read, context)), None) for read in (labels.sex, labels.year)
    )
    kinds = _kinds(names)
    found: dict[tuple[object, ...], Column] = {}
    fault = _misaligned(block)
    for k, name in enumerate(names):
        if not name or k in block.ages or k in roles.values():
            continue
        age = max((a for a in block.ages if a < k), default=block.ages[0])
        sex, year = (
            next(filter(None, map(read, reversed(name))), None)
            for read in (labels.sex, labels.year)
        )
        marks = {"sex": "", "year": ""}
        for number, row in block.rows:
            for role in marks:  # a blank repeats the value above it
                marks[role] = _cell(row, roles[role]) or marks[role] if role in roles else ""
            key = (k, marks["sex"].casefold(), marks["year"])
            if key not in found:
                own_sex = labels.sex(marks["sex"]) if marks["sex"] else sex or sex_above
                own_year = labels.year(marks["year"]) or marks["year"] or year or year_above
                title = " ".join(name) + (
                    f" sex {marks['sex']}" if marks["sex"] and not own_sex else ""
                )
                found[key] = Column(
                    sheet,
                    title,
                    kinds[k],
                    own_sex,
                    own_year,
                    " ".join(context),
                    fault=fault or _stray(block, k),
                )
            found[key].cells.append((number, _cell(row, age), _cell(row, k)))
    return [
        column
        for column in found.values()
        if any(labels.is_number(cell) for *_, cell in column.cells)
    ]


def _kinds(names: list[list[str]]) -> list[str | None]:
    kinds = [next(filter(None, map(labels.kind, reversed(name))), None) for name in names]
    last = [re.sub(r"[\W_]", "", name[-1]) if name else "" for name in names]
    cased = any(re.fullmatch("n?[dlmq]x", text) for text in last)
    for k, name in enumerate(names):  # Lx is the years lived, not the survivors lx
        if kinds[k] == "lx":
            capital = cased and labels.is_capital_lx(name[-1])
            second = _cell(last, k + 1).lower() == "tx" and "lx" in kinds[max(k - 3, 0) : k]
            kinds[k] = "other" if capital or second else "lx"
    return kinds


def _misaligned(block: Block) -> str:
    """A row with more numbers than the header has names has been split in the wrong places."""
    width = max(k + 1 for _, row in block.header for k, cell in enumerate(row) if cell)
    for number, row in block.rows:
        if any(map(labels.is_number, row[width:])):
            return (
                f"row {number} has more numbers than the header has names. If commas or spaces stand "
                "inside numbers, separate the columns with semicolons or tabs; otherwise name every column."
            )
    return ""


def _stray(block: Block, k: int) -> str:
    """A number beside something that is no age would otherwise be dropped in silence."""
    for number, row in block.strays:
        cell, age = _cell(row, k), _cell(row, block.ages[0])
        is_total = any(
            re.match(r"total|sum|average|mean|разом|всього|усього", text, re.I) for text in row
        )
        if (
            labels.is_number(cell)
            and not labels.year(cell)
            and not is_total
            and _text_cells(row) <= _text_cells(block.rows[0][1]) + 1
        ):
            return f"row {number} has the value {cell!r} beside {age!r}, which is not a whole age; correct or delete that row."
    return ""
