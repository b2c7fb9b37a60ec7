"""The robust run."""

import pytest

from neupunkt.adjustment.statistics import Use
from neupunkt.report.summary import verdict
from support.mending import is_the
from support.seeded_mistakes import spoiled
from support.surveys import mesh, solved, with_errors


def test_a_robust_run_rejects_several_blunders_and_nothing_else():
    survey = mesh(20, 2)
    text, lines = with_errors(
        survey, {("P4", 1): 0.03, ("P9", 5): -0.08, ("P15", 6): 0.3, ("P12", 8): 0.02}, "robust on"
    )
    result = solved(text)
    assert result.network.observations.line[result.statistics.use == Use.REJECTED].tolist() == sorted(lines)
    assert result.global_test.passed and survey.worst_miss(result) < 0.02
    assert not solved(mesh(20, 2).text("robust on")).statistics.use.any()


def rejected_lines(result):
    return result.network.observations.line[result.statistics.use == Use.REJECTED].tolist()


@pytest.mark.parametrize("mistake", ["instrument_height", "control_point", "distance_offset"])
def test_it_does_not_pass_by_rejecting_the_good_observations_around_a_cause(mistake):
    survey, wanted = spoiled(mistake, 3)
    result = solved(survey.text() + "robust on")
    assert is_the(result.causes[0], wanted) and not rejected_lines(result) and verdict(result).status == "failed"


def test_beside_a_cause_it_still_rejects_a_blunder():
    survey, wanted = spoiled("instrument_height", 3)
    blunder = next(reading for reading in survey.setups[-2].readings if reading.kind == "slope")
    blunder.value += 0.03
    text = survey.text() + "robust on"
    result = solved(text)
    [line] = rejected_lines(result)
    assert f"{blunder.value:.5f}" in text.splitlines()[line - 1]
    assert is_the(result.causes[0], wanted) and verdict(result).status == "failed"


def test_in_a_small_network_a_blunder_does_not_hide_behind_the_scale_that_it_inflates():
    lines = "station A\ndh B 1.204\ndh C 2.001\ndh D 0.5\nstation B\ndh C 0.848\ndh D -0.703\nstation C\ndh D -1.502"
    result = solved(f"sd dh 2mm\nrobust on\npoint A height 100 fixed\n{lines}")
    assert rejected_lines(result) == [9] and result.coordinates[1, 2] == pytest.approx(101.2035, abs=1e-4)
