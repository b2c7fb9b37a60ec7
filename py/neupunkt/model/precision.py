"""Standard deviations of observations that state none: the project's defaults, and what centring adds."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from neupunkt.arrays import Floats
from neupunkt.geodesy.angles import GON
from neupunkt.messages import coded

Length = TypeVar("Length", float, Floats)
IMPLAUSIBLE_SD = coded(
    "implausible-sd", "A standard deviation must be above zero and of a plausible size. Correct or remove it."
)


@dataclass(frozen=True)
class Precision:
    """A standard deviation in metres or radians. A length adds `ppm` millimetres times kilometres ** `exponent`."""

    constant: float
    ppm: float = 0.0
    exponent: float = 1.0

    def at(self, length_m: Length) -> Length:
        grown: Length = self.constant + self.ppm * 1e-3 * (abs(length_m) / 1e3) ** self.exponent
        return grown


@dataclass(frozen=True, eq=False)
class Default:
    """One of the standard deviations that a project can state, by the line 'sd KEY …'."""

    key: str
    # Used, with a warning, where the project states nothing.
    assumed: Precision
    angular: bool = False
    takes_ppm: bool = False
    # Whether it is that of one kilometre, and grows with the root of the length.
    per_root_km: bool = False
    # Another default that stands in for it, and the factor on that one's constant.
    fallback: tuple[str, float] | None = None

    def sd(self, precision: Precision, length_m: Length) -> Length:
        return precision.constant * (length_m / 1e3) ** 0.5 if self.per_root_km else precision.at(length_m)


DEFAULTS = {
    default.key: default
    for default in (
        Default("direction", Precision(1e-3 * GON), angular=True),
        Default("angle", Precision(1.4e-3 * GON), angular=True, fallback=("direction", math.sqrt(2))),
        Default("azimuth", Precision(1e-3 * GON), angular=True),
        Default("zenith", Precision(1e-3 * GON), angular=True),
        Default("distance", Precision(0.002, 2.0), takes_ppm=True),
        Default("slope", Precision(0.002, 2.0), takes_ppm=True, fallback=("distance", 1.0)),
        Default("dh", Precision(0.002)),
        Default("levelling", Precision(0.002), per_root_km=True),
        Default("vector", Precision(0.01), takes_ppm=True),
        Default("coordinates", Precision(0.01)),
    )
}


class Arms(NamedTuple):
    """Lengths in plan: to the target and, for an angle, to the backsight and between those two."""

    fore: Floats
    back: Floats
    across: Floats


# What the variances of centring the instrument and the target are multiplied by, before they join an observation's.
Centring = Callable[[Arms], tuple[Floats | float, Floats | float]]


def along_the_sight(_: Arms) -> tuple[float, float]:
    return 1.0, 1.0


def across_the_sight(arms: Arms) -> tuple[Floats, Floats]:
    return arms.fore**-2, arms.fore**-2


def across_both_sights(arms: Arms) -> tuple[Floats, Floats]:
    return (arms.across / (arms.fore * arms.back)) ** 2, arms.fore**-2 + arms.back**-2
