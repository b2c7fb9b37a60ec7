"""The command and the Python interface, as programs use them."""

import json
import math

import plotly.graph_objects
import pytest

import neupunkt
from neupunkt.bridge import handle
from neupunkt.cli import main
from support.surveys import mesh

POLAR = "units m gon\npoint A 0 0 fixed\npoint B 0 100 fixed\nstation A\ndir B 0\ndir P 100\ndist P 1000\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(text, *arguments):
        (tmp_path / "job.npt").write_text(text, "utf-8")
        try:
            status = main(arguments)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return command


def test_json_has_the_promised_fields(run):
    status, output, _ = run(mesh(6, 1).distances("P4", ["P0"], error=0.05).text(), "adjust", "job.npt", "--json")
    data = json.loads(output)
    assert status == 0
    assert data.keys() >= {"format", "dof", "defect", "sigma0_ratio", "points", "observations", "suspect", "warnings"}
    assert data["points"]["P4"].keys() >= {"east", "north", "height", "sd_east", "sd_north", "sd_height", "ellipse"}
    assert data["observations"][0].keys() >= {"kind", "from", "to", "line", "residual", "redundancy", "standardized"}
    assert data["suspect"].items() >= {"kind": "distance", "from": "P4", "to": "P0"}.items()
    assert data["warnings"][0]["line"] == data["suspect"]["line"]


def test_options_give_the_default_precisions(run):
    options = ["--sd-direction", "1arcsec", "--sd-distance", "1mm+2ppm", "--sd-centring-instrument", "4mm"]
    data = json.loads(run(POLAR, "adjust", "job.npt", "--json", *options)[1])
    assert data["points"]["P"]["sd_east"] == pytest.approx(0.005)
    assert data["observations"][1]["sd"] == pytest.approx(math.hypot(math.radians(1 / 3600), 0.004 / 1000))
    assert data["warnings"] == []


def test_free_releases_the_control(run):
    data = json.loads(run(mesh(6, 1).text(), "adjust", "job.npt", "--json", "--free")[1])
    assert (data["defect"], len(data["points"])) == (3, 6)


@pytest.mark.parametrize(
    ("text", "arguments", "status", "words"),
    [
        (POLAR + "dir Mast 5", ["adjust", "job.npt"], 0, "warning: job.npt, line 8: Mast cannot be determined"),
        (POLAR + "dist P x", ["adjust", "job.npt", "--json"], 1, "error: job.npt, line 8: Expected a number"),
        (POLAR.replace("dist", "#"), ["adjust", "job.npt"], 1, "single ray"),
        (POLAR, ["adjust", "absent.npt"], 1, "absent.npt"),
        (POLAR, ["adjust", "job.npt", "--sd-distance", "2"], 2, "with its unit"),
        (POLAR, ["adjust", "job.npt", "--report", "job.npt"], 2, "overwrite"),
        (POLAR, [], 2, "usage"),
    ],
)
def test_exit_status_and_messages(run, text, arguments, status, words):
    found, output, errors = run(text, *arguments)
    assert (found, bool(output)) == (status, status == 0)
    assert words in errors and "Traceback" not in errors


def test_the_report_is_the_one_that_the_page_makes(run, tmp_path):
    text = mesh(6, 1).text("title Yard", "relative P3 P4", "# kept as typed")
    assert run(text, "adjust", "job.npt", "--report", "out.html", "--study", "budget", "P4")[0] == 0
    handle("compute", json.dumps({"text": text}), print)
    studies = [{"id": "budget", "point": "P4", "settings": {}}]
    html = json.loads(handle("report", json.dumps({"studies": studies}), print))["answer"]["html"]
    assert (tmp_path / "out.html").read_text("utf-8") == html
    for words in (
        "adjusted value minus",
        "a posteriori",
        "factor 1",
        "<svg",
        "kept as typed",
        "Chosen pairs",
        ": P4</h2>",
    ):
        assert words in html
    assert f"Neupunkt {neupunkt.__version__}" in html and "<script" not in html


def test_examples_are_written_and_never_over_a_changed_file(run, tmp_path):
    assert run("", "examples", "out")[0] == 0
    paths = list((tmp_path / "out").glob("*.npt"))
    for author in ("jordan", "starkl", "gotthardt", "ackerl", "rinner", "hristow", "hallert", "embacher", "schneider"):
        assert any(author in path.name for path in paths)
    for path in paths:
        assert neupunkt.read(path).adjust().points
    paths[0].write_text("mine")
    assert run("", "examples", "out")[0] == 1
    assert paths[0].read_text() == "mine"


def test_python_interface_gives_a_figure_that_plotly_accepts():
    result = neupunkt.example("jordan-intersection").adjust()
    figure = plotly.graph_objects.Figure(result.figure(colouring="residual"))
    assert set(figure.data[-1].text) > set("ABCP")
    assert result.relative_ellipse("A", "P").major == pytest.approx(result.points["P"].ellipse.major)
    assert all(getattr(neupunkt, name) for name in neupunkt.__all__)
