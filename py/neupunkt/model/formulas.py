"""What can be measured on a line of sight, with its derivatives."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from neupunkt.arrays import Floats

EARTH_RADIUS_M = 6_371_000.0


class Sights(NamedTuple):
    """Lines from instrument to target."""

    east: Floats
    north: Floats
    height: Floats
    # What a zenith angle grows by, in radians per metre of length.
    curvature_and_refraction: float = 0.0


# The value, and its derivative by each of the kind's axes at the target.
Measured = tuple[Floats, tuple[Floats, ...]]

# A sight of no length has no derivative. The floor makes it zero, and the diagnosis then names the point.
_SHORTEST_M = 1e-9


def _plan_length(sights: Sights) -> Floats:
    return np.maximum(np.sqrt(sights.east**2 + sights.north**2), _SHORTEST_M)


def bearing(sights: Sights) -> Measured:
    squared = _plan_length(sights) ** 2
    return np.arctan2(sights.east, sights.north), (sights.north / squared, -sights.east / squared)


def distance(sights: Sights) -> Measured:
    length = _plan_length(sights)
    return length, (sights.east / length, sights.north / length)


def slope_distance(sights: Sights) -> Measured:
    length = np.hypot(_plan_length(sights), sights.height)
    return length, (sights.east / length, sights.north / length, sights.height / length)


def zenith_angle(sights: Sights) -> Measured:
    plan = _plan_length(sights)
    squared = plan**2 + sights.height**2
    along = (sights.height / squared + sights.curvature_and_refraction) / plan
    value = np.arctan2(plan, sights.height) + sights.curvature_and_refraction * plan
    return value, (along * sights.east, along * sights.north, -plan / squared)


def component(axis: int) -> Callable[[Sights], Measured]:
    return lambda sights: (sights[:3][axis], (np.ones_like(sights.east),))
