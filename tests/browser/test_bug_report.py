"""What the engine's client gives for a bug report when Python raises, the worker dies or nothing starts."""

import re
from pathlib import Path
from typing import Any

import pytest
from playwright.sync_api import Page, expect

import neupunkt
from buildkit import wheels
from support.page import FREE_STATION, App, link_fragment
from support.smoke import EXAMPLE_NORTH, expect_result

# Importing the page's own chunk again gives the client that the page uses.
CLIENT = "(await import(document.querySelector('link[href*=client-]').href))"
SECRET = "title Confidential site"


@pytest.fixture
def errors(page: Page) -> list[str]:
    """What was given to console.error."""
    logged: list[str] = []
    page.on("console", lambda message: logged.append(message.text) if message.type == "error" else None)
    return logged


@pytest.fixture
def started(page: Page, site: str) -> Page:
    page.goto(site)
    expect_result(page, EXAMPLE_NORTH)
    return page


def failure_of(page: Page, call: str, argument: dict[str, Any]) -> dict[str, str]:
    failure: dict[str, str] = page.evaluate(
        f"async (call) => {CLIENT}.engine.call(...call).catch(({{ message, report }}) => ({{ message, report }}))",
        [call, argument],
    )
    return failure


def break_edits(page: Page, statement: str) -> None:
    """Makes the call "edit" run this Python statement."""
    code = f"""
import neupunkt.bridge as bridge
answer = bridge._session.answer
def broken(call, argument, progress):
    if call == "edit":
        {statement}
    return answer(call, argument, progress)
bridge._session.answer = broken
"""
    page.workers[-1].evaluate("(code) => void pyodide.runPython(code)", code)


def assert_names_the_software(report: str) -> None:
    assert report.startswith(f"Neupunkt {neupunkt.__version__} (")
    assert f"Pyodide {wheels.pyodide_version()}, numpy {wheels.NUMPY.version}\nBrowser: Mozilla/" in report


def test_a_python_exception(started: Page, errors: list[str]) -> None:
    break_edits(started, "1 / 0")
    failure = failure_of(started, "edit", {"text": SECRET})
    report = failure["report"]
    assert_names_the_software(report)
    assert f"Call: edit\nMessage: {failure['message']}\n" in report
    assert re.search(r'File "neupunkt/bridge/__init__.py", line \d+, in handle', report)
    assert report.endswith("ZeroDivisionError: division by zero")
    assert SECRET not in report and "Traceback" not in failure["message"]
    assert errors == [report]


def test_an_exception_that_quotes_the_project_is_cut(started: Page) -> None:
    break_edits(started, "raise ValueError(argument['text'])")
    report = failure_of(started, "edit", {"text": FREE_STATION + SECRET})["report"]
    assert "ValueError" in report and SECRET not in report


def test_a_refusal_is_no_bug(started: Page, errors: list[str]) -> None:
    break_edits(started, "raise MemoryError")
    failure = failure_of(started, "edit", {"text": SECRET})
    assert "out of memory" in failure["message"]
    assert failure["report"] == "" and errors == []


def test_a_worker_that_dies_in_a_call(started: Page, errors: list[str]) -> None:
    break_edits(started, "__import__('os').abort()")
    report = failure_of(started, "edit", {"text": SECRET})["report"]
    assert_names_the_software(report)
    assert "Call: edit\nMessage: The computation stopped unexpectedly" in report
    assert "worker.js:" in report and SECRET not in report
    assert report in errors


def test_a_failed_download(page: Page, site: str, errors: list[str]) -> None:
    page.route("**/numpy.tar-*", lambda route: route.fulfill(status=503))
    page.goto(site)
    expect(page.locator("body")).to_have_attribute("data-state", "error")
    # The page tries again with fresh workers, so the status is read in a moment when it shows the error.
    status = page.evaluate(
        f"""async () => {{
            const {{ engine }} = {CLIENT};
            while (document.body.dataset.state !== "error") await new Promise((later) => setTimeout(later, 10));
            return engine.status.value;
        }}"""
    )
    assert status["stage"] == "failed"
    assert_names_the_software(status["report"])
    assert f"Call: start\nMessage: {status['label']}\n" in status["report"]
    assert "numpy.tar: the server answered 503" in status["report"]
    assert status["report"] in errors


def test_a_failed_start_names_neither_the_users_folder_nor_the_link(page: Page, dist: Path) -> None:
    page.add_init_script("Worker.prototype.postMessage = () => { throw new Error('no messages') }")
    fragment = link_fragment(FREE_STATION)
    with page.expect_console_message(lambda message: "Call: start" in message.text) as logged:
        page.goto((dist / "neupunkt.html").as_uri() + fragment)
    report = logged.value.text
    assert_names_the_software(report)
    assert "no messages" in report and "neupunkt.html:" in report
    assert "/dist/" not in report and fragment[:20] not in report


def test_the_user_is_offered_the_text_and_keeps_the_project(started: Page, errors: list[str]) -> None:
    app = App(started).open(FREE_STATION.replace("234.309", "234.409"))
    before = app.text()
    break_edits(started, "1 / 0")
    app.button("Switch it off").click()
    app.button("Text for a bug report").click()
    expect(app.dialog.get_by_role("textbox", name="Bug report")).to_have_value(errors[0])
    started.context.grant_permissions(["clipboard-read", "clipboard-write"])
    app.button("Copy the text").click()
    expect(app.dialog.get_by_role("status")).not_to_be_empty()
    assert "ZeroDivisionError" in started.evaluate("navigator.clipboard.readText()")
    assert app.text() == before
