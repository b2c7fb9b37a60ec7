"""What the drivers of Firefox and WebKit share. Playwright drives only its own patched builds of those browsers."""

import abc
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import pytest

from support.smoke import MOVED_NORTH, moved_example

TIMEOUT_S = 90
REQUIRE_SETTING = "NEUPUNKT_REQUIRE_BROWSERS"

END_KEY = "\ue010"
CONTROL_KEY = "\ue009"

Found = TypeVar("Found")


def missing_browser(reason: str) -> NoReturn:
    if os.environ.get(REQUIRE_SETTING):
        pytest.fail(f"{reason}, and {REQUIRE_SETTING} forbids skipping its tests", pytrace=False)
    pytest.skip(reason)


def wait_for(probe: Callable[[], Found], describe: Callable[[], str]) -> Found:
    deadline = time.monotonic() + TIMEOUT_S
    while not (found := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(describe())
        time.sleep(0.2)
    return found


class DrivenTab(abc.ABC):
    @abc.abstractmethod
    def go(self, url: str) -> None: ...

    @abc.abstractmethod
    def reload(self) -> None: ...

    @abc.abstractmethod
    def value(self, expression: str) -> Any:
        """The value of a JavaScript expression, as far as JSON can hold it. A promise is awaited."""

    @abc.abstractmethod
    def click(self, selector: str) -> None: ...

    @abc.abstractmethod
    def choose_file(self, selector: str, path: Path) -> None: ...

    @abc.abstractmethod
    def perform(self, source: dict[str, Any]) -> None:
        """Performs the actions of one WebDriver input source."""

    @abc.abstractmethod
    def take_errors(self) -> list[str]:
        """Uncaught errors, violations of the policy and calls of `console.error`. Any that are left fail the test."""

    def type(self, text: str) -> None:
        """Types where the focus is."""
        strokes = [{"type": move, "value": key} for key in text for move in ("keyDown", "keyUp")]
        self.perform({"type": "key", "id": "keyboard", "actions": strokes})

    def press_with_control(self, key: str) -> None:
        moves = [("keyDown", CONTROL_KEY), ("keyDown", key), ("keyUp", key), ("keyUp", CONTROL_KEY)]
        self.perform({"type": "key", "id": "keyboard", "actions": [{"type": move, "value": on} for move, on in moves]})

    def wait_until(self, expression: str) -> None:
        wait_for(
            lambda: self.value(f"Promise.resolve({expression}).then(Boolean)"),
            lambda: f"{expression} never held. The page says:\n{self.value('document.body.innerText')}",
        )

    def expect_result(self, north: str) -> None:
        self.wait_until(
            f"document.querySelector('[data-testid=points]')?.textContent.includes('{north}')"
            " && document.body.dataset.state === 'ready' && document.querySelector('[data-testid=map] .trace path')"
        )

    def open_moved_example(self, folder: Path) -> None:
        (folder / "moved.npt").write_text(moved_example(), encoding="utf-8")
        self.choose_file("[data-testid=open]", folder / "moved.npt")
        self.expect_result(MOVED_NORTH)

    def share(self) -> str:
        self.click("[data-testid=share]")
        self.wait_until("location.hash")
        return str(self.value("location.href"))
