"""The page on a job of real size: its room, its tables, its selection and its report."""

import pytest
from playwright.sync_api import expect

from support.page import FREE_STATION, App, centre
from support.surveys import corridor

# The blunder is the most negative residual, so that sorting by sign would put it last.
WITH_BLUNDER = FREE_STATION.replace("234.309", "234.409") + "  dist  C  302.324\n  dist  D  274.591\n"
FIELD_BOOK = "station,target,distance\nA,B,400.001\nA,C,500.000\nB,C,300.002\nB,A,399.999\n"
DROP = """(target, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
    target.dispatchEvent(event);
    return event.defaultPrevented;
}"""
IS_UNCUT = """(element, words) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode() && !walker.currentNode.data.includes(words));
    const range = new Range();
    range.setStart(walker.currentNode, walker.currentNode.data.indexOf(words));
    range.setEnd(walker.currentNode, range.startOffset + words.length);
    const { right, bottom } = range.getBoundingClientRect();
    const line = walker.currentNode.parentElement.closest(".fold-line")?.getBoundingClientRect();
    return !!line && right <= line.right + 1 && bottom <= line.bottom + 1;
}"""
SHARE_IN_VIEW = """(clause, word) => {
    const range = new Range();
    range.setStart(clause.firstChild, clause.firstChild.data.indexOf(word));
    range.setEnd(clause.firstChild, range.startOffset + word.length);
    const { left, width, top } = range.getBoundingClientRect();
    const room = clause.getBoundingClientRect();
    return top >= room.bottom ? 0 : Math.min(1, Math.max(0, Math.ceil(room.right - left) / width));
}"""


def header(app, table, name):
    return app.page.get_by_test_id(table).get_by_role("columnheader", name=name).first


def selected_row(app, table):
    return app.page.get_by_test_id(table).locator("tr[aria-current]")


def is_on_map(app, name):
    (x, y), box = app.wait().place_on_map(name), app.map.bounding_box()
    return 0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"]


def test_a_dropped_field_book_gives_a_result_and_leaves_the_map_its_room(profile, site, shared):
    app = App(profile().new_page()).visit(site)
    app.page.set_viewport_size({"width": 1366, "height": 768})
    app.drop({"network.GSI": (shared / "samples/gsi/network.GSI").read_text(encoding="ascii")})
    expect(app.verdict).to_contain_text("free network")
    assert app.wait().notices.evaluate(IS_UNCUT, "adjusted free")
    assert app.verdict.evaluate(IS_UNCUT, "free network")
    box = app.map.bounding_box()
    assert box["height"] >= 400 and box["y"] + box["height"] <= 768


def test_an_import_is_named_after_its_file_and_its_notice_opens(fresh):
    fresh.drop({"Mühlweg 12.csv": FIELD_BOOK})
    expect(fresh.page.locator(".project-title")).to_have_text("Mühlweg 12")
    assert fresh.wait().notices.evaluate(IS_UNCUT, "adjusted free")
    assert fresh.notices.bounding_box()["height"] < 45
    remedy = fresh.notices.get_by_role("listitem").filter(has_text="add a point list")
    expect(remedy).to_be_hidden()
    fresh.notices.get_by_role("button", name="More").click()
    expect(remedy).to_be_visible()
    name, _ = fresh.download(lambda: fresh.menu("Export", "DXF"))
    assert name.lower().startswith("mühlweg-12")


def test_a_long_verdict_takes_one_line_and_opens(app):
    app.page.set_viewport_size({"width": 1000, "height": 768})
    line = app.open(WITH_BLUNDER + "  dist  A  234.310\n").page.locator(".verdict")
    folded = line.bounding_box()["height"]
    assert folded < 45 and app.verdict.evaluate(IS_UNCUT, "distance P → A")
    expect(app.button("Switch it off")).to_be_in_viewport(ratio=1)
    line.get_by_role("button", name="More").click()
    assert line.bounding_box()["height"] > folded


def test_the_folded_verdict_shows_a_long_name_whole_or_not_at_all(app):
    name = "058100000641"
    app.open(WITH_BLUNDER.replace("station P", f"station {name}"))
    shares = set()
    for width in range(1400, 2100, 50):
        app.page.set_viewport_size({"width": width, "height": 768})
        shares.add(app.wait().verdict.locator("span").first.evaluate(SHARE_IN_VIEW, name))
    assert shares == {0, 1}


def test_the_report_takes_a_dropped_file_and_the_shortcuts(app):
    app.type_at_end("# checked")
    app.wait().tab("Report")
    report = app.wait().page.frame_locator("[data-testid=report]").locator("body")
    report.locator("h1").click()
    app.page.keyboard.press("ControlOrMeta+z")
    app.expect_text(FREE_STATION)
    app.wait()
    report.locator("h1").click()
    with app.page.expect_file_chooser():
        app.page.evaluate("delete window.showOpenFilePicker")
        app.page.keyboard.press("ControlOrMeta+o")
    assert report.evaluate(DROP, ["other.npt", FREE_STATION.replace("Yard", "Dropped")])
    expect(app.page.locator(".project-title")).to_have_text("Dropped")


@pytest.mark.parametrize("column", ["Residual", "Standardized"])
def test_residuals_sort_by_size_and_the_blunder_comes_first(app, column):
    app.open(WITH_BLUNDER).tab("Observations")
    name = next(name for name in app.rows("observations")[0] if name.split(" [")[0] == column)
    app.page.get_by_test_id("observations").get_by_role("button", name=name, exact=True).click()
    values = [float(row[name].replace("−", "-").split()[0]) for row in app.rows("observations")]
    assert min(values) < 0 < max(values) and values[0] == min(values)
    assert app.rows("observations")[0]["Length [m]"].startswith("234.409")
    if column == "Standardized":
        assert values == sorted(values, key=abs, reverse=True)


def test_sort_and_filter_survive_a_change_of_table(app):
    app.open(WITH_BLUNDER).tab("Observations")
    header(app, "observations", "Residual").click()
    app.page.get_by_label("Filter the rows").fill("dist")
    before = app.rows("observations")
    assert len(before) == 4
    for table in ("Points", "Problems", "Observations"):
        app.tab(table)
    assert app.rows("observations") == before
    expect(header(app, "observations", "Residual")).to_have_attribute("aria-sort", "descending")


def test_a_selection_is_brought_into_view_in_map_table_and_text(app):
    survey = corridor(25)
    app.open(survey.text())
    for _ in range(5):
        app.button("Zoom in").click()
    app.wait().page.get_by_role("region", name="Points; the arrow keys").press("End")
    last = selected_row(app, "points").get_by_role("cell").first.inner_text()
    assert is_on_map(app, last)
    expect(app.editor.locator(".cm-line", has_text=last).first).to_be_in_viewport()

    app.editor.press("ControlOrMeta+End")
    app.page.keyboard.press("ArrowUp")
    expect(selected_row(app, "observations").get_by_role("cell").first).to_be_in_viewport(ratio=0.9)
    assert is_on_map(app, app.cursor_line().inner_text().split()[1])


def test_a_selection_follows_its_observation_when_lines_shift(app):
    app.tab("Observations")
    app.page.get_by_test_id("observations").get_by_role("row").filter(has_text="234.309").click()
    app.button("Add point").click()
    for label, value in (("Name", "E"), ("East", "1200"), ("North", "2500")):
        app.page.get_by_label(label).first.fill(value)
    app.page.keyboard.press("Enter")
    expect(app.editor).to_contain_text("point E")
    app.wait()
    expect(selected_row(app, "observations")).to_contain_text("234.309")
    selected_row(app, "observations").click()
    app.page.keyboard.press("Enter")
    expect(app.cursor_line()).to_contain_text("234.309")


def test_zoom_goes_towards_the_selection(app):
    app.page.get_by_test_id("points").get_by_role("cell", name="D", exact=True).click()
    before = app.wait().place_on_map("D")
    for _ in range(6):
        app.button("Zoom in").click()
    after, middle = app.wait().place_on_map("D"), centre(app.map)
    assert all(abs(now - mid) <= abs(then - mid) + 2 for now, then, mid in zip(after, before, middle, strict=True))


def test_enter_on_a_row_goes_to_its_line_and_types_nothing(app):
    app.tab("Observations")
    app.page.get_by_test_id("observations").get_by_role("row").filter(has_text="266.268").click()
    app.page.keyboard.press("Enter")
    expect(app.editor).to_be_focused()
    expect(app.cursor_line()).to_contain_text("266.268")
    assert app.text() == FREE_STATION


@pytest.mark.parametrize("table", ["Points", "Observations"])
def test_the_remarks_are_in_view_at_1280_px(app, table):
    app.page.set_viewport_size({"width": 1280, "height": 720})
    app.open(corridor(3).text()).tab(table)
    expect(header(app, table.lower(), "Remark")).to_be_in_viewport(ratio=0.95)


@pytest.mark.parametrize(
    ("typed", "factor"), [("10,000", "10000"), ("10.000", "10000"), ("10 000", "10000"), ("2,5", "2.5")]
)
def test_a_magnification_is_read_as_people_write_it(app, typed, factor):
    app.magnification.fill(typed)
    app.magnification.press("Enter")
    expect(app.wait().magnification).to_have_value(factor)
