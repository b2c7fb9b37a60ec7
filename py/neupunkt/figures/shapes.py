"""Outlines as (x, y) pairs, with NaN between the pieces."""

import math

import numpy as np
from numpy.typing import ArrayLike

from neupunkt.arrays import Floats


def segments(starts: ArrayLike, ends: ArrayLike) -> Floats:
    """Either may be one place for all."""
    first, second = np.broadcast_arrays(np.reshape(starts, (-1, 2)), np.reshape(ends, (-1, 2)))
    return np.stack([first, second, np.full(first.shape, np.nan)], axis=1).reshape(-1, 2)


def ellipses(
    centres: ArrayLike, major: ArrayLike, minor: ArrayLike, bearing_rad: ArrayLike, corners: int = 72
) -> Floats:
    """One or many. The bearing is that of the major axis, clockwise from up."""
    turn = np.append(np.linspace(0, math.tau, corners + 1), np.nan)
    along, across = np.reshape(major, (-1, 1)) * np.cos(turn), np.reshape(minor, (-1, 1)) * np.sin(turn)
    sine, cosine = np.sin(np.reshape(bearing_rad, (-1, 1))), np.cos(np.reshape(bearing_rad, (-1, 1)))
    outline = np.stack([along * sine + across * cosine, along * cosine - across * sine], axis=2)
    places: Floats = (np.reshape(centres, (-1, 1, 2)) + outline).reshape(-1, 2)
    return places


def rings(centres: ArrayLike, radius: float) -> Floats:
    """Unlike an open marker, a ring hides nothing of what lies within it."""
    return ellipses(centres, radius, radius, 0.0, 32)


def arc(centre: ArrayLike, radius: float, from_bearing_rad: float, to_bearing_rad: float) -> Floats:
    bearings = np.linspace(from_bearing_rad, to_bearing_rad, 33)
    places: Floats = np.asarray(centre, dtype=float) + radius * np.column_stack([np.sin(bearings), np.cos(bearings)])
    return places


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value) + 1e-9)
    return power * max(step for step in (1, 2, 5) if step * power <= value * (1 + 1e-8))
