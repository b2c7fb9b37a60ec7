"""What is said when causes cannot be told apart, when there are several, and when there is none."""

import numpy as np
import pytest

from neupunkt.adjustment.statistics import Use
from neupunkt.report.summary import verdict
from support.mending import clicked
from support.problems import codes, refused, the, values
from support.seeded_mistakes import spoiled
from support.seeded_surveys import generate
from support.surveys import mesh, solved, with_errors

LOOP = "sd dh 1mm\npoint A height 0 fixed\nstation A\ndh B 1.234\ndh C 2.345\nstation B\ndh C 1.141\n"


def test_the_lines_of_a_loop_are_tied_and_get_no_button():
    result = solved(LOOP)
    assert sorted(cause.line for cause in result.causes) == [4, 5, 7]
    assert all(cause.is_tied and abs(cause.size) == pytest.approx(0.03) for cause in result.causes)
    assert not verdict(result).remedies
    assert len(values(the(result.problems, "likeliest-blunder"))["others"]) == 2


def test_either_direction_of_a_set_of_two_may_be_in_face_two():
    result = solved(spoiled("face", 20)[0].text())
    first, second = result.causes[:2]
    assert first.kind == second.kind == "face" and first.is_tied and second.is_tied
    assert first.points[0] == second.points[0] and first.points[1] != second.points[1]


def test_a_zenith_angle_in_face_two_says_which_direction_it_is():
    survey, wanted = spoiled("face", 6)
    result = solved(survey.text())
    assert result.causes[0].points == tuple(wanted["points"])
    assert "direction-face-unmarked" in codes(result.network.problems)
    assert "direction-face-unmarked" not in codes(result.problems)


def test_a_cause_that_only_includes_the_likeliest_is_no_rival():
    text, [line] = with_errors(mesh(10, 3), {("P5", 6): 0.04})
    result = solved(text)
    assert [(cause.line, cause.is_tied) for cause in result.causes] == [(line, False)]
    assert verdict(result).remedies[0].edit == {"op": "switch", "line": line, "off": True}


@pytest.mark.parametrize("errors", [(0.05, 0.03), (90.0, 30.0)])
def test_two_mistakes_are_found_one_after_the_other(errors):
    text, lines = with_errors(mesh(30, 2), {("P4", 6): errors[0], ("P21", 5): errors[1]})
    first = solved(text).causes[0]
    second = solved(text := clicked(text, first)).causes[0]
    assert not first.explains_all and second.explains_all
    assert sorted([first.line, second.line]) == sorted(lines) and not solved(clicked(text, second)).causes


def test_among_many_rows_a_second_blunder_is_not_said_to_fit():
    text, _ = with_errors(mesh(150, 2, noise=0.9), {("P4", 6): 0.1, ("P90", 6): 0.018})
    cause = solved(text).causes[0]
    assert solved(clicked(text, cause)).global_test.passed and not cause.explains_all


def test_precision_that_is_stated_too_well_is_no_mistake():
    result = solved(mesh(20, 2, noise=2.5).text())
    assert result.global_test.too_large and not result.causes and not verdict(result).remedies


@pytest.mark.parametrize(("mistake", "is_grid"), [("distance_scale", True), ("distance_offset", False)])
def test_a_grid_is_suspected_only_where_the_scale_is_the_cause(mistake, is_grid):
    survey, _ = spoiled(mistake, 3)
    survey.truth = {name: (east + 500_000, north + 5_400_000, h) for name, (east, north, h) in survey.truth.items()}
    result = solved(survey.text())
    assert result.causes[0].kind == mistake and ("grid-scale-found" in codes(result.problems)) == is_grid


def test_a_refusal_names_the_cause_too():
    text = spoiled("wrong_name", 4)[0].text()
    with refused("cause-wrong-name", station="F1", booked="P8", right="F9") as problems:
        solved(text)
    assert solved(clicked(text, the(problems, "cause-wrong-name"))).global_test.passed


def test_a_mistake_in_a_large_network_is_found_within_the_work_allowed():
    text = mesh(400, 1, fixed=6).text()
    line = next(line for line in text.splitlines() if line.startswith("point P4 "))
    _, name, east, north, *rest = line.split()
    result = solved(text.replace(line, " ".join(["point", name, north, east, *rest])))
    assert (result.causes[0].kind, result.causes[0].points) == ("swapped_axes", ("P4",))


def test_the_points_that_rest_on_unchecked_observations_are_counted():
    survey = generate("plane-mesh", 3)
    assert not solved(survey.text()).rests_on_unchecked.any()
    near, far = survey.point(900, 900), survey.point(950, 1000)
    survey.observe("P5", ["F1", near], ("dir", "dist"))
    survey.observe(near, ["P5", far], ("dir", "dist"))
    for datum in ("", "datum free\n"):
        result = solved(survey.text() + datum)
        assert [result.network.names[point] for point in np.flatnonzero(result.rests_on_unchecked)] == [near, far]
        assert "2 points unchecked" in verdict(result).text and not (result.statistics.use != Use.USED).any()
