"""No work is lost. None of this waits for Python: the text is kept whether or not it has been computed."""

import contextlib

import pytest
from playwright.sync_api import Error, Page, expect

from support.page import App
from support.store import read_store, stalled_store

REFUSE_STORAGE = """for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("Access is denied", "SecurityError"); } });
}"""


def crash(page):
    with page.expect_event("crash"), contextlib.suppress(Error):
        page.goto("chrome://crash")


def close_while_busy(page):
    """Chromium gives a closing page half a second to come to its `pagehide`."""
    with page.expect_console_message(lambda message: message.text == "busy"):
        page.evaluate("""() => void setTimeout(() => {
            console.log("busy");
            for (const end = Date.now() + 3000; Date.now() < end; );
        })""")
    page.close()


ENDS = pytest.mark.parametrize("end", [crash, close_while_busy, Page.close])


@ENDS
def test_a_half_typed_line_outlives_the_page(profile, site, end):
    context = profile()
    app = App(context.new_page()).visit(site)
    app.type_at_end("  dist P 48")
    typed = app.text()
    end(app.page)
    assert typed.endswith("dist P 48")
    assert App(context.new_page()).visit(site).text() == typed


@ENDS
def test_work_that_a_slow_store_has_not_taken_outlives_the_page(fresh, site, end):
    context, pasted = fresh.page.context, "neupunkt 1\ntitle  Pasted\n"
    fresh.wait_until_kept()
    original = fresh.text()
    with stalled_store(context, site):
        fresh.type_at_end("# typed")
        fresh.button("New").focus()
        fresh.paste(pasted)
        fresh.expect_text(pasted)
        end(fresh.page)

    next_day = App(context.new_page()).visit(site)
    assert sorted(read_store(next_day)["texts"].values()) == sorted([f"{original}# typed", pasted])
    next_day.reopen("# typed")
    next_day.expect_text(f"{original}# typed")
    next_day.button("Undo").click()
    assert len(original) <= len(next_day.text()) < len(f"{original}# typed")


def test_a_tab_that_starts_while_another_still_writes_makes_no_copy(fresh, site):
    context = fresh.page.context
    fresh.wait_until_kept()
    original = fresh.text()
    with stalled_store(context, site):
        fresh.type_at_end("# before")
        second = App(context.new_page())
        second.page.goto(site)
        fresh.type_at_end(" and after")
    expect(second.editor).to_contain_text("neupunkt")
    fresh.wait_until_kept()
    assert [text for text in read_store(fresh)["texts"].values() if text != original] == [
        f"{original}# before and after"
    ]
    assert not [key for key in fresh.page.evaluate("Object.keys(localStorage)") if "rescue" in key]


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
