"""Drives an installed Firefox over WebDriver BiDi."""

import contextlib
import itertools
import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect

from buildkit import browsers
from support.driven import TIMEOUT_S, DrivenTab, missing_browser, wait_for

# The tests use 127.0.0.1 alone, so Firefox's own background requests need no names resolved.
PREFERENCES = 'user_pref("network.dns.disabled", true);\n'


@contextlib.contextmanager
def running(profile: Path) -> Iterator["Firefox"]:
    executable = browsers.firefox() or missing_browser("Firefox is not installed")
    (profile / "user.js").write_text(PREFERENCES)
    command = [executable, "--headless", "--no-remote", "--remote-debugging-port=0", "--profile", profile]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        announcement = profile / "WebDriverBiDiServer.json"
        text = wait_for(lambda: announcement.exists() and announcement.read_text(), lambda: "Firefox did not start")
        with connect(f"ws://127.0.0.1:{json.loads(text)['ws_port']}/session", proxy=None, max_size=None) as socket:
            yield Firefox(socket)
    finally:
        process.terminate()
        process.wait()


class Firefox:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._numbers = itertools.count(1)
        self.page_errors: list[str] = []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])

    def send(self, method: str, **params: object) -> Any:
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(TIMEOUT_S))).get("id") != number:
            if message.get("method") == "log.entryAdded" and message["params"]["level"] == "error":
                self.page_errors.append(message["params"]["text"])
        if message["type"] == "error":
            raise RuntimeError(f"{method}: {message['message']}")
        return message["result"]

    @contextlib.contextmanager
    def fresh_tab(self, url: str) -> Iterator["Tab"]:
        """A tab with storage of its own. An error in the page fails the test."""
        profile = self.send("browser.createUserContext")["userContext"]
        self.page_errors.clear()
        try:
            tab = Tab(self, self.send("browsingContext.create", type="tab", userContext=profile)["context"])
            self.send("browsingContext.setViewport", context=tab.context, viewport={"width": 1366, "height": 768})
            tab.go(url)
            yield tab
            errors = tab.take_errors()
            assert not errors, errors
        finally:
            self.send("browser.removeUserContext", userContext=profile)


class Tab(DrivenTab):
    def __init__(self, firefox: Firefox, context: str) -> None:
        self._firefox = firefox
        self.context = context

    def go(self, url: str) -> None:
        self._firefox.send("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def reload(self) -> None:
        self._firefox.send("browsingContext.reload", context=self.context, wait="complete")

    def value(self, expression: str) -> Any:
        return json.loads(self._evaluate(f"Promise.resolve({expression}).then(JSON.stringify)").get("value", "null"))

    def click(self, selector: str) -> None:
        origin = {"type": "element", "element": self._element(selector)}
        steps = [
            {"type": "pointerMove", "x": 0, "y": 0, "origin": origin},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerUp", "button": 0},
        ]
        self.perform({"type": "pointer", "id": "mouse", "actions": steps})

    def choose_file(self, selector: str, path: Path) -> None:
        self._firefox.send("input.setFiles", context=self.context, element=self._element(selector), files=[str(path)])

    def perform(self, source: dict[str, Any]) -> None:
        self._firefox.send("input.performActions", context=self.context, actions=[source])

    def take_errors(self) -> list[str]:
        errors, self._firefox.page_errors = self._firefox.page_errors, []
        return errors

    def _element(self, selector: str) -> dict[str, str]:
        return {"sharedId": self._evaluate(f"document.querySelector({json.dumps(selector)})")["sharedId"]}

    def _evaluate(self, expression: str) -> Any:
        target = {"context": self.context}
        outcome = self._firefox.send("script.evaluate", expression=expression, target=target, awaitPromise=True)
        if outcome["type"] == "exception":
            raise RuntimeError(outcome["exceptionDetails"]["text"])
        return outcome["result"]
