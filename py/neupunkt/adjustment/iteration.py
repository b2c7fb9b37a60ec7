"""Gauss-Newton iteration on a fixed set of rows."""

from dataclasses import dataclass, replace

import numpy as np

from neupunkt.adjustment.datum import Defect, find_defects, refreshed, unknowns_to_hold
from neupunkt.adjustment.equations import Equations, Linearised
from neupunkt.adjustment.normals import Normals
from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.adjustment.s_transformation import s_transformed
from neupunkt.adjustment.weights import Weights, block_weights, standard_deviations
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.network import Network, Role
from neupunkt.numerics.cholesky import Factor

MOST_ITERATIONS = 60
_CONVERGED_M = 1e-7
# A step this small in weighted squares is rounding, however long it is along a weak direction.
_CONVERGED_SQUARES = 1e-11
# The factor is kept until the points have moved by this share of the shortest sight.
_STALE_SHARE = 2e-6
# Planned rows only pin what the measured ones leave open, so they must not pull against them.
PLANNED_WEIGHT = 1e-7
# Any less, and the pivots that planned rows alone support would be lost in rounding.
_LEAST_PLANNED_SHARE = 1e-5


class System:
    """The equations of some rows of a network, ready to be solved. `rows` lists a plumb sight twice."""

    def __init__(self, network: Network, rows: Ints, coordinates: Floats) -> None:
        if isinstance(network, PartialNetwork):
            rows = network.equation_rows(rows)
            # A free network turns without any effect on a plumb sight only where that is truly plumb.
            coordinates = network.plumbed(np.where(network.lacking, np.nan, coordinates), rows)
        self.network = network
        self.rows = rows
        self.equations = Equations.of(network, rows)
        self.parameters = self.equations.parameters
        self.approximate = self.equations.values_at(coordinates)
        roles = self.parameters.vector(network.roles, Role.NEW.value)
        self.stacks = block_weights(network.blocks, rows, len(network.observations))
        self.normals = Normals(self.equations, roles != Role.FIXED, self.approximate, self.stacks)
        self.at_approximate = self.equations.linearise(self.approximate)
        self.defects = find_defects(
            self.normals, self.approximate, self.at_approximate.derivatives, roles == Role.DATUM
        )


@dataclass(frozen=True)
class Solution:
    """`derivatives`, `weights`, `factor` and `defects` belong together, and to within a hair to `values`."""

    system: System
    values: Floats
    final: Linearised
    derivatives: Floats
    sds: Floats
    weights: Weights
    factor: Factor
    held: Flags
    defects: list[Defect]
    iterations: int
    converged: bool
    last_step: Floats

    @property
    def coordinates(self) -> Floats:
        return self.system.parameters.by_point(self.values)

    @property
    def square_sum(self) -> float:
        return self.weights.square_sum(self.final.misclosure)

    @property
    def defect(self) -> int:
        return sum(defect.size for defect in self.defects)

    @property
    def dof(self) -> int:
        return len(self.system.rows) - self.system.normals.count + self.defect

    def with_weights(self, weights: Weights) -> "Solution":
        return replace(
            self, weights=weights, factor=self.system.normals.factorise(self.derivatives, weights, self.held)
        )


def iterate(
    system: System, values: Floats | None = None, factors: Floats | None = None, most: int = MOST_ITERATIONS
) -> Solution:
    """From the approximate values, or on from `values`. `factors` scales the weight of each row."""
    equations, normals, observations = system.equations, system.normals, system.equations.observations
    current = system.at_approximate if values is None else equations.linearise(values)
    values = system.approximate if values is None else values
    given = system.parameters.vector(system.network.given, np.nan)
    defects, held = system.defects, unknowns_to_hold(system.defects, normals)
    moved_m, iterations = np.inf, 0
    while True:
        if iterations == 0 or moved_m > _STALE_SHARE * current.sight_m.min():
            derivatives, coordinates, moved_m = current.derivatives, system.parameters.by_point(values), 0.0
            sds = standard_deviations(observations, equations.settings, coordinates, current.computed)
            weights = Weights.of(sds, system.stacks).scaled(_weight_factors(system, derivatives, sds, factors))
            factor = normals.factorise(derivatives, weights, held)
            if defects and values is not system.approximate:
                defects = refreshed(defects, normals, values, derivatives)
        iterations += 1
        right_hand_side = normals.right_hand_side(current.derivatives, weights.times(current.misclosure))
        step = factor.solve(right_hand_side)
        gain = float(step @ right_hand_side)
        for defect in defects:
            step[defect.columns] -= defect.null_space @ (defect.projector @ step[defect.columns])
        before = values
        values, current = _search_line(system, weights, values, current, step, gain)
        placed_m = 0.0
        if defects:
            values = s_transformed(values, given, defects, normals)
            placed_m = _largest_shift(normals, (values - before)[normals.parameter_of] - step)
            current = equations.linearise(values)
        step_m = _largest_shift(normals, (values - before)[normals.parameter_of])
        moved_m += step_m
        is_small = _largest_shift(normals, step) < _CONVERGED_M or gain < _CONVERGED_SQUARES
        converged = is_small and placed_m < 10 * _CONVERGED_M and moved_m <= 5 * _STALE_SHARE * current.sight_m.min()
        if converged or iterations >= most or not np.isfinite(step_m):
            return Solution(
                system, values, current, derivatives, sds, weights, factor, held, defects, iterations, converged, step
            )


def _weight_factors(system: System, derivatives: Floats, sds: Floats, factors: Floats | None) -> Floats:
    """A planned row counts for next to nothing against even the weakest measured one."""
    planned = system.equations.observations.planned
    factors = np.ones(len(sds)) if factors is None else factors
    if planned.all() or not planned.any():
        return factors
    on_coordinates = system.parameters.is_coordinate(system.equations.indices)
    strengths = (derivatives**2 * on_coordinates).sum(axis=1) / sds**2
    weakest = strengths.min(where=~planned & (strengths > 0), initial=strengths.max())
    return np.where(planned, PLANNED_WEIGHT * (weakest / strengths).clip(_LEAST_PLANNED_SHARE, 1), factors)


def _largest_shift(normals: Normals, step: Floats) -> float:
    return float(np.abs(step[normals.is_coordinate]).max(initial=0.0))


def _search_line(
    system: System, weights: Weights, values: Floats, current: Linearised, step: Floats, gain: float
) -> tuple[Floats, Linearised]:
    """Takes the whole step unless a parabola through the sum of squares says it overshoots."""
    before = weights.square_sum(current.misclosure)
    share = 1.0
    for _ in range(12):
        tried = values.copy()
        tried[system.normals.parameter_of] += share * step
        linearised = system.equations.linearise(tried)
        fall = before - weights.square_sum(linearised.misclosure)
        if fall >= 0.5 * share * gain or _largest_shift(system.normals, share * step) < 10 * _CONVERGED_M:
            break
        share *= max(share * gain / (2 * share * gain - fall), 0.1) if np.isfinite(fall) and gain > 0 else 0.1
    return tried, linearised
