"""The reference values for Jordan's connection to fixed rays (1895, section 96)."""

import math

import numpy as np

from neupunkt.geodesy.angles import ARCSEC
from neupunkt.methods.fixed_rays import angle_rays
from neupunkt.methods.sum_equation import (
    Equations,
    Orientation,
    both_estimates,
    estimate,
    new_ray_weight,
    orientation_shift,
    reduced,
)
from support.study_papers import axes, check, every_case, swapped
from support.surveys import solved


def degrees(dms):
    return dms[0] + dms[1] / 60 + dms[2] / 3600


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
    equations = Equations(*(np.array(given[key]) for key in ("a_b", "l", "weights")))
    sums = {
        "normal_matrix": equations.normal_matrix,
        "al_bl": equations.normal_absolute,
        "ll": equations.square_sum(np.zeros(2)),
    }
    return book_figures(equations) | sums | {"dx_dy_dm": equations.unknowns, "P": given["P0"] + equations.unknowns / 10}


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


@every_case("jordan")
def test_the_books_tables_and_equations(case):
    ways = {"a_b": jordan_printed, "angles": jordan_intersection, "measured_dms": jordan_orientation}
    way = next((way for key, way in ways.items() if key in case["input"]), jordan_sum_equation)
    check(case, way(case["input"]))
