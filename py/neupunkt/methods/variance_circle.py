"""The circle that gives the axes of an error ellipse (Gotthardt 1943).

The diagram is not a map. A place in it is a pair (u, v) of variances, u to the right and v up.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from neupunkt.arrays import Floats
from neupunkt.messages import coded
from neupunkt.model.problems import ProblemError

Place = tuple[float, float]

_ROUNDING = 1e-9


class Diameter(NamedTuple):
    """For one bearing. From the foot D to `near_a` is the variance along it, and to `opposite` across."""

    foot: Place
    near_a: Place
    opposite: Place
    along: float
    across: float
    covariance: float


@dataclass(frozen=True)
class VarianceCircle:
    """The paper's m_x², m_y² and m_v², which is the covariance and may be negative."""

    north: float
    east: float
    mixed: float

    def __post_init__(self) -> None:
        if not self.eccentricity <= self.radius * (1 + _ROUNDING):
            raise ProblemError(coded("not-a-covariance", "This is no covariance: O would lie outside the circle."))

    @classmethod
    def of(cls, covariance: Floats) -> "VarianceCircle":
        """From a covariance of east and north."""
        return cls(float(covariance[1, 1]), float(covariance[0, 0]), float(covariance[0, 1]))

    @property
    def radius(self) -> float:
        return (self.north + self.east) / 2

    @property
    def eccentricity(self) -> float:
        """OM."""
        return math.hypot((self.north - self.east) / 2, self.mixed)

    @property
    def largest(self) -> float:
        """OE, the square of the major semi-axis."""
        return self.radius + self.eccentricity

    @property
    def smallest(self) -> float:
        return max(self.radius - self.eccentricity, 0.0)

    @property
    def bearing(self) -> float | None:
        """Of the major axis. A round ellipse has none."""
        if self.eccentricity <= _ROUNDING * self.radius:
            return None
        return math.atan2(2 * self.mixed, self.north - self.east) / 2 % math.pi % math.pi

    @property
    def centre(self) -> Place:
        return (self.east - self.north) / 2, 0.0

    def named_points(self) -> dict[str, Place]:
        """Without E and F for a round ellipse."""
        points = {"A": (-self.north, 0.0), "B": (self.east, 0.0), "C": (0.0, 0.0), "O": (0.0, -self.mixed)}
        if self.bearing is not None:
            axes = self.diameter(self.bearing)
            points |= {"E": axes.near_a, "F": axes.opposite}
        return points | {"M": self.centre}

    def diameter(self, bearing: float) -> Diameter:
        right, up, middle = -math.cos(2 * bearing), math.sin(2 * bearing), self.centre[0]
        foot = -middle * right - self.mixed * up
        foot_place, end, other = ((middle + at * right, at * up) for at in (foot, self.radius, -self.radius))
        covariance = middle * up - self.mixed * right
        return Diameter(foot_place, end, other, max(self.radius - foot, 0.0), max(self.radius + foot, 0.0), covariance)

    def bearing_towards(self, place: Place) -> float:
        """The bearing whose diameter ends in the direction of this place."""
        return math.atan2(place[1], self.centre[0] - place[0]) / 2 % math.pi
