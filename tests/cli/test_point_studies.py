"""The commands `equivalent` and `explain`, and the same from Python."""

import json
import re

import pytest

import neupunkt
from neupunkt.cli import main
from support.problems import refused
from support.study_sheets import EXAMPLES


@pytest.fixture
def project(tmp_path):
    path = tmp_path / "job.npt"
    path.write_text(EXAMPLES["ackerl-resection"], "utf-8")
    return str(path)


def test_the_command_and_python_give_the_same_equivalent(project, capsys):
    options = ["--kind", "resection", "--rays", "4", "--phase", "-30", "--auxiliary", "0.2", "-0.4"]
    assert main(["equivalent", project, "P", *options]) == 0
    text, adjustment = capsys.readouterr().out, neupunkt.read(project).adjust()
    assert text == adjustment.equivalent("P", "resection", 4, phase_deg=-30, auxiliary=(0.2, -0.4))
    assert neupunkt.parse(text).adjust().covariance("P") == pytest.approx(adjustment.covariance("P"), rel=1e-7)


def test_the_command_and_python_give_the_same_budget(project, capsys):
    assert main(["explain", project, "P", "--json"]) == 0
    budget, adjustment = json.loads(capsys.readouterr().out)["budget"], neupunkt.read(project).adjust()
    assert sorted(source["point"] for source in budget if source["kind"] == "control") == ["A", "B", "M"]
    assert sorted((source["from"], source["to"]) for source in budget if source["kind"] == "angle") == [
        ("P", "B"),
        ("P", "M"),
    ]
    assert [source["variance"] for source in budget] == [share.variance for share in adjustment.explain("P")]
    point = adjustment.points["P"]
    assert sum(source["variance"] for source in budget) == pytest.approx(point.sd_east**2 + point.sd_north**2)
    assert main(["explain", project, "P"]) == 0
    assert "control B" in capsys.readouterr().out


def test_wrong_calls_and_points_are_told_apart(project, capsys):
    for options in (
        ["--rays", "1"],
        ["--kind", "resection", "--rays", "2"],
        ["--phase", "nan"],
        ["--auxiliary", "1", "0"],
    ):
        with pytest.raises(SystemExit, match="2"):
            main(["equivalent", project, "P", *options])
    for command, point in (("equivalent", "A"), ("explain", "X")):
        assert main([command, project, point]) == 1
        assert re.search(rf"\b{point}\b", capsys.readouterr().err)
    adjustment = neupunkt.read(project).adjust()
    with refused("point-is-fixed"):
        adjustment.equivalent("A")
    with refused("unknown-point"):
        adjustment.explain("X")
    with refused("equivalent-kind-unknown"):
        adjustment.equivalent("P", "traverse")
    for arguments in (("resection", 2), ("intersection", 2.5)):
        with refused("ray-count-out-of-range"):
            adjustment.equivalent("P", *arguments)
    with refused("bad-view-setting") as problems:
        adjustment.view("equivalence", "P", rays=40)
    assert re.findall(r"\d+", problems[0].message) == ["40", "2", "12"]
