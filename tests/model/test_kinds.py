"""A kind of observation knows its own rules."""

import math

import pytest

from neupunkt.geodesy.angles import GON
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.kinds import DIRECTION, DISTANCE, KINDS, LEVELLED, SLOPE, ZENITH
from neupunkt.model.precision import DEFAULTS
from support.problems import refused


@pytest.mark.parametrize(
    ("kind", "read", "in_face_one"),
    [(DIRECTION, 250, 50), (DIRECTION, 50, 250), (ZENITH, 302, 98), (DISTANCE, 302, 302)],
)
def test_a_reading_in_face_two(kind, read, in_face_one):
    assert kind.from_face_two(read * GON) == pytest.approx(in_face_one * GON)
    assert kind.is_face_two(read * GON) == (kind is ZENITH)


@pytest.mark.parametrize(
    ("kind", "value", "code"),
    [
        (DISTANCE, 0.0, "length-not-positive"),
        (SLOPE, -1.0, "length-not-positive"),
        (ZENITH, -0.1, "zenith-out-of-range"),
        (ZENITH, 6.3, "zenith-out-of-range"),
    ],
)
def test_a_value_outside_its_range_is_refused_and_a_planned_one_is_not(kind, value, code):
    NetworkBuilder().observe(kind, "A", "B", math.nan)
    with refused(code):
        NetworkBuilder().observe(kind, "A", "B", value)


def test_every_default_that_a_project_can_state_belongs_to_a_kind():
    used = {kind.default_for(has_length=has_length) for kind in KINDS for has_length in (False, True)}
    assert used == set(DEFAULTS.values())
    assert LEVELLED.default_for(has_length=True).key == "levelling"
