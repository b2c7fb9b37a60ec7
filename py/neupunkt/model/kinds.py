"""Every kind of observation: its keyword, its value and its derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.model.units import EAST, HEIGHT, NORTH, Units

EARTH_RADIUS_M = 6_371_000.0


class Sights(NamedTuple):
    """Lines from instrument to target. A zenith angle grows by `bend` radians per metre of length."""

    east: Floats
    north: Floats
    height: Floats
    bend: float = 0.0


# The value, and its derivative by each of the kind's axes at the target.
Measured = tuple[Floats, tuple[Floats, ...]]

# A sight of no length has no derivative. The floor makes it zero, and the diagnosis then names the point.
_SHORTEST_M = 1e-9


def _plan_length(sights: Sights) -> Floats:
    return np.maximum(np.sqrt(sights.east**2 + sights.north**2), _SHORTEST_M)


def _bearing(sights: Sights) -> Measured:
    squared = _plan_length(sights) ** 2
    return np.arctan2(sights.east, sights.north), (sights.north / squared, -sights.east / squared)


def _distance(sights: Sights) -> Measured:
    length = _plan_length(sights)
    return length, (sights.east / length, sights.north / length)


def _slope(sights: Sights) -> Measured:
    length = np.hypot(_plan_length(sights), sights.height)
    return length, (sights.east / length, sights.north / length, sights.height / length)


def _zenith(sights: Sights) -> Measured:
    plan = _plan_length(sights)
    squared = plan**2 + sights.height**2
    along = (sights.height / squared + sights.bend) / plan
    value = np.arctan2(plan, sights.height) + sights.bend * plan
    return value, (along * sights.east, along * sights.north, -plan / squared)


def _component(axis: int) -> Callable[[Sights], Measured]:
    return lambda sights: (sights[:3][axis], (np.ones_like(sights.east),))


@dataclass(frozen=True, eq=False)
class Kind:
    """`form` says what is measured: a sight, the difference of two sights, or the station's own position."""

    code: int
    name: str
    label: str
    keyword: str
    axes: tuple[int, ...]
    measure: Callable[[Sights], Measured]
    form: Literal["sight", "angle", "position"] = "sight"
    angular: bool = False

    @cached_property
    def horizontal_angle(self) -> bool:
        return self.measure is _bearing

    @cached_property
    def linear(self) -> bool:
        return len(self.axes) == 1

    @cached_property
    def spatial(self) -> bool:
        """Whether instrument and target heights matter."""
        return self.axes == _SPACE

    @cached_property
    def default_key(self) -> str:
        """The word that sets its default standard deviation."""
        return self.keyword if self.linear else self.name


_PLAN = (EAST, NORTH)
_SPACE = (EAST, NORTH, HEIGHT)

DIRECTION = Kind(0, "direction", "direction", "dir", _PLAN, _bearing, angular=True)
DISTANCE = Kind(1, "distance", "distance", "dist", _PLAN, _distance)
ANGLE = Kind(2, "angle", "angle", "angle", _PLAN, _bearing, "angle", angular=True)
AZIMUTH = Kind(3, "azimuth", "azimuth", "azimuth", _PLAN, _bearing, angular=True)
SLOPE = Kind(4, "slope", "slope distance", "slope", _SPACE, _slope)
ZENITH = Kind(5, "zenith", "zenith angle", "zenith", _SPACE, _zenith, angular=True)
LEVELLED = Kind(6, "height_difference", "height difference", "dh", (HEIGHT,), _component(HEIGHT))
VECTOR = (
    Kind(7, "vector_east", "vector east", "vector", (EAST,), _component(EAST)),
    Kind(8, "vector_north", "vector north", "vector", (NORTH,), _component(NORTH)),
    Kind(9, "vector_height", "vector height", "vector", (HEIGHT,), _component(HEIGHT)),
)
COORDINATE = (
    Kind(10, "east", "east coordinate", "coordinates", (EAST,), _component(EAST), "position"),
    Kind(11, "north", "north coordinate", "coordinates", (NORTH,), _component(NORTH), "position"),
    Kind(12, "height", "height", "coordinates", (HEIGHT,), _component(HEIGHT), "position"),
)
KINDS = (DIRECTION, DISTANCE, ANGLE, AZIMUTH, SLOPE, ZENITH, LEVELLED, *VECTOR, *COORDINATE)

# Tables to index with an array of codes.
IS_ANGULAR = np.array([kind.angular for kind in KINDS])
IS_HORIZONTAL_ANGLE = np.array([kind.horizontal_angle for kind in KINDS])
IS_LINEAR = np.array([kind.linear for kind in KINDS])
IS_POSITION = np.array([kind.form == "position" for kind in KINDS])
USES_AXIS = np.array([[axis in kind.axes for axis in _SPACE] for kind in KINDS])


def written_signs(units: Units) -> Floats:
    """For each kind, what turns its inner value into the one that the project writes."""
    signs = np.array([dict(units.columns)[kind.axes[0]] if kind.linear else 1.0 for kind in KINDS])
    return np.where(IS_HORIZONTAL_ANGLE, units.sense, signs)
