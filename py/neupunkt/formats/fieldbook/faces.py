"""Directions that were read in face two."""

import math

from neupunkt.geodesy.angles import DEGREE, signed_angle
from neupunkt.model.kinds import DIRECTION, ZENITH

_SAME_SIGHT = 0.1 * DEGREE


class Faces:
    """Turns the directions of one set into face one."""

    def __init__(self) -> None:
        self._first: dict[str, float] = {}

    def in_face_one(self, target: str, direction: float, zenith: float) -> float:
        """Without a zenith angle (NaN), face two shows only in being half a circle from an earlier reading."""
        turned, first = DIRECTION.from_face_two(direction), self._first.get(target, math.nan)
        is_face_two = (
            abs(signed_angle(turned - first)) < _SAME_SIGHT if math.isnan(zenith) else ZENITH.is_face_two(zenith)
        )
        if is_face_two:
            direction = turned
        self._first.setdefault(target, direction)
        return direction
