"""Relative ellipses: how well two points are known against each other."""

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.model.kinds import USES_AXIS
from neupunkt.model.units import EAST
from neupunkt.numerics.graph import simple_edges

_DIFFERENCE = np.hstack([-np.eye(3), np.eye(3)])


def observed_pairs(result: Result) -> tuple[Ints, Floats]:
    """The pairs with a sight in plan between them, and the 3 x 3 covariance of each pair's difference."""
    observations, rows = result.network.observations, result.linear_model.rows
    ends = observations.ends[rows[USES_AXIS[observations.kind[rows], EAST]]]
    pairs = simple_edges(np.tile(ends[:, 0], 2), ends[:, 1:].ravel("F"), len(result.coordinates))
    pairs = pairs[result.in_plan[pairs].any(axis=1) & ~np.isnan(result.coordinates[pairs, EAST]).any(axis=1)]
    return pairs, _DIFFERENCE @ result.covariances_of_sighted(pairs) @ _DIFFERENCE.T


def difference_covariance(result: Result, first: int, second: int) -> Floats:
    """For any two points."""
    return result.covariance_of(_DIFFERENCE, [first, second])


def chosen_pairs(result: Result) -> tuple[Ints, Floats]:
    """The same for the pairs that the project names and that have coordinates."""
    indices = result.network.indices
    named = [
        [indices[name] for name in pair]
        for pair in result.network.settings.relative_pairs
        if indices.keys() >= set(pair)
    ]
    pairs = np.array(named, dtype=np.intp).reshape(-1, 2)
    pairs = pairs[~np.isnan(result.coordinates[pairs].sum(axis=1)).all(axis=1)]
    return pairs, np.array([difference_covariance(result, *pair) for pair in pairs.tolist()]).reshape(-1, 3, 3)
