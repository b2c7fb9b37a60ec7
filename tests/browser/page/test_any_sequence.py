"""Nothing typed or pasted is lost by any sequence of ordinary actions: seeded users, checked against a model."""

import contextlib
import itertools
import os
import random

import pytest
from playwright.sync_api import expect

from support.page import App, link_fragment
from support.store import read_store

SEEDS = range(int(os.environ.get("NEUPUNKT_SEEDS", "4")))
STEPS = 50
# The editor leaves lines that are out of sight out of the page, and the user must read them all.
TALL_WINDOW = {"width": 1100, "height": 2000}

# The page writes its history entry once a project is in the editor.
MARK_ARRIVALS = """
    const replace = history.replaceState.bind(history);
    history.replaceState = (...entry) => {
        replace(...entry);
        document.documentElement.dataset.arrived = "";
    };
"""


class User:
    """Knows which texts must be kept, and nothing of how the page keeps them."""

    def __init__(self, context, site, seed):
        self.context, self.site, self.random = context, site, random.Random(seed)
        self.numbers = itertools.count()
        # Each must be the text of a project, in the bin or outside it.
        self.present = set()
        # Typed over or undone on purpose. Each must be among the earlier versions.
        self.earlier = set()
        # No project may hold any other text.
        self.seen = set()
        self.tabs = []
        self.open_tab()

    def word(self):
        return f"w{next(self.numbers)}w"

    def project_text(self):
        return f"neupunkt 1\ntitle  Job {self.random.randrange(3)}\npoint {self.word()} 10 20 fixed\n"

    def look(self):
        expect(self.app.editor.locator(".cm-gap")).to_have_count(0)
        text = self.app.text()
        self.seen.add(text)
        return text

    def changed(self, before, after):
        self.present.discard(before)
        self.present.add(after)
        self.seen.add(after)

    @contextlib.contextmanager
    def arriving(self):
        self.app.page.evaluate("delete document.documentElement.dataset.arrived")
        yield
        self.app.page.wait_for_selector("html[data-arrived]", state="attached")
        self.look()

    def expect_to_open(self, text):
        self.app.expect_text(text)
        self.changed(None, text)

    def type(self):
        before, line = self.look(), f"# {self.word()}\n"
        self.app.type_at_end(line)
        self.app.expect_text(before + line)
        self.seen.update(before + line[:length] for length in range(len(line)))
        self.changed(before, before + line)

    def type_over_all(self):
        before, line = self.look(), f"neupunkt 1 # a fresh start, {self.word()}\n"
        self.app.editor.press("ControlOrMeta+a")
        self.app.page.keyboard.insert_text(line)
        self.app.expect_text(line)
        self.earlier.add(before)
        self.changed(before, line)

    def undo(self):
        self.type()
        before = self.look()
        self.app.button("Undo").click()
        self.earlier.add(before)
        self.changed(before, self.look())

    def new(self):
        self.app.button("New").click()
        self.look()

    def open_file(self):
        text = self.project_text()
        self.app.upload({"job.npt": text})
        self.expect_to_open(text)

    def paste_project(self):
        text = self.project_text()
        self.app.button("New").focus()
        self.app.paste(text)
        self.expect_to_open(text)

    def follow_link(self):
        text = self.project_text()
        self.app.page.goto(self.site + link_fragment(text))
        self.expect_to_open(text)

    def add_file_slowly(self):
        target, name = self.look(), self.word()
        table = f"name,east,north\n{name},1500.000,2500.000\n"
        with self.app.slow("import", lambda: self.app.upload({"more.csv": table}, "add")):
            if self.random.random() < 0.5:
                self.type()
                target = self.look()
            has_left = self.random.random() < 0.6
            if has_left:
                self.random.choice([self.new, self.open_file, self.follow_link])()
                self.type()
            shown = self.look()
        self.app.dialog.get_by_role("button", name="Add", exact=True).click()
        expect(self.app.dialog).to_have_count(0)
        if has_left:
            assert self.look() == shown
            self.app.button("Open it").click()
        joined = self.look()
        assert name in joined and set(target.split("\n")) <= set(joined.split("\n"))
        self.changed(target, joined)

    def import_slowly(self):
        name = self.word()
        files = {"points.csv": f"name,east,north\n{name},1,2\n", "more.csv": "name,east,north\nB,3,4\n"}
        with self.app.slow("import", lambda: self.app.drop(files)):
            self.new()
            self.type()
            shown = self.look()
        expect(self.app.notices).to_contain_text("is ready")
        assert self.look() == shown
        self.app.button("Open it").click()
        assert name in self.look()
        self.changed(None, self.look())

    def reload(self):
        text = self.look()
        self.app.page.reload()
        self.app.page.wait_for_selector("html[data-arrived]", state="attached")
        # Only another tab can have carried this text further.
        if self.look() != text:
            assert text not in self.present or text in read_store(self.app)["texts"].values()

    def type_and_reload_at_once(self):
        self.type()
        text = self.look()
        self.app.page.reload()
        self.app.expect_text(text)

    def go_back(self):
        if self.app.page.evaluate("navigation.canGoBack"):
            with self.arriving():
                self.app.page.evaluate("history.back()")

    def other_row(self):
        self.app.recent()
        rows = self.app.dialog.get_by_role("listitem").filter(has=self.app.page.get_by_role("button", name="Delete:"))
        return rows.nth(self.random.randrange(rows.count())) if rows.count() else None

    def reopen(self):
        if not (row := self.other_row()):
            self.app.close_dialog()
            return
        with self.arriving():
            row.locator(".entry").click()

    def delete(self):
        if row := self.other_row():
            button = row.get_by_role("button", name="Delete:")
            self.random.choice([button.click, button.dblclick])()
        self.app.close_dialog()

    def open_tab(self, beside=None):
        if len(self.tabs) == 2:
            self.tabs.pop(1 - self.tabs.index(beside or self.random.choice(self.tabs))).page.close()
        page = self.context.new_page()
        page.set_viewport_size(TALL_WINDOW)
        self.app = App(page).visit(self.site)
        self.tabs.append(self.app)
        self.look()

    def switch_tab(self):
        self.app = self.tabs[(self.tabs.index(self.app) + 1) % len(self.tabs)]
        self.app.page.bring_to_front()

    def type_in_both_tabs(self):
        """Single steps seldom bring two tabs to change the same project."""
        self.type()
        text = self.look()
        self.app.wait_until_kept()
        self.open_tab(beside=self.app)
        assert self.look() == text
        for _ in range(self.random.randint(2, 4)):
            self.type()
            self.switch_tab()

    def act(self):
        weights = {
            self.type: 8,
            self.switch_tab: 5,
            self.type_in_both_tabs: 1.5,
            **dict.fromkeys([self.new, self.reopen, self.delete, self.go_back, self.type_over_all], 2),
            **dict.fromkeys([self.open_file, self.paste_project, self.follow_link, self.undo, self.open_tab], 1.3),
            **dict.fromkeys([self.reload, self.type_and_reload_at_once, self.add_file_slowly, self.import_slowly], 1),
        }
        [action] = self.random.choices(list(weights), list(weights.values()))
        print(f"tab {self.tabs.index(self.app)}: {action.__name__}")
        action()


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_is_lost(profile, site, seed):
    context = profile()
    context.add_init_script(MARK_ARRIVALS)
    user = User(context, site, seed)
    for _ in range(STEPS):
        user.act()
    for tab in user.tabs:
        tab.page.close()

    next_day = App(context.new_page()).visit(site)
    next_day.wait_until_kept()
    store = read_store(next_day)
    texts = set(store["texts"].values())
    assert user.present - texts == set(), "lost"
    assert texts - user.seen == set(), "never written by the user"
    assert user.earlier <= {content["text"] for content in store["versionContents"].values()}
    assert {record["id"] for record in store["projects"]} == set(store["texts"])
