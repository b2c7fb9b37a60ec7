"""Edits that come from the page."""

import pytest

from support.bridge import ask
from support.entries import STARTED, edited, point, sight
from support.problems import codes


@pytest.mark.parametrize(
    "edit",
    [
        {"op": "switch", "line": 5, "off": True},
        {"op": "set", "line": "relative A B"},
        {"op": "set", "line": "estimate scale"},
        {"op": "set", "line": "datum auto"},
        {"op": "release", "line": 7},
        {"op": "place", "name": "B", "at": [1, 2, None]},
    ],
    ids=lambda edit: f"{edit['op']} {edit.get('line', '')}",
)
def test_a_button_pressed_twice_does_its_work_once(edit):
    text = STARTED + "point W 1 2 weighted sd 1cm\n"
    once = edited(text, edit)
    assert text != once == edited(once, edit)


def test_switching_off_what_is_off_leaves_its_line_alone():
    text = "station A\ndist B 5 OFF sd 1mm # wet\n"
    assert edited(text, {"op": "switch", "line": 2, "off": True}) == text


@pytest.mark.parametrize(
    "edit",
    [
        None,
        "switch",
        [],
        {},
        {"op": "explode"},
        {"op": ["set"]},
        {"op": "switch", "line": 5},
        {"op": "switch", "line": "5", "off": True},
        {"op": "switch", "line": True, "off": True},
        {"op": "switch", "line": 5.5, "off": True},
        {"op": "switch", "line": 5, "off": "no"},
        {"op": "release"},
        {"op": "move-point", "name": "B", "x": None, "y": 2},
        {"op": "place", "name": "B", "at": [1, 2]},
        {"op": "place", "name": "B", "at": [1, "2", None]},
        {"op": "place", "name": "B", "at": "123"},
        {"op": "set", "line": 5},
        {"op": "set", "line": " "},
        {"op": "set", "line": "( auto"},
        {"op": "set", "line": "datum auto\npoint X 1 2"},
        {"op": "unit", "unit": "km"},
        point(role="datum"),
        point(lengthUnit="gon"),
        point(first=1),
        point(hieght="3"),
        sight(kind="vector"),
        sight(angleUnit=None),
    ],
    ids=repr,
)
def test_a_malformed_edit_is_refused(edit):
    answer = ask("edit", text=STARTED, edit=edit)
    assert answer["text"] is None and codes(answer["problems"]) == ["malformed-edit"]


def test_a_call_without_its_edit_is_refused():
    assert codes(ask("edit", text=STARTED)["problems"]) == ["malformed-edit"]


def test_a_drag_may_end_on_whole_numbers():
    moved = edited(STARTED, {"op": "move-point", "name": "B", "x": 1, "y": 2.5})
    assert "point B  1.00  2.50" in moved.split("\n")
