"""The report: one HTML document that needs no other file and runs no script."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

from neupunkt import __version__
from neupunkt.adjustment.result import Result
from neupunkt.diagnosis.selection import plan_point
from neupunkt.diagnosis.workflow import adjust
from neupunkt.figures.drawing import Picture
from neupunkt.figures.network_map import network_map
from neupunkt.figures.plan import Plan
from neupunkt.figures.svg import svg
from neupunkt.formats.npt.reader import read_npt
from neupunkt.formats.npt.writer import project_text
from neupunkt.messages import tr, tr_in
from neupunkt.model.network import Network
from neupunkt.report.conventions import conventions
from neupunkt.report.statistics import statistics
from neupunkt.report.summary import verdict
from neupunkt.report.tables import Numbers, Table, observations_table, points_table
from neupunkt.views import PointStudy, show
from neupunkt.views.controls import Control
from neupunkt.views.sheet import Cell, Figures, Grid, Sheet, Text

_MARKS = ("", ' class="attention"', ' class="unused"')
_WIDE_COLUMNS = 9


def report_html(result: Result, text: str, studies: Sequence[Sheet] = ()) -> str:
    """`text` is the project text, which stands at the end with its line numbers."""
    settings, outcome = result.network.settings, verdict(result)
    title = escape(settings.title or tr("Adjustment"))
    language = escape(tr_in("language tag", "en"))
    byline = escape(tr("Least-squares adjustment by Neupunkt {version}", version=__version__))
    plan = network_map(Plan(result), height=480)
    numbered = "\n".join(
        f"{number:>4}  {line}".rstrip() for number, line in enumerate(text.rstrip().split("\n"), start=1)
    )
    style = (Path(__file__).parent / "report.css").read_text("utf-8")
    parts = [
        f'<!doctype html>\n<html lang="{language}"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        f"<title>{title}</title><style>{style}</style></head><body><main>",
        f'<h1>{title}</h1><p class="aside">{byline}</p>',
        *(f"<p>{escape(note)}</p>" for note in settings.notes),
        f'<p class="verdict {outcome.status}">{escape(outcome.text)}</p>',
        *(
            f'<p class="warning">{escape(str(problem))}</p>'
            for problem in result.problems
            if problem.severity != "note"
        ),
        _heading(tr("Statistics")),
        _table("", [], [(row, 0) for row in statistics(result)], [False, False]),
        _heading(tr("Map")),
        _figure(plan.drawing, plan.caption),
        _long_table(points_table(result)),
        _long_table(observations_table(result)),
        *(part for view in _standing_views(result) for part in _blocks(show(view, result), heading=True)),
        *(part for sheet in studies for part in _study(sheet)),
        _heading(tr("Assumptions and conventions")) + "<ul>",
        *(f"<li>{escape(str(problem))}</li>" for problem in result.problems if problem.severity == "note"),
        *(f"<li>{escape(line)}</li>" for line in conventions(result)),
        f"</ul>{_heading(tr('Input'))}<pre>{escape(numbered)}</pre></main></body></html>\n",
    ]
    return "\n".join(parts)


def _heading(text: str) -> str:
    return f"<h2>{escape(text)}</h2>"


def _standing_views(result: Result) -> list[str]:
    settings = result.network.settings
    wanted = {
        "fit": result.dof > 0,
        "causes": result.causes,
        "relative": settings.relative_pairs,
        "reductions": settings.projection,
    }
    return [view for view, applies in wanted.items() if applies]


def _study(sheet: Sheet) -> Iterator[str]:
    is_of_point = sheet.point_name and isinstance(sheet, PointStudy)
    title = f"{sheet.title}: {sheet.point_name}" if is_of_point else sheet.title
    yield f"{_heading(title)}<p>{escape(sheet.intro)}</p>"
    if chosen := [setting for control in sheet.controls if (setting := _setting(control))]:
        yield f'<p class="aside">{escape("; ".join(chosen))}</p>'
    yield from _blocks(sheet)
    yield f'<p class="aside">{escape(sheet.citation)}</p>'


def _setting(control: Control) -> str:
    label, value = control["label"], control["value"]
    if control["type"] == "choice":
        return f"{label}: {next(option['label'] for option in control['options'] if option['value'] == value)}"
    if control["type"] == "slider":
        return f"{label}: {value:g} {control['unit']}".rstrip()
    return f"{label}: {value}" if control["type"] == "text" and value else ""


def _blocks(sheet: Sheet, *, heading: bool = False) -> Iterator[str]:
    if heading:
        yield _heading(sheet.title)
    for block in sheet.blocks:
        if isinstance(block, Text):
            tag = {"heading": "h3", "code": "pre"}.get(block.tone, "p")
            yield f'<{tag} class="{block.tone}">{escape(block.text)}</{tag}>'
        elif isinstance(block, Figures):
            width = 680 if len(block.pictures) == 1 else 330
            figures = "".join(_figure(picture, picture.title, width) for picture in block.pictures)
            yield f'<div class="figures">{figures}</div>'
        elif isinstance(block, Grid):
            # A column of buttons has no place on paper.
            kept = [
                index for index in range(len(block.headers)) if not any(_is_button(row[index]) for row in block.rows)
            ]
            rows = [([_words(row[index]) for index in kept], 0) for row in block.rows]
            yield _table(
                block.caption, [block.headers[at] for at in kept], rows, [at >= block.text_columns for at in kept]
            )


def _is_button(cell: str | Cell) -> bool:
    return isinstance(cell, Cell) and cell.action is not None and not cell.text


def _words(cell: str | Cell) -> str:
    return cell.text if isinstance(cell, Cell) else cell


def _figure(picture: Picture, caption: str, width: int = 680) -> str:
    return f"<figure>{svg(picture, width)}<figcaption>{escape(caption)}</figcaption></figure>"


def _long_table(table: Table) -> str:
    rows = zip(zip(*(column.cells() for column in table.columns), strict=True), table.marks.tolist(), strict=True)
    numeric = [isinstance(column, Numbers) for column in table.columns]
    return _heading(table.title) + _table("", [column.header for column in table.columns], rows, numeric)


def _table(
    caption: str, headers: Sequence[str], rows: Iterable[tuple[Sequence[str], int]], numeric: Sequence[bool]
) -> str:
    classes = [' class="n"' if right else "" for right in numeric]

    def cells(tag: str, texts: Sequence[str]) -> str:
        return "".join(f"<{tag}{css}>{escape(text)}</{tag}>" for css, text in zip(classes, texts, strict=True))

    head = f"<caption>{escape(caption)}</caption>" if caption else ""
    head += f"<thead><tr>{cells('th', headers)}</tr></thead>" if headers else ""
    body = "\n".join(f"<tr{_MARKS[mark]}>{cells('td', texts)}</tr>" for texts, mark in rows)
    wide = ' class="wide"' if len(headers) > _WIDE_COLUMNS else ""
    return f'<div class="table"><table{wide}>{head}<tbody>{body}</tbody></table></div>'


def network_report(network: Network, studies: Iterable[Sequence[str]] = ()) -> str:
    """As the page makes it: from the project text, whose lines it names. A study is a view and a point."""
    text = project_text(network)
    result = adjust(read_npt(text))
    sheets = []
    for view, point in studies:
        plan_point(result, point)
        sheets.append(show(view, result, point))
    return report_html(result, text, sheets)
