"""The direct and the inverse problem, on the ellipsoid and in a grid. Angles are in radians.

The geodesic is followed on Bessel's auxiliary sphere, and his two integrals are taken by Simpson's rule.
"""

import math
from typing import NamedTuple

import numpy as np

from neupunkt.geodesy.angles import signed_angle
from neupunkt.geodesy.ellipsoid import Ellipsoid
from neupunkt.geodesy.projection import Place, Projection
from neupunkt.messages import BadValueError

LONGEST_M = 5e6
_INTERVALS = 256
_SIMPSON = np.array([1.0, *[4.0, 2.0] * (_INTERVALS // 2 - 1), 4.0, 1.0]) / (3 * _INTERVALS)
_ROUNDS = 10


class GridLine(NamedTuple):
    """A geodesic between two places of a grid. Both azimuths point forwards."""

    start: Place
    end: Place
    geodesic_m: float
    start_azimuth: float
    end_azimuth: float

    @property
    def chord_m(self) -> float:
        return math.hypot(self.end.east - self.start.east, self.end.north - self.start.north)

    @property
    def chord_bearing(self) -> float:
        return math.atan2(self.end.east - self.start.east, self.end.north - self.start.north) % math.tau

    @property
    def bearings(self) -> tuple[float, float]:
        """The geodesic's grid bearings at its ends."""
        return (
            float(self.start_azimuth - self.start.convergence) % math.tau,
            float(self.end_azimuth - self.end.convergence) % math.tau,
        )

    @property
    def arc_to_chord(self) -> tuple[float, float]:
        first, second = self.bearings
        return signed_angle(first - self.chord_bearing), signed_angle(second - self.chord_bearing)


def at_geographic(projection: Projection, latitude: float, longitude: float) -> Place:
    with np.errstate(all="ignore"):
        place = projection.from_geographic(latitude, longitude)
    if not (abs(latitude) <= math.pi / 2 and projection.covers(place)):
        raise BadValueError(
            f"Latitude {math.degrees(latitude):g}° and longitude {math.degrees(longitude):g}° lie outside "
            f"{projection.describe()}. Check the projection, and that the latitude comes first."
        )
    return place


def at_grid(projection: Projection, east: float, north: float) -> Place:
    if not projection.covers_grid(east, north):
        raise BadValueError(
            f"East {east:.0f} m and north {north:.0f} m lie outside {projection.describe()}. "
            "Check the projection and the order of the coordinates."
        )
    return projection.from_grid(east, north)


def inverse_problem(projection: Projection, start: Place, end: Place) -> GridLine:
    if not 1e-4 < math.hypot(end.east - start.east, end.north - start.north) < LONGEST_M:
        raise BadValueError(f"The two points must differ, and be at most {LONGEST_M / 1e3:,.0f} km apart.")
    ellipsoid = projection.ellipsoid
    (sin1, cos1), (sin2, cos2) = (_reduced(ellipsoid, float(place.latitude)) for place in (start, end))
    on_sphere = longitude = signed_angle(float(end.longitude - start.longitude))
    for _ in range(_ROUNDS):
        across, along = cos2 * math.sin(on_sphere), cos1 * sin2 - sin1 * cos2 * math.cos(on_sphere)
        azimuth = math.atan2(across, along)
        arc = math.atan2(math.hypot(across, along), sin1 * sin2 + cos1 * cos2 * math.cos(on_sphere))
        length_m, lag = _integrals(ellipsoid, sin1, cos1, azimuth, arc)
        on_sphere = longitude + lag
    onward = math.atan2(cos1 * math.sin(on_sphere), cos1 * sin2 * math.cos(on_sphere) - sin1 * cos2)
    return GridLine(start, end, length_m, azimuth % math.tau, onward % math.tau)


def direct_problem(projection: Projection, start: Place, azimuth: float, geodesic_m: float) -> GridLine:
    if not 1e-4 < geodesic_m < LONGEST_M:
        raise BadValueError(f"The distance must be above zero, and at most {LONGEST_M / 1e3:,.0f} km.")
    ellipsoid = projection.ellipsoid
    sin1, cos1 = _reduced(ellipsoid, float(start.latitude))
    arc = geodesic_m / ellipsoid.semi_major_m
    for _ in range(_ROUNDS):
        length_m, lag = _integrals(ellipsoid, sin1, cos1, azimuth, arc)
        arc *= geodesic_m / length_m
    sine, cosine, northward = math.sin(arc), math.cos(arc), math.cos(azimuth)
    across, along = cos1 * math.sin(azimuth), cos1 * cosine * northward - sin1 * sine
    latitude = math.atan2(
        sin1 * cosine + cos1 * sine * northward, (1 - ellipsoid.flattening) * math.hypot(across, along)
    )
    on_sphere = math.atan2(sine * math.sin(azimuth), cos1 * cosine - sin1 * sine * northward)
    end = at_geographic(projection, latitude, float(start.longitude) + on_sphere - lag)
    return GridLine(start, end, geodesic_m, azimuth % math.tau, math.atan2(across, along) % math.tau)


def _reduced(ellipsoid: Ellipsoid, latitude: float) -> tuple[float, float]:
    reduced = math.atan((1 - ellipsoid.flattening) * math.tan(latitude))
    return math.sin(reduced), math.cos(reduced)


def _integrals(ellipsoid: Ellipsoid, sine: float, cosine: float, azimuth: float, arc: float) -> tuple[float, float]:
    """Along an arc of the sphere: the length on the ellipsoid, and by how much its longitude lags behind."""
    f, at_equator = ellipsoid.flattening, cosine * math.sin(azimuth)
    arcs = math.atan2(sine, cosine * math.cos(azimuth)) + np.linspace(0, arc, _INTERVALS + 1)
    stretch = np.sqrt(1 + (ellipsoid.eccentricity / (1 - f)) ** 2 * (1 - at_equator**2) * np.sin(arcs) ** 2)
    length_m = ellipsoid.semi_major_m * (1 - f) * arc * float(_SIMPSON @ stretch)
    return length_m, f * at_equator * arc * float(_SIMPSON @ ((2 - f) / (1 + (1 - f) * stretch)))
