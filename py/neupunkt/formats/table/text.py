"""A text as tables: finds what separates its cells."""

import csv
import io
import re

from neupunkt.formats.table.aligned import aligned_rows, header_cells
from neupunkt.formats.table.cells import Row, Table, is_point_row, split_tables, tidy
from neupunkt.formats.table.headers import is_header, is_plainly_header
from neupunkt.messages import coded
from neupunkt.model.problems import Problem, ProblemError

_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[ \t]*\n', re.IGNORECASE)
# A header further down than this is not looked for.
_SAMPLE_LINES = 60
_SAMPLE_CHARACTERS = 50_000


def find_delimiter(text: str) -> str | None:
    """A blank stands for text columns. None means that the text is no table."""
    if declared := _DECLARED.match(text):
        return declared[1] if declared[1] in _DELIMITERS else None
    lines = [line for line in text[:_SAMPLE_CHARACTERS].split("\n") if line.strip(" \t,;")][:_SAMPLE_LINES]
    samples = {mark: [_split_line(line, mark) for line in lines] for mark in _DELIMITERS}
    for mark, rows in samples.items():
        if any(map(is_header, rows)):
            return mark
    samples[" "] = [header_cells(line) or line.split() for line in lines]
    if any(map(is_header, samples[" "])):
        return " "
    # Blanks come before commas, which may be decimal commas between them.
    counts = {mark: sum(map(is_point_row, samples[mark])) for mark in "\t;| ,"}
    counts[" "] = sum(is_point_row(row) and row[0][-1] not in _DELIMITERS for row in samples[" "])
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] and 3 * counts[best] >= sum(not line.startswith("#") for line in lines) else None


def has_header(lines: list[str]) -> bool:
    return any(
        is_plainly_header(cells)
        for line in lines
        for cells in (header_cells(line), *(_split_line(line[:_SAMPLE_CHARACTERS], mark) for mark in _DELIMITERS))
    )


def text_tables(text: str, delimiter: str, source: str | None) -> list[Table]:
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    tables = split_tables(aligned_rows(text, source) if delimiter == " " else _delimited_rows(text, delimiter, source))
    for table in tables:
        table.delimiter = delimiter
    return tables


def _split_line(line: str, delimiter: str) -> list[str]:
    return [tidy(cell.strip().strip('"')) for cell in next(csv.reader([line], delimiter=delimiter), [])]


def _delimited_rows(text: str, delimiter: str, source: str | None) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            # A quote that is never closed swallows the rows below it.
            if reader.line_num > line and any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                raise csv.Error
            rows.append(Row(line, [tidy(cell) for cell in cells]))
            line = reader.line_num + 1
    except csv.Error:
        message = coded(
            "table-quote-not-closed",
            "A quotation mark opens a cell here and is not closed on this line. Close it, or remove it.",
        )
        raise ProblemError(Problem(message, line, source=source)) from None
    return rows
