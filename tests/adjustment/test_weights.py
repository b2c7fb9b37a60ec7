"""The standard deviations of observations that state none."""

import math

import pytest

from support.problems import codes
from support.surveys import solved


def test_default_precisions():
    result = solved(
        'units m dms\nsd direction 2" distance 2mm+2ppm levelling 3mm centring 1mm\n'
        "point A 0 0 10 fixed\npoint B 0 100 fixed\npoint C 500 0\n"
        "station A\ndir B 0\ndir C 90-00-00\ndist C 500\ndist C 500 sd 7mm\ndh C 1 length 4km"
    )
    second = math.radians(1 / 3600)
    expected = [math.hypot(2 * second, math.sqrt(2) * 0.001 / length) for length in (100, 500)]
    assert result.statistics.sd == pytest.approx([*expected, math.sqrt(0.003**2 + 2 * 0.001**2), 0.007, 0.006])
    assert "sd-assumed" not in codes(result.problems)


def test_centring_shows_in_an_angle_by_both_sights():
    text = "units m gon\nsd angle 1mgon centring-instrument 2mm centring-target 1mm\n"
    result = solved(text + "point A 0 0 fixed\npoint B 0 30 fixed\npoint C 40 0 fixed\nstation A\nangle B C 100")
    variance = (math.pi / 200_000) ** 2 + (0.002 * 50 / (30 * 40)) ** 2 + (0.001 / 30) ** 2 + (0.001 / 40) ** 2
    assert result.statistics.sd == pytest.approx([variance**0.5])
