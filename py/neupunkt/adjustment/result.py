"""What an adjustment found. Points and rows keep the numbers that they have in the network."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.equations import OFFSET, SCALE
from neupunkt.adjustment.iteration import Solution
from neupunkt.adjustment.significance import GlobalTest, OutlierTest, detectable_multiple
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.ellipse import Ellipse, ellipse_axes
from neupunkt.model.kinds import IS_ANGULAR
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.model.units import HEIGHT
from neupunkt.numerics import quantiles


class Use(IntEnum):
    """What became of a row."""

    USED = 0
    PLANNED = 1
    OFF = 2
    # Its point or its part of the network could not be determined.
    LEFT_OUT = 3
    # A gross error.
    SET_ASIDE = 4
    # By the robust run.
    REJECTED = 5


@dataclass(frozen=True)
class ObservationStatistics:
    """One entry for each row of the network, NaN where it does not apply. Angles are clockwise."""

    use: Ints
    computed: Floats
    # Adjusted minus observed.
    residual: Floats
    # A priori.
    sd: Floats
    redundancy_number: Floats
    # Baarda's w: the residual over its a priori standard deviation.
    standardized_residual: Floats
    # The row's error, if it alone is wrong, and the a priori standard deviation of that estimate.
    blunder: Floats
    blunder_sd: Floats
    sight_m: Floats

    @property
    def minimal_detectable_bias(self) -> Floats:
        return detectable_multiple() * self.blunder_sd


@dataclass(frozen=True)
class Suspect:
    """The likeliest blunder, and the rows that would explain the misclosures just as well."""

    row: int
    inseparable: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`cofactors` and its solution give planned rows their full weight, and number only the rows in use."""

    network: Network
    # East, north and height of each point: adjusted or fixed, otherwise NaN.
    coordinates: Floats
    adjusted: Flags
    statistics: ObservationStatistics
    cofactors: Cofactors
    dof: int
    global_test: GlobalTest | None
    outlier_test: OutlierTest | None
    suspect: Suspect | None = None
    problems: tuple[Problem, ...] = ()

    @property
    def solution(self) -> Solution:
        return self.cofactors.solution

    @property
    def fixed(self) -> Flags:
        """The coordinates that were held. In a free adjustment there are none."""
        held: Flags = self.solution.system.network.roles == Role.FIXED
        return held

    @property
    def defect(self) -> int:
        return self.solution.defect

    @property
    def sigma0_ratio(self) -> float | None:
        return None if self.global_test is None else self.global_test.ratio

    @property
    def is_scaled(self) -> bool:
        """Whether standard deviations are a posteriori."""
        return self.global_test is not None and self.network.settings.scaling == "aposteriori"

    @property
    def covariance_scale(self) -> float:
        """What the cofactors are multiplied by. The stated errors of fixed control are not."""
        return self.global_test.ratio**2 if self.global_test and self.is_scaled else 1.0

    @property
    def ellipse_factor(self) -> float:
        """From standard ellipses to those that the project asks to be shown."""
        confidence = self.network.settings.ellipse_confidence
        return 1.0 if confidence is None else quantiles.ellipse_factor(confidence, self.dof if self.is_scaled else None)

    @cached_property
    def covariances(self) -> Floats:
        """3 x 3 for each point, with the propagated errors of fixed control. Zero where a coordinate is exact."""
        return self.covariance_blocks(np.arange(self.coordinates.size).reshape(-1, 3))

    @cached_property
    def sds(self) -> Floats:
        """NaN for a coordinate that is neither adjusted nor fixed with a stated error."""
        sds = np.sqrt(self.covariances.diagonal(axis1=1, axis2=2).clip(min=0))
        return np.where(self.adjusted | (self.fixed & (sds > 0)), sds, np.nan)

    @cached_property
    def ellipses(self) -> tuple[Floats, Floats, Floats]:
        """Standard major and minor semi-axes and bearings in radians; NaN for a point that has no ellipse."""
        has_one = ~np.isnan(self.sds[:, :HEIGHT]).all(axis=1) & ~np.isnan(self.coordinates[:, :HEIGHT]).any(axis=1)
        major, minor, bearing = (np.where(has_one, part, np.nan) for part in ellipse_axes(self.covariances))
        return major, minor, bearing

    @cached_property
    def in_plan(self) -> Flags:
        """The points whose position was adjusted."""
        return self.adjusted[:, :HEIGHT].any(axis=1) & ~np.isnan(self.ellipses[0])

    @cached_property
    def over_tolerance(self) -> Flags:
        """The adjusted points whose standard major semi-axis exceeds the project's tolerance."""
        return self.in_plan & (self.ellipses[0] > (self.network.settings.tolerance_m or math.inf))

    @cached_property
    def outliers(self) -> Flags:
        test = self.outlier_test
        return (
            np.zeros(len(self.statistics.use), dtype=bool)
            if test is None
            else test.outliers(self.statistics.standardized_residual)
        )

    @cached_property
    def external_reliability_m(self) -> Floats:
        """How far a just undetected error in each row would move its points against each other."""
        lever = np.where(IS_ANGULAR[self.network.observations.kind], self.statistics.sight_m, 1.0)
        effect: Floats = np.abs(1 - self.statistics.redundancy_number) * self.statistics.minimal_detectable_bias * lever
        return effect

    @cached_property
    def calibration(self) -> dict[str, tuple[float, float]]:
        """The estimated scale (less 1) and offset of the distances, each with its standard deviation."""
        normals = self.cofactors.normals
        indices = {"scale": normals.equations.slot_count + SCALE, "offset": normals.equations.slot_count + OFFSET}
        return {
            name: (
                float(self.solution.values[parameter]),
                math.sqrt(self.covariance_blocks(np.array([[parameter]])).item()),
            )
            for name, parameter in indices.items()
            if normals.column_of[parameter] >= 0
        }

    def covariance_blocks(self, indices: Ints) -> Floats:
        """As `Cofactors.blocks`, scaled, and with the errors of fixed control."""
        effects = self.cofactors.control[1]
        blocks = self.covariance_scale * self.cofactors.blocks(indices)
        for first in range(0, effects.shape[1], 8):
            own = effects[:, first : first + 8][indices]
            blocks += own @ own.mT
        return blocks

    def covariance_columns(self, indices: Ints) -> Floats:
        """The covariances of every parameter with these few, whether or not an observation joins them."""
        effects = self.cofactors.control[1]
        return self.covariance_scale * self.cofactors.columns(indices) + effects @ effects[indices].T

    def ellipse_of(self, point: int) -> Ellipse:
        return Ellipse.of(self.covariances[point])

    def plan_point(self, name: str) -> int:
        """The index of a point whose position was adjusted, or an error that says why it has none."""
        point = self.network.index_of(name)
        if self.in_plan[point]:
            return point
        if self.fixed[point, :HEIGHT].all():
            raise ProblemError(f"{name} is fixed, so the adjustment gives it no ellipse. Choose a new point.")
        raise ProblemError(f"{name} has no adjusted position in plan. Choose a point that has an ellipse.")
