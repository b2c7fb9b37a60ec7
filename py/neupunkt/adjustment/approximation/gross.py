"""Misclosures too large to be errors of measuring."""

import numpy as np

from neupunkt.adjustment.equations import Equations, Linearised
from neupunkt.adjustment.weights import standard_deviations
from neupunkt.arrays import Flags, Floats
from neupunkt.model.kinds import IS_LINEAR

# A misclosure is gross beyond both: radians or a share of the length, and a multiple of the standard deviation.
GROSS_SHARE, GROSS_SDS = 0.05, 50.0
GROSS_LINEAR_M = 0.5
_COINCIDENT_M = 1e-6


def is_gross(equations: Equations, current: Linearised, coordinates: Floats) -> Flags:
    """A linear row is not judged here, since approximate coordinates need not fit it for the iteration to converge."""
    observations = equations.observations
    sizes = np.where(equations.angular, 1.0, np.minimum(observations.value, current.computed))
    gross: Flags = (np.abs(current.misclosure) > GROSS_SHARE * sizes) & ~IS_LINEAR[observations.kind]
    if gross.any():
        sds = standard_deviations(observations, equations.settings, coordinates, current.computed)
        gross &= np.abs(current.misclosure) > GROSS_SDS * sds
    gross |= current.sight_m < _COINCIDENT_M
    return gross


def is_gross_linear(equations: Equations, current: Linearised, coordinates: Floats) -> Flags:
    """For height differences, vectors and observed coordinates, which have no length to be measured against."""
    observations, sizes = equations.observations, np.abs(current.misclosure)
    gross: Flags = IS_LINEAR[observations.kind] & (sizes > GROSS_LINEAR_M)
    if gross.any():
        sds = standard_deviations(observations, equations.settings, coordinates, current.computed)
        gross &= sizes > GROSS_SDS * sds
    return gross
