"""Sights to points with no position or no height still say all that they can."""

import math
import re

import numpy as np
import pytest

from neupunkt.adjustment.statistics import Use
from neupunkt.formats.npt.edit import apply_edit
from support.partial_surveys import (
    LEAP_FROG,
    LINE,
    LOOP,
    TRAVERSE,
    at_a_new_point,
    by_angles,
    by_reverse_azimuths,
    by_sets,
    from_mark_to_mark,
    from_several_setups,
    levelling,
    shafts,
    traverse,
)
from support.problems import codes, refused, the
from support.singular import by_pseudo_inverse
from support.surveys import mesh, solved


def warnings(result):
    return codes(problem for problem in result.problems if problem.severity != "note")


def assert_as_dense(result, survey, without_plan):
    """All rows are used, and every figure is that of the singular equations at the true places."""
    assert (result.statistics.use == Use.USED).all() and not result.defect
    expected = by_pseudo_inverse(result.network, survey.true, result.statistics.sd)
    shown = result.adjusted
    assert np.array_equal(shown, ~np.isnan(expected.sds) & (expected.sds > 0))
    assert np.allclose(result.coordinates[shown], expected.coordinates[shown], rtol=0, atol=2e-6)
    assert np.allclose(result.sds[shown], expected.sds[shown] * result.covariance_scale**0.5, rtol=1e-3)
    assert result.dof == expected.dof
    assert np.allclose(result.statistics.redundancy_number, expected.redundancy, atol=1e-3)
    assert (result.sigma0_ratio or 0) ** 2 * result.dof == pytest.approx(expected.square_sum, rel=1e-3, abs=1e-6)
    assert np.isnan(result.coordinates[[result.network.indices[name] for name in without_plan], :2]).all()


@pytest.mark.parametrize(
    "sight", [by_angles, by_sets, by_reverse_azimuths, from_several_setups, from_mark_to_mark, at_a_new_point]
)
@pytest.mark.parametrize("fixed", ["AB", "A"])
@pytest.mark.parametrize("given", [None, {"M": (-2000, 1900)}])
def test_an_azimuth_mark_orients_with_no_position(sight, fixed, given):
    survey = sight(traverse(fixed=fixed))
    result = solved(survey.text(given=given))
    assert_as_dense(result, survey, "MN")
    assert not warnings(result)
    assert set(the(result.problems, "orientation-mark").points) == set("MN")


def test_the_zenith_angle_to_a_mark_is_no_failure():
    survey = by_sets(traverse(axes=3)).spatial("A", ["M"], ["zenith"]).spatial("T1", ["A", "T2"]).spatial("T2", ["B"])
    result = solved(survey.text())
    assert_as_dense(result, survey, "MN")
    assert not warnings(result)


def test_a_distant_backsight_links_two_sets():
    survey = traverse().directions("A", ["B", "M"])
    survey.stations["A"].append("station A")
    survey.zeros["A"] += 55
    result = solved(survey.directions("A", ["M", "T1"]).text())
    assert_as_dense(result, survey, "M")
    assert not warnings(result)


def test_a_ray_in_every_round_is_used_but_is_no_mark():
    survey = traverse().directions("A", ["B", "M", "T1"])
    survey.stations["A"].append("station A")
    result = solved(survey.directions("A", ["B", "M", "T1"]).text())
    assert_as_dense(result, survey, "M")
    assert the(result.problems, "single-ray").doubt


def test_a_mark_too_far_to_be_cut_serves_each_station():
    survey = traverse()
    survey.true["M"] = (4e7, 9e6)
    survey.azimuth("A", "M").directions("A", ["M", "T1"]).azimuth("B", "M").directions("B", ["M", "T2"])
    result = solved(survey.text())
    assert the(result.problems, "orientation-mark").points == ("M",)
    assert result.dof == solved(by_sets(traverse()).text()).dof


def test_centring_does_not_take_the_weight_from_a_mark():
    result = solved(by_angles(traverse()).text("sd centring 1mm"))
    assert (result.statistics.sd[result.network.observations.kind == 3] < 1.1e-3 * math.pi / 200).all()


def test_a_true_azimuth_to_a_mark_is_reduced_to_the_grid():
    survey = by_sets(traverse())
    survey.true = {name: (east + 640_000, north + 5_800_000) for name, (east, north) in survey.true.items()}
    survey.fixed = ["A"]
    with_marks = solved(survey.text("projection utm32n"))
    # With a distance a mark has a position, and says no more than before.
    placed = solved(survey.distances("A", "M").distances("B", "N").text("projection utm32n"))
    assert with_marks.dof == placed.dof and with_marks.sigma0_ratio == pytest.approx(placed.sigma0_ratio, rel=1e-3)
    for name in ("T1", "T2", "B"):
        found, expected = (result.coordinates[result.network.indices[name], :2] for result in (with_marks, placed))
        assert np.allclose(found, expected, rtol=0, atol=1e-5) and math.dist(found, survey.true[name]) > 1


def test_a_mark_with_a_gross_error_does_not_wreck_the_rest():
    survey = traverse().directions("A", ["B", "T1"]).directions("A", "M", error=100).azimuth("A", "M")
    result = solved(survey.text())
    assert the(result.problems, "mark-contradicted").points == ("M",)
    assert np.allclose(result.coordinates[result.network.indices["T2"], :2], TRAVERSE["T2"][:2], atol=0.02)


LEVELLINGS = {
    "leap-frog": lambda: levelling(*LEAP_FROG),
    "loop": lambda: levelling(*LOOP),
    "horizontal distances": lambda: levelling(*LOOP, kinds=["zenith"]),
    "reciprocal": lambda: levelling(("BM", "TP1"), ("TP1", "BM", "TP2"), ("TP2", "TP1")),
    "reciprocal triangle": lambda: levelling(("BM", "TP1", "TP2"), ("TP1", "BM", "TP2"), ("TP2", "TP1", "BM")),
    "with levelling": lambda: levelling(*LEAP_FROG).level("TP2", "END").level("END", "BM").level("S1", "TP1"),
    "one sight": lambda: levelling(("BM", "TP1")),
}


@pytest.mark.parametrize("name", LEVELLINGS)
@pytest.mark.parametrize("control", ["point BM height 50 fixed", "point BM 0 0 50 fixed"])
def test_trigonometric_levelling_needs_no_plan(name, control):
    survey = LEVELLINGS[name]()
    result = solved(survey.text(control))
    assert_as_dense(result, survey, set(result.network.names) - {"BM"})
    assert not warnings(result) and "height-only" in codes(result.problems)


def test_levelling_between_two_points_with_a_plan():
    survey = levelling(*LEAP_FROG, ("S3", "TP2", "END"))
    survey.fixed = ["BM", "END"]
    result = solved(survey.text())
    assert_as_dense(result, survey, ["S1", "TP1", "S2", "TP2", "S3"])
    assert result.dof == 1 and not warnings(result)


def test_curvature_and_refraction_act_without_a_plan():
    text = "units m gon\ncurvature on\npoint A height 10 fixed\nstation A\ndist B 1000\nzenith B 100\n"
    assert solved(text).coordinates[1, 2] == pytest.approx(10 + (1 - 0.13) * 1000**2 / (2 * 6_371_000), abs=1e-6)


def test_free_levelling_has_a_defect_of_one():
    survey = levelling(*LOOP)
    free, held = solved(survey.text("datum free")), solved(survey.text("point BM height 50 fixed"))
    assert (free.defect, free.dof, free.sigma0_ratio) == (1, 1, pytest.approx(held.sigma0_ratio))
    assert np.isnan(free.coordinates[:, :2]).all()
    with refused("datum-missing"):
        solved(survey.text())


def test_a_bench_mark_with_no_position_gives_a_network_its_heights():
    survey = mesh(7, 1, heights=True)
    survey.true["BM"] = (300, 200, 90)
    text = re.sub(r" \S+ fixed", " fixed", survey.spatial("P4", ["BM"]).text()) + "point BM height 90 fixed"
    result = solved(text)
    assert_as_dense(result, survey, ["BM"])
    assert not warnings(result)


def test_a_shot_whose_station_has_no_height_still_has_its_position():
    survey = mesh(7, 1, heights=True)
    survey.true |= {"X": (300, 200, 90), "Y": (340, 260, 99)}
    survey.zeros["X"] = 17.0
    survey.polar("P4", "X").directions("X", ["P4", "Y"]).spatial("X", "Y")
    result = solved(survey.text())
    assert_as_dense(result, survey, [])
    assert set(the(result.problems, "height-undetermined").points) == set("XY")


HEAD = "units m gon\norder east north\nsd direction 1mgon zenith 1mgon distance 1mm dh 1mm\nscaling apriori\n"
BASE = HEAD + "point A 1000 2000 100 fixed\npoint B 1050 2000 100 fixed\nstation A hi 1.5\ndir B 0\n"
MGON = math.pi / 200_000


@pytest.mark.parametrize(("zenith", "height"), [(0, 131.5), (200, 71.5), (0.0007, 131.5)])
@pytest.mark.parametrize("direction", ["", "dir P 37\n", "dir P 37\ndir P 291\n"])
@pytest.mark.parametrize("length", ["slope P 30", "dh P {}"])
def test_a_plumb_sight_puts_a_point_above_or_below(zenith, height, direction, length):
    result = solved(f"{BASE}{direction}zenith P {zenith}\n{length.format(height - 100)}\n")
    assert np.allclose(result.coordinates[2], (1000, 2000, height), rtol=0, atol=1e-6)
    assert np.allclose(result.sds[2], (30 * MGON, 30 * MGON, 0.001), rtol=1e-3)
    assert result.dof == 0 and not warnings(result) and "plumb-sight" in codes(result.problems)


@pytest.mark.parametrize("zenith", [0.002, 0.01, 0.3, 199.99])
def test_a_sight_near_the_plumb_line_follows_its_direction(zenith):
    result = solved(f"{BASE}dir P 100\nzenith P {zenith}\nslope P 30\n")
    expected = (1000, 2000 - 30 * math.sin(1000 * zenith * MGON), 101.5 + 30 * math.cos(1000 * zenith * MGON))
    assert np.allclose(result.coordinates[2], expected, rtol=0, atol=1e-6) and not warnings(result)


def test_a_plumb_sight_may_be_read_in_face_two():
    assert np.allclose(solved(f"{BASE}zenith P 399.9999\nslope P 30\n").coordinates[2], (1000, 2000, 131.5), rtol=0)


def test_a_plumb_sight_checks_east_and_north():
    result = solved(f"{BASE}zenith P 0\nslope P 30\npoint P 1000.0003 1999.9996 131.5 fixed\n")
    assert result.dof == 3
    assert result.sigma0_ratio**2 * 3 == pytest.approx((0.0005 / 30 / MGON) ** 2, rel=1e-4)
    assert result.statistics.residual[1] == pytest.approx(0.0005 / 30, rel=1e-4)


def test_a_plumb_sight_gives_a_height_where_there_is_no_plan():
    result = solved(HEAD + "point A height 100 fixed\nstation A hi 1.5\nzenith P 200\nslope P 30 ht 0\n")
    assert result.coordinates[1, 2] == pytest.approx(71.5, abs=1e-6) and not warnings(result)


@pytest.mark.parametrize("with_directions", [False, True])
@pytest.mark.parametrize("datum", ["", "datum free"])
def test_two_shafts_orient_a_traverse_below(with_directions, datum):
    survey = shafts(with_directions)
    result = solved(survey.text(datum))
    assert survey.worst_miss(result) < 0.02 and not warnings(result)
    assert result.defect == (4 if datum else 0)
    assert (
        result.dof == solved(shafts(False).text(datum)).dof == pytest.approx(result.statistics.redundancy_number.sum())
    )


def test_a_plumb_sight_to_the_wrong_side_does_not_pass_in_silence():
    assert the(solved(f"{BASE}zenith P 0\nslope P 30\ndh P -28.5\n").problems, "plumb-sight-reversed").doubt


def test_a_plumb_sight_with_no_length_is_told_so():
    with refused("distance-missing"):
        solved(f"{BASE}zenith P 0\n")


def test_an_azimuth_orients_the_level_below_one_shaft():
    result = solved(f"{BASE}zenith P 200\nslope P 10\nstation P\ndir Q 0\ndist Q 5\nazimuth Q 100\n")
    assert np.allclose(result.coordinates[3, :2], (1005, 2000), rtol=0, atol=1e-6)


@pytest.mark.parametrize(("kind", "code"), [("zenith", "zenith-angle-missing"), ("slope", "distance-missing")])
def test_a_gap_in_a_line_of_levelling_is_named(kind, code):
    text = levelling(*LEAP_FROG).text("point BM height 50 fixed")
    text = re.sub(rf"^({kind} TP2 .*)", r"\1 off", text, flags=re.MULTILINE)
    result = solved(text)
    assert set(warnings(result)) == {"height-undetermined", code}
    assert the(result.problems, code).points == ("S2", "TP2")
    assert not warnings(solved(apply_edit(text, the(result.problems, "height-undetermined").remedies[0].edit).text))


@pytest.mark.parametrize("runs", [LEAP_FROG, LOOP])
def test_directions_read_along_the_way_do_not_hinder_levelling(runs):
    survey = levelling(*runs)
    plain = solved(survey.text("point BM height 50 fixed"))
    for station, *targets in runs:
        survey.directions(station, targets)
    result = solved(survey.text("point BM height 50 fixed"))
    assert np.allclose(result.coordinates, plain.coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert (warnings(result), result.dof, result.defect) == (["datum-missing"], plain.dof, 0)


def test_two_marks_that_disagree_are_both_named():
    survey = traverse(fixed="A").azimuth("A", "M").angle("A", "M", "T1", error=30)
    result = solved(survey.azimuth("B", "N").angle("B", "T2", "N").text())
    assert set(the(result.problems, "mark-contradicted").points) == set("MN")


def test_a_ray_between_two_angles_from_control_is_no_mark():
    survey = traverse(fixed=["A", "B", "T2"])
    result = solved(survey.angle("A", "B", "M").angle("A", "M", "T2").text())
    assert_as_dense(result, survey, "M")
    assert warnings(result) == ["single-ray"]


def test_approximate_positions_do_not_make_a_line_of_levelling_lack_a_datum():
    survey = levelling(*LEAP_FROG, ("S3", "TP2", "END"))
    result = solved(survey.text("point BM height 50 fixed", given={name: LINE[name] for name in list(LINE)[1:]}))
    assert_as_dense(result, survey, LINE)
    assert not warnings(result)


def test_a_refusal_does_not_blame_the_marks():
    with refused("datum-missing") as problems:
        solved(by_angles(traverse(fixed="")).text())
    assert codes(problems) == ["datum-missing"]
