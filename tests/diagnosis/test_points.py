"""Weak points are named."""

from support.problems import codes, the
from support.surveys import RING, Survey, solved


def test_near_the_danger_circle_there_is_a_warning():
    near = RING | {"P": tuple(0.98 * value for value in RING["P"])}
    problems = solved(Survey(near, "ABC").directions("P", "ABC").text()).problems
    assert the(problems, "near-danger-circle").points == ("P",)


def test_a_glancing_intersection_is_weak_but_the_far_end_of_a_traverse_is_not():
    glancing = Survey({"A": (0, 0), "B": (6, 0), "P": (3, 3000)}, "AB").angle("A", "B", "P").angle("B", "P", "A")
    assert the(solved(glancing.text()).problems, "glancing-cut").points == ("P",)
    line = Survey({f"T{n}": (50.0 * n, n % 2) for n in range(250)}, ["T0", "T1"])
    for n in range(1, 249):
        line.angle(f"T{n}", f"T{n - 1}", f"T{n + 1}").distances(f"T{n}", [f"T{n + 1}"])
    assert "glancing-cut" not in codes(solved(line.text()).problems)


def test_a_height_from_a_nearly_level_slope_distance_is_weak():
    def warned(height):
        true = {"A": (0, 0, 100), "B": (300, 0, 100), "P": (100, 200, height)}
        survey = Survey(true, "AB", noise=0).polar("A", "BP").spatial("A", "P", ["slope"], hi=0, ht=0)
        return solved(survey.text(given={"P": true["P"]})).problems

    assert the(warned(101), "weakly-determined").points == ("P",)
    assert "weakly-determined" not in codes(warned(130))
