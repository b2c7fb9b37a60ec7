"""What the page's forms and buttons do to the text."""

import math
import re

import numpy as np
import pytest

from neupunkt.examples import example_texts
from neupunkt.formats.npt.reader import read_npt
from support.bridge import ask, column, view
from support.surveys import mesh

EMPTY = "units  m gon   # mine\norder east north\n"
STARTED = EMPTY + "point A 100 200 fixed\nstation A\n  dir B 50\n  dist B 70\n"


def point(**fields):
    return {"op": "add-point", "name": "N", "first": "1", "second": "2", "role": "fixed"} | fields


def sight(**fields):
    return {"op": "add-observation", "kind": "dist", "station": "A", "target": "C", "value": "12.5"} | fields


def edited(text, edit):
    answer = ask("edit", text=text, edit=edit)
    assert answer["problems"] == []
    return answer["text"]


@pytest.mark.parametrize(
    ("edit", "field"),
    [
        (point(name=" "), "name"),
        (point(name="A"), "name"),
        (point(name="a\u200bb"), "name"),
        (point(first="", second=""), "first"),
        (point(second=""), "second"),
        (point(first="east"), "first"),
        (point(second="1,234"), "second"),
        (point(second="2 fixed"), "second"),
        (point(height="?"), "height"),
        (point(height="1e30"), "height"),
        (sight(station=""), "station"),
        (sight(target="A"), "target"),
        (sight(kind="angle", backsight=""), "backsight"),
        (sight(kind="angle", backsight="C"), "target"),
        (sight(value=""), "value"),
        (sight(value="-3"), "value"),
        (sight(value="12 off"), "value"),
        (sight(value="12 # 5"), "value"),
        (sight(kind="dir", value="412"), "value"),
        (sight(kind="dir", value="380", angleUnit="deg"), "value"),
        (sight(kind="dir", value="12.3045", angleUnit="dms"), "value"),
        (sight(kind="dir", value="12-61-00", angleUnit="dms"), "value"),
        (sight(kind="dir", value="12 30 45"), "value"),
        (sight(kind="zenith", value="-3"), "value"),
        (sight(sd="0"), "sd"),
        (sight(sd="2mgon"), "sd"),
        (sight(value="?", sd="2mm+2ppm"), "sd"),
        (sight(kind="dh", length="0"), "length"),
        (sight(kind="dh", length="far"), "length"),
        (sight(kind="dh", sdPerKm="2"), "length"),
        (sight(kind="dh", length="9", sd="1", sdPerKm="2"), "sdPerKm"),
        (sight(kind="dh", length="9", sdPerKm="-2"), "sdPerKm"),
        (sight(kind="slope", ht="1.3.0"), "ht"),
    ],
)
def test_a_refusal_is_about_one_field_and_not_about_the_text(edit, field):
    answer = ask("edit", text=STARTED, edit=edit)
    [problem] = answer["problems"]
    assert (answer["text"], problem["field"], problem["line"]) == (None, field, None)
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
    assert [" ".join(own.split()) for own in lines if own not in STARTED.split("\n")] == [line]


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
    assert ask("edit", text=STARTED, edit={"op": "unit", "unit": "dms", "reread": True})["text"] is None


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


@pytest.mark.parametrize("view_id", ["blunders", "reliability", "budget", "fixed-rays", "working"])
def test_a_view_marks_every_line_that_it_cites(view_id):
    survey = mesh(6, 1, fixed=4)
    text = survey.text() + "\n".join(["station P4", *survey.stations["P4"][:3], "dist P0 5 off"])
    ask("compute", text=text)
    blocks, pieces = view(view_id, "P4", station="0"), []
    for block in blocks:
        pieces += [("", block)] * (block["type"] == "text")
        pieces += [pair for row in block.get("rows", ()) for pair in zip(block["headers"], row, strict=True)]
    cited = []
    for header, piece in pieces:
        piece = piece if isinstance(piece, dict) else {"text": piece}
        if lines := re.findall(r"\d+" if header == "Line" else r"\bline (\d+)", piece["text"]):
            assert piece.get("citesLines"), piece
            cited += lines
    assert cited and {text.split("\n")[int(line) - 1].split()[0] for line in cited} <= {"dir", "dist", "angle"}
