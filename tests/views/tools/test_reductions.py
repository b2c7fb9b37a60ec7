"""The view of what a projection did to each observation."""

import math

import pytest

import neupunkt
from neupunkt.views import show
from support.tool_sheets import result_of, tables


def test_the_listed_reductions_make_a_plane_project_with_the_same_result():
    result = result_of("hristow-mecklenburg")
    distances, directions = tables(show("reductions", result))
    text = "\n".join(line for line in result.network.text.splitlines() if line.startswith(("units", "sd", "point")))
    for label, measured, _, down, across, reduced, _ in distances:
        assert float(measured) + (float(down) + float(across)) / 1e3 == pytest.approx(float(reduced), abs=1.6e-4)
        text += "\nstation {1}\ndist {3} ".format(*label.split()) + reduced
    for label, *_, reduced in directions:
        text += "\nstation {1} set 1\ndir {3} ".format(*label.split()) + reduced
    plane = neupunkt.parse(text).adjust().points["Q"]
    assert math.dist((plane.east, plane.north), result.coordinates[result.network.indices["Q"], :2]) < 1e-3
    assert show("reductions", result).title in neupunkt.example("hristow-mecklenburg").adjust().report()
