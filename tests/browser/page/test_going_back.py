"""Undo, earlier versions and the browser's Back."""

import pytest
from playwright.sync_api import expect

from support.page import FREE_STATION, App, link_fragment
from support.store import read_store


def overwrite(app):
    app.editor.press("ControlOrMeta+a")
    app.page.keyboard.type("x")
    app.expect_text("x")


def test_undo_and_redo_reach_across_a_reload(fresh):
    fresh.type_at_end("# mine")
    typed = fresh.text()
    overwrite(fresh)
    fresh.page.reload()
    fresh.expect_text("x")
    fresh.editor.press("ControlOrMeta+z")
    fresh.expect_text(typed)
    fresh.page.reload()
    fresh.button("Redo").click()
    fresh.expect_text("x")


def test_undo_reaches_across_a_change_of_project_and_stays_within_its_own(fresh):
    before = fresh.text()
    overwrite(fresh)
    fresh.button("New").click()
    expect(fresh.button("Undo")).to_be_disabled()
    fresh.reopen("Untitled project")
    fresh.expect_text("x")
    fresh.button("Undo").click()
    fresh.expect_text(before)


def test_a_version_shows_what_differs_and_restoring_it_loses_nothing(fresh):
    fresh.upload({"job.npt": FREE_STATION})
    fresh.expect_text(FREE_STATION)
    fresh.retype_line("point B", "point B  1400.500  2000.000  fixed")
    changed = fresh.text()
    fresh.page.reload()

    fresh.button("Earlier versions").click()
    expect(fresh.dialog.get_by_role("list", name="Versions")).to_contain_text("1 line only then, 1 line only now")
    expect(fresh.dialog.locator("tr.then")).to_have_text(["then8point B  1400.000  2000.000  fixed"])
    expect(fresh.dialog.locator("tr.now")).to_have_text(["now8point B  1400.500  2000.000  fixed"])
    fresh.button("Restore this version").click()
    fresh.expect_text(FREE_STATION)

    fresh.button("Earlier versions").click()
    fresh.button("Open as a new project").click()
    fresh.expect_text(changed)


def test_what_was_undone_and_typed_over_is_still_a_version(fresh):
    fresh.type_at_end("# only once")
    typed = fresh.text()
    fresh.page.keyboard.press("ControlOrMeta+z")
    fresh.type_at_end("# other")
    fresh.wait_until_kept()
    assert typed in [content["text"] for content in read_store(fresh)["versionContents"].values()]


def test_undo_shows_the_line_that_it_changed(app):
    notes = "".join(f"# note {number}\n" for number in range(200))
    app.open(FREE_STATION + notes + "  dist  C  302.384\n  dist  D  274.590\nscaling apriori\n")
    app.button("Switch it off").click()
    expect(app.verdict).to_contain_text("Passed")
    app.editor.press("ControlOrMeta+Home")
    app.button("Undo").click()
    expect(app.cursor_line()).to_have_text("dist  C  302.384")
    expect(app.cursor_line()).to_be_in_viewport()


def test_back_returns_from_a_link_and_forward_goes_there_again(fresh, site):
    fresh.type_at_end("# mine")
    mine = fresh.text()
    fresh.page.goto(site + link_fragment(FREE_STATION))
    fresh.expect_text(FREE_STATION)
    fresh.type_at_end("# on theirs")
    fresh.page.go_back()
    fresh.expect_text(mine)
    fresh.page.reload()
    fresh.expect_text(mine)
    fresh.page.go_forward()
    fresh.expect_text(FREE_STATION + "# on theirs")


def test_back_returns_from_open_as_project_to_the_same_view(app):
    app.show_view("Tools", "hidden-lines")
    app.button("Open a hidden line").click()
    expect(app.editor).to_contain_text("hidden")
    app.page.go_back()
    app.expect_text(FREE_STATION)
    expect(app.wait().button("Open a hidden line")).to_be_visible()


@pytest.mark.parametrize("composed", [False, True], ids=["inserted", "composed"])
@pytest.mark.parametrize("entered", ["\n# more", "\n", "a\nb\n"])
def test_line_breaks_entered_in_one_piece_change_no_other_line(profile, site, composed, entered):
    text = FREE_STATION + "".join(f"# note {number}\n" for number in range(400))
    app = App(profile().new_page()).visit(site + link_fragment(text))
    app.editor.press("ControlOrMeta+End")
    if composed:
        input_method = app.page.context.new_cdp_session(app.page)
        input_method.send("Input.imeSetComposition", {"text": "ka", "selectionStart": 2, "selectionEnd": 2})
    app.page.keyboard.insert_text(entered)
    app.page.keyboard.type("#")
    _, content = app.download(lambda: app.menu("Save", "Download a copy"))
    assert content.decode() == text + entered + "#"


def test_lines_in_one_piece_replace_what_was_selected_an_instant_before(app):
    app.editor.press("ControlOrMeta+End")
    # A text expander selects and enters at once, before the editor has heard of the selection.
    app.editor.evaluate("""(editor) => {
        const deaf = new AbortController();
        const options = { capture: true, signal: deaf.signal };
        addEventListener("selectionchange", (event) => event.stopImmediatePropagation(), options);
        addEventListener("beforeinput", () => deaf.abort(), options);
        getSelection().selectAllChildren(editor.querySelectorAll(".cm-line")[1]);
    }""")
    app.page.keyboard.insert_text("title  Other\n# more")
    first, _, rest = FREE_STATION.split("\n", 2)
    assert app.text() == f"{first}\ntitle  Other\n# more\n{rest}"
