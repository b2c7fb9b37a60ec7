"""The classical tools as their users meet them: views, commands and the Python interface."""

import csv
import io
import json
import math
import re

import numpy as np
import pyproj
import pytest
from geographiclib.geodesic import Geodesic

import neupunkt
from neupunkt.bridge.encoding import block_json
from neupunkt.cli import main
from neupunkt.diagnosis.workflow import adjust
from neupunkt.examples import example_texts
from neupunkt.formats.npt.reader import read_npt
from neupunkt.methods.cholesky_table import CholeskyTable
from neupunkt.methods.transition import Transition
from neupunkt.methods.triangle_conditions import conditions_of, triangles_in
from neupunkt.methods.working import project_equations
from neupunkt.report.exports import export
from neupunkt.views import show, tools
from neupunkt.views.sheet import Cell, Grid

EXAMPLES = example_texts()
VARIED = ("rinner", "hristow", "embacher", "schneider", "levelling", "planning", "site")
SQUARE = {"A": (0, 0), "B": (1000, 0), "C": (1000, 1000), "D": (0, 1000)}
INSIDE = {"edge": (500, 100), "core": (500, 500)}
SHIFTED = {name: (east + 0.3, north) for name, (east, north) in SQUARE.items()}


def result_of(name, more=""):
    return adjust(read_npt(EXAMPLES[name] + more))


def table(sheet, caption):
    grid = next(block for block in sheet.blocks if isinstance(block, Grid) and block.caption.startswith(caption))
    return [[cell.text if isinstance(cell, Cell) else cell for cell in row] for row in grid.rows]


def run(capsys, *arguments):
    try:
        status = main([str(own) for own in arguments])
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


@pytest.mark.parametrize("example", [None, *(name for name in EXAMPLES if name.startswith(VARIED))])
def test_every_tool_renders_or_says_why(example):
    result = example and result_of(example)
    for view in tools.VIEWS:
        first = show(view, result)
        choices = [own for own in first.controls if own["type"] == "choice" and own["id"] in ("task", "source", "fit")]
        for settings in [{}, *({own["id"]: option["value"]} for own in choices for option in own["options"][1:])]:
            sheet = show(view, result, None, settings)
            assert sheet.intro and sheet.citation and sheet.blocks
            encoded = json.dumps([block_json(block) for block in sheet.blocks], allow_nan=False)
            assert not re.search(r"\b(nan|inf)\b", encoded), (view, settings)
            for grid in (block for block in sheet.blocks if isinstance(block, Grid)):
                assert {len(row) for row in grid.rows} == {len(grid.headers)}, (view, grid.caption)


def test_the_hidden_line_view_shows_the_shift_that_the_choice_makes():
    rigorous, chosen = (result_of("rinner-hidden-line", more) for more in ("", "hidden-lines directions\n"))
    shift_mm = 1e3 * np.nanmax(np.hypot(*(chosen.coordinates - rigorous.coordinates)[:, :2].T))
    for result, in_use in ((rigorous, 0), (chosen, 2)):
        rows = table(show("hidden-lines", result), "How far")
        assert (rows[2][1], rows[in_use][-1]) == (f"{shift_mm:.2f}", "in use")


def test_the_listed_reductions_make_a_plane_project_with_the_same_result():
    result = result_of("hristow-mecklenburg")
    sheet = show("reductions", result)
    text = "\n".join(line for line in result.network.text.splitlines() if line.startswith(("units", "sd", "point")))
    for label, measured, _, down, across, reduced, _ in table(sheet, "Distances"):
        assert float(measured) + (float(down) + float(across)) / 1e3 == pytest.approx(float(reduced), abs=1.6e-4)
        text += "\nstation {1}\ndist {3} ".format(*label.split()) + reduced
    for label, *_, reduced in table(sheet, "Directions"):
        text += "\nstation {1} set 1\ndir {3} ".format(*label.split()) + reduced
    plane = neupunkt.parse(text).adjust().points["Q"]
    assert math.dist((plane.east, plane.north), result.coordinates[result.network.indices["Q"], :2]) < 1e-3
    assert "Grid reductions" in neupunkt.example("hristow-mecklenburg").adjust().report()


@pytest.mark.parametrize("length_m", [3.0, 2e4, 9e5])
def test_lines_agree_with_geographiclib(length_m):
    grid, proj = neupunkt.Grid("utm33s"), pyproj.Proj("+proj=utm +zone=33 +south +ellps=WGS84")
    start = grid.to_grid(-20.0, 14.0)
    for azimuth in (0, 37, 90, 200, 311):
        wanted = Geodesic.WGS84.Direct(-20.0, 14.0, azimuth, length_m)
        line = grid.direct(start.east, start.north, azimuth, length_m)
        assert (line.end.east, line.end.north) == pytest.approx(proj(wanted["lon2"], wanted["lat2"]), abs=1e-6)
        back = grid.inverse(start.east, start.north, line.end.east, line.end.north)
        assert back.distance == pytest.approx(length_m, abs=1e-6)
        for found, true in (
            (back.azimuth_deg, azimuth),
            (back.end_azimuth_deg, wanted["azi2"]),
            (line.end_azimuth_deg, wanted["azi2"]),
        ):
            assert abs(math.radians(math.remainder(found - true, 360))) * length_m < 1e-6


def test_geojson_holds_longitude_then_latitude_and_tells_of_the_datum():
    result = result_of("hristow-utm")
    content, problems = export("geojson", result)
    whole = json.loads(content)
    point = next(own for own in whole["features"] if own["properties"].get("name") == "P")
    wanted = pyproj.Proj("EPSG:32632")(*result.coordinates[result.network.indices["P"], :2], inverse=True)
    assert point["geometry"]["coordinates"] == pytest.approx(wanted, abs=1e-9)
    assert sum(own["geometry"]["type"] == "LineString" for own in whole["features"]) == 5
    assert "No datum is shifted" in whole["description"] and problems[0].message == whole["description"]
    with pytest.raises(neupunkt.NeupunktError, match="projection utm32n"):
        export("geojson", result_of("hallert-table"))


@pytest.mark.parametrize(
    ("example", "more"),
    [
        ("hallert-table", ""),
        ("embacher-triangle", ""),
        ("hristow-utm", "estimate scale offset\n"),
        ("rinner-hidden-line", ""),
        ("levelling-loop", ""),
    ],
)
def test_the_table_of_a_project_gives_the_engines_result(example, more):
    result = result_of(example, more)
    equations, solution = project_equations(result), result.solution
    solved = CholeskyTable.of(equations.normals)
    assert solved.unknowns == pytest.approx(
        (solution.values[equations.slots] - equations.approximate) / equations.units, abs=0.01
    )
    assert solved.vv == pytest.approx(solution.square_sum, rel=1e-3)
    if not result.defect:
        variances = result.cofactors.blocks(equations.slots[:, None]).ravel() / equations.units**2
        assert -solved.last_row == pytest.approx(variances, rel=1e-3)


@pytest.mark.parametrize(("sd", "unit", "unit_mm"), [('10"', "dm", 100), ('1"', "cm", 10), ('0.001"', "0.01 mm", 0.01)])
def test_the_unknowns_take_a_unit_in_which_the_table_can_be_read(sd, unit, unit_mm):
    result = adjust(read_npt(EXAMPLES["jordan-intersection"].replace('10"', sd) + "scaling apriori\n"))
    sheet = show("working", result, None, {})
    assert table(sheet, "The unknowns")[0][:2] == ["x₁ east P", unit]
    assert table(sheet, "The Rubin-Cholesky table")[0][1] == "0.495"
    error_mm = unit_mm * math.sqrt(float(table(sheet, "All weight coefficients")[0][1]))
    assert error_mm == pytest.approx(1000 * result.sds[result.network.names.index("P"), 0], rel=1e-3)


def test_each_cell_of_the_table_follows_from_the_cells_that_it_marks():
    sheet = show("working", None, None, {"source": "printed", "decimals": 8})
    rows = next(block for block in sheet.blocks if isinstance(block, Grid)).rows
    checked = 0
    for row in range(6, 11):
        for column, cell in enumerate(rows[row][:-1]):
            if isinstance(cell, Cell):
                marked = {place: float(getattr(rows[place[0]][place[1]], "text", 0)) for place in cell.sources}
                first = row - 5
                rest = marked[row - 6, column]
                rest -= sum(marked.get((own, first), 0) * marked.get((own, column), 0) for own in range(6, row))
                wanted = rest if row == 10 else math.sqrt(rest) if column == first else rest / marked[row, first]
                assert float(cell.text) == pytest.approx(wanted, abs=1e-7)
                checked += 1
    assert checked == 34


def test_typed_equations_are_solved():
    def solution(**settings):
        return [float(cell) for cell in table(show("working", None, None, settings), "The solution")[0][1:]]

    assert (
        solution(source="normals", normals="2 1 -4\n1 3 -7")
        == solution(source="normals", normals="2 1 -4\n3 -7\n20")
        == [1, 2]
    )
    assert solution(source="observations", observations="1 10\n1 13\nweights 2 1") == [11]
    loop = show("working", None, None, {"source": "conditions", "conditions": "1 1 1 8\nweights 1 1 0.5"})
    assert [row[2] for row in table(loop, "The residuals")[:3]] == ["+2.000", "+2.000", "+4.000"]


@pytest.mark.parametrize(
    ("view", "settings", "words"),
    [
        ("working", {"source": "normals", "normals": "1 -1 2\n1 -2"}, "stops in row 2"),
        ("working", {"source": "normals", "normals": "2 1 -4\n5 3 -7"}, "symmetric"),
        ("working", {"source": "normals", "normals": "2 1 x"}, "Line 1"),
        ("working", {"source": "normals", "normals": "7"}, "1 to 16 unknowns"),
        ("working", {"source": "conditions", "conditions": "1 1 2\nweights 1"}, "needs 2 numbers"),
        ("working", {"source": "printd"}, "cannot be 'printd'"),
        ("mixed-weights", {"sides": "650 812"}, "far from making a triangle"),
        ("mixed-weights", {"angle_sds": '0"'}, "above zero"),
        ("grid", {"task": "to-grid", "geographic": "A 50 9\nB 9 100"}, "Line 2 of the list"),
        ("grid", {"task": "inverse", "from": "500000 0", "to": "500000 0"}, "must differ"),
        ("grid", {"projection": "utm99n"}, "no projection"),
        ("transform", {"old_list": "A 1 2\nB 3 4", "new_list": "A 1 2\nB 3 4"}, "choose it above"),
        ("reductions", {}, "names its projection"),
    ],
)
def test_faults_are_told(view, settings, words):
    with pytest.raises(neupunkt.NeupunktError, match=words):
        neupunkt.view(view, **settings)


def test_the_units_change_embachers_table_but_not_his_result():
    result = result_of("embacher-triangle")
    sheets = [
        show("mixed-weights", result, None, own) for own in ({}, {"length": "ft", "angle": "rad"}, {"mistake": True})
    ]
    plain, switched, mistaken = (table(sheet, "By conditions") for sheet in sheets)
    assert table(sheets[0], "Embacher") != table(sheets[1], "Embacher")
    assert plain == switched and all(row[2] == row[3] for row in plain)
    assert [row[2] for row in mistaken[2:5]] == ["-3.000"] * 3


def test_a_triangle_of_directions_gives_the_projects_residuals():
    text = """units m gon\nsd direction 1mgon distance 5mm\ndatum free
        station A\ndir B 390.0000\ndir C 340.0030\ndist B 100.004\ndist C 141.421
        station B\ndir C 120.0010\ndir A 20.0000
        station C\ndir A 50.0020\ndir B 0.0000"""
    (triangle,) = triangles_in(adjust(read_npt(text)))
    assert conditions_of(triangle, 1.0, 1.0, steps=8).residuals == pytest.approx(triangle.residuals, rel=1e-5)


def test_the_zone_meets_the_ties_keeps_the_core_and_reports_its_distortion():
    joined = neupunkt.transform(SQUARE | INSIDE, SHIFTED, fit="none", zone=200)
    for name, place in (SHIFTED | {"edge": (500.15, 100), "core": (500, 500)}).items():
        assert joined.points[name] == pytest.approx(place, abs=1e-9)
    # A cubic fade is half as steep again as a straight one.
    assert joined.distortion == pytest.approx(1.5 * 0.3 / 200, rel=1e-3)
    assert "wider" in joined.warnings[0]
    assert neupunkt.transform(SQUARE | INSIDE, SHIFTED, fit="none").points["core"] == pytest.approx((500.3, 500))
    assert "no core" in neupunkt.transform(SQUARE, SHIFTED, fit="none", zone=600).warnings[0]
    assert "extrapolated" in neupunkt.transform(SQUARE | {"far": (1200, 0)}, SHIFTED, fit="affine", zone=99).warnings[0]


@pytest.mark.parametrize(
    ("fit", "matrix"), [("similarity", [[0.6, 0.81], [-0.81, 0.6]]), ("affine", [[1.1, 0.2], [0.1, 0.9]])]
)
def test_a_fit_recovers_its_own_kind_of_map_in_grid_sized_coordinates(fit, matrix):
    old = {name: np.add(place, (4.5e6, 5.6e6)) for name, place in (SQUARE | INSIDE).items()}
    new = {name: np.array(matrix) @ place + (1e5, 7.0) for name, place in old.items()}
    found = neupunkt.transform(old, {name: new[name] for name in SQUARE}, fit=fit, zone=0).points
    assert found["edge"] == pytest.approx(new["edge"], abs=1e-7)


def test_a_boundary_may_be_hollow_and_run_either_way():
    old = {name: complex(*place) for name, place in (SQUARE | {"notch": (500, 600)}).items()}
    for names in (["A", "B", "C", "notch", "D"], ["D", "notch", "C", "B", "A"]):
        depths = Transition(old, old, "none", 100, names).depth(np.array([500 + 500j, 500 + 1000j, 50 + 500j]))
        assert depths == pytest.approx([100, -400 * 500 / math.hypot(400, 500), 50])


@pytest.mark.parametrize(
    ("old", "options", "words"),
    [
        ({"a": (0, 0)}, {"fit": "none"}, "No point is in both"),
        ({"A": (0, 0)}, {"fit": "similarity"}, "needs 2 points"),
        ({"A": (0, 0), "B": (1, 1), "C": (2, 2)}, {"fit": "affine"}, "one line"),
        ({"A": (0, 0), "B": (9, 9)}, {"fit": "none", "zone": 5}, "needs a boundary"),
        ({"A": (0, 0), "B": (0, 0)}, {"fit": "none"}, "same old coordinates"),
        (SQUARE, {"fit": "none", "zone": 5, "boundary": "ACBD"}, "cross itself"),
    ],
)
def test_unsound_lists_are_refused(old, options, words):
    with pytest.raises(neupunkt.NeupunktError, match=words):
        neupunkt.transform(old, SHIFTED, **options)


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
    listed = run(capsys, "transform", old, new, "--fit", "none", "--zone", 200)[1]
    assert list(csv.reader(io.StringIO(listed)))[-1] == ["'=1+1", "100.0000", "500.1500", "7.5000"]

    view = ["view", "transform", "--set", f"old_list=@{old}", "--set", f"new_list=@{new}"]
    assert run(capsys, *view, "--set", "zone=200", "--save", tmp_path / "out")[0] == 0
    assert (tmp_path / "out" / "transformed.csv").read_text("utf-8-sig") == listed
    assert (tmp_path / "out" / "transform-2.svg").read_text().startswith("<svg")
    assert [run(capsys, *view, "--set", own)[0] for own in ("zone=99999", "zones=1", "boundary=X")] == [2, 2, 1]
    assert "5000.0000" in run(capsys, "view", "grid", "--set", "task=direct", "--set", "distance=5000")[1]
