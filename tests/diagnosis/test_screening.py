"""A gross error is set aside where the others can tell which row it is, and only there."""

import numpy as np
import pytest

from neupunkt.adjustment.statistics import Use
from support.problems import codes
from support.surveys import Survey, mesh, solved
from support.sweeps import result_and_problems

HEIGHTS = {"A": 100.0, "B": 101.204, "C": 102.001, "D": 100.5, "E": 97.3, "F": 99.1}
BRACED = ["AB", "AC", "AD", "BC", "BD", "CD"]


def levelling(lines, errors):
    rows = (f"station {a}\ndh {b} {HEIGHTS[b] - HEIGHTS[a] + errors.get(a + b, 0):.4f}" for a, b in lines)
    return "\n".join(["units m gon", "sd dh 2mm", "point A height 100 fixed", *rows])


def set_aside(result):
    rows = np.flatnonzero(result.statistics.use == Use.SET_ASIDE)
    return ["".join(result.network.names[end] for end in result.network.observations.ends[row, :2]) for row in rows]


@pytest.mark.parametrize("line", BRACED)
@pytest.mark.parametrize("error", [797.0, -1.0])
def test_a_gross_height_difference_is_set_aside(line, error):
    result = solved(levelling(BRACED, {line: error}))
    assert set_aside(result) == [line]
    for name, index in result.network.indices.items():
        assert result.coordinates[index, 2] == pytest.approx(HEIGHTS[name], abs=1e-6)


def test_two_gross_height_differences_are_set_aside():
    lines = [*BRACED, "AE", "BE", "DE", "CF", "EF", "AF", "BF"]
    assert set_aside(solved(levelling(lines, {"AC": 10, "DE": -200}))) == ["AC", "DE"]


def test_a_height_difference_stays_if_it_is_not_gross_or_another_may_be_the_wrong_one():
    assert not set_aside(solved(levelling(BRACED, {"BC": 0.2})))
    in_series = solved(levelling([*BRACED, "BE", "EC"], {"BE": 50}))
    assert not set_aside(in_series) and in_series.suspect.inseparable


@pytest.mark.parametrize("station", ["P0", "P4", "P7"])
@pytest.mark.parametrize("error", [899, 900])
def test_a_gross_height_difference_among_sights_in_space_is_set_aside(station, error):
    survey = mesh(10, 1, heights=True)
    *words, value = survey.stations[station][-1].split()
    survey.stations[station][-1] = f"{' '.join(words)} {float(value) + error}"
    result = solved(survey.text())
    assert set_aside(result) == [station + words[1]] and survey.worst_miss(result) < 0.05


def test_a_gross_vector_is_set_aside():
    true = {"A": (0, 0, 100), "B": (900, 60, 120), "C": (420, 980, 90), "D": (-150, 700, 105)}
    lines = ["units m gon", "order east north", "sd vector 5mm", "point A 0 0 100 fixed"]
    for a, b in BRACED:
        parts = np.subtract(true[b], true[a]) + (a + b == "BD") * np.array([0, 100, 0])
        lines += [f"station {a}", f"vector {b} {' '.join(map(str, parts))}"]
    result = solved("\n".join(lines))
    assert set_aside(result) == ["BD"]
    np.testing.assert_allclose(result.coordinates[result.network.indices["D"]], true["D"], atol=1e-6)


@pytest.mark.parametrize("fixed", ["", "S"])
def test_nothing_contradicts_where_nothing_is_redundant(fixed):
    true = {"S": (0, 0, 100), "A": (20, 60, 103), "B": (60, -30, 99), "C": (50, 80, 105)}
    survey = Survey(true, fixed).directions("S", "ABC").spatial("S", "A", ["zenith"]).spatial("S", "BC")
    assert not [code for code in codes(result_and_problems(survey.text())[1]) if "gross" in code]
