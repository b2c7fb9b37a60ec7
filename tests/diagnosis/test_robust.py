"""The robust run."""

from neupunkt.adjustment.statistics import Use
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
