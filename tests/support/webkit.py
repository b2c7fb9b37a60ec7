"""Drives WebKitGTK, which has Safari's engine, over WebDriver on a virtual screen."""

import contextlib
import http.client
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from buildkit import browsers
from support.driven import TIMEOUT_S, DrivenTab, missing_browser, wait_for

ELEMENT_KEY = "element-6066-11e4-a52e-4f735466cecf"
# With no graphics card, compositing nearly doubles the work.
SETTINGS = {"GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
# WebDriver gives no access to the console, so the page keeps a list, from the time that it has loaded.
WATCH_FOR_ERRORS = """window.errorsForTests ??= ((errors, log) => {
    addEventListener("error", (event) => errors.push(event.message));
    addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));
    addEventListener("securitypolicyviolation", (event) => errors.push(`violation of ${event.violatedDirective}`));
    console.error = (...parts) => { errors.push(parts.join(" ")); log(...parts); };
    return errors;
})([], console.error)"""


@contextlib.contextmanager
def fresh_tab(url: str) -> Iterator["Tab"]:
    """A browser of its own, whose storage outlasts reloads and ends with it. An error in the page fails the test."""
    driver = browsers.webkit_driver()
    if not driver or not shutil.which("Xvfb"):
        missing_browser("WebKit is not installed (Debian's packages webkit2gtk-driver and xvfb)")
    with tempfile.TemporaryDirectory() as temporary, _virtual_screen() as display:
        port = _free_port()
        places = {f"XDG_{kind}_HOME": temporary for kind in ("CACHE", "CONFIG", "DATA")}
        env = {**os.environ, **places, **SETTINGS, "DISPLAY": display}
        log = Path(temporary) / "driver.log"
        with log.open("wb") as output, _running([driver, f"--port={port}"], env=env, stdout=output, stderr=output):
            wait_for(lambda: _is_listening(port), lambda: f"WebKit's driver did not start:\n{log.read_text()}")
            tab = Tab(port)
            try:
                tab.go(url)
                yield tab
                errors = tab.take_errors()
                assert not errors, errors
            finally:
                tab.send("DELETE", "")


class Tab(DrivenTab):
    def __init__(self, port: int) -> None:
        self._port = port
        self._errors: list[str] = []
        self._session_path = "/session"
        capabilities = {"timeouts": {"script": TIMEOUT_S * 1000, "pageLoad": TIMEOUT_S * 1000}}
        self._session_path += "/" + self.send("POST", "", capabilities={"alwaysMatch": capabilities})["sessionId"]
        self.send("POST", "/window/rect", width=1366, height=900)

    def send(self, method: str, path: str, **parameters: object) -> Any:
        """Any WebDriver command, by its path below the session's."""
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self._port, timeout=2 * TIMEOUT_S)) as driver:
            driver.request(method, self._session_path + path, json.dumps(parameters) if method == "POST" else None)
            response = driver.getresponse()
            value = json.load(response)["value"]
        if response.status != http.HTTPStatus.OK:
            raise RuntimeError(f"{method} {path}: {value['error']}: {value['message']}")
        return value

    def go(self, url: str) -> None:
        self._navigate("/url", url=url)

    def reload(self) -> None:
        self._navigate("/refresh")

    def value(self, expression: str) -> Any:
        return self.send("POST", "/execute/sync", script=f"return (async () => ({expression}))()", args=[])

    def click(self, selector: str) -> None:
        self.send("POST", f"{self._element(selector)}/click")

    def perform(self, source: dict[str, Any]) -> None:
        self.send("POST", "/actions", actions=[source])

    def choose_file(self, selector: str, path: Path) -> None:
        self.send("POST", f"{self._element(selector)}/value", text=str(path))

    def take_errors(self) -> list[str]:
        errors, self._errors = self._errors + self.value("window.errorsForTests?.splice(0) ?? []"), []
        return errors

    def _navigate(self, path: str, **parameters: object) -> None:
        self._errors = self.take_errors()
        self.send("POST", path, **parameters)
        self.value(WATCH_FOR_ERRORS)

    def _element(self, selector: str) -> str:
        return "/element/" + self.send("POST", "/element", using="css selector", value=selector)[ELEMENT_KEY]


@contextlib.contextmanager
def _running(command: list[str], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """Ends the program, and whatever it started."""
    with subprocess.Popen(command, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            os.killpg(process.pid, signal.SIGTERM)


@contextlib.contextmanager
def _virtual_screen() -> Iterator[str]:
    # Xvfb takes a free display, and prints its number once it is ready.
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
    with _running(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as screen:
        yield f":{int(screen.stdout.readline())}"


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
