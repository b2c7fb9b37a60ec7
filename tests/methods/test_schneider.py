"""Schneider's joining of an old network: the reference cases, each at its tolerance."""

import copy
import math
from functools import partial

import numpy as np
import pytest

from neupunkt.geodesy.angles import GON
from neupunkt.methods.transition import Transition
from support.paper_cases import case, case_names, near


def places(pairs):
    return np.array([complex(north, east) for north, east in pairs])


def fade(joined, points):
    """The share of the spread residuals that the zone lets through."""
    unfaded = copy.copy(joined)
    unfaded.zone_m = None
    return joined.correction(points) / unfaded.correction(points)


def matrix(transformation):
    """New north and east by old north and east."""
    by_north, by_east = transformation.turn + transformation.shear, 1j * (transformation.turn - transformation.shear)
    return [[by_north.real, by_east.real], [by_north.imag, by_east.imag]]


@pytest.mark.parametrize("name", ["no fit", "helmert", "affine", "no fade"])
def test_schneider(name):
    given, wanted, tolerance = case("schneider", name)
    old, new = (
        {f"I{at}": place for at, place in enumerate(places(given[key]))} for key in ("identical_old", "identical_new")
    )
    old |= {f"P{at}": place for at, place in enumerate(places(given["points"]))}
    corners = [next(point for point in old if old[point] == place) for place in places(given["boundary"])]
    # The stated boundary is also the default one.
    for boundary in (corners, ()):
        joined, count = Transition(old, new, given["fit"], given["zone_width"], boundary), len(given["points"])
        metres, plain = (partial(near, absolute=tolerance[key]) for key in ("metres", "dimensionless"))
        metres(joined.residuals, places(wanted["residuals"]))
        metres(joined.corrections[-count:], places(wanted["corrections"]))
        metres(joined.transformed[-count:], places(wanted["result"]))
        metres(list(joined.statistics.values()), [wanted[key] for key in ("fy_max", "fx_max", "fs_max", "D", "m")])
        plain(fade(joined, places(given["points"])), wanted["fade"])
        assert joined.active.tolist() == wanted["active"]
        fit = joined.transformation
        found = {"a": fit.turn.real, "b": fit.turn.imag, "scale": abs(fit.turn), "M": matrix(fit)}
        for key, value in wanted["parameters"].items():
            near(fit.rotation / GON, value, tolerance["gon"]) if key == "rotation_gon" else plain(found[key], value)


def test_the_printed_summaries_obey_the_bounds_of_our_statistics():
    given, _, _ = case("schneider", "districts")
    assert len(given["districts"]) == 2
    for district in given["districts"]:
        assert district["D"] <= district["m"] <= math.sqrt(district["D"] * district["fs_max"])


def test_no_case_is_left_out():
    assert case_names("schneider") == ["no fit", "helmert", "affine", "no fade", "districts"]
