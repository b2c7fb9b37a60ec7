"""What ties a single point down in plan, and the figures in which that fails."""

import math
from cmath import phase
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from neupunkt.adjustment.approximation.ties import NORTH_MARK, Ties
from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import IS_FROM_NORTH, IS_HORIZONTAL_ANGLE, IS_LINEAR, IS_RANGED, IS_VERTICAL_ANGLE, USES_AXIS
from neupunkt.model.network import Network
from neupunkt.model.units import EAST, HEIGHT
from neupunkt.numerics.graph import distinct

# The sine of the angle by which a resection misses its danger circle, below which it counts as on or near it.
NEAR_DANGER_CIRCLE = 0.05
_MOST_EXAMINED = 20
# An ellipse this long against the network's extent, and this thin, is a line of solutions and not a point.
_ENDLESS_SHARE, _ENDLESS_THINNESS = 0.1, 20.0
_ON_THE_CIRCLE_SDS = 6.0


@dataclass(frozen=True)
class PointTies:
    """Who sights the point, its distances, and the readings taken at it."""

    sighted_from: list[int]
    distances: dict[int, float]
    fans: list[dict[int, float]]
    is_planned: bool
    reads_directions: bool
    # The points with which it has a zenith angle.
    zeniths: list[int]
    # Vectors, observed coordinates or planned rows.
    has_unusual: bool

    @classmethod
    def of(cls, network: Network, rows: Ints, point: int) -> "PointTies":
        everything = network.observations
        tying = everything.take(
            rows[(everything.ends[rows] == point).any(axis=1) & USES_AXIS[everything.kind[rows], EAST]]
        )
        far_end = np.where(tying.station == point, tying.target, tying.station)
        is_angle, is_length = IS_HORIZONTAL_ANGLE[tying.kind], IS_RANGED[tying.kind]
        is_ray = is_angle & ((tying.station != point) | IS_FROM_NORTH[tying.kind])
        at_point = Ties(tying.take(is_angle & ~is_ray & ~tying.planned), len(network.points))
        return cls(
            distinct(far_end[is_ray]).tolist(),
            dict(zip(far_end[is_length].tolist(), tying.value[is_length].tolist(), strict=True)),
            [bundle.readings for bundle in at_point.bundles if NORTH_MARK not in bundle.readings],
            bool(tying.planned.any()) and bool(np.isnan(network.given[point, EAST])),
            bool((is_angle & ~is_ray).any()),
            distinct(far_end[IS_VERTICAL_ANGLE[tying.kind]]).tolist(),
            bool((IS_LINEAR[tying.kind] | tying.planned).any()),
        )

    @property
    def has_others(self) -> bool:
        return self.has_unusual or bool(self.zeniths)

    @property
    def has_more_than_a_zenith(self) -> bool:
        return self.has_unusual or len(self.zeniths) > 1

    @property
    def angle_count(self) -> int:
        return sum(len(fan) - 1 for fan in self.fans)

    def danger_circle_miss(self, known: Floats) -> float:
        """For a pure resection, the sine of the angle by which it is off the circle through its targets."""
        if self.sighted_from or self.distances or self.has_others or len(self.fans) != 1:
            return math.inf
        fan = [(complex(*known[target, 1::-1]), reading) for target, reading in self.fans[0].items()][:12]
        fan = [(at, reading) for at, reading in fan if not math.isnan(abs(at))]
        misses = [
            abs(math.sin(phase(last - middle) - phase(first - middle) - (to_last - to_first)))
            for (first, to_first), (middle, _), (last, to_last) in combinations(fan, 3)
        ]
        return max(misses, default=math.inf)


def near_danger_circle(
    network: Network, rows: Ints, coordinates: Floats, thin: Flags
) -> Iterator[tuple[int, PointTies, float]]:
    """Those of the points with thin ellipses that are resected near their danger circle, and how near."""
    if not thin.any():
        return
    observations, resected = network.observations, thin.copy()
    in_plan = rows[USES_AXIS[observations.kind[rows], EAST]]
    resected[observations.ends[in_plan, 1]] = False
    resected[observations.station[in_plan[~IS_HORIZONTAL_ANGLE[observations.kind[in_plan]]]]] = False
    for point in np.flatnonzero(resected)[:_MOST_EXAMINED].tolist():
        ties = PointTies.of(network, rows, point)
        if (miss := ties.danger_circle_miss(coordinates)) < NEAR_DANGER_CIRCLE:
            yield point, ties, miss


def endless_points(cofactors: Cofactors) -> Flags:
    """The coordinates that only noise has given a value."""
    solution = cofactors.solution
    system, equations = solution.system, solution.system.equations
    endless = np.zeros(solution.coordinates.shape, dtype=bool)
    in_plan = system.parameters.by_point(equations.used_parameters())[:, :HEIGHT].all(axis=1)
    if np.count_nonzero(in_plan) > 1:
        major, minor, _ = ellipse_axes(cofactors.point_blocks())
        extent_m = np.hypot(*np.ptp(solution.coordinates[in_plan, :HEIGHT], axis=0))
        thin = (major > _ENDLESS_THINNESS * minor) & in_plan
        long = thin & (major > _ENDLESS_SHARE * extent_m)
        # In a free network one such point shakes all the others, so the worst go first.
        endless[long & (major > major.max(where=long, initial=0.0) / 2), :HEIGHT] = True
        for point, _, miss in near_danger_circle(system.network, system.rows, solution.coordinates, thin):
            # Within the noise of the angles, the point found is just any point of the circle.
            at_point = equations.angular & (equations.observations.station == point)
            endless[point, :HEIGHT] |= miss < _ON_THE_CIRCLE_SDS * solution.sds[at_point].max()
    return endless
