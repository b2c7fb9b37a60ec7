"""A project saved by any release gives the same result in every later one. The samples are never edited."""

import json
from pathlib import Path

import pytest

import neupunkt
from neupunkt.formats.npt.reader import read_npt
from neupunkt.formats.npt.writer import write_npt

SAMPLES = sorted((Path(__file__).parent / "stored").glob("*.npt"))


def assert_holds(found, expected):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value)
    else:
        assert found == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_frozen_sample_gives_its_result_also_when_rewritten(sample):
    text, expected = sample.read_text("utf-8"), json.loads(sample.with_suffix(".json").read_text("utf-8"))
    for version in (text, write_npt(read_npt(text))):
        assert_holds(neupunkt.parse(version).adjust().to_dict(), expected)


def test_a_newer_version_is_refused_with_one_clear_message():
    with pytest.raises(neupunkt.NeupunktError, match="version 2 of the format") as caught:
        neupunkt.parse("neupunkt 2\nsomething new\n")
    assert len(caught.value.problems) == 1
