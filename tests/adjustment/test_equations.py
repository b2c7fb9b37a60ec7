"""Values, derivatives and default precisions of the observations."""

import math

import numpy as np
import pytest

from neupunkt.adjustment.iteration import equations_of
from neupunkt.examples import example_texts
from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.kinds import KINDS
from support.surveys import Survey, mesh, said, solved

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


def test_every_derivative_matches_a_numerical_one():
    network = read_npt(EVERY_KIND)
    assert set(network.observations.kind.tolist()) == {kind.code for kind in KINDS}
    equations = equations_of(network, np.arange(len(network.observations)))
    values = equations.values_at(network.given) + 1e-3
    derivatives = equations.linearise(values).derivatives
    for slot, nudge in enumerate(1e-4 * np.eye(equations.slot_count)):
        numerical = (equations.linearise(values + nudge).computed - equations.linearise(values - nudge).computed) / 2e-4
        assert np.allclose((derivatives * (equations.indices == slot)).sum(axis=1), numerical, rtol=1e-6, atol=1e-10)


def test_jordans_intersection_gives_the_rigorous_values():
    result = solved(example_texts()["jordan-intersection"])
    point = result.network.indices["P"]
    ellipse = result.ellipse_of(point)
    assert result.coordinates[point, :2] == pytest.approx([-41315.9835, 17493.1569], abs=5e-5)
    assert (ellipse.major, ellipse.minor) == pytest.approx((0.2030, 0.1486), abs=5e-5)
    assert ellipse.bearing_deg == pytest.approx(132.05, abs=0.005)


def test_curvature_and_refraction_raise_a_far_target():
    text = "units m gon\npoint A 0 0 100 fixed\npoint B 2000 0 fixed\nstation A hi 1.5\nzenith B {} ht 1.5\n"
    assert solved(text.format(100)).coordinates[1, 2] == pytest.approx(100)
    for zenith in (100, 300):
        height = solved(text.format(zenith) + "curvature on").coordinates[1, 2]
        assert height == pytest.approx(100 + 0.87 * 2000**2 / (2 * 6_371_000), abs=1e-5)


def test_default_precisions():
    result = solved(
        'units m dms\nsd direction 2" distance 2mm+2ppm levelling 3mm centring 1mm\n'
        "point A 0 0 10 fixed\npoint B 0 100 fixed\npoint C 500 0\n"
        "station A\ndir B 0\ndir C 90-00-00\ndist C 500\ndist C 500 sd 7mm\ndh C 1 length 4km"
    )
    second = math.radians(1 / 3600)
    expected = [math.hypot(2 * second, math.sqrt(2) * 0.001 / length) for length in (100, 500)]
    assert result.statistics.sd == pytest.approx([*expected, math.sqrt(0.003**2 + 2 * 0.001**2), 0.007, 0.006])
    assert "assumed" not in said(result.problems)


def test_an_assumed_precision_is_said():
    assert "sd dh 2.0mm" in said(solved("point A height 1 fixed\nstation A\ndh B 1").problems)


def test_scale_and_offset_of_distances_are_found():
    survey = mesh(12, 0, fixed=4, noise=0.0)
    for lines in survey.stations.values():
        for index, words in enumerate(map(str.split, lines)):
            lines[index] = (
                f"dist {words[1]} {float(words[2]) * 1.00004 - 0.017}" if words[0] == "dist" else lines[index]
            )
    result = solved(survey.text("estimate scale offset"))
    assert result.calibration["scale"][0] == pytest.approx(40e-6, abs=1e-9)
    assert result.calibration["offset"][0] == pytest.approx(-0.017, abs=1e-7)
    assert survey.worst_miss(result) < 1e-6


def test_a_scale_that_nothing_fixes_is_not_estimated():
    result = solved(mesh(8, 0).text("estimate scale", "datum free"))
    assert "scale of the distances cannot be estimated" in said(result.problems)
    assert (result.defect, result.calibration) == (3, {})


def test_planned_observations_give_the_precision_of_measured_ones_and_pull_on_nothing():
    true = {"A": (0, 0), "B": (400, 30), "C": (150, 500), "P": (260, 180)}
    survey = Survey(true, "ABC").directions("P", "ABC").distances("P", "A")
    before = solved(survey.text("scaling apriori"))
    planned = solved(survey.text("scaling apriori") + "dist B ?\ndist C ?")
    measured = solved(survey.distances("P", "BC").text("scaling apriori"))
    assert np.allclose(planned.covariances, measured.covariances, rtol=1e-3, atol=1e-12)
    assert np.allclose(planned.coordinates, before.coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert (planned.dof, planned.sigma0_ratio) == (1, pytest.approx(before.sigma0_ratio, rel=1e-4))


def test_one_fixed_coordinate_stays_while_the_other_moves():
    survey = mesh(6, 2, fixed=1)
    east, north = survey.true["P1"]
    result = solved(survey.text() + f"point P1 {east} {north + 0.5} fixed east")
    point = result.network.indices["P1"]
    assert (result.defect, result.coordinates[point, 0]) == (0, east)
    assert survey.worst_miss(result) < 0.05


def test_a_planned_point_stays_where_it_was_given():
    survey = mesh(6, 2)
    given = {name: (east + 2, north - 1) for name, (east, north) in list(survey.true.items())[3:]}
    result = solved(survey.text(given=given | {"New": (500, 500)}) + "dir New ?\ndist New ?")
    assert result.coordinates[result.network.indices["New"], :2] == pytest.approx([500, 500], abs=1e-6)


def test_a_very_precise_planned_observation_does_not_count_as_measured():
    text = mesh(6, 2).text()
    before, planned = solved(text), solved(text + "dist P3 ? sd 0.0001mm")
    assert (planned.dof, planned.sigma0_ratio) == (before.dof, pytest.approx(before.sigma0_ratio, rel=1e-3))
