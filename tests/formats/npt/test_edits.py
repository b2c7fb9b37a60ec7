"""Reading the project text, and the edits that forms, buttons and drags make to it."""

import math

import pytest

from neupunkt.examples import example_texts
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.problems import ProblemError

HEAD = "units m dms\norder east north\npoint A 0 0 fixed\nstation A\n"
FAULTS = {
    "dri B 10-00-00": "Did you mean 'dir'?",
    "dir B 10-61-00": "61 minutes",
    "dir B 10.5": "such as 317-04-49",
    "dir B": "The line ends where the angle should follow",
    "dir A 10-00-00": "names A twice",
    "dist B -3": "must be above zero",
    "dist B nan": "Expected a number",
    "dist B 1,234": "could be 1.234 or 1234",
    "dist B 10 sd 2": "with its unit",
    "dist B 10 sd 0mm": "must be above zero",
    'dist B 10 sd 2"': "such as 2mm",
    "dist B 10 11": "is not known here",
    "point A 0 1 fixed": "given before, on line 3",
    "point C 5": "One number is not a position",
    "point D fixed": "has no east coordinate",
    'point "E 1 2': "quotation mark",
    "order east west": "at right angles",
    "ellipses 95": "such as 95%",
}


def test_every_error_is_found_at_once_with_its_line_and_remedy():
    with pytest.raises(ProblemError) as caught:
        read_npt(HEAD + "\n".join(FAULTS))
    assert [problem.line for problem in caught.value.problems] == list(range(5, 5 + len(FAULTS)))
    for problem, words in zip(caught.value.problems, FAULTS.values(), strict=True):
        assert words in problem.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("station A\ndir B 12.5", "could be gon or degrees"),
        ("dist B 12.5", "has no station"),
        (HEAD + "dist B 1\ndist C 2\ncovariance 2 mm\n1 2\n1", "not positive definite"),
        (HEAD + "dist B 1\ndist C 2\ncovariance 2 mm\n1 0", "needs 2 rows"),
    ],
)
def test_what_is_ambiguous_or_impossible_is_refused(text, words):
    with pytest.raises(ProblemError, match=words):
        read_npt(text)


@pytest.mark.parametrize("angle", ["317-04-49", "317 04 49", "317°04'49\"", "317°04′49″", "N42-55-11W", "-42-55-11"])
def test_ways_to_write_an_angle(angle):
    value = read_npt(f"{HEAD}azimuth B {angle}").observations.value[0]
    assert math.degrees(value) % 360 == pytest.approx(317 + 4 / 60 + 49 / 3600)


def test_an_unstated_order_of_the_coordinates_is_said():
    assert "east, then north" in read_npt("point A 1 2").problems[0].message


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
        ({"op": "place", "name": "B", "at": [None, None, 3.048]}, {5: "point B - - 10.00"}),
        ({"op": "switch", "line": 6, "off": True}, {6: "dir off 1 off # a point called off"}),
        ({"op": "set", "line": "datum auto"}, {3: "datum auto"}),
        ({"op": "set", "line": "units m gon"}, {1: "units m gon # as on the plan"}),
    ],
)
def test_an_edit_changes_only_its_own_lines(edit, lines):
    assert changed(edit) == lines


def test_switching_off_and_on_restores_the_text():
    off = apply_edit(TEXT, {"op": "switch", "line": 7, "off": True}).text
    assert read_npt(off).observations.off.tolist() == [False, True, False]
    assert apply_edit(off, {"op": "switch", "line": 7, "off": False}).text == TEXT


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (observation(value="abc"), "Expected an angle"),
        (observation(target=""), "Fill in the target"),
        ({"op": "add-point", "name": "A", "first": "1", "second": "2"}, "has a point A already"),
        ({"op": "add-point", "name": "X", "first": "1"}, "both coordinates"),
        ({"op": "switch", "line": 3, "off": True}, "has changed"),
    ],
)
def test_a_bad_edit_is_refused(edit, words):
    with pytest.raises(ProblemError, match=words):
        apply_edit(TEXT, edit)


def test_a_new_observation_never_slips_into_a_covariance():
    text = "units m gon\nstation A\ndist B 10\ndist C 12\ncovariance 2 mm\n4 1\n9\n"
    network = read_npt(apply_edit(text, observation(kind="dist", target="D")).text)
    assert [network.describe(row) for row in network.blocks[0].rows] == ["distance A → B", "distance A → C"]


def test_releasing_a_weighted_point_keeps_its_words_as_a_comment():
    text = "point W 1 2 weighted sd 1cm\n"
    assert apply_edit(text, {"op": "release", "line": 1}).text == "point W 1 2 # weighted sd 1cm\n"


def test_a_sight_planned_from_an_eccentric_station_gets_a_set_up_of_its_own():
    planned = observation(kind="dist", station="Tower", target="C", value="?")
    text = apply_edit(example_texts()["rinner-eccentric"], planned).text
    assert text.split()[-5:] == ["station", "Tower", "dist", "C", "?"]
