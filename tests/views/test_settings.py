"""Settings from a program or a command line."""

from neupunkt.views import show
from neupunkt.views.settings import from_words, ignored
from neupunkt.views.sheet import Sheet
from support.problems import codes, values
from support.small_projects import TRILATERATION
from support.surveys import solved


def faults(**settings):
    sheet = Sheet("", None, settings=settings)
    sheet.slider("size", "", 2, 1, 5, 1)
    sheet.choice("shape", "", {"round": "", "square": ""})
    sheet.toggle("filled", "")
    return [(problem.code, values(problem)) for problem in ignored(sheet)]


def test_settings_that_were_taken_are_no_fault():
    assert faults(size=3, shape="square", filled=True) == []


def test_a_value_that_was_not_taken_is_told_with_those_allowed():
    assert faults(size=9, shape="oval", filled="yes") == [
        ("bad-view-setting", {"key": "size", "value": "'9'", "lowest": 1, "highest": 5}),
        ("bad-view-setting", {"key": "shape", "value": "'oval'", "choices": ["round", "square"]}),
        ("bad-view-setting", {"key": "filled", "value": "'yes'"}),
    ]


def test_an_unknown_setting_is_told_with_those_that_exist():
    assert faults(colour="red") == [("view-setting-unused", {"key": "'colour'", "keys": ["size", "shape", "filled"]})]
    assert codes(ignored(show("fit", solved(TRILATERATION), settings={"colour": "red"}))) == ["view-setting-unused"]


def test_a_word_stays_text_where_the_view_takes_text():
    result = solved(TRILATERATION)
    assert from_words("relative", result, None, {"first": "7", "other": "7"}) == {"first": "7", "other": 7}
