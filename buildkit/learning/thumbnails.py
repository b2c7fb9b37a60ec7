"""Runs inside Pyodide, for thumbnails.ts: draws each example small and without words."""

import json
import re
from dataclasses import replace
from typing import Any

from neupunkt.adjustment.result import Result
from neupunkt.diagnosis.workflow import adjust
from neupunkt.examples import example_texts
from neupunkt.figures.drawing import Drawing, Mark
from neupunkt.figures.network_map import network_map
from neupunkt.figures.palette import PALETTES
from neupunkt.figures.plan import Plan
from neupunkt.figures.svg import svg
from neupunkt.formats.npt.reader import read_npt
from neupunkt.views import pictures_of, show

WIDTH_PX, HEIGHT_PX = 300, 190
DARKER = {light: PALETTES["dark"][name] for name, light in PALETTES["light"].items()}
DARKER["#fff"] = PALETTES["dark"]["paper"]


def draw_all(wishes_json: str) -> str:
    texts, thumbnails = example_texts(), {}
    for name, wish in json.loads(wishes_json).items():
        result = adjust(read_npt(texts[name]))
        light = svg(_bare(_figure(result, wish) if "view" in wish else _map(result, wish)))
        thumbnails[name] = {"light": light, "dark": re.sub(r"#\w+", lambda old: DARKER.get(old[0], old[0]), light)}
    return json.dumps(thumbnails)


def _map(result: Result, wish: dict[str, Any]) -> Drawing:
    return network_map(Plan(result), WIDTH_PX, HEIGHT_PX, colouring=wish.get("colouring", "plain")).drawing


def _figure(result: Result, wish: dict[str, Any]) -> Drawing:
    sheet = show(wish["view"], result, wish.get("point"), wish.get("settings"))
    return [picture for picture in pictures_of(sheet) if isinstance(picture, Drawing)][int(wish.get("figure", 0))]


def _bare(drawing: Drawing) -> Drawing:
    marks = [replace(mark, style=mark.style._replace(name="")) for mark in drawing.marks if not _is_scale_bar(mark)]
    return Drawing(
        drawing.title, "", None, drawing.range, drawing.equal_scale, height=HEIGHT_PX, width=WIDTH_PX, marks=marks
    )


def _is_scale_bar(mark: Mark) -> bool:
    """A level line with a tick at each end. Without its label it would mean nothing."""
    if len(mark.places) != 4:
        return False
    x, y = mark.places.T
    return bool(x[0] == x[1] and y[1] == y[2] and x[2] == x[3])
