"""Everything in a project that is neither a point nor an observation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from neupunkt.arrays import Floats
from neupunkt.geodesy.projection import Projection
from neupunkt.model.precision import DEFAULTS, Arms, Centring, Default, Precision
from neupunkt.model.units import Units

USUAL_REFRACTION = 0.13
HIGHEST_LEVEL_M = 2e4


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
    # The height to which lengths are reduced where there is no projection. "off" says that they are meant to stay as
    # they are, and None that the project does not say. Whoever states this has also decided on the curvature.
    level: float | Literal["off"] | None = None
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

    @property
    def level_m(self) -> float | None:
        return None if isinstance(self.level, str) else self.level

    def precision(self, key: str) -> Precision | None:
        """The stated default, or what follows from the one that stands in for it."""
        stated, fallback = self.precisions.get(key), DEFAULTS[key].fallback
        if stated is None and fallback and (other := self.precisions.get(fallback[0])):
            return replace(other, constant=other.constant * fallback[1])
        return stated

    def precision_or_assumed(self, default: Default) -> Precision:
        return self.precision(default.key) or default.assumed

    def centring_variance(self, centring: Centring, arms: Arms) -> Floats | float:
        by_instrument, by_target = centring(arms)
        return by_instrument * self.centring_instrument_m**2 + by_target * self.centring_target_m**2
