"""Acting on a result: switching off, dragging, and taking it away as a file."""

import json
import struct
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from support.page import FREE_STATION, centre

WITH_BLUNDER = FREE_STATION + "  dist  C  302.384\n  dist  D  274.590\nscaling apriori\n"
PLANNED = """\
units m gon
sd    direction 1mgon
point A  1000  2000  fixed
point B  1400  2000  fixed
point C  1350  2400  fixed
point P  1180  2150
station P
  dir A ?
  dir B ?
  dir C ?
"""

TRACES = """(map) => [...map.querySelectorAll(".scatterlayer :is(path, text)")].map((element) => {
    const { stroke, fill, strokeWidth, opacity } = getComputedStyle(element);
    const attributes = ["d", "transform", "x", "y", "text-anchor"].map((name) => element.getAttribute(name));
    const shift = element.parentNode.getAttribute("transform");
    return [element.textContent, shift, ...attributes, stroke, fill, strokeWidth, opacity];
})"""


def test_one_click_switches_the_suspect_off_and_undo_brings_it_back(app):
    text = WITH_BLUNDER
    expect(app.open(text).verdict).to_contain_text("distance P → C")
    app.colouring.select_option("residual")
    expect(app.map.locator(".legend")).to_contain_text("over 3 sd")

    app.button("Switch it off").click()
    expect(app.verdict).to_contain_text("Passed")
    assert app.text().split() == text.replace("302.384", "302.384 off").split()
    assert float(app.wait().point("P")["North [m]"]) == pytest.approx(2150, abs=0.005)

    app.page.keyboard.press("ControlOrMeta+z")
    expect(app.verdict).to_contain_text("distance P → C")
    assert app.text() == text


def test_a_double_click_switches_off_one_suspect(app):
    text = WITH_BLUNDER
    app.open(text).button("Switch it off").dblclick()
    expect(app.verdict).to_contain_text("Passed")
    assert app.wait().text().split() == text.replace("302.384", "302.384 off").split()
    expect(app.notices).to_be_empty()


def test_a_drag_is_one_step_of_undo_and_draws_what_a_full_redraw_does(app):
    app.open(PLANNED)
    before = app.point("P")
    # Plotly announces each full redraw with this event.
    app.map.evaluate("(map) => { window.redraws = 0; map.on('plotly_react', () => redraws++); }")
    app.drag(app.page.locator("[data-handle=P]"), -30, -20)
    after = app.point("P")
    assert float(after["East [m]"]) < 1180 and float(after["North [m]"]) > 2150
    assert after["Major [mm]"] != before["Major [mm]"]
    assert app.page.evaluate("redraws") == 0

    moved = app.map.evaluate(TRACES)
    app.tab("Tools")
    app.tab("Map")
    assert app.wait().map.evaluate(TRACES) == moved

    app.button("Undo").click()
    assert app.text() == PLANNED


def test_a_drag_ends_when_its_handle_goes(app):
    fitted = app.map.evaluate("(map) => map.layout.xaxis.range")
    x, y = centre(app.open(PLANNED.replace("2400", "2900")).page.locator("[data-handle=P]"))
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + 20, y, steps=2)
    expect(app.editor).not_to_contain_text("1180")
    # The drag's last step is still with the engine when the other project opens, and must not show there.
    with app.wait().slow("edit", lambda: app.page.mouse.move(x + 30, y)):
        app.upload({"job.npt": FREE_STATION})
        app.expect_text(FREE_STATION)
    app.page.mouse.up()
    assert app.wait().map.evaluate("(map) => map.layout.xaxis.range") == fitted
    assert app.text() == FREE_STATION
    expect(app.notices).to_be_empty()


def test_the_map_saves_as_svg_and_png(app):
    name, content = app.download(app.button("Save as SVG: map").click)
    assert name == "yard-map.svg"
    assert set("ABCDP") < {text.text for text in ElementTree.fromstring(content).findall(".//{*}text")}

    name, content = app.download(app.button("Save as PNG: map").click)
    box = app.map.bounding_box()
    assert (name, content[:4]) == ("yard-map.png", b"\x89PNG")
    assert struct.unpack(">II", content[16:24]) == (3 * box["width"], 3 * box["height"])


def test_an_export_holds_the_numbers_shown(app):
    _, content = app.download(lambda: app.menu("Export", "Results (JSON)"))
    assert f"{json.loads(content)['points']['P']['east']:.4f}" == app.point("P")["East [m]"]


def test_the_report_takes_a_point_study_and_saves_as_one_file(app, profile, tmp_path):
    east = app.point("P")["East [m]"]
    app.tab("Report")
    app.wait().button("Add a point study").click()
    app.page.locator(".menu-list").get_by_role("button", name="budget").click()
    report = app.wait().page.get_by_test_id("report").content_frame
    expect(report.get_by_role("heading", name="budget").first).to_be_attached()

    name, content = app.download(app.button("Save as HTML").click)
    (tmp_path / name).write_bytes(content)
    saved = profile(offline=True, java_script_enabled=False).new_page()
    saved.goto((tmp_path / name).as_uri())
    expect(saved.get_by_role("cell", name=east)).to_be_visible()
    expect(saved.get_by_role("heading", name="budget").first).to_be_visible()
    expect(saved.locator("svg").first).to_be_visible()


def test_a_report_too_long_to_show_can_still_be_saved(app):
    shots = "".join(f"  dir N{index} {index / 10}\n  dist N{index} {50 + index / 100}\n" for index in range(3000))
    app.open(FREE_STATION + shots).tab("Report")
    expect(app.wait().page.get_by_text("too much to show here")).to_be_visible()
    expect(app.page.get_by_test_id("report")).to_have_count(0)
    assert b"N2999" in app.download(app.button("Save as HTML").click)[1]
