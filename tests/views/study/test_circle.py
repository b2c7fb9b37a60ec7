"""The view of the circle construction, and its check of the tolerance."""

import re

from neupunkt.formats.npt.edit import apply_edit
from support.study_sheets import EXAMPLES, ROUND, actions, grids, labels, pictures, shown, texts
from support.surveys import solved


def test_the_circle_finds_the_failure_that_the_coordinate_errors_hide():
    result = solved(EXAMPLES["gotthardt-tolerance"])
    [failure] = texts(shown("circle", result), "warning")
    assert re.search(r"\bP\b.*175 mm.*150 mm.*Both coordinate errors", failure)
    passing = shown("circle", result, "Q")
    assert not texts(passing, "warning") and re.search(r"\bQ\b.*150 mm.*\bP\b", texts(passing)[0])


def test_the_error_is_read_on_the_chosen_bearing():
    [readings] = grids(shown("circle", solved(EXAMPLES["gotthardt-tolerance"]), bearing=100))
    _, _, bearing, variance, error = next(row for row in readings.rows if row[0] == "DEψ")
    assert (bearing, error) == ("100.0 gon", "120 mm") and variance.endswith(" mm²")


def test_a_tolerance_can_be_set_with_a_click():
    text, edit = EXAMPLES["jordan-intersection"], {"op": "set", "line": "tolerance 150mm"}
    assert edit in [action.edit for action in actions(shown("circle", solved(text)))]
    [failure] = texts(shown("circle", solved(apply_edit(text, edit).text)), "warning")
    assert "150 mm" in failure


def test_a_round_ellipse_has_no_axes():
    sheet = shown("circle", solved(ROUND))
    assert {"E", "F", "M", "O"} & set(labels(pictures(sheet)[0])) == {"M", "O"}
    assert re.search(r"\bE\b.*\bF\b", texts(sheet)[-1])
