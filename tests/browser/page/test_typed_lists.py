"""Lists and equations typed into Tools are work, like the text."""

import pytest
from playwright.sync_api import expect

LIST = "name east north\nA 0 0\nB 400 0\nC 350 400\nZ 200 100"


def type_list(app):
    app.show_view("Tools", "transform")
    field = app.view.get_by_role("textbox", name="The old list")
    field.fill(LIST)
    return field


def test_reset_takes_the_settings_back_and_leaves_the_list(app):
    field, fit = type_list(app), app.view.get_by_label("Fit", exact=True)
    usual = fit.input_value()
    fit.select_option("affine")
    app.wait().button("Reset settings").click()
    expect(fit).to_have_value(usual)
    expect(field).to_have_value(LIST)


def clear(app):
    app.button("Clear what I typed").click()


def fill_from_a_file(app):
    file = {"name": "other.txt", "mimeType": "text/plain", "buffer": b"Q 1 2\n"}
    app.view.locator("[type=file]").first.set_input_files(file)


@pytest.mark.parametrize("replace", [clear, fill_from_a_file])
def test_a_replaced_list_comes_back(app, replace):
    field = type_list(app)
    replace(app)
    expect(field).not_to_have_value(LIST)
    app.button("Bring it back").click()
    expect(field).to_have_value(LIST)


def test_a_list_that_was_typed_over_is_an_earlier_version(app):
    field = type_list(app)
    field.fill("x")
    app.button("Earlier versions").click()
    expect(app.dialog.locator("tr.then").last).to_contain_text("Z 200 100")
    app.button("Restore this version").click()
    expect(field).to_have_value(LIST)


def test_typed_equations_come_back_after_edit_these_normal_equations(app):
    app.show_view("Tools", "working")
    equations = app.view.get_by_label("Equations", exact=True)
    app.button("Edit these normal equations").click()
    field = app.view.get_by_role("textbox")
    field.fill("4 1 2\n3 5")
    equations.select_option("printed")
    app.wait().button("Edit these normal equations").click()
    expect(field).not_to_have_value("4 1 2\n3 5")
    app.button("Bring it back").click()
    expect(field).to_have_value("4 1 2\n3 5")


def test_lists_stay_with_their_project_and_can_follow_into_a_new_one(app):
    field = type_list(app)
    app.button("New").click()
    app.button("Copy them here").click()
    app.tab("Tools")
    app.page.locator("[data-view=transform]").click()
    expect(field).to_have_value(LIST)
    app.page.go_back()
    expect(app.editor).to_contain_text("Yard")
    expect(field).to_have_value(LIST)


def test_starting_a_lesson_again_leaves_the_typed_list_in_the_kept_project(fresh):
    fresh.button("Examples").click()
    fresh.page.locator("[data-example=free-station]").click()
    field = type_list(fresh.wait())
    fresh.button("Start again").click()
    expect(fresh.notices).to_contain_text("lists that you typed")
    fresh.page.reload()
    fresh.reopen("edited")
    expect(field).to_have_value(LIST)
