"""What the point studies promise, on seeded random networks, checked by adjusting again."""

import cmath
import math
import random
import re
from functools import cache

import numpy as np
import pytest

from neupunkt.formats.npt.edit import apply_edit
from neupunkt.methods.advice import advice_for
from neupunkt.methods.budget import budget_of
from neupunkt.methods.direction_vectors import polygon_of, real_vectors
from neupunkt.methods.equivalence import Equivalent, Polygon
from neupunkt.methods.equivalent_project import equivalent_of, equivalent_text
from neupunkt.methods.error_field import covariances_at, error_field
from neupunkt.methods.fixed_rays import sets_near, station_set
from neupunkt.methods.resection import resect, resection_of
from neupunkt.methods.sum_equation import reduced
from neupunkt.methods.surroundings import surroundings
from neupunkt.methods.variance_circle import VarianceCircle
from neupunkt.model.problems import ProblemError
from support.study_networks import NETWORKS
from support.surveys import Survey, mesh, scattered, solved

every_sort = pytest.mark.parametrize("sort", NETWORKS)


@cache
def network(sort, seed):
    return solved(NETWORKS[sort](seed))


def studied(sort, seeds=(1, 2)):
    for seed in seeds:
        result = network(sort, seed)
        yield from ((result, result.plan_point(name)) for name in ("P5", "P6"))


def covariance(result, name):
    return result.covariances[result.plan_point(name), :2, :2]


def assert_same(got, expected, share=1e-6):
    assert np.abs(got - expected).max() <= share * np.abs(expected).max()


def assert_equivalent(result, point, equivalent):
    name, again = result.network.names[point], solved(equivalent_text(result, point, equivalent))
    assert_same(covariance(again, name), covariance(result, name))
    assert again.coordinates[again.plan_point(name), :2] == pytest.approx(result.coordinates[point, :2], abs=1e-6)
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
        assert_same(held.covariance(surroundings(result, point).direction_sd), expected, 1e-4)
        assert real.give_the_ellipse or held.length != pytest.approx(whole.length, rel=1e-3)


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
            ellipse = again.ellipse_of(again.plan_point(here.name))
            assert ellipse.minor == pytest.approx(ellipse.major, rel=1e-5)


def test_the_circle_gives_the_eigenvalues_and_the_variance_on_any_bearing():
    draw = np.random.default_rng(1)
    for root, bearing in zip(draw.normal(size=(200, 2, 2)), draw.uniform(0, math.pi, 200), strict=True):
        matrix, way = root @ root.T, np.array([math.sin(bearing), math.cos(bearing)])
        circle, across = VarianceCircle.of(matrix), np.array([way[1], -way[0]])
        points, reading = circle.named_points(), circle.reading(bearing)
        assert [math.dist(points["O"], points[end]) for end in "FE"] == pytest.approx(np.linalg.eigvalsh(matrix))
        assert math.dist(reading.foot, reading.near_a) == pytest.approx(way @ matrix @ way) == reading.along
        assert reading.covariance == pytest.approx(way @ matrix @ across)
        assert circle.bearing_towards(reading.near_a) == pytest.approx(bearing)
    with pytest.raises(ProblemError, match="no covariance"):
        VarianceCircle(1.0, 1.0, 1.01)


@every_sort
def test_the_budget_adds_up_to_the_covariance(sort):
    for result, point in studied(sort):
        budget = budget_of(result, point)
        assert_same(budget.covariances.sum(axis=0), result.covariances[point, :2, :2], 1e-9)
        assert (np.diff(budget.variances) <= 0).all()
        assert np.count_nonzero(budget.points >= 0) == 2 * (sort in ("fixed with errors", "weighted"))


def test_a_share_is_the_square_of_what_one_sd_of_that_source_moves_the_point():
    text = mesh(9, 3, noise=0).text("scaling apriori").replace(" fixed\n", " fixed sd 5mm\n", 1)
    result, lines = solved(text), text.split("\n")
    point = result.plan_point("P5")
    budget = budget_of(result, point)

    def moved(line, word, by):
        words = lines[line - 1].split()
        words[word] = str(float(words[word]) + by)
        again = solved("\n".join([*lines[: line - 1], " ".join(words), *lines[line:]]))
        return ((again.coordinates[point, :2] - result.coordinates[point, :2]) ** 2).sum()

    for row, variance in list(zip(budget.rows, budget.variances, strict=True))[:8]:
        if row >= 0:
            line = result.network.observations.line[row]
            assert moved(line, -1, 0.002 if lines[line - 1].startswith("dist") else 0.001) == pytest.approx(
                variance, rel=1e-3
            )
    line = result.network.points[0].line
    assert moved(line, 2, 0.005) + moved(line, 3, 0.005) == pytest.approx(
        budget.variances[budget.points == 0][0], rel=1e-3
    )


@pytest.mark.parametrize("seed", range(24))
def test_ackerls_closed_form_agrees_with_the_engine(seed):
    true, draw = scattered(4, seed), random.Random(seed)
    a, m, b = draw.sample(["P0", "P1", "P2"], 3)
    survey = Survey(true, ["P0", "P1", "P2"], seed)
    if seed % 3:
        survey.angle("P3", a, m).angle("P3", m, b)
    if seed % 3 != 1:
        survey.directions("P3", [a, m, b])
    role = "weighted" if seed % 2 and seed % 3 != 2 else "fixed"
    text = re.sub(
        " fixed$", lambda _: f" {role} ellipse 30mm 8mm {draw.uniform(0, 200)}", survey.text(), flags=re.MULTILINE
    )
    result = solved(text)
    own = resection_of(result, result.plan_point("P3"))
    assert_same(own.covariance, covariance(result, "P3"), 1e-4)
    assert cmath.isclose(resect(*own.control, *own.angles), own.place, abs_tol=1e-6)
    assert seed % 3 != 1 or own.names[1] == m
    with pytest.raises(ProblemError, match="half a turn"):
        resect(*own.control, own.angles[0] + math.pi, own.angles[1])


@pytest.mark.parametrize("seed", range(4))
def test_the_reduced_equations_are_as_good_as_the_full_ones(seed):
    """With unequal weights, and at stations with several, one or no fixed ray."""
    draw, text = random.Random(seed), mesh(9, seed, fixed=5).text()
    result = solved(
        re.sub("^dir .*", lambda line: f"{line[0]} sd {draw.uniform(0.5, 2)}mgon", text, flags=re.MULTILINE)
    )
    sets = sets_near(result, result.plan_point("P6"))
    assert len(sets) == 9
    for number in sets:
        own, rows = station_set(result, number), result.network.observations.setup == number
        assert own.absolute + own.shift == pytest.approx(result.statistics.residual[rows], abs=1e-9)
        full = np.zeros((len(own.targets), 1 + len(own.unknowns)))
        full[:, 0], full[~own.is_fixed, 1:] = 1, own.new_rays.design
        normal, short = full.T * own.weights @ full, reduced(own.new_rays, own.fixed_weights.sum())
        assert_same(short.normal_matrix, normal[1:, 1:] - np.outer(normal[0, 1:], normal[0, 1:]) / normal[0, 0])
        residuals = own.weights @ result.statistics.residual[rows] ** 2
        assert short.square_sum(np.zeros(len(own.unknowns))) + own.fixed_square_sum == pytest.approx(
            residuals, rel=1e-4
        )
        assert own.estimates[0] == pytest.approx(result.sigma0_ratio * own.unit_sd)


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
        there = covariances_at(result, result.plan_point(name), np.array([complex(north, east)]))[0]
        assert_same(there, covariance(again, name), 1e-4)


def test_the_danger_circle_is_the_ridge_of_the_error_field():
    sights = "station P\ndir A ?\ndir B ?\ndir C ?"
    result = solved(f"point A -500 0 fixed\npoint B 0 500 fixed\npoint C 500 0 fixed\npoint P 30 -200\n{sights}")
    field = error_field(result, 3)
    radii = np.abs(field.north[:, None] + 1j * field.east)
    within = field.major[radii < 700]
    assert np.abs(radii[radii < 700][np.argsort(within)[-40:]] - 500).max() < 15
    assert np.abs(covariances_at(result, 3, np.array([-500 + 0j]))).max() > 1e3


@every_sort
def test_advice_predicts_what_adjusting_with_the_observation_gives(sort):
    for result, point in studied(sort, seeds=[2]):
        advice, name = advice_for(result, point), result.network.names[point]
        majors = [np.linalg.eigvalsh(candidate.covariance)[1] for candidate in advice.candidates]
        assert majors == pytest.approx(sorted(majors), rel=1e-6)
        assert bool(advice.changing_the_datum) == (sort == "free without scale")
        for candidate in {own.kind: own for own in reversed(advice.candidates)}.values():
            again = solved(apply_edit(result.network.text, candidate.edit).text)
            assert_same(candidate.covariance, covariance(again, name), 1e-4)
            offered = [own.description for own in advice_for(again, again.plan_point(name)).candidates]
            assert candidate.description not in offered


def test_advice_takes_its_sd_from_observations_that_state_their_own():
    text = "point A 0 0 fixed\npoint B 300 0 fixed\npoint C 0 400 fixed\npoint P 200 250\n"
    result = solved(text + "station P\ndist A ? sd 7mm\ndist B ? sd 7mm\n")
    candidate = next(own for own in advice_for(result, 3).candidates if own.description == "distance P → C")
    assert (candidate.sd, candidate.stated_sd) == (pytest.approx(0.007), "7mm")
    assert_same(candidate.covariance, covariance(solved(apply_edit(result.network.text, candidate.edit).text), "P"))


def test_advice_offers_no_plumb_sight():
    text = "point A 0 0 0 fixed\npoint B 300 0 0 fixed\npoint Top 200.5 250 40 fixed\npoint P 200 250 0\n"
    result = solved(text + "station P\ndist A ?\ndist B ?\ndh A ?")
    offered = [own.description for own in advice_for(result, 3).candidates]
    assert "angle at P from B to A" in offered and not any("Top" in own for own in offered)
