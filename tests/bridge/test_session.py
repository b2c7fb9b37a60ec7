"""The calls that the page makes."""

import json
import math

import numpy as np
import pytest

from neupunkt.examples import example_texts
from support.bridge import MAP, ask, numbers, reply, traces
from support.surveys import Survey, mesh

LEVELLING = "point A height 10 fixed\nsd dh 1mm\nstation A\ndh B 1\ndh C 2\nstation B\ndh C 1.002"


def test_tables_are_in_the_projects_own_units_and_axes():
    text = "units ft deg\norder south west\nangles anticlockwise\nsd distance 0.01ft azimuth 1arcsec\n"
    shown = ask("compute", text=text + "point A 0 0 fixed\nstation A\nazimuth P 90\ndist P 100.00\ndist P 100.02")[
        "shown"
    ]
    points, rows = ({column["key"]: column for column in table["columns"]} for table in shown["tables"])
    assert points["west"]["header"] == "West [ft]"
    assert numbers(points["west"]["values"]) == pytest.approx([0, 100.01])
    assert numbers(points["bearing"]["values"])[1] == pytest.approx(90)
    assert numbers(rows["angle"]["values"])[0] == pytest.approx(90)
    assert numbers(rows["residual"]["values"]) == pytest.approx([0, 0.01, -0.01], abs=1e-6)


def test_the_drawn_ellipse_has_the_size_and_bearing_of_the_result():
    ask("compute", text=example_texts()["jordan-intersection"] + "ellipses 95%")
    drawn = ask("map", **MAP | {"magnification": 100})
    [trace] = traces(drawn, "ellipses")
    arms = (numbers(trace["x"]) + 41315.9835)[:-1] * 1j + (numbers(trace["y"]) - 17493.1569)[:-1]
    # The factor for 95 % with two degrees of freedom is the root of 38.
    assert np.abs(arms).max() == pytest.approx(100 * 0.2030 * math.sqrt(38), rel=1e-3)
    assert np.abs(arms).min() == pytest.approx(100 * 0.1486 * math.sqrt(38), rel=1e-3)
    assert math.degrees(np.angle(arms[np.abs(arms).argmax()])) % 180 == pytest.approx(132.05, abs=0.1)
    assert "factor 6.16" in drawn["caption"]
    west, east, south, north = drawn["range"]
    assert (east - west) / 800 == pytest.approx((north - south) / 500)


def test_a_fitted_map_keeps_its_points_clear_of_the_scale_bars():
    ask("compute", text=example_texts()["traverse"])
    drawn = ask("map", **MAP | {"width": 930, "height": 405})
    _, _, south, north = drawn["range"]
    [labels] = [trace for trace in drawn["figure"]["data"] if "text" in trace]
    bars = [y for y, text in zip(labels["y"], labels["text"], strict=True) if text.startswith(("map", "ellipses"))]
    lowest = min(numbers(trace["y"]).min() for trace in traces(drawn, "points"))
    assert (lowest - max(bars)) * 405 / (north - south) > 20


def test_the_last_good_result_outlives_an_error_but_not_a_new_project():
    ask("compute", text=LEVELLING)
    broken = ask("compute", text=LEVELLING + "\nnonsense")
    assert broken["shown"] is None and broken["problems"][0]["line"] == 8
    assert "A sketch, not to scale" in ask("map", **MAP)["caption"]
    ask("compute", text="nonsense", fresh=True)
    assert "no result yet" in reply("map", **MAP)["failure"]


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
    assert graded[-1]["name"] == {"residual": "over 3 sd", "redundancy": "below 0.1"}[colouring]


def test_a_large_map_is_thinned_and_fills_in_when_zoomed():
    true = {f"N{n}": (40.0 * (n % 50), 40.0 * (n // 50)) for n in range(1500)}
    ask("compute", text=Survey(true, ["N0", "N1499"]).polar("N0", list(true)[1:]).text(given=true))
    whole, near = ask("map", **MAP), ask("map", **MAP | {"range": [390, 610, 390, 510]})
    assert "Thinned" in whole["caption"] and len(whole["figure"]["data"][-1]["text"]) < 80
    assert {"N510", "N511", "N560"} <= set(near["figure"]["data"][-1]["text"])


def test_only_points_that_nothing_was_measured_to_can_be_dragged():
    ask("compute", text=mesh(6, 1).text() + "point New 1 2\npoint K 70 -90 fixed\ndist New ?\nstation K\ndist New ?")
    assert {handle["id"] for handle in ask("map", **MAP)["figure"]["handles"]} == {"New", "K"}


@pytest.mark.parametrize("name", ["<b>x</b>", "<a href=javascript:alert(1)>y</a>", "</style><script>"])
def test_markup_in_names_stays_text_in_every_figure_and_the_report(name):
    ask("compute", text=mesh(6, 1).text(f"title {name}", f"note {name}").replace("P4", f'"{name}"'))
    views = [ask("view", id=view["id"], point=name, settings={}, theme="dark") for view in ask("catalogue")["views"]]
    figures = [ask("map", **MAP)["figure"]]
    figures += [
        own for view in views for block in view["blocks"] if block["type"] == "figures" for own in block["figures"]
    ]
    plotted = json.dumps([(figure["data"], figure["layout"]) for figure in figures])
    studies = [{"id": view["id"], "point": name, "settings": {}} for view in ask("catalogue")["views"]]
    for output in (plotted, ask("report", studies=studies)["html"]):
        assert name not in output and name.replace("<", "&lt;").replace(">", "&gt;") in output


@pytest.mark.parametrize("text", [LEVELLING, "point A 0 0 fixed\npoint B 3 4 fixed\nstation A\ndist B 5", "nonsense"])
def test_every_view_answers_or_says_why_not_whatever_its_settings(text):
    ask("compute", text=text, fresh=True)
    for entry in ask("catalogue")["views"]:
        view = ask("view", id=entry["id"], point="B", settings={}, theme="light")
        assert view["blocks"]
        for junk in (1e300, [None, "x"], "\0", {}):
            settings = {control["id"]: junk for control in view["controls"]}
            assert ask("view", id=entry["id"], point="B", settings=settings, theme="light")["blocks"]


def test_a_fault_in_the_program_is_no_traceback(monkeypatch):
    monkeypatch.setattr("neupunkt.bridge.session.adjust", lambda *_: 1 / 0)
    assert "your text is safe" in reply("compute", text=LEVELLING)["failure"]
