"""The edits that forms, buttons and drags make to the project text."""

import numpy as np
import pytest

from neupunkt.examples import example_texts
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.problems import ProblemError
from support.problems import codes

TEXT = """\
units ft gon  # as on the plan
order north east
point A 0 0 fixed
point "Old oak" 10 20 30  # rough
station A
  dir off 1  # a point called off
  dist off 5 sd 1mm
station B
  dist A 7
"""


def changed(edit, text=TEXT):
    """The lines that the edit brings in, by number."""
    edited = apply_edit(text, edit)
    lines = edited.text.split("\n")
    return {number: " ".join(line.split()) for number, line in enumerate(lines, 1) if line not in text.split("\n")}


def observation(**fields):
    return {"op": "add-observation", "kind": "dir", "station": "A", "target": "C", "value": "12.5"} | fields


@pytest.mark.parametrize(
    ("edit", "lines"),
    [
        (
            {"op": "add-point", "name": "N 1", "first": "1", "second": "2", "role": "fixed"},
            {5: 'point "N 1" 1 2 fixed'},
        ),
        ({"op": "add-point", "name": "BM", "height": "3.5", "role": "fixed"}, {5: "point BM height 3.5 fixed"}),
        (observation(sd="2 mgon"), {8: "dir C 12.5 sd 2mgon"}),
        (observation(kind="angle", station="C", backsight="A", target="B"), {10: "station C", 11: "angle A B 12.5"}),
        (
            {"op": "move-point", "name": "Old oak", "x": 3.048, "y": 0.3048},
            {4: 'point "Old oak" 1.00 10.00 30 # rough'},
        ),
        ({"op": "place", "name": "B", "at": [None, None, 3.048]}, {5: "point B height 10.00"}),
        ({"op": "switch", "line": 6, "off": True}, {6: "dir off 1 off # a point called off"}),
        (
            {"op": "switch-off", "lines": [7, 9, 7]},
            {7: "dist off 5 sd 1mm off", 9: "dist A 7 off"},
        ),
        ({"op": "set", "line": "datum auto"}, {3: "datum auto"}),
        ({"op": "set", "line": "units m gon"}, {1: "units m gon # as on the plan"}),
    ],
)
def test_an_edit_changes_only_the_lines_it_concerns(edit, lines):
    assert changed(edit) == lines


def test_switching_off_and_on_restores_the_text():
    off = apply_edit(TEXT, {"op": "switch", "line": 7, "off": True}).text
    assert read_npt(off).observations.off.tolist() == [False, True, False]
    assert apply_edit(off, {"op": "switch", "line": 7, "off": False}).text == TEXT


def test_switching_a_hidden_line_off_takes_all_its_rows():
    text = example_texts()["rinner-hidden-line"]
    line = text[: text.index("hidden  P")].count("\n") + 1
    off = apply_edit(text, {"op": "switch", "line": line, "off": True}).text
    assert np.count_nonzero(read_npt(off).observations.off) == 3
    assert apply_edit(off, {"op": "switch", "line": line, "off": False}).text == text


@pytest.mark.parametrize(
    ("edit", "code", "field"),
    [
        (observation(value="abc"), "not-an-angle", "value"),
        (observation(target=""), "field-empty", "target"),
        ({"op": "add-point", "name": "A", "first": "1", "second": "2"}, "point-name-taken", "name"),
        ({"op": "add-point", "name": "X", "first": "1"}, "one-coordinate-only", "second"),
        ({"op": "switch", "line": 3, "off": True}, "line-changed", None),
        ({"op": "switch-off", "lines": [7, 8]}, "line-changed", None),
    ],
)
def test_a_bad_edit_is_refused(edit, code, field):
    with pytest.raises(ProblemError) as caught:
        apply_edit(TEXT, edit)
    assert codes(caught.value.problems) == [code]
    assert getattr(caught.value, "field", None) == field


def test_a_new_observation_never_slips_into_a_covariance():
    text = "units m gon\nstation A\ndist B 10\ndist C 12\ncovariance 2 mm\n4 1\n9\n"
    network = read_npt(apply_edit(text, observation(kind="dist", target="D")).text)
    correlated = network.observations.take(network.blocks[0].rows)
    assert [network.names[target] for target in correlated.target] == ["B", "C"]
    assert correlated.sd == pytest.approx([0.002, 0.003])


def test_releasing_a_weighted_point_keeps_its_words_as_a_comment():
    text = "point W 1 2 weighted sd 1cm\n"
    assert apply_edit(text, {"op": "release", "line": 1}).text == "point W 1 2 # weighted sd 1cm\n"


def test_a_sight_planned_from_an_eccentric_station_gets_a_set_up_of_its_own():
    planned = observation(kind="dist", station="Tower", target="C", value="?")
    text = apply_edit(example_texts()["rinner-eccentric"], planned).text
    assert text.split()[-5:] == ["station", "Tower", "dist", "C", "?"]
