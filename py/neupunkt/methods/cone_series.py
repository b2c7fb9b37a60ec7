"""Hristow's series for a cone with one standard parallel, with their misprints mended. Numbers are his equations'.

x runs north and y east, in metres from where the standard parallel meets the central meridian.
"""

import math
from typing import NamedTuple

from neupunkt.geodesy.projection import Projection

# Within this field the series are good to about a millimetre.
FIELD_M, LONGEST_LINE_M = (100e3, 150e3), 50e3


class SeriesLine(NamedTuple):
    """The geodesic's length, and its grid bearings at both ends."""

    length_m: float
    start_bearing: float
    end_bearing: float


class ConeSeries:
    def __init__(self, projection: Projection) -> None:
        ellipsoid, self.parallel = projection.ellipsoid, math.radians(projection.parallels_deg[0])
        self.t = math.tan(self.parallel)
        self.h = (ellipsoid.eccentricity * math.cos(self.parallel)) ** 2 / (1 - ellipsoid.eccentricity**2)
        self.normal_radius_m = float(ellipsoid.normal_radius_m(self.parallel))
        self.mean_radius_m = self.normal_radius_m / math.sqrt(1 + self.h)

    def to_grid(self, latitude: float, longitude_difference: float) -> tuple[float, float]:
        """x by (9) and y by (10)."""
        t, h, p, w = self.t, self.h, latitude - self.parallel, longitude_difference * math.cos(self.parallel)
        x = (
            (1 - h + h**2 - h**3) * p
            + 1.5 * t * (h - 2 * h**2) * p**2
            + t * w**2 / 2
            - t**2 * (1 - h + h**2) * p * w**2 / 2
            + (1 + h - 3 * t**2 * h - 3 * h**2 + 21 * t**2 * h**2) * p**3 / 6
            + t * (1 - h) * p**4 / 24
            - 0.75 * t**3 * h * p**2 * w**2
            - t**3 * w**4 / 24
            + (5 + 3 * t**2) * p**5 / 120
            - t**2 * p**3 * w**2 / 12
            + t**4 * p * w**4 / 24
        )
        y = (
            w
            - t * (1 - h + h**2) * p * w
            - 1.5 * t**2 * (h - 2 * h**2) * p**2 * w
            - t**2 * w**3 / 6
            - t * (1 + h - 3 * t**2 * h) * p**3 * w / 6
            + t**3 * (1 - h) * p * w**3 / 6
            - t**2 * p**4 * w / 24
            + t**4 * w**5 / 120
        )
        return x * self.normal_radius_m, y * self.normal_radius_m

    def to_geographic(self, x: float, y: float) -> tuple[float, float, float]:
        """The latitude by (11), the longitude difference by (12) and the convergence by (14)."""
        t, h, x, y = self.t, self.h, x / self.normal_radius_m, y / self.normal_radius_m
        p = (
            (1 + h) * x
            - 1.5 * t * (h + h**2) * x**2
            - t * (1 + h) * y**2 / 2
            - t**2 * (1 - 2 * h - 3 * h**2) * x * y**2 / 2
            - (1 + 5 * h - 3 * t**2 * h + 7 * h**2 - 18 * t**2 * h**2) * x**3 / 6
            - t * (1 - 26 * h) * x**4 / 24
            + t * (1 - 2 * t**2 + 5 * h + t**2 * h) * x**2 * y**2 / 4
            + t**3 * (1 - 2 * h) * y**4 / 8
            + (5 - 3 * t**2) * x**5 / 120
            + (2 * t**2 - 3 * t**4) * x**3 * y**2 / 6
            + (3 * t**4 - t**2) * x * y**4 / 8
        )
        w = (
            y
            + t * x * y
            + t**2 * (x**2 * y - y**3 / 3)
            + t**3 * (x**3 * y - x * y**3)
            + t**4 * (x**4 * y - 2 * x**2 * y**3 + y**5 / 5)
        )
        return self.parallel + p, w / math.cos(self.parallel), t * w

    def scale_at_latitude(self, latitude: float) -> float:
        """(23)"""
        t, h, p = self.t, self.h, latitude - self.parallel
        return (
            1
            + (1 - h + h**2) * p**2 / 2
            + t * (1 + 3 * h - 7 * h**2) * p**3 / 6
            + (5 + 3 * t**2 - 2 * h - 3 * t**2 * h) * p**4 / 24
            + t * (7 + 4 * t**2) * p**5 / 40
        )

    def scale_by_normal_radius(self, x: float, y: float) -> float:
        """(24)"""
        t, h, x, y = self.t, self.h, x / self.normal_radius_m, y / self.normal_radius_m
        return (
            1
            + (1 + h) * x**2 / 2
            + t * (1 - 3 * h - 4 * h**2) * x**3 / 6
            - t * (1 + h) * x * y**2 / 2
            + (1 + 3 * t**2 - 2 * h + 3 * t**2 * h) * x**4 / 24
            - t**2 * (3 - h) * x**2 * y**2 / 4
            + t**2 * (1 + h) * y**4 / 8
            + self._fifth_order_scale(x, y)
        )

    def scale_by_mean_radius(self, x: float, y: float) -> float:
        """(26)"""
        t, h, x, y = self.t, self.h, x / self.mean_radius_m, y / self.mean_radius_m
        return (
            1
            + x**2 / 2
            + t * (8 - 36 * h + 19 * h**2) * x**3 / 48
            - t * (8 - 4 * h + 3 * h**2) * x * y**2 / 16
            + (1 + 3 * t**2 - 4 * h - 3 * t**2 * h) * x**4 / 24
            - t**2 * (3 - 7 * h) * x**2 * y**2 / 4
            + t**2 * (1 - h) * y**4 / 8
            + self._fifth_order_scale(x, y)
        )

    def direct(self, x: float, y: float, length_m: float, bearing: float) -> tuple[float, float, float]:
        """The far end's x, y and grid bearing, by (37) to (39)."""
        t, radius = self.t, self.mean_radius_m
        x, y, u, v = (
            x / radius,
            y / radius,
            length_m * math.cos(bearing) / radius,
            length_m * math.sin(bearing) / radius,
        )
        k, g, h = self._field(x, y)
        dx = (1 + k) * u + g * (u**2 - v**2) / 2 - h * u * v
        dx += ((1 + t * x) * u**3 - 3 * t * y * u**2 * v - (1 + 3 * t * x) * u * v**2 + t * y * v**3) / 6
        dy = (1 + k) * v + h * (u**2 - v**2) / 2 + g * u * v
        dy += (t * y * u**3 + (2 + 3 * t * x) * u**2 * v - 3 * t * y * u * v**2 - t * x * v**3) / 6
        turn = h * u + g * v + t * y * (u**2 - v**2) / 2 + (0.5 + t * x) * u * v
        return (x + dx) * radius, (y + dy) * radius, (bearing + turn) % math.tau

    def inverse(self, x1: float, y1: float, x2: float, y2: float) -> SeriesLine:
        """By (45) to (48)."""
        t, (x, y, u, v) = self.t, self._chord(x1, y1, x2, y2)
        k, g, h = self._field(x, y)
        east = (1 - k) * v + (2 * t * y * u**3 + (1 + 3 * t * x) * u**2 * v + t * x * v**3) / 24
        north = (1 - k) * u - ((1 + t * x) * u**3 + (2 + 3 * t * x) * u * v**2 - 2 * t * y * v**3) / 24
        bearing, turn = math.atan2(east, north), h * u + g * v
        length_m = math.hypot(east, north) * self.mean_radius_m
        return SeriesLine(length_m, (bearing - turn / 2) % math.tau, (bearing + turn / 2) % math.tau)

    def reductions(self, x1: float, y1: float, x2: float, y2: float) -> tuple[float, float, float]:
        """Arc to chord at both ends by (59) and (60), and the chord over the geodesic by (61)."""
        t, (x, y, u, v) = self.t, self._chord(x1, y1, x2, y2)
        k, g, h = self._field(x, y)
        bend, twist = (h * u + g * v) / 2, (t * y * (u**2 - v**2) + (1 + 2 * t * x) * u * v) / 12
        return twist - bend, twist + bend, math.exp(k + ((1 + t * x) * u**2 - 2 * t * y * u * v - t * x * v**2) / 24)

    def _fifth_order_scale(self, x: float, y: float) -> float:
        t = self.t
        return t * (1 + 2 * t**2) * x**5 / 20 - t * (1 + 12 * t**2) * x**3 * y**2 / 12 + t**3 * x * y**4 / 2

    def _field(self, x: float, y: float) -> tuple[float, float, float]:
        """The scale less 1, its slope northwards, and its slope westwards."""
        t = self.t
        return x**2 / 2 + t * x**3 / 6 - t * x * y**2 / 2, x + t * (x**2 - y**2) / 2, t * x * y

    def _chord(self, x1: float, y1: float, x2: float, y2: float) -> tuple[float, float, float, float]:
        radius = self.mean_radius_m
        return (x1 + x2) / 2 / radius, (y1 + y2) / 2 / radius, (x2 - x1) / radius, (y2 - y1) / radius
