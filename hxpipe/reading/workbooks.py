"""The cells of an XLSX workbook, as a person sees them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hxpipe.errors import InputError
from hxpipe.reading.cells import Cell, Unreadable, tidy
from hxpipe.reading.files import read_bytes
from hxpipe.reading.units import is_unit

MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 5_000_000
_LITERALS = r'"([^"]*)"|\\(.)'


def worksheets(path: Path) -> Iterator[tuple[str, list[list[Cell]]]]:
    """The title and the rows of each visible worksheet."""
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
                    yield sheet.title, _unmerged(_grid(sheet, formulas[sheet.title]), sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of its zip and XML readers through.
        raise InputError(f"is not a readable XLSX workbook ({error})") from error


def _refuse_beyond_limit(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"has more than the limit of {MAX_CELLS:,} cells in a sheet")


def _grid(values: Any, formulas: Any) -> list[list[Cell]]:
    # Some writers state the wrong extent, which would silently cut the table short.
    values.reset_dimensions()
    formulas.reset_dimensions()
    grid, cells = [], 0
    for shown, typed in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        cells += len(shown) + 1
        _refuse_beyond_limit(cells)
        grid.append([_cell(*pair) for pair in zip(shown, typed, strict=True)])
    return grid


def _unmerged(grid: list[list[Cell]], sheet: Any) -> list[list[Cell]]:
    """A merged value holds for every cell that it covers. Streaming openpyxl does not list them."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:
        ranges = re.findall(rb'mergeCell\s+ref="(\w+:\w+)"', source.read())
    width, cells = max(map(len, grid), default=0), 0
    for area in ranges:
        left, top, right, bottom = range_boundaries(area.decode())
        rows, right = grid[top - 1 : bottom], min(right, width)
        cells += len(rows) * right
        _refuse_beyond_limit(cells)
        if rows and left <= len(rows[0]):
            value = rows[0][left - 1]
            for row in rows:
                row += [""] * (right - len(row))
                row[left - 1 : right] = [value] * (right - left + 1)
    return grid


def _cell(shown: Any, typed: Any) -> Cell:
    value = shown.value
    if value is None:
        if typed.data_type == "f" and shown.data_type != "str":
            return Unreadable("a formula with no saved result; open and save the file")
        return ""
    if shown.data_type == "e":
        return Unreadable(f"the spreadsheet error {value}")
    if isinstance(value, bool):
        return value
    if not isinstance(value, int | float):
        return tidy(str(value).removesuffix(" 00:00:00"))
    style = (shown.number_format or "").partition(";")[0]
    if "%" in re.sub(_LITERALS, "", style):
        return f"{100 * value:.15e} %"
    # A format such as 0 "t/h" shows a unit that the value itself lacks.
    label = "".join(map("".join, re.findall(_LITERALS, style))).strip()
    return f"{value:.16e} {label}" if label and is_unit(label) else float(value)
