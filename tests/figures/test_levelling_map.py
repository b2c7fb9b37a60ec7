"""The map of a levelling."""

import re

import numpy as np
import pytest

from support.bridge import MAP, ask, labels, numbers, traces
from support.surveys import mesh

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
    assert {row for trace in traces(drawn, "observations") for row in numbers(trace["customdata"])} == {0, 1, 2, 3, 4}
    assert drawn["figure"]["layout"]["xaxis"].get("visible", True) == is_to_scale == (numbers(places["x"])[0] == 500)
    assert ("not to scale" not in drawn["caption"]) == is_to_scale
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
    assert re.search(r": 1 \w+\.$", drawn["caption"])
    assert {"P4", "Nail"} & set(labels(drawn["figure"])) == {"P4"}
