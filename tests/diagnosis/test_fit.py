"""What the tests of the fit, and the lack of them, give reason to say."""

import pytest

from support.problems import codes, the, values
from support.surveys import mesh, solved


def test_fixed_points_alone_are_checked():
    result = solved("point A 0 0 fixed\npoint B 30 40 fixed\nstation A\ndist B 50.003 sd 2mm")
    assert (result.dof, result.statistics.residual[0]) == (1, pytest.approx(-0.003))
    assert "all-points-fixed" in codes(result.problems)


def test_unchecked_observations_are_named():
    result = solved(mesh(6, 1).text() + "dir Tree 10\ndist Tree 20")
    told = values(the(result.problems, "unchecked-observations"))
    assert told["count"] == 2 and [values(named)["target"] for named in told["observations"]] == ["Tree", "Tree"]


def test_an_assumed_precision_is_said():
    problem = the(solved("point A height 1 fixed\nstation A\ndh B 1").problems, "sd-assumed")
    assert (problem.line, values(problem)) == (3, {"count": 1, "key": "dh", "size": "2.0mm"})
