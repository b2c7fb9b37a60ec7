"""Embacher's triangle, found in a project."""

import pytest

from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.reader import read_npt
from neupunkt.methods.triangle_conditions import conditions_of, triangles_in


def test_a_triangle_of_directions_gives_the_projects_residuals():
    text = """units m gon\nsd direction 1mgon distance 5mm\ndatum free
        station A\ndir B 390.0000\ndir C 340.0030\ndist B 100.004\ndist C 141.421
        station B\ndir C 120.0010\ndir A 20.0000
        station C\ndir A 50.0020\ndir B 0.0000"""
    (triangle,) = triangles_in(adjust(read_npt(text)))
    assert conditions_of(triangle, 1.0, 1.0, steps=8).residuals == pytest.approx(triangle.residuals, rel=1e-5)
