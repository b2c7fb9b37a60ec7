"""Baarda's and Teunissen's test: a suspected error is a few more columns, and takes one solve for each."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.iteration import System, iterate
from neupunkt.adjustment.reliability import Reliability, reliability_of
from neupunkt.arrays import Floats, Ints
from neupunkt.model.network import Network
from neupunkt.model.units import HEIGHT

# A mix of the columns counts as absorbed by the unknowns if less than this share of it shows in the residuals.
_ABSORBED = 1e-7


@dataclass(frozen=True)
class Bias:
    """The size along each column, and the inverse of its covariance. That is singular along what cannot be tested."""

    size: Floats
    strength: Floats
    rank: int

    @property
    def gain(self) -> float:
        """By how much the weighted sum of squares falls."""
        return float(self.size @ self.strength @ self.size)


class BiasTest:
    """Rows are numbered among those in use, and `rows` has their numbers in the network."""

    def __init__(self, cofactors: Cofactors) -> None:
        self._cofactors = cofactors
        solution = self._solution = cofactors.solution
        self.rows: Ints = solution.system.rows
        self.sds: Floats = solution.sds
        self.misclosure: Floats = solution.final.misclosure
        self.square_sum, self.dof = solution.square_sum, solution.dof
        self.lacks_datum = not all(defect.is_settled for defect in solution.defects)

    @classmethod
    def at(cls, network: Network, rows: Ints, coordinates: Floats) -> "BiasTest":
        """Linearised there and never iterated, so that gross errors among the rows cannot bend the geometry."""
        system = System(network, rows, coordinates)
        stepped, start = iterate(system, most=1), system.at_approximate
        normals, weights = system.normals, stepped.weights
        step = stepped.factor.solve(normals.right_hand_side(start.derivatives, weights.times(start.misclosure)))
        left = replace(start, misclosure=start.misclosure - normals.design_times(start.derivatives, step))
        return cls(Cofactors(replace(stepped, values=system.approximate, final=left)))

    @cached_property
    def of_each_row(self) -> Reliability:
        return reliability_of(self._cofactors)

    @cached_property
    def worst_first(self) -> Ints:
        """The rows that are checked, by their standardized residuals."""
        sizes = np.nan_to_num(np.abs(self.of_each_row.standardized_residual))
        return np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]

    def of_columns(self, columns: Floats) -> Bias:
        weights, showing = self._solution.weights, self._cofactors.unabsorbed(columns)
        weighted = np.column_stack([weights.times(column) for column in showing.T])
        strengths, mixes = np.linalg.eigh(np.nan_to_num(showing.T @ weighted))
        shown = strengths > _ABSORBED * max(map(weights.square_sum, columns.T))
        strengths, mixes = strengths[shown], mixes[:, shown]
        size = mixes @ (self.misclosure @ weighted @ mixes / strengths)
        return Bias(size, mixes * strengths @ mixes.T, len(strengths))

    def largest_left(self, columns: Floats | None) -> float:
        """The largest standardized residual without an error along these columns. It errs on the low side."""
        left = (
            self.misclosure
            if columns is None
            else self.misclosure - self._cofactors.unabsorbed(columns) @ self.of_columns(columns).size
        )
        return float(np.nan_to_num(np.abs(self._solution.weights.times(left)) * self.of_each_row.blunder_sd).max())

    def places_of(self, rows: Ints) -> Ints:
        """The numbers among those in use, of as many of these rows of the network as are."""
        places = np.searchsorted(self.rows, rows).clip(max=len(self.rows) - 1)
        return places[np.flatnonzero(self.rows[places] == rows)]

    def by_coordinate(self, point: int, axis: int) -> Floats:
        """The derivative of each row by one coordinate, be it fixed or not."""
        return self._derivatives_by(self._solution.system.parameters.coordinate(point, axis))

    def by_rise(self) -> Floats:
        """The derivative of each row by the height of its own target."""
        system = self._solution.system
        return self._derivatives_by(system.parameters.coordinate(system.equations.observations.ends[:, 1:2], HEIGHT))

    def _derivatives_by(self, parameters: int | Ints) -> Floats:
        chosen = self._solution.system.equations.indices == parameters
        derivatives: Floats = (self._solution.derivatives * chosen).sum(axis=1)
        return derivatives
