"""The list of recent projects, and its bin."""

from playwright.sync_api import expect

from support.page import FREE_STATION, App, link_fragment
from support.store import read_store


def keep_the_yard(app):
    """Leaves an edited Yard among the recent projects, and a new project open."""
    app.upload({"job.npt": FREE_STATION})
    app.expect_text(FREE_STATION)
    app.type_at_end("# by the oak")
    app.button("New").click()
    return app.recent()


def delete_the_yard_for_good(app):
    app.button("Bin (1)").click()
    app.button("Delete for good: Yard").click()
    app.button("Delete for good").click()
    expect(app.button("Restore: Yard")).to_have_count(0)


def test_a_double_click_deletes_one_project_and_only_into_the_bin(fresh):
    rows = keep_the_yard(fresh)
    fresh.button("Delete: Yard").dblclick(delay=100)
    expect(rows).to_have_count(2)
    fresh.button("Undo: Yard").click()
    expect(rows).to_have_count(3)

    fresh.button("Delete: Yard").click()
    expect(rows).to_have_count(2)
    fresh.page.reload()
    fresh.recent()
    fresh.button("Bin (1)").click()
    fresh.button("Delete for good: Yard").dblclick(delay=100)
    fresh.button("Keep").click()
    fresh.button("Delete for good: Yard").press("Enter")
    expect(fresh.button("Keep")).to_be_focused()
    fresh.page.keyboard.press("Enter")
    fresh.button("Restore: Yard").click()
    fresh.button("Back to the projects").click()
    rows.filter(has_text="Yard").click()
    fresh.expect_text(FREE_STATION + "# by the oak")


def test_deleting_for_good_leaves_nothing_behind(fresh):
    keep_the_yard(fresh)
    fresh.button("Delete: Yard").click()
    delete_the_yard_for_good(fresh)
    assert "Yard" not in str(read_store(fresh))


def test_the_other_tab_learns_of_a_deletion_and_can_keep_its_project(fresh, site):
    keep_the_yard(fresh)
    other = App(fresh.page.context.new_page()).visit(site)
    other.reopen("Yard")
    keeping = other.page.get_by_test_id("keeping")
    expect(other.editor).to_contain_text("oak")
    other.wait_until_kept()

    fresh.button("Delete: Yard").click()
    expect(keeping).to_have_text("In the bin")
    delete_the_yard_for_good(fresh)
    expect(keeping).to_have_text("Not kept")
    other.button("Keep it again").click()
    other.wait_until_kept()
    other.page.reload()
    other.expect_text(FREE_STATION + "# by the oak")


def test_search_rename_and_duplicate(fresh):
    rows = keep_the_yard(fresh)
    fresh.dialog.get_by_role("searchbox").fill("266.268 YARD")
    expect(rows).to_have_count(1)

    fresh.button("Rename: Yard").click()
    fresh.page.keyboard.type("Back yard <b>")
    fresh.page.keyboard.press("Enter")
    fresh.button("Duplicate: Back yard <b>").click()
    expect(rows).to_have_count(2)
    rows.filter(has_text="(copy)").click()
    fresh.expect_text(FREE_STATION.replace("Yard", "Back yard <b> (copy)") + "# by the oak")
    fresh.reopen("job.npt")
    fresh.expect_text(FREE_STATION.replace("Yard", "Back yard <b>") + "# by the oak")


def test_rows_of_one_title_say_where_each_came_from(fresh, site):
    fresh.page.goto(site + link_fragment(FREE_STATION))
    fresh.expect_text(FREE_STATION)
    fresh.button("New").focus()
    fresh.paste(FREE_STATION)
    fresh.upload({"job.npt": FREE_STATION + "# filed"})
    expect(fresh.editor).to_contain_text("# filed")
    expect(fresh.recent().filter(has_text="Yard")).to_contain_text(["from a file · job.npt", "pasted", "from a link"])
