"""What users have stored opens, whole."""

import json
from pathlib import Path

from playwright.sync_api import expect

from support.page import App
from support.store import read_store, with_store

SAMPLES = Path(__file__).parent / "samples"
STORE_V1 = json.loads((SAMPLES / "store-v1.json").read_text(encoding="utf-8"))
STORE_V2 = json.loads((SAMPLES / "store-v2.json").read_text(encoding="utf-8"))


def test_the_frozen_store_of_version_1_opens(profile, site):
    app = with_store(profile(), site, STORE_V1)
    newest, older = STORE_V1["projects"]
    assert app.text() == STORE_V1["texts"][newest["id"]]
    app.wait()
    expect(app.colouring).to_have_value("redundancy")
    expect(app.page.get_by_test_id("points").locator("[aria-current]")).to_contain_text("P")
    app.reopen(older["title"])
    app.expect_text(STORE_V1["texts"][older["id"]])


def test_every_field_of_version_1_is_migrated(profile, site):
    lists = {"settings": {"transform": {"source": "A 0 0\nB 400 0", "fit": "similarity"}}}
    shelved = [
        STORE_V1["projects"][1] | {"id": f"old{number}", "usedAt": 1000 + number, "view": lists}
        for number in range(300)
    ]
    texts = STORE_V1["texts"] | {record["id"]: f"title  Süd {record['id']}\n" for record in shelved}
    app = with_store(profile(), site, {"version": 1, "projects": STORE_V1["projects"] + shelved, "texts": texts})
    app.wait_until_kept()
    store = read_store(app)
    assert (store["version"], store["texts"]) == (2, texts)
    migrated = {record["id"]: record for record in store["projects"]}
    for record in shelved:
        # Typed lists are work, which version 1 did not count.
        assert migrated[record["id"]].items() >= (record | {"version": 2, "edited": True, "deletedAt": None}).items()


def test_what_a_closing_page_of_version_1_left_behind_is_stored(profile, site):
    record = STORE_V1["projects"][0]
    before = STORE_V1["texts"][record["id"]]
    left = {"record": record | {"stamp": "awdzrl158q5rh:11"}, "baseStamp": record["stamp"], "text": before + "# late"}
    app = with_store(profile(), site, STORE_V1, {"neupunkt.rescue.awdzrl158q5rh": json.dumps(left)})
    assert app.text() == before + "# late"
    assert [content["text"] for content in read_store(app)["versionContents"].values()] == [before]


def test_the_frozen_store_of_version_2_opens_with_undo_versions_and_bin(profile, site):
    app = with_store(profile(), site, STORE_V2)
    assert "dist  B" not in app.text()
    app.button("Undo").click()
    expect(app.editor).to_contain_text("dist  B  266.268")

    app.button("Earlier versions").click()
    app.dialog.get_by_role("button", name="as it was opened").click()
    app.button("Restore this version").click()
    expect(app.editor).not_to_contain_text("# checked")

    expect(app.recent()).to_have_count(2)
    app.button("Bin (1)").click()
    expect(app.button("Restore: Jordan's intersection")).to_be_visible()


def test_the_frozen_archive_of_version_1_opens(profile, site):
    app = App(profile().new_page()).visit(site)
    app.upload({"archive-v1.zip": (SAMPLES / "archive-v1.zip").read_bytes()})
    expect(app.notices).to_contain_text("Added 2 projects")
    expect(app.editor).to_contain_text("Hof Süd")
    app.wait().show_view("Tools", "transform")
    expect(app.view.get_by_role("textbox", name="The old list")).to_have_value("A 0 0\nB 400 0")
    expect(app.recent().filter(has_text="pasted")).to_contain_text("Yard")


def test_a_newer_store_is_named_and_left_alone(profile, site):
    app = with_store(profile(), site, STORE_V1 | {"version": 3})
    app.type_at_end("# more")
    expect(app.notices).to_contain_text("kept by a newer Neupunkt")
    expect(app.page.get_by_test_id("keeping")).to_have_text("Not kept")
    assert read_store(app)["texts"] == STORE_V1["texts"]
    assert app.page.evaluate("indexedDB.databases()") == [{"name": "neupunkt", "version": 3}]
