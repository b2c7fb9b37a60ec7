"""Smoke tests of the site and the single file in the installed Firefox and WebKit."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path

import pytest

from buildkit.serving import Server
from support import firefox, webkit
from support.driven import END_KEY, DrivenTab, wait_for
from support.smoke import EXAMPLE_NORTH, MOVED_NORTH

FreshTab = Callable[[str], AbstractContextManager[DrivenTab]]


@pytest.fixture(scope="module", params=["firefox", "webkit"])
def fresh_tab(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Iterator[FreshTab]:
    if request.param == "webkit":
        yield webkit.fresh_tab
    else:
        with firefox.running(tmp_path_factory.mktemp("firefox")) as started:
            yield started.fresh_tab


def expect_typing_to_survive_a_reload(tab: DrivenTab, north: str) -> None:
    typed = "document.querySelector('.cm-line')?.textContent.endsWith(' # typed')"
    tab.click(".cm-line")
    tab.type(f"{END_KEY} # typed")
    tab.wait_until(f"{typed} && document.querySelector('[data-testid=keeping][data-status=kept]')")
    tab.reload()
    tab.expect_result(north)
    assert tab.value(typed)


def test_load_adjust_keep_and_share(fresh_tab: FreshTab, site: str, tmp_path: Path) -> None:
    with fresh_tab(site) as sender:
        sender.expect_result(EXAMPLE_NORTH)
        sender.open_moved_example(tmp_path)
        expect_typing_to_survive_a_reload(sender, MOVED_NORTH)
        link = sender.share()
    with fresh_tab(link) as receiver:
        receiver.expect_result(MOVED_NORTH)


def test_reload_with_the_server_stopped(fresh_tab: FreshTab, dist: Path, serve: Callable[[Path], Server]) -> None:
    server = serve(dist)
    with fresh_tab(server.url) as tab:
        tab.wait_until("document.querySelector('[data-offline=ready]')")
        server.stop()
        tab.go(f"{server.url}?never-cached")
        tab.expect_result(EXAMPLE_NORTH)


def test_single_file(fresh_tab: FreshTab, dist: Path, tmp_path: Path) -> None:
    copy = shutil.copy(dist / "neupunkt.html", tmp_path / "neupunkt ä (1).html")
    with fresh_tab(copy.as_uri()) as tab:
        tab.expect_result(EXAMPLE_NORTH)
        tab.open_moved_example(tmp_path)
        expect_typing_to_survive_a_reload(tab, MOVED_NORTH)


def test_the_shortcuts_work_on_the_report_and_no_script_runs_in_it(fresh_tab: FreshTab, site: str) -> None:
    frame = "document.querySelector('[data-testid=report]')"
    with fresh_tab(site) as tab:
        tab.expect_result(EXAMPLE_NORTH)
        tab.click(".cm-line")
        tab.type(f"{END_KEY} # typed")
        tab.click("[role=tab][id$=-report]")
        tab.wait_until(f"document.body.dataset.state === 'ready' && {frame}?.contentDocument.querySelector('h1')")
        has_run = tab.value(f"""(({{ contentDocument: report }}) => {{
            report.body.append(Object.assign(report.createElement("script"), {{ text: "document.title = 'ran'" }}));
            return report.title === "ran";
        }})({frame})""")
        assert not has_run
        tab.click("[data-testid=report]")
        assert tab.value(f"document.activeElement === {frame}")
        tab.press_with_control("z")
        tab.wait_until("!document.querySelector('.cm-line').textContent.endsWith(' # typed')")
        assert all("script" in error.lower() for error in tab.take_errors())


def test_the_driver_notices_errors_in_the_page(fresh_tab: FreshTab, tmp_path: Path) -> None:
    page = tmp_path / "faulty.html"
    page.write_text("<button onclick=\"console.error('logged'); throw new Error('thrown')\">Fail</button>")
    with fresh_tab(page.as_uri()) as tab:
        tab.click("button")
        tab.reload()
        assert len(wait_for(tab.take_errors, lambda: "No error was noticed")) == 2
