"""Files that are refused as a whole, or do not go together."""

import pytest

from neupunkt.formats.reading import load
from support.problems import refused
from support.samples import OBSERVATIONS, POINTS, read


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty-file"),
        (b"\xef\xbb\xbf \r\n", "empty-file"),
        (b"%PDF-1.7\n", "pdf-file"),
        (b"\x89PNG\r\n\x1a\n\0\0", "picture-file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old-office-file"),
        (b"\x1f\x8b\x08\0", "compressed-file"),
        (b"{\\rtf1 A 1 2}", "rich-text-file"),
        (b"PK\x03\x04broken", "table-workbook-damaged"),
        (b"\x7fELF\x02\x01\0\0\0\x01\xff", "not-a-text-file"),
        ("Dear colleague,\nhere are the points.\n", "unknown-format"),
        ('{"format": 1, "points": {}}', "unknown-format"),
        ("<html><body>Points</body></html>", "unknown-xml"),
    ],
)
def test_bad_files(content, code):
    with refused(code) as problems:
        read(content)
    assert problems[0].source == "file0"


def test_a_point_that_is_given_twice():
    with refused("point-coordinate-differs", point="Tür", line=3) as problems:
        read("units m gon\norder east north\npoint Tür -5.5 2 fixed\nstation Tür\n dist 007 10.25\npoint Tür 1 2\n")
    assert problems[0].line == 6


def test_files_that_contradict_or_repeat_each_other():
    with refused("point-coordinate-differs", point="007", file="file0"):
        read(POINTS, POINTS.replace("1400.000", "1400.010"))
    with refused("file-given-twice"):
        read(OBSERVATIONS, OBSERVATIONS)


def test_a_file_past_the_stated_size_is_not_read(tmp_path, monkeypatch):
    monkeypatch.setattr("neupunkt.model.limits.MAX_FILE_BYTES", 10**6)
    (tmp_path / "big").write_bytes(bytes(10**6 + 1))
    with refused("file-too-large", megabytes=1):
        load(str(tmp_path / "big"))
