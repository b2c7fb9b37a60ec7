"""Ellipsoids of revolution. Latitudes are in radians."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from neupunkt.arrays import Floats


@dataclass(frozen=True)
class Ellipsoid:
    label: str
    semi_major_m: float
    inverse_flattening: float

    @property
    def flattening(self) -> float:
        return 1 / self.inverse_flattening

    @property
    def eccentricity(self) -> float:
        return float(np.sqrt(self.flattening * (2 - self.flattening)))

    def normal_radius_m(self, latitude: ArrayLike) -> Floats:
        """The radius of curvature across the meridian."""
        return np.asarray(self.semi_major_m / np.sqrt(1 - (self.eccentricity * np.sin(latitude)) ** 2))

    def meridian_radius_m(self, latitude: ArrayLike) -> Floats:
        return self.normal_radius_m(latitude) ** 3 * (1 - self.eccentricity**2) / self.semi_major_m**2

    def parallel_radius_m(self, latitude: ArrayLike) -> Floats:
        return np.asarray(self.normal_radius_m(latitude) * np.cos(latitude))

    def isometric(self, latitude: ArrayLike) -> Floats:
        """The isometric latitude, which with the longitude makes a conformal plane."""
        e = self.eccentricity
        return np.asarray(np.arcsinh(np.tan(latitude)) - e * np.arctanh(e * np.sin(latitude)))

    def latitude(self, isometric: Floats) -> Floats:
        e, spherical = self.eccentricity, isometric
        # Each round gains more than two digits.
        for _ in range(8):
            spherical = isometric + e * np.arctanh(e * np.tanh(spherical))
        return np.asarray(np.arctan(np.sinh(spherical)))


ELLIPSOIDS = {
    "wgs84": Ellipsoid("WGS 84", 6378137.0, 298.257223563),
    "grs80": Ellipsoid("GRS 80", 6378137.0, 298.257222101),
    "bessel": Ellipsoid("Bessel 1841", 6377397.155, 299.1528128),
    "international": Ellipsoid("International 1924", 6378388.0, 297.0),
    "krassowsky": Ellipsoid("Krassowsky 1940", 6378245.0, 298.3),
    "clarke1866": Ellipsoid("Clarke 1866", 6378206.4, 294.9786982138982),
    "airy": Ellipsoid("Airy 1830", 6377563.396, 299.3249646),
}
