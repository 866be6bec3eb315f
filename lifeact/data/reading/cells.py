"""From the bytes of a file to rows of cells."""

from __future__ import annotations

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from pathlib import Path

from . import labels

#: Larger files are refused unread. The second limit is on a workbook once unpacked.
MOST_BYTES, MOST_UNPACKED = 10_000_000, 100_000_000
MOST_CELLS = 3_000_000

Rows = list[list[str]]
SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    r"\s+": "spaces",
    r"\s{2,}|\t": "runs of spaces",
}


class Exact(str):
    """A number from a workbook, whose decimal mark is therefore known to be a point."""


def read(path: Path, sheet: object) -> tuple[dict[str, Rows], str]:
    """The rows of each sheet, and a description of the format."""
    if not path.is_file():
        raise ValueError(f"there is no such file in {path.parent.resolve()}; check the name.")
    if (size := path.stat().st_size) > MOST_BYTES:
        raise ValueError(
            f"it is {size / 1e6:.1f} MB, and the limit is {MOST_BYTES / 1e6:g} MB; save just the table you need."
        )
    data = path.read_bytes()
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, sheet), "Excel workbook"
    if data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise ValueError(
            "it is an old .xls, a protected workbook or a PDF; save it as .xlsx or CSV."
        )
    if sheet is not None:
        raise ValueError("it is a text file and has no sheets; leave sheet out.")
    text, encoding = decode(data)
    lines = re.split(r"\r*\n|\r", text.rstrip("\x1a\0"))
    separator = max(
        SEPARATORS,
        key=lambda each: _fit(_split([line for line in lines if line.strip()][:300], each)),
    )
    return {
        "": _split(lines, separator)
    }, f"text in {encoding}, separated by {SEPARATORS[separator]}"


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        candidates = ["UTF-32" if data.startswith(codecs.BOM_UTF32_LE) else "UTF-16"]
    elif data.count(0) > len(data) / 8:  # UTF-16 with no byte-order mark
        candidates = ["UTF-16-LE" if data[1::2].count(0) > data[::2].count(0) else "UTF-16-BE"]
    else:
        candidates = ["UTF-8", "Windows-1251"]
    for encoding in candidates:
        try:
            return data.decode(encoding).lstrip("\ufeff"), encoding
        except UnicodeDecodeError:
            continue
    raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1251; save it as CSV in UTF-8.")


def _split(lines: list[str], separator: str) -> Rows:
    if len(separator) > 1:
        rows = [
            [cell.strip('"') for cell in re.split(separator, line.strip(" \t#"), flags=re.A)]
            for line in lines
        ]
    else:
        rows, reader = (
            [],
            csv.reader([line + "\n" for line in lines], delimiter=separator, skipinitialspace=True),
        )
        try:
            for row in reader:  # pad for a cell that spans lines, to keep the row numbers true
                rows += [[]] * (reader.line_num - len(rows) - 1) + [row]
        except csv.Error:
            return []
    return [[labels.tidy(cell) for cell in row] for row in rows]


def _fit(rows: Rows) -> tuple[bool, bool, int]:
    """How well a separator splits a file: into a header, and rows of numbers as wide."""
    widths = Counter(len(row) for row in rows if sum(map(labels.is_number, row[:40])) >= 2)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    headers = [len(row) for row in rows if len(row) > 1 and any(map(labels.is_age, row[:40]))]
    return bool(headers and count), width in headers, count


def _workbook(data: bytes, sheet: object) -> dict[str, Rows]:
    import openpyxl

    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked <= MOST_UNPACKED:
            with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise ValueError(
            f"it is not a readable .xlsx workbook ({error}); save it again as .xlsx or CSV."
        ) from None
    if unpacked > MOST_UNPACKED:
        raise ValueError(
            f"it unpacks to {unpacked / 1e6:.0f} MB, and the limit is {MOST_UNPACKED / 1e6:g} MB; save just the sheet you need."
        )
    pages = [
        page
        for page in book.worksheets
        if sheet is None or labels.words(page.title) == labels.words(str(sheet))
    ]
    if not pages:
        raise ValueError(
            f"it has no sheet {sheet!r}; the sheets are {', '.join(map(repr, book.sheetnames))}."
        )
    sheets: dict[str, Rows] = {}
    count = 0
    for page in pages:
        page.reset_dimensions()  # the stored size is often wrong
        rows = sheets[page.title] = []
        try:
            for row in page.iter_rows():
                if (count := count + len(row) + 1) > MOST_CELLS:
                    raise ValueError(f"the limit is {MOST_CELLS:,} cells")
                rows.append([_text(cell.value, cell.number_format) for cell in row])
        except Exception as error:
            raise ValueError(
                f"sheet {page.title!r} cannot be read ({error}); save just the table you need."
            ) from None
    return sheets


def _text(value: object, style: str | None) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(
            f"{value * 100:.15g}%" if "%" in re.sub(r'".*?"|\\.', "", style or "") else value
        )
    return "" if value is None else labels.tidy(str(value))
