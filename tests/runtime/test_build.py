"""The build's guards, and what it must put into dist/."""

import re

import pytest

from buildkit import commands, common, site, wheels
from buildkit.common import DIST


@pytest.mark.parametrize(
    ("setting", "address"),
    [
        ("", None),
        ("https://example.org/survey", "https://example.org/survey/"),
        ("https://example.org/index.html", "https://example.org/index.html"),
    ],
)
def test_site_address(setting, address, monkeypatch):
    monkeypatch.setenv(site.ADDRESS_SETTING, setting)
    assert site.configured_address() == address


@pytest.mark.parametrize("setting", ["example.org", "https://example.org/#x", "file:///site/"])
def test_a_useless_site_address_stops_the_build(setting, monkeypatch, capsys):
    monkeypatch.setenv(site.ADDRESS_SETTING, setting)
    assert commands.main([]) == 1
    assert site.ADDRESS_SETTING in capsys.readouterr().err


def test_an_unknown_command_shows_the_usage(capsys):
    assert commands.main(["tset"]) == 2
    assert "usage:" in capsys.readouterr().err


def test_locks_hold_no_download_addresses():
    assert '"resolved"' not in (common.ROOT / "package-lock.json").read_text(encoding="utf-8")
    for lock in common.read_tree(common.BUILDKIT / "locks").values():
        assert all(re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]+)?", line) for line in lock.decode().splitlines())


def test_the_notices_cover_what_ships():
    notices = (DIST / "licences.txt").read_text(encoding="utf-8")
    covered = set(re.findall(r"^=+\n(\S+) \S+\n=+$", notices, re.MULTILINE))
    assert covered >= {"Pyodide", "CPython", "numpy", "micropip", "openpyxl", "et_xmlfile", "geographiclib"}
    assert covered >= {"plotly.js", "@plotly/d3", "preact", "comlink", "@codemirror/view"}
    assert "are not in its WebAssembly wheel" in notices


def test_the_worker_installs_the_wheels_that_ship():
    installer = (common.ROOT / "web/src/engine/python.ts").read_text(encoding="utf-8")
    assert set(re.findall(r'"([^"]+\.whl)"', installer)) == {wheel.file_name for wheel in wheels.OPTIONAL_WHEELS}


def test_the_single_file_is_small_enough():
    assert (DIST / site.SINGLE_FILE).stat().st_size <= 18_000_000
