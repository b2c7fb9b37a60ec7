"""Results and views as plain text, for a terminal."""

from collections.abc import Sequence

from neupunkt.adjustment.result import Result
from neupunkt.report.conventions import conventions
from neupunkt.report.statistics import statistics
from neupunkt.report.summary import verdict
from neupunkt.report.tables import Numbers, Table, observations_table, points_table
from neupunkt.views.sheet import Cell, Grid, Sheet, Text


def result_text(result: Result) -> str:
    facts = statistics(result)
    parts = [
        result.network.settings.title,
        verdict(result).text,
        aligned([[name for name, _ in facts], [value for _, value in facts]], [False, False]),
        table_text(points_table(result)),
        table_text(observations_table(result)),
        "\n".join(conventions(result)),
    ]
    return "\n\n".join(part for part in parts if part) + "\n"


def table_text(table: Table) -> str:
    columns = [[column.header, *column.cells()] for column in table.columns]
    return aligned(columns, [isinstance(column, Numbers) for column in table.columns])


def sheet_text(sheet: Sheet) -> str:
    """Without its figures and buttons."""
    parts = [sheet.title]
    for block in sheet.blocks:
        if isinstance(block, Text):
            parts.append(block.text)
        elif isinstance(block, Grid):
            rows = [
                block.headers,
                *([cell.text if isinstance(cell, Cell) else cell for cell in row] for row in block.rows),
            ]
            numeric = [index >= block.text_columns for index in range(len(block.headers))]
            parts.append(f"{block.caption}\n{aligned(list(zip(*rows, strict=True)), numeric)}".lstrip("\n"))
    return "\n\n".join(parts) + "\n"


def aligned(columns: Sequence[Sequence[str]], to_the_right: Sequence[bool]) -> str:
    padded = []
    for cells, right in zip(columns, to_the_right, strict=True):
        width = max(map(len, cells), default=0)
        padded.append([cell.rjust(width) if right else cell.ljust(width) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))
