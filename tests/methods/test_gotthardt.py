"""The reference values for Gotthardt's circle (1943)."""

import math

import numpy as np

from neupunkt.examples import example_texts
from neupunkt.methods.variance_circle import VarianceCircle
from support.study_papers import check, every_case, swapped
from support.surveys import solved


@every_case("gotthardt")
def test_the_points_and_lengths_of_the_diagram(case):
    # The paper's sheet draws (10 cm)² as 5 cm.
    on_sheet = 1 / 20
    given = case["input"]
    if "aa" in given:
        normal = [[given["aa"], given["ab"]], [given["ab"], given["bb"]]]
        given = {"cov_cm2": 100 * given["m_arcsec"] ** 2 * np.linalg.inv(normal)}
    circle = VarianceCircle.of(swapped(given["cov_cm2"]))
    diameter = circle.diameter(math.radians(30))
    got = {"E": None, "F": None} | circle.named_points()
    got |= {"m_v_squared": circle.mixed, "radius": circle.radius, "OE": circle.largest, "OF": circle.smallest}
    got |= {"semi_major": circle.largest**0.5, "semi_minor": circle.smallest**0.5}
    got |= {"theta_deg": circle.bearing and math.degrees(circle.bearing), "within_15_cm": circle.largest <= 15**2}
    got |= {"OE_on_sheet_cm": on_sheet * circle.largest, "sheet_cm_for_10_cm_error": on_sheet * 10**2}
    got |= {"psi_30_deg": {"D": diameter.foot, "E_psi": diameter.near_a, "variance": diameter.along}}
    got["limit_cm"] = 100 * solved(example_texts()["gotthardt-tolerance"]).network.settings.tolerance_m
    check(case, got)
