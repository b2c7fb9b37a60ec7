"""Hristow's cone and his reductions in any grid: the reference cases, each at its tolerance."""

import math

import numpy as np
import pytest

from neupunkt.formats.npt.projection_line import parse_projection
from neupunkt.geodesy import geodesics
from neupunkt.geodesy.angles import ARCSEC, DEGREE
from neupunkt.geodesy.line_reduction import ScaleField, reduce_by_field, reduce_lines
from neupunkt.methods.cone_series import ConeSeries
from support.paper_cases import case, case_names, near

CONE = parse_projection("mecklenburg meridian 0")


def test_hristow_points():
    given, wanted, tolerance = case("hristow", "points")
    series = ConeSeries(CONE)
    near([series.t, series.h], [wanted["t"], wanted["h"]], tolerance["scale"])
    near([series.normal_radius_m, series.mean_radius_m], [wanted["N0"], wanted["R0"]], tolerance["metres"])
    for point, both in zip(given["points"], wanted["points"], strict=True):
        angles, exact, printed = np.radians([point["lat"], point["dlon"]]), both["exact"], both["series"]
        place, (x, y) = CONE.from_geographic(*angles), (exact["x"], exact["y"])
        near(
            [place.north, place.east, *series.to_grid(*angles)],
            [x, y, printed["x_9"], printed["y_10"]],
            tolerance["metres"],
        )
        near(
            np.degrees([place.convergence, *series.to_geographic(x, y)]),
            [exact["convergence"], printed["lat_11"], printed["dlon_12"], printed["convergence_14"]],
            tolerance["degrees"],
        )
        scales = (
            series.scale_at_latitude(angles[0]),
            series.scale_by_normal_radius(x, y),
            series.scale_by_mean_radius(x, y),
        )
        near(
            [place.scale, *scales], [exact["m"], printed["m_23"], printed["m_24"], printed["m_26"]], tolerance["scale"]
        )


def test_hristow_direct_problem():
    given, wanted, tolerance = case("hristow", "direct")
    for asked, both in zip(given["lines"], wanted["lines"], strict=True):
        start = CONE.from_grid(asked["y1"], asked["x1"])
        line = geodesics.direct_problem(CONE, start, asked["T1"] * DEGREE + start.convergence, asked["s"])
        found = {
            "exact": (line.end.north, line.end.east, line.bearings[1]),
            "series": ConeSeries(CONE).direct(asked["x1"], asked["y1"], asked["s"], asked["T1"] * DEGREE),
        }
        for name, (x, y, bearing) in found.items():
            near([x, y], [both[name]["x2"], both[name]["y2"]], tolerance["metres"])
            near(bearing / DEGREE, both[name]["T2"], tolerance["degrees"])


def test_hristow_inverse_problem():
    given, wanted, tolerance = case("hristow", "inverse")
    for (x1, y1, x2, y2), both in zip(given["lines_x1_y1_x2_y2"], wanted["lines"], strict=True):
        line, series = geodesics.inverse_problem(CONE, CONE.from_grid(y1, x1), CONE.from_grid(y2, x2)), ConeSeries(CONE)
        (*bends, scale), (length, *bearings) = series.reductions(x1, y1, x2, y2), series.inverse(x1, y1, x2, y2)
        found = {
            "exact": (line.geodesic_m, line.chord_m - line.geodesic_m, line.bearings, line.arc_to_chord),
            "series": (length, line.chord_m * (1 - 1 / scale), bearings, bends),
        }
        for name, (length, excess, bearings, bends) in found.items():
            near([length, excess], [both[name]["s"], both[name]["d_minus_s"]], tolerance["metres"])
            near(np.degrees(bearings), [both[name]["T1"], both[name]["T2"]], tolerance["degrees"])
            near(np.divide(bends, ARCSEC), [both[name]["psi12"], both[name]["psi21"]], tolerance["arcsec"])


@pytest.mark.parametrize("grid", ["utm", "mercator"])
def test_hristow_general_formulas(grid):
    given, wanted, tolerance = case("hristow", grid)
    utm = parse_projection("utm31n east 0")
    for asked, both in zip(given["lines"], wanted["lines"], strict=True):
        x1, y1, x2, y2 = asked["x1_y1_x2_y2"]
        found = [("series", reduce_by_field(ScaleField(**asked["midpoint"]), x2 - x1, y2 - y1))]
        chord_m = math.hypot(x2 - x1, y2 - y1)
        # The plain Mercator is no grid of ours, so only its given scale field can be used.
        if grid == "utm":
            line = geodesics.inverse_problem(utm, utm.from_grid(y1, x1), utm.from_grid(y2, x2))
            found.append(("exact", (*line.arc_to_chord, chord_m / line.geodesic_m)))
            found.append(("series", np.ravel(reduce_lines(utm, np.array([[y1, x1]]), np.array([[y2, x2]]))[0])))
        for name, (first, second, scale) in found:
            near([first / ARCSEC, second / ARCSEC], [both[name]["psi12"], both[name]["psi21"]], tolerance["arcsec"])
            near(chord_m / scale, both[name]["s"], tolerance["metres"])


def test_no_case_is_left_out():
    assert case_names("hristow") == ["points", "direct", "inverse", "utm", "mercator"]
