"""The view of equivalent intersections and resections."""

import numpy as np
import pytest

from neupunkt.report.text import sheet_text
from neupunkt.views import show
from support.study_sheets import EXAMPLES, ROUND, actions, grids, pictures, shown, texts
from support.surveys import solved


def test_the_sliders_move_the_rays_and_leave_the_ellipse_and_the_frames():
    result = solved(EXAMPLES["starkl-equivalence"])
    first, second = (
        pictures(show("equivalence", result, "P", settings)) for settings in ({}, {"rays": 7, "phase": 200})
    )

    def drawn(picture, colour):
        return np.vstack([mark.places for mark in picture.marks if mark.style.colour == colour])

    assert [picture.range for picture in first] == [picture.range for picture in second]
    assert np.array_equal(drawn(first[0], "blue"), drawn(second[0], "blue"))
    assert len(drawn(first[0], "red")) < len(drawn(second[0], "red"))


def test_the_auxiliary_point_snaps_to_a_tip_and_its_target_goes_to_infinity():
    result = solved(EXAMPLES["starkl-equivalence"])
    centred = shown("equivalence", result, kind="resection")
    assert not texts(centred, "warning") and "∞" not in sheet_text(centred)
    tip = next(label for label in pictures(centred)[1].labels if label.text == "E₂")
    snapped = shown("equivalence", result, kind="resection", auxiliary=[tip.x + 0.01, tip.y])
    [warning], [button] = texts(snapped, "warning"), actions(snapped)
    assert "T₂" in warning and "E₂" in warning
    assert [row[0] for row in grids(snapped)[0].rows if row[2] == "∞"] == ["T₂"]
    opened = solved(button.open)
    assert opened.ellipses[0][opened.network.index_of("P")] == pytest.approx(result.ellipses[0][5])


def test_the_real_polygon_is_labelled_where_the_neighbours_are_uncertain():
    for example, is_held in (("starkl-equivalence", False), ("ackerl-resection", True), ("jordan-station", True)):
        sheet = show("equivalence", solved(EXAMPLES[example]), "P")
        assert any("neighbours held" in label.text for label in pictures(sheet)[2].labels) == is_held
        assert ("with its neighbours held" in sheet_text(sheet)) == is_held


def test_the_polygon_of_a_round_ellipse_closes():
    assert "W = 0" in grids(shown("equivalence", solved(ROUND)))[1].caption
