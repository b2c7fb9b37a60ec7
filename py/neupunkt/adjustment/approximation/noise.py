"""How far the ties of each point may miss through errors of measuring alone."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from neupunkt.adjustment.weights import standard_deviations
from neupunkt.arrays import Flags, Floats
from neupunkt.model.kinds import IS_ANGULAR, IS_RANGED
from neupunkt.model.network import Observations
from neupunkt.model.settings import Settings

# What approximate coordinates that were typed may be off, as a standard deviation in shares of a sight.
_ROUGH = 0.02


class Noise:
    """Worked out when first needed, which in most networks is never."""

    def __init__(self, observations: Observations, settings: Settings, count: int) -> None:
        self._arguments = observations, settings, count

    def __call__(self, point: int, sight_m: float) -> float:
        """A standard deviation in radians or shares of a length."""
        angles, lengths_m = self._at_points
        return float(angles[point] + lengths_m[point] / sight_m)

    def allow_for_rough(self, points: Flags) -> None:
        """A misfit against typed coordinates refutes no position until they have been adjusted too."""
        ends, angles = self._arguments[0].ends, self._at_points[0]
        near = ends[points[ends].any(axis=1)]
        angles[near] = angles[near].clip(min=_ROUGH)

    @cached_property
    def _at_points(self) -> tuple[Floats, Floats]:
        return _at_points(*self._arguments)


def _at_points(observations: Observations, settings: Settings, count: int) -> tuple[Floats, Floats]:
    """The largest standard deviations of an angle and of a length, the latter with what the neighbours may be off."""
    centred = replace(settings, centring_instrument_m=0.0, centring_target_m=0.0)
    sds = standard_deviations(observations, centred, np.zeros((count, 3)), observations.value)
    angular, ends = IS_ANGULAR[observations.kind], observations.ends.T

    def largest(by_row: Floats) -> Floats:
        at_points = np.zeros(count)
        for end in ends:
            np.maximum.at(at_points, end, by_row)
        return at_points

    angles, longest_m = largest(sds * angular), largest(observations.value * IS_RANGED[observations.kind])
    own_m = np.maximum(largest(sds * ~angular), angles * longest_m)
    around_m = largest(np.maximum(own_m[ends[0]], own_m[ends[1]]))
    return angles, around_m + settings.centring_instrument_m + settings.centring_target_m
