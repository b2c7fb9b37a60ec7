"""The list of views, and what becomes of one that cannot be shown."""

from importlib import import_module

import pytest

from neupunkt.messages import BadValueError, coded
from neupunkt.views import VIEWS, show
from neupunkt.views.sheet import Text
from support.problems import codes, refused


def filled_by(monkeypatch, error):
    def fill(sheet):
        sheet.say("Before.")
        raise error

    monkeypatch.setattr("neupunkt.views.quality.fit.fill", fill)
    return show("fit", None)


@pytest.mark.parametrize("entry", VIEWS.values(), ids=VIEWS)
def test_each_entry_names_a_module_that_fills_a_sheet(entry):
    assert callable(import_module(f"neupunkt.views.{entry.group}.{entry.module}").fill)
    assert show(entry.id, None).title == str(entry.title)


def test_an_unknown_view_is_told_with_those_that_exist():
    with refused("unknown-view", views=list(VIEWS)):
        show("none", None)


def test_a_refusal_is_kept_as_problems_and_ends_the_sheet():
    sheet = show("fit", None)
    assert codes(sheet.refusal) == ["result-needed"]
    assert sheet.blocks == [Text(str(sheet.refusal[0]), "warning")]


def test_a_bad_value_is_a_refusal_too(monkeypatch):
    sheet = filled_by(monkeypatch, BadValueError(coded("some-fault", "After.")))
    assert codes(sheet.refusal) == ["some-fault"] and [block.text for block in sheet.blocks] == ["Before.", "After."]


def test_a_missing_package_passes_through_so_that_the_page_can_load_it(monkeypatch):
    with pytest.raises(ModuleNotFoundError):
        filled_by(monkeypatch, ModuleNotFoundError(name="geographiclib"))
