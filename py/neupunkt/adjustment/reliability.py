"""How well each observation is checked by the others."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.equations import Equations, Linearised
from neupunkt.adjustment.iteration import Solution
from neupunkt.adjustment.weights import standard_deviations
from neupunkt.arrays import Flags, Floats, Ints

# Below this redundancy number a row counts as unchecked, and has no standardized residual.
UNCHECKED = 1e-4
_MOVES = 0.03


@dataclass(frozen=True)
class Reliability:
    """For each row in use. `blunder` estimates its error if it alone is wrong, and is NaN if nothing checks it."""

    redundancy_number: Floats
    blunder: Floats
    blunder_sd: Floats

    @property
    def standardized_residual(self) -> Floats:
        """Baarda's w, with the sign of the residual."""
        return -self.blunder / self.blunder_sd


def reliability_of(cofactors: Cofactors) -> Reliability:
    solution, normals = cofactors.solution, cofactors.normals
    derivatives, weights = solution.derivatives, solution.weights
    adjusted = np.zeros(len(derivatives))
    for (a, b), positions in zip(normals.pairs, normals.positions, strict=True):
        adjusted += (1 if a == b else 2) * derivatives[:, a] * derivatives[:, b] * cofactors.selected[positions]
    redundancy = np.clip(1 - weights.diagonal * adjusted, 0, 1)
    strength = weights.diagonal * redundancy
    for index, (rows, matrices) in enumerate(weights.stacks):
        first, second = normals.correlated[index]
        inverse = cofactors.selected[normals.cross_positions[index]]
        across = np.einsum("ra,rab,rb->r", derivatives[first], inverse, derivatives[second]).reshape(len(rows), -1)
        upper, lower = normals.row_pairs[index]
        block = adjusted[rows][:, :, None] * np.eye(rows.shape[1])
        block[:, upper, lower] = block[:, lower, upper] = across
        kept = np.eye(rows.shape[1]) - block @ matrices
        redundancy[rows] = kept.diagonal(axis1=1, axis2=2)
        strength[rows] = (matrices @ kept).diagonal(axis1=1, axis2=2)
    strength[strength < UNCHECKED * weights.full_diagonal()] = np.nan
    return Reliability(redundancy, weights.times(solution.final.misclosure) / strength, strength**-0.5)


def weighted_residual_columns(cofactors: Cofactors, rows: Ints) -> Floats:
    """Columns of P Qvv P for some of the rows in use: the covariances of the weighted residuals."""
    weights = cofactors.solution.weights
    errors = np.zeros((len(weights.diagonal), len(rows)))
    errors[rows, np.arange(len(rows))] = 1.0
    left = cofactors.unabsorbed(errors)
    return np.column_stack([weights.times(column) for column in left.T])


def moved_by(solution: Solution, chosen: Flags) -> Flags:
    """The coordinates that errors in these rows would move. In a free network that is against its best tied points."""
    normals, moved = solution.system.normals, np.zeros(len(solution.values), dtype=bool)
    if chosen.any():
        # Each error moves its sight by one or two units. Irrational shares keep them from cancelling.
        errors = chosen / np.where(solution.system.equations.angular, solution.final.sight_m, 1.0)
        for step in (0.6180339887, 0.4142135624):
            weighted = solution.weights.times(errors * (1 + np.arange(len(errors)) * step % 1))
            shifts = solution.factor.solve(normals.right_hand_side(solution.derivatives, weighted))
            moved[normals.parameter_of] |= np.abs(shifts) > _MOVES
    return normals.parameters.by_point(moved)


@dataclass(frozen=True)
class Prediction:
    """What a solution says of rows that took no part in it. One whose set or own unknown it lacks gets NaN."""

    equations: Equations
    linearised: Linearised
    misclosure: Floats
    sds: Floats

    def spread(self, cofactors: Cofactors, chosen: Ints) -> tuple[Floats, Floats]:
        """For some of the rows: the variance of each misclosure, and its covariances with the parameters."""
        design = self.equations.design_rows(self.linearised.derivatives, chosen)
        covariances = cofactors.times(design)
        return self.sds[chosen] ** 2 + (design * covariances).sum(axis=0), covariances


def predict(solution: Solution, rows: Ints) -> Prediction:
    system = solution.system
    equations = Equations.of(system.network, rows)
    linearised = equations.linearise(solution.values)
    is_own = system.parameters.is_orientation(equations.indices) | system.parameters.is_detached(equations.indices)
    is_open = (is_own & (system.normals.column_of[equations.indices] < 0)).any(axis=1)
    misclosure = np.where(is_open, np.nan, linearised.misclosure)
    sds = standard_deviations(equations.observations, equations.settings, solution.coordinates, linearised.computed)
    return Prediction(equations, linearised, misclosure, sds)
