"""Hidden lines and eccentric set-ups must give what the whole traverse gives."""

import math
from dataclasses import replace

import pytest

import neupunkt
from neupunkt.diagnosis.workflow import adjust
from neupunkt.examples import example_texts
from neupunkt.formats.npt.reader import read_npt
from neupunkt.formats.npt.writer import write_npt
from neupunkt.model.joining import join
from support.problems import the, values

HIDDEN, ECCENTRIC = (example_texts()[name] for name in ("rinner-hidden-line", "rinner-eccentric"))


def whole_traverse(text):
    """The hidden line of the example, with its break points as ordinary points."""
    lines = [line.split() for line in text.splitlines()]
    legs = [words[1:] for words in lines if words[:1] == ["leg"]]
    names = ["A", "T1", "T2", "T3", "P"]
    text = text.replace("hidden  P", "dir T1").replace("hidden  A", "dir T3").replace("    leg", "#")
    for index, (side, *angle) in enumerate(legs):
        text += f"station {names[index + 1]}\n dist {names[index]} {side}\n"
        text += f" angle {names[index]} {names[index + 2]} {angle[0]}\n" if angle else ""
    return text


def assert_same(first, second, point, metres=1e-6):
    first, second = neupunkt.parse(first).adjust(), neupunkt.parse(second).adjust()
    one, other = first.points[point], second.points[point]
    assert math.hypot(one.east - other.east, one.north - other.north) < metres
    assert first.dof == second.dof
    assert first.sigma0_ratio == pytest.approx(second.sigma0_ratio, rel=1e-3)
    assert first.covariance(point) == pytest.approx(second.covariance(point), rel=2e-3, abs=1e-9)


@pytest.mark.parametrize("setting", ["", "estimate scale", "sd centring-instrument 2mm centring-target 3mm"])
def test_a_hidden_line_equals_the_whole_traverse(setting):
    text = f"{HIDDEN}{setting}\n"
    assert_same(text, whole_traverse(text), "P")


def test_a_hidden_line_may_lack_the_direction_at_either_end():
    near, far = (next(line for line in HIDDEN.splitlines() if f"hidden  {end}" in line) for end in "PA")
    whole = whole_traverse(HIDDEN)
    assert_same(HIDDEN.replace(far, ""), whole.replace("dir T3", "#"), "P")
    assert_same(HIDDEN.replace(near, "hidden P"), whole.replace("dir T1", "#"), "P")


@pytest.mark.parametrize("setting", ["", "sd centring 1mm\n"])
def test_eccentricities_equal_points_of_their_own(setting):
    control = ECCENTRIC[: ECCENTRIC.index("# The instrument")] + setting
    sights = "dir A 213.2108\ndist A 642.763\ndir B 81.9563\ndist B 548.777\n"
    last = "dir {0} 365.7180\ndist {0} 657.070\ndir {0} 365.7187\n"
    centred = (
        "station Tower\neccentric station 3.228 226.77 sd 1mm 20mgon\neccentric target C 1.556 153.10 sd 1mm 40mgon\n"
    )
    whole = "station I\ndist Tower 3.228 sd 1mm\ndir Tower 226.77 sd 20mgon\n"
    signal = "station S\ndist C 1.556 sd 1mm\nangle I C 153.10 sd 40mgon\n"
    assert_same(
        control + centred + sights + last.format("C"),
        control + whole + sights + last.format("S") + signal,
        "Tower",
        5e-6,
    )


@pytest.mark.parametrize(
    "text", [HIDDEN, ECCENTRIC, HIDDEN + "hidden-lines directions\n"], ids=["hidden", "eccentric", "choice"]
)
def test_they_survive_writing_in_other_units_and_joining(text):
    network = read_npt(text)
    wanted = adjust(network)
    units = replace(network.settings.units, length="ft", angle="dms", clockwise=False)
    other = read_npt(
        "units m gon\nsd direction 9mgon angle 9mgon distance 9cm\n"
        "point X 0 0 fixed\npoint Y 0 9 fixed\nstation X\ndist Y 9 off"
    )
    joined = join([other, network])
    for changed in (replace(network, settings=replace(network.settings, units=units)), joined):
        for result in (adjust(changed), adjust(read_npt(write_npt(changed)))):
            assert len(result.network.indirect) == len(network.indirect)
            assert result.sigma0_ratio == pytest.approx(wanted.sigma0_ratio, rel=1e-5)
            assert result.coordinates[result.in_plan, :2] == pytest.approx(
                wanted.coordinates[wanted.in_plan, :2], abs=1e-6
            )


def test_assumed_precisions_of_legs_are_told():
    problems = adjust(read_npt(HIDDEN.replace("sd     distance 8mm", ""))).problems
    assert values(the(problems, "sd-assumed"))["key"] == "distance"
