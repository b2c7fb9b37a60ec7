"""The readers and exports through the command line, Python and the page's bridge."""

import base64
import json
import subprocess
import sys
import typing

import pytest

import neupunkt
from neupunkt.api.project import ReadOptions
from neupunkt.bridge import handle
from neupunkt.cli import main
from neupunkt.formats.import_options import IMPORT_OPTIONS
from support.samples import GSI, OBSERVATIONS, POINTS, places, read, rows

UNITLESS = "station,target,direction,distance\nP,A,0,234.309\nP,007,282.3255,266.268\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in {"points.csv": POINTS, "shots.csv": UNITLESS, "job.gsi": GSI}.items():
        (tmp_path / name).write_text(text, "utf-8")
    return lambda line: (main(line.split()), *capsys.readouterr())


def imported(*texts, answers=None, into=None):
    files = [
        {"name": f"file{index}", "base64": base64.b64encode(text.encode()).decode()} for index, text in enumerate(texts)
    ]
    return json.loads(handle("import", json.dumps({"files": files, "answers": answers or {}, "into": into}), print))[
        "answer"
    ]


def test_the_command_names_the_doubt_and_takes_its_option_beside_the_others(run):
    status, _, errors = run("adjust points.csv shots.csv")
    assert status == 1 and "shots.csv, line 1" in errors and "--angle-unit gon|deg|packed" in errors
    status, output, _ = run("adjust points.csv shots.csv --angle-unit gon --free --sd-distance 7mm --json")
    result = json.loads(output)
    assert status == 0 and result["defect"] == 3 and result["observations"][1]["sd"] == 0.007


def test_the_command_previews_converts_and_exports(run, tmp_path):
    assert "Hz I − II [mgon]" in run("preview job.gsi")[1]
    assert 'val="282.3255"' in run("convert points.csv shots.csv --angle-unit gon --to gkf")[1]
    assert run("export points.csv shots.csv --angle-unit gon --to dxf --output plan.dxf")[0] == 0
    assert b"ELLIPSES" in (tmp_path / "plan.dxf").read_bytes()
    with pytest.raises(SystemExit):
        run("export points.csv --to points-csv --output points.csv")


def test_python_has_a_keyword_for_each_doubt():
    hints = typing.get_type_hints(ReadOptions)
    assert {key: typing.get_args(hints[key]) for key in IMPORT_OPTIONS} == {
        key: tuple(own.options) for key, own in IMPORT_OPTIONS.items()
    }
    with pytest.raises(neupunkt.NeupunktError, match="angle_unit='gon', 'deg' or 'packed'"):
        neupunkt.parse(UNITLESS)
    with pytest.raises(neupunkt.NeupunktError, match="cannot be 'grad'"):
        neupunkt.parse(UNITLESS, angle_unit="grad")
    with pytest.raises(TypeError, match="angles"):
        neupunkt.parse(UNITLESS, angles="gon")
    assert "slope  A" in neupunkt.parse(UNITLESS, angle_unit="gon", columns={"distance": "slope"}).text


def test_the_page_is_asked_for_each_file_and_sees_a_preview():
    other = UNITLESS.replace("P,", "Q,")
    reply = imported(UNITLESS, other)
    asked = [question["id"] for question in reply["questions"] if "assumed" not in question]
    assert reply["text"] is None and reply["problems"] == [] and len(asked) == 2 and len(reply["preview"]) == 2
    assert reply["preview"][0]["headers"][2] == "Direction [?]"
    reply = imported(UNITLESS, other, answers=dict(zip(asked, ["gon", "deg"], strict=True)))
    assert [preview["headers"][2] for preview in reply["preview"]] == ["Direction [gon]", "Direction [deg]"]
    assert [value for kind, _, value in rows(read(reply["text"])) if kind == "dir"] == [0, 282.3255, 0, 313.695]


@pytest.mark.parametrize("head", ["", "units m deg\norder north east\n", "sd distance 9mm\n"])
def test_files_added_to_a_project_leave_its_text_as_it_is(head):
    text = f"{head}# Keep me\npoint P  # and me\nstation Q\n  dir P 10-00-00\n  dist P 5\n"
    longer = imported(POINTS, OBSERVATIONS, into=text)["text"]
    joined = read(text, POINTS, OBSERVATIONS)
    assert longer.startswith(text) and places(read(longer)) == places(joined) and rows(read(longer)) == rows(joined)
    assert read(longer).settings.scaling == "aposteriori"


def test_a_project_that_cannot_be_continued_is_written_anew_and_says_so():
    reply = imported(UNITLESS.replace("direction", "dir [gon]"), into="sd distance 1mm\nsd distance 2mm\npoint A\n")
    assert "written anew" in reply["problems"][-1]["message"] and len(rows(read(reply["text"]))) == 4


def test_a_project_text_loads_no_other_reader():
    script = "import neupunkt, sys; neupunkt.parse('neupunkt 1').text; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not any(
        word in loaded for word in ("formats.table", "formats.gsi", "formats.starnet", "formats.gama", "openpyxl")
    )


@pytest.mark.parametrize(
    ("files", "case"), [(["site-points.csv", "site-observations.csv"], "site"), (["traverse.dat"], "traverse")]
)
def test_the_reference_cases_need_no_options(shared, files, case):
    expected = json.loads((shared / f"cases/{case}.json").read_text())
    result = neupunkt.read(*(shared / "cases" / name for name in files)).adjust().to_dict()
    assert result["dof"] == expected["dof"] and result["sigma0_ratio"] == pytest.approx(
        expected["sigma0_ratio"], rel=1e-5
    )
    for name, point in expected["points"].items():
        for key in ("east", "north", "sd_east", "sd_north"):
            assert result["points"][name][key] == pytest.approx(point[key], abs=2e-7)
