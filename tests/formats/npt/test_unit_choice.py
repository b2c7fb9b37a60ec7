"""Choosing a unit in a form."""

import math

import numpy as np
import pytest

from neupunkt.examples import example_texts
from neupunkt.formats.npt.reader import read_npt
from support.bridge import ask
from support.entries import EMPTY, STARTED, edited, point, sight
from support.problems import codes


@pytest.mark.parametrize(
    ("text", "edit", "units"),
    [
        (EMPTY, {"op": "unit", "unit": "usft"}, "units  usft gon   # mine"),
        (EMPTY + "point A 1 2 fixed", {"op": "unit", "unit": "dms"}, "units  m dms   # mine"),
        (EMPTY, point(lengthUnit="ft"), "units  ft gon   # mine"),
        ("units ft\n", sight(kind="dir", angleUnit="deg"), "units ft deg"),
        ("", sight(kind="dir", angleUnit="gon"), "units  gon"),
    ],
)
def test_a_unit_becomes_the_projects_while_no_number_depends_on_it(text, edit, units):
    assert edited(text, edit).split("\n")[0] == units


@pytest.mark.parametrize("name", list(example_texts()))
def test_choosing_a_unit_never_changes_what_the_text_means(name):
    text = example_texts()[name]
    before = read_npt(text)
    for unit in ("m", "ft", "usft", "gon", "deg", "dms"):
        after = read_npt(edited(text, {"op": "unit", "unit": unit}))
        np.testing.assert_allclose(after.given, before.given, rtol=1e-12)
        np.testing.assert_allclose(after.observations.value, before.observations.value, rtol=1e-12)
        np.testing.assert_allclose(after.observations.sd, before.observations.sd, rtol=1e-12)


def test_a_text_with_an_error_keeps_its_units():
    assert edited(STARTED + "oops", {"op": "unit", "unit": "ft"}) == STARTED + "oops"


def test_numbers_are_read_in_another_unit_only_on_request():
    assert edited(STARTED, {"op": "unit", "unit": "deg"}) == STARTED
    reread = edited(STARTED, {"op": "unit", "unit": "deg", "reread": True})
    assert read_npt(reread).observations.value[0] == pytest.approx(math.radians(50))
    answer = ask("edit", text=STARTED, edit={"op": "unit", "unit": "dms", "reread": True})
    assert answer["text"] is None and codes(answer["problems"]) == ["numbers-not-in-unit"]
