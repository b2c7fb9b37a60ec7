"""A second solution is ruled out, or chosen by given coordinates, or offered. It is never passed over in silence."""

import math

import numpy as np
import pytest

from neupunkt.adjustment.approximation.candidates import found_approximation
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.reader import read_npt
from support.problems import codes, the
from support.seeded_surveys import generate
from support.surveys import Survey, mesh, solved
from support.sweeps import fates, result_and_problems

BASE = {"A": (0, 0), "B": (400, 30), "C": (-300, 500), "R": (100, 300)}


def offers(problems):
    """The places that the remedies give, by point."""
    return {
        problem.points[0]: [remedy.edit["at"] for remedy in problem.remedies if remedy.edit["op"] == "place"]
        for problem in problems
        if problem.code == "two-solutions"
    }


def is_among(place, places, within_m=0.1):
    return any(math.dist(place, other[: len(place)]) < within_m for other in places)


def wall(bow_m):
    """P is taped from three marks, of which the middle one is off their line. R is a sound point."""
    true = {"A": (0, 0), "B": (8, bow_m), "C": (16, 0), "P": (8, 6), "R": (3, -20)}
    return Survey(true, "ABC", noise=0).distances("P", "ABC").polar("A", "CR")


def bow_for(excess):
    """The mirror image misses B by twice the bow. The redundancy number of that distance is 0.72 / 1.72."""
    return 0.002 * math.sqrt(excess * 1.72 / 0.72) / 2


def test_the_limit_is_14_in_the_weighted_sum_of_squares():
    close = solved(wall(bow_for(12)).text())
    assert is_among((8, 6), offers(close.problems)["P"]) and is_among((8, -6), offers(close.problems)["P"])
    assert not close.adjusted[close.network.indices["P"]].any()
    clear = solved(wall(bow_for(16)).text())
    assert wall(bow_for(16)).worst_miss(clear) < 1e-4
    assert not offers(clear.problems) and the(clear.problems, "side-narrowly-decided").points == ("P",)
    assert not any(problem.doubt for problem in solved(wall(bow_for(24)).text()).problems)


@pytest.mark.parametrize("others", [{}, {"R": (3, -20)}])
@pytest.mark.parametrize(("excess", "north"), [(12, -6), (30, 6), (60, 6)])
def test_given_coordinates_decide_unless_their_side_is_clearly_worse(others, excess, north):
    result = solved(wall(bow_for(excess)).text(given={"P": (7.5, -5.5)} | others))
    assert result.coordinates[result.network.indices["P"], 1] == pytest.approx(north, abs=0.02)
    assert [problem.code for problem in result.problems if problem.doubt] == ["side-against-given"] * (excess == 30)


def test_the_errors_of_new_marks_make_room_for_the_second_solution():
    true = {"S": (8, -900), "T": (500, -900), "A": (0, 0), "B": (8, 0.008), "C": (16, 0), "P": (8, 6)}
    text = Survey(true, "ABC", noise=0).distances("P", "ABC").text()
    assert not offers(solved(text).problems)
    shot = Survey(true, "ST", noise=0).polar("T", "SABC").distances("P", "ABC")
    assert list(offers(solved(shot.text()).problems)) == ["P"]


def flap():
    """P and Q hang on the line from A to B by distances alone, and flip together."""
    survey = Survey(BASE | {"P": (120, -250), "Q": (310, -200)}, "ABC").polar("A", "BCR")
    return survey.distances("P", "ABQ").distances("Q", "AB")


def test_points_that_flip_together_are_all_offered_and_one_choice_settles_them():
    survey = flap()
    result = solved(survey.text())
    assert set(offers(result.problems)) == {"P", "Q"}
    for problem in (problem for problem in result.problems if problem.code == "two-solutions"):
        for remedy in problem.remedies:
            chosen = solved(apply_edit(survey.text(), remedy.edit).text)
            north = [chosen.coordinates[chosen.network.indices[name], 1] for name in "PQ"]
            assert all(value * remedy.edit["at"][1] > 0 for value in north)
            assert all(problem.severity == "note" for problem in chosen.problems)


def test_given_coordinates_near_neither_solution_leave_a_doubt_on_all_that_flip():
    problem = the(solved(flap().text(given={"P": (5000, -4000)})).problems, "near-neither-solution")
    assert set(problem.points) == {"P", "Q"} and problem.doubt


def test_two_solutions_in_space():
    true = {"A": (0, 0, 100), "B": (100, 0, 103), "P": (30, 40, 120)}
    survey = Survey(true, "AB").spatial("A", "P").spatial("B", "P", ["zenith"])
    places = offers(result_and_problems(survey.text())[1])["P"]
    assert is_among((30, 40, 120), places) and is_among((30, -40, 120), places)
    assert survey.worst_miss(solved(survey.text(given={"P": (25, 35)}))) < 0.1


def test_a_given_position_does_not_choose_between_two_heights():
    true = {"A": (0, 0, 100), "B": (100, 0, 100.2), "C": (40, 90, 99.9), "P": (30, 40, 120)}
    survey = Survey(true, "ABC").spatial("P", "ABC", ["slope"])
    result, problems = result_and_problems(survey.text(given={"P": (30, 40)}))
    assert is_among((30, 40, 120), offers(problems)["P"])
    assert result is None or not result.adjusted[result.network.indices["P"], 2]
    assert survey.worst_miss(solved(survey.text(given={"P": (30, 40, 115)}))) < 0.1


def test_a_switched_off_distance_chooses_only_if_it_fits_one_solution():
    def text(error):
        survey = Survey(BASE | {"P": (120, 250)}, "ABC").polar("A", "BR").distances("P", "AB")
        survey.distances("P", "C", error).stations["P"][-1] += " off"
        return survey.text()

    result = solved(text(0))
    assert result.coordinates[result.network.indices["P"], 1] == pytest.approx(250, abs=0.05)
    problem = the(result.problems, "side-from-unused-observation")
    assert problem.points == ("P",) and problem.doubt
    assert list(offers(solved(text(40)).problems)) == ["P"]


def test_a_side_that_a_bad_fit_cannot_prove_is_in_doubt():
    survey = wall(0.004)
    survey.stations["P"] = []
    result = solved(survey.distances("P", "AC").distances("P", "B", -0.06).text())
    problem = the(result.problems, "side-unproven")
    assert problem.points == ("P",) and problem.doubt


def test_marks_on_two_distances_cast_no_doubt_on_the_network_and_cost_little():
    survey = mesh(40, 2)
    sound = read_npt(survey.text())
    marks = {f"M{n}": (survey.true[f"P{n}"][0] + 30, survey.true[f"P{n}"][1] - 20) for n in range(15)}
    survey.true |= marks
    for n, mark in enumerate(marks):
        survey.distances(mark, [f"P{n}", f"P{n + 1}"])
    problems = solved(survey.text()).problems
    assert {name for problem in problems if problem.severity != "note" for name in problem.points} == set(marks)
    works = [
        found_approximation(network, np.arange(len(network.observations)))[0].work
        for network in (sound, read_npt(survey.text()))
    ]
    assert works[1] < 2 * works[0]


def test_any_number_of_sound_groups_is_searched():
    control = {"A": (0, 0, 100), "B": (200, 10, 130), "C": (190, 210, 95), "D": (-10, 190, 140)}
    survey = Survey(control | {f"P{n}": (20 + 2.5 * n, 30 + 37 * n % 150, 60 + n % 7) for n in range(60)}, control)
    for n in range(60):
        survey.spatial(f"P{n}", control, ["slope"])
    assert survey.worst_miss(solved(survey.text())) < 0.1


# Beside the first few, seeds that a less careful search gets wrong.
SWEPT = {
    "tape-ties": [*range(20), 45, 49, 59, 92],
    "sparse-plane": range(10),
    "sparse-3d": [*range(6), 88, 114, 116, 127, 212, 215, 425, 657, 782, 1117],
}


@pytest.mark.parametrize("kind", SWEPT)
def test_no_point_of_a_hard_survey_is_off_in_silence(kind):
    found = {(seed, name): fate for seed in SWEPT[kind] for name, fate in fates(kind, seed).items()}
    assert [key for key, fate in found.items() if fate == "off in silence"] == []
    assert {"right", "offered"} <= set(found.values())


@pytest.mark.parametrize(
    ("kind", "seed"),
    [*(("ranging-3d", seed) for seed in range(3)), ("trilateration-3d", 0), ("sparse-3d", 215)],
)
def test_what_has_one_solution_is_solved_as_from_its_true_coordinates(kind, seed):
    survey = generate(kind, seed)
    found, started = solved(survey.text()), solved(survey.text(start=True))
    assert "two-solutions" not in codes(found.problems)
    for name, index in found.network.indices.items():
        expected = started.coordinates[started.network.indices[name]]
        np.testing.assert_allclose(found.coordinates[index], expected, atol=1e-4)


def test_no_positions_are_offered_that_hang_on_a_part_with_no_datum():
    true = BASE | {"S": (700, 200), "T": (650, -150), "P": (900, 0)}
    survey = Survey(true, "ABC").polar("A", "BR").polar("S", "BT").distances("P", "ST")
    problems = solved(survey.text()).problems
    assert not offers(problems) and any("P" in problem.points for problem in problems)


@pytest.mark.parametrize("seed", [3, 100])
def test_a_figure_of_distances_on_two_control_points_has_its_mirror_image(seed):
    survey = generate("trilateration", seed)
    for name in ("F1", "F4"):
        survey.held[name] = ""
    result, problems = result_and_problems(survey.text())
    assert result is None or not result.adjusted.any()
    assert {"two-solutions", "several-solutions"} & set(codes(problems))


def test_a_solution_that_noise_has_only_just_excluded_leaves_a_doubt():
    """Here the true side fits worse than its mirror image, by 18.8."""
    problem = the(solved(generate("tape-ties", 2835).text()).problems, "side-narrowly-decided")
    assert problem.points == ("P4",) and problem.doubt
