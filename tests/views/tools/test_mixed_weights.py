"""The view of Embacher's triangle."""

import pytest

import neupunkt
from neupunkt.views import show
from support.problems import refused, values
from support.tool_sheets import result_of, tables


def test_the_units_change_embachers_table_but_not_his_result():
    result = result_of("embacher-triangle")
    sheets = [
        show("mixed-weights", result, None, settings)
        for settings in ({}, {"length": "ft", "angle": "rad"}, {"mistake": True})
    ]
    plain, switched, mistaken = (tables(sheet)[1] for sheet in sheets)
    assert tables(sheets[0])[0] != tables(sheets[1])[0]
    assert plain == switched and all(row[2] == row[3] for row in plain)
    assert [row[2] for row in mistaken[2:5]] == ["-3.000"] * 3


@pytest.mark.parametrize(
    ("settings", "code", "expected"),
    [
        ({"sides": "650 812"}, "triangle-does-not-close", {}),
        ({"sides": "650"}, "triangle-value-count", {"needed": 2}),
        ({"angle_sds": '0"'}, "implausible-sd", {}),
    ],
)
def test_faults_are_told(settings, code, expected):
    (problem,) = show("mixed-weights", None, None, settings).refusal
    assert problem.code == code and expected.items() <= values(problem).items()
    with refused(code):
        neupunkt.view("mixed-weights", **settings)
