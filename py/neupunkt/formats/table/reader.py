"""Reads tables into a network, and shows how each was understood."""

from dataclasses import replace

import numpy as np

from neupunkt.formats.import_context import ImportContext, Preview, file_label
from neupunkt.formats.table.cells import Row, Table, is_number, is_point_row
from neupunkt.formats.table.layout import Layout
from neupunkt.formats.table.observations import ObservationRows
from neupunkt.formats.table.points import PointRows
from neupunkt.formats.table.quantities import Quantities
from neupunkt.formats.table.text import text_tables
from neupunkt.formats.table.workbook import workbook_tables
from neupunkt.messages import BadValueError, coded, quoted, tr_n
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.joining import join
from neupunkt.model.kinds import IS_POSITION
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, ProblemError

_PREVIEW_ROWS = 5
_TOTALS = ("total", "sum", "summe", "gesamt")


def read_table_text(text: str, delimiter: str, context: ImportContext) -> Network:
    tables = text_tables(text, delimiter, context.source)
    builder = NetworkBuilder(context.source)
    if not text.endswith("\n"):
        _check_end(tables[-1].rows, builder)
    return _read(tables, builder, context)


def read_workbook(data: bytes, context: ImportContext) -> Network:
    """Every sheet that holds a list. Lines in messages are the sheet's rows."""
    file_name, networks, problems = context.source, [], []
    for name, tables in workbook_tables(data, file_name).items():
        # Not translated: it is part of each question's id, and the `file` of the JSON.
        context.source = f"{file_name or 'workbook'}, sheet {name}"
        if tables is None or not _is_list(tables[0]):
            if tables is None:
                message = coded("table-sheet-hidden", "This sheet is left out: it is hidden.")
            else:
                message = coded(
                    "table-sheet-without-list",
                    "This sheet is left out: it has no header of a point list or an observation list.",
                )
            problems.append(Problem(message, severity="warning", source=context.source))
            continue
        for table in tables:
            table.decimal_mark = "."
        try:
            networks.append(_read(tables, NetworkBuilder(context.source), context))
        except ProblemError as error:
            problems += error.problems
    if not networks and not any(problem.severity == "error" for problem in problems):
        message = coded(
            "table-workbook-without-list", "The workbook holds no list. Give one a header such as 'point, east, north'."
        )
        problems.append(Problem(message, source=file_name))
    if any(problem.severity == "error" for problem in problems):
        raise ProblemError(problems)
    network = join(networks)
    return replace(network, problems=(*problems, *network.problems))


def _is_list(table: Table) -> bool:
    return table.header is not None or 2 * sum(is_point_row(row.cells) for row in table.rows) >= len(table.rows)


def _read(tables: list[Table], builder: NetworkBuilder, context: ImportContext) -> Network:
    for table in tables:
        builder.line = table.header.line if table.header else 0
        try:
            if table.rows:
                _read_table(table, builder, context)
        except BadValueError as error:
            builder.report(error)
    if not any(table.rows for table in tables):
        builder.report(
            coded("table-no-rows", "The table has no rows below its header. Check that it was saved or copied whole.")
        )
    network = builder.build()
    measured = network.observations.sd[~IS_POSITION[network.observations.kind]]
    # Whoever states every standard deviation means them.
    if len(measured) and not np.isnan(measured).any():
        network = replace(network, settings=replace(network.settings, scaling="apriori"))
    return network


def _read_table(table: Table, builder: NetworkBuilder, context: ImportContext) -> None:
    layout = Layout(table, context)
    quantities = Quantities(layout)
    _read_title(table.above, builder)
    if table.header is None and table.above and sum(map(bool, table.above[-1].cells)) > 2:
        message = coded(
            "table-header-unknown",
            "This line is not a header that is known, so the rows below it are read as point and coordinates.",
        )
        builder.report(message, "warning", table.above[-1].line)
    last = next(filter(None, table.rows[-1].cells), "") if table.rows else ""
    if last.casefold().rstrip(":") in _TOTALS:
        message = coded("table-sum-left-out", "The row {row} is taken for a sum, and left out.", row=quoted(last))
        builder.report(message, "warning", table.rows.pop().line)
    had_observations, builder.line = builder.row_count > 0, layout.line
    try:
        rows = (PointRows if layout.is_points else ObservationRows)(layout, quantities, builder)
        for row in table.rows:
            builder.line = row.line
            try:
                if any(row.cells[len(layout.columns) :]):
                    raise BadValueError(
                        coded(
                            "table-too-many-cells",
                            "This row has more cells than the {columns} of the header. Name every column, "
                            "and put a cell in quotation marks if it holds a comma.",
                            columns=len(layout.columns),
                        )
                    )
                rows.read(row)
            except BadValueError as error:
                builder.report(error)
        rows.finish()
    finally:
        context.previews.append(_preview(layout, quantities))
    units = builder.settings.units
    if not had_observations:
        units = replace(units, length=quantities.units.length, angle=quantities.units.angle)
    builder.settings = replace(builder.settings, units=replace(units, axes=rows.order or units.axes))


def _read_title(above: list[Row], builder: NetworkBuilder) -> None:
    """What stands above the header is kept as the title and as notes."""
    for row in above:
        filled = [cell for cell in row.cells if cell]
        text = " ".join(" ".join(filled).split())
        if len(filled) > 2 and sum(map(is_number, filled)) > 1:
            message = coded(
                "table-data-above-header",
                "{row} is not read as data, since it stands above the list.",
                row=quoted(text),
            )
            builder.report(message, "warning", row.line)
        settings = builder.settings
        builder.settings = (
            replace(settings, notes=(*settings.notes, text)) if settings.title else replace(settings, title=text)
        )


def _check_end(rows: list[Row], builder: NetworkBuilder) -> None:
    """For a text with no last line end: a last row that is unlike all others was probably cut."""
    if len(rows) < 3:
        return
    last, widths = rows[-1], {len(row.cells) for row in rows[:-1]}
    if len(widths) > 1:
        return
    if len(last.cells) < min(widths):
        message = coded(
            "table-last-row-cut",
            "The last row is shorter than all others, so the file seems cut. Complete or remove the row.",
        )
        builder.report(message, line=last.line)
    elif len(last.cells) == min(widths) and all(is_number(row.cells[-1]) for row in rows[:-1]):
        decimals = [len(row.cells[-1].replace(",", ".").partition(".")[2]) for row in rows]
        if len(set(decimals[:-1])) == 1 and (decimals[-1] < decimals[0] or not last.cells[-1]):
            message = coded(
                "table-last-cell-short",
                "The last cell, {cell}, is shorter than those above. Check that the file is whole.",
                cell=quoted(last.cells[-1]),
            )
            builder.report(message, "warning", last.line)


def _preview(layout: Layout, quantities: Quantities) -> Preview:
    columns = [column for column in layout.columns if column.text or any(layout.cells(column))]
    headers = []
    for column in columns:
        units = "?" if column.index in quantities.unanswered else ", ".join(quantities.read_as[column.index])
        label = "?" if column.index in layout.unanswered else str(column.heading)
        headers.append(f"{label} [{units}]" if units else label)
    rows = [layout.table.header] if layout.table.header else []
    shown = [
        [row.cells[column.index][:40] if column.index < len(row.cells) else "" for column in columns]
        for row in [*rows, *layout.table.rows[:_PREVIEW_ROWS]]
    ]
    source, count = file_label(layout.context.source), len(layout.table.rows)
    if layout.is_points:
        caption = tr_n("{file}: point list, {count:,} row", "{file}: point list, {count:,} rows", count, file=source)
    else:
        caption = tr_n(
            "{file}: observation list, {count:,} row", "{file}: observation list, {count:,} rows", count, file=source
        )
    return Preview(caption, headers, shown, len(headers))
