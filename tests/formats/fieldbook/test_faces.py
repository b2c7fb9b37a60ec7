import math

import pytest

from neupunkt.formats.fieldbook.faces import Faces
from support.field_books import GON


def in_face_one(*shots):
    faces = Faces()
    return [faces.in_face_one(target, direction * GON, zenith * GON) / GON for target, direction, zenith in shots]


def test_a_zenith_angle_tells_the_face():
    assert in_face_one(("A", 250, 301), ("A", 50, 99), ("A", 250, 99)) == pytest.approx([50, 50, 250])


def test_without_one_face_two_is_half_a_circle_from_the_first_direction_to_the_same_target():
    shots = [("A", 399.99), ("B", 199.99), ("A", 200.01), ("A", 201)]
    assert in_face_one(*((*shot, math.nan) for shot in shots)) == pytest.approx([399.99, 199.99, 0.01, 201])
