"""A program written against a release keeps working: every name, option, field and setting that it had is there."""

from pathlib import Path

import pytest

from support.surface import surface


@pytest.mark.parametrize("frozen", sorted(Path(__file__).parent.glob("surface-*.txt")), ids=lambda path: path.stem)
def test_nothing_released_is_gone(frozen):
    released = set(frozen.read_text("utf-8").splitlines())
    assert released
    assert sorted(released - surface()) == []
