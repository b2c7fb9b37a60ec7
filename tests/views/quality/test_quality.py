"""The Quality views, on a point with four distances, whose figures can be worked by hand."""

import math

import pytest

from neupunkt.report.conventions import conventions
from neupunkt.report.statistics import statistics
from neupunkt.report.tables import observations_table, points_table
from neupunkt.views import quality, show
from neupunkt.views.sheet import Buttons, Grid
from support.problems import codes
from support.small_projects import POLAR, TRILATERATION
from support.surveys import solved


def grids(view, text, **settings):
    return [block.rows for block in show(view, solved(text), None, settings).blocks if isinstance(block, Grid)]


def test_fit_gives_the_ratio_and_its_square():
    [(distances, together)] = grids("fit", TRILATERATION)
    # Opposite distances are too long by 3 mm and 0 mm.
    factor = 2 * (1.5 / 2) ** 2 / 2
    assert distances[2:] == together[2:] == ["4", "2.0", f"{math.sqrt(factor):.2f}", f"{factor:.2f}"]


def test_reliability_gives_the_redundancy_number_and_the_minimal_detectable_bias():
    [rows] = grids("reliability", TRILATERATION)
    assert [row[3:5] for row in rows] == [["0.50", f"{4.132 * 2 / math.sqrt(0.5):.1f} mm"]] * 4


def test_blunders_offers_to_switch_off_the_worst_and_on_what_is_off():
    worst, unused = grids("blunders", TRILATERATION + "dist A 50.02\ndist B 50 off\n")
    assert worst[0][-1].action.edit == {"op": "switch", "line": 13, "off": True}
    assert [row[-1].action.edit for row in unused] == [{"op": "switch", "line": 14, "off": False}]


def test_a_typed_pair_is_listed_and_can_be_kept():
    sheet = show("relative", solved(TRILATERATION), None, {"first": "A", "second": "P"})
    [button] = next(block for block in sheet.blocks if isinstance(block, Buttons)).actions
    assert button.edit == {"op": "set", "line": "relative A P"}
    [chosen] = next(block for block in sheet.blocks if isinstance(block, Grid)).rows
    assert chosen[:2] == ["A", "P"] and float(chosen[2]) == pytest.approx(50, abs=0.002)


@pytest.mark.parametrize(("view", "code"), [("fit", "no-fit-to-judge"), ("reliability", "no-checked-observation")])
def test_without_redundancy_there_is_nothing_to_judge(view, code):
    assert codes(show(view, solved(POLAR)).refusal) == [code]


def test_a_geodesist_finds_the_words_of_the_textbook():
    result = solved(
        TRILATERATION
        + "datum free\nellipses 95%\nstation A\ndist B 60\ndist C 80\ndist D 100\nstation D\ndist B 80\ndist C 60\n"
    )
    sheets = [show(view, result) for view in quality.VIEWS]
    in_views = " ".join(f"{sheet.intro} {sheet.citation}" for sheet in sheets).lower()
    helps = [column.help for table in (points_table, observations_table) for column in table(result).columns]
    in_report = " ".join([*helps, *(statement for _, statement in statistics(result)), *conventions(result)]).lower()
    for term in (
        "minimal detectable bias",
        "external reliability",
        "redundancy number",
        "variance factor",
        "chi-square test",
        "data snooping",
        "confidence ellipse",
    ):
        assert term in in_views and term in in_report
    assert "variance components" in in_views and "inner constraints" in in_report
