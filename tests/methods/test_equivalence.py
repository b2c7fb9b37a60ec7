"""Fictitious observations adjust to the same point and ellipse, on seeded random networks."""

import math
import random

import pytest

from neupunkt.methods.direction_vectors import polygon_of
from neupunkt.methods.equivalence import Equivalent, Polygon
from neupunkt.methods.equivalent_project import equivalent_of, equivalent_text
from neupunkt.methods.surroundings import surroundings
from neupunkt.model.ellipse import Ellipse
from support.problems import refused
from support.study_networks import assert_same, covariance, every_sort, studied
from support.surveys import solved


def assert_equivalent(result, point, equivalent):
    name, again = result.network.names[point], solved(equivalent_text(result, point, equivalent))
    assert_same(covariance(again, name), covariance(result, name))
    assert again.coordinates[again.network.index_of(name), :2] == pytest.approx(result.coordinates[point, :2], abs=1e-6)
    assert again.network.settings.units == result.network.settings.units
    return again


@every_sort
def test_equivalent_observations_give_the_same_point_and_covariance(sort):
    draw = random.Random(sort)
    for result, point in studied(sort):
        auxiliary = draw.uniform(-1.5, 1.5), draw.uniform(-1.5, 1.5)
        for kind, fewest, at in (("intersection", 2, (0, 0)), ("resection", 3, auxiliary)):
            rays = draw.choice([fewest, draw.randint(fewest, 12)])
            again = assert_equivalent(
                result, point, equivalent_of(result, point, kind, rays, draw.uniform(-720, 720), at)
            )
            assert (len(again.network.observations), again.dof) == (rays, rays - fewest)


@pytest.mark.parametrize(("rays", "miss"), [(3, 0), (6, 0), (4, 1e-7), (4, 1e-4)])
def test_a_target_at_or_near_infinity_is_still_equivalent(rays, miss):
    result, point = next(studied("other conventions"))
    centred = equivalent_of(result, point, "resection", rays, 50)
    equivalent = Equivalent(centred.polygon, "resection", rays, centred.phase, -centred.reduced[1] * (1 + miss))
    assert equivalent.at_infinity.tolist() == [index == 1 and not miss for index in range(rays)]
    assert_equivalent(result, point, equivalent)


def test_the_closing_ray_and_the_optimal_layouts_give_circles():
    for result, point in studied("plane"):
        here, polygon = surroundings(result, point), polygon_of(result, point)
        offset = 1 / polygon.closing_vector().conjugate()
        place = here.place + offset
        ray = (
            f"point X {place.imag} {place.real} fixed\nstation X\nazimuth {here.name} ? sd {here.direction_sd:.15f}rad"
        )
        closed = [solved(result.network.text + ray)]
        for kind, centroid in (("intersection", 0), ("resection", 0.3j * polygon.length**0.5)):
            closed.append(
                solved(equivalent_text(result, point, Equivalent(Polygon(polygon.length, 0), kind, 3, 1, centroid)))
            )
        for again in closed:
            ellipse = Ellipse.of(again.covariances[again.network.index_of(here.name)])
            assert ellipse.minor == pytest.approx(ellipse.major, rel=1e-5)


@pytest.mark.parametrize(
    ("code", "arguments"),
    [
        ("equivalent-kind-unknown", ("traverse", 3)),
        ("ray-count-out-of-range", ("intersection", 1)),
        ("ray-count-out-of-range", ("resection", 2)),
        ("phase-not-a-number", ("resection", 3, math.nan)),
        ("auxiliary-point-too-far", ("resection", 3, 0.0, 100j)),
        ("auxiliary-point-in-intersection", ("intersection", 2, 0.0, 0.1j)),
    ],
)
def test_an_impossible_equivalent_is_refused(code, arguments):
    with refused(code):
        Equivalent(Polygon(1.0, 0.5j), *arguments)
