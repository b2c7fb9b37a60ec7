"""Angular units in radians, and the one home of angle arithmetic."""

import math
from typing import TypeVar

import numpy as np

from neupunkt.arrays import Floats

Angle = TypeVar("Angle", float, Floats)

GON = math.pi / 200
DEGREE = math.pi / 180
ARCSEC = DEGREE / 3600


def signed_angle(radians: Angle) -> Angle:
    """The same angle in [-pi, pi)."""
    return (radians + math.pi) % math.tau - math.pi


def unpacked_degrees(packed: Floats) -> Floats:
    """From numbers such as 317.0449 for 317-04-49."""
    degrees, rest = np.divmod(np.round(np.abs(packed) * 1e4, 6), 1e4)
    unpacked: Floats = np.sign(packed) * (degrees + rest // 100 / 60 + rest % 100 / 3600)
    return unpacked
