"""The reference values for Starkl's equivalence (1958)."""

import math

import numpy as np

from neupunkt.geodesy.angles import ARCSEC
from neupunkt.methods.direction_vectors import polygon_of, real_vectors
from neupunkt.methods.equivalence import Equivalent, Polygon
from support.problems import refused
from support.study_oracles import polygon_covariance
from support.study_papers import axes, check, every_case, swapped
from support.surveys import solved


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


@every_case("starkl")
def test_vectors_polygon_and_fictitious_control(case):
    given, sd = case["input"], case["input"]["m_arcsec"]
    place = complex(*given["P"])
    if case["expected"][0]["values"].get("singular"):
        with refused("on-danger-circle"):
            solved(starkl_project(given))
        vectors = np.array([1 / (complex(*target) - place).conjugate() for target in given["inner"]]) / ARCSEC
        vectors -= vectors.mean()
        polygon = Polygon.of_vectors(vectors)
    else:
        result = solved(starkl_project(given))
        vectors, whole = real_vectors(result, 0).vectors / ARCSEC, polygon_of(result, 0)
        polygon = Polygon(whole.length / ARCSEC**2, whole.end / ARCSEC**2)
        assert real_vectors(result, 0).give_the_ellipse
    covariance = polygon_covariance(polygon, sd)
    got = {"r": vectors, "L": polygon.length, "E": polygon.end, "W": polygon.gap, "D": polygon.determinant}
    got |= {"singular": covariance is None, "D_over_L_squared": polygon.determinant / polygon.length**2}
    got |= {"cov_P": swapped(covariance)} | ({} if covariance is None else axes(covariance))
    got["theta_deg"] = None if polygon.is_circle else math.degrees(polygon.bearing)
    if "s" in given:
        centroid = complex(*given.get("c", (0, 0)))
        equivalent = Equivalent(polygon, given["kind"], given["s"], math.radians(given["phi_deg"]), centroid)
        north, south = polygon.focal_radius(0), polygon.focal_radius(math.pi)
        got |= dict(zip(("equiv_a", "equiv_b"), equivalent.semi_axes, strict=True))
        got |= {"r_k": equivalent.reduced, "r_k_squared": equivalent.reduced**2, "r_v": equivalent.vectors}
        got |= {
            "control": place + equivalent.offsets / ARCSEC,
            "cov_P": swapped(polygon_covariance(Polygon.of_vectors(equivalent.reduced), sd)),
        }
        got["absolute_terms_arcsec"] = (equivalent.vectors.conj() * complex(*given.get("shift_dx_dy", (0, 0)))).imag
        got |= dict(zip(("focal_centre", "focal_a", "focal_b"), polygon.focal_ellipse(given["s"]), strict=True))
        got |= {"rho_plus_x": north, "rho_minus_x": south, "m_x": sd / south**0.5, "m_y": sd / north**0.5}
    check(case, got)
