"""An equipment list: one service a row, with the dotted keys as columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from typing import Any

from hxpipe.catalogue.options import OPTIONS
from hxpipe.catalogue.tables import rule_table
from hxpipe.errors import InputError
from hxpipe.models.axes import AXES, ENHANCEMENTS
from hxpipe.models.registry import MODELS
from hxpipe.reading.numbers import split_number
from hxpipe.reading.sheets import Cell, Sheet, Unreadable, split_header, squeezed
from hxpipe.service.schema import Cost, Stream, read_text

_TEXT_KEYS = ("name", "model", "catalogue", "objective", "tube_side", "duty_from")
_NUMBER_KEYS = ("min_excess_area", "wall_conductivity", "fin_conductivity")
_BLANKS = ("-", "--", "\u2013", "\u2014", "n/a", "n.a.")
_NAME_LABELS = ("tag", "tagno", "tagnumber", "item", "itemno", "service")
_LIST_MARKS = r"\s*(?:[;|]|,\s|\bto\b|\.\.)\s*"
_NEAR = 0.8


@dataclass(frozen=True)
class Column:
    path: tuple[str, ...]
    unit: str = ""


@cache
def _keys() -> dict[str, tuple[str, ...]]:
    limits = [key for model in MODELS.values() for key in rule_table(model.rules).limits]
    paths: list[tuple[str, ...]] = [(key,) for key in (*_TEXT_KEYS, *_NUMBER_KEYS)]
    for table, keys in {
        "hot": Stream.model_fields,
        "cold": Stream.model_fields,
        "cost": [key for key in Cost.model_fields if key != "enhancement_factor"],
        "search": AXES,
        "limits": limits,
        "options": OPTIONS,
    }.items():
        paths += [(table, key) for key in keys]
    paths += [("cost", "enhancement_factor", name) for name in ENHANCEMENTS]
    return {squeezed("".join(path)): path for path in paths}


def is_key(label: str) -> bool:
    return squeezed(label) in _keys()


def _column(header: str) -> Column:
    label, unit = split_header(header)
    if path := _keys().get(squeezed(label)):
        return Column(path, unit)
    if named := re.fullmatch(r"(rules|notes)[._ ]\s*(.+)", header, re.IGNORECASE):
        return Column((named[1].lower(), named[2]))
    if nearest := _nearest_key(label):
        raise InputError(
            f'column "{header}" is not a key. Did you mean "{nearest}"? '
            f'To keep it as a note, name it "notes.{header}".'
        )
    return Column(("notes", header))


def _nearest_key(label: str) -> str | None:
    """The key that a label was probably meant to be. Ignoring it would change the design."""
    word, keys = squeezed(label), _keys()
    first = re.split(r"[\W_]+", label.lower())[0]
    is_in_table = first in ("hot", "cold", "search", "limit", "limits", "options")
    if close := get_close_matches(word, keys, n=1, cutoff=0 if is_in_table else _NEAR):
        return ".".join(keys[close[0]])
    # The key without its table, or with the table after it: "fouling", "max dp hot".
    for path in keys.values():
        if len(path) > 1 and word in (squeezed(path[-1]), squeezed(path[-1] + path[0])):
            return ".".join(path)
    return None


def _columns(sheet: Sheet) -> dict[int, Column]:
    labels = [squeezed(split_header(header)[0]) for header in sheet.header]
    columns = {place: _column(header) for place, header in enumerate(sheet.header) if header}
    if "name" not in labels:
        tag = next((labels.index(label) for label in _NAME_LABELS if label in labels), None)
        if tag is None:
            raise InputError('needs a column "name" (or "tag") that identifies each service')
        columns[tag] = Column(("name",))
    seen: set[tuple[str, ...]] = set()
    for place, column in columns.items():
        if column.path in seen and column.path[0] != "notes":
            raise InputError(f"has two columns for {'.'.join(column.path)}")
        if column.path in seen:
            columns[place] = Column(("notes", f"{column.path[1]} (column {place + 1})"))
        seen.add(column.path)
    return columns


def _is_units_row(row: list[Cell], columns: dict[int, Column]) -> bool:
    """A second header line, such as `kg/h, degC, degC`: no name, and no number."""
    cells = {columns[place].path: cell for place, cell in enumerate(row) if place in columns}
    streams = [cell for path, cell in cells.items() if path[0] in ("hot", "cold") and cell != ""]
    is_nameless = squeezed(str(cells.get(("name",), ""))) in ("", "unit", "units")
    has_number = any(re.match(r"[+-]?[.,]?\d", str(cell)) for cell in streams)
    return is_nameless and bool(streams) and not has_number


def services_in(sheet: Sheet) -> Iterator[tuple[int, str, dict[str, Any] | InputError]]:
    """For each row: its number, its name, and its keys as a TOML file would give them."""
    columns, rows = _columns(sheet), sheet.rows
    if rows and _is_units_row(rows[0][1], columns):
        for place, cell in enumerate(rows[0][1]):
            if place in columns and (unit := re.sub(r"^[\[(](.*)[\])]$", r"\1", str(cell))) not in (
                "",
                "-",
            ):
                columns[place] = replace(columns[place], unit=unit)
        rows = rows[1:]
    name_place = next(place for place, column in columns.items() if column.path == ("name",))
    for number, row in rows:
        name = read_text(row[name_place]) if name_place < len(row) else ""
        try:
            yield number, name, _service(row, columns, sheet.decimal_comma)
        except InputError as error:
            yield number, name, error


def _service(row: list[Cell], columns: dict[int, Column], decimal_comma: bool) -> dict[str, Any]:
    service: dict[str, Any] = {}
    for place, cell in enumerate(row):
        if cell == "":
            continue
        if place not in columns:
            raise InputError(
                f'"{cell}" in column {place + 1} has no header. '
                "A stray separator may have shifted the row."
            )
        *tables, key = columns[place].path
        if isinstance(cell, str) and cell.lower() in _BLANKS and tables != ["notes"]:
            continue
        table = service
        for name in tables:
            table = table.setdefault(name, {})
        try:
            table[key] = _value(cell, columns[place], decimal_comma)
        except InputError as error:
            raise InputError(error.problem, ".".join(columns[place].path)) from error
    return service


def _value(cell: Cell, column: Column, decimal_comma: bool) -> object:
    table, key = column.path[0], column.path[-1]
    if isinstance(cell, Unreadable):
        if table == "notes":
            return cell.reason
        raise InputError(f"holds {cell.reason}")
    if table == "model" or (table == "search" and AXES[key].kind == "word"):
        return re.split(r"\s*[;|,+]\s*", str(cell).strip("[] ").replace('"', ""))
    if table in (*_TEXT_KEYS, "notes", "rules", "options") or key == "fluid":
        return cell
    if table in ("search", "limits") and isinstance(cell, str):
        is_whole = table == "search" and (AXES[key].kind in ("count", "angle"))
        marks = f"{_LIST_MARKS}|," if is_whole else _LIST_MARKS
        if table == "search" and re.search(r"\bto\b|\.\.", cell):
            raise InputError('needs each value listed, as in "1; 2; 4", not a range')
        parts = [split_number(part, decimal_comma) for part in re.split(marks, cell.strip("[] "))]
        # In "12; 16 ft" the unit is plainly meant for both.
        shared = next((unit for _, unit in reversed(parts) if unit), column.unit)
        return [_with_unit(number, unit or shared) for number, unit in parts]
    if isinstance(cell, str):
        number, unit = split_number(cell, decimal_comma)
        return _with_unit(number, unit or column.unit)
    return cell if isinstance(cell, bool) else _with_unit(cell, column.unit)


def _with_unit(number: float, unit: str) -> float | str:
    return f"{number!r} {unit}" if unit else number
