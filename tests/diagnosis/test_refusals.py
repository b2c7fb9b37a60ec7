"""What gives no result says why."""

from neupunkt.adjustment import iteration, solving
from support.problems import refused
from support.surveys import RING, Survey, mesh, solved


def test_a_solution_that_has_not_converged_is_no_result(monkeypatch):
    monkeypatch.setattr(solving, "iterate", lambda system, most: iteration.iterate(system, most=1))
    survey = Survey(RING | {"P": (10, 20)}, "ABC").polar("P", "ABC")
    with refused("no-convergence", points=["P"]):
        solved(survey.text())


def test_a_network_too_dense_for_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr("neupunkt.model.limits.MAX_SOLVER_BYTES", 20_000)
    survey = mesh(40, 1)
    with refused("network-too-dense"):
        solved(survey.text(given=survey.true))


def test_too_many_points_are_refused_while_reading(monkeypatch):
    monkeypatch.setattr("neupunkt.model.limits.MAX_POINTS", 5)
    with refused("too-many-points", most=5):
        solved(mesh(7, 1).text())


def test_control_errors_that_would_not_fit_in_memory_are_refused(monkeypatch):
    survey = mesh(30, 1, fixed=29)
    monkeypatch.setattr("neupunkt.model.limits.MAX_SOLVER_BYTES", 100_000)
    assert solved(survey.text()).dof
    with refused("too-many-control-errors"):
        solved(survey.text().replace(" fixed", " fixed sd 5mm"))
