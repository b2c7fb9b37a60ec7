"""Embacher's triangle: the reference cases, each at its tolerance."""

import numpy as np
import pytest

from neupunkt.geodesy.angles import ARCSEC, GON
from neupunkt.methods.triangle_conditions import Triangle, by_coordinates, conditions_of
from support.paper_cases import case, case_names, near


@pytest.mark.parametrize("name", case_names("embacher"))
def test_embacher(name):
    given, wanted, tolerance = case("embacher", name)
    angles = np.array(given["angles_1_2_3_dms"]) @ [3600, 60, 1] * ARCSEC
    sds = np.array([given["m_r_m"], given["m_s_m"], *[given["m_w_arcsec"] * ARCSEC] * 3])
    triangle = Triangle(np.array([given["r_m"], given["s_m"], *angles]), sds)
    units = (1e-3, GON / 1e4) if given["working_units"] == "mm, cc" else (1.0, ARCSEC)
    solved = conditions_of(
        triangle, *units, logarithmic="log10" in given["working_units"], steps=8 if name == "iterated" else 1
    )
    found = {"w": solved.misclosures, "b": solved.coefficients[1, [0, 1, 3, 4]], "normal_matrix": solved.normals}
    found |= {"k": solved.correlates, "v": solved.residuals, "pvv": solved.pvv, "m0": solved.m0}
    found |= {"sigma_adjusted_a_priori": solved.adjusted_sds, "redundancy_numbers": solved.redundancies}
    for key, value in wanted.items():
        near(found[key], value, 0, tolerance["relative"])
    if name == "iterated":
        near(by_coordinates(triangle).statistics.residual / solved.units, wanted["v"], 0, tolerance["relative"])
