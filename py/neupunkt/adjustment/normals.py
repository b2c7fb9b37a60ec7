"""The sparse normal equations of a set of observation equations."""

from collections.abc import Sequence
from itertools import combinations, combinations_with_replacement

import numpy as np

from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.weights import Stack, Weights
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model import limits
from neupunkt.model.kinds import IS_ORIENTED
from neupunkt.model.units import HEIGHT
from neupunkt.numerics.cholesky import Factor
from neupunkt.numerics.dissection import LEAF_NODES
from neupunkt.numerics.graph import distinct, layout, simple_edges
from neupunkt.numerics.pattern import Pattern, TooDenseError

# Rounding leaves about this much of a pivot that should be zero.
_VANISHED_PIVOT = 1e-14
_BYTES_PER_CROSS_TERM = 60


class Normals:
    """The structure is analysed once, and raises TooDenseError if the factor would not fit.

    The unknowns are the `free` parameters in use. `columns` numbers them in each row, with -1 for the others.
    """

    def __init__(self, equations: Equations, free: Flags, values: Floats, stacks: Sequence[Stack] = ()) -> None:
        self.equations, self.parameters = equations, equations.parameters
        self.parameter_of: Ints = np.flatnonzero(free & equations.used_parameters())
        self.count = len(self.parameter_of)
        self.column_of: Ints = np.full(len(self.parameters) + 1, -1, dtype=np.intp)
        self.column_of[self.parameter_of] = np.arange(self.count)
        self.columns: Ints = np.asfortranarray(self.column_of[equations.indices])
        self.is_coordinate: Flags = self.parameters.is_coordinate(self.parameter_of)
        self.pairs = list(combinations_with_replacement(range(self.columns.shape[1]), 2))
        # For each stack of blocks, the places in a block of each two different rows.
        self.row_pairs = [np.triu_indices(rows.shape[1], 1) for rows, _ in stacks]
        self.correlated = [
            (rows[:, first].ravel(), rows[:, second].ravel())
            for (rows, _), (first, second) in zip(stacks, self.row_pairs, strict=True)
        ]
        self.pattern = self._analyse(values)
        self.positions = [self.pattern.positions(self.columns[:, a], self.columns[:, b]) for a, b in self.pairs]
        self.cross_positions = [self.pattern.positions(*self.cross_columns(*pair)) for pair in self.correlated]

    def cross_columns(self, first: Ints, second: Ints) -> tuple[Ints, Ints]:
        """Each unknown of the first rows against each of the second."""
        left, right = np.broadcast_arrays(self.columns[first][:, :, None], self.columns[second][:, None, :])
        return left, right

    def _analyse(self, values: Floats) -> Pattern:
        equations, parameters, observations = self.equations, self.parameters, self.equations.observations
        cross_terms = sum(len(first) for first, _ in self.correlated) * self.columns.shape[1] ** 2
        if cross_terms * _BYTES_PER_CROSS_TERM > limits.MAX_SOLVER_BYTES:
            raise TooDenseError
        # A node is a point with the orientations at it. The constants share one more.
        owner = np.full(len(parameters), parameters.point_count)
        parameters.by_point(owner)[:] = np.arange(parameters.point_count)[:, None]
        oriented = IS_ORIENTED[observations.kind]
        owner[parameters.orientation(observations.setup[oriented])] = observations.station[oriented]
        if parameters.line_count:
            rows, columns = np.nonzero(parameters.is_detached(equations.indices))
            owner[equations.indices[rows, columns]] = observations.station[rows]
        owners = distinct(owner[self.parameter_of])
        node_of = np.searchsorted(owners, owner[self.parameter_of])
        node_of_owner = np.full(parameters.point_count + 1, -1)
        node_of_owner[owners] = np.arange(len(owners))
        nodes = node_of_owner[observations.ends]
        if node_of_owner[-1] >= 0:
            calibrated = parameters.is_constant(equations.indices).any(axis=1)
            nodes = np.column_stack([nodes, np.where(calibrated, node_of_owner[-1], -1)])
        links = [(nodes[:, a], nodes[:, b]) for a, b in combinations(range(nodes.shape[1]), 2)]
        for first, second in self.correlated:
            links += [(a, b) for a in nodes[first].T for b in nodes[second].T]
        edges = simple_edges(np.concatenate([a for a, _ in links]), np.concatenate([b for _, b in links]), len(owners))
        places = np.vstack([parameters.by_point(values)[:, :2], np.zeros(2)])[owners]
        if len(owners) > LEAF_NODES and np.isnan(places).any():
            places = layout(edges, len(owners))
        return Pattern(node_of, edges, places, limits.MAX_SOLVER_BYTES)

    def factorise(
        self, derivatives: Floats, weights: Weights, held: Flags, tolerance: float = _VANISHED_PIVOT
    ) -> Factor:
        values = np.zeros(self.pattern.size + 1)
        weighted = derivatives * weights.full_diagonal()[:, None]
        for (a, b), positions in zip(self.pairs, self.positions, strict=True):
            np.add.at(values, positions, weighted[:, a] * derivatives[:, b])
        for index, (_, matrices) in enumerate(weights.stacks):
            first, second = self.correlated[index]
            terms = derivatives[first][:, :, None] * derivatives[second][:, None, :]
            terms *= matrices[:, *self.row_pairs[index]].reshape(-1, 1, 1)
            left, right = self.cross_columns(first, second)
            np.add.at(values, self.cross_positions[index], terms * (1 + (left == right)))
        return Factor(self.pattern, values, self._pivot_reference(values[self.pattern.diagonal]), held, tolerance)

    def _pivot_reference(self, diagonal: Floats) -> Floats:
        """East and north share theirs, so that a weakness does not hide by lying along an axis."""
        plan = self.is_coordinate & (self.parameters.axis_of(self.parameter_of) != HEIGHT)
        points = self.parameters.point_of(self.parameter_of[plan])
        reference = diagonal.copy()
        reference[plan] = np.bincount(points, diagonal[plan])[points]
        return reference

    def right_hand_side(self, derivatives: Floats, by_row: Floats) -> Floats:
        """Aᵀ times a vector with an entry for each row, such as the weighted misclosures."""
        terms = derivatives * by_row[:, None]
        return np.bincount(self.columns.ravel("F") + 1, terms.ravel("F"), self.count + 1)[1:].astype(float)

    def design_times(self, derivatives: Floats, by_unknown: Floats) -> Floats:
        """A times a vector with an entry for each unknown."""
        product: Floats = (derivatives * np.append(by_unknown, 0.0)[self.columns]).sum(axis=1)
        return product
