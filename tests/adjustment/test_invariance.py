"""Results do not depend on how a survey is written down, and its ellipses hold what they promise."""

import math
import random
import re
from dataclasses import replace

import numpy as np
import pytest

from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.reader import read_npt
from neupunkt.formats.npt.writer import write_npt
from neupunkt.model.units import Units
from support.surveys import Survey, mesh, solved

SEEDS = range(3)
AXES = [(a, b) for a in ("east", "west") for b in ("north", "south")]


def assert_same(result, other, rename=str):
    order = [other.network.indices[rename(name)] for name in result.network.names]
    assert np.allclose(other.coordinates[order], result.coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert np.allclose(other.covariances[order], result.covariances, rtol=1e-4, atol=1e-11)
    assert other.dof == result.dof


@pytest.mark.parametrize("seed", SEEDS)
def test_order_of_lines_and_names(seed):
    survey = mesh(20, seed, heights=seed == 1)
    result = solved(survey.text())
    draw = random.Random(seed)
    survey.stations = {
        name: draw.sample(lines, len(lines)) for name, lines in draw.sample(list(survey.stations.items()), 20)
    }
    survey.fixed.reverse()

    def rename(name):
        return f"00{97 - int(name[1:])}ü"

    assert_same(result, solved(re.sub(r"P\d+", lambda match: rename(match[0]), survey.text())), rename)


@pytest.mark.parametrize("index", range(8))
def test_units_and_all_eight_axis_conventions(index):
    survey = mesh(8, index, heights=index % 3 == 0).azimuth("P3", "P4")
    network = read_npt(survey.text())
    axes = AXES[index // 2][:: 1 - 2 * (index % 2)]
    units = Units(("m", "ft", "usft")[index % 3], ("dms", "deg", "gon")[index // 3], axes, clockwise=index < 4)
    text = write_npt(replace(network, settings=replace(network.settings, units=units)))
    assert f"order  {axes[0]} {axes[1]}" in text
    assert_same(adjust(network), solved(text))


def test_axes_and_units_mean_what_they_say():
    text = "units usft deg\norder south west\nangles anticlockwise\n"
    text += "point A 3937 0 fixed\nstation A\nazimuth B 90\ndist B 3937"
    assert solved(text).coordinates[1, :2] == pytest.approx([-1200, -1200])
    assert solved(text.replace("usft", "ft")).coordinates[1, :2] == pytest.approx([-3937 * 0.3048] * 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_shift_and_turn_of_the_frame(seed):
    survey = mesh(15, seed)
    result = solved(survey.text())
    angle, shift = 1 + seed, np.array([32_500_000.0, 5_800_000.0])
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    survey.true = {name: turn @ at + shift for name, at in survey.true.items()}
    moved = solved(survey.text())
    assert np.allclose(moved.coordinates[:, :2], result.coordinates[:, :2] @ turn.T + shift, rtol=0, atol=1e-6)
    assert np.allclose(
        moved.covariances[:, :2, :2], turn @ result.covariances[:, :2, :2] @ turn.T, rtol=1e-4, atol=1e-11
    )


@pytest.mark.parametrize("scaling", ["apriori", "aposteriori"])
def test_noise_falls_inside_the_95_percent_ellipses_that_often(scaling):
    true = {"A": (0, 0), "B": (400, 30), "C": (150, 500), "P": (260, 180)}
    trials, inside = 400, 0
    for seed in range(trials):
        survey = Survey(true, "ABC", seed).polar("P", "ABC")
        result = solved(survey.text(f"scaling {scaling}", "ellipses 95%", given={"P": true["P"]}))
        error = result.coordinates[3, :2] - true["P"]
        inside += error @ np.linalg.solve(result.covariances[3, :2, :2], error) < result.ellipse_factor**2
    # Three standard deviations of the count.
    assert abs(inside - 0.95 * trials) < 3 * math.sqrt(0.95 * 0.05 * trials)
