"""No work is lost. None of this waits for Python: the text is kept whether or not it has been computed."""

import contextlib

import pytest
from playwright.sync_api import Error, expect

from support.page import App

REFUSE_STORAGE = """for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("Access is denied", "SecurityError"); } });
}"""


def crash(page):
    app = App(page)
    app.wait_until_kept()
    with page.expect_event("crash"), contextlib.suppress(Error):
        page.goto("chrome://crash")


@pytest.mark.parametrize("end", [crash, lambda page: page.close()], ids=["crash", "closed at once"])
def test_a_half_typed_line_outlives_the_page(profile, site, end):
    context = profile()
    app = App(context.new_page()).visit(site)
    app.type_at_end("  dist P 48")
    typed = app.text()
    end(app.page)
    assert typed.endswith("dist P 48")
    assert App(context.new_page()).visit(site).text() == typed


def test_two_tabs_on_one_project_keep_both_versions(profile, site):
    context = profile()
    first = App(context.new_page()).visit(site)
    first.type_at_end("# shared\n")
    first.wait_until_kept()
    second = App(context.new_page()).visit(site)
    expect(second.editor).to_contain_text("# shared")

    for app, line in ((first, "# first tab"), (second, "# second tab")):
        app.type_at_end(line)
        app.wait_until_kept()
    expect(second.notices).to_contain_text("Both versions are kept")

    for app, line in ((first, "# first tab"), (second, "# second tab")):
        assert app.visit(site).text().endswith(f"# shared\n{line}")
    rows = first.recent()
    expect(rows).to_have_count(2)
    expect(rows.filter(has_text="from another tab")).to_contain_text("# second tab")


def test_refused_storage_is_said_and_the_text_offered(profile, site):
    page = profile().new_page()
    page.add_init_script(REFUSE_STORAGE)
    app = App(page).visit(site)
    app.type_at_end("# precious")
    expect(app.notices).to_contain_text("storage is not available")
    _, content = app.download(app.button("Download the project").click)
    assert content.decode() == app.text()

    app.button("New").click()
    app.recent().filter(has_text="only until this tab closes").filter(has_text="edited").click()
    expect(app.editor).to_contain_text("# precious")


def test_full_storage_is_said_and_keeping_resumes_when_there_is_room(profile, site):
    page = profile().new_page()
    page.goto(f"{site}licences.txt")
    browser = page.context.new_cdp_session(page)
    origin = {"origin": page.evaluate("location.origin")}
    browser.send("Storage.overrideQuotaForOrigin", origin | {"quotaSize": 1})
    app = App(page).visit(site)
    expect(app.notices).to_contain_text("storage is full")

    browser.send("Storage.overrideQuotaForOrigin", origin)
    app.type_at_end("# room again")
    app.wait_until_kept()
    expect(app.notices).to_be_empty()
    expect(app.visit(site).editor).to_contain_text("# room again")
