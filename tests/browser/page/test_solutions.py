"""Choosing between two solutions, on the map and by keyboard."""

import pytest
from playwright.sync_api import expect

from support.page import centre
from support.undecided import ABOVE_OR_BELOW, LEFT_OR_RIGHT


def rings(app):
    """From top to bottom."""
    found = app.page.get_by_test_id("choice")
    expect(found).to_have_count(2)
    return sorted(found.all(), key=lambda ring: centre(ring)[1])


@pytest.mark.parametrize("width", [1366, 390])
@pytest.mark.parametrize(
    ("text", "header", "values"),
    [(LEFT_OR_RIGHT, "North [m]", [41.325, -41.325]), (ABOVE_OR_BELOW, "Height [m]", [120, 80])],
    ids=["in plan", "in height"],
)
def test_a_click_on_a_ring_chooses_that_solution_and_undo_offers_both_again(app, width, text, header, values):
    app.page.set_viewport_size({"width": width, "height": 844})
    app.open(text)
    expect(app.page.locator(".verdict.error, .problems .error")).to_have_count(0)
    for index, value in enumerate(values):
        app.page.mouse.click(*centre(rings(app.wait())[index]))
        expect(app.page.get_by_test_id("choice")).to_have_count(0)
        assert float(app.wait().point("P")[header]) == pytest.approx(value, abs=0.01)
        app.page.keyboard.press("ControlOrMeta+z")
        rings(app)
        assert app.text() == text


def test_typing_the_second_distance_offers_both_and_the_keyboard_chooses(app):
    before, last = LEFT_OR_RIGHT.rstrip().rsplit("\n", 1)
    app.open(before + "\n").type_at_end(last.strip())
    rings(app)
    app.wait().tab("Problems")
    app.page.locator(".problems").get_by_role("button", name="north -41").press("Enter")
    expect(app.editor).to_contain_text("point P")
    app.tab("Points")
    assert float(app.wait().point("P")["North [m]"]) == pytest.approx(-41.325, abs=0.01)

    app.page.keyboard.press("ControlOrMeta+z")
    upper, _ = rings(app)
    expect(upper).to_be_enabled()
    upper.press("Enter")
    expect(app.editor).to_contain_text("point P")
    assert float(app.wait().point("P")["North [m]"]) == pytest.approx(41.325, abs=0.01)


def test_the_rings_of_an_earlier_text_choose_nothing(app):
    app.open(LEFT_OR_RIGHT).type_at_end("nonsense")
    app.wait("error")
    for ring in rings(app):
        expect(ring).to_be_disabled()
