"""Tables as CSV and .xlsx, in which the user's text stays text."""

import csv
import io
import re
from collections.abc import Sequence

from neupunkt.messages import coded
from neupunkt.model.problems import ProblemError
from neupunkt.report.tables import Column, Numbers, Table

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_MOST_SHEET_ROWS = 1_048_575


def csv_bytes(table: Table) -> bytes:
    """UTF-8 with the mark by which spreadsheets know it."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\r\n")
    writer.writerow(column.header for column in table.columns)
    cells = [
        column.cells() if isinstance(column, Numbers) else list(map(_guarded, column.cells()))
        for column in table.columns
    ]
    writer.writerows(zip(*cells, strict=True))
    return text.getvalue().encode("utf-8-sig")


def xlsx_bytes(tables: Sequence[Table]) -> bytes:
    # The page installs openpyxl when this import fails.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    for table in tables:
        if len(table.lines) > _MOST_SHEET_ROWS:
            raise ProblemError(
                coded(
                    "xlsx-too-many-rows",
                    "A sheet holds at most {most:,} rows. Export CSV instead.",
                    most=_MOST_SHEET_ROWS,
                )
            )
        sheet = workbook.create_sheet(table.title)
        sheet.freeze_panes = "A2"
        cells = [column.cells() for column in table.columns]
        for index, (column, contents) in enumerate(zip(table.columns, cells, strict=True), start=1):
            longest = max(map(len, [column.header, *contents]))
            sheet.column_dimensions[get_column_letter(index)].width = min(longest, 40) + 2
        sheet.append([column.header for column in table.columns])
        formats = list(map(_number_format, table.columns))
        for texts in zip(*cells, strict=True):
            row = [WriteOnlyCell(sheet) for _ in texts]
            for cell, text, number_format in zip(row, texts, formats, strict=True):
                if text and number_format == "@":
                    cell.value = "".join(filter(str.isprintable, text))
                    # openpyxl has just taken a text that begins with = for a formula.
                    cell.data_type = "s"
                elif text:
                    cell.value = float(text)
                cell.number_format = number_format
            sheet.append(row)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _guarded(text: str) -> str:
    # Where the list separator is a semicolon, one in a name begins a new cell.
    text = re.sub(r";(?= *[=+\-@])", ";'", text)
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def _number_format(column: Column) -> str:
    return f"{0:.{column.decimals}f}" if isinstance(column, Numbers) and not column.is_dms else "@"
