"""How causes are shown: in their view, on the map, before the blunders and in the report. The causes are made up."""

import math
from dataclasses import replace

import numpy as np
import pytest

from neupunkt.figures.network_map import network_map
from neupunkt.figures.plan import Plan
from neupunkt.messages import coded, msg
from neupunkt.model.causes import Cause
from neupunkt.model.problems import Problem, Remedy
from neupunkt.report.document import report_html
from neupunkt.views import pictures_of, show
from neupunkt.views.sheet import Buttons, Grid, Text
from support.small_projects import POLAR, TRILATERATION
from support.surveys import solved

BAD = TRILATERATION.replace("D 50.001", "D 50.051")
LEVELLING = "point A height 1 fixed\npoint D height 2 fixed\nstation A\ndh P 1\nstation P\ndh D 0.05\n"
RELEASE = {"op": "release-control", "name": "D", "part": "plan"}
SWITCH = {"op": "switch", "line": 12, "off": True}
CONTROL = Cause(
    "control_point",
    coded("made-up", "D has moved."),
    msg("point D moved"),
    ("D",),
    line=7,
    size_shown="50 mm",
    ratio_before=12.5,
    ratio_after=0.9,
    remedies=(Remedy(msg("Release D"), RELEASE),),
    rows=(3,),
    seen_at=((3, (60.03, 80.04, math.nan)),),
)
READING = Cause(
    "observation",
    coded("made-up", "The distance is wrong."),
    msg("distance to D"),
    ("P", "D"),
    line=12,
    ratio_before=12.5,
    explains_all=False,
    remedies=(Remedy(msg("Switch it off"), SWITCH),),
    rows=(3,),
)


def having(*causes, text=BAD):
    return replace(solved(text), causes=causes, problems=())


def blocks(sheet, kind):
    return [block for block in sheet.blocks if isinstance(block, kind)]


def edits(sheet):
    return [action.edit for block in blocks(sheet, Buttons) for action in block.actions]


def warnings(sheet):
    return [block.text for block in blocks(sheet, Text) if block.tone == "warning"]


def in_red(drawing):
    """The rings by their centres, the arrows and the sights."""
    found = {"rings": [], "arrows": [], "sights": []}
    for mark in (mark for mark in drawing.marks if mark.style.colour == "red" and len(mark.places)):
        places = mark.places[~np.isnan(mark.places[:, 0])]
        if np.isnan(mark.places[2, 0]):
            found["arrows" if mark.arrow else "sights"] += places.reshape(-1, 2, 2).round(2).tolist()
        else:
            found["rings"].append(((places.min(axis=0) + places.max(axis=0)) / 2).round(2).tolist())
    return found


def test_each_cause_has_its_evidence_its_click_and_its_figure():
    sheet = show("causes", having(CONTROL, READING))
    [grid] = blocks(sheet, Grid)
    first, second = ([getattr(cell, "text", cell) for cell in row] for row in grid.rows)
    assert [*first[1:3], first[5]] == ["12.50 → 0.90", "50 mm", "7"] and second[5] == "12"
    assert first[3] != second[3] and first[4] != second[4]
    assert edits(sheet) == [RELEASE, SWITCH] and warnings(sheet) == []
    control, reading = map(in_red, pictures_of(sheet))
    assert control["rings"] == [[60, 80]] and control["sights"] == []
    assert reading["rings"] == [] and [end for _, end in reading["sights"]] == [[60, 80]]


def test_it_is_said_when_two_cannot_be_told_apart_or_one_is_not_enough():
    [tie] = warnings(show("causes", having(*(replace(cause, is_tied=True) for cause in (CONTROL, READING)))))
    assert str(READING.label) in tie
    assert len(warnings(show("causes", having(READING, CONTROL)))) == 1


def test_the_map_marks_the_likeliest_cause_and_not_the_outliers_around_it():
    assert in_red(network_map(Plan(having())).drawing)["sights"]
    drawn = network_map(Plan(having(CONTROL, READING)))
    red = in_red(drawn.drawing)
    [(start, tip)] = red["arrows"]
    assert red["rings"] == [start] == [[60, 80]] and red["sights"] == []
    assert (tip[0] - 60) / (tip[1] - 80) == pytest.approx(3 / 4, abs=0.01) and tip[0] > 62
    assert "50.0 mm" in [label.text for label in drawn.drawing.labels]


def test_an_arrow_that_is_long_enough_ends_where_the_point_was_seen():
    swapped = replace(CONTROL, kind="swapped_axes", seen_at=((3, (80.0, 60.0, math.nan)),))
    assert in_red(network_map(Plan(having(swapped))).drawing)["arrows"] == [[[60, 80], [80, 60]]]


def test_a_benchmark_gets_its_ring_and_its_rise_in_a_sketch():
    sunk = replace(CONTROL, seen_at=((1, (math.nan, math.nan, 2.05)),))
    [figure] = pictures_of(show("causes", having(sunk, text=LEVELLING)))
    assert len(in_red(figure)["rings"]) == 1 and any("50.0 mm" in label.text for label in figure.labels)


def test_a_constant_marks_every_distance():
    constant = replace(READING, kind="distance_offset", points=(), rows=())
    [figure] = pictures_of(show("causes", having(constant)))
    assert len(in_red(figure)["sights"]) == 4


def test_blunders_offers_the_cause_first_unless_it_is_one_reading():
    sheet = show("blunders", having(CONTROL, READING))
    assert str(CONTROL.label) in sheet.blocks[0].text and sheet.blocks[1].actions[0].edit == RELEASE
    assert not any(str(READING.label) in text for text in warnings(show("blunders", having(READING, CONTROL))))
    assert RELEASE not in edits(show("blunders", having(READING, CONTROL)))


def test_without_a_cause_each_state_has_its_own_words():
    mend = Remedy(msg("Read as feet"), {"op": "unit", "unit": "ft", "reread": True})
    units = Problem(coded("made-up", "It may be feet."), severity="warning", remedies=(mend,), cause=msg("units"))
    doubt = replace(units, cause=None, doubt=msg("units"))
    sound = having(text=TRILATERATION)
    results = [sound, having(text=POLAR), having(), replace(having(), problems=(units,))]
    sheets = [show("causes", result) for result in [*results, replace(sound, problems=(doubt,))]]
    assert len({tuple(block.text for block in blocks(sheet, Text)) for sheet in sheets}) == 5
    assert [len(warnings(sheet)) for sheet in sheets] == [0, 1, 1, 0, 0]
    assert [edits(sheet) for sheet in sheets] == [[], [], [], [mend.edit], [mend.edit]]
    both = replace(having(READING), problems=(units, replace(units, cause=READING.label)))
    assert in_red(network_map(Plan(replace(both, causes=(CONTROL,)))).drawing)["rings"] == []
    assert edits(show("causes", both)) == [mend.edit, SWITCH] and edits(show("blunders", both))[0] == mend.edit


def test_the_report_has_the_causes_only_when_there_are_any():
    assert "<h2>Causes</h2>" not in report_html(having(), BAD)
    html = report_html(having(CONTROL, READING), BAD)
    assert "<h2>Causes</h2>" in html and "D has moved." in html and "The distance is wrong." in html
