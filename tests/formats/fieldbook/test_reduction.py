import pytest

from neupunkt.formats.fieldbook.book import LevelRun, LevelSetup, StaffReading
from neupunkt.messages import coded
from support.field_books import book, network_of, placed, setup
from support.problems import codes, refused, values
from support.samples import rows

OF_THE_READER = coded("of-the-reader", "Something is amiss.")


def test_shots_that_give_nothing_are_left_out():
    network = network_of(book(setup("S", ("S", 1), ("A",), ("B", 2)), setup("Q", ("Q", 1), line=5)))
    assert rows(network) == [("dir", "S B", 2)]
    assert placed(network.problems) == [
        ("shot-to-own-station", 2, "warning"),
        ("shot-without-reading", 3, "warning"),
        ("shot-to-own-station", 6, "warning"),
    ]
    assert values(network.problems[0]) == {"station": "S"}


@pytest.mark.parametrize(("last_gon", "expected"), [(398, ["zeniths-near-zero"]), (302, [])])
def test_zenith_angles_that_look_like_elevation_angles(last_gon, expected):
    assert codes(network_of(book(setup("S", ("A", 0, 1), ("B", 9, 3), ("C", 20, last_gon)))).problems) == expected


def test_the_readers_error_refuses_the_book_together_with_those_of_the_reduction():
    field_book = book(setup("S", ("A", 0, 100, -5)))
    field_book.report(OF_THE_READER, 3)
    with refused("of-the-reader") as problems:
        network_of(field_book)
    assert placed(problems) == [("length-not-positive", 2, "error"), ("of-the-reader", 3, "error")]
    assert {problem.source for problem in problems} == {"job"}


def test_on_one_line_remarks_come_last():
    field_book = book(setup("S", ("A", 0), ("A", 0)))
    field_book.remark(coded("on-the-whole", "It is a short file."), 1, "note")
    field_book.report(OF_THE_READER, 1, "warning")
    assert codes(network_of(field_book).problems) == ["of-the-reader", "shots-meaned", "on-the-whole"]


def test_the_order_of_rows_in_a_book_of_shots_and_levelling():
    levels = [
        LevelSetup([StaffReading(line, back, 2.0)], [StaffReading(line + 1, fore, 1.0)])
        for line, back, fore in [(3, "A", "B"), (5, "B", "C")]
    ]
    network = network_of(book(setup("S", ("A", 0)), level_runs=[LevelRun(levels)]))
    assert [names for _, names, _ in rows(network)] == ["A B", "S A", "B C"]


def test_an_empty_book():
    with refused("field-book-empty"):
        network_of(book(setup("S")))
