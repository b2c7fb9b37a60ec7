"""The direct and the inverse problem, on the ellipsoid and in a grid. Angles are in radians.

GeographicLib follows the geodesic. It is imported when one is asked for, and only then does the page install it.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from neupunkt.geodesy.angles import signed_angle
from neupunkt.geodesy.ellipsoid import Ellipsoid
from neupunkt.geodesy.projection import Place, Projection
from neupunkt.messages import BadValueError, coded

_SHORTEST_M, _LONGEST_M = 1e-4, 5e6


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
            coded(
                "place-outside-grid",
                "Latitude {latitude:g}° and longitude {longitude:g}° lie outside {grid}. "
                "Check the projection, and that the latitude comes first.",
                latitude=math.degrees(latitude),
                longitude=math.degrees(longitude),
                grid=projection.describe(),
            )
        )
    return place


def at_grid(projection: Projection, east: float, north: float) -> Place:
    if not projection.covers_grid(east, north):
        raise BadValueError(
            coded(
                "place-outside-grid",
                "East {east:.0f} m and north {north:.0f} m lie outside {grid}. "
                "Check the projection and the order of the coordinates.",
                east=east,
                north=north,
                grid=projection.describe(),
            )
        )
    return projection.from_grid(east, north)


def inverse_problem(projection: Projection, start: Place, end: Place) -> GridLine:
    if not _SHORTEST_M < math.hypot(end.east - start.east, end.north - start.north) < _LONGEST_M:
        raise BadValueError(
            coded(
                "geodesic-length-out-of-range",
                "The two points must differ, and be at most {longest_km:,.0f} km apart.",
                longest_km=_LONGEST_M / 1e3,
            )
        )
    line = _geodesics_on(projection.ellipsoid).Inverse(*_in_degrees(start), *_in_degrees(end))
    return GridLine(start, end, line["s12"], _azimuth(line["azi1"]), _azimuth(line["azi2"]))


def direct_problem(projection: Projection, start: Place, azimuth: float, geodesic_m: float) -> GridLine:
    if not _SHORTEST_M < geodesic_m < _LONGEST_M:
        raise BadValueError(
            coded(
                "geodesic-length-out-of-range",
                "The distance must be above zero, and at most {longest_km:,.0f} km.",
                longest_km=_LONGEST_M / 1e3,
            )
        )
    line = _geodesics_on(projection.ellipsoid).Direct(*_in_degrees(start), math.degrees(azimuth), geodesic_m)
    end = at_geographic(projection, math.radians(line["lat2"]), math.radians(line["lon2"]))
    return GridLine(start, end, geodesic_m, azimuth % math.tau, _azimuth(line["azi2"]))


def _geodesics_on(ellipsoid: Ellipsoid) -> Any:
    # The page installs geographiclib when this import fails.
    from geographiclib.geodesic import Geodesic

    return Geodesic(ellipsoid.semi_major_m, ellipsoid.flattening)


def _in_degrees(place: Place) -> tuple[float, float]:
    return math.degrees(place.latitude), math.degrees(place.longitude)


def _azimuth(degrees: float) -> float:
    return math.radians(degrees) % math.tau
