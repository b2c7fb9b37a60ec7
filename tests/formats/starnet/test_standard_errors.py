"""Standard errors, their markers and their defaults."""

import math

import pytest

import neupunkt
from neupunkt.geodesy.angles import ARCSEC
from support.samples import GON, STARNET_HEAD, read


def test_standard_errors_and_markers():
    text = ".3D\nM S-B-T 1-0-0 5 90-0-0 2 0.003 * 1.5/1.2\n.UNITS GONS\nM S-B-T 1 5 100 & & 50\nL S-T 1 250 0.002\n"
    observations = read(STARNET_HEAD + text).observations
    expected = [2 * ARCSEC, 0.003, math.nan, math.nan, math.nan, 0.05 * GON, 0.002]
    assert observations.sd == pytest.approx(expected, nan_ok=True)
    assert observations.off.tolist() == [False, False, True, False, False, False, False]
    assert (observations.instrument_height[1], observations.target_height[1], observations.length[6]) == (1.5, 1.2, 250)


def test_defaults_follow_the_weighting_rules():
    text = STARNET_HEAD + "C A 0 0 ! !\nC B 0 100 ! !\nC P 200 0\nD A-P 200\nD B-P 223.607 0.004\nA A-P-B 90-00-00\n"
    text += "DB A\nDN B 0-0-0\nDN P 270-0-0\nDE\nE A 0 !\nL A-P 1 250\n"
    sd = {"distance": "1mm+5ppm", "angle": '2"', "direction": '1"', "levelling": "4mm", "centring-instrument": "1mm"}
    adjustment = neupunkt.parse(text, sd=sd).adjust()
    angle = math.hypot(2 * ARCSEC, 0.001 * math.hypot(100, 200) / (100 * 200))
    directions = [math.hypot(ARCSEC, 0.001 / length) for length in (100, 200)]
    expected = [math.hypot(0.002, 0.001), 0.004, angle, *directions, 0.002]
    assert [row.sd for row in adjustment.observations] == pytest.approx(expected, rel=1e-4)


def test_a_held_bearing_orients_the_network_exactly():
    text = STARNET_HEAD + "C A 0 0 ! !\nB A-B N90-00-00E !\nD A-B 400 !\nD A-P 500.01\nD B-P 300\nA B-A-P 90-00-05\n"
    adjustment = neupunkt.parse(text).adjust()
    assert (adjustment.points["B"].east, adjustment.points["B"].north) == pytest.approx((400, 0), abs=1e-6)
    assert adjustment.dof == 1
