"""The gallery, the lessons and the help. The lessons' own wording drives the browser; see docs/lessons.md."""

import re

import pytest
from playwright.sync_api import expect

from buildkit.common import ROOT
from neupunkt.examples import example_texts
from neupunkt.views import quality, study, tools
from support.lessons import GALLERY, Pupil, is_shown, steps_of
from support.page import App, link_fragment

# Links that people have kept hold these names and step numbers.
RELEASED = (ROOT / "tests/browser/page/samples/lessons-v1.txt").read_text("utf-8").splitlines()
AXE = (ROOT / "node_modules/axe-core/axe.min.js").read_text("utf-8")
VIOLATIONS = """async (element) => {
    const { violations } = await axe.run(element, { resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)}`));
}"""


@pytest.fixture
def pupil(app):
    return Pupil(app)


@pytest.mark.parametrize("name", GALLERY)
def test_the_lesson_holds_word_for_word(pupil, name):
    pupil.start(name)
    steps = steps_of(name)
    for number, step in enumerate(steps, 1):
        place = f"lessons/{name}.md, step {number}"
        assert step.unchecked == [], f"{place} has words that this test cannot follow"
        shown = " ".join(pupil.step.text_content().split())
        assert shown == f"{number} of {len(steps)} {step.heading}Try{plain(step.task)}Notice{plain(step.notice)}"
        before = pupil.sees()
        pupil.carry_out(step.task)
        after = pupil.sees()
        missing = [words for words in step.quotations if not is_shown(words, after)]
        assert missing == [], f"{place} quotes what the page does not show:\n{after}"
        assert not all(is_shown(words, before) for words in step.quotations), f"{place} quotes nothing new"
        if number < len(steps):
            pupil.app.button("Next step").click()


def plain(markdown):
    """Of a quotation with an ellipsis, only the end is shown."""
    markdown = re.sub(r"_([^_]+)_", lambda quoted: quoted[1].split("…")[-1].strip(), markdown)
    return re.sub(r"\[([^\]]+)\]\(#\)|[*_`]", r"\1", markdown)


def test_every_example_has_a_lesson_and_no_released_step_has_moved():
    assert GALLERY.keys() == example_texts().keys()
    steps = {f"{name} {number} {step.heading}" for name in GALLERY for number, step in enumerate(steps_of(name), 1)}
    assert steps >= set(RELEASED)


def test_a_quotation_leads_to_its_place_or_says_that_it_is_missing(app, pupil):
    pupil.start("gotthardt-tolerance")
    quotation, hint = pupil.step.get_by_role("link", name="120 mm"), pupil.lesson.get_by_role("status")
    quotation.click()
    expect(hint).to_contain_text("not among the results")
    pupil.carry_out(steps_of("gotthardt-tolerance")[0].task)
    row = app.view.get_by_role("row", name="CB east")
    expect(row).not_to_be_in_viewport()
    quotation.click()
    expect(row).to_be_in_viewport()
    expect(hint).to_be_empty()


def test_an_example_leaves_the_open_work_among_the_recent_projects(app, pupil):
    app.type_at_end("# not to be lost")
    work = app.text()
    pupil.start("traverse")
    app.retype_line("neupunkt 1", "# changed")
    app.button("Start again").click()
    expect(app.editor).to_contain_text("neupunkt 1")
    app.menu("Open", "Recent projects")
    app.dialog.get_by_role("button", name=re.compile("^Yard")).first.click()
    expect(pupil.lesson).to_have_count(0)
    assert app.text() == work


def test_a_link_carries_the_step_and_the_pupils_changes(app, pupil, profile):
    pupil.start("jordan-intersection")
    app.retype_line("50-10-49", "angle B P 50-10-59")
    app.button("Next step").click()
    app.page.get_by_test_id("share").click()
    expect(app.page.get_by_role("img", name="QR code")).to_be_visible()

    # The lesson needs no Python, so this visitor gets none.
    context = profile()
    context.route("**/pyodide.asm.wasm-*", lambda route: None)
    other = Pupil(App(context.new_page()).visit(app.page.url))
    expect(other.step).to_contain_text("2 of 3 Which angle matters most?")
    expect(other.app.editor).to_contain_text("50-10-59")

    for lesson, words in [
        ({"id": "traverse", "step": 99.5}, "3 of 3"),
        ({"id": "traverse", "step": -1}, "1 of 3"),
        ({"id": "constructor", "step": 1}, "does not have the lesson"),
    ]:
        other.page.evaluate("(hash) => { location.hash = hash }", link_fragment("neupunkt 1\n", {"lesson": lesson}))
        expect(other.lesson).to_contain_text(words)

    other.app.button("Examples").click()
    expect(other.page.locator(".card img")).to_have_count(len(GALLERY))
    assert other.page.evaluate("Promise.all([...document.images].map((image) => image.decode())).then(() => true)")
    expect(other.page.locator("body")).to_have_attribute("data-state", "loading")


def test_every_view_and_lesson_leads_to_a_heading_of_the_help(app):
    app.button("Help").click()
    menu = app.dialog.get_by_label("Page", exact=True)
    expect(menu).to_have_value("project-format")
    # Through the whole help in one call, which is much quicker than a call for each page.
    headings, links = menu.evaluate(
        """async (menu) => {
            const headings = [], links = [];
            for (const { value } of menu.options) {
                menu.value = value;
                menu.dispatchEvent(new Event("change", { bubbles: true }));
                await new Promise((resolve) => setTimeout(resolve));
                for (const { dataset } of document.querySelectorAll("[data-anchor]"))
                    headings.push(dataset.anchor ? `${value}#${dataset.anchor}` : value);
                for (const link of document.querySelectorAll(".help a[href^='#help/']"))
                    links.push(link.getAttribute("href").slice("#help/".length));
            }
            return [headings, links];
        }"""
    )
    assert links and {*links, *(entry["help"] for entry in GALLERY.values())} <= set(headings)
    assert {f"methods/{view}" for view in [*study.VIEWS, *tools.VIEWS]} <= set(headings)
    app.page.keyboard.press("Escape")

    opened = {}
    for view in quality.VIEWS:
        app.show_view("Quality", view)
        app.button("How it works").click()
        title = "Causes of a bad fit" if view == "causes" else "How the adjustment works"
        expect(app.dialog.get_by_role("article")).to_have_accessible_name(title)
        opened[view] = app.dialog.locator("h4:focus").text_content()
        app.page.keyboard.press("Escape")
    assert opened == {
        "fit": "Tests",
        "causes": "Reading the evidence",
        "blunders": "Blunders",
        "reliability": "Internal and external reliability",
        "relative": "Precision",
    }


def test_the_single_file_has_the_help_and_the_lessons(dist, new_context):
    app = App(new_context(offline=True).new_page()).visit((dist / "neupunkt.html").as_uri())
    app.button("Help").click()
    article = app.dialog.get_by_role("article")
    expect(article.get_by_role("cell", name="point A 100 200 fixed", exact=True)).to_be_visible()
    article.get_by_role("link", name="robust run").click()
    expect(article.get_by_role("heading", name="The robust run")).to_be_in_viewport()
    assert "#" not in app.page.url

    search = app.dialog.get_by_role("searchbox")
    search.fill("<b>(")
    expect(article).to_have_text("No section has all these words.")
    search.fill("covariances triangle")
    article.get_by_role("link", name="The project text › Covariances").click()
    expect(article.get_by_role("heading", name="Covariances")).to_be_focused()
    app.button("Open as a project").last.click()
    expect(app.editor).to_contain_text("covariance 3 mm")

    app.button("Help").click()
    app.button("Lessons").click()
    app.button("levelling-loop").click()
    expect(Pupil(app).step).to_contain_text("Share out the misclosure")


@pytest.mark.parametrize(("theme", "width"), [("dark", 1366), ("light", 390)])
def test_all_fits_and_is_reached_by_keyboard_and_axe_finds_nothing(app, pupil, theme, width):
    page, keyboard = app.page, app.page.keyboard
    page.set_viewport_size({"width": width, "height": 768})
    page.emulate_media(color_scheme=theme)
    page.evaluate(AXE)

    def check(element):
        assert element.evaluate(VIOLATIONS) == []
        assert element.evaluate("(element) => element.scrollWidth <= element.clientWidth")
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    def tab_and_enter(name):
        button = app.button(name).element_handle()
        for _ in range(12):
            keyboard.press("Tab")
            if button.evaluate("(button) => button === document.activeElement"):
                return keyboard.press("Enter")
        pytest.fail(f"Tab does not reach {name}")

    app.button("Examples").press("Enter")
    expect(app.button("Traverse")).to_be_visible()
    check(app.dialog)
    tab_and_enter("Free station")
    expect(pupil.lesson).to_be_focused()
    tab_and_enter("Next step")
    expect(pupil.step).to_contain_text("2 of")
    check(pupil.lesson)
    pupil.lesson.focus()
    tab_and_enter("Read more")
    expect(app.dialog.get_by_role("heading", name="Observations")).to_be_focused()
    check(app.dialog)
    keyboard.press("Escape")
    expect(app.button("Read more")).to_be_focused()
    app.button("Close the lesson").press("Enter")
    expect(app.button("Examples")).to_be_focused()
    expect(pupil.lesson).to_have_count(0)
