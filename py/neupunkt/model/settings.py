"""Everything in a project that is neither a point nor an observation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from neupunkt.arrays import Floats
from neupunkt.geodesy.angles import GON
from neupunkt.geodesy.projection import Projection
from neupunkt.model.units import Units

Length = TypeVar("Length", float, Floats)

USUAL_REFRACTION = 0.13


@dataclass(frozen=True)
class Precision:
    """A standard deviation in metres or radians. A length adds `ppm` millimetres times kilometres ** `exponent`."""

    constant: float
    ppm: float = 0.0
    exponent: float = 1.0

    def at(self, length_m: Length) -> Length:
        grown: Length = self.constant + self.ppm * 1e-3 * (abs(length_m) / 1e3) ** self.exponent
        return grown


# Used, with a warning, where a project states nothing. Keys are `Kind.default_key`, and "levelling" for 1 km.
ASSUMED_PRECISIONS = {
    "direction": Precision(1e-3 * GON),
    "angle": Precision(1.4e-3 * GON),
    "azimuth": Precision(1e-3 * GON),
    "zenith": Precision(1e-3 * GON),
    "distance": Precision(0.002, 2.0),
    "slope": Precision(0.002, 2.0),
    "dh": Precision(0.002),
    "levelling": Precision(0.002),
    "vector": Precision(0.01),
    "coordinates": Precision(0.01),
}
ANGULAR_DEFAULTS = ("direction", "angle", "azimuth", "zenith")


@dataclass(frozen=True)
class Settings:
    title: str = ""
    notes: tuple[str, ...] = ()
    units: Units = field(default_factory=Units)
    precisions: Mapping[str, Precision] = field(default_factory=dict)
    centring_instrument_m: float = 0.0
    centring_target_m: float = 0.0
    scaling: Literal["aposteriori", "apriori"] = "aposteriori"
    confidence: float = 0.95
    # None shows ellipses at one sigma.
    ellipse_confidence: float | None = None
    tolerance_m: float | None = None
    # The coefficient of refraction. None is a flat earth.
    refraction: float | None = None
    # "free" releases all control; "auto" keeps it and spreads what it leaves open over all points.
    datum: Literal["control", "free", "auto"] = "control"
    estimate_scale: bool = False
    estimate_offset: bool = False
    robust: bool = False
    relative_pairs: tuple[tuple[str, str], ...] = ()
    # None takes the coordinates as a plane, and reduces nothing.
    projection: Projection | None = None
    # "uncorrelated" is Rinner's weighting, and "directions" also leaves the distance out.
    hidden_lines: Literal["rigorous", "uncorrelated", "directions"] = "rigorous"

    def precision(self, key: str) -> Precision | None:
        """The stated default. Slope distances fall back on distances, and angles on two directions."""
        stated = self.precisions.get(key)
        if stated is None and key == "slope":
            return self.precisions.get("distance")
        if stated is None and key == "angle" and (direction := self.precisions.get("direction")):
            return Precision(direction.constant * 2**0.5)
        return stated
