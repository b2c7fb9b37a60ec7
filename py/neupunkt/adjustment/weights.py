"""Standard deviations and the weight matrix. Weights are inverse variances, so the a priori sigma0 is 1."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.network import CovarianceBlock, Observations
from neupunkt.model.precision import Arms
from neupunkt.model.settings import Settings
from neupunkt.model.units import EAST, HEIGHT

# Blocks of one size: their rows (blocks x size) and their matrices (blocks x size x size).
Stack = tuple[Ints, Floats]

_SHORTEST_SIGHT_M = 1e-3
# For its centring, a sight to a point with no position is taken to be this long.
_DISTANT_M = 1000.0


@dataclass(frozen=True)
class Weights:
    """`diagonal` is zero on the rows of `stacks`."""

    diagonal: Floats
    stacks: tuple[Stack, ...] = ()

    @classmethod
    def of(cls, sds: Floats, correlated: Sequence[Stack]) -> "Weights":
        diagonal = sds**-2
        for rows, _ in correlated:
            diagonal[rows] = 0.0
        return cls(diagonal, tuple(correlated))

    def times(self, vector: Floats) -> Floats:
        product = self.diagonal * vector
        for rows, matrices in self.stacks:
            product[rows] = (matrices @ vector[rows][:, :, None])[:, :, 0]
        return product

    def square_sum(self, vector: Floats) -> float:
        return float(vector @ self.times(vector))

    def scaled(self, factors: Floats) -> "Weights":
        roots = np.sqrt(factors)
        stacks = (
            (rows, matrices * roots[rows][:, :, None] * roots[rows][:, None, :]) for rows, matrices in self.stacks
        )
        return Weights(self.diagonal * factors, tuple(stacks))

    def full_diagonal(self) -> Floats:
        diagonal = self.diagonal.copy()
        for rows, matrices in self.stacks:
            diagonal[rows] = matrices.diagonal(axis1=1, axis2=2)
        return diagonal


def block_weights(blocks: Sequence[CovarianceBlock], used_rows: Ints, row_count: int) -> list[Stack]:
    """The inverses of the covariance blocks as far as their rows are used, numbered as in `used_rows`."""
    place = np.full(row_count, -1)
    place[used_rows] = np.arange(len(used_rows))
    by_size: dict[int, list[tuple[Ints, Floats]]] = {}
    for block in blocks:
        rows = place[block.first : block.first + len(block.matrix)]
        kept = rows >= 0
        if (size := np.count_nonzero(kept)) > 1:
            by_size.setdefault(int(size), []).append((rows[kept], block.matrix[kept][:, kept]))
    stacks = []
    for members in by_size.values():
        covariances = np.array([matrix for _, matrix in members])
        sds = np.sqrt(covariances.diagonal(axis1=1, axis2=2))
        scale = sds[:, :, None] * sds[:, None, :]
        stacks.append((np.array([rows for rows, _ in members]), np.linalg.inv(covariances / scale) / scale))
    return stacks


def standard_deviations(
    observations: Observations, settings: Settings, coordinates: Floats, computed: Floats
) -> Floats:
    """A stated standard deviation stands as it is. A default grows with the length and takes in the centring."""
    sds = observations.sd.copy()
    for kind, default, rows in observations.by_default():
        unstated = observations.take(rows)
        lengths_m = np.where(unstated.planned, computed[rows], unstated.value)
        if default.per_root_km:
            lengths_m = unstated.length
        elif default.takes_ppm and kind.linear:
            lengths_m = _lengths_m(coordinates, unstated.station, unstated.target)
        sds[rows] = default.sd(settings.precision_or_assumed(default), lengths_m)
        if kind.centring and settings.centring_instrument_m + settings.centring_target_m:
            plan, (station, target, backsight) = coordinates[:, :HEIGHT], unstated.ends.T
            sides = (station, target), (station, backsight), (target, backsight)
            arms = Arms(*(_lengths_m(plan, *side) for side in sides))
            if kind.horizontal_angle and np.isnan(plan[unstated.ends]).any():
                arms = _with_distant_marks(arms, np.isnan(plan[unstated.ends, EAST]), computed[rows])
            sds[rows] = np.sqrt(sds[rows] ** 2 + settings.centring_variance(kind.centring, arms))
    return sds


def _with_distant_marks(arms: Arms, unplaced: Flags, angles: Floats) -> Arms:
    fore = np.where(unplaced[:, 0] | unplaced[:, 1], _DISTANT_M, arms.fore)
    back = np.where(unplaced[:, 0] | unplaced[:, 2], _DISTANT_M, arms.back)
    return Arms(fore, back, np.where(unplaced.any(axis=1), np.abs(fore * np.exp(1j * angles) - back), arms.across))


def _lengths_m(coordinates: Floats, first: Ints, second: Ints) -> Floats:
    offsets = np.nan_to_num(coordinates[first] - coordinates[second])
    lengths: Floats = np.maximum(np.sqrt((offsets**2).sum(axis=1)), _SHORTEST_SIGHT_M)
    return lengths
