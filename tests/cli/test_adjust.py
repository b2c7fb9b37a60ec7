"""`neupunkt adjust`: its JSON, its options and its report."""

import json
import math

import pytest

from support.bridge import ask
from support.command import command_in
from support.small_projects import POLAR
from support.surveys import mesh


def adjusted(folder, text, options=""):
    outcome = command_in(folder, {"job.npt": text}, f"adjust job.npt --json {options}")
    assert outcome.status == 0
    return json.loads(outcome.output)


def test_json_has_the_promised_fields(tmp_path):
    data = adjusted(tmp_path, mesh(6, 1).distances("P4", ["P0"], error=0.05).text())
    assert data.keys() >= {"format", "dof", "defect", "sigma0_ratio", "points", "observations", "suspect", "warnings"}
    assert data["points"]["P4"].keys() >= {"east", "north", "height", "sd_east", "sd_north", "sd_height", "ellipse"}
    assert data["observations"][0].keys() >= {"kind", "from", "to", "line", "residual", "redundancy", "standardized"}
    assert data["suspect"].items() >= {"kind": "distance", "from": "P4", "to": "P0"}.items()
    assert data["warnings"][0]["line"] == data["suspect"]["line"]
    assert all(warning["code"] for warning in data["warnings"])


def test_options_give_the_default_precisions(tmp_path):
    data = adjusted(tmp_path, POLAR, "--sd-direction 1arcsec --sd-distance 1mm+2ppm --sd-centring-instrument 4mm")
    assert data["points"]["P"]["sd_east"] == pytest.approx(0.005)
    assert data["observations"][1]["sd"] == pytest.approx(math.hypot(math.radians(1 / 3600), 0.004 / 1000))
    assert data["warnings"] == []


def test_free_releases_the_control(tmp_path):
    data = adjusted(tmp_path, mesh(6, 1).text(), "--free")
    assert (data["defect"], len(data["points"])) == (3, 6)


def test_the_report_is_the_one_that_the_page_makes(tmp_path):
    text = mesh(6, 1).text("title Yard", "relative P3 P4", "# kept as typed")
    assert command_in(tmp_path, {"job.npt": text}, "adjust job.npt --report out.html --study budget P4").status == 0
    ask("compute", text=text)
    html = ask("report", studies=[{"id": "budget", "point": "P4", "settings": {}}])["html"]
    assert (tmp_path / "out.html").read_text("utf-8") == html
