"""The commands grid and transform, and the tools through the command view."""

import csv
import io
import json

import pyproj
import pytest

from neupunkt.cli import main
from support.problems import codes
from support.tool_sheets import INSIDE, SHIFTED, SQUARE


def run(capsys, *arguments):
    try:
        status = main([str(argument) for argument in arguments])
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def test_the_grid_command(capsys):
    status, out, _ = run(capsys, "grid", "--projection", "utm56s", "--to-grid", "-33-54-00", 151.2, "--json")
    proj, found = pyproj.Proj("EPSG:32756"), json.loads(out)
    factors = proj.get_factors(151.2, -33.9)
    assert status == 0 and (found["east"], found["north"]) == pytest.approx(proj(151.2, -33.9), abs=1e-6)
    assert (found["scale"], found["convergence_deg"]) == pytest.approx(
        (factors.parallel_scale, factors.meridian_convergence)
    )
    cone = ["grid", "--projection", "mecklenburg", "--to-grid", 53.75, 12]
    assert run(capsys, *cone)[0] == 2
    assert json.loads(run(capsys, *cone, "--central-meridian", 12, "--json")[1])["scale"] == pytest.approx(1, abs=1e-14)
    assert run(capsys, "grid", "--projection", "utm32n", "--to-grid", 50, 120)[0] == 1


def test_the_transform_and_view_commands(capsys, tmp_path):
    old, new = tmp_path / "old.csv", tmp_path / "new.csv"
    points = SQUARE | {"=1+1": INSIDE["edge"]}
    old.write_text("name,east,north,height\n" + "".join(f"{name},{e},{n},7.5\n" for name, (e, n) in points.items()))
    new.write_text("name,north,east\n" + "".join(f"{name},{n},{e}\n" for name, (e, n) in SHIFTED.items()))
    status, out, _ = run(capsys, "transform", old, new, "--fit", "none", "--zone", 200, "--json")
    assert status == 0 and json.loads(out)["points"]["=1+1"] == pytest.approx({"east": 500.15, "north": 100})
    assert codes(json.loads(out)["warnings"]) == ["zone-too-steep"]
    listed = run(capsys, "transform", old, new, "--fit", "none", "--zone", 200)[1]
    assert list(csv.reader(io.StringIO(listed)))[-1] == ["'=1+1", "100.0000", "500.1500", "7.5000"]

    view = ["view", "transform", "--set", f"old_list=@{old}", "--set", f"new_list=@{new}"]
    assert run(capsys, *view, "--set", "zone=200", "--save", tmp_path / "out")[0] == 0
    assert (tmp_path / "out" / "transformed.csv").read_text("utf-8-sig") == listed
    assert (tmp_path / "out" / "transform-2.svg").read_text().startswith("<svg")
    assert [run(capsys, *view, "--set", setting)[0] for setting in ("zone=99999", "zones=1", "boundary=X")] == [2, 2, 1]
    assert "5000.0000" in run(capsys, "view", "grid", "--set", "task=direct", "--set", "distance=5000")[1]
