"""The Rubin-Cholesky table, after Hallert: one forward pass gives the unknowns, [vv] and the weight coefficients."""

from dataclasses import dataclass

import numpy as np

from neupunkt.arrays import Flags, Floats

_VANISHED = 1e-12


class DependentUnknownError(ArithmeticError):
    """The unknown of this row, counted from 0, depends on those before it."""

    def __init__(self, row: int) -> None:
        super().__init__(row)
        self.row = row


@dataclass(frozen=True)
class NormalEquations:
    """matrix x + absolute = 0. `square_sum` is [ll]."""

    matrix: Floats
    absolute: Floats
    square_sum: float

    @classmethod
    def of_observations(cls, design: Floats, observed: Floats, weights: Floats) -> "NormalEquations":
        """For v = design x - observed, with a full weight matrix."""
        weighted = design.T @ weights
        return cls(weighted @ design, -weighted @ observed, float(observed @ weights @ observed))

    @classmethod
    def of_conditions(cls, conditions: Floats, misclosures: Floats, weights: Floats) -> "NormalEquations":
        """For conditions v - misclosures = 0, with a weight for each v. The unknowns are then the correlates."""
        return cls((conditions / weights) @ conditions.T, -misclosures, 0.0)


@dataclass(frozen=True)
class CholeskyTable:
    """Both blocks have n + 1 rows. Their columns are the n unknowns, the absolute term, n weights and the sum."""

    upper: Floats
    reduced: Floats

    @classmethod
    def of(cls, normals: NormalEquations) -> "CholeskyTable":
        size = len(normals.absolute)
        upper = np.zeros((size + 1, 2 * size + 2))
        upper[:size, :size], upper[size, size] = normals.matrix, normals.square_sum
        upper[:size, size] = upper[size, :size] = normals.absolute
        upper[:size, size + 1 : -1] -= np.eye(size)
        upper[:, -1] = upper.sum(axis=1)
        reduced = np.zeros_like(upper)
        for row in range(size + 1):
            reduced[row, row:] = upper[row, row:] - reduced[:row, row] @ reduced[:row, row:]
            if row < size:
                if not reduced[row, row] > _VANISHED * abs(upper[row, row]):
                    raise DependentUnknownError(row)
                reduced[row] /= np.sqrt(reduced[row, row])
        return cls(upper, reduced)

    @property
    def size(self) -> int:
        return len(self.upper) - 1

    @property
    def unknowns(self) -> Floats:
        return -self.reduced[-1, self.size + 1 : -1]

    @property
    def vv(self) -> float:
        """Negative in the correlate variant."""
        return float(self.reduced[-1, self.size])

    @property
    def weight_coefficients(self) -> Floats:
        columns = self.reduced[:-1, self.size + 1 : -1]
        return columns.T @ columns

    @property
    def last_row(self) -> Floats:
        return -self.weight_coefficients.diagonal()

    @property
    def sums_across(self) -> Floats:
        sums: Floats = self.reduced[:, :-1].sum(axis=1)
        return sums

    @property
    def checks(self) -> Flags:
        """Whether each row's sum, carried through the reduction, is the sum of its cells."""
        sizes = np.abs(self.reduced).sum(axis=1) + np.abs(self.upper).sum(axis=1)
        passed: Flags = np.abs(self.sums_across - self.reduced[:, -1]) <= 1e-9 * sizes
        return passed
