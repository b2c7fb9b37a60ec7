"""The polygon of a point's real observations, checked by adjusting again."""

import math

import pytest

from neupunkt.methods.direction_vectors import polygon_of, real_vectors
from neupunkt.methods.equivalence import Polygon
from neupunkt.methods.surroundings import surroundings
from support.study_networks import assert_same, covariance, every_sort, studied
from support.study_oracles import polygon_covariance
from support.surveys import solved


@every_sort
def test_the_real_polygon_is_that_of_the_point_with_its_neighbours_held(sort):
    for result, point in studied(sort, seeds=[1]):
        real, whole = real_vectors(result, point), polygon_of(result, point)
        held = Polygon.of_vectors(real.vectors)
        assert real.give_the_ellipse == (sort == "single points")
        lines = [
            line for line in result.network.text.split("\n") if not line.startswith(("point", "datum", "estimate"))
        ]
        for index, name in enumerate(result.network.names):
            at = [sign * result.coordinates[index, axis] for axis, sign in result.network.settings.units.columns]
            words = [f"{value / result.network.settings.units.length_m:.9f}" for value in at if not math.isnan(value)]
            lines.append(f"point {name} {' '.join(words)}{' fixed' * (index != point)}")
        alone = solved("\n".join([*lines, "scaling apriori"]))
        expected = covariance(alone, result.network.names[point])
        assert_same(polygon_covariance(held, surroundings(result, point).direction_sd), expected, 1e-4)
        assert real.give_the_ellipse or held.length != pytest.approx(whole.length, rel=1e-3)
