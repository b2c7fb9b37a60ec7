"""The view of a three-point resection, and the warning that it shares with the budget."""

import re

import pytest

from support.problems import codes
from support.study_sheets import IN_LINE, shown, texts
from support.surveys import solved


@pytest.mark.parametrize("view", ["budget", "resection"])
def test_the_warning_comes_as_the_point_nears_the_danger_circle(view):
    assert not texts(shown(view, solved(IN_LINE.format("500 500", "300 200"))), "warning")
    [warning] = texts(shown(view, solved(IN_LINE.format("500 500", "20 480"))), "warning")
    assert "near the danger circle, 28.3 m" in warning


def test_the_point_can_be_dragged_near_the_danger_circle_and_onto_it():
    result = solved(IN_LINE.format("500 500", "300 200"))
    [warning] = texts(shown("resection", result, at=[20, 480]), "warning")
    assert "28.3 m" in warning
    assert codes(shown("resection", result, at=[0, 500]).refusal) == ["on-danger-circle"]


def test_points_in_line_make_straight_circles():
    assert re.match("[CD]: ", texts(shown("resection", solved(IN_LINE.format("500 500", "200 0"))))[-1])
    assert " 300 m " in texts(shown("resection", solved(IN_LINE.format("900 0", "400 300"))))[0]
