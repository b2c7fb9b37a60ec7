"""Joining an old network to new control: the fit, the zone and the boundary."""

import math

import numpy as np
import pytest

import neupunkt
from neupunkt.methods.transition import Transition
from support.problems import codes, refused
from support.tool_sheets import INSIDE, SHIFTED, SQUARE


def places(points):
    return {name: complex(north, east) for name, (east, north) in points.items()}


def test_the_zone_meets_the_ties_keeps_the_core_and_reports_its_distortion():
    joined = neupunkt.transform(SQUARE | INSIDE, SHIFTED, fit="none", zone=200)
    for name, place in (SHIFTED | {"edge": (500.15, 100), "core": (500, 500)}).items():
        assert joined.points[name] == pytest.approx(place, abs=1e-9)
    # A cubic fade is half as steep again as a straight one.
    assert joined.distortion == pytest.approx(1.5 * 0.3 / 200, rel=1e-3)
    assert neupunkt.transform(SQUARE | INSIDE, SHIFTED, fit="none").points["core"] == pytest.approx((500.3, 500))


@pytest.mark.parametrize(
    ("old", "fit", "zone", "code"),
    [
        (SQUARE | INSIDE, "none", 200, "zone-too-steep"),
        (SQUARE, "none", 600, "zone-leaves-no-core"),
        (SQUARE | {"far": (1200, 0)}, "affine", 99, "correction-extrapolated"),
        (SQUARE | {"A": (-50, 0)}, "none", 0, "lists-disagree"),
        ({"A": (0, 0), "B": (1000, 0)}, "similarity", 0, "fit-unchecked"),
        ({name: place[::-1] for name, place in SQUARE.items()}, "affine", 0, "fit-mirrors"),
    ],
)
def test_what_is_unsafe_is_warned_of(old, fit, zone, code):
    warnings = Transition(places(old), places(SHIFTED), fit, zone).warnings()
    assert codes(warnings) == [code]
    assert neupunkt.transform(old, SHIFTED, fit=fit, zone=zone).warnings == [str(warnings[0])]


@pytest.mark.parametrize(
    ("fit", "matrix"), [("similarity", [[0.6, 0.81], [-0.81, 0.6]]), ("affine", [[1.1, 0.2], [0.1, 0.9]])]
)
def test_a_fit_recovers_its_own_kind_of_map_in_grid_sized_coordinates(fit, matrix):
    old = {name: np.add(place, (4.5e6, 5.6e6)) for name, place in (SQUARE | INSIDE).items()}
    new = {name: np.array(matrix) @ place + (1e5, 7.0) for name, place in old.items()}
    found = neupunkt.transform(old, {name: new[name] for name in SQUARE}, fit=fit, zone=0).points
    assert found["edge"] == pytest.approx(new["edge"], abs=1e-7)


def test_a_boundary_may_be_hollow_and_run_either_way():
    old = places(SQUARE | {"notch": (500, 600)})
    for names in (["A", "B", "C", "notch", "D"], ["D", "notch", "C", "B", "A"]):
        depths = Transition(old, old, "none", 100, names).depth(np.array([500 + 500j, 1000 + 500j, 500 + 50j]))
        assert depths == pytest.approx([100, -400 * 500 / math.hypot(400, 500), 50])


@pytest.mark.parametrize(
    ("old", "options", "code"),
    [
        ({"a": (0, 0)}, {"fit": "none"}, "no-identical-points"),
        ({"A": (0, 0)}, {"fit": "similarity"}, "too-few-identical-points"),
        ({"A": (0, 0), "B": (1, 1), "C": (2, 2)}, {"fit": "affine"}, "identical-points-collinear"),
        ({"A": (0, 0), "B": (9, 9)}, {"fit": "none", "zone": 5}, "zone-without-boundary"),
        ({"A": (0, 0), "B": (0, 0)}, {"fit": "none"}, "identical-points-coincide"),
        (SQUARE, {"fit": "none", "zone": 5, "boundary": "ACBD"}, "boundary-not-simple"),
    ],
)
def test_unsound_lists_are_refused(old, options, code):
    with refused(code):
        neupunkt.transform(old, SHIFTED, **options)
