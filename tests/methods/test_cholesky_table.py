"""Hallert's table of a project's own equations."""

import pytest

from neupunkt.methods.cholesky_table import CholeskyTable
from neupunkt.methods.working import project_equations
from support.tool_sheets import result_of


@pytest.mark.parametrize(
    ("example", "more"),
    [
        ("hallert-table", ""),
        ("embacher-triangle", ""),
        ("hristow-utm", "estimate scale offset\n"),
        ("rinner-hidden-line", ""),
        ("levelling-loop", ""),
    ],
)
def test_the_table_of_a_project_gives_the_engines_result(example, more):
    result = result_of(example, more)
    equations, model = project_equations(result), result.linear_model
    solved = CholeskyTable.of(equations.normals)
    assert solved.unknowns == pytest.approx(
        (model.values[equations.parameters] - equations.approximate) / equations.units, abs=0.01
    )
    assert solved.vv == pytest.approx(result.global_test.ratio**2 * result.dof, rel=1e-3)
    if not result.defect:
        variances = model.cofactors(equations.parameters).diagonal() / equations.units**2
        assert -solved.last_row == pytest.approx(variances, rel=1e-3)
