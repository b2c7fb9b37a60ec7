"""A mistake that spoils the whole project is named."""

import re

import numpy as np
import pytest

from neupunkt.adjustment.approximation.candidates import found_approximation
from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.problems import ProblemError
from neupunkt.report.summary import verdict
from support.problems import refused, the
from support.surveys import TRIANGLE, Survey, mesh, solved


def spoiled(pattern, change):
    def replacement(match):
        return f"{match[1]} {change(*map(float, match.groups()[1:]))}"

    return re.sub(pattern, replacement, mesh(9, 2, fixed=4).text(), flags=re.MULTILINE)


def packed(gon):
    minutes, seconds = divmod(gon * 0.9 * 3600, 60)
    return minutes // 60 + minutes % 60 / 100 + seconds / 1e4


ANGLES = r"^(dir \S+|angle \S+ \S+) (\S+)$"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (mesh(9, 2, fixed=4).text().replace("east north", "north east"), "axes-swapped"),
        (spoiled(ANGLES, lambda gon: gon * 0.9), "angles-seem-degrees"),
        (spoiled(ANGLES, packed).replace("m gon", "m deg"), "angles-seem-packed"),
        (spoiled(r"^(dist \S+) (\S+)$", lambda metres: metres / 0.3048), "lengths-seem-feet"),
        (
            spoiled(r"^(point P3) (\S+) (\S+)", lambda east, north: f"{north} {east}"),
            "point-axes-swapped",
        ),
    ],
    ids=["axes", "degrees", "packed", "feet", "one point"],
)
def test_a_mistake_that_explains_the_misclosures_is_named(text, code):
    try:
        problems = solved(text).problems
    except ProblemError as error:
        problems = error.problems
    assert the(problems, code).points == (("P3",) if code == "point-axes-swapped" else ())


def test_a_large_network_in_a_wrong_unit_is_given_up_early_and_explained():
    text = re.sub(ANGLES, lambda match: f"{match[1]} {float(match[2]) * 0.9}", mesh(120, 1).text(), flags=re.MULTILINE)
    network = read_npt(text)
    assert found_approximation(network, np.arange(len(network.observations)))[0].is_hopeless
    with refused("angles-seem-degrees"):
        solved(text)


def test_directions_in_both_faces_must_say_so():
    text = Survey(TRIANGLE, "AB").polar("A", "BP").text()
    readings = [line.split() for line in text.splitlines() if line.startswith("dir")]
    second_face = [f"dir {target} {(float(value) + 200) % 400}" for _, target, value in readings]
    with refused("faces-mixed") as problems:
        solved(text + "\n".join(second_face))
    assert (problems[0].line, problems[0].points) == (11, ("A", "B"))
    both = solved(text + "".join(f"{line} face 2\n" for line in second_face))
    assert np.allclose(both.coordinates, solved(text).coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert both.dof == 3


def test_a_levelling_loop_that_misses_blames_no_single_line_and_no_unit():
    result = solved("sd dh 1mm\npoint A height 0 fixed\nstation A\ndh B 1\ndh C 2\nstation B\ndh C 1.02")
    assert not any(problem.cause for problem in result.problems)
    assert len(result.suspect.inseparable) == 2 and not verdict(result).remedies
