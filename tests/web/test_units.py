"""Runs the tests of the page's code that needs no browser, with Node's own test runner."""

import subprocess
from pathlib import Path

import pytest

from buildkit import tools


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.test.ts")), ids=lambda path: path.name)
def test_under_node(path):
    subprocess.run([tools.node(), path], check=True)
