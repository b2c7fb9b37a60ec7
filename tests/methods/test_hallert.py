"""Hallert's table: the printed example and the reference cases, each at its tolerance."""

from functools import partial

import numpy as np
import pytest

from neupunkt.methods.cholesky_table import CholeskyTable, DependentUnknownError, NormalEquations
from neupunkt.methods.working import PRINTED_EXAMPLE, typed_normals
from support.paper_cases import case, case_names, near


@pytest.mark.parametrize("name", case_names("hallert"))
def test_hallert(name):
    given, wanted, tolerance = case("hallert", name)
    given = {key: np.array(value, dtype=float) for key, value in given.items()}
    if "A" in given:
        normals = NormalEquations.of_observations(given["A"], given["l"], np.eye(len(given["l"])))
    elif "B" in given:
        normals = NormalEquations.of_conditions(given["B"], given["w"], given["weights"])
    else:
        normals = NormalEquations(given["N"], given["absolute_column"], given["ll"])
    if name == "singular":
        with pytest.raises(DependentUnknownError) as caught:
            CholeskyTable.of(normals)
        assert caught.value.row + 1 == wanted["failing_row_counted_from_1"]
        return
    table = CholeskyTable.of(typed_normals(PRINTED_EXAMPLE)[0] if name == "printed" else normals)
    rows, close = np.array(wanted.pop("reduced_rows")), partial(near, absolute=tolerance["absolute"])
    close(table.reduced[:, :-1], rows[:, :-1])
    near(table.reduced[:, -1], rows[:, -1], tolerance.get("sum_column_absolute", tolerance["absolute"]))
    found = {"input_sums": table.upper[:, -1], "last_row": table.last_row, "unknowns": table.unknowns, "vv": table.vv}
    found |= {"Q": table.weight_coefficients, "N": normals.matrix, "correlates": table.unknowns}
    if "B" in given:
        found |= {"vv": -table.vv, "v": table.unknowns @ given["B"] / given["weights"]}
    for key, value in wanted.items():
        close(found[key], value)
    assert table.checks.all()
