"""The sheets of the point studies, by their structure."""

import json
import re
from xml.etree import ElementTree

from neupunkt.bridge.encoding import block_json
from neupunkt.examples import example_texts
from neupunkt.figures.svg import svg
from neupunkt.report.text import sheet_text
from neupunkt.views import show
from neupunkt.views.sheet import Buttons, Figures, Grid, Text

EXAMPLES = example_texts()

ROUND = "point A 0 100 fixed\npoint B 100 0 fixed\npoint P 0 0\nstation P\ndist A ?\ndist B ?\n"
IN_LINE = "point A 0 0 fixed\npoint M 500 0 fixed\npoint B {} fixed\npoint P {}\nstation P\nangle A M ?\nangle M B ?\n"


def shown(view, result, point="P", **settings):
    """The sheet, once it is clear that the page and the report can show it."""
    sheet = show(view, result, point, settings)
    json.dumps([sheet.controls, *map(block_json, sheet.blocks)], allow_nan=False)
    for picture in pictures(sheet):
        ElementTree.fromstring(svg(picture))
    assert not re.search(r"\b(nan|inf)\b", sheet_text(sheet))
    return sheet


def pictures(sheet):
    return [picture for block in sheet.blocks if isinstance(block, Figures) for picture in block.pictures]


def labels(picture):
    return [label.text for label in picture.labels]


def actions(sheet):
    return [action for block in sheet.blocks if isinstance(block, Buttons) for action in block.actions]


def grids(sheet):
    return [block for block in sheet.blocks if isinstance(block, Grid)]


def texts(sheet, tone="plain"):
    return [block.text for block in sheet.blocks if isinstance(block, Text) and block.tone == tone]
