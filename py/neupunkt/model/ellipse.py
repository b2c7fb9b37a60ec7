"""Error ellipses."""

import math
from dataclasses import dataclass

import numpy as np

from neupunkt.arrays import Floats


@dataclass(frozen=True)
class Ellipse:
    """Semi-axes in metres, and the bearing of the major one, clockwise from north in [0, 180)."""

    major: float
    minor: float
    bearing_deg: float

    @classmethod
    def of(cls, covariance: Floats) -> "Ellipse":
        """From a covariance of east and north."""
        major, minor, bearing_rad = ellipse_axes(covariance)
        return cls(float(major), float(minor), math.degrees(bearing_rad) % 180)

    def covariance(self) -> Floats:
        sine, cosine = math.sin(math.radians(self.bearing_deg)), math.cos(math.radians(self.bearing_deg))
        axes = np.array([[self.major * sine, self.minor * cosine], [self.major * cosine, -self.minor * sine]])
        covariance: Floats = axes @ axes.T
        return covariance


def ellipse_axes(covariances: Floats) -> tuple[Floats, Floats, Floats]:
    """Major and minor semi-axes, and bearings in radians, of one covariance or a stack of them."""
    east, north, mixed = covariances[..., 0, 0], covariances[..., 1, 1], covariances[..., 0, 1]
    mean, spread = (east + north) / 2, np.hypot((north - east) / 2, mixed)
    # Twice, because a tiny negative angle rounds to pi the first time.
    bearing_rad = np.arctan2(2 * mixed, north - east) / 2 % math.pi % math.pi
    return np.sqrt(np.maximum(mean + spread, 0)), np.sqrt(np.maximum(mean - spread, 0)), bearing_rad
