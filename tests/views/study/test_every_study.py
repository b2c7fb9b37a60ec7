"""What all point studies promise."""

import gc
import re
import weakref

import pytest

from neupunkt.figures.drawing import Drawing
from neupunkt.figures.svg import svg
from neupunkt.messages.language import speaking
from neupunkt.report.text import sheet_text
from neupunkt.views import show, study
from support.problems import codes
from support.pseudo_language import pseudo_language
from support.study_networks import NETWORKS, every_sort
from support.study_sheets import EXAMPLES, grids, pictures, shown
from support.surveys import solved

EXAMPLE_OF = {
    "equivalence": "starkl-equivalence",
    "circle": "gotthardt-tolerance",
    "budget": "ackerl-resection",
    "resection": "ackerl-resection",
    "fixed-rays": "jordan-station",
    "planning": "planning",
    "advice": "planning",
}


@every_sort
def test_every_view_shows_any_network_or_says_why_not(sort):
    result = solved(NETWORKS[sort](1))
    for view in study.VIEWS:
        sheet = shown(view, result, "P6")
        if view == "resection":
            assert codes(sheet.refusal) == ["not-a-resection"]
        elif (view, sort) == ("fixed-rays", "spatial and correlated") and sheet.refusal:
            assert codes(sheet.refusal) == ["rays-correlated"]
        else:
            assert pictures(sheet), sheet.refusal


@pytest.mark.parametrize(("view", "example"), [*EXAMPLE_OF.items(), ("fixed-rays", "jordan-intersection")])
def test_each_step_changes_the_picture_and_leaves_its_frame(view, example):
    result = solved(EXAMPLES[example])
    whole = show(view, result, "P")
    assert whole.citation and 2 <= len(re.findall(r"[.?]( |$)", whole.intro.replace(" ? ", " "))) <= 3
    count = len(whole.controls[-1]["captions"])
    steps = [pictures(show(view, result, "P", {"step": step + 1})) for step in range(count)]
    assert len({"".join(map(svg, step)) for step in steps}) == count > 2
    assert len({tuple(picture.range for picture in step if isinstance(picture, Drawing)) for step in steps}) == 1


@pytest.mark.parametrize("value", [[1e14, -1e14], [0, 0], [1900.42, 2320.18], -1e9, 1e9, "x", None, {}])
def test_any_setting_from_a_link_is_taken_calmly(value):
    result = solved(EXAMPLES["ackerl-resection"])
    settings = dict.fromkeys(("rays", "phase", "auxiliary", "bearing", "at", "mu", "station", "target", "step"), value)
    for view in study.VIEWS:
        assert len(sheet_text(shown(view, result, **settings, kind="resection", show="layouts"))) > 60


def test_a_point_held_in_one_direction_has_a_budget_but_no_equivalent():
    result = solved("point A 0 0 fixed\npoint P 100 50 fixed east\nstation A\ndist P ?\n")
    assert codes(shown("equivalence", result).refusal) == ["ellipse-without-width"]
    assert grids(shown("budget", result))[0].rows[0][3] == "100.0 %"
    assert codes(shown("advice", result).refusal) == ["ellipse-without-width"]


@pytest.mark.parametrize(("view", "example"), EXAMPLE_OF.items())
def test_what_is_remembered_of_a_result_has_no_language(view, example):
    def everything(result):
        sheet = show(view, result, "P")
        return sheet_text(sheet), list(map(svg, pictures(sheet)))

    result = solved(EXAMPLES[example])
    english = everything(result)
    with speaking(pseudo_language()):
        assert everything(result) == everything(solved(EXAMPLES[example])) != english


def test_numbers_are_in_the_projects_units():
    result = solved(NETWORKS["other conventions"](1))
    for view in study.VIEWS:
        assert not re.search(r"\d (mm|m)\b|\[mm?\]", sheet_text(shown(view, result, "P6")))


def test_studies_do_not_keep_a_result_alive():
    result = solved(EXAMPLES["planning"])
    for view in study.VIEWS:
        show(view, result, "P")
    watch = weakref.ref(result)
    del result
    gc.collect()
    assert watch() is None
