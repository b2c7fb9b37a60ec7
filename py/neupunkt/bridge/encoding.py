"""The engine's objects in the forms that the page reads."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

from neupunkt.arrays import Floats, Ints
from neupunkt.figures.drawing import Drawing, Picture
from neupunkt.figures.map_frame import Choice
from neupunkt.figures.palette import Theme
from neupunkt.figures.plotly_dict import packed, plotly_dict
from neupunkt.model.problems import Problem, Remedy
from neupunkt.report.tables import Column, Table, Words
from neupunkt.views.sheet import Action, Block, Buttons, Cell, Download, Figures, Text

if TYPE_CHECKING:
    from neupunkt.bridge import protocol


def problems_json(problems: Iterable[Problem]) -> list[protocol.Problem]:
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


def remedies_json(remedies: Iterable[Remedy]) -> list[protocol.Action]:
    return [{"label": str(remedy.label), "edit": remedy.edit} for remedy in remedies]


def choice_json(choice: Choice) -> protocol.Choice:
    label = f"{choice.point}: {choice.remedy.label}"
    return {"x": choice.x, "y": choice.y, "action": {"label": label, "edit": choice.remedy.edit}}


def array_json(values: Floats | Ints) -> protocol.Packed:
    return cast("protocol.Packed", packed(values))


def table_json(table: Table) -> protocol.Table:
    return {
        "id": cast("protocol.TableId", table.id),
        "title": table.title,
        "length": len(table.lines),
        "columns": list(map(_column, table.columns)),
        "lines": array_json(table.lines),
        "from": array_json(table.stations),
        "to": array_json(table.targets),
        "marks": array_json(table.marks),
    }


def _column(column: Column) -> protocol.Column:
    key, header = column.key, column.header
    encoded: protocol.Column
    if isinstance(column, Words):
        encoded = {
            "type": "text",
            "key": key,
            "header": header,
            "labels": column.labels,
            "codes": array_json(column.codes),
        }
    else:
        values, decimals = array_json(column.values), column.decimals
        if column.is_dms:
            encoded = {"type": "dms", "key": key, "header": header, "values": values, "decimals": decimals}
        else:
            encoded = {"type": "number", "key": key, "header": header, "values": values, "decimals": decimals}
            if column.by_size:
                encoded["bySize"] = True
    if column.help:
        encoded["help"] = column.help
    return encoded


def figure_json(picture: Picture, theme: Theme) -> protocol.Figure:
    plotted = plotly_dict(picture, theme, packing=True)
    handles = picture.handles if isinstance(picture, Drawing) else ()
    return {
        "title": picture.title,
        "description": picture.description,
        "data": plotted["data"],
        "layout": plotted["layout"],
        "handles": [{"id": handle.id, "x": handle.x, "y": handle.y, "label": handle.label} for handle in handles],
    }


def download_json(download: Download) -> protocol.Download:
    return {"name": download.name, "mime": download.mime, "base64": b64encode(download.content).decode()}


def block_json(block: Block, theme: Theme = "light") -> protocol.Block:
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


def _cell(cell: Cell) -> protocol.Cell:
    encoded: protocol.Cell = {"text": cell.text}
    if cell.explanation:
        encoded["explanation"] = cell.explanation
    if cell.sources:
        encoded["sources"] = cell.sources
    if cell.action:
        encoded["action"] = _action(cell.action)
    if cell.strong:
        encoded["strong"] = True
    if cell.cites_lines:
        encoded["citesLines"] = True
    return encoded


def _action(action: Action) -> protocol.Action:
    encoded: protocol.Action = {"label": action.label}
    if action.edit is not None:
        encoded["edit"] = action.edit
    if action.open is not None:
        encoded["open"] = action.open
    if action.download is not None:
        encoded["download"] = download_json(action.download)
    if action.settings is not None:
        encoded["settings"] = action.settings
    return encoded
