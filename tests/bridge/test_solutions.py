"""A point with two solutions: both are on the map, and each chooses itself."""

import math

import pytest

from support.bridge import MAP, ask, column, labels, numbers
from support.problems import codes
from support.undecided import ABOVE_OR_BELOW, LEFT_OR_RIGHT

BESIDE_A_GOOD_POINT = LEFT_OR_RIGHT + "station A\ndir B 0\ndir Q 10\ndist Q 20\n"
LEVELLED = LEFT_OR_RIGHT + "point A height 10 fixed\ndh A 1\n"
IN_FEET = LEFT_OR_RIGHT.replace("units m", "units ft").replace("east north", "south west")


def chosen(text, choice):
    """The east, north and height of P once this ring is clicked."""
    shown = ask("compute", text=ask("edit", text=text, edit=choice["action"]["edit"])["text"])["shown"]
    assert shown["verdict"]["status"] != "draft" and ask("map", **MAP)["choices"] == []
    return shown, shown["points"]["names"].index("P")


@pytest.mark.parametrize("text", [LEFT_OR_RIGHT, BESIDE_A_GOOD_POINT, LEVELLED, IN_FEET])
def test_each_ring_lies_where_its_click_puts_the_point(text):
    answer = ask("compute", text=text, fresh=True)
    assert "two-solutions" in codes(answer["problems"])
    assert "error" not in {problem["severity"] for problem in answer["problems"]}
    drawn = ask("map", **MAP)
    first, second = drawn["choices"]
    assert math.dist((first["x"], first["y"]), (second["x"], second["y"])) > 20
    for choice in (first, second):
        west, east, south, north = drawn["range"]
        assert west < choice["x"] < east and south < choice["y"] < north
        shown, point = chosen(text, choice)
        place = [numbers(shown["points"][axis])[point] for axis in "xy"]
        assert place == pytest.approx([choice["x"], choice["y"]], abs=0.001)


def test_of_two_heights_the_upper_ring_is_the_higher():
    ask("compute", text=ABOVE_OR_BELOW, fresh=True)
    drawn = ask("map", **MAP)
    lower, upper = sorted(drawn["choices"], key=lambda choice: choice["y"])
    assert (upper["y"] - lower["y"]) * MAP["height"] / (drawn["range"][3] - drawn["range"][2]) > 44
    for choice, height in ((lower, 80), (upper, 120)):
        assert any(f"{height}.00" in label for label in labels(drawn["figure"]))
        shown, point = chosen(ABOVE_OR_BELOW, choice)
        assert column(shown, "points", "height")[point] == pytest.approx(height, abs=0.01)


def test_rings_keep_a_finger_apart_and_on_their_own_sides_when_zoomed_out():
    ask("compute", text=LEFT_OR_RIGHT, fresh=True)
    first, second = ask("map", **MAP | {"range": [-4e4, 4e4, -25e3, 25e3]})["choices"]
    assert abs(first["y"] - second["y"]) > 44 * 100
    assert all(choice["y"] * choice["action"]["edit"]["at"][1] > 0 for choice in (first, second))


def test_of_many_undecided_points_the_selected_one_is_always_offered():
    text = LEFT_OR_RIGHT + "".join(f"station N{at}\ndist A {60 + at}\ndist B 70\n" for at in range(25))
    offered = {problem["points"][0] for problem in ask("compute", text=text)["problems"] if problem["actions"]}
    for name in offered:
        names = [choice["action"]["edit"]["name"] for choice in ask("map", **MAP, selected=[name])["choices"]]
        assert names.count(name) == 2 and len(names) <= 40
