"""What the page's forms do to the text."""

import math
import re

import numpy as np
import pytest

from neupunkt.formats.npt.reader import read_npt
from support.bridge import ask, column
from support.entries import EMPTY, STARTED, edited, point, sight


@pytest.mark.parametrize(
    ("edit", "field", "code"),
    [
        (point(name=" "), "name", "field-empty"),
        (point(name="A"), "name", "point-name-taken"),
        (point(name="a\u200bb"), "name", "invisible-name"),
        (point(first="", second=""), "first", "fixed-without-coordinate"),
        (point(second=""), "second", "one-coordinate-only"),
        (point(first="east"), "first", "not-a-number"),
        (point(second="1,234"), "second", "ambiguous-comma"),
        (point(second="2 fixed"), "second", "not-a-number"),
        (point(height="?"), "height", "not-a-number"),
        (point(height="1e30"), "height", "value-too-large"),
        (sight(station=""), "station", "field-empty"),
        (sight(target="A"), "target", "same-point-twice"),
        (sight(kind="angle", backsight=""), "backsight", "field-empty"),
        (sight(kind="angle", backsight="C"), "target", "same-point-twice"),
        (sight(value=""), "value", "field-empty"),
        (sight(value="-3"), "value", "length-not-positive"),
        (sight(value="12 off"), "value", "not-a-number"),
        (sight(value="12 # 5"), "value", "not-a-number"),
        (sight(kind="dir", value="412"), "value", "angle-beyond-full-circle"),
        (sight(kind="dir", value="380", angleUnit="deg"), "value", "angle-beyond-full-circle"),
        (sight(kind="dir", value="12.3045", angleUnit="dms"), "value", "angle-in-other-unit"),
        (sight(kind="dir", value="12-61-00", angleUnit="dms"), "value", "dms-out-of-range"),
        (sight(kind="dir", value="12 30 45"), "value", "angle-in-other-unit"),
        (sight(kind="zenith", value="-3"), "value", "zenith-out-of-range"),
        (sight(sd="0"), "sd", "implausible-sd"),
        (sight(sd="2mgon"), "sd", "not-a-quantity"),
        (sight(value="?", sd="2mm+2ppm"), "sd", "planned-length-with-ppm"),
        (sight(kind="dh", length="0"), "length", "levelling-length-not-positive"),
        (sight(kind="dh", length="far"), "length", "not-a-quantity"),
        (sight(kind="dh", sdPerKm="2"), "length", "field-empty"),
        (sight(kind="dh", length="9", sd="1", sdPerKm="2"), "sdPerKm", "sd-given-twice"),
        (sight(kind="dh", length="9", sdPerKm="-2"), "sdPerKm", "implausible-sd"),
        (sight(kind="slope", ht="1.3.0"), "ht", "not-a-number"),
    ],
)
def test_a_refusal_is_about_one_field_and_not_about_the_text(edit, field, code):
    answer = ask("edit", text=STARTED, edit=edit)
    [problem] = answer["problems"]
    assert (answer["text"], problem["field"], problem["code"], problem["line"]) == (None, field, code, None)
    # Whoever fills in a form may never have looked at the text.
    assert not re.search(r"\b([Ll]ine|word|keyword)\b", problem["message"])


@pytest.mark.parametrize(
    ("edit", "line"),
    [
        (sight(kind="dh", value="-1,2045", length="0.35 km"), "dh C -1.2045 length 350"),
        (sight(kind="slope", hi="1.55", ht="1.30", length="9"), "slope C 12.5 hi 1.55 ht 1.30"),
        (sight(sd="3"), "dist C 12.5 sd 3mm"),
        (sight(kind="dir", sd="3", angleUnit="deg"), "dir C 12.5deg sd 3arcsec"),
        (sight(kind="dir", value="12 30 45", angleUnit="dms"), "dir C 12-30-45"),
        (sight(kind="azimuth", value="S 45 W", angleUnit="deg"), "azimuth C 250"),
        (sight(value="100", lengthUnit="ft"), "dist C 30.48 # typed as 100 ft"),
        (point(lengthUnit="ft"), "point N 0.3048 0.6096 fixed # typed as 1 2 ft"),
    ],
)
def test_a_value_is_written_so_that_it_means_what_was_typed(edit, line):
    lines = edited(STARTED, edit).split("\n")
    assert [" ".join(added.split()) for added in lines if added not in STARTED.split("\n")] == [line]


def test_the_length_of_a_run_sets_its_weight():
    text = "point A height 1 fixed\n"
    for length, per_km in (("250", "3"), ("4000", "3"), ("1000", ""), ("250", "1")):
        text = edited(text, sight(kind="dh", length=length, sdPerKm=per_km))
    assert column(ask("compute", text=text)["shown"], "observations", "sd") == pytest.approx([1.5, 6, 3, 0.5])
    assert text.count("sd") == 2


def test_an_entry_is_in_the_projects_conventions_wherever_it_lands():
    later = "units ft deg\norder south west\nangles anticlockwise\npoint B 1 2\nstation A\ndir B 1\n"
    text = EMPTY + "angles clockwise\n" + later
    for edit in (point(height="3"), sight(), sight(kind="dir", value="50")):
        text = edited(text, edit)
    network = read_npt(text)
    assert network.given[network.indices["N"]] == pytest.approx([1, 2, 3], abs=1e-6)
    assert network.observations.value[1:] % [np.inf, math.tau] == pytest.approx([12.5, math.pi / 4], abs=1e-6)
