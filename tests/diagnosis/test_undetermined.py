"""What is wrong is said in a surveyor's words, and the rest is adjusted."""

import math
import random
import re

import numpy as np
import pytest

from neupunkt.adjustment import iteration
from neupunkt.adjustment.approximation.candidates import found_approximation
from neupunkt.diagnosis import attempts as solving
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.problems import ProblemError
from support.surveys import Survey, mesh, said, solved

RING = {
    name: (500 * math.sin(turn), 500 * math.cos(turn)) for name, turn in zip("ABCP", (0.3, 1.4, 2.6, 4.5), strict=True)
}


def refusal(text):
    with pytest.raises(ProblemError) as caught:
        solved(text)
    assert "singular" not in str(caught.value)
    return caught.value


def directions_only(survey):
    survey.stations = {
        name: [line for line in lines if line.startswith("dir")] for name, lines in survey.stations.items()
    }
    return survey


@pytest.mark.parametrize(
    ("text", "lacks", "defect"),
    [
        (mesh(7, 1, fixed=0).text(), {"position", "rotation"}, 3),
        (mesh(7, 1, fixed=1).text(), {"rotation"}, 1),
        (directions_only(mesh(7, 1, fixed=1)).text(), {"rotation", "scale"}, 2),
        (directions_only(mesh(7, 1, fixed=1)).azimuth("P1", "P2").text(), {"scale"}, 1),
        ("station A\ndh B 1\ndh C 2\nstation B\ndh C 1.002", {"height"}, 1),
    ],
    ids=["nothing fixed", "one point", "no distance", "azimuth", "levelling"],
)
def test_a_missing_datum_is_named_and_its_button_adjusts_free(text, lacks, defect):
    problem = refusal(text).problems[-1]
    assert set(re.findall(r"a (\w+) \(", problem.message)) == lacks
    assert solved(apply_edit(text, problem.remedies[0].edit).text).defect == defect


def test_a_network_without_a_fixed_height_still_gives_its_plan():
    survey = mesh(7, 1, heights=True)
    result = solved(re.sub(r" \S+ fixed", " fixed", survey.text()))
    assert "lacks a height" in said(result.problems)
    assert np.isnan(result.coordinates[:, 2]).all()
    assert np.allclose(result.coordinates[:, :2], [survey.true[name][:2] for name in result.network.names], atol=0.05)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("dir Mast 12.3", "Mast cannot be determined: it lies on a single ray, from P6"),
        ("dir Mast 12.3\npoint Mast 500 500", "single ray"),
        ("dist Mast 100", "a single distance, to P6"),
        ("dir p3 12.3", "Is p3 a slip for P3?"),
        ("station X\ndist Y 10\ndist Z 12\nangle Y Z 50", "The part with X, Y and Z lacks a position"),
        ("dist Mast ?\ndir Mast ?", "Give its rough coordinates"),
        ("point Mast 1 2", "No observation reaches Mast"),
    ],
)
def test_what_cannot_be_determined_is_named_and_the_rest_is_unchanged(more, words):
    text = mesh(7, 1).text()
    result, plain = solved(text + more), solved(text)
    assert words in said(result.problems)
    assert np.allclose(result.coordinates[:7], plain.coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert np.isnan(result.coordinates[7:]).all()
    assert result.dof == plain.dof


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("given", [None, {"P": RING["P"]}])
def test_the_danger_circle_gives_no_result(seed, given):
    assert "danger circle through A, B and C" in str(
        refusal(Survey(RING, "ABC", seed).directions("P", "ABC").text(given=given))
    )


def test_on_the_danger_circle_noise_never_makes_a_result():
    for seed in range(40):
        turns = sorted(random.Random(seed).sample(range(12), 4))
        ring = {name: (500 * math.sin(n / 2), 500 * math.cos(n / 2)) for name, n in zip("ABCP", turns, strict=True)}
        assert "danger circle" in str(refusal(Survey(ring, "ABC", seed).directions("P", "ABC").text()))


def test_near_the_danger_circle_there_is_a_warning():
    near = RING | {"P": tuple(0.98 * value for value in RING["P"])}
    assert "P lies near the danger circle" in said(solved(Survey(near, "ABC").directions("P", "ABC").text()).problems)


@pytest.mark.parametrize("point", ["", "point P 40 0.5"])
def test_circles_that_do_not_meet(point):
    text = f"point A 0 0 fixed\npoint B 100 0 fixed\n{point}\nstation P\ndist A 40\ndist B 59.9"
    assert "do not meet: they miss by 100.0 mm" in str(refusal(text))


def spoiled(pattern, change):
    def replacement(match):
        return f"{match[1]} {change(*map(float, match.groups()[1:]))}"

    return re.sub(pattern, replacement, mesh(9, 2, fixed=4).text(), flags=re.MULTILINE)


def packed(gon):
    minutes, seconds = divmod(gon * 0.9 * 3600, 60)
    return minutes // 60 + minutes % 60 / 100 + seconds / 1e4


ANGLES = r"^(dir \S+|angle \S+ \S+) (\S+)$"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (mesh(9, 2, fixed=4).text().replace("east north", "north east"), "if east and north were swapped"),
        (spoiled(ANGLES, lambda gon: gon * 0.9), "degrees and not gon"),
        (spoiled(ANGLES, packed).replace("m gon", "m deg"), "packed degrees"),
        (spoiled(r"^(dist \S+) (\S+)$", lambda metres: metres / 0.3048), "lengths were in feet"),
        (
            spoiled(r"^(point P3) (\S+) (\S+)", lambda east, north: f"{north} {east}"),
            "east and north of P3 were swapped",
        ),
    ],
    ids=["axes", "degrees", "packed", "feet", "one point"],
)
def test_a_mistake_that_explains_the_misclosures_is_named(text, words):
    try:
        problems = solved(text).problems
    except ProblemError as error:
        problems = error.problems
    assert words in said(problems)


def test_a_solution_that_has_not_converged_is_no_result(monkeypatch):
    monkeypatch.setattr(solving, "iterate", lambda system, most: iteration.iterate(system, most=1))
    survey = Survey(RING | {"P": (10, 20)}, "ABC").polar("P", "ABC")
    assert "does not converge" in str(refusal(survey.text()))


def test_fixed_points_alone_are_checked():
    result = solved("point A 0 0 fixed\npoint B 30 40 fixed\nstation A\ndist B 50.003 sd 2mm")
    assert (result.dof, result.statistics.residual[0]) == (1, pytest.approx(-0.003))


def test_a_network_too_dense_for_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr("neupunkt.model.limits.MAX_SOLVER_BYTES", 20_000)
    survey = mesh(40, 1)
    assert "Split the network" in str(refusal(survey.text(given=survey.true)))


def test_too_many_points_are_refused_while_reading(monkeypatch):
    monkeypatch.setattr("neupunkt.model.limits.MAX_POINTS", 5)
    assert "more than 5 points" in str(refusal(mesh(7, 1).text()))


def test_a_glancing_intersection_is_weak_but_the_far_end_of_a_traverse_is_not():
    glancing = Survey({"A": (0, 0), "B": (6, 0), "P": (3, 3000)}, "AB").angle("A", "B", "P").angle("B", "P", "A")
    assert "The sights to P cut at a glancing angle" in said(solved(glancing.text()).problems)
    line = Survey({f"T{n}": (50.0 * n, n % 2) for n in range(250)}, ["T0", "T1"])
    for n in range(1, 249):
        line.angle(f"T{n}", f"T{n - 1}", f"T{n + 1}").distances(f"T{n}", [f"T{n + 1}"])
    assert "glancing" not in said(solved(line.text()).problems)


def test_a_large_network_in_a_wrong_unit_is_given_up_early_and_explained():
    text = re.sub(ANGLES, lambda match: f"{match[1]} {float(match[2]) * 0.9}", mesh(120, 1).text(), flags=re.MULTILINE)
    network = read_npt(text)
    assert found_approximation(network, np.arange(len(network.observations)))[0].is_hopeless
    assert "degrees and not gon" in str(refusal(text))
