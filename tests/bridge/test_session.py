"""Computing for the page, and what is kept from one call to the next."""

import json

import pytest

from neupunkt.bridge import handle
from support.bridge import MAP, ask, numbers, reply
from support.entries import edited, sight
from support.surveys import mesh

LEVELLING = "point A height 10 fixed\nsd dh 1mm\nstation A\ndh B 1\ndh C 2\nstation B\ndh C 1.002"


def test_tables_are_in_the_projects_own_units_and_axes():
    text = "units ft deg\norder south west\nangles anticlockwise\nsd distance 0.01ft azimuth 1arcsec\n"
    shown = ask("compute", text=text + "point A 0 0 fixed\nstation A\nazimuth P 90\ndist P 100.00\ndist P 100.02")[
        "shown"
    ]
    points, rows = ({column["key"]: column for column in table["columns"]} for table in shown["tables"])
    assert points["west"]["header"] == "West [ft]"
    assert numbers(points["west"]["values"]) == pytest.approx([0, 100.01])
    assert numbers(points["bearing"]["values"])[1] == pytest.approx(90)
    assert numbers(rows["angle"]["values"])[0] == pytest.approx(90)
    assert numbers(rows["residual"]["values"]) == pytest.approx([0, 0.01, -0.01], abs=1e-6)


def test_the_last_good_result_outlives_an_error_but_not_a_new_project():
    ask("compute", text=LEVELLING)
    drawn = ask("map", **MAP)
    broken = ask("compute", text=LEVELLING + "\nnonsense")
    assert broken["shown"] is None and broken["problems"][0]["line"] == 8
    assert ask("map", **MAP) == drawn
    ask("compute", text="nonsense", fresh=True)
    assert reply("map", **MAP)["code"] == "result-needed"


def test_an_export_is_named_after_the_title_or_else_as_the_page_says():
    text = "point A height 1 fixed\nstation A\ndh B 1\n"
    for line, name in (("title Mill Lane\n", "Mill-Lane.json"), ("", "Old-yard.json")):
        ask("compute", text=line + text)
        assert ask("export", id="json", title="Old yard")["name"] == name


def test_residuals_sort_by_size():
    tables = ask("compute", text=mesh(6, 1).text())["shown"]["tables"]
    by_size = {column["key"] for table in tables for column in table["columns"] if column.get("bySize")}
    assert by_size == {"residual", "standardized", "studentized"}


def test_progress_reaches_the_page_as_text():
    phases = []
    handle("compute", json.dumps({"text": LEVELLING}), phases.append)
    assert len(phases) > 2 and {type(phase) for phase in phases} == {str}


def test_the_forms_are_told_what_each_kind_takes():
    kinds = {kind["keyword"]: kind for kind in ask("compute", text="")["hints"]["kinds"]}
    assert [keyword for keyword, kind in kinds.items() if kind["backsight"]] == ["angle"]
    lengths = {keyword: kind["lengths"] for keyword, kind in kinds.items() if kind["lengths"]}
    assert lengths == {"slope": ["hi", "ht"], "zenith": ["hi", "ht"], "dh": ["length"]}
    for keyword, kind in kinds.items():
        for unit, value in kind["examples"].items():
            fields = {"value": value, f"{kind['dimension']}Unit": unit, "backsight": "B"}
            assert edited("", sight(kind=keyword, **fields))
