"""Values and derivatives of the observations."""

import re

import numpy as np
import pytest

from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.reductions import reductions_of
from neupunkt.examples import example_texts
from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.ellipse import Ellipse
from neupunkt.model.kinds import IS_SPATIAL, KINDS
from support.surveys import mesh, solved

EVERY_KIND = """
units m gon
curvature on
estimate scale offset
point A 10 20 100
point B 250 -130 160
point C -80 300 90
coordinates A 10 20 100
station A hi 1.5
dir B 10
dist B 280
angle B C 200
azimuth C 380
slope B 290 ht 1.2
zenith C 101 ht 2
dh B 60
vector C -90 280 -10
"""


def both_design_matrices(network):
    """The engine's, and one by central differences. Each value comes from new equations, which reduce it anew."""
    rows = np.arange(len(network.observations))
    equations = Equations.of(network, rows)
    at = equations.values_at(network.given) + 1e-3

    def computed(nudge):
        return Equations.of(network, rows).linearise(at + nudge).computed

    numerical = [(computed(nudge) - computed(-nudge)) / 2e-2 for nudge in 1e-2 * np.eye(len(at))]
    return equations.design_rows(equations.linearise(at).derivatives, rows).T, np.array(numerical).T


def test_every_derivative_matches_a_numerical_one():
    network = read_npt(EVERY_KIND)
    assert set(network.observations.kind.tolist()) == {kind.code for kind in KINDS}
    assert np.allclose(*both_design_matrices(network), rtol=1e-6, atol=1e-10)


@pytest.mark.parametrize(
    ("projection", "east", "north"),
    [
        ("utm32n", 500_000, 5_400_000),
        ("utm32n", 820_000, 5_400_000),
        ("gk3", 3_590_000, 5_400_000),
        ("lambert parallels 44 49 origin 46.5 meridian 3", 200_000, 10_000),
    ],
)
def test_under_a_projection_the_derivatives_lack_only_the_change_of_the_reductions(projection, east, north):
    def placed(match):
        return f"{match[1]} {float(match[2]) + east} {float(match[3]) + north} {float(match[4]) + 2500}"

    text = re.sub(r"(?m)^((?:point|coordinates) \w) (\S+) (\S+) (\S+)", placed, EVERY_KIND)
    network = read_npt(f"projection {projection}{text}")
    design, numerical = both_design_matrices(network)
    count, observations = network.given.size, network.observations
    misses = np.abs(design - numerical)[:, :count].max(axis=1) / np.abs(numerical[:, :count]).max(axis=1)
    # Over a sight, a reduction changes by about the sight's length over the earth's radius.
    by_position = 1.5 * 300 / 6_371_000
    stretch = np.abs(reductions_of(network.settings.projection, observations, network.given).factor - 1).max()
    assert stretch > 2 * by_position
    # A sight in space is stretched in plan alone, and its derivatives take no notice of that.
    assert (misses < by_position + stretch * IS_SPATIAL[observations.kind]).all()
    assert np.allclose(design[:, count:], numerical[:, count:], rtol=1e-6, atol=1e-10)


def test_jordans_intersection_gives_the_rigorous_values():
    result = solved(example_texts()["jordan-intersection"])
    point = result.network.indices["P"]
    ellipse = Ellipse.of(result.covariances[point])
    assert result.coordinates[point, :2] == pytest.approx([-41315.9835, 17493.1569], abs=5e-5)
    assert (ellipse.major, ellipse.minor) == pytest.approx((0.2030, 0.1486), abs=5e-5)
    assert ellipse.bearing_deg == pytest.approx(132.05, abs=0.005)


def test_curvature_and_refraction_raise_a_far_target():
    text = "units m gon\npoint A 0 0 100 fixed\npoint B 2000 0 fixed\nstation A hi 1.5\nzenith B {} ht 1.5\n"
    assert solved(text.format(100)).coordinates[1, 2] == pytest.approx(100)
    for zenith in (100, 300):
        height = solved(text.format(zenith) + "curvature on").coordinates[1, 2]
        assert height == pytest.approx(100 + 0.87 * 2000**2 / (2 * 6_371_000), abs=1e-5)


def test_one_fixed_coordinate_stays_while_the_other_moves():
    survey = mesh(6, 2, fixed=1)
    east, north = survey.true["P1"]
    result = solved(survey.text() + f"point P1 {east} {north + 0.5} fixed east")
    point = result.network.indices["P1"]
    assert (result.defect, result.coordinates[point, 0]) == (0, east)
    assert survey.worst_miss(result) < 0.05
