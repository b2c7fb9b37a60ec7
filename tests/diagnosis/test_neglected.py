"""What the model leaves out is told where it matters, and its remedy gives the true points."""

import math

import numpy as np
import pytest

from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.reader import read_npt
from neupunkt.formats.npt.writer import write_npt
from neupunkt.formats.reading import read_files
from support.problems import codes, refused, the, values
from support.surveys import GON, Survey, solved

FLAT, LENGTHS, GRID, LUCK = (
    "flat-earth-assumed",
    "lengths-not-reduced",
    "azimuths-may-be-grid-bearings",
    "tolerance-passed-by-luck",
)
RADIUS_M = 6_371_000
HILLS = {"A": (-1500, -1200, 500), "B": (2100, -900, 900), "C": (-300, 2200, 2000), "P": (200, 100, 700)}
EVERY_SIGHT = [(station, target) for station in HILLS for target in HILLS if station != target]


def on_a_sphere(true, fixed, sights, level_m, kinds=("dir", "zenith", "slope")):
    """Exact readings between geocentric places, with a refraction of 0.13. The coordinates hold at `level_m`."""

    def up(name):
        east, north = (value / (2 * (RADIUS_M + level_m)) for value in true[name][:2])
        return np.array([2 * east, 2 * north, 1 - east**2 - north**2]) / (1 + east**2 + north**2)

    lines = [
        "units m gon",
        "order east north",
        "sd direction 0.3mgon zenith 0.5mgon distance 1mm+1ppm",
        "scaling apriori",
    ]
    lines += [f"point {name} {' '.join(map(str, true[name]))} fixed" for name in fixed]
    for row, (station, target) in enumerate(sights):
        start, end = true[station], true[target]
        sight = up(target) * (RADIUS_M + end[2]) - up(station) * (RADIUS_M + start[2])
        slope, level = np.linalg.norm(sight), np.linalg.norm(up(target) - up(station))
        readings = {
            "dir": math.atan2(end[0] - start[0], end[1] - start[1]) / GON % 400,
            "zenith": (math.acos(sight @ up(station) / slope) - 0.13 * level / 2) / GON,
            "slope": slope,
            "dist": level * (RADIUS_M + (start[2] + end[2]) / 2),
            "dh": end[2] - start[2],
        }
        lines += [f"station {station}"] * (not row or sights[row - 1][0] != station)
        lines += [f"{kind} {target} {readings[kind]:.6f}" for kind in kinds]
    return "\n".join(lines) + "\n"


def mended(text, code, remedy=0):
    result = solved(apply_edit(text, the(solved(text).problems, code).remedies[remedy].edit).text)
    assert code not in codes(result.problems)
    return result


def place(result, name):
    return result.coordinates[result.network.indices[name]]


def shot(length_m):
    true = {"A": (0, 0, 500), "B": (48, 36, 502), "P": (0, length_m, 505)}
    return on_a_sphere(true, "AB", [("A", "B"), ("A", "P")], 501)


def test_curvature_is_told_with_its_size_and_mended():
    problem = the(solved(shot(1000)).problems, FLAT)
    assert problem.doubt and not problem.cause and (problem.points, values(problem)["size"]) == (("P",), "68.3 mm")
    assert place(mended(shot(1000), FLAT), "P") == pytest.approx([0, 1000, 505], abs=1e-3)
    assert FLAT not in codes(solved(shot(1000) + "curvature off").problems)


@pytest.mark.parametrize(("length_m", "told"), [(80, []), (180, ["note"]), (300, ["warning"])])
def test_curvature_is_measured_against_the_precision_of_the_point(length_m, told):
    assert [problem.severity for problem in solved(shot(length_m)).problems if problem.code == FLAT] == told


def test_curvature_that_cancels_in_the_points_still_explains_the_fit():
    true = {"A": (0, 0, 500), "B": (48, 36, 502), "P": (0, 900, 505)}
    text = on_a_sphere(true, "AB", [("A", "B"), ("A", "P"), ("P", "A")], 501)
    assert the(solved(text).problems, FLAT).cause
    assert mended(text, FLAT).sigma0_ratio < 0.05


def test_readings_that_show_a_flat_earth_get_no_warning():
    survey = Survey(HILLS, "AB")
    for station in "ABP":
        others = [name for name in HILLS if name != station]
        survey.directions(station, others).spatial(station, others)
    assert not {FLAT, LENGTHS} & set(codes(solved(survey.text()).problems))


STARNET = ".3D\n.UNITS METERS DMS\n.ORDER NE ATFROMTO\nC A 0 0 100 ! ! !\nC B 0 1000 100 ! ! !\n"
SPIRE = "A A-T-B 60-00-00\nA B-A-T 60-00-00\nV A-T 88-17-07.8\nV B-T 88-17-07.8\n"


def test_an_import_is_told_of_curvature_once_even_without_a_distance():
    network = read_files([("job.dat", (STARNET + SPIRE).encode())])
    assert the(adjust(network).problems, FLAT).points == ("T",)
    assert place(mended(write_npt(network), FLAT), "T")[2] == pytest.approx(130, abs=0.002)


@pytest.mark.parametrize("level_m", [0, 1025, 1800])
@pytest.mark.parametrize(
    ("kinds", "line"),
    [(("dir", "zenith", "slope"), "curvature on"), (("dir", "zenith", "slope"), ""), (("dir", "dist", "dh"), "")],
)
def test_lengths_are_reduced_to_the_level_at_which_the_control_holds(level_m, kinds, line):
    text = on_a_sphere(HILLS, "ABC", EVERY_SIGHT, level_m, kinds) + line
    assert the(solved(text).problems, LENGTHS).cause
    result = mended(text, LENGTHS)
    assert result.network.settings.level == pytest.approx(level_m, abs=1.5)
    assert place(result, "P") == pytest.approx(HILLS["P"], abs=1e-3)
    assert result.sigma0_ratio < 0.1 and not any(problem.doubt for problem in result.problems)


def test_where_nothing_checks_the_scale_the_level_is_that_of_the_control():
    true = {"A": (0, 0, 500), "B": (48, 36, 502), "P": (0, 3000, 2000)}
    text = on_a_sphere(true, "AB", [("A", "B"), ("A", "P")], 501) + "curvature on refraction 0.130"
    assert values(the(solved(text).problems, LENGTHS))["ppm"] == pytest.approx(117.6, abs=0.1)
    assert place(mended(text, LENGTHS), "P") == pytest.approx(true["P"], abs=1e-3)
    assert LENGTHS not in codes(solved(text + " level off").problems)


@pytest.mark.parametrize(
    ("line", "refraction", "level"),
    [
        ("curvature on", 0.13, None),
        ("curvature off", None, "off"),
        ("curvature on refraction 0.2 level off", 0.2, "off"),
        ("curvature off level 1000", None, 304.8),
        ("curvature on level -25m", 0.13, -25),
    ],
)
def test_the_level_is_read_and_written(line, refraction, level):
    network = read_npt(f"units ft gon\n{line}\nstation A\ndist B 10")
    for settings in (network.settings, read_npt(write_npt(network)).settings):
        assert (settings.refraction, settings.level) == (refraction, pytest.approx(level))


def test_a_level_is_checked():
    with refused("implausible-level"):
        read_npt("curvature on level 30km")
    assert "level-unused" in codes(solved(BEARING + "curvature on level 300").problems)


BEARING = """units m dms
order north east
sd azimuth 2" distance 2mm
projection utm17n  height 0m  # the site
point W1 4800000 690000 fixed
station W1
azimuth W2 0-00-00
dist W2 299.987
"""


def test_an_unchecked_azimuth_may_be_a_grid_bearing():
    problem = the(solved(BEARING).problems, GRID)
    assert problem.doubt and values(problem)["size"] == "8.423 m"
    assert problem.remedies[0].edit["line"] == "projection utm17n height 0m azimuths grid"
    assert place(mended(BEARING, GRID), "W2")[:2] == pytest.approx([690000, 4800300], abs=1e-3)
    result = mended(BEARING, GRID, remedy=1)
    assert place(result, "W2")[0] == pytest.approx(690000 - 8.42, abs=0.01) and not result.problems
    assert read_npt(write_npt(result.network)).settings.projection.true_azimuths


def checked(azimuth, north_m=4800000):
    text = BEARING.replace("0-00-00", azimuth).replace("4800000", str(north_m))
    return f"{text}point W3 {north_m + 300} 690300 fixed\nangle W2 W3 45-00-00\nstation W2\nangle W3 W1 90-00-00\n"


@pytest.mark.parametrize("north_m", [4800000, 7800000])
def test_a_grid_bearing_explains_a_failed_test_or_a_gross_error(north_m):
    text = checked("0-00-00", north_m)
    assert the(solved(text).problems, GRID).cause
    assert mended(text, GRID).sigma0_ratio < 1


def test_azimuths_that_fit_as_true_ones_get_only_a_note():
    assert [code for code in codes(solved(checked("1-36-31")).problems) if "azimuths" in code] == [
        "azimuths-from-true-north"
    ]


def resection(noise, tolerance):
    survey = Survey({"A": (0, 0), "B": (100, 10), "C": (40, 120), "P": (50, 50)}, "ABC", noise=noise)
    return survey.directions("P", "ABC").distances("P", "A").text(f"tolerance {tolerance}mm")


def test_a_tolerance_that_only_a_lucky_fit_keeps():
    problem = the(solved(resection(0.1, 0.5)).problems, LUCK)
    assert problem.doubt and problem.points == ("P",)
    assert mended(resection(0.1, 0.5), LUCK).over_tolerance.sum() == 1
    for kept_or_missed_anyway in (5, 0.01):
        assert LUCK not in codes(solved(resection(0.1, kept_or_missed_anyway)).problems)
