"""Names in figures, and the map of a levelling."""

import html
import json
import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

import neupunkt
from neupunkt.figures.lettering import short
from support.bridge import MAP, ask, labels, numbers, traces, view
from support.surveys import Survey, corridor, mesh

# Of a digit at 12 pixels, in the widest font that a browser may choose.
DIGIT_PX = 7.6
LOOP = """sd dh 1mm
station A
dh 1 1.5
station 1
dh B 0.5
station B
dh 2 -0.75
dh A -2
station 2
dh A -1.25
"""
HEIGHTS = {"A<br>100.0000", "1<br>101.5000", "B<br>102.0000", "2<br>101.2500"}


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
            names[int(row)] for own in traces(drawn, "points") for row in numbers(own["customdata"])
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
    studies = [{"id": own["id"], "point": "058100000644", "settings": {}} for own in ask("catalogue")["views"]]
    shown = json.dumps([view(study["id"], study["point"]) for study in studies], ensure_ascii=False)
    report = html.unescape(ask("report", studies=studies)["html"])
    for output in (shown, report):
        assert {len(name) for name in re.findall(r"(?<![\d.])0581\d*", output)} == {12}
        assert not re.search(r"\d…", output)


def test_a_very_long_name_keeps_both_its_ends():
    names = [f"{start} pier of the old railway bridge, bolt {end}" for start in ("North", "South") for end in "12"]
    assert len(set(map(short, names))) == 4 and all(len(short(name)) < len(name) for name in names)


@pytest.mark.parametrize(
    ("points", "is_to_scale"),
    [
        ("point A height 100 fixed", False),
        ("point A 500 700 100 fixed", False),
        ("point A 500 700 100 fixed\npoint B 900 800 102 fixed", False),
        ("point A 0 0 100 fixed height\npoint B 0 0\npoint 1 0 0\npoint 2 0 0", False),
        ("point A 500 700 100 fixed\npoint B 900 800 102 fixed\npoint 1 700 900\npoint 2 750 500", True),
    ],
    ids=["no positions", "one", "two", "stand-ins", "all"],
)
def test_a_levelling_is_drawn_whole_with_its_heights(points, is_to_scale):
    places = ask("compute", text=f"{points}\n{LOOP}")["shown"]["points"]
    drawn = ask("map", **MAP)
    assert set(labels(drawn["figure"])) >= HEIGHTS
    assert len(set(zip(numbers(places["x"]), numbers(places["y"]), strict=True))) == 4
    assert {row for own in traces(drawn, "observations") for row in numbers(own["customdata"])} == {0, 1, 2, 3, 4}
    assert ("not to scale" not in drawn["caption"]) == is_to_scale == (numbers(places["x"])[0] == 500)
    assert ">101.2500<" in ask("report", studies=[])["html"].partition("</svg>")[0]


@pytest.mark.parametrize("way", [(300, 0), (0, 300), (-200, -200)])
def test_a_sketch_is_turned_to_the_benchmarks_that_have_positions(way):
    points = f"point A 0 0 100 fixed\npoint B {way[0]} {way[1]} 102 fixed\n"
    places = ask("compute", text=points + LOOP)["shown"]["points"]
    drawn = complex(*(np.diff(numbers(places[axis])[:2])[0] for axis in "xy"))
    assert np.angle(drawn / complex(*way)) == pytest.approx(0, abs=1e-6)


def test_levelling_in_a_plan_network_leaves_its_map_to_scale():
    ask("compute", text=mesh(6, 1, heights=True).text() + "dh Nail 1")
    drawn = ask("map", **MAP)
    assert "Not drawn, for lack of a position: 1 point" in drawn["caption"] and "P4" in labels(drawn["figure"])
