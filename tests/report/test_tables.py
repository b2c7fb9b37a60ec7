"""The tables of points and observations."""

import re

import pytest

from neupunkt.adjustment.statistics import Use
from neupunkt.messages.language import speaking
from neupunkt.report.data import USE_NAMES
from neupunkt.report.remarks import ATTENTION, UNUSED
from neupunkt.report.tables import observations_table, points_table
from support.pseudo_language import pseudo_language
from support.small_projects import TRILATERATION
from support.surveys import solved

VECTOR = "units m gon\norder {}\npoint A 0 0 0 fixed\ncoordinates C 5 6 7\nstation A\nvector B 1 2 3\n"


def by_key(table):
    return {column.key: column for column in table.columns}


@pytest.mark.parametrize(("first", "second"), [("east", "north"), ("south", "west"), ("north", "west")])
def test_components_are_named_and_signed_by_the_axes_as_written(first, second):
    result = solved(VECTOR.format(f"{first} {second}"))
    columns = by_key(observations_table(result))
    assert dict(zip(columns["kind"].cells(), columns["length"].values, strict=True)) == {
        f"vector {first}": 1,
        f"vector {second}": 2,
        "vector height": 3,
        f"{first} coordinate": 5,
        f"{second} coordinate": 6,
        "height": 7,
    }
    assert list(by_key(points_table(result)))[1:3] == [first, second]


def test_rows_are_marked_by_what_became_of_them():
    result = solved(TRILATERATION + "dist A 60\ndist B 50 off\nstation A\ndist Lost 5\n")
    assert observations_table(result).marks.tolist() == [0, 0, 0, 0, ATTENTION, UNUSED, UNUSED]
    assert points_table(result).marks.tolist() == [0, 0, 0, 0, 0, UNUSED]


def test_another_language_changes_the_words_and_not_the_keys():
    result = solved(VECTOR.format("south west"))
    for table_of in (points_table, observations_table):
        with speaking(pseudo_language()):
            table = table_of(result)
        assert by_key(table).keys() == by_key(table_of(result)).keys()
        words = [table.title, *(f"{column.header} {column.help}" for column in table.columns)]
        words += [label for key in ("kind", "remark") if key in by_key(table) for label in by_key(table)[key].labels]
        assert set(re.findall("[A-Za-z]+", " ".join(words))) <= {"m", "mm", "gon"}


def test_the_json_has_a_word_for_every_use():
    assert USE_NAMES.keys() == set(Use)
