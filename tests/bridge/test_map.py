"""The map as the page gets it."""

import math
import re

import numpy as np
import pytest

from neupunkt.examples import example_texts
from support.bridge import MAP, ask, numbers, traces
from support.surveys import Survey, mesh


def test_the_drawn_ellipse_has_the_size_and_bearing_of_the_result():
    ask("compute", text=example_texts()["jordan-intersection"] + "ellipses 95%")
    drawn = ask("map", **MAP | {"magnification": 100})
    [trace] = traces(drawn, "ellipses")
    arms = (numbers(trace["x"]) + 41315.9835)[:-1] * 1j + (numbers(trace["y"]) - 17493.1569)[:-1]
    # The factor for 95 % with two degrees of freedom is the root of 38.
    assert np.abs(arms).max() == pytest.approx(100 * 0.2030 * math.sqrt(38), rel=1e-3)
    assert np.abs(arms).min() == pytest.approx(100 * 0.1486 * math.sqrt(38), rel=1e-3)
    assert math.degrees(np.angle(arms[np.abs(arms).argmax()])) % 180 == pytest.approx(132.05, abs=0.1)
    assert "6.16" in drawn["caption"]
    west, east, south, north = drawn["range"]
    assert (east - west) / 800 == pytest.approx((north - south) / 500)


def test_a_fitted_map_keeps_its_points_clear_of_the_scale_bars():
    ask("compute", text=example_texts()["traverse"])
    drawn = ask("map", **MAP | {"width": 930, "height": 405})
    _, _, south, north = drawn["range"]
    [texts] = [trace for trace in drawn["figure"]["data"] if "text" in trace]
    bars = [y for y, text in zip(texts["y"], texts["text"], strict=True) if re.search(r"\d mm?\b", text)]
    assert len(bars) == 2
    lowest = min(numbers(trace["y"]).min() for trace in traces(drawn, "points"))
    assert (lowest - max(bars)) * 405 / (north - south) > 20


@pytest.mark.parametrize("colouring", ["residual", "redundancy"])
def test_sights_are_graded_by_colour_and_by_width(colouring):
    survey = mesh(6, 1).distances("P4", ["P0"], error=0.03).polar("P5", ["P4"])
    ask("compute", text=survey.text() + "dir Tree 1\ndist Tree 30")
    graded = traces(ask("map", **MAP | {"colouring": colouring}), "observations")
    assert (
        len({trace["line"]["color"] for trace in graded})
        == len({trace["line"]["width"] for trace in graded})
        == len(graded)
        > 1
    )
    assert re.findall(r"[\d.]+", graded[-1]["name"]) == [{"residual": "3", "redundancy": "0.1"}[colouring]]


def test_a_large_map_is_thinned_and_fills_in_when_zoomed():
    true = {f"N{n}": (40.0 * (n % 50), 40.0 * (n // 50)) for n in range(1500)}
    ask("compute", text=Survey(true, ["N0", "N1499"]).polar("N0", list(true)[1:]).text(given=true))
    whole, near = ask("map", **MAP), ask("map", **MAP | {"range": [390, 610, 390, 510]})
    assert len(whole["figure"]["data"][-1]["text"]) < 80
    assert "Thinned" in whole["caption"]
    assert {"N510", "N511", "N560"} <= set(near["figure"]["data"][-1]["text"])


def test_only_points_that_nothing_was_measured_to_can_be_dragged():
    ask("compute", text=mesh(6, 1).text() + "point New 1 2\npoint K 70 -90 fixed\ndist New ?\nstation K\ndist New ?")
    assert {handle["id"] for handle in ask("map", **MAP)["figure"]["handles"]} == {"New", "K"}


def test_a_levelling_is_said_to_be_a_sketch():
    ask("compute", text="point A height 10 fixed\nstation A\ndh B 1\ndh C 2\nstation B\ndh C 1.002")
    assert "not to scale" in ask("map", **MAP)["caption"]
