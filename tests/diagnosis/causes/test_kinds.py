"""Each kind of mistake is named with its size, and its one click mends it."""

import math
import re

import numpy as np
import pytest

from neupunkt.adjustment.statistics import Use
from neupunkt.report.summary import verdict
from support.cause_rates import counted, false_alarms
from support.mending import clicked, is_the
from support.partial_surveys import LOOP, levelling
from support.problems import codes, the, values
from support.seeded_mistakes import MISTAKES, rename, spoiled
from support.seeded_surveys import generate
from support.surveys import solved


def worst_miss(result, survey):
    true = np.array([survey.truth[name] for name in result.network.names])
    return np.abs(result.coordinates - true)[result.adjusted].max()


def spatial_mesh():
    return generate("partial-control", 1)


@pytest.mark.parametrize("mistake", MISTAKES)
@pytest.mark.parametrize("seed", [3, 5])
def test_the_mistake_is_named_first_and_its_click_makes_all_fit(mistake, seed):
    survey, wanted = spoiled(mistake, seed)
    result = solved(survey.text())
    cause, said = result.causes[0], verdict(result)
    assert is_the(cause, wanted) and cause.explains_all
    assert cause.ratio_after < 1.5 < cause.ratio_before
    assert said.status == "failed" and str(cause.label) in said.closing
    mended = solved(clicked(survey.text(), cause))
    assert not mended.causes and not mended.statistics.use[mended.statistics.use != Use.OFF].any()
    assert mended.sigma0_ratio == pytest.approx(cause.ratio_after, rel=0.05)


@pytest.mark.parametrize("mistake", [name for name in MISTAKES if name != "observation"])
def test_no_good_reading_is_blamed_or_offered_to_be_switched_off(mistake):
    result = solved(spoiled(mistake, 3)[0].text())
    assert not {"likeliest-blunder", "gross-error"} & set(codes(result.problems))
    offered = [remedy for told in (verdict(result), *result.problems) for remedy in told.remedies]
    assert offered and all(remedy.edit["op"] != "switch" for remedy in offered)


@pytest.mark.parametrize("mistake", ["swapped_names", "wrong_name", "face", "swapped_axes"])
@pytest.mark.parametrize("seed", [0, 1, 2, 5])
def test_a_gross_mistake_sets_aside_only_what_it_spoils(mistake, seed):
    survey, wanted = spoiled(mistake, seed)
    result = solved(survey.text())
    assert any(is_the(cause, wanted) for cause in result.causes[:2])
    assert np.flatnonzero(result.statistics.use == Use.SET_ASIDE).tolist() == list(result.causes[0].rows)
    if not result.causes[0].is_tied:
        assert worst_miss(result, generate(MISTAKES[mistake][1][seed], seed)) < 0.1


@pytest.mark.parametrize("held", ["fixed east north", "weighted sd 2mm"])
@pytest.mark.parametrize("shift", [0.076, 25.0])
def test_a_disturbed_control_point_is_seen_where_it_is(held, shift):
    survey = generate("plane-mesh", 3)
    east, north, height = survey.truth["F2"]
    survey.truth["F2"] = (east + 0.6 * shift, north - 0.8 * shift, height)
    result = solved(survey.text().replace("fixed east north", held))
    cause = result.causes[0]
    assert (cause.kind, cause.points, cause.line, cause.is_tied) == ("control_point", ("F2",), 5, False)
    assert cause.size == pytest.approx(shift, abs=0.006)
    assert cause.seen_at[0][1][:2] == pytest.approx((east, north), abs=0.006)


def test_a_benchmark_that_has_sunk():
    survey = generate("traverse-3d", 3)
    east, north, height = survey.truth["F2"]
    survey.truth["F2"] = (east, north, height + 0.05)
    cause = solved(survey.text()).causes[0]
    assert (cause.kind, cause.points) == ("control_point", ("F2",)) and cause.size == pytest.approx(0.05, abs=0.005)
    assert cause.remedies[0].edit["part"] == "height"


@pytest.mark.parametrize("error", [-0.1, 0.18, 14.0])
def test_the_size_of_an_instrument_height_is_booked_less_right(error):
    survey = spatial_mesh()
    set_up = survey.setups[4]
    right, set_up.hi = set_up.hi, round(set_up.hi + error, 3)
    cause = solved(survey.text()).causes[0]
    assert (cause.kind, cause.points) == ("instrument_height", (set_up.station,))
    assert cause.size == pytest.approx(error, abs=0.003)
    assert cause.remedies[0].edit["metres"] == pytest.approx(right, abs=0.003)


def test_a_target_height_becomes_one_that_the_pole_had_elsewhere():
    survey = spatial_mesh()
    sight = next(reading for reading in survey.setups[2].readings if reading.ht != 1.5)
    right = sight.ht
    for reading in survey.setups[2].readings:
        reading.ht = 1.5 if reading.target == sight.target else reading.ht
    cause = solved(survey.text()).causes[0]
    assert cause.kind == "target_height" and cause.remedies[0].edit["metres"] == right


@pytest.mark.parametrize(("kind", "size"), [("distance_offset", -0.0344), ("distance_scale", 4e-4)])
def test_the_size_of_a_constant_is_the_one_that_estimating_it_gives(kind, size):
    survey = generate("plane-mesh", 3)
    for reading in (reading for set_up in survey.setups for reading in set_up.readings if reading.kind == "dist"):
        reading.value += size * (reading.value if kind == "distance_scale" else 1)
    cause = solved(survey.text()).causes[0]
    [(estimated, sd)] = solved(clicked(survey.text(), cause)).constants.values()
    assert cause.kind == kind and cause.size == pytest.approx(estimated, rel=1e-3) and abs(estimated - size) < 3 * sd


def test_a_wrong_name_in_levelling():
    survey = generate("levelling", 1)
    set_up = survey.setups[3]
    right = set_up.readings[0].target
    booked = next(name for name in survey.truth if name not in (set_up.station, *(r.target for r in set_up.readings)))
    rename(set_up, {right: booked})
    cause = solved(survey.text()).causes[0]
    assert (cause.kind, cause.points) == ("wrong_name", (set_up.station, booked, right))


def test_a_target_on_the_wrong_mark_spoils_its_whole_sight():
    survey = generate("plane-mesh", 3)
    direction, distance = survey.setups[5].readings[:2]
    direction.value, distance.value = direction.value + 0.05, distance.value + 0.2
    result = solved(survey.text())
    assert the(result.problems, "cause-sight").points == (survey.setups[5].station, distance.target)
    assert solved(clicked(survey.text(), result.causes[0])).dof == result.dof - 2


def test_a_ray_in_the_other_face_explains_a_point_that_is_left_out():
    survey, wanted = spoiled("face", 7)
    result = solved(survey.text())
    assert is_the(result.causes[0], wanted) and Use.LEFT_OUT in result.statistics.use
    assert not solved(clicked(survey.text(), result.causes[0])).statistics.use.any()


def test_a_target_height_in_trigonometric_levelling_with_no_plan():
    text = levelling(*LOOP).text("point BM height 50 fixed")
    sight = re.search(r"slope TP1 .*\nzenith TP1 .*", text)[0]
    causes = solved(text.replace(sight, sight.replace("ht 1.3", "ht 1.8"))).causes
    assert {cause.kind for cause in causes if cause.is_tied} == {"target_height"}
    assert abs(causes[0].size) == pytest.approx(0.5, abs=0.002)


TRAVERSE = """units usft dms
order north east
sd angle 5" distance 0.015usft
point MK1 20400.00 9500.00 fixed
point CP1 20000.00 10000.00 fixed
point CP2 20560.27 12130.55 fixed
point MK2 20380.66 12700.10 fixed
station CP1
angle MK1 T1 116-44-56
dist T1 453.43
station T1
angle CP1 T2 221-13-32
dist T2 477.89
station T2
angle T1 T3 126-32-58
dist T3 481.44
station T3
angle T2 T4 222-44-11
dist T4 487.79
station T4
angle T3 CP2 139-21-04
dist CP2 474.25
station CP2
angle T4 MK2 232-13-56
"""


@pytest.mark.parametrize(
    ("right", "booked", "kind", "shown"),
    [
        ("20560.27", "20650.27", "control_point", "20560.270 usft"),
        ("477.89", "747.89", "observation", "477.8900 usft"),
        ("126-32-58", "126-23-58", "observation", "126-32-58.0"),
    ],
)
def test_two_digits_that_changed_places_are_put_back(right, booked, kind, shown):
    result = solved(TRAVERSE.replace(right, booked))
    cause = result.causes[0]
    assert (cause.kind, values(cause.message)["value"]) == (kind, shown)
    assert TRAVERSE.splitlines()[cause.line - 1].count(right) == 1


def test_a_mistyped_control_point_does_not_bend_the_traverse():
    sound, mistyped = solved(TRAVERSE), solved(TRAVERSE.replace("20560.27", "20650.27"))
    assert np.abs(sound.coordinates - mistyped.coordinates)[sound.adjusted].max() < 0.02
    assert mistyped.causes[0].size == pytest.approx(90 * 1200 / 3937, abs=0.02)


def test_the_rates_on_a_few_seeds():
    counts = [counted(mistake, range(20, 23)) for mistake in MISTAKES]
    noticed, first, three = (sum(count[key] for count in counts) for key in ("noticed", "first", "three"))
    assert noticed >= 28 and first >= 0.85 * noticed and three >= math.floor(0.95 * noticed)
    assert false_alarms(range(40)) <= 1
