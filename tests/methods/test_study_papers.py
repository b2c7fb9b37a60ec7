"""Every reference value of the four papers. A place there is [north, east], and a value that is not computed fails."""

import json
import math

import numpy as np
import pytest

from neupunkt.examples import example_texts
from neupunkt.geodesy.angles import ARCSEC
from neupunkt.methods.budget import budget_of
from neupunkt.methods.direction_vectors import polygon_of, real_vectors
from neupunkt.methods.equivalence import Equivalent, Polygon
from neupunkt.methods.fixed_rays import angle_rays
from neupunkt.methods.resection import Resection, direction_variances, opposite_of_middle, resect, resection_of
from neupunkt.methods.sum_equation import (
    Equations,
    Orientation,
    both_estimates,
    estimate,
    new_ray_weight,
    orientation_shift,
    reduced,
)
from neupunkt.methods.variance_circle import VarianceCircle
from neupunkt.model.ellipse import Ellipse
from neupunkt.model.problems import ProblemError
from support.surveys import solved


def compare(got, expected, tolerance, where):
    if isinstance(expected, dict):
        for key, value in expected.items():
            compare(got[key], value, tolerance, f"{where}: {key}")
    elif expected is None:
        assert got is None or np.isnan(got), where
    elif isinstance(expected, list):
        parts = [got.real, got.imag] if isinstance(got, complex) else got
        for part, value in zip(parts, expected, strict=True):
            compare(part, value, tolerance, where)
    else:
        assert abs(float(got) - expected) <= tolerance["abs"] + tolerance["rel"] * abs(expected), (where, got, expected)


def cases(shared, paper):
    return json.loads((shared / "methods" / f"{paper}.json").read_text("utf-8"))["cases"]


def check(case, got):
    for expected in case["expected"]:
        compare(got, expected["values"], expected["tolerance"], case["id"])


def swapped(covariance):
    """From north and east to east and north, and back."""
    return None if covariance is None else np.array(covariance)[::-1, ::-1]


def axes(covariance):
    ellipse = Ellipse.of(covariance)
    return {"semi_major": ellipse.major, "semi_minor": ellipse.minor, "theta_deg": ellipse.bearing_deg}


def degrees(dms):
    return dms[0] + dms[1] / 60 + dms[2] / 3600


def starkl_project(given):
    (north, east), sd = given["P"], given["m_arcsec"]
    lines = ["units m deg", "order north east", "scaling apriori", f"point P {north} {east}"]
    for index, ((x, y), weight) in enumerate(zip(given["outer"], given["outer_weights"], strict=True)):
        bearing = math.degrees(math.atan2(east - y, north - x)) % 360
        lines += [f"point O{index} {x} {y} fixed", f"station O{index}", f'azimuth P {bearing} sd {sd / weight**0.5}"']
    lines.append("station P")
    for index, (x, y) in enumerate(given["inner"]):
        bearing = math.degrees(math.atan2(y - east, x - north)) % 360
        lines += [f"point I{index} {x} {y} fixed", f'dir I{index} {bearing} sd {sd}"']
    return "\n".join(lines)


def test_starkl(shared):
    for case in cases(shared, "starkl"):
        given, sd = case["input"], case["input"]["m_arcsec"]
        place = complex(*given["P"])
        if case["expected"][0]["values"].get("singular"):
            with pytest.raises(ProblemError, match="danger circle"):
                solved(starkl_project(given))
            vectors = np.array([1 / (complex(*target) - place).conjugate() for target in given["inner"]]) / ARCSEC
            vectors -= vectors.mean()
            polygon = Polygon.of_vectors(vectors)
        else:
            result = solved(starkl_project(given))
            vectors, whole = real_vectors(result, 0).vectors / ARCSEC, polygon_of(result, 0)
            polygon = Polygon(whole.length / ARCSEC**2, whole.end / ARCSEC**2)
            assert real_vectors(result, 0).give_the_ellipse
        covariance = polygon.covariance(sd)
        got = {"r": vectors, "L": polygon.length, "E": polygon.end, "W": polygon.gap, "D": polygon.determinant}
        got |= {"singular": polygon.is_singular, "D_over_L_squared": polygon.determinant / polygon.length**2}
        got |= {"cov_P": swapped(covariance)} | ({} if covariance is None else axes(covariance))
        got["theta_deg"] = None if polygon.is_circle else math.degrees(polygon.bearing)
        if "s" in given:
            centroid = complex(*given.get("c", (0, 0)))
            own = Equivalent(polygon, given["kind"], given["s"], math.radians(given["phi_deg"]), centroid)
            north, south = polygon.focal_radius(0), polygon.focal_radius(math.pi)
            got |= dict(zip(("equiv_a", "equiv_b"), own.semi_axes, strict=True))
            got |= {"r_k": own.reduced, "r_k_squared": own.reduced**2, "r_v": own.vectors}
            got |= {
                "control": place + own.offsets / ARCSEC,
                "cov_P": swapped(Polygon.of_vectors(own.reduced).covariance(sd)),
            }
            got["absolute_terms_arcsec"] = own.absolute_terms(complex(*given.get("shift_dx_dy", (0, 0))))
            got |= dict(zip(("focal_centre", "focal_a", "focal_b"), polygon.focal_ellipse(given["s"]), strict=True))
            got |= {"rho_plus_x": north, "rho_minus_x": south, "m_x": sd / south**0.5, "m_y": sd / north**0.5}
        check(case, got)


def test_gotthardt(shared):
    # The paper's sheet draws (10 cm)² as 5 cm.
    on_sheet = 1 / 20
    for case in cases(shared, "gotthardt"):
        given = case["input"]
        if "aa" in given:
            normal = [[given["aa"], given["ab"]], [given["ab"], given["bb"]]]
            given = {"cov_cm2": 100 * given["m_arcsec"] ** 2 * np.linalg.inv(normal)}
        circle = VarianceCircle.of(swapped(given["cov_cm2"]))
        reading = circle.reading(math.radians(30))
        got = {"E": None, "F": None} | circle.named_points()
        got |= {"m_v_squared": circle.mixed, "radius": circle.radius, "OE": circle.largest, "OF": circle.smallest}
        got |= {"semi_major": circle.largest**0.5, "semi_minor": circle.smallest**0.5}
        got |= {"theta_deg": circle.bearing and math.degrees(circle.bearing), "within_15_cm": circle.largest <= 15**2}
        got |= {"OE_on_sheet_cm": on_sheet * circle.largest, "sheet_cm_for_10_cm_error": on_sheet * 10**2}
        got |= {"psi_30_deg": {"D": reading.foot, "E_psi": reading.near_a, "variance": reading.along}}
        got["limit_cm"] = 100 * solved(example_texts()["gotthardt-tolerance"]).network.settings.tolerance_m
        check(case, got)


def ackerl_project(given):
    lines = ["units m deg", "order north east"]
    for name in "AMB":
        ellipse = Ellipse.of(swapped(given["cov"][name]))
        error = f"ellipse {ellipse.major}m {ellipse.minor}m {ellipse.bearing_deg}"
        lines.append(f"point {name} {given[name][0]} {given[name][1]} fixed {error}")
    alpha, beta = given["alpha_deg"], given["beta_deg"]
    if sd := given.get("m_direction_arcsec"):
        sights = [f'sd direction {sd}"', "dir A 0", f"dir M {alpha}", f"dir B {(alpha + beta) % 360}"]
    else:
        sights = [f'angle A M {alpha} sd {given["m_alpha_arcsec"]}"', f'angle M B {beta} sd {given["m_beta_arcsec"]}"']
    return "\n".join([*lines, "station P", *sights])


def test_ackerl(shared):
    for case in cases(shared, "ackerl"):
        given = case["input"]
        a, m, b = (complex(*given[name]) for name in "AMB")
        alpha, beta = math.radians(given["alpha_deg"]), math.radians(given["beta_deg"])
        if case["expected"][0]["values"].get("singular"):
            for attempt in (lambda: resect(a, m, b, alpha, beta), lambda: solved(ackerl_project(given))):  # noqa: B023
                with pytest.raises(ProblemError, match="danger circle"):
                    attempt()
            ends = {"C": opposite_of_middle(a, m, alpha), "D": opposite_of_middle(b, m, -beta)}
            check(case, ends | {"singular": True, "P": None, "cov_P": None})
            continue
        if sd := given.get("m_direction_arcsec"):
            angles = sd**2 * np.array([[2, -1], [-1, 2]])
        else:
            angles = np.diag([given["m_alpha_arcsec"], given["m_beta_arcsec"]]) ** 2
        errors = np.array([swapped(given["cov"][name]) for name in "AMB"])
        own = Resection((a, m, b), resect(a, m, b, alpha, beta), direction_variances(angles * ARCSEC**2), errors)
        names = [f"direction_{name}" for name in "AMB"] if sd else ["alpha", "none", "beta"]
        shares = dict(zip([*"AMB", *names], np.sqrt([*own.control_shares, *own.angle_shares]), strict=True))
        got = own.auxiliary_points | {"P": own.place, "P_prime": own.auxiliary_points["P′"], "mu": shares}
        got["signed_factors_A_B_M"] = None if own.signed_factors is None else own.signed_factors[[0, 2, 1]]
        got |= {
            "K": own.derivatives.real,
            "L": own.derivatives.imag,
            "R": dict(zip("AMB", own.cross_errors, strict=True)),
        }
        check(case, got | ackerl_ellipse(own.covariance))

        result = solved(ackerl_project(given))
        by_engine = {"P": result.coordinates[3, 1::-1]} | ackerl_ellipse(result.covariances[3, :2, :2])
        check(case, got | by_engine)
        check(case, got | ackerl_ellipse(resection_of(result, 3).covariance))
        expected = sorted((share for name, share in shares.items() if name != "none"), reverse=True)
        assert np.sqrt(budget_of(result, 3).variances) == pytest.approx(expected, rel=1e-6)


def ackerl_ellipse(covariance):
    return axes(covariance) | {"cov_P": swapped(covariance), "M_P": covariance.trace() ** 0.5}


def book_figures(equations, per_dm=1.0, arcsec=1.0):
    unknowns, square_sum = equations.unknowns, equations.square_sum(equations.unknowns)
    sd, cofactors = estimate(square_sum, len(equations.weights) - 2), equations.cofactors
    return axes(swapped(sd**2 * cofactors)) | {
        "v": equations.residuals(unknowns) / arcsec,
        "pvv": square_sum / arcsec**2,
        "m": sd / arcsec,
        "px_py": (per_dm / arcsec) ** 2 / cofactors.diagonal(),
        "mx_my_dm": sd * np.sqrt(cofactors.diagonal()) / per_dm,
    }


def jordan_printed(given):
    own = Equations(*(np.array(given[key]) for key in ("a_b", "l", "weights")))
    sums = {"normal_matrix": own.normal_matrix, "al_bl": own.normal_absolute, "ll": own.square_sum(np.zeros(2))}
    return book_figures(own) | sums | {"dx_dy_dm": own.unknowns, "P": given["P0"] + own.unknowns / 10}


def jordan_intersection(given):
    def rays_from(start):
        lines = ["units m deg", "order north east", 'sd angle 10"', f"point P {start}"]
        lines += [f"point {name} {given[name][0]} {given[name][1]} fixed" for name in "ABC"]
        for angle in given["angles"]:
            lines += [f"station {angle['at']}", f"angle {angle['backsight']} P {degrees(angle['dms'])}"]
        result = solved("\n".join(lines))
        return angle_rays(result, 0), result.coordinates[0, 1::-1]

    (first, _), (rays, place) = rays_from("{} {}".format(*given["P0"])), rays_from("")
    return {
        "bearings_AB_BC_arcsec": first.fixed_bearings[[0, 2]] / ARCSEC,
        "bearings_to_P0_arcsec": np.angle(first.approximate - first.station_offsets[[0, 1, 3]]) % math.tau / ARCSEC,
        "oriented_arcsec": first.bearings / ARCSEC,
        "a_b_at_P0": first.equations.design / 10 / ARCSEC,
        "l_at_P0": first.equations.absolute / ARCSEC,
        "P": place,
        "P_merged": place + rays.merged.unknowns,
        "four_angles": book_figures(rays.equations, 0.1, ARCSEC),
        "merged_ray": book_figures(rays.merged, 0.1, ARCSEC),
    }


def jordan_orientation(given):
    readings, bearings = (np.radians([degrees(given[key][name]) for name in "ABC"]) for key in given)
    table = Orientation(readings, bearings, np.ones(3))
    minutes, seconds = divmod(3600 * degrees(given["measured_dms"]["P"]) + table.turn / ARCSEC, 60)
    return {
        "Z": table.turn / ARCSEC,
        "delta": table.deviations / ARCSEC,
        "delta_delta": table.square_sum / ARCSEC**2,
        "oriented_P_dms": [*divmod(minutes, 60), seconds],
        "m": table.unit_sd / ARCSEC,
        "weight_mu_0": new_ray_weight(table.weights),
        "weight_mu_equal_m": new_ray_weight(table.weights, 1.0),
        "M_mu_0": table.unit_sd / ARCSEC / new_ray_weight(table.weights) ** 0.5,
    }


def jordan_sum_equation(given):
    fixed = np.array(given["fixed_l"])
    new, others = (
        Equations(
            np.reshape(given[f"{key}_rows"], (-1, 4)), np.array(given[f"{key}_l"]), np.ones(len(given[f"{key}_l"]))
        )
        for key in ("new", "other")
    )
    system = reduced(new, len(fixed)) + others
    unknowns, redundancy = system.unknowns, len(fixed) + len(new.weights) + len(others.weights) - 5
    got = {"normal_matrix": system.normal_matrix, "normal_absolute": system.normal_absolute, "unknowns": unknowns}
    got |= {"singular": unknowns is None, "rank": np.linalg.matrix_rank(system.normal_matrix)}
    square_sum = fixed @ fixed
    if unknowns is not None:
        shift, rough = orientation_shift(new, len(fixed), unknowns), new_ray_weight(np.ones(len(fixed)))
        residuals = np.concatenate([fixed + shift, new.residuals(unknowns) + shift, others.residuals(unknowns)])
        square_sum += system.square_sum(unknowns)
        got |= {"sum_weight": system.weights[2], "v_prime": new.residuals(unknowns), "z": shift}
        got |= {"vv_full": residuals @ residuals, "pvv_reduced": system.square_sum(unknowns)}
        got |= {"redundancy_full": redundancy, "redundancy_reduced": len(system.weights) - 1 - len(unknowns)}
        got["unknowns_with_weight_3_4"] = (Equations(new.design, new.absolute, rough * new.weights) + others).unknowns
    first, second = both_estimates(square_sum, redundancy, fixed @ fixed, len(fixed))
    return got | {"m1_squared": first and first**2, "m2_squared": second and second**2}


def test_jordan(shared):
    ways = {"a_b": jordan_printed, "angles": jordan_intersection, "measured_dms": jordan_orientation}
    for case in cases(shared, "jordan"):
        way = next((way for key, way in ways.items() if key in case["input"]), jordan_sum_equation)
        check(case, way(case["input"]))
