"""Files of other formats through the command."""

import json

import pytest

from support.command import command_in
from support.problems import the, values
from support.samples import GSI, POINTS
from support.small_projects import UNITLESS


@pytest.fixture
def run(tmp_path):
    return lambda line: command_in(tmp_path, {"points.csv": POINTS, "shots.csv": UNITLESS, "job.gsi": GSI}, line)


def test_it_names_what_a_file_leaves_open_and_takes_that_option_beside_the_others(run):
    outcome = run("adjust points.csv shots.csv")
    problem = the(outcome.problems, "angle-unit-unstated")
    assert (outcome.status, problem.source, problem.line) == (1, "shots.csv", 1)
    assert str(values(problem)["option"]) == "--angle-unit gon|deg|packed"
    outcome = run("adjust points.csv shots.csv --angle-unit gon --free --sd-distance 7mm --json")
    result = json.loads(outcome.output)
    assert outcome.status == 0 and result["defect"] == 3 and result["observations"][1]["sd"] == 0.007


def test_it_previews_converts_and_exports(run, tmp_path):
    assert "Hz I − II [mgon]" in run("preview job.gsi").output
    assert 'val="282.3255"' in run("convert points.csv shots.csv --angle-unit gon --to gkf").output
    assert run("export points.csv shots.csv --angle-unit gon --to dxf --output plan.dxf").status == 0
    assert b"ELLIPSES" in (tmp_path / "plan.dxf").read_bytes()
