"""Small networks that are hard to start, wrong or unsolvable.

Beside each NAME.gkf, NAME.json says what it must give: its `errors`, or its `warnings` and any of the fields of the
result, with the `observation_count` of those in use. A problem is stated by its code and its points.
"""

import json
from pathlib import Path

import pytest

import neupunkt
from neupunkt.diagnosis.datum import FREEDOMS
from neupunkt.diagnosis.workflow import adjust
from support.problems import refused
from support.samples import read

FOLDER = Path(__file__).parent
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))
EXPECTED = {name: json.loads((FOLDER / f"{name}.json").read_text("utf-8")) for name in NAMES}

COORDINATE_M = 1e-4
# For a standard deviation or a semi-axis: this share of it, and this much more.
SHARE, FLOOR_M = 5e-3, 1e-5
BEARING_DEG = 0.5


def adjusted(*files):
    return neupunkt.read(*(FOLDER / file for file in files)).adjust()


def stated(problems):
    return [{"code": problem.code, "points": list(problem.points)} for problem in problems]


def about(size_m):
    return pytest.approx(size_m, abs=SHARE * size_m + FLOOR_M)


def assert_point(point, expected):
    for key in expected.keys() - {"ellipse"}:
        wanted = about(expected[key]) if key.startswith("sd_") else pytest.approx(expected[key], abs=COORDINATE_M)
        assert getattr(point, key) == wanted, (point.name, key)
    if shape := expected.get("ellipse"):
        assert (point.ellipse.major, point.ellipse.minor) == (about(shape["major"]), about(shape["minor"])), point.name
        # The bearing of what is nearly a circle says nothing.
        if shape["major"] > 1.1 * shape["minor"] + FLOOR_M:
            assert abs((point.ellipse.bearing_deg - shape["bearing_deg"] + 90) % 180 - 90) <= BEARING_DEG, point.name


def test_each_network_has_its_expectation():
    assert len(NAMES) >= 15 and sorted(path.stem for path in FOLDER.glob("*.gkf")) == NAMES


@pytest.mark.parametrize("name", [name for name in NAMES if "errors" not in EXPECTED[name]])
def test_the_result(name):
    result, expected = adjusted(f"{name}.gkf"), EXPECTED[name]
    assert stated(result.warnings) == expected.get("warnings", [])
    used = sum(observation.use == "used" for observation in result.observations)
    counts = {"observation_count": used, "dof": result.dof, "defect": result.defect}
    assert counts == {key: expected.get(key, count) for key, count in counts.items()}
    if "sigma0_ratio" in expected:
        ratio = expected["sigma0_ratio"]
        assert result.sigma0_ratio == (ratio and pytest.approx(ratio, abs=SHARE * ratio + 1e-3))
    for point, values in expected.get("points", {}).items():
        assert_point(result.points[point], values)
    if "suspect" in expected:
        assert result.to_dict()["suspect"].items() >= expected["suspect"].items()


@pytest.mark.parametrize("name", [name for name in NAMES if "errors" in EXPECTED[name]])
def test_the_refusal(name):
    errors = EXPECTED[name]["errors"]
    with refused(errors[0]["code"]) as problems:
        adjusted(f"{name}.gkf")
    assert stated(problem for problem in problems if problem.severity == "error") == errors


def test_a_network_that_can_turn_is_told_to_lack_a_rotation():
    with refused("datum-missing", lacking=[FREEDOMS["rotation"].supplied_by]):
        adjust(read((FOLDER / "no-rotation.gkf").read_bytes()))


@pytest.mark.parametrize(
    ("files", "name"), [(["site-points.csv", "site-observations.csv"], "site"), (["traverse.dat"], "traverse")]
)
def test_other_formats_need_no_options_and_give_the_same(files, name):
    result, expected = adjusted(*files), EXPECTED[name]
    assert result.dof == expected["dof"]
    assert result.sigma0_ratio == pytest.approx(expected["sigma0_ratio"], rel=1e-5)
    for point, values in expected["points"].items():
        for key in ("east", "north", "sd_east", "sd_north"):
            assert getattr(result.points[point], key) == pytest.approx(values[key], abs=2e-7)
