"""Figures and views of a job of real size, as the browser sets them."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from support.page import FREE_STATION, App
from support.surveys import corridor

LABELS = """(plot) => {
    const frame = plot.getBoundingClientRect();
    return [...plot.querySelectorAll(".textpoint text")].map((label) => {
        const { left, right, top, bottom } = label.getBoundingClientRect();
        return { text: label.textContent, left, right, top, bottom, isCut: left < frame.left || right > frame.right };
    });
}"""
SIZES = {"laptop": {"width": 1366, "height": 768}, "phone": {"width": 390, "height": 844}}


def legible_names(plot):
    labels = plot.evaluate(LABELS)
    piled = [
        (a["text"], b["text"])
        for a, b in combinations(labels, 2)
        if min(a["right"], b["right"]) > max(a["left"], b["left"])
        and min(a["bottom"], b["bottom"]) > max(a["top"], b["top"]) + 1
    ]
    assert piled == [] and [label["text"] for label in labels if label["isCut"]] == []
    return {label["text"] for label in labels}


@pytest.fixture(params=["corridor", "railway"])
def dense(request, app):
    if request.param == "corridor":
        return app.open(corridor(25).text())
    app.upload({"railway.gkf": (request.getfixturevalue("shared") / "reference/railway-survey.gkf").read_bytes()})
    expect(app.editor).to_contain_text("Railway")
    return app.wait()


@pytest.mark.parametrize("size", SIZES)
def test_no_pile_of_names_at_any_zoom_or_in_the_reliability_figure(dense, size):
    dense.page.set_viewport_size(SIZES[size])
    expect(dense.map.locator("svg").first).to_have_attribute("width", "390" if size == "phone" else "928")
    seen = at_first = legible_names(dense.wait().map)
    for _ in range(5):
        dense.button("Zoom in").click()
        seen = seen | legible_names(dense.wait().map)
    assert len(at_first) > 5 and len(seen) > len(at_first) + 10
    dense.show_view("Quality", "reliability")
    assert len(legible_names(dense.view.locator(".js-plotly-plot"))) > 5


def test_the_selected_point_has_its_name(dense):
    named = legible_names(dense.map)
    name = next(row["Point"] for row in dense.rows()[3:] if row["Point"] not in named)
    dense.page.get_by_test_id("points").get_by_role("cell", name=name, exact=True).click()
    expect(dense.map).to_contain_text(name)
    assert name in legible_names(dense.wait().map)


def test_a_levelling_between_benchmarks_with_positions_shows_every_height(app):
    points = "point A 500 700 100 fixed\npoint B 900 800 102 fixed\n"
    app.open(points + "station A\ndh N1 1.5\ndh B 2.001\nstation N1\ndh N2 1\nstation N2\ndh B -0.5\n")
    assert {"A100.0000", "B102.0000", "N1101.5000", "N2102.5000"} <= legible_names(app.map)


def test_a_field_book_without_control_is_mapped_with_no_click(profile, site, shared):
    fresh = App(profile().new_page()).visit(site).wait()
    fresh.drop({"network.GSI": (shared / "samples/gsi/network.GSI").read_text(encoding="ascii")})
    expect(fresh.verdict).to_contain_text("free network")
    assert len(legible_names(fresh.wait().map)) > 15


def cursor_line(app):
    expect(app.editor).to_be_focused()
    return " ".join(app.cursor_line().inner_text().split())


@pytest.mark.parametrize(
    ("tab", "view"), [("Quality", "blunders"), ("Quality", "reliability"), ("Point study", "budget")]
)
def test_a_line_number_in_a_table_leads_to_its_line(app, tab, view):
    app.show_view(tab, view)
    app.view.get_by_role("row").filter(has_text="direction P → C").get_by_role("button", name="Line 15").click()
    assert cursor_line(app) == "dir C 182.2465"


def test_a_link_of_an_outdated_view_follows_its_line(app):
    app.show_view("Quality", "blunders")
    app.editor.press("ControlOrMeta+Home")
    app.page.keyboard.type("oops\n\n")
    app.wait("error").view.get_by_role("button", name="Line 15").click()
    assert cursor_line(app) == "dir C 182.2465"


def test_a_line_in_a_sentence_is_a_link(app):
    app.show_view("Point study", "fixed-rays")
    app.view.get_by_role("button", name="Line 13").click()
    assert cursor_line(app) == "dir A 0.0000"
    app.open(FREE_STATION + "point B 1 2\n", "error")
    app.page.get_by_role("region", name="Tables").get_by_role("button", name="Line 8").click()
    assert cursor_line(app).startswith("point B 1400")
