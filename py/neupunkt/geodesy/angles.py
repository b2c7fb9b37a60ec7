"""Angular units in radians, and the one home of angle arithmetic."""

import math
from typing import TypeVar

from neupunkt.arrays import Floats

Angle = TypeVar("Angle", float, Floats)

GON = math.pi / 200
DEGREE = math.pi / 180
ARCSEC = DEGREE / 3600


def signed_angle(radians: Angle) -> Angle:
    """The same angle in [-pi, pi)."""
    return (radians + math.pi) % math.tau - math.pi
