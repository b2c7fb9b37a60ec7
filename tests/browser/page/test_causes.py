"""The verdict names a cause or a doubt. Its one click mends the text, and undo takes that back."""

import pytest
from playwright.sync_api import expect

from neupunkt.examples import example_texts

DISTURBED, SITE = (example_texts()[name] for name in ("disturbed-control", "site-3d"))
SOUND = DISTURBED.replace("5512.684  2391.057", "5512.725  2391.034")
# A free station's height would take up a wrong instrument height.
LEVELLED_SITE = SITE + "station A\n  dh S1 1.196\nstation B\n  dh S1 -0.569\n"
LAPTOP, PHONE = {"width": 1366, "height": 650}, {"width": 390, "height": 844}
# Whether the text's first word and all of its last clause are on the screen, and cut by nothing around them.
ENDS_ARE_SEEN = """(verdict) => {
    const isSeen = (span, stop) => {
        const range = new Range();
        range.setStart(span.firstChild, 0);
        range.setEnd(span.firstChild, stop ?? span.textContent.length);
        const frames = [span, verdict.closest(".fold-line"), document.documentElement];
        return [...range.getClientRects()].every((words) => frames.every((frame) => {
            const { left, right, bottom } = frame.getBoundingClientRect();
            return words.left >= left - 1 && words.right <= right + 1 && words.bottom <= bottom + 1;
        }));
    };
    return isSeen(verdict.firstChild, verdict.textContent.indexOf(":")) && isSeen(verdict.lastChild);
}"""


def longer(text, by_m):
    lines = [line.split() for line in text.split("\n")]
    return "\n".join(
        " ".join([*words[:2], f"{float(words[2]) + by_m:.3f}"] if words[:1] == ["dist"] else words) for words in lines
    )


SWAPPED_NAMES = SOUND.replace("D  109.7586\n  dist  D", "B  109.7586\n  dist  B").replace(
    "B  278.9091\n  dist  B", "D  278.9091\n  dist  D"
)
# The text with its mistake, and words that the click must bring into it.
MISTAKES = {
    "control point": (DISTURBED, "point C 5512.684 2391.057 #"),
    "swapped axes": (SOUND.replace("5480.215  1965.430", "1965.430  5480.215"), "point B 5480.215 1965.430 fixed"),
    "swapped names": (SWAPPED_NAMES, "dir D 109.7586 dist D"),
    "wrong name": (SOUND.replace("dir   B  351.7197", "dir   A  351.7197"), "dir B 351.7197"),
    "face": (SOUND.replace("109.4720", "309.4720"), "309.4720 face 2"),
    "prism constant": (longer(SOUND, 0.034), "estimate offset"),
    "instrument height": (LEVELLED_SITE.replace("hi 1.562", "hi 1.652"), "station S1 hi 1.56"),
    "target height": (SITE.replace("ht 1.800", "ht 1.300"), "97.8676 ht 1.80"),
    "reading": (SOUND.replace("424.110", "424.210"), "424.210 off"),
}


def mend_and_undo(app, button, text, words):
    button.click()
    expect(app.page.locator(".verdict")).to_have_class("verdict passed")
    # The editor holds only the lines in view.
    app.page.set_viewport_size(LAPTOP)
    assert words in " ".join(app.wait().text().split())
    app.page.keyboard.press("ControlOrMeta+z")
    expect(app.page.locator(".verdict")).not_to_have_class("verdict passed")
    assert app.wait().text() == text


@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_verdict_keeps_the_cause_in_view_and_its_click_mends_the_text(app, mistake):
    text, words = MISTAKES[mistake]
    app.open(text)
    button = app.page.locator(".verdict .fold-buttons button")
    for size in (PHONE, LAPTOP):
        app.page.set_viewport_size(size)
        expect(button).to_be_in_viewport(ratio=1)
        app.page.wait_for_function(ENDS_ARE_SEEN, arg=app.verdict.element_handle(), timeout=5000)
    label = button.text_content()
    mend_and_undo(app, button, text, words)

    app.show_view("Quality", "causes")
    first = app.view.locator(".actions button").first
    expect(first).to_have_text(label)
    expect(first).to_be_in_viewport(ratio=1)
    expect(app.view.get_by_role("img").first).to_be_attached()
    mend_and_undo(app, first, text, words)


@pytest.mark.parametrize("size", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_a_doubt_is_amber_with_an_icon_of_its_own_and_one_click_settles_it(app, size):
    def looks():
        verdict = app.page.locator(".verdict")
        colour = verdict.evaluate("(verdict) => getComputedStyle(verdict).backgroundColor")
        return colour, verdict.locator("> .icon path").get_attribute("d")

    app.page.set_viewport_size(size)
    green, tick = looks()
    app.open(DISTURBED)
    amber, triangle = looks()
    text = SOUND.replace("station Q", "station q")
    app.open(text)
    expect(app.page.locator(".verdict")).to_have_class("verdict doubtful")
    colour, icon = looks()
    assert colour == amber != green and icon not in (tick, triangle)
    button = app.page.locator(".verdict .fold-buttons button")
    expect(button).to_be_in_viewport(ratio=1)
    app.page.wait_for_function(ENDS_ARE_SEEN, arg=app.verdict.element_handle(), timeout=5000)

    app.tab("Report")
    expect(app.page.frame_locator("iframe").locator(".verdict.doubtful")).to_have_text(app.verdict.text_content())
    app.tab("Map")
    mend_and_undo(app, button, text, "station Q dir P")


def test_a_typed_slip_is_marked_on_the_map_led_to_from_its_view_and_in_the_report(app):
    app.open(SOUND).retype_line("point D", "point D 4968.432 2410.776 fixed")
    expect(app.verdict).to_contain_text("control point D")
    expect(app.wait().map.get_by_text(" mm").filter(has_not_text="ellipses")).to_have_count(1)

    app.show_view("Quality", "blunders")
    expect(app.view.locator(".blocks button").first).not_to_have_text("Switch it off")
    app.show_view("Quality", "causes")
    app.view.get_by_role("row", name="control point D").get_by_role("button").click()
    expect(app.cursor_line()).to_contain_text("point D")

    app.tab("Report")
    expect(app.page.frame_locator("iframe").get_by_role("heading", name="Causes", exact=True)).to_be_attached()
