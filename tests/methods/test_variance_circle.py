"""Gotthardt's circle against the eigenvalues."""

import math

import numpy as np
import pytest

from neupunkt.methods.variance_circle import VarianceCircle
from support.problems import refused


def test_the_circle_gives_the_eigenvalues_and_the_variance_on_any_bearing():
    draw = np.random.default_rng(1)
    for root, bearing in zip(draw.normal(size=(200, 2, 2)), draw.uniform(0, math.pi, 200), strict=True):
        matrix, way = root @ root.T, np.array([math.sin(bearing), math.cos(bearing)])
        circle, across = VarianceCircle.of(matrix), np.array([way[1], -way[0]])
        points, diameter = circle.named_points(), circle.diameter(bearing)
        assert [math.dist(points["O"], points[end]) for end in "FE"] == pytest.approx(np.linalg.eigvalsh(matrix))
        assert math.dist(diameter.foot, diameter.near_a) == pytest.approx(way @ matrix @ way) == diameter.along
        assert diameter.covariance == pytest.approx(way @ matrix @ across)
        assert circle.bearing_towards(diameter.near_a) == pytest.approx(bearing)


def test_a_matrix_that_is_no_covariance_is_refused():
    with refused("not-a-covariance"):
        VarianceCircle(1.0, 1.0, 1.01)
