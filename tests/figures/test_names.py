"""The names of points in figures."""

import html
import json
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

import neupunkt
from neupunkt.figures.lettering import short
from support.bridge import MAP, ask, labels, numbers, traces, view
from support.surveys import Survey, corridor, mesh

# Of a digit at 12 pixels, in the widest font that a browser may choose.
DIGIT_PX = 7.6


def name_boxes(svg):
    """Left, right and base line of each name of 12 digits, and the width of the figure."""
    root, boxes = ElementTree.fromstring(svg), []
    for text in root.iter("{http://www.w3.org/2000/svg}text"):
        if re.fullmatch(r"\d{12}", text.text or ""):
            left = float(text.get("x")) - 12 * DIGIT_PX * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
            boxes.append((left, left + 12 * DIGIT_PX, float(text.get("y"))))
    return boxes, float(root.get("width"))


def assert_legible(svg, least):
    boxes, width = name_boxes(svg)
    assert len(boxes) >= least
    assert all(left >= 0 and right <= width for left, right, _ in boxes)
    assert not [(a, b) for a, b in combinations(boxes, 2) if a[0] < b[1] and b[0] < a[1] and abs(a[2] - b[2]) < 12]


@pytest.mark.parametrize("stations", [2, 8, 25, 100])
def test_no_name_lies_on_another_or_over_the_edge(stations):
    result = neupunkt.parse(corridor(stations).text()).adjust()
    assert_legible(result.figure().to_svg(), 6)
    assert_legible(result.view("reliability").figures[0].to_svg(), 6)
    for figure in result.view("relative").figures:
        assert_legible(figure.to_svg(), 6)


def test_zooming_in_brings_back_every_name():
    survey = corridor(25)
    ask("compute", text=survey.text())
    near = {name for name, (_, north) in survey.true.items() if 600 < north < 720}
    assert not near <= set(labels(ask("map", **MAP)["figure"]))
    assert near <= set(labels(ask("map", **MAP | {"range": [-50, 50, 590, 730]})["figure"]))


@pytest.mark.parametrize("stations", [25, 250])
def test_selected_points_are_drawn_and_named_however_dense_the_map(stations):
    names = ask("compute", text=corridor(stations).text())["shown"]["points"]["names"]
    unnamed = sorted(set(names) - set(labels(ask("map", **MAP)["figure"])))
    for selected in (unnamed[5:6], unnamed[40:42]):
        drawn = ask("map", **MAP | {"selected": [*selected, "gone"]})
        assert set(selected) <= set(labels(drawn["figure"]))
        assert set(selected) <= {
            names[int(row)] for trace in traces(drawn, "points") for row in numbers(trace["customdata"])
        }


def test_the_reliability_figure_names_the_observation_that_it_is_about():
    ask("compute", text=corridor(25).text())
    for rank in "1234":
        [[figure]] = [block["figures"] for block in view("reliability", rank=rank) if block["type"] == "figures"]
        assert set(re.findall(r"\d{12}", figure["title"])) <= set(labels(figure))


@pytest.mark.parametrize("network", ["mesh", "resection"])
def test_names_of_twelve_digits_stand_whole_in_every_view_and_the_report(network):
    places = {"P0": (0, 0), "P1": (400, 30), "P2": (150, 500), "P4": (180, 170)}
    survey = (
        mesh(6, 1) if network == "mesh" else Survey(places, ["P0", "P1", "P2"]).directions("P4", ["P0", "P1", "P2"])
    )
    ask("compute", text=re.sub(r"\bP(\d)\b", r"05810000064\1", survey.text()))
    studies = [{"id": entry["id"], "point": "058100000644", "settings": {}} for entry in ask("catalogue")["views"]]
    shown = json.dumps([view(study["id"], study["point"]) for study in studies], ensure_ascii=False)
    report = html.unescape(ask("report", studies=studies)["html"])
    for output in (shown, report):
        assert {len(name) for name in re.findall(r"(?<![\d.])0581\d*", output)} == {12}
        assert not re.search(r"\d…", output)


def test_a_very_long_name_keeps_both_its_ends():
    names = [f"{start} pier of the old railway bridge, bolt {end}" for start in ("North", "South") for end in "12"]
    assert len(set(map(short, names))) == 4 and all(len(short(name)) < len(name) for name in names)
