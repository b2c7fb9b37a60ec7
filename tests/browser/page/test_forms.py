"""Entering a job through the forms alone."""

import pytest
from playwright.sync_api import expect

from support.page import FREE_STATION

CONTROL = {"A": (1000, 2000), "B": (1400, 2000), "C": (1350, 2400)}
# Seen from east 1180, north 2150.
DIRECTIONS_DMS = {"A": "0 00 00", "B": "254 05 32.7", "C": "164 01 16.5"}


class Form:
    def __init__(self, app, name):
        self.app = app
        app.button(f"Add {name}").click()
        self.element = app.page.get_by_role("form", name=f"New {name}")
        self.alert = self.element.get_by_role("alert")
        self.remark = self.element.get_by_test_id("unit-remark")

    def field(self, label):
        return self.element.get_by_label(label, exact=True)

    def choose(self, label, option):
        self.field(label).select_option(label=option)

    def fill(self, fields):
        for label, value in fields.items():
            self.field(label).fill(str(value))

    def submit(self, fields):
        self.fill(fields)
        self.app.button("Add").click()

    def add(self, fields):
        self.submit(fields)
        expect(self.field("Name" if "Name" in fields else "Target")).to_be_empty()


def new_project(app):
    app.button("New").click()
    expect(app.verdict).to_contain_text("empty")


def assert_nothing_is_red(app):
    app.wait()
    expect(app.page.locator(".verdict.error, .callout.error, .count.error, .cm-lintRange-error")).to_have_count(0)


def test_a_resection_in_feet_and_degrees_is_never_an_error_on_its_way(app):
    new_project(app)
    form = Form(app, "point")
    form.choose("Length unit", "feet")
    for name, (east, north) in CONTROL.items():
        form.add({"Name": name, "East [ft]": east, "North [ft]": north})
        assert_nothing_is_red(app)
    expect(app.verdict).to_have_text("Nothing to adjust yet: 3 points and no observations")
    (a_x, a_y), (b_x, b_y), (_, c_y) = map(app.place_on_map, CONTROL)
    assert a_y == pytest.approx(b_y) and b_x - a_x == pytest.approx(a_y - c_y, abs=0.1) and b_x > a_x + 100

    form = Form(app, "observation")
    form.choose("Angle unit", "deg-min-sec")
    for name, value in DIRECTIONS_DMS.items():
        form.add({"Station": "P", "Target": name, "Value [dms]": value})
        assert_nothing_is_red(app)
    expect(form.remark).to_have_count(0)
    row = app.point("P")
    assert [float(row["East [ft]"]), float(row["North [ft]"])] == pytest.approx([1180, 2150], abs=0.002)


def test_a_draft_says_what_is_missing_and_gives_no_report(app):
    app.tab("Report")
    expect(app.wait().page.get_by_test_id("report")).to_be_visible()
    app.editor.fill(FREE_STATION.partition("  dir   C")[0])
    expect(app.verdict).to_have_text("Not enough to adjust yet: 5 points and 2 observations")
    assert_nothing_is_red(app)
    expect(app.page.get_by_test_id("report")).to_have_count(0)
    app.button("What is missing?").click()
    expect(app.page.get_by_role("region", name="Tables")).to_contain_text("P cannot be determined")
    app.button("Export").click()
    expect(app.page.locator(".menu-list").get_by_role("button").first).to_be_disabled()


def test_a_levelling_loop_is_weighted_by_its_lengths(app):
    new_project(app)
    Form(app, "point").add({"Name": "BM", "Height [m]": "100"})
    form = Form(app, "observation")
    form.choose("Kind", "height difference")
    form.fill({"sd of 1 km [mm]": 3})
    for station, target, rise, length in (("BM", "1", 1, 100), ("1", "2", 2, 300), ("2", "BM", -2.995, "0.6 km")):
        form.add({"Station": station, "Target": target, "Value [m]": rise, "Length of run [m]": length})
        assert_nothing_is_red(app)
    assert [app.point(name)["Height [m]"] for name in "12"] == ["100.9995", "102.9980"]
    expect(app.verdict).to_contain_text("σ₀ ratio 1.67")
    expect(app.map).to_contain_text("102.9980")
    expect(app.page.get_by_role("tab", name="Problems")).to_have_text("Problems 0")


def test_another_unit_is_converted_and_leaves_the_text_its_meaning(app):
    form = Form(app, "observation")
    form.choose("Kind", "distance")
    form.choose("Length unit", "feet")
    expect(form.remark).to_contain_text("stay in metres")
    assert app.text() == FREE_STATION
    form.add({"Station": "P", "Target": "C", "Value [ft]": "991.877"})
    assert float(app.wait().point("P")["East [m]"]) == pytest.approx(1180, abs=0.005)
    assert "dist C 302.32411 # typed as 991.877 ft" in " ".join(app.text().split())


def test_numbers_entered_in_the_wrong_unit_are_read_anew_on_request(app):
    form = Form(app, "point")
    form.choose("Length unit", "US survey feet")
    form.remark.get_by_role("button").click()
    expect(app.editor).to_contain_text("usft")
    assert app.wait().point("A")["East [usft]"] == "1000.0000"
    expect(form.remark).to_have_count(0)


@pytest.mark.parametrize(
    ("name", "fields", "label"),
    [
        ("point", {"Name": "A", "East [m]": "1", "North [m]": "2"}, "Name"),
        ("point", {"Name": "E", "East [m]": "1", "North [m]": "2.o"}, "North [m]"),
        ("observation", {"Station": "P", "Target": "", "Value [gon]": "1"}, "Target"),
        ("observation", {"Station": "P", "Target": "A", "Value [gon]": "431"}, "Value [gon]"),
    ],
)
def test_a_refusal_names_and_marks_its_field_and_keeps_what_was_typed(app, name, fields, label):
    form = Form(app, name)
    form.submit(fields)
    expect(form.alert).to_contain_text(f"{label.partition(' [')[0]}: ")
    expect(form.field(label)).to_be_focused()
    expect(form.field(label)).to_have_attribute("aria-invalid", "true")
    expect(form.element.locator("[aria-invalid=true]")).to_have_count(1)
    assert {label: form.field(label).input_value() for label in fields} == fields
    assert app.text() == FREE_STATION


def test_a_form_keeps_its_fields_while_closed_and_for_its_own_project_only(app):
    form = Form(app, "observation")
    form.choose("Kind", "zenith angle")
    typed = {"Station": "P", "Value [gon]": "99.1", "Target height [m]": "1.3", "Standard deviation [mgon]": "2"}
    form.fill(typed)
    Form(app, "point").fill({"Name": "N"})
    app.page.keyboard.press("Escape")
    form = Form(app, "observation")
    assert {label: form.field(label).input_value() for label in typed} == typed
    form.choose("Kind", "distance")
    expect(form.field("Standard deviation [mm]")).to_be_empty()
    new_project(app)
    expect(Form(app, "observation").field("Station")).to_be_empty()


def test_a_double_click_on_add_adds_once_and_is_not_refused(app):
    form = Form(app, "observation")
    form.fill({"Station": "P", "Target": "A", "Value [gon]": "0.0002"})
    app.button("Add").click()
    expect(form.field("Target")).to_be_empty()
    app.page.mouse.down(click_count=2)
    app.page.mouse.up(click_count=2)
    assert app.wait().text().count("0.0002") == 1
    expect(form.alert).to_be_empty()
