"""The design matrix, weights and cofactors at a result, a few rows and columns at a time. The methods work on this."""

from dataclasses import dataclass, replace

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.parameters import NO_PARAMETER
from neupunkt.adjustment.weights import standard_deviations
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.network import Observations

# Where a mark with no position is taken to be, so that no move of a station turns the sight to it.
_ENDLESS_M = 1e12


@dataclass(frozen=True)
class DesignRows:
    """Some rows of a design matrix: the parameters that each depends on, its derivatives by them, and its sd."""

    indices: Ints
    derivatives: Floats
    sds: Floats

    def parameters_after(self, first: Ints) -> Ints:
        """These, and then all others that the rows depend on."""
        others = set(self.indices.ravel().tolist()) - {NO_PARAMETER, *first.tolist()}
        return np.array([*first, *sorted(others)], dtype=np.intp)

    def dense(self, parameters: Ints) -> Floats:
        """With a column for each of these. A stack of derivatives gives a stack of matrices."""
        chosen: Floats = (self.indices[:, :, None] == parameters).astype(float)
        design: Floats = (self.derivatives[..., None, :] @ chosen)[..., 0, :]
        return design


class LinearModel:
    """Rows are numbered among those in use, and `rows` has their numbers in the network.

    Planned rows have their full weight. Cofactors are for a variance factor of 1, in the result's datum.
    """

    def __init__(self, cofactors: Cofactors) -> None:
        self._cofactors = cofactors
        solution = self._solution = cofactors.solution
        self._equations = solution.system.equations
        self.parameters = solution.system.parameters
        self.rows: Ints = solution.system.rows
        self.observations: Observations = self._equations.observations
        # Unlike the result's, these include fixed points' approximate coordinates and those in a provisional datum.
        self.values: Floats = solution.values
        self.coordinates: Floats = solution.coordinates
        self.computed: Floats = solution.final.computed
        self.misclosure: Floats = solution.final.misclosure
        self.sight_m: Floats = solution.final.sight_m
        self.sds: Floats = solution.sds
        # Plumb sights, and sights to a point with no position or no height.
        self.is_special: Flags = self._equations.is_special

    @property
    def regular_unknowns(self) -> Ints:
        """The unknown parameters, less as many as a free network must hold to have regular normal equations."""
        return self._cofactors.normals.parameter_of[~self._solution.held]

    @property
    def is_correlated(self) -> Flags:
        correlated: Flags = self._solution.weights.diagonal == 0
        return correlated

    def design(self, rows: Ints) -> DesignRows:
        return DesignRows(self._equations.indices[rows], self._solution.derivatives[rows], self.sds[rows])

    def design_at(self, values: Floats) -> tuple[DesignRows, Floats]:
        """All rows, linearised at other values of the parameters, and what they compute to there."""
        linearised = self._equations.linearise(values)
        return DesignRows(self._equations.indices, linearised.derivatives, self.sds), linearised.computed

    def design_of(self, planned: Observations) -> DesignRows:
        """For further observations between the network's points, in its sets."""
        return self._planned_design(planned, self.coordinates)

    def design_with_point_at(self, rows: Ints, point: int, places: Floats) -> DesignRows:
        """These rows aimed anew, for each of several places of one point. Derivatives and sds come as stacks."""
        aimed = self.observations.take(np.tile(rows, len(places)))
        with_marks = np.where(np.isnan(self.coordinates), (_ENDLESS_M, _ENDLESS_M, np.nan), self.coordinates)
        copy = self.parameters.point_count + np.arange(len(aimed)) // len(rows)
        station, target, back = (
            np.where(end == point, copy, end) for end in (aimed.station, aimed.target, aimed.backsight)
        )
        aimed = replace(aimed, station=station, target=target, backsight=back, value=np.full(len(aimed), np.nan))
        design = self._planned_design(aimed, np.vstack([with_marks, places]))
        now, width = self.design(rows), design.derivatives.shape[1]
        derivatives, sds = np.tile(now.derivatives, (len(places), 1, 1)), np.tile(now.sds, (len(places), 1))
        # Of the special rows, only an angle with one side to a placed point changes with the place.
        is_angle = (self.observations.backsight[rows] >= 0) & self.parameters.is_coordinate(now.indices).any(axis=1)
        turned = ~self.is_special[rows] | is_angle
        derivatives[:, turned, :width] = design.derivatives.reshape(len(places), len(rows), width)[:, turned]
        sds[:, turned] = design.sds.reshape(len(places), len(rows))[:, turned]
        return DesignRows(now.indices, derivatives, sds)

    def with_correlated(self, rows: Ints) -> Ints:
        """These rows and all that share a covariance with them, in order."""
        chosen = np.zeros(len(self.rows), dtype=bool)
        chosen[rows] = True
        for members, _ in self._solution.weights.stacks:
            chosen[members[chosen[members].any(axis=1)]] = True
        return np.flatnonzero(chosen)

    def weight_matrix(self, rows: Ints) -> Floats:
        """For rows as `with_correlated` gives them."""
        weights = self._solution.weights
        matrix = np.diag(weights.diagonal[rows])
        place = np.full(len(weights.diagonal), -1)
        place[rows] = np.arange(len(rows))
        for members, matrices in weights.stacks:
            for block in np.flatnonzero(place[members[:, 0]] >= 0):
                matrix[np.ix_(place[members[block]], place[members[block]])] = matrices[block]
        return matrix

    def weighted(self, by_row: Floats) -> Floats:
        """The weight matrix times a vector."""
        return self._solution.weights.times(by_row)

    def cofactors(self, parameters: Ints) -> Floats:
        return self._cofactors.columns(parameters)[parameters]

    def cofactors_with_rows(self, parameters: Ints) -> Floats:
        """Of each adjusted observation with each of these parameters: columns of A Q."""
        return self._cofactors.design_times(self._cofactors.columns(parameters))

    def control_errors(self, parameters: Ints) -> tuple[Ints, Floats]:
        """Independent one-sigma errors of fixed points: whose each is, and a column of what it does to these."""
        owners, effects = self._cofactors.control
        return owners, effects[parameters]

    def changes_datum(self, design: Floats, parameters: Ints) -> Flags:
        """For each row of a dense design matrix, whether it would take a freedom from a free network."""
        normals, changes = self._cofactors.normals, np.zeros(len(design), dtype=bool)
        for defect in self._solution.defects:
            null_space = np.zeros((normals.count + 1, defect.size))
            null_space[defect.columns] = defect.null_space
            motions = null_space[normals.column_of[parameters]]
            noise = 1e-5 * np.linalg.norm(np.abs(design) @ np.abs(motions), axis=1)
            changes |= np.linalg.norm(design @ motions, axis=1) > noise
        return changes

    def _planned_design(self, planned: Observations, coordinates: Floats) -> DesignRows:
        parameters, settings = replace(self.parameters, point_count=len(coordinates)), self._equations.settings
        equations = Equations(planned, settings, parameters)
        linearised = equations.linearise(parameters.vector(coordinates, self.parameters.beyond_points(self.values)))
        sds = standard_deviations(planned, settings, coordinates, linearised.computed)
        return DesignRows(equations.indices, linearised.derivatives, sds)
