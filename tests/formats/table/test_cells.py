"""Where one cell ends and the next begins, and which row is a header."""

import pytest

from support.samples import places, read, rows


def test_short_values_under_a_long_header_are_not_taken_as_aligned():
    assert places(read("point east north height\nA 1 2 3\nB 4 5\n")) == {"A": (1, 2, 3), "B": (4, 5, None)}


@pytest.mark.parametrize("gap", [",", "\t", "   "])
def test_names_that_look_like_headers_or_record_codes_are_names(gap):
    assert read("point,east,north,fixed\nE,,,no\nA,1,2,yes\nN,,,no\n".replace(",", gap)).names == ["E", "A", "N"]
    text = "from,to,dir [gon],dist\nC,A,1,5\nC,B,2,6\nD,A,3,7\nD,B,4,8\n".replace(",", gap)
    assert rows(read(text))[-1] == ("dist", "D B", 8)
    assert rows(read("kind,from,to,value\ndist,P,E,5\ndist,P,N,?\n".replace(",", gap)))[0] == ("dist", "P E", 5)


def test_a_comma_and_a_blank_between_whole_numbers():
    assert places(read("1, 1000, 2000\n", order="east-north")) == {"1": (1000, 2000, None)}
