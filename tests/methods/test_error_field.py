"""A point's error in other places, checked by moving it there."""

import re

import numpy as np
import pytest

from neupunkt.formats.npt.edit import apply_edit
from neupunkt.methods.error_field import covariances_at, error_field
from support.study_networks import assert_same, covariance, network
from support.surveys import solved


@pytest.mark.parametrize(
    "sort", ["single points", "fixed with errors", "weighted", "planned", "spatial and correlated"]
)
def test_the_error_in_another_place_is_that_of_the_point_moved_there(sort):
    true = network(sort, 1)
    text = re.sub(
        r"^((?:dir|dist|angle|slope|zenith) \D\S+(?: P\d+)?) [\d.]+", r"\1 ?", true.network.text, flags=re.MULTILINE
    )
    text = re.sub(r"^vector P7 .*", "vector P7 ? ? ?", text, flags=re.MULTILINE) + "scaling apriori\n"
    for index in np.flatnonzero(true.in_plan & np.isnan(true.network.given[:, 0])):
        text += f"point {true.network.names[index]} {' '.join(map(str, true.coordinates[index])).removesuffix('nan')}\n"
    result = solved(text)
    for name, (east, north) in (("P5", (300.0, 1200.0)), ("P6", (512.0, 380.0))):
        again = solved(apply_edit(text, {"op": "move-point", "name": name, "x": east, "y": north}).text)
        there = covariances_at(result, result.network.index_of(name), np.array([complex(north, east)]))[0]
        assert_same(there, covariance(again, name), 1e-4)


def test_the_danger_circle_is_the_ridge_of_the_error_field():
    sights = "station P\ndir A ?\ndir B ?\ndir C ?"
    result = solved(f"point A -500 0 fixed\npoint B 0 500 fixed\npoint C 500 0 fixed\npoint P 30 -200\n{sights}")
    field = error_field(result, 3)
    radii = np.abs(field.north[:, None] + 1j * field.east)
    within = field.major[radii < 700]
    assert np.abs(radii[radii < 700][np.argsort(within)[-40:]] - 500).max() < 15
    assert np.abs(covariances_at(result, 3, np.array([-500 + 0j]))).max() > 1e3
