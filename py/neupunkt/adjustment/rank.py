"""Unknowns that the geometry does not determine, beyond the datum."""

import numpy as np

from neupunkt.adjustment.iteration import Solution
from neupunkt.adjustment.weights import Weights
from neupunkt.arrays import Flags, Floats

_SUSPICIOUS_PIVOT = 1e-7
_VANISHED_PIVOT = 1e-11
_MOVES = 1e-4
_BATCH = 64


def undetermined_parameters(solution: Solution) -> tuple[Flags, Floats] | None:
    """The parameters that can change while no observation does, and one such change that moves them all.

    None if it is the weights that make a pivot vanish.
    """
    normals, derivatives = solution.system.normals, solution.derivatives
    parameters = normals.parameters
    loose, change = np.zeros(len(parameters), dtype=bool), np.zeros(len(parameters))
    if not len(solution.factor.vanished) and solution.factor.smallest_pivot > _SUSPICIOUS_PIVOT:
        return loose, change
    # Very unequal weights make small pivots too, so the question is put again with equal rows.
    on_coordinates = parameters.is_coordinate(normals.equations.indices)
    squares = (derivatives**2 * on_coordinates).sum(axis=1)
    weights = Weights(1 / np.where(squares > 0, squares, 1.0))
    factor = normals.factorise(derivatives, weights, solution.held, _VANISHED_PIVOT)
    if len(solution.factor.vanished) and not len(factor.vanished):
        return None
    counts = normals.is_coordinate | parameters.is_constant(normals.parameter_of)
    units = np.where(normals.is_coordinate, 1.0, solution.final.sight_m.clip(max=1e3).mean())
    for first in range(0, len(factor.vanished), _BATCH):
        # A mix of null vectors moves whatever any of them moves; irrational shares keep them from cancelling.
        pushed = np.zeros(normals.count)
        batch = factor.vanished[first : first + _BATCH]
        pushed[batch] = (1 + np.arange(first, first + len(batch)) * 0.6180339887 % 1) / units[batch]
        reaction = normals.right_hand_side(derivatives, weights.times(normals.design_times(derivatives, pushed)))
        motion = pushed - factor.solve(reaction)
        change[normals.parameter_of] += motion
        sizes = np.abs(motion) * units
        loose[normals.parameter_of] |= counts & (sizes > _MOVES * sizes[counts].max(initial=0.0))
    return loose, change
