"""The reference values for Ackerl's resection from uncertain control (1949)."""

import math

import numpy as np
import pytest

from neupunkt.geodesy.angles import ARCSEC
from neupunkt.methods.budget import budget_of
from neupunkt.methods.resection import Resection, direction_variances, opposite_of_middle, resection_of
from neupunkt.model.ellipse import Ellipse
from support.problems import refused
from support.study_oracles import resect
from support.study_papers import axes, check, every_case, swapped
from support.surveys import solved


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


def ackerl_ellipse(covariance):
    return axes(covariance) | {"cov_P": swapped(covariance), "M_P": covariance.trace() ** 0.5}


@every_case("ackerl")
def test_the_closed_form_the_engine_and_the_budget(case):
    given = case["input"]
    a, m, b = (complex(*given[name]) for name in "AMB")
    alpha, beta = math.radians(given["alpha_deg"]), math.radians(given["beta_deg"])
    if case["expected"][0]["values"].get("singular"):
        assert resect(a, m, b, alpha, beta) is None
        with refused("on-danger-circle"):
            solved(ackerl_project(given))
        with refused("on-danger-circle"):
            _ = Resection((a, m, b), -m).covariance
        ends = {"C": opposite_of_middle(a, m, alpha), "D": opposite_of_middle(b, m, -beta)}
        check(case, ends | {"singular": True, "P": None, "cov_P": None})
        return
    if sd := given.get("m_direction_arcsec"):
        angles = sd**2 * np.array([[2, -1], [-1, 2]])
    else:
        angles = np.diag([given["m_alpha_arcsec"], given["m_beta_arcsec"]]) ** 2
    errors = np.array([swapped(given["cov"][name]) for name in "AMB"])
    resection = Resection((a, m, b), resect(a, m, b, alpha, beta), direction_variances(angles * ARCSEC**2), errors)
    names = [f"direction_{name}" for name in "AMB"] if sd else ["alpha", "none", "beta"]
    shares = dict(zip([*"AMB", *names], np.sqrt([*resection.control_shares, *resection.angle_shares]), strict=True))
    got = resection.auxiliary_points | {"P": resection.place, "P_prime": resection.auxiliary_points["P′"], "mu": shares}
    got["signed_factors_A_B_M"] = None if resection.signed_factors is None else resection.signed_factors[[0, 2, 1]]
    got |= {
        "K": resection.derivatives.real,
        "L": resection.derivatives.imag,
        "R": dict(zip("AMB", resection.cross_errors, strict=True)),
    }
    check(case, got | ackerl_ellipse(resection.covariance))

    result = solved(ackerl_project(given))
    by_engine = {"P": result.coordinates[3, 1::-1]} | ackerl_ellipse(result.covariances[3, :2, :2])
    check(case, got | by_engine)
    check(case, got | ackerl_ellipse(resection_of(result, 3).covariance))
    expected = sorted((share for name, share in shares.items() if name != "none"), reverse=True)
    assert np.sqrt(budget_of(result, 3).variances) == pytest.approx(expected, rel=1e-6)
