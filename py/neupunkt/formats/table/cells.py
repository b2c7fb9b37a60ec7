"""Rows of cells, and the tables that they form under their headers."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from neupunkt.formats.table.headers import is_header, is_plainly_header

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_NUMBER = re.compile(r"[+\-−–]?[\d.,' \xa0\u202f]*\d[.,]?(?:[eE][+-]?\d+)?")
_RULE = re.compile(r"[-=_:+| ]*|```\w*")
_GUARDED = re.compile(r"""'([=+\-@].*)|="([^"]*)\"""", re.DOTALL)


class DateCell(str):
    """Stands in a cell that the spreadsheet has turned into a date. Its text is only for showing."""

    __slots__ = ()


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Table:
    """`above` holds the rows before the first header, such as a title."""

    header: Row | None
    rows: list[Row] = field(default_factory=list)
    above: list[Row] = field(default_factory=list)
    # "," or "." where the source settles it.
    decimal_mark: str = ""
    delimiter: str = ""


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_point_row(cells: list[str]) -> bool:
    return len(cells) > 2 and bool(cells[0]) and is_number(cells[1]) and is_number(cells[2])


def tidy(cell: str) -> str:
    """Also takes off what keeps a spreadsheet from reading a text as a formula or a number."""
    cell = (cell if cell.isascii() else cell.translate(_INVISIBLE)).strip()
    if cell[:1] in "'=" and (match := _GUARDED.fullmatch(cell)):
        return match[1] or match[2]
    return cell


def split_tables(rows: Iterable[Row]) -> list[Table]:
    """Each header begins a table. Empty rows, rules and comments are passed over."""
    tables = [Table(None)]
    for row in rows:
        filled = [cell for cell in row.cells if cell]
        if all(map(_RULE.fullmatch, filled)):
            continue
        if (is_plainly_header if tables[-1].header else is_header)(row.cells):
            tables.append(Table(row))
        elif not is_comment(row.cells):
            tables[-1].rows.append(row)
    if len(tables) > 1:
        above = tables.pop(0).rows
        tables[0].above = above
    return tables


def is_comment(cells: list[str]) -> bool:
    """A name may begin with a hash too, but then numbers follow."""
    return cells[0].startswith("#") and (cells[0][1:2] in ("", " ", "#") or not any(map(is_number, cells[1:])))
