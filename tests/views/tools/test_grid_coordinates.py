"""The view that converts points and solves lines."""

import pytest

import neupunkt
from neupunkt.views import show
from support.problems import refused, values
from support.tool_sheets import tables


def test_a_line_along_the_central_meridian_is_shortened_by_the_grids_scale():
    settings = {"task": "inverse", "from": "500000 0", "to": "500000 9996"}
    _, (line,) = tables(show("grid", None, None, settings))
    assert line[:4] == ["10000.0000", "9996.0000", "-4.0000", "0.99960000"]


@pytest.mark.parametrize(
    ("settings", "code", "expected"),
    [
        ({"task": "to-grid", "geographic": "A 50 9\nB 9 100"}, "list-line-unusable", {"line": 2}),
        ({"task": "to-grid", "geographic": " "}, "list-empty", {}),
        ({"task": "inverse", "from": "500000 0", "to": "500000 0"}, "geodesic-length-out-of-range", {}),
        ({"task": "inverse", "from": "A"}, "line-end-unreadable", {"text": "'A'"}),
        ({"projection": "utm99n"}, "unknown-projection", {}),
    ],
)
def test_faults_are_told(settings, code, expected):
    (problem,) = show("grid", None, None, settings).refusal
    assert problem.code == code and expected.items() <= values(problem).items()
    with refused(code):
        neupunkt.view("grid", **settings)
