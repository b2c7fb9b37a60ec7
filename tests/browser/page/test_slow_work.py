"""What takes time writes to the project that it began with, and to no other."""

from playwright.sync_api import expect

from support.page import FREE_STATION
from support.samples import OBSERVATIONS, POINTS, site_workbook

MORE_POINTS = "name,east,north\nLate,1500.000,2500.000\n"


def add(app):
    app.dialog.get_by_role("button", name="Add", exact=True).click()
    expect(app.dialog).to_have_count(0)


def test_added_files_go_to_the_project_that_they_were_chosen_for(app):
    app.open("neupunkt 1\ntitle  First\n# mine\npoint Own 1 2 fixed\nstation Own\n  dist Far 5\n")
    with app.slow("import", lambda: app.upload({"job.xlsx": site_workbook()}, "add")):
        app.upload({"other.npt": FREE_STATION})
        app.expect_text(FREE_STATION)
    expect(app.dialog.get_by_role("radio", name='Add to "First"')).to_be_checked()
    add(app)
    assert app.text() == FREE_STATION
    app.button("Open it").click()
    expect(app.editor).to_contain_text("# mine")
    expect(app.editor).to_contain_text("Tür 3")


def test_lines_typed_while_a_file_is_read_stay(app):
    with app.slow("import", lambda: app.upload({"more.csv": MORE_POINTS}, "add")):
        app.type_at_end("# typed meanwhile\n")
    add(app)
    assert app.text().startswith(FREE_STATION + "# typed meanwhile\n")
    expect(app.editor).to_contain_text("Late")


def test_a_slow_import_leaves_the_new_project_open(app):
    with app.slow("import", lambda: app.drop({"slow-points.csv": POINTS, "slow-shots.csv": OBSERVATIONS})):
        app.button("New").click()
        app.page.keyboard.type("# begun")
    expect(app.notices).to_contain_text('"slow" is ready')
    assert app.text().endswith("# begun")
    app.button("Open it").click()
    expect(app.editor).to_contain_text("Tür 3")


def test_a_second_import_does_not_drop_the_first(app):
    with app.slow("import", lambda: app.upload({"one.csv": MORE_POINTS}, "add")):
        app.upload({"two.csv": MORE_POINTS.replace("Late", "Later")}, "add")
    for name in ("one.csv", "two.csv"):
        app.page.get_by_role("dialog", name=name).get_by_role("button", name="Add", exact=True).click()
    expect(app.editor).to_contain_text("Later")
    assert "Late " in app.text()


def test_a_slow_switch_goes_to_its_own_project(app):
    app.open(FREE_STATION + "  dist  C  302.384\n  dist  D  274.590\nscaling apriori\n")
    with app.slow("edit", app.button("Switch it off").click):
        app.upload({"other.npt": FREE_STATION})
        app.expect_text(FREE_STATION)
    assert app.wait().text() == FREE_STATION
    app.page.go_back()
    expect(app.editor).to_contain_text("302.384 off")


def test_seeing_how_a_file_was_understood_leaves_the_edited_project(app):
    app.drop({"points.csv": POINTS, "shots.csv": OBSERVATIONS})
    expect(app.editor).to_contain_text("Tür 3")
    app.type_at_end("# edited")
    edited = app.text()
    app.button("See how it was understood").click()
    expect(app.dialog.get_by_role("table").first).to_be_visible()
    expect(app.dialog.locator(".dialog-foot").get_by_role("button")).to_have_text(["Done"])
    app.button("Done").click()
    assert app.text() == edited


def test_pasted_data_waits_in_its_dialog_until_it_is_imported(fresh):
    field = fresh.dialog.get_by_role("textbox")
    fresh.menu("Open", "Paste data")
    field.fill(MORE_POINTS)
    fresh.page.reload()
    fresh.menu("Open", "Paste data")
    expect(field).to_have_value(MORE_POINTS)
    fresh.button("Read").click()
    expect(fresh.editor).to_contain_text("Late")
    fresh.menu("Open", "Paste data")
    expect(field).to_have_value("")
