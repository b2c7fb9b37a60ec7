"""Projects as files: one at a time, and all in an archive."""

import io
import json
import zipfile

import pytest
from playwright.sync_api import expect

from support.page import FREE_STATION, App

# The system's file dialogs cannot be driven, so they answer with a real handle from the origin's private files.
PRIVATE_FILES = """
    window.pickersShown = 0;
    window.chosenName = "job.npt";
    window.fileNamed = async (name) => (await navigator.storage.getDirectory()).getFileHandle(name, { create: true });
    window.showSaveFilePicker = () => (pickersShown++, fileNamed(chosenName));
    window.showOpenFilePicker = async () => [await fileNamed(chosenName)];
"""

ANSWER_TO_PERSIST = """
    window.timesAsked = 0;
    navigator.storage.persisted = async () => false;
    navigator.storage.persist = async () => (timesAsked++, ANSWER);
"""


def with_script(profile, site, script):
    page = profile().new_page()
    page.add_init_script(script)
    return App(page).visit(site)


def save(app, keys="ControlOrMeta+s"):
    expect(app.button("Saved")).to_have_count(0)
    app.page.keyboard.press(keys)
    expect(app.button("Saved")).to_be_visible()


def content_of(app, name):
    return app.page.evaluate("async (name) => (await (await fileNamed(name)).getFile()).text()", name)


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def test_save_writes_back_to_the_same_file(profile, site):
    app = with_script(profile, site, PRIVATE_FILES)
    app.upload({"job.npt": FREE_STATION})
    app.expect_text(FREE_STATION)
    save(app)
    assert content_of(app, "job.npt") == FREE_STATION

    app.visit(site).button("New").click()
    app.page.keyboard.press("ControlOrMeta+o")
    app.expect_text(FREE_STATION)
    app.type_at_end("# changed")
    save(app)
    assert content_of(app, "job.npt") == FREE_STATION + "# changed"
    assert app.page.evaluate("pickersShown") == 0


def test_save_as_goes_on_in_a_copy_and_leaves_the_kept_original(profile, site):
    app = with_script(profile, site, PRIVATE_FILES)
    app.type_at_end("# original")
    original = app.text()
    save(app)
    app.page.evaluate("chosenName = 'variant.npt'")
    save(app, "ControlOrMeta+Shift+s")
    app.page.keyboard.type(" and variant")
    save(app)
    assert (content_of(app, "job.npt"), content_of(app, "variant.npt")) == (original, original + " and variant")
    app.reopen("job.npt")
    app.expect_text(original)


def test_save_downloads_where_the_browser_has_no_file_access(profile, site):
    app = with_script(profile, site, "window.showSaveFilePicker = undefined")
    name, content = app.download(lambda: app.page.keyboard.press("ControlOrMeta+s"))
    assert (name, content.decode()) == ("jordans-intersection.npt", app.text())


@pytest.mark.parametrize(("answer", "marked"), [("true", 0), ("false", 1)])
def test_work_asks_for_persistence_and_without_it_is_marked_until_saved(profile, site, answer, marked):
    app = with_script(profile, site, ANSWER_TO_PERSIST.replace("ANSWER", answer))
    keeping = app.page.get_by_test_id("keeping")
    app.wait_until_kept()
    assert app.page.evaluate("timesAsked") == 0
    app.type_at_end("# work")
    app.wait_until_kept()
    assert app.page.evaluate("timesAsked") == 1
    expect(keeping.filter(has_text="in no file")).to_have_count(marked)
    expect(app.recent().filter(has_text="in no file")).to_have_count(marked)
    app.close_dialog()

    app.download(lambda: app.menu("Save", "Download a copy"))
    expect(keeping).to_have_text("Kept in this browser")
    app.type_at_end(" again")
    expect(keeping.filter(has_text="in no file")).to_have_count(marked)


def test_all_projects_go_into_one_archive_that_opens_in_another_browser(fresh, profile, site):
    texts = [fresh.text()]
    for remark in ("# one", "# two"):
        fresh.upload({"job.npt": FREE_STATION})
        fresh.expect_text(FREE_STATION)
        fresh.type_at_end(remark)
        texts.append(FREE_STATION + remark)
    rows = fresh.recent()
    name, content = fresh.download(fresh.button("Save all projects").click)
    expect(rows.filter(has_text="in no file")).to_have_count(0)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = ["jordans-intersection.npt", "yard-2.npt", "yard.npt"]
        assert [archive.read(file).decode() for file in files] == texts

    other = App(profile().new_page()).visit(site)
    other.upload({name: content})
    expect(other.notices).to_contain_text("Added 2 projects")
    other.expect_text(texts[2])
    other.upload({name: content})
    expect(other.notices).to_contain_text("had all already")
    expect(other.recent()).to_have_count(3)
    other.dialog.locator(".entry", has_text="# one").click()
    other.expect_text(texts[1])


def test_an_archive_that_was_packed_again_by_hand_opens(fresh):
    old_windows = FREE_STATION.replace("Yard", "Süd").replace("\n", "\r\n").encode("cp1252")
    fresh.upload({"jobs.ZIP": zipped({"jobs/a.NPT": old_windows, "__MACOSX/jobs/._a.NPT": b"\0\5", "read.me": "x"})})
    expect(fresh.notices).to_contain_text("Added 1 project from")
    fresh.expect_text(FREE_STATION.replace("Yard", "Süd"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"a.npt": FREE_STATION})[:-40], "cut or damaged"),
        (zipped({"a.npt": FREE_STATION, "neupunkt-archive.json": json.dumps({"version": 2})}), "newer Neupunkt"),
        (zipped({"a.npt": FREE_STATION, "neupunkt-archive.json": "{"}), "Unpack it"),
    ],
    ids=["cut", "newer", "damaged list"],
)
def test_a_bad_archive_is_refused_with_its_remedy(app, content, message):
    app.upload({"jobs.zip": content})
    expect(app.notices).to_contain_text(message)
    assert app.text() == FREE_STATION
