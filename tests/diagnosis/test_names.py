"""Slips in a name, and what only looks like one."""

import math
import random

import pytest

from neupunkt.formats.npt.edit import apply_edit
from neupunkt.model.problems import ProblemError
from support.name_slips import PLACES, with_slip
from support.problems import codes, refused, the, values
from support.seeded_surveys import generate
from support.surveys import Survey, solved

ONE = "points-may-be-one"
LINE = {
    "MK1": (-150, 120),
    "CP1": (0, 0),
    "T1": (130, 45),
    "T2": (270, 10),
    "T3": (400, 90),
    "T4": (545, 70),
    "CP2": (650, 170),
    "MK2": (820, 115),
}


def traverse(names=tuple(LINE), fixed=("MK1", "CP1", "CP2", "MK2"), wrong_m=0.0, more=None):
    """With angles and foresight distances. The leg from T1 is too long by `wrong_m`."""
    survey = Survey(LINE | (more or {}), fixed)
    for back, station, fore in zip(names, names[1:], names[2:], strict=False):
        survey.angle(station, back, fore)
        if fore != "MK2":
            survey.distances(station, [fore], wrong_m * (station == "T1"))
    return survey


def open_traverse(**options):
    return traverse(tuple(LINE)[:-2], ("MK1", "CP1"), **options)


def problems_of(text):
    try:
        return solved(text).problems
    except ProblemError as error:
        return error.problems


def doubts(text):
    return [problem.points for problem in problems_of(text) if problem.doubt]


def mended(text):
    return solved(apply_edit(text, the(problems_of(text), ONE).remedies[0].edit).text)


@pytest.mark.parametrize("wrong", ["t1", "Tl", "TI", "T01", "T-1", "T_1", '"T 1"', "T1.", "1T", "TT1", "T7", "Peg"])
def test_a_misspelt_station_is_merged_into_the_name_that_is_used_more(wrong):
    survey = traverse()
    text = survey.text().replace("station T1", f"station {wrong}")
    assert doubts(text) == [(wrong.strip('"'), "T1")]
    result = mended(text)
    assert (result.dof, codes(result.problems)) == (3, [])
    assert survey.worst_miss(result) < 0.01


@pytest.mark.parametrize("wrong", ["CP3", "cp2", "CPZ", "Bolt"])
@pytest.mark.parametrize("wrong_m", [0.0, 3.048, -10.0])
def test_a_traverse_ends_beside_control_that_nothing_observes(wrong, wrong_m):
    text = traverse(wrong_m=wrong_m).text().replace("point CP2", f"point {wrong}")
    problem = the(problems_of(text), ONE)
    assert problem.doubt and problem.remedies[0].edit == {"op": "merge", "name": "CP2", "into": wrong}
    assert bool(mended(text).problems) == bool(wrong_m)


@pytest.mark.parametrize("wrong_m", [0.0, 3.0])
def test_a_traverse_without_a_closing_angle_ends_beside_such_control(wrong_m):
    survey = traverse(tuple(LINE)[:-1], ("MK1", "CP1", "CP2"), wrong_m)
    assert doubts(survey.text().replace("point CP2", "point Bolt")) == [("CP2", "Bolt")]


@pytest.mark.parametrize("wrong_m", [0.0, 1.0])
def test_a_loop_closes_on_its_start_under_another_name(wrong_m):
    survey = traverse(
        ("MK1", "CP1", "T1", "T2", "T3", "T9", "End"), ("MK1", "CP1"), wrong_m, {"T9": (150, 200), "End": (0, 0)}
    )
    assert doubts(survey.text()) == [("End", "CP1")]


@pytest.mark.parametrize(
    ("right", "wrong", "pair"),
    [
        ("station T2", "station t2", ("t2", "T2")),
        ("station T2", "station T7", ("T7", "T2")),
        ("angle T1 T3", "angle T7 T3", ("T7", "T1")),
        ("angle MK1", "angle MK7", ("MK7", "MK1")),
        ("angle MK1", "angle KM1", ("KM1", "MK1")),
        ("point CP1", "point CP01", ("CP1", "CP01")),
        ("dist T3", "dist T8", ("T8", "T3")),
    ],
)
def test_a_slip_that_leaves_points_undetermined_is_named_even_in_a_refusal(right, wrong, pair):
    survey = open_traverse()
    text = survey.text().replace(right, wrong)
    assert doubts(text) == [pair]
    assert mended(text).in_plan.sum() == 4


def levelling(heights, fixed):
    lines = [f"point {name} height {heights[name]} fixed" for name in fixed]
    for start, end in zip(heights, list(heights)[1:], strict=False):
        lines += [f"station {start}", f"dh {end} {heights[end] - heights[start] + 0.0004:.4f} sd 1mm"]
    return "\n".join(lines)


LEVELS = {"BM1": 100.0, "TP1": 101.312, "TP2": 102.87, "TP3": 101.95, "TP4": 104.2, "BM2": 105.511}


@pytest.mark.parametrize(
    ("right", "wrong", "pair"),
    [
        ("dh BM2", "dh bm2", ("bm2", "BM2")),
        ("dh BM2", "dh BM3", ("BM3", "BM2")),
        ("dh BM2", "dh Church", ("Church", "BM2")),
        ("dh BM2 1.3", "dh BM3 1.4", ("BM3", "BM2")),
        ("station TP2", "station TP7", ("TP7", "TP2")),
        ("station TP2", "station T2", ("T2", "TP2")),
        ("station BM1", "station BMl", ("BMl", "BM1")),
    ],
)
def test_a_slip_in_a_line_of_levels(right, wrong, pair):
    text = levelling(LEVELS, ("BM1", "BM2"))
    assert right in text and doubts(text) == []
    assert doubts(text.replace(right, wrong)) == [pair]


def test_equal_heights_are_no_clue_on_a_floor():
    shots = "".join(f"\ndh {100 + number} {0.2 + number % 7 / 1000}" for number in range(40))
    assert doubts(levelling(LEVELS, ("BM1", "BM2")) + "\nstation TP1" + shots) == []


def free_station(more=None):
    true = {"101": (0, 0, 10), "102": (90, 10, 12), "103": (40, 95, 11), "S": (50, 40, 10)} | (more or {})
    others = [name for name in true if name != "S"]
    return Survey(true, ["101", "102", "103"]).directions("S", others).spatial("S", others)


@pytest.mark.parametrize("wrong", ["130", "1O3", "108", "Nail"])
def test_a_misspelt_target_of_a_free_station(wrong):
    head, sights = free_station().text().split("station")
    assert doubts(f"{head}station{sights.replace(' 103 ', f' {wrong} ')}") == [(wrong, "103")]


def test_points_above_each_other_are_two():
    survey = free_station({"Mast": (70, 70, 10), "MAST": (70, 70, 14)})
    assert doubts(survey.text() + "point 104 70 70 19 fixed") == []


@pytest.mark.parametrize("gap_m", [0.002, 0.05, 0.3])
def test_the_next_number_may_lie_close_by(gap_m):
    survey = Survey({"1": (0, 0), "2": (100, 0), "101": (50, 50), "102": (50 - gap_m, 50 + gap_m)}, "12")
    assert doubts(survey.polar("1", ["2", "101"]).polar("2", ["1", "102"]).text()) == []


def test_a_point_that_is_shot_twice_under_two_names():
    survey = Survey({"1": (0, 0), "2": (100, 0), "104": (50, 50), "140": (50, 50)}, "12")
    assert doubts(survey.polar("1", ["2", "104"]).polar("2", ["1", "140"]).text()) == [("140", "104")]


def test_a_half_typed_traverse_is_no_clue():
    lines = generate("unoriented-traverse", 0).text().splitlines()
    assert not any(doubts("\n".join(lines[:count])) for count in range(5, len(lines)))


def test_dense_detail_is_no_clue():
    draw = random.Random(1)
    detail = {str(200 + number): (120 + draw.uniform(0, 3), 50 + draw.uniform(0, 3)) for number in range(200)}
    survey = traverse(more=detail).polar("T1", ["CP1", *list(detail)[:100]]).polar("T2", ["T1", *list(detail)[100:]])
    assert doubts(survey.text()) == []


@pytest.mark.parametrize("name", ["CP2chk", "CHK1", "900"])
def test_a_check_shot_gets_a_note_and_no_doubt(name):
    problems = problems_of(traverse(more={name: LINE["CP2"]}).polar("T3", ["T2", name]).text())
    assert not any(problem.doubt for problem in problems)
    assert the(problems, "shot-lands-on-point").points == (name, "CP2")


@pytest.mark.parametrize("name", ["T4E", "T4a", "T4-ecc"])
def test_an_eccentric_mark_is_no_clue(name):
    survey = open_traverse(more={name: (545.6, 69.9)})
    survey.fixed.append(name)
    assert doubts(survey.text()) == []


def test_names_that_read_the_same_are_two_points_if_one_sights_the_other_or_they_lie_far_apart():
    assert doubts(traverse(more={"t1": (130.1, 45)}).polar("T1", ["CP1", "t1"]).text()) == []
    assert doubts(traverse(more={"t1": (600, 20)}).polar("T4", ["T3", "t1"]).text()) == []


def test_a_long_list_of_control_is_no_clue_and_hides_none():
    def listed(seed):
        draw = random.Random(seed)
        return "".join(
            f"point {1000 + n} {draw.uniform(-200, 900)} {draw.uniform(-300, 400)} fixed\n" for n in range(300)
        )

    assert sum(bool(doubts(open_traverse().text() + listed(seed))) for seed in range(20)) <= 1
    assert doubts(traverse().text().replace("point CP2", "point 999") + listed(0)) == [("CP2", "999")]


def test_naming_both_on_one_line_ends_the_doubt():
    text = traverse().text().replace("station T1", 'station "T 1"')
    result = solved(text + values(the(problems_of(text), ONE))["line"])
    assert not any(problem.doubt for problem in result.problems)
    assert result.network.settings.relative_pairs == (("T 1", "T1"),)


@pytest.mark.parametrize("kind", ["free-stations", "tied-traverse", "plane-mesh", "tunnel", "levelling"])
def test_seeded_slips_are_found_and_sound_surveys_get_no_doubt(kind):
    assert ONE not in codes(problems_of(generate(kind, 5).text()))
    for place in PLACES:
        for text, wrong, right in filter(None, (with_slip(kind, 5, place, how) for how in ("case", "letter"))):
            assert set(the(problems_of(text), ONE).points) == {wrong, right}


DEGREES = "coordinates-seem-degrees"
SIGHTS = 'units m deg\nsd direction 3" distance 3mm\nstation A\ndir B 0\ndist B {}\ndir P 48.215\ndist P 131.72\n'


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("8.5412 47.3769", "8.5441 47.3781"),
        ("47.3769 8.5412", "47.3781 8.5441"),
        ("8.322832 47.223684", "8.323876 47.224116"),
        ("-171.4588 -47.3769", "-171.4559 -47.3781"),
    ],
)
def test_degrees_are_named_in_either_order_and_packed(first, second):
    problem = the(problems_of(SIGHTS.format(256.45) + f"point A {first} fixed\npoint B {second} fixed"), DEGREES)
    assert problem.cause and problem.doubt and values(problem)["earth"] == "256 m"


def test_degrees_are_named_where_every_test_passes():
    control = "point A 8.5412 47.3769 fixed\npoint B 8.5441 47.3781 fixed\n"
    assert DEGREES in codes(solved(SIGHTS.replace("dist B {}\n", "") + control).problems)
    survey = Survey({"A": (8.54, 47.37), "B": (8.56, 47.38), "C": (8.53, 47.39), "P": (8.545, 47.38)}, "ABC")
    assert DEGREES in codes(solved(survey.directions("P", "ABC").text()).problems)


def test_degrees_are_named_where_they_lie_outside_the_grid():
    control = "projection gk30\npoint A 8.5412 47.3769 fixed\npoint B 8.5441 47.3781 fixed\n"
    with refused(DEGREES):
        solved(SIGHTS.format(256.45) + control)


@pytest.mark.parametrize("second", [(10.9, 20.3), (35, 60), (10.3, 20)])
def test_small_local_coordinates_are_not_degrees(second):
    text = SIGHTS.format(math.dist((10, 20), second)) + f"point A 10 20 fixed\npoint B {second[0]} {second[1]} fixed"
    assert DEGREES not in codes(problems_of(text))
