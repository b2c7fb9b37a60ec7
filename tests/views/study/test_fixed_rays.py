"""The view of a station's connection to its fixed rays."""

import math

from neupunkt.views import show
from support.problems import codes
from support.study_sheets import EXAMPLES, ROUND, grids, shown
from support.surveys import solved


def test_jordans_station_shows_the_books_table():
    orientation, weights, *_ = grids(shown("fixed-rays", solved(EXAMPLES["jordan-station"]), mu=0.5))
    assert "Z = −37.0″, [pδδ] = 42.00, m = 4.58″" in orientation.caption
    new_rays = [(row[0], row[1], row[4]) for row in orientation.rows if not row[5]]
    assert new_rays == [("P", "90-37-22.0", "90-36-45.0"), ("Q", "118-12-54.0", "118-12-17.0")]
    assert [row[2:] for row in weights.rows] == [["0.750", "−0.200"], ["0.600", "−0.286"], ["0.706", "−0.227"]]


def test_stated_errors_of_the_control_preset_the_error_of_the_fixed_bearings():
    text = 'sd direction 2"\npoint J 0 0 fixed\npoint A 0 1000 fixed sd 10mm\npoint P 500 0\n'
    sheet = show("fixed-rays", solved(text + "station J\ndir A ?\ndir P ?\ndist P ?"), "P")
    assert sheet.controls[1]["value"] == round(math.degrees(0.01 / 1000) * 3600 / 2, 2)


def test_distances_alone_leave_nothing_to_orient():
    assert codes(shown("fixed-rays", solved(ROUND)).refusal) == ["nothing-to-orient"]
