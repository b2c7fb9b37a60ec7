"""`read` and `parse`, and their options."""

import subprocess
import sys
import typing

import pytest

import neupunkt
from neupunkt.api.project import ReadOptions
from neupunkt.formats.import_options import IMPORT_OPTIONS
from support.problems import refused
from support.small_projects import UNITLESS


def test_each_import_option_has_a_keyword():
    hints = typing.get_type_hints(ReadOptions)
    assert {key: typing.get_args(hints[key]) for key in IMPORT_OPTIONS} == {
        key: tuple(option.choices) for key, option in IMPORT_OPTIONS.items()
    }


def test_an_open_question_names_its_keyword():
    with refused("angle-unit-unstated") as problems:
        neupunkt.parse(UNITLESS)
    assert all(word in problems[0].message for word in ("angle_unit='gon'", "'deg'", "'packed'"))
    assert "slope  A" in neupunkt.parse(UNITLESS, angle_unit="gon", columns={"distance": "slope"}).text


def test_a_wrong_keyword_or_answer_is_named():
    with refused("bad-import-option") as problems:
        neupunkt.parse(UNITLESS, angle_unit="grad")
    assert "'grad'" in problems[0].message
    with pytest.raises(TypeError, match="angles"):
        neupunkt.parse(UNITLESS, angles="gon")


def test_a_project_text_loads_no_other_reader():
    script = "import neupunkt, sys; neupunkt.parse('neupunkt 1').text; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not any(
        word in loaded for word in ("formats.table", "formats.gsi", "formats.starnet", "formats.gama", "openpyxl")
    )
