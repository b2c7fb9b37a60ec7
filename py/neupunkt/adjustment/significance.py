"""The chi-square test of the variance factor, and the test of each residual."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.arrays import Flags, Floats
from neupunkt.model.settings import Settings
from neupunkt.numerics import quantiles

# Baarda's minimal detectable bias is found with this power at this level.
DETECTION_LEVEL, DETECTION_POWER = 0.001, 0.8
# Where the data fit far better than stated, Pope's test would find outliers in the rounding.
_SMALLEST_OUTLIER = 1.0


def detectable_multiple() -> float:
    return quantiles.normal(1 - DETECTION_LEVEL / 2) + quantiles.normal(DETECTION_POWER)


def level_for_each(confidence: float, count: int | np.integer) -> float:
    """Šidák's level for one test, so that all of them together keep the confidence."""
    return -math.expm1(math.log(confidence) / max(int(count), 1))


@dataclass(frozen=True)
class GlobalTest:
    """The sigma0 ratio, the root of the variance factor, and the two-sided bounds within which it should lie."""

    ratio: float
    lower: float
    upper: float

    @classmethod
    def of(cls, square_sum: float, dof: int, confidence: float) -> "GlobalTest":
        bounds = (quantiles.chi_square((1 + side * confidence) / 2, dof) for side in (-1, 1))
        return cls(*(math.sqrt(value / dof) for value in (square_sum, *bounds)))

    @property
    def passed(self) -> bool:
        return self.lower <= self.ratio <= self.upper

    @property
    def too_large(self) -> bool:
        return self.ratio > self.upper


@dataclass(frozen=True)
class OutlierTest:
    """A standardized residual, divided by `divisor`, is an outlier beyond `critical`."""

    name: Literal["Baarda", "Pope"]
    critical: float
    divisor: float

    @classmethod
    def of(cls, settings: Settings, ratio: float, dof: int, standardized: Floats) -> "OutlierTest":
        probability = 1 - level_for_each(settings.confidence, np.count_nonzero(~np.isnan(standardized))) / 2
        if settings.scaling == "aposteriori" and dof > 1 and ratio > 0:
            return cls("Pope", quantiles.tau(probability, dof), ratio)
        return cls("Baarda", quantiles.normal(probability), 1.0)

    def outliers(self, standardized: Floats) -> Flags:
        return np.abs(standardized) > max(self.critical * self.divisor, _SMALLEST_OUTLIER)
