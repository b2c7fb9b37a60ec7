"""The projections against PROJ."""

import numpy as np
import pyproj
import pytest

import neupunkt
from neupunkt.formats.npt.projection_line import parse_projection, projection_words
from neupunkt.model.units import Units
from support.grids import each_grid
from support.problems import refused, the


@each_grid
def test_points_agree_with_proj(words, definition, latitude, longitude):
    projection, proj = parse_projection(words), pyproj.Proj(definition)
    latitudes, longitudes = np.random.default_rng(1).uniform(-3, 3, (2, 50)) + np.array([[latitude], [longitude]])
    place = projection.from_geographic(np.radians(latitudes), np.radians(longitudes))
    east, north = proj(longitudes, latitudes)
    factors = proj.get_factors(longitudes, latitudes)
    assert np.hypot(place.east - east, place.north - north).max() < 1e-7
    assert place.scale == pytest.approx(factors.parallel_scale, abs=1e-9)
    assert np.degrees(place.convergence) == pytest.approx(factors.meridian_convergence, abs=1e-7)
    back = projection.from_grid(east, north)
    assert np.hypot(back.latitude - place.latitude, back.longitude - place.longitude).max() < 1e-13
    feet = Units(length="usft")
    again = parse_projection(projection_words(projection, feet), feet).from_grid(east, north)
    assert np.hypot(again.latitude - place.latitude, again.longitude - place.longitude).max() < 1e-13


@pytest.mark.parametrize(
    ("words", "code"),
    [
        ("utm61n", "unknown-projection"),
        ("mecklenburg", "projection-needs-meridian"),
        ("utm32n meridian 9", "unknown-word"),
        ("lambert meridian 3", "projection-needs-parallels"),
        ("lambert parallels 30 -30 origin 0 meridian 3", "projection-needs-parallels"),
        ("tm meridian 9 scale 9996", "implausible-projection-scale"),
    ],
)
def test_an_unsound_projection_is_refused_on_its_line(words, code):
    with refused(code) as problems:
        neupunkt.parse(f"neupunkt 1\nprojection {words}\n")
    assert the(problems, code).line == 2


def test_a_place_beyond_the_grid_is_refused():
    grid = neupunkt.Grid("utm32n")
    with refused("place-outside-grid"):
        grid.to_grid(50, 120)
    with refused("place-outside-grid"):
        grid.to_geographic(32_500_000, 5_500_000)
