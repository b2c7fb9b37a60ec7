"""The engine's objects in the forms that the page reads."""

from base64 import b64encode
from collections.abc import Iterable
from typing import Any

from neupunkt.figures.drawing import Drawing, Picture
from neupunkt.figures.palette import Theme
from neupunkt.figures.plotly_dict import packed, plotly_dict
from neupunkt.model.problems import Problem, Remedy
from neupunkt.report.tables import Column, Table, Words
from neupunkt.views.sheet import Action, Block, Buttons, Cell, Download, Figures, Text

Json = dict[str, Any]


def problems_json(problems: Iterable[Problem]) -> list[Json]:
    return [
        {
            "severity": problem.severity,
            "code": problem.code,
            "message": str(problem.message),
            "line": problem.line,
            "source": problem.source,
            "points": problem.points[:100],
            "actions": remedies_json(problem.remedies),
        }
        for problem in problems
    ]


def remedies_json(remedies: Iterable[Remedy]) -> list[Json]:
    return [{"label": str(remedy.label), "edit": remedy.edit} for remedy in remedies]


def table_json(table: Table) -> Json:
    arrays = {"lines": table.lines, "from": table.stations, "to": table.targets, "marks": table.marks}
    head = {
        "id": table.id,
        "title": table.title,
        "length": len(table.lines),
        "columns": list(map(_column, table.columns)),
    }
    return head | {key: packed(values) for key, values in arrays.items()}


def _column(column: Column) -> Json:
    head: Json = {"key": column.key, "header": column.header} | ({"help": column.help} if column.help else {})
    if isinstance(column, Words):
        return head | {"type": "text", "labels": column.labels, "codes": packed(column.codes)}
    kind = "dms" if column.is_dms else "number"
    head |= {"bySize": True} if column.by_size else {}
    return head | {"type": kind, "values": packed(column.values), "decimals": column.decimals}


def figure_json(picture: Picture, theme: Theme) -> Json:
    handles = [handle._asdict() for handle in picture.handles] if isinstance(picture, Drawing) else []
    head = {"title": picture.title, "description": picture.description, "handles": handles}
    return head | plotly_dict(picture, theme, packing=True)


def download_json(download: Download) -> Json:
    return {"name": download.name, "mime": download.mime, "base64": b64encode(download.content).decode()}


def block_json(block: Block, theme: Theme = "light") -> Json:
    if isinstance(block, Text):
        if block.tone == "heading":
            return {"type": "heading", "text": block.text}
        return {"type": "text", "text": block.text, "tone": block.tone, "citesLines": block.cites_lines}
    if isinstance(block, Figures):
        return {"type": "figures", "figures": [figure_json(picture, theme) for picture in block.pictures]}
    if isinstance(block, Buttons):
        return {"type": "actions", "actions": list(map(_action, block.actions))}
    return {
        "type": "grid",
        "caption": block.caption,
        "headers": block.headers,
        "numeric": [index >= block.text_columns for index in range(len(block.headers))],
        "rows": [[_cell(cell) if isinstance(cell, Cell) else cell for cell in row] for row in block.rows],
    }


def _cell(cell: Cell) -> Json:
    extras = vars(cell) | {"action": cell.action and _action(cell.action)}
    extras["citesLines"] = extras.pop("cites_lines")
    return {"text": cell.text} | {key: value for key, value in extras.items() if value}


def _action(action: Action) -> Json:
    fields = vars(action) | {"download": action.download and download_json(action.download)}
    return {key: value for key, value in fields.items() if value is not None}
