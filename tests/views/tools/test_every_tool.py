"""What holds for all the tools."""

import json
import re

import pytest

import neupunkt
from neupunkt.bridge.encoding import block_json
from neupunkt.views import show, tools
from support.problems import refused
from support.tool_sheets import EXAMPLES, grids, result_of

VARIED = ("rinner", "hristow", "embacher", "schneider", "levelling", "planning", "site")


@pytest.mark.parametrize("example", [None, *(name for name in EXAMPLES if name.startswith(VARIED))])
def test_every_tool_renders_or_says_why(example):
    result = example and result_of(example)
    for view in tools.VIEWS:
        first = show(view, result)
        choices = [one for one in first.controls if one["type"] == "choice" and one["id"] in ("task", "source", "fit")]
        for settings in [{}, *({one["id"]: option["value"]} for one in choices for option in one["options"][1:])]:
            sheet = show(view, result, None, settings)
            assert sheet.intro and sheet.citation and sheet.blocks
            encoded = json.dumps([block_json(block) for block in sheet.blocks], allow_nan=False)
            assert not re.search(r"\b(nan|inf)\b", encoded), (view, settings)
            for grid in grids(sheet):
                assert {len(row) for row in grid.rows} == {len(grid.headers)}, (view, grid.caption)


@pytest.mark.parametrize(
    ("view", "code"),
    [
        ("reductions", "projection-needed"),
        ("hidden-lines", "indirect-observation-needed"),
        ("transform", "list-needed"),
    ],
)
def test_a_tool_with_nothing_to_work_on_refuses_a_program(view, code):
    with refused(code):
        neupunkt.view(view)


def test_a_setting_that_is_no_option_is_told():
    with refused("bad-view-setting"):
        neupunkt.view("working", source="printd")
