"""The view that shows the working in Hallert's table."""

import math

import pytest

import neupunkt
from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.reader import read_npt
from neupunkt.views import show
from neupunkt.views.sheet import Cell
from support.problems import refused, values
from support.tool_sheets import EXAMPLES, grids, tables


@pytest.mark.parametrize(("sd", "unit", "unit_mm"), [('10"', "dm", 100), ('1"', "cm", 10), ('0.001"', "0.01 mm", 0.01)])
def test_the_unknowns_take_a_unit_in_which_the_table_can_be_read(sd, unit, unit_mm):
    result = adjust(read_npt(EXAMPLES["jordan-intersection"].replace('10"', sd) + "scaling apriori\n"))
    _, reduction, unknowns, weight_coefficients = tables(show("working", result, None, {}))
    assert unknowns[0][:2] == ["x₁ east P", unit]
    assert reduction[0][1] == "0.495"
    error_mm = unit_mm * math.sqrt(float(weight_coefficients[0][1]))
    assert error_mm == pytest.approx(1000 * result.sds[result.network.names.index("P"), 0], rel=1e-3)


def test_each_cell_of_the_table_follows_from_the_cells_that_it_marks():
    sheet = show("working", None, None, {"source": "printed", "decimals": 8})
    rows = grids(sheet)[0].rows
    checked = 0
    for row in range(6, 11):
        for column, cell in enumerate(rows[row][:-1]):
            if isinstance(cell, Cell):
                marked = {place: float(getattr(rows[place[0]][place[1]], "text", 0)) for place in cell.sources}
                first = row - 5
                rest = marked[row - 6, column]
                rest -= sum(marked.get((above, first), 0) * marked.get((above, column), 0) for above in range(6, row))
                wanted = rest if row == 10 else math.sqrt(rest) if column == first else rest / marked[row, first]
                assert float(cell.text) == pytest.approx(wanted, abs=1e-7)
                checked += 1
    assert checked == 34


def test_typed_equations_are_solved():
    def solution(**settings):
        return [float(cell) for cell in tables(show("working", None, None, settings))[-2][0][1:]]

    assert (
        solution(source="normals", normals="2 1 -4\n1 3 -7")
        == solution(source="normals", normals="2 1 -4\n3 -7\n20")
        == [1, 2]
    )
    assert solution(source="observations", observations="1 10\n1 13\nweights 2 1") == [11]
    loop = show("working", None, None, {"source": "conditions", "conditions": "1 1 1 8\nweights 1 1 0.5"})
    assert [row[2] for row in tables(loop)[1][:3]] == ["+2.000", "+2.000", "+4.000"]


@pytest.mark.parametrize(
    ("settings", "code", "expected"),
    [
        ({"source": "normals", "normals": "1 -1 2\n1 -2"}, "equations-singular", {"row": 2}),
        ({"source": "conditions", "conditions": "1 1 2\n2 2 4"}, "equations-singular", {"row": 2}),
        ({"source": "normals", "normals": "2 1 -4\n5 3 -7"}, "normals-not-symmetric", {"row": 2}),
        ({"source": "normals", "normals": "2 1 x"}, "equations-bad-number", {"line": 1}),
        ({"source": "normals", "normals": "7"}, "equations-size", {"most": 16}),
        ({"source": "conditions", "conditions": "1 1 2\nweights 1"}, "equations-bad-weights", {"count": 2}),
    ],
)
def test_faults_are_told(settings, code, expected):
    (problem,) = show("working", None, None, settings).refusal
    assert problem.code == code and expected.items() <= values(problem).items()
    with refused(code):
        neupunkt.view("working", **settings)
