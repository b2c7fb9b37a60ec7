"""The rigid part of a network is adjusted, and the rest is told what it lacks."""

import numpy as np
import pytest

from neupunkt.adjustment.statistics import Use
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.model.kinds import IS_ANGULAR
from support.problems import codes, refused, the, values
from support.seeded_surveys import generate
from support.singular import by_pseudo_inverse
from support.surveys import Survey, mesh, solved

ARMS = {"S": (1300, 200, 110), "E": (1350, 260, 112), "F": (1380, 150, 108), "R": (-300, 50, 99), "G": (-340, 90, 95)}


def hinged(*arms, fixed=0, heights=False):
    """Each arm is a station, its hinge and its other targets."""
    survey = mesh(7, 1, fixed, heights)
    survey.true |= {name: at[: 2 + heights] for name, at in ARMS.items()}
    survey.zeros |= dict.fromkeys(ARMS, 33.0)
    for station, *targets in arms:
        survey.directions(station, targets)
        survey.spatial(station, targets) if heights else survey.distances(station, targets)
    return survey


def plan_of(result, names):
    return result.coordinates[[result.network.indices[name] for name in names], :2]


@pytest.mark.parametrize(("fixed", "datum"), [(0, "datum free"), (1, "datum auto"), (3, "")])
@pytest.mark.parametrize("heights", [False, True])
@pytest.mark.parametrize("is_given", [False, True])
@pytest.mark.parametrize("arms", [[("S", "P4", "E", "F")], [("S", "P4", "E", "F"), ("R", "P5", "G")], [("S", "P6")]])
def test_the_rigid_part_is_adjusted_and_the_hinge_is_named(fixed, datum, heights, is_given, arms):
    def adjusted(survey):
        names = [f"P{index}" for index in range(fixed, 7)] + [n for arm in arms for n in arm if n in survey.stations]
        return solved(survey.text(datum, given={name: survey.true[name] for name in names} if is_given else None))

    result, plain = (adjusted(hinged(*some, fixed=fixed, heights=heights)) for some in (arms, []))
    rigid = plain.network.names
    hinges = {
        values(problem)["hinge"]: set(problem.points) for problem in result.problems if problem.severity != "note"
    }
    assert hinges == {hinge: {station, *others} for station, hinge, *others in arms}
    assert (result.dof, result.defect) == (plain.dof, plain.defect)
    assert result.sigma0_ratio == pytest.approx(plain.sigma0_ratio)
    shapes = [np.linalg.norm(plan_of(it, rigid)[:, None] - plan_of(it, rigid), axis=2) for it in (result, plain)]
    assert np.allclose(*shapes, rtol=0, atol=1e-6)
    assert np.isnan(plan_of(result, set().union(*hinges.values()))).all()
    assert result.adjusted[:, 2].sum() == heights * (len(result.adjusted) - fixed)


def test_of_a_free_network_the_part_with_the_datum_points_is_kept():
    survey = hinged(("S", "P4", "E", "F"))
    result = solved(survey.text() + "point E 1350 260 datum\npoint F 1380 150 datum\n")
    assert np.allclose(plan_of(result, ["S", "P4"]), [survey.true["S"], survey.true["P4"]], atol=0.05)
    assert values(the(result.problems, "hangs-on-one-point"))["hinge"] == "P4"


def test_a_part_that_hangs_on_a_fixed_point_is_told_so():
    result = solved(hinged(("S", "P1", "E", "F"), fixed=3).text())
    assert values(the(result.problems, "part-without-datum"))["hinge"] == "P1"


POLAR = {"A": (0, 0, 50), "B": (90, 40, 51), "C": (60, -30, 49), "E": (90, 140, 54), "G": (150, 170, 52)}
SHOT = ("dir", "slope", "zenith")


def polar(*, lacking=(), off=(), beyond=False):
    survey = Survey(POLAR, "AB").directions("B", "ACE").spatial("B", "ACE")
    lines = [line for line in survey.stations["B"] if tuple(line.split()[:2]) not in lacking]
    survey.stations["B"] = [line + " off" * (tuple(line.split()[:2]) in off) for line in lines]
    return survey.directions("E", "BG").spatial("E", "G") if beyond else survey


@pytest.mark.parametrize(
    ("kinds", "code"),
    [
        (["zenith"], "zenith-angle-missing"),
        (["dir"], "direction-missing"),
        (["slope"], "single-ray"),
        (["slope", "zenith"], "single-ray"),
        (["dir", "zenith"], "single-distance"),
        (["dir", "slope"], "single-zenith-angle"),
    ],
)
@pytest.mark.parametrize("how", ["lacking", "off"])
@pytest.mark.parametrize("given", [None, {"E": (91, 139, 53)}])
@pytest.mark.parametrize("datum", ["", "datum auto", "datum free"])
def test_an_incomplete_shot_is_named_and_its_neighbour_is_kept(kinds, code, how, given, datum):
    text = polar(**{how: [(kind, "E") for kind in kinds]}).text(datum, given=given)
    result = solved(text)
    (problem,) = (problem for problem in result.problems if problem.severity != "note")
    assert (problem.code, problem.points) == (code, ("E",))
    assert np.allclose(
        result.coordinates[result.network.indices["C"]], POLAR["C"], atol=0.02 if kinds != ["dir"] else 0.5
    )
    assert np.isnan(plan_of(result, "E")).all() and result.defect == (4 if datum == "datum free" else 0)
    assert result.adjusted[result.network.indices["E"], 2] == (kinds == ["dir"])
    assert len(problem.remedies) == (len(kinds) if how == "off" else 0)
    for remedy in problem.remedies:
        text = apply_edit(text, remedy.edit).text
    assert solved(text).in_plan[result.network.indices["E"]] == (how == "off")


def test_the_points_beyond_a_shot_with_no_zenith_angle_are_named_with_it():
    text = polar(lacking=[("zenith", "E")], beyond=True).text()
    problem = the(solved(text).problems, "zenith-angle-missing")
    assert problem.points == ("E", "G") and text.split("\n")[problem.line - 1].startswith("slope E")


def test_a_backsight_that_is_switched_off_is_named():
    text = polar(off=[("dir", "A")]).text()
    problem = the(solved(text).problems, "part-without-datum")
    assert polar().worst_miss(solved(apply_edit(text, problem.remedies[-1].edit).text)) < 0.02


def test_nothing_contradicts_where_nothing_is_redundant():
    survey = Survey(POLAR).directions("B", "ACEG").spatial("B", "ACE").spatial("B", "G", ["zenith"])
    with refused("datum-missing") as problems:
        solved(survey.text())
    assert not {"gross-contradiction", "many-gross-errors"} & set(codes(problems))


def test_parts_of_different_sizes_are_each_adjusted_as_if_alone():
    texts = [mesh(count, count, 0, heights=count == 9).text().replace("P", f"N{count}x") for count in (6, 9, 20)]
    together = solved("".join(texts) + "datum free\nscaling apriori\n")
    alone = [solved(text + "datum free\nscaling apriori\n") for text in texts]
    assert (together.dof, together.defect) == (sum(part.dof for part in alone), 10)
    assert np.allclose(together.ellipses[0], np.concatenate([part.ellipses[0] for part in alone]), rtol=1e-6)


@pytest.mark.parametrize("kind", ["sparse-3d", "sparse-plane"])
def test_just_what_the_rank_of_the_equations_determines_is_shown(kind):
    incomplete = 0
    for seed in range(12):
        survey = generate(kind, seed)
        for setup in survey.setups[-2:]:
            del setup.readings[1:]
        result = solved(survey.text(start=True))
        sds = np.where(IS_ANGULAR[result.network.observations.kind], 1.6e-5, 0.002)
        expected = by_pseudo_inverse(result.network, survey.truth, sds, iterations=1).sds
        assert (
            result.adjusted[(expected > 0) & (expected < 0.3)].all() and not result.adjusted[np.isnan(expected)].any()
        )
        incomplete += (result.statistics.use == Use.LEFT_OUT).any()
    assert incomplete
