"""Find the table in a CSV, TSV or XLSX file."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from hxpipe.errors import InputError
from hxpipe.reading.files import Notify, read_bytes, read_text
from hxpipe.reading.numbers import proves_decimal_comma

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx")
MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 5_000_000
_HEADER_WITHIN_ROWS = 100
_HEADER_NEEDS_COLUMNS = 3
_UNIT_IN_HEADER = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))")


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something other than a value, which must not pass for an empty one."""

    reason: str


Cell = str | float | bool | Unreadable
"""An empty cell is the empty string."""


@dataclass(frozen=True)
class Sheet:
    title: str
    """Empty unless the file has several tables."""
    header: list[str]
    rows: list[tuple[int, list[Cell]]]
    """The rows below the header that hold something, with their numbers as a user counts them."""

    @cached_property
    def decimal_comma(self) -> bool:
        cells = (cell for _, row in self.rows for cell in row)
        return any(isinstance(cell, str) and proves_decimal_comma(cell) for cell in cells)


def squeezed(label: str) -> str:
    """A label without its case, spaces, dots and underscores."""
    return re.sub(r"[\W_]+", "", label).lower()


def split_header(header: str) -> tuple[str, str]:
    """The label and the unit of a header such as `Hot mass flow [kg/h]`."""
    match = _UNIT_IN_HEADER.fullmatch(header[:300])
    if match is None:
        return header, ""
    unit = (match[2] or match[3] or "").strip()
    return match[1], "" if unit == "-" else unit


def _tidy(text: str) -> str:
    return " ".join(
        text.split() if text.isascii() else re.sub("[\u200b-\u200d\ufeff]", "", text).split()
    )


def read_sheets(path: Path, is_known: Callable[[str], bool], notify: Notify) -> list[Sheet]:
    """The tables whose header has labels that `is_known` accepts."""

    def score(row: Sequence[Cell]) -> int:
        labels = (split_header(cell)[0] for cell in row if isinstance(cell, str) and cell)
        return sum(map(is_known, labels))

    is_workbook = path.suffix.lower() == ".xlsx"
    grids = dict(_worksheets(path)) if is_workbook else {"": _delimited(path, score, notify)}
    sheets = []
    for title, grid in grids.items():
        scores = [score(row) for row in grid[:_HEADER_WITHIN_ROWS]]
        if max(scores, default=0) < _HEADER_NEEDS_COLUMNS:
            if len(grids) > 1 and any(cell != "" for row in grid for cell in row):
                notify(f'{path}: sheet "{title}" has no header that hxpipe knows; skipped.')
            continue
        top = next(row for row, found in enumerate(scores) if found >= _HEADER_NEEDS_COLUMNS)
        below = enumerate(grid[top + 1 :], start=top + 2)
        rows = [(number, row) for number, row in below if _holds_data(row) and row != grid[top]]
        sheets.append(Sheet(title if len(grids) > 1 else "", [*map(str, grid[top])], rows))
    return sheets


def _holds_data(row: Sequence[Cell]) -> bool:
    filled = [cell for cell in row if cell != ""]
    is_comment = bool(filled) and isinstance(filled[0], str) and filled[0].startswith("# ")
    return bool(filled) and not (is_comment and len(filled) < _HEADER_NEEDS_COLUMNS)


def _delimited(
    path: Path, score: Callable[[Sequence[Cell]], int], notify: Notify
) -> list[list[Cell]]:
    text = read_text(path, notify)

    def rows(part: str, delimiter: str, strict: bool) -> Iterator[list[Cell]]:
        # A space before a quote is padding, unless the delimiter is itself white space.
        reader = csv.reader(io.StringIO(part), delimiter=delimiter, skipinitialspace=True)
        for row in reader:
            if strict and any(cell.count(delimiter) > 5 and "\n" in cell for cell in row[-1:]):
                _refuse_open_quote(part, reader.line_num)
            yield [_tidy(cell) for cell in row]

    start = "\n".join(text.split("\n", _HEADER_WITHIN_ROWS)[:_HEADER_WITHIN_ROWS])
    try:
        best = max(",;\t|", key=lambda mark: max(map(score, rows(start, mark, False)), default=0))
        return list(rows(text, best, True))
    except csv.Error as error:
        raise InputError(f"is not valid CSV: {error}. Is a quote left open?") from error


def _refuse_open_quote(text: str, line: int) -> None:
    if text.count('"') % 2:
        raise InputError(f"has a quote that is never closed, and swallows the rows up to {line}")


def _worksheets(path: Path) -> Iterator[tuple[str, list[list[Cell]]]]:
    import openpyxl  # Slow to import.

    content = read_bytes(path)
    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            for sheet in values.worksheets:
                if sheet.sheet_state == "visible":
                    yield sheet.title, _grid(sheet, formulas[sheet.title])
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of its zip and XML readers through.
        raise InputError(f"is not a readable XLSX workbook ({error})") from error


def _grid(values: Any, formulas: Any) -> list[list[Cell]]:
    # Some writers state the wrong extent, which would silently cut the table short.
    values.reset_dimensions()
    formulas.reset_dimensions()
    grid, cells = [], 0
    for shown, typed in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        cells += len(shown) + 1
        if cells > MAX_CELLS:
            raise InputError(f"has more than the limit of {MAX_CELLS:,} cells in a sheet")
        grid.append([_cell(*pair) for pair in zip(shown, typed, strict=True)])
    return grid


def _cell(shown: Any, typed: Any) -> Cell:
    value = shown.value
    if value is None:
        is_unsaved = typed.data_type == "f" and shown.data_type != "str"
        return (
            Unreadable("a formula with no saved result; open and save the file")
            if is_unsaved
            else ""
        )
    if shown.data_type == "e":
        return Unreadable(f"the spreadsheet error {value}")
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        is_percent = "%" in re.sub(r'"[^"]*"|\\.', "", shown.number_format or "")
        return f"{100 * value:.15g} %" if is_percent else float(value)
    return _tidy(str(value).removesuffix(" 00:00:00"))
