"""Outliers stay in and are named. Gross errors are set aside and named."""

import numpy as np
import pytest

from neupunkt.adjustment.result import Use
from neupunkt.adjustment.variance_components import variance_components
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.model.problems import ProblemError
from neupunkt.report.summary import verdict
from support.surveys import Survey, mesh, said, solved

TRIANGLE = {"A": (0, 0), "B": (400, 30), "P": (260, 380)}


def with_errors(survey, errors, *settings):
    """`errors` maps a station and the place of its line to what is added to the value."""
    for (station, index), error in errors.items():
        *words, value = survey.stations[station][index].split()
        survey.stations[station][index] = (
            f"{' '.join(words)} {(float(value) + error) % (1e9 if words[0] == 'dist' else 400)}"
        )
    text = survey.text(*settings)
    return text, [text.split("\n").index(survey.stations[station][index]) + 1 for station, index in errors]


@pytest.mark.parametrize(("scaling", "name"), [("apriori", "Baarda"), ("aposteriori", "Pope")])
def test_an_outlier_is_named_with_its_size_and_stays_until_it_is_switched_off(scaling, name):
    text, [line] = with_errors(mesh(10, 3), {("P5", 6): 0.04}, f"scaling {scaling}")
    result = solved(text)
    row = result.suspect.row
    assert (result.network.observations.line[row], result.suspect.inseparable) == (line, ())
    assert result.outlier_test.name == name and result.outliers[row] and result.statistics.use[row] == Use.USED
    assert result.statistics.blunder[row] == pytest.approx(0.04, abs=3 * result.statistics.blunder_sd[row])
    assert verdict(result).status == "failed"
    [warning] = [problem for problem in result.problems if problem.line == line]
    mended = solved(apply_edit(text, warning.remedies[0].edit).text)
    assert mended.suspect is None and mended.dof == result.dof - 1
    assert -mended.statistics.residual[row] == pytest.approx(result.statistics.blunder[row], abs=1e-5)


@pytest.mark.parametrize("station", ["P0", "P4", "P9"])
@pytest.mark.parametrize(("index", "error"), [(0, 200), (2, 30), (5, 1000), (8, 100)])
def test_a_gross_error_is_set_aside_wherever_it_is(station, index, error):
    survey = mesh(10, 3)
    text, [line] = with_errors(survey, {(station, index): error})
    result = solved(text)
    assert result.network.observations.line[result.statistics.use != Use.USED].tolist() == [line]
    assert result.statistics.use[result.suspect.row] == Use.SET_ASIDE
    assert "Gross error" in said(result.problems) and verdict(result).status == "failed"
    assert survey.worst_miss(result) < 0.05


@pytest.mark.parametrize("error", [0.05, 60])
def test_suspects_that_cannot_be_told_apart_are_all_named(error):
    survey = Survey(TRIANGLE, "AB").angle("A", "B", "P").angle("B", "P", "A", error).angle("P", "A", "B")
    result = solved(survey.text())
    assert sorted([result.suspect.row, *result.suspect.inseparable]) == [0, 1, 2]
    assert "cannot be told apart" in said(result.problems)


def test_the_detectable_error_is_what_the_test_just_finds():
    survey = mesh(8, 1, noise=0.0)
    clean = solved(survey.text("scaling apriori"))
    row = len(clean.statistics.use) - 2
    result = solved(
        with_errors(survey, {("P7", 7): clean.statistics.minimal_detectable_bias[row]}, "scaling apriori")[0]
    )
    assert result.statistics.standardized_residual[row] == pytest.approx(-(3.2905 + 0.8416), abs=1e-3)
    assert result.statistics.computed[row] - clean.statistics.computed[row] == pytest.approx(
        clean.external_reliability_m[row], rel=1e-3
    )


def test_unchecked_observations_are_named():
    result = solved(mesh(6, 1).text() + "dir Tree 10\ndist Tree 20")
    assert "Nothing checks 2 observations, so an error there would go unseen: direction P5 → Tree" in said(
        result.problems
    )


def test_a_robust_run_rejects_several_blunders_and_nothing_else():
    survey = mesh(20, 2)
    text, lines = with_errors(
        survey, {("P4", 1): 0.03, ("P9", 5): -0.08, ("P15", 6): 0.3, ("P12", 8): 0.02}, "robust on"
    )
    result = solved(text)
    assert result.network.observations.line[result.statistics.use == Use.REJECTED].tolist() == sorted(lines)
    assert result.global_test.passed and survey.worst_miss(result) < 0.02
    assert not solved(mesh(20, 2).text("robust on")).statistics.use.any()


def test_variance_factors_find_the_kind_whose_precision_is_overstated():
    text = mesh(60, 1).text().replace("angle 0.001gon", "angle 0.0005gon")
    ratios = {fit.kind.name: fit.ratio for fit in variance_components(solved(text))}
    assert ratios["angle"] > 1.4 and np.allclose([ratios["direction"], ratios["distance"]], 1, atol=0.2)


def test_directions_in_both_faces_must_say_so():
    text = Survey(TRIANGLE, "AB").polar("A", "BP").text()
    readings = [line.split() for line in text.splitlines() if line.startswith("dir")]
    second_face = [f"dir {target} {(float(value) + 200) % 400}" for _, target, value in readings]
    with pytest.raises(ProblemError, match="line 11: The direction A → B is half a circle"):
        solved(text + "\n".join(second_face))
    both = solved(text + "".join(f"{line} face 2\n" for line in second_face))
    assert np.allclose(both.coordinates, solved(text).coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert both.dof == 3


def test_a_levelling_loop_that_misses_blames_no_single_line_and_no_unit():
    result = solved("sd dh 1mm\npoint A height 0 fixed\nstation A\ndh B 1\ndh C 2\nstation B\ndh C 1.02")
    assert "feet" not in said(result.problems)
    assert verdict(result).text.endswith("suspect: one of 3 observations") and not verdict(result).remedies
