"""A table's columns as its header names them, or as they stand in a list without one."""

import re

from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.import_options import COLUMN
from neupunkt.formats.table.cells import Row, Table, is_point_row
from neupunkt.formats.table.columns import ANGULAR, AXES, NUMERIC, Column
from neupunkt.formats.table.headers import Header, understand, unit_named
from neupunkt.messages import BadValueError, coded, quoted

_NO_UNIT = ("", "-", "[-]", "[]")


def columns_without_header(table: Table) -> list[Column]:
    """Point, two coordinates, perhaps a height, and a description of any number of words. The rows are made to fit."""
    rows = table.rows
    first = next((index for index, row in enumerate(rows) if is_point_row(row.cells)), None)
    if first is None:
        raise BadValueError(
            coded("table-no-header", "No header was found. Put one such as 'point, east, north' above the rows.")
        )
    table.above, table.rows = rows[:first], rows[first:]
    if all(re.fullmatch(r"-?\d+[.,]\d{3,}", row.cells[0]) for row in table.rows):
        raise BadValueError(
            coded(
                "table-no-point-names", "The first column holds coordinates, not names. Put a name before each point."
            )
        )
    for row in table.rows:
        cells = row.cells + [""] * (4 - len(row.cells))
        is_word = cells[3].lower().strip("+-") not in ("nan", "inf", "infinity") and cells[3][:1].isalpha()
        height, words = ("", cells[3:]) if is_word else (cells[3], cells[4:])
        row.cells[:] = [*cells[:3], height, " ".join(filter(None, words))]
    return [Column(index, "", meaning) for index, meaning in enumerate(("point", "X", "Y", "height", "label"))]


def columns_under(header_row: Row, rows: list[Row], context: ImportContext) -> list[Column]:
    """If the first of `rows` holds units, it is taken off."""
    texts = [" ".join(cell.split()) for cell in header_row.cells]
    headers = list(map(understand, texts))
    below = rows[0].cells if rows else []
    if (
        any(map(unit_named, below))
        and all(cell in _NO_UNIT or unit_named(cell) for cell in below)
        and below[0] in _NO_UNIT
    ):
        for index, cell in enumerate(rows.pop(0).cells[: len(headers)]):
            headers[index] = headers[index]._replace(unit=unit_named(cell) or headers[index].unit)
    for text, header in zip(texts, headers, strict=True):
        needs_unit = header.meaning.lower() in (*NUMERIC, "x", "y", "z") and not header.unit
        if header.stranger and needs_unit and not context.given(COLUMN + text):
            raise BadValueError(
                coded(
                    "table-unit-unknown",
                    "{unit} in the header {header} is not a unit that is known. "
                    "Write one such as [m], [usft], [gon], [deg] or [dms].",
                    unit=quoted(header.stranger),
                    header=quoted(text),
                )
            )
    if not any(header.meaning in ("point", "NUMBER", "station", "target") for header in headers):
        first = next((index for index, header in enumerate(headers) if header.meaning in (*AXES, "X", "Y")), 0)
        if first and not headers[first - 1].meaning:
            headers[first - 1] = Header("point")
    return [Column(index, texts[index], *header[:3]) for index, header in enumerate(headers)]


def join_degrees_minutes_seconds(columns: list[Column], rows: list[Row]) -> None:
    """An angle in three columns goes into the first of them."""
    for degrees, minutes, seconds in zip(columns, columns[1:], columns[2:], strict=False):
        lettered = (minutes.text.lower(), seconds.text.lower()) == ("m", "s")
        if not lettered and ((minutes.unit, seconds.unit) != ("arcmin", "arcsec") or seconds.is_sd):
            continue
        for row in rows:
            parts = row.cells[degrees.index : seconds.index + 1]
            row.cells[degrees.index : degrees.index + 1] = [" ".join(parts).strip()][: len(parts)]
        degrees.meaning, degrees.unit = degrees.meaning if degrees.meaning in ANGULAR else "angle", "dms"
        minutes.meaning = seconds.meaning = "IGNORED"
