"""Finds the browsers that the tests and the benchmark drive, and installs Chromium if there is none."""

import os
import shutil
from pathlib import Path

from buildkit import tools
from buildkit.common import BuildError, run, say

CHROMIUM_NAMES = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
]
FIREFOX_NAMES = [
    "firefox-esr",
    "firefox",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
]


def chromium() -> str | None:
    """None leaves the choice to Playwright, which then takes its own download."""
    return _find("NEUPUNKT_CHROMIUM", CHROMIUM_NAMES)


def firefox() -> str | None:
    return _find("NEUPUNKT_FIREFOX", FIREFOX_NAMES)


def webkit_driver() -> str | None:
    return _find("NEUPUNKT_WEBKIT_DRIVER", ["WebKitWebDriver"])


def set_up_chromium() -> None:
    if chromium():
        return
    if _is_root_on_debian():
        say("Installing Debian's chromium")
        env = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        run("apt-get", "update", "-qq", env=env)
        run("apt-get", "install", "-qq", "--no-install-recommends", "chromium", env=env)
    else:
        # This returns at once, with no network, when the browser is there already.
        run(tools.PYTHON, "-m", "playwright", "install", "chromium")


def _find(setting: str, names: list[str]) -> str | None:
    if chosen := os.environ.get(setting):
        if found := shutil.which(chosen):
            return found
        raise BuildError(f"{setting} is {chosen}, which is not a program. Give the browser's path, or unset it.")
    return next(filter(None, map(shutil.which, names)), None)


def _is_root_on_debian() -> bool:
    release = Path("/etc/os-release")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return is_root and release.exists() and "ID=debian" in release.read_text(encoding="utf-8").splitlines()
