"""Every reference case of the papers of Rinner, Hristow, Hallert, Embacher and Schneider, at its own tolerance."""

import json
import math
from functools import partial

import numpy as np
import pytest

from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.projection_line import parse_projection
from neupunkt.formats.npt.reader import read_npt
from neupunkt.geodesy import geodesics
from neupunkt.geodesy.angles import ARCSEC, DEGREE, GON
from neupunkt.geodesy.line_reduction import ScaleField, reduce_by_field, reduce_lines
from neupunkt.methods.cholesky_table import CholeskyTable, DependentUnknownError, NormalEquations
from neupunkt.methods.chord_choices import chord_sds, inverse_weights
from neupunkt.methods.cone_series import ConeSeries
from neupunkt.methods.transition import Transition
from neupunkt.methods.triangle_conditions import Triangle, by_coordinates, conditions_of
from neupunkt.methods.working import PRINTED_EXAMPLE, typed_normals
from neupunkt.model.indirect import derived_covariance

CONE = parse_projection("mecklenburg meridian 0")


@pytest.fixture
def case(shared):
    def load(paper, index):
        own = json.loads((shared / "methods" / f"{paper}.json").read_text())["cases"][index]
        return own["inputs"], own["expected"], own["tolerance"]

    return load


def near(found, wanted, absolute=0.0, relative=0.0):
    np.testing.assert_allclose(found, wanted, rtol=relative, atol=absolute)


def test_no_case_is_left_out(shared):
    papers = {"rinner": 5, "hristow": 5, "hallert": 5, "embacher": 4, "schneider": 5}
    assert {own: len(json.loads((shared / "methods" / f"{own}.json").read_text())["cases"]) for own in papers} == papers


def rinner_text(given, first=0.0, last=0.0):
    legs = [f"leg {side} {angle}" for side, angle in zip(given["sides"], [*given["angles"], ""], strict=True)]
    sds = f"sd direction {given['m_r']}gon angle {given['m_beta']}gon distance {given['m_s']}m"
    head = ["units m gon", "order north east", "scaling apriori", sds]
    return "\n".join(
        [*head, "station P1 set 1", f"hidden P2 {first}", *legs, "station P2 set 1", f"hidden P1 {last}", ""]
    )


@pytest.mark.parametrize("index", range(3))
def test_rinner_chords(case, index):
    given, wanted, tolerance = case("rinner", index)
    network = read_npt(rinner_text(given))
    hidden, relative = network.indirect[0], tolerance["errors_weights_covariance_relative"]
    chord, units = hidden.chord, np.array([1, GON, GON])
    near([chord.length, *chord.along, *chord.across], [wanted["L"], *wanted["l"], *wanted["q"]], tolerance["metres"])
    near([chord.start_angle / GON, chord.end_angle / GON], [wanted["eps1"], wanted["eps2"]], tolerance["gon"])
    near(chord_sds(hidden, network.settings) / units, [wanted[key] for key in ("m_L", "m_eps1", "m_eps2")], 0, relative)
    near(inverse_weights(hidden, network.settings, given["m_r"] * GON), wanted["inverse_weights"], 0, relative)
    covariance = derived_covariance(hidden, network.settings) / np.outer(units, units)
    near(covariance, wanted["covariance_L_R1_R2"], tolerance["covariance_zero_absolute"], relative)


@pytest.mark.parametrize("index", [3, 4])
def test_rinner_networks(case, index):
    given, all_wanted, tolerance = case("rinner", index)
    at_first, at_last = dict(given["directions_at_P1"]), dict(given["directions_at_P2"])
    first, last = at_first.pop("r1"), at_last.pop("r2")
    common = "".join(f"point {name} {x} {y} fixed\n" for name, (x, y) in given["fixed"].items())
    for station, directions in (("P1", at_first), ("P2", at_last)):
        common += f"station {station} set 1\n" + "".join(f"dir {name} {own}\n" for name, own in directions.items())
    common += "estimate scale\n" * (index == 4)
    hidden, names = rinner_text(given, first, last), ["P1", "T1", "T2", "T3", "P2"]
    whole = hidden.replace("hidden P2", "dir T1").replace("hidden P1", "dir T3").replace("leg", "#")
    for at, (side, angle) in enumerate(zip(given["sides"], [*given["angles"], None], strict=True)):
        whole += f"station {names[at + 1]}\ndist {names[at]} {side}\n"
        whole += f"angle {names[at]} {names[at + 2]} {angle}\n" if angle else ""
    texts = {
        "whole_traverse": whole,
        "three_correlated": hidden,
        "three_uncorrelated": hidden + "hidden-lines uncorrelated\n",
        "two_directions_only": hidden + "hidden-lines directions\n",
    }
    for name, wanted in all_wanted.items():
        result = adjust(read_npt(texts[name] + common))
        indices, solution = result.network.indices, result.solution
        near(result.coordinates[indices["P2"], 1::-1], wanted["P2"], tolerance["metres"])
        near(result.sds[indices["P2"], 1::-1], wanted["sigma_xy_a_priori"], tolerance["metres"])
        orientations = solution.values[solution.system.equations.first_setup : -2] / GON % 400
        near(orientations, [wanted["orientation_P1"], wanted["orientation_P2"]], tolerance["gon"])
        near(solution.square_sum, wanted["sum_v2_over_m2"], tolerance["sum_v2_over_m2"])
        assert result.dof == wanted["redundancy"]
        if "dm" in wanted:
            scale, sd = result.calibration["scale"]
            near([1 / (1 + scale) - 1, sd], [wanted["dm"], wanted["sigma_dm"]], tolerance["dm"])
        for own, place in zip(names[1:], wanted.get("traverse_points", []), strict=False):
            near(result.coordinates[indices[own], 1::-1], place, tolerance["metres"])


def test_hristow_points(case):
    given, wanted, tolerance = case("hristow", 0)
    series = ConeSeries(CONE)
    near([series.t, series.h], [wanted["t"], wanted["h"]], tolerance["scale"])
    near([series.normal_radius_m, series.mean_radius_m], [wanted["N0"], wanted["R0"]], tolerance["metres"])
    for point, own in zip(given["points"], wanted["points"], strict=True):
        angles, exact, printed = np.radians([point["lat"], point["dlon"]]), own["exact"], own["series"]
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


def test_hristow_direct_problem(case):
    given, wanted, tolerance = case("hristow", 1)
    for own, both in zip(given["lines"], wanted["lines"], strict=True):
        start = CONE.from_grid(own["y1"], own["x1"])
        line = geodesics.direct_problem(CONE, start, own["T1"] * DEGREE + start.convergence, own["s"])
        found = {
            "exact": (line.end.north, line.end.east, line.bearings[1]),
            "series": ConeSeries(CONE).direct(own["x1"], own["y1"], own["s"], own["T1"] * DEGREE),
        }
        for name, (x, y, bearing) in found.items():
            near([x, y], [both[name]["x2"], both[name]["y2"]], tolerance["metres"])
            near(bearing / DEGREE, both[name]["T2"], tolerance["degrees"])


def test_hristow_inverse_problem(case):
    given, wanted, tolerance = case("hristow", 2)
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


@pytest.mark.parametrize("index", [3, 4])
def test_hristow_general_formulas(case, index):
    given, wanted, tolerance = case("hristow", index)
    utm = parse_projection("utm31n east 0")
    for own, both in zip(given["lines"], wanted["lines"], strict=True):
        x1, y1, x2, y2 = own["x1_y1_x2_y2"]
        found = [("series", reduce_by_field(ScaleField(**own["midpoint"]), x2 - x1, y2 - y1))]
        chord_m = math.hypot(x2 - x1, y2 - y1)
        # The plain Mercator of the last case is no grid of ours, so only its given scale field can be used.
        if index == 3:
            line = geodesics.inverse_problem(utm, utm.from_grid(y1, x1), utm.from_grid(y2, x2))
            found.append(("exact", (*line.arc_to_chord, chord_m / line.geodesic_m)))
            found.append(("series", np.ravel(reduce_lines(utm, np.array([[y1, x1]]), np.array([[y2, x2]]))[0])))
        for name, (first, second, scale) in found:
            near([first / ARCSEC, second / ARCSEC], [both[name]["psi12"], both[name]["psi21"]], tolerance["arcsec"])
            near(chord_m / scale, both[name]["s"], tolerance["metres"])


@pytest.mark.parametrize("index", range(5))
def test_hallert(case, index):
    given, wanted, tolerance = case("hallert", index)
    given = {key: np.array(value, dtype=float) for key, value in given.items()}
    if "A" in given:
        normals = NormalEquations.of_observations(given["A"], given["l"], np.eye(len(given["l"])))
    elif "B" in given:
        normals = NormalEquations.of_conditions(given["B"], given["w"], given["weights"])
    else:
        normals = NormalEquations(given["N"], given["absolute_column"], given["ll"])
    if wanted.get("refused"):
        with pytest.raises(DependentUnknownError) as caught:
            CholeskyTable.of(normals)
        assert caught.value.row + 1 == wanted["failing_row_counted_from_1"]
        return
    table = CholeskyTable.of(typed_normals(PRINTED_EXAMPLE)[0] if index == 0 else normals)
    rows, close = np.array(wanted.pop("reduced_rows")), partial(near, absolute=tolerance["absolute"])
    close(table.reduced[:, :-1], rows[:, :-1])
    near(table.reduced[:, -1], rows[:, -1], tolerance.get("sum_column_absolute", tolerance["absolute"]))
    found = {"input_sums": table.upper[:, -1], "last_row": table.last_row, "unknowns": table.unknowns, "vv": table.vv}
    found |= {"Q": table.weight_coefficients, "N": normals.matrix, "correlates": table.unknowns}
    if "B" in given:
        found |= {"vv": -table.vv, "v": table.unknowns @ given["B"] / given["weights"]}
    for key, value in wanted.items():
        close(found[key], value)
    assert table.checks.all()


@pytest.mark.parametrize("index", range(4))
def test_embacher(case, index):
    given, wanted, tolerance = case("embacher", index)
    angles = np.array(given["angles_1_2_3_dms"]) @ [3600, 60, 1] * ARCSEC
    sds = np.array([given["m_r_m"], given["m_s_m"], *[given["m_w_arcsec"] * ARCSEC] * 3])
    triangle = Triangle(np.array([given["r_m"], given["s_m"], *angles]), sds)
    units = (1e-3, GON / 1e4) if given["working_units"] == "mm, cc" else (1.0, ARCSEC)
    own = conditions_of(triangle, *units, logarithmic="log10" in given["working_units"], steps=8 if index == 3 else 1)
    found = {"w": own.misclosures, "b": own.coefficients[1, [0, 1, 3, 4]], "normal_matrix": own.normals}
    found |= {"k": own.correlates, "v": own.residuals, "pvv": own.pvv, "m0": own.m0}
    found |= {"sigma_adjusted_a_priori": own.adjusted_sds, "redundancy_numbers": own.redundancies}
    for key, value in wanted.items():
        near(found[key], value, 0, tolerance["relative"])
    if index == 3:
        near(by_coordinates(triangle).statistics.residual / own.units, wanted["v"], 0, tolerance["relative"])


def places(pairs):
    return np.array([complex(east, north) for north, east in pairs])


@pytest.mark.parametrize("index", range(4))
def test_schneider(case, index):
    given, wanted, tolerance = case("schneider", index)
    old, new = (
        {f"I{at}": own for at, own in enumerate(places(given[key]))} for key in ("identical_old", "identical_new")
    )
    old |= {f"P{at}": own for at, own in enumerate(places(given["points"]))}
    corners = [next(name for name in old if old[name] == own) for own in places(given["boundary"])]
    # The stated boundary is also the default one.
    for boundary in (corners, ()):
        joined, count = Transition(old, new, given["fit"], given["zone_width"], boundary), len(given["points"])
        metres, plain = (partial(near, absolute=tolerance[key]) for key in ("metres", "dimensionless"))
        metres(joined.residuals, places(wanted["residuals"]))
        metres(joined.corrections[-count:], places(wanted["corrections"]))
        metres(joined.transformed[-count:], places(wanted["result"]))
        metres(list(joined.statistics.values()), [wanted[key] for key in ("fy_max", "fx_max", "fs_max", "D", "m")])
        plain(joined.correction(places(given["points"]))[1], wanted["fade"])
        assert joined.active.tolist() == wanted["active"]
        fit = joined.fit
        found = {"a": fit.turn.real, "b": -fit.turn.imag, "scale": abs(fit.turn), "M": fit.matrix[::-1, ::-1]}
        for key, value in wanted["parameters"].items():
            near(fit.rotation / GON, value, tolerance["gon"]) if key == "rotation_gon" else plain(found[key], value)


def test_schneiders_printed_summaries_obey_the_bounds_of_our_statistics(case):
    given, wanted, _ = case("schneider", 4)
    within = [own["D"] <= own["m"] <= math.sqrt(own["D"] * own["fs_max"]) for own in given["districts"]]
    assert within == wanted["D_le_m_le_sqrt_D_times_fs_max"]
