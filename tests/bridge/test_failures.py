"""Calls that get no answer."""

import pytest

from support.bridge import reply

TEXT = "point A height 10 fixed\nstation A\ndh B 1"


def reply_when_raising(monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr("neupunkt.bridge.session.adjust", fail)
    return reply("compute", text=TEXT)


def test_a_fault_in_the_program_keeps_its_traceback_from_the_user(monkeypatch):
    failed = reply_when_raising(monkeypatch, ZeroDivisionError())
    assert failed["code"] == "program-fault"
    assert "Traceback" in failed["traceback"] and "Traceback" not in failed["failure"]


def test_lack_of_memory_is_no_fault_in_the_program(monkeypatch):
    failed = reply_when_raising(monkeypatch, MemoryError())
    assert failed["code"] == "out-of-memory" and "traceback" not in failed


@pytest.mark.parametrize("name", ["openpyxl", "geographiclib"])
def test_a_missing_optional_package_is_asked_for(monkeypatch, name):
    assert reply_when_raising(monkeypatch, ModuleNotFoundError(name=name)) == {"needs": name}


def test_any_other_missing_module_is_a_fault(monkeypatch):
    assert reply_when_raising(monkeypatch, ModuleNotFoundError(name="scipy"))["code"] == "program-fault"


def test_a_view_lets_the_need_of_a_package_through(monkeypatch):
    def fill(_):
        raise ModuleNotFoundError(name="geographiclib")

    monkeypatch.setattr("neupunkt.views.quality.reliability.fill", fill)
    assert reply("view", id="reliability", point=None, settings={}, theme="light") == {"needs": "geographiclib"}
