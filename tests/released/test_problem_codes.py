"""A code that programs may test never disappears, and a new one is listed on purpose."""

import re
from pathlib import Path

from buildkit.catalogue import all_marked
from buildkit.common import ROOT


def codes_in(folder=""):
    return {marked.code for marked in all_marked() if marked.code and marked.path.startswith(folder)}


def test_the_list_has_every_code_and_the_source_still_has_each():
    listed = Path(__file__).with_name("problem-codes.txt").read_text("utf-8").split()
    assert sorted(codes_in()) == listed


def test_the_manual_explains_the_codes_of_adjusting():
    rows = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/problem-codes.md").read_text("utf-8"), re.MULTILINE)
    assert set(re.findall(r"`([^`]+)`", " ".join(rows))) == codes_in("diagnosis/")
