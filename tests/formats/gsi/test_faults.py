import pytest

from support.gsi_records import STATION, book_of
from support.problems import codes, refused, the
from support.samples import GSI, gsi, read


def to_target(*words):
    return STATION + gsi(("110002", "T"), *words)


@pytest.mark.parametrize(
    ("text", "code", "line", "expected"),
    [
        (GSI[:-8], "gsi-word-cut-short", 9, {}),
        (to_target(("21.324", 1061000)), "dms-out-of-range", 2, {"minutes": 61}),
        (to_target(("21.320", 5)), "gsi-wrong-unit-digit", 2, {"index": 21, "digit": "'0'"}),
        (to_target(("31..02", 5)), "gsi-wrong-unit-digit", 2, {"index": 31, "digit": "'2'"}),
        (to_target(("21.322", "12x4")), "gsi-not-digits", 2, {"index": 21}),
        (to_target(("21.322", 40000001)), "angle-beyond-full-circle", 2, {"index": 21}),
        (to_target(("22.322", -5)), "gsi-negative-zenith", 2, {}),
        (to_target(("21.322", 1), ("21.322", 2)), "gsi-word-twice", 2, {"index": 21}),
        (to_target(("2x.322", 1)), "gsi-malformed-word", 2, {"width": 23}),
        (to_target(("331.08", "-")), "gsi-staff-reading-incomplete", 2, {}),
        (STATION + gsi(("21.322", 1)), "gsi-shot-without-target", 2, {}),
        (gsi(("410001", 21), ("43....", 1500)), "gsi-station-code-without-name", 1, {}),
        (STATION, "field-book-empty", 1, {}),
    ],
)
def test_bad_files(text, code, line, expected):
    with refused(code, **expected) as problems:
        read(text)
    assert the(problems, code).line == line


def test_the_reader_stops_after_too_many_errors():
    with refused("too-many-errors") as problems:
        book_of(gsi(("110002", "T"), ("2x.322", 1)) * 300)
    assert codes(problems).count("gsi-malformed-word") == 200
