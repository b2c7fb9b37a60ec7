"""Conformal projections: the transverse Mercator and the Lambert cone.

Each is an analytic function from isometric latitude + i longitude to north + i east. Its derivative gives both the
scale and the convergence.
"""

import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from neupunkt.arrays import Flags, Floats
from neupunkt.geodesy.angles import DEGREE, signed_angle
from neupunkt.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid
from neupunkt.messages import Message, msg
from neupunkt.messages.numbers import trimmed

# numpy's annotations lose track of complex types.
Complexes = NDArray[Any]

# Krüger's series: for each multiple of the angle, the factors of the powers 1 to 6 of the third flattening.
_KRUEGER = (
    (1 / 2, -2 / 3, 5 / 16, 41 / 180, -127 / 288, 7891 / 37800),
    (0, 13 / 48, -3 / 5, 557 / 1440, 281 / 630, -1983433 / 1935360),
    (0, 0, 61 / 240, -103 / 140, 15061 / 26880, 167603 / 181440),
    (0, 0, 0, 49561 / 161280, -179 / 168, 6601661 / 7257600),
    (0, 0, 0, 0, 34729 / 80640, -3418889 / 1995840),
    (0, 0, 0, 0, 0, 212378941 / 319334400),
)
# No grid is used where it stretches more than this, and the series hold to well beyond.
_MOST_STRETCH = 1.2
_HIGHEST_LATITUDE = 89.9 * DEGREE


class Place(NamedTuple):
    """Radians and metres. An azimuth is the grid bearing plus the convergence."""

    latitude: Floats
    longitude: Floats
    east: Floats
    north: Floats
    scale: Floats
    convergence: Floats


@dataclass(frozen=True)
class Projection:
    """A cone if it has `parallels_deg`, otherwise a transverse Mercator. `name` is the word that the text uses."""

    name: str
    ellipsoid: Ellipsoid = ELLIPSOIDS["grs80"]
    meridian_deg: float | None = None
    parallels_deg: tuple[float, ...] = ()
    origin_deg: float | None = None
    scale: float = 1.0
    false_east_m: float = 0.0
    false_north_m: float = 0.0
    # For points without a height of their own.
    site_height_m: float | None = None
    # How far the zero of the heights lies above the ellipsoid.
    geoid_m: float = 0.0
    grid_azimuths: bool = False
    # Whether the project says that azimuths count from true north, which is otherwise assumed.
    true_azimuths: bool = False
    # The words that it was read from, so that a remedy can add to them.
    as_written: str = field(default="", compare=False, repr=False)

    def from_geographic(self, latitude: ArrayLike, longitude: ArrayLike) -> Place:
        latitude, turned = np.asarray(latitude, dtype=float), np.asarray(longitude, dtype=float) - self._meridian
        return self._place(self.ellipsoid.isometric(latitude) + 1j * signed_angle(turned), latitude)

    def from_grid(self, east: ArrayLike, north: ArrayLike) -> Place:
        plane = np.asarray(north, dtype=float) + 1j * np.asarray(east, dtype=float)
        isometric = self._surface.inverse(plane - self._shift)
        return self._place(isometric, self.ellipsoid.latitude(isometric.real))

    def covers(self, place: Place) -> Flags:
        turned = np.abs(signed_angle(place.longitude - self._meridian))
        within = (np.abs(place.latitude) < _HIGHEST_LATITUDE) & (turned < (179 if self.parallels_deg else 80) * DEGREE)
        return np.asarray(within & (place.scale < _MOST_STRETCH * self.scale))

    def covers_grid(self, east: ArrayLike, north: ArrayLike) -> Flags:
        """The functions are periodic, so a place far outside is known by not leading back to itself."""
        with np.errstate(all="ignore"):
            place = self.from_grid(east, north)
            back = self.from_geographic(place.latitude, place.longitude)
            miss_m = np.hypot(np.subtract(back.east, east), np.subtract(back.north, north))
            return np.asarray(self.covers(place) & (miss_m < 1e-3))

    def describe(self) -> Message:
        """Such as 'UTM zone 32 north on the ellipsoid WGS 84'."""
        meridian = trimmed(self.meridian_deg or 0.0, 6)
        if self.name.startswith("utm"):
            zone = self.name[3:-1]
            grid = (
                msg("UTM zone {zone} north", zone=zone)
                if self.name[-1] == "n"
                else msg("UTM zone {zone} south", zone=zone)
            )
        elif self.name.startswith("gk"):
            grid = msg("Gauss-Krüger zone {zone}", zone=self.name[2:])
        elif self.name == "mecklenburg":
            grid = msg("the Mecklenburg cone (central meridian {meridian}°)", meridian=meridian)
        elif self.parallels_deg:
            grid = msg("a Lambert conformal cone (central meridian {meridian}°)", meridian=meridian)
        else:
            grid = msg("a transverse Mercator (central meridian {meridian}°)", meridian=meridian)
        return msg("{grid} on the ellipsoid {ellipsoid}", grid=grid, ellipsoid=self.ellipsoid.label)

    @property
    def _meridian(self) -> float:
        return (self.meridian_deg or 0.0) * DEGREE

    @cached_property
    def _surface(self) -> "_Cone | _Cylinder":
        return _Cone(self) if self.parallels_deg else _Cylinder(self)

    @cached_property
    def _shift(self) -> complex:
        origin_deg = next(iter(self.parallels_deg), 0.0) if self.origin_deg is None else self.origin_deg
        origin, _ = self._surface.forward(self.ellipsoid.isometric(origin_deg * DEGREE) + 0j)
        return complex(self.false_north_m, self.false_east_m) - complex(origin)

    def _place(self, isometric: Complexes, latitude: Floats) -> Place:
        plane, slope = self._surface.forward(isometric)
        plane = plane + self._shift
        scale = np.abs(slope) / self.ellipsoid.parallel_radius_m(latitude)
        longitude = signed_angle(isometric.imag + self._meridian)
        return Place(latitude, longitude, plane.imag, plane.real, scale, np.asarray(0.0 - np.angle(slope)))


class _Cone:
    """Counted from the apex. South of the equator both `sine` and `radius_m` are negative."""

    def __init__(self, projection: Projection) -> None:
        ellipsoid, parallels = projection.ellipsoid, np.array(projection.parallels_deg) * DEGREE
        radii, isometric = ellipsoid.parallel_radius_m(parallels), ellipsoid.isometric(parallels)
        self.sine = math.sin(parallels.mean())
        if abs(parallels[-1] - parallels[0]) > 1e-7:
            self.sine = math.log(radii[0] / radii[-1]) / float(isometric[-1] - isometric[0])
        self.radius_m, self.isometric = projection.scale * float(radii[0]) / self.sine, float(isometric[0])

    def forward(self, isometric: Complexes) -> tuple[Complexes, Complexes]:
        ray = self.radius_m * np.exp(-self.sine * (isometric - self.isometric))
        return -ray, self.sine * ray

    def inverse(self, plane: Complexes) -> Complexes:
        return self.isometric - np.log(-plane / self.radius_m) / self.sine


class _Cylinder:
    """The transverse Mercator of the sphere, bent to the ellipsoid by Krüger's series."""

    def __init__(self, projection: Projection) -> None:
        ellipsoid = projection.ellipsoid
        n = ellipsoid.flattening / (2 - ellipsoid.flattening)
        self.radius_m = projection.scale * ellipsoid.semi_major_m / (1 + n) * (1 + n**2 / 4 + n**4 / 64 + n**6 / 256)
        self.terms = [sum(factor * n**power for power, factor in enumerate(row, start=1)) for row in _KRUEGER]

    def forward(self, isometric: Complexes) -> tuple[Complexes, Complexes]:
        bent, slope = self._bend(np.arctan(np.sinh(isometric)))
        return self.radius_m * bent, self.radius_m * slope / np.cosh(isometric)

    def inverse(self, plane: Complexes) -> Complexes:
        spherical = wanted = plane / self.radius_m
        for _ in range(3):
            bent, slope = self._bend(spherical)
            spherical = spherical - (bent - wanted) / slope
        return np.arcsinh(np.tan(spherical))

    def _bend(self, spherical: Complexes) -> tuple[Complexes, Complexes]:
        bent, slope = spherical, np.ones_like(spherical)
        for order, term in enumerate(self.terms, start=1):
            bent = bent + term * np.sin(2 * order * spherical)
            slope = slope + 2 * order * term * np.cos(2 * order * spherical)
        return bent, slope


def named_projection(name: str) -> Projection | None:
    """What the name alone says. The Mecklenburg cone, `tm` and `lambert` still lack their meridian."""
    if (utm := re.fullmatch(r"utm([0-9]{1,2})([ns])", name)) and 1 <= (zone := int(utm[1])) <= 60:
        north = Projection(f"utm{zone}{utm[2]}", ELLIPSOIDS["wgs84"], 6.0 * zone - 183, scale=0.9996, false_east_m=5e5)
        return north if utm[2] == "n" else replace(north, false_north_m=1e7)
    if (strip := re.fullmatch(r"gk([0-9]{1,2})", name)) and 1 <= (zone := int(strip[1])) <= 60:
        return Projection(f"gk{zone}", ELLIPSOIDS["bessel"], 3.0 * zone, false_east_m=zone * 1e6 + 5e5)
    if name == "mecklenburg":
        return Projection(name, ELLIPSOIDS["bessel"], parallels_deg=(53.75,))
    return Projection(name) if name in ("tm", "lambert") else None
