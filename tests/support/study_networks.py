"""Random networks of every sort that a point study must cope with. Each has the new points P5 and P6."""

import re
from functools import cache

import numpy as np
import pytest

from support.surveys import Survey, mesh, nearest, scattered, solved


def _with_control_errors(text, word):
    first = text.replace(" fixed\n", f" {word} ellipse 9mm 3mm 30\n", 1)
    return first.replace(" fixed\n", f" {word} sd 6mm 3mm\n", 1)


def _correlated(seed):
    survey = mesh(9, seed, heights=True)
    near, far = survey.true["P5"], survey.true["P7"]
    vector = " ".join(str(b - a + 0.002) for a, b in zip(near, far, strict=True))
    survey.stations["P6"].insert(3, "covariance 3 mgon\n1 0.4 0.2\n1.5 -0.3\n1")
    return survey.text() + f"station P5\nvector P7 {vector}\ncovariance 3 mm\n9 5 -2\n16 3\n25\n"


def _planned(seed):
    survey = mesh(9, seed)
    text = survey.text("sd centring 1mm", given=survey.true).replace("distance 0.002m", "distance 2mm+5ppm")
    return re.sub(r"^((?:dir|dist|angle) .*) \S+$", r"\1 ?", text, flags=re.MULTILINE)


def _single_points(seed):
    """Inner and outer rays to fixed points only, as in the papers."""
    true = scattered(7, seed)
    fixed = list(true)[:5]
    survey = Survey(true, fixed, seed).directions("P5", fixed[:4]).directions("P0", ["P1", "P2", "P5"])
    return survey.directions("P6", fixed[1:]).distances("P6", fixed[:2]).angle("P3", "P4", "P6").text(given=true)


def _other_conventions(seed):
    text = mesh(9, seed).text().replace("units m gon", "units usft gon\nangles anticlockwise")
    return text.replace("order east north", "order south west").replace("distance 0.002m", "distance 0.002ft")


def _free_directions(seed):
    true = scattered(8, seed)
    survey = Survey(true, (), seed)
    for name in true:
        survey.directions(name, nearest(true, name, 6))
    return survey.text("datum free", given=true)


NETWORKS = {
    "single points": _single_points,
    "plane": lambda seed: mesh(10, seed).text("estimate scale"),
    "fixed with errors": lambda seed: _with_control_errors(mesh(9, seed).text(), "fixed"),
    "weighted": lambda seed: _with_control_errors(mesh(9, seed).text(), "weighted"),
    "free": lambda seed: mesh(9, seed, fixed=9).text("datum free"),
    "free without scale": _free_directions,
    "spatial and correlated": _correlated,
    "planned": _planned,
    "other conventions": _other_conventions,
}

every_sort = pytest.mark.parametrize("sort", NETWORKS)


@cache
def network(sort, seed):
    return solved(NETWORKS[sort](seed))


def studied(sort, seeds=(1, 2)):
    for seed in seeds:
        result = network(sort, seed)
        yield from ((result, result.network.index_of(name)) for name in ("P5", "P6"))


def covariance(result, name):
    return result.covariances[result.network.index_of(name), :2, :2]


def assert_same(got, expected, share=1e-6):
    assert np.abs(got - expected).max() <= share * np.abs(expected).max()
