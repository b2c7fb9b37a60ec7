"""A dense adjustment by the pseudo-inverse, begun at the true coordinates. Its equations need not be regular."""

from dataclasses import dataclass

import numpy as np

from neupunkt.model.kinds import KINDS
from neupunkt.model.network import Role
from support.dense import _value


@dataclass
class Singular:
    """NaN for a coordinate that the observations do not determine, and for its a priori standard deviation."""

    coordinates: np.ndarray
    sds: np.ndarray
    dof: int
    square_sum: float
    redundancy: np.ndarray


def by_pseudo_inverse(network, true, sds, rows=None, iterations=5):
    """`true` maps each name to its coordinates, and `sds` has an entry for each row of the network."""
    rows = np.flatnonzero(~network.observations.off) if rows is None else rows
    observations, sds = network.observations.take(rows), sds[rows]
    points = np.array([[*true[name], 0.0][:3] for name in network.names], dtype=float)
    kinds = [KINDS[code] for code in observations.kind]
    angular, free = np.array([kind.angular for kind in kinds]), (network.roles != Role.FIXED).ravel()
    sets = -1.0 * (observations.setup[:, None] == np.arange(observations.setup_count))
    sets = sets[:, sets.any(axis=0)]

    def gaps(places, reference, chosen):
        gap = np.array([_value(kinds[row].name, row, places, observations) for row in chosen]) - reference[chosen]
        return np.where(angular[chosen], (gap + np.pi) % (2 * np.pi) - np.pi, gap)

    every = np.arange(len(rows))
    for _ in range(iterations):
        computed, by_coordinate = gaps(points, np.zeros(len(rows)), every), np.zeros((len(rows), points.size))
        for column in np.flatnonzero(free):
            nudge = 1e-3 * (np.arange(points.size) == column).reshape(-1, 3)
            near = np.flatnonzero((observations.ends == column // 3).any(axis=1))
            by_coordinate[near, column] = (
                gaps(points + nudge, computed, near) - gaps(points - nudge, computed, near)
            ) / 2e-3
        zeros = gaps(points, observations.value, every)[sets.argmin(axis=0)]
        misclosure = -gaps(points, observations.value - sets @ zeros, every) / sds
        design = np.hstack([by_coordinate[:, free], sets / 100]) / sds[:, None]
        left, strengths, right = np.linalg.svd(design)
        rank = np.count_nonzero(strengths > 1e-7 * strengths[0])
        gain = right[:rank].T / strengths[:rank] @ left[:, :rank].T
        before = points.copy()
        points.ravel()[free] += (gain @ misclosure)[: free.sum()]
    moves, spread = np.zeros(points.size), np.zeros(points.size)
    moves[free] = np.linalg.norm(right[rank:], axis=0)[: free.sum()]
    spread[free] = np.linalg.norm(gain, axis=1)[: free.sum()]
    known = (moves < 1e-4).reshape(-1, 3)
    known[:, :2] = known[:, :2].all(axis=1, keepdims=True)
    return Singular(
        np.where(known, before, np.nan),
        np.where(known, spread.reshape(-1, 3), np.nan),
        len(rows) - rank,
        float(((misclosure - design @ gain @ misclosure) ** 2).sum()),
        1 - (left[:, :rank] ** 2).sum(axis=1),
    )
