"""The inverse of the normal equations in the chosen datum, and the propagated errors of fixed control."""

from functools import cached_property

import numpy as np

from neupunkt.adjustment.iteration import Solution
from neupunkt.arrays import Floats, Ints
from neupunkt.model import limits


class TooManyControlErrorsError(Exception):
    """Propagating the stated errors of the fixed points would take too much memory."""


class Cofactors:
    """Covariances for a variance factor of 1, by parameter. A held parameter has none."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self.normals, self.parameters = solution.system.normals, solution.system.parameters
        # In the datum of the held unknowns, which serves for everything that no datum changes.
        self.selected = solution.factor.selected_inverse()
        self._motions, self._projector, self._part = _stacked_defects(solution)
        # The S-transformation subtracts motions @ reach.T and its transpose.
        self._reach = np.zeros_like(self._motions)
        if solution.defects:
            self._reach[:-1] = solution.factor.solve(self._projector[:-1])
            self._reach -= self._along_motions(self._reach) / 2

    def blocks(self, indices: Ints) -> Floats:
        """A matrix for each row of parameters. Those of a row belong to one point, or to points with a common sight."""
        columns = self.normals.column_of[indices]
        first, second = np.broadcast_arrays(columns[:, :, None], columns[:, None, :])
        blocks = self.selected[self.normals.pattern.positions(first, second)]
        if self.solution.defects:
            moved = (self._motions[columns] @ self._reach[columns].mT) * (self._part[first] == self._part[second])
            blocks -= moved + moved.mT
        return blocks

    def point_blocks(self) -> Floats:
        return self.blocks(self.parameters.of_points(np.arange(self.parameters.point_count)))

    def times(self, by_parameter: Floats) -> Floats:
        """The whole cofactor matrix times these columns."""
        loads = np.vstack([by_parameter[self.normals.parameter_of], np.zeros(by_parameter.shape[1])])
        for defect in self.solution.defects:
            loads[defect.columns] -= defect.projector.T @ (defect.null_space.T @ loads[defect.columns])
        shifts = self.solution.factor.solve(loads[:-1])
        for defect in self.solution.defects:
            shifts[defect.columns] -= defect.null_space @ (defect.projector @ shifts[defect.columns])
        product = np.zeros(by_parameter.shape)
        product[self.normals.parameter_of] = shifts
        return product

    def columns(self, indices: Ints) -> Floats:
        """Whole columns of the cofactor matrix."""
        units = np.zeros((len(self.parameters), len(indices)))
        units[indices, np.arange(len(indices))] = 1.0
        return self.times(units)

    def design_times(self, by_parameter: Floats) -> Floats:
        """How each row in use changes with each of these columns of parameter shifts."""
        padded = np.vstack([by_parameter, np.zeros(by_parameter.shape[1])])
        product = np.zeros((len(self.solution.derivatives), by_parameter.shape[1]))
        for derivatives, indices in zip(self.solution.derivatives.T, self.normals.equations.indices.T, strict=True):
            product += derivatives[:, None] * padded[indices]
        return product

    def response(self, errors: Floats) -> Floats:
        """How each parameter moves when the rows in use are wrong by each of these columns."""
        solution = self.solution
        loads = np.zeros((len(self.parameters), errors.shape[1]))
        for index, column in enumerate(errors.T):
            loads[self.normals.parameter_of, index] = self.normals.right_hand_side(
                solution.derivatives, solution.weights.times(column)
            )
        return self.times(loads)

    def unabsorbed(self, errors: Floats) -> Floats:
        """What shows in the misclosures of each of these columns, once the unknowns have taken up what they can."""
        return errors - self.design_times(self.response(errors))

    def require_room_for_control(self) -> None:
        if 32 * len(self._control_errors) * len(self.parameters) > limits.MAX_SOLVER_BYTES:
            raise TooManyControlErrorsError

    @cached_property
    def _control_errors(self) -> list[tuple[int, Floats]]:
        return [
            (index, np.sqrt(variance) * direction)
            for index, point in enumerate(self.solution.system.network.points)
            if point.covariance is not None
            for variance, direction in zip(*_principal_axes(point.covariance), strict=True)
        ]

    @cached_property
    def control(self) -> tuple[Ints, Floats]:
        """Independent one-sigma errors of fixed points: whose each is, and a column of how it moves the parameters."""
        errors, count = self._control_errors, len(self.parameters)
        effects = np.zeros((count, len(errors)))
        for column, (index, shift) in enumerate(errors):
            effects[self.parameters.of_points(index), column] = shift
            effect = effects[:, column : column + 1]
            effect -= self.response(self.design_times(effect))
        return np.array([index for index, _ in errors], dtype=np.intp), effects

    def _along_motions(self, shifts: Floats) -> Floats:
        along = np.zeros_like(shifts)
        order = np.argsort(self._part, kind="stable")
        for members in np.split(order, np.flatnonzero(np.diff(self._part[order])) + 1):
            along[members] = self._motions[members] @ (self._projector[members].T @ shifts[members])
        return along


def _principal_axes(covariance: Floats) -> tuple[Floats, Floats]:
    variances, directions = np.linalg.eigh(covariance)
    real = variances > 1e-14 * variances.max()
    return variances[real], directions.T[real]


def _stacked_defects(solution: Solution) -> tuple[Floats, Floats, Ints]:
    """Motions and projectors by unknown, with a last row for what is held. Parts that share nothing share columns."""
    normals, defects = solution.system.normals, solution.defects
    coupled = bool(normals.parameters.is_constant(normals.parameter_of).any())
    sizes = [defect.size for defect in defects]
    motions = np.zeros((normals.count + 1, sum(sizes) if coupled else max(sizes, default=0)))
    projector, part = np.zeros_like(motions), np.zeros(normals.count + 1, dtype=np.intp)
    for index, defect in enumerate(defects):
        first = sum(sizes[:index]) if coupled else 0
        motions[defect.columns, first : first + defect.size] = defect.null_space
        projector[defect.columns, first : first + defect.size] = defect.projector.T
        part[defect.columns] = 0 if coupled else index + 1
    return motions, projector, part
