"""Outliers stay in and are named. Gross errors are set aside and named."""

import pytest

from neupunkt.adjustment.statistics import Use
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.report.summary import verdict
from support.problems import the, values
from support.surveys import TRIANGLE, Survey, mesh, solved, with_errors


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
    assert (
        the(result.problems, "cause-face" if error == 200 else "gross-error").line == line
        and verdict(result).status == "failed"
    )
    assert survey.worst_miss(result) < 0.05


@pytest.mark.parametrize("error", [0.05, 60])
def test_suspects_that_cannot_be_told_apart_are_all_named(error):
    survey = Survey(TRIANGLE, "AB").angle("A", "B", "P").angle("B", "P", "A", error).angle("P", "A", "B")
    result = solved(survey.text())
    assert sorted([result.suspect.row, *result.suspect.inseparable]) == [0, 1, 2]
    [warning] = [problem for problem in result.problems if problem.remedies]
    assert len(values(warning)["others"]) == 2
