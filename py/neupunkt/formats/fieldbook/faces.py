"""Directions that were read in face two."""

import math

from neupunkt.geodesy.angles import DEGREE, signed_angle

_SAME_SIGHT = 0.1 * DEGREE


class Faces:
    """Turns the directions of one set into face one."""

    def __init__(self) -> None:
        self._first: dict[str, float] = {}

    def in_face_one(self, target: str, direction: float, zenith: float) -> float:
        """Without a zenith angle (NaN), face two shows only in being half a circle from an earlier reading."""
        first = self._first.get(target, math.nan)
        opposite = math.isnan(zenith) and abs(signed_angle(direction - first + math.pi)) < _SAME_SIGHT
        if zenith > math.pi or opposite:
            direction = (direction + math.pi) % math.tau
        self._first.setdefault(target, direction)
        return direction
