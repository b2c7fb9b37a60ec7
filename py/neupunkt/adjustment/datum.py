"""What the observations leave open in each connected part, and the inner constraints of a free network.

Shifts, turns and scales are tried on the equations themselves. A vanishing pivot would show the same in exact
arithmetic, but in a long network rounding makes it look like a small true one.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Literal

import numpy as np

from neupunkt.adjustment.normals import Normals
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.units import EAST, HEIGHT, NORTH
from neupunkt.numerics.graph import components, distinct, groups

_NULL = 1e-10
Freedom = Literal["position", "height", "rotation", "scale", "tilt"]

# Each freedom, and how many of the trial motions are needed to see it.
_FREEDOMS: tuple[tuple[Freedom, int], ...] = (
    ("position", 2),
    ("height", 3),
    ("rotation", 4),
    ("scale", 6),
    ("tilt", 8),
)
_ALL_MOTIONS = 8
# In placing a free network, a datum point without given coordinates counts only where the others leave a choice.
_WEIGHT_WITHOUT_GIVEN = 1e-5


@dataclass(frozen=True)
class Defect:
    """A part that can move. `null_space` has a column for each way, over the unknowns in `columns`."""

    columns: Ints
    rows: Ints
    null_space: Floats
    freedoms: tuple[Freedom, ...]
    # Which of the unknowns define the datum.
    chosen: Flags

    @property
    def size(self) -> int:
        return int(self.null_space.shape[1])

    @property
    def is_settled(self) -> bool:
        """Whether the datum points take up every motion."""
        strengths = self._at_datum[1]
        return len(strengths) == self.size and bool(strengths[-1] > 1e-8 * strengths[0] > 0)

    @cached_property
    def projector(self) -> Floats:
        """H of the S-transformation I - G H, G being the null space."""
        left, strengths, right = self._at_datum
        projector: Floats = (right.T / np.where(strengths > 1e-12 * strengths[0], strengths, np.inf)) @ left.T
        return projector

    def shift(self, wanted: Floats) -> Floats:
        """The motion that comes nearest to the wanted shifts of the datum points. NaN wants none."""
        is_open = np.isnan(wanted)
        wanted, weights = np.where(is_open, 0.0, wanted), self.chosen * np.where(is_open, _WEIGHT_WITHOUT_GIVEN, 1.0)
        amounts = np.linalg.lstsq(self.null_space * weights[:, None], wanted * weights, rcond=1e-12)[0]
        shift: Floats = self.null_space @ amounts.astype(float)
        return shift

    @cached_property
    def _at_datum(self) -> tuple[Floats, Floats, Floats]:
        return np.linalg.svd(self.null_space * self.chosen[:, None], full_matrices=False)


def find_defects(normals: Normals, values: Floats, derivatives: Floats, chosen_parameters: Flags) -> list[Defect]:
    if not (parts := _parts(normals)):
        return []
    trials = _Trials(normals, parts, values, derivatives)
    if not (sizes := trials.null_counts(_ALL_MOTIONS)).any():
        return []
    gains = np.diff([trials.null_counts(needed) for _, needed in _FREEDOMS], axis=0, prepend=0).T > 0
    names, chosen = [name for name, _ in _FREEDOMS], chosen_parameters[normals.parameter_of]
    return [
        Defect(columns, rows, motions, tuple(compress(names, gained)), chosen[columns])
        for (columns, rows), motions, gained in zip(parts, trials.null_motions(sizes), gains.tolist(), strict=True)
        if motions.shape[1]
    ]


def refreshed(defects: list[Defect], normals: Normals, values: Floats, derivatives: Floats) -> list[Defect]:
    """The same defects at other coordinates."""
    trials = _Trials(normals, [(defect.columns, defect.rows) for defect in defects], values, derivatives)
    motions = trials.null_motions(defect.size for defect in defects)
    return [replace(defect, null_space=space) for defect, space in zip(defects, motions, strict=True)]


def unknowns_to_hold(defects: list[Defect], normals: Normals) -> Flags:
    """As few as make the equations regular: far apart, and on points with many observations."""
    held = np.zeros(normals.count, dtype=bool)
    if defects:
        busy = np.minimum(np.bincount(normals.columns.ravel("F") + 1, minlength=normals.count + 1)[1:], 8.0) ** 3
        for defect in defects:
            reach = defect.null_space * (busy * normals.is_coordinate)[defect.columns, None]
            for _ in range(defect.size):
                best = int(np.argmax((reach**2).sum(axis=1)))
                held[defect.columns[best]] = True
                reach = reach - np.outer(reach @ reach[best], reach[best]) / (reach[best] @ reach[best] or 1.0)
    return held


def _parts(normals: Normals) -> list[tuple[Ints, Ints]]:
    """The unknowns and rows of each connected part with two or more points. A lone point is left to its pivots."""
    parameters = normals.parameters
    columns = np.where(parameters.is_constant(normals.equations.indices), -1, normals.columns)
    anchor = columns.max(axis=1)
    edges = np.vstack([np.column_stack([anchor, column])[column >= 0] for column in columns.T])
    labels = components(edges, normals.count)
    count, points = int(labels.max(initial=-1)) + 1, parameters.point_count
    members = distinct(
        (labels.astype(np.int64) * points + parameters.point_of(normals.parameter_of))[normals.is_coordinate]
    )
    wanted = np.flatnonzero(np.bincount((members // points).astype(np.intp), minlength=count) > 1)
    renumbered = np.full(count + 1, -1)
    renumbered[wanted] = np.arange(len(wanted))
    labels = np.append(renumbered[labels], -1)
    return list(zip(groups(labels, len(wanted)), groups(labels[anchor], len(wanted)), strict=True))


class _Trials:
    """Rigid motions of each part, and what they do to its observations. Lengths are in units of its extent.

    All parts are tried at once, since a file may hold hundreds of them.
    """

    def __init__(self, normals: Normals, parts: list[tuple[Ints, Ints]], values: Floats, derivatives: Floats) -> None:
        parameters, self._parts = normals.parameters, parts
        columns, rows = (np.concatenate(members) for members in zip(*parts, strict=True))
        column_counts, row_counts = (np.array(list(map(len, members))) for members in zip(*parts, strict=True))
        is_coordinate = normals.is_coordinate[columns]
        part = np.repeat(np.arange(len(parts)), column_counts)[is_coordinate]
        coordinates = normals.parameter_of[columns[is_coordinate]]
        places = np.nan_to_num(parameters.by_point(values)[parameters.point_of(coordinates)])
        starts = np.searchsorted(part, np.arange(len(parts)))
        places -= (np.add.reduceat(places, starts) / np.bincount(part)[:, None])[part]
        extents_m = np.maximum.reduceat(np.abs(places), starts).max(axis=1).clip(min=1.0)
        east, north, height = (places / extents_m[part, None]).T
        on_east, on_north, on_height = (
            (parameters.axis_of(coordinates) == axis) * 1.0 for axis in (EAST, NORTH, HEIGHT)
        )
        motions = np.zeros((len(columns), _ALL_MOTIONS))
        motions[is_coordinate] = np.column_stack(
            [
                on_east,
                on_north,
                on_height,
                on_east * north - on_north * east,
                on_east * east + on_north * north,
                on_height * height,
                on_east * height - on_height * east,
                on_north * height - on_height * north,
            ]
        )
        # Orientations turn with the network.
        motions[parameters.turns(normals.parameter_of[columns]), 3] = 1.0
        # By unknown, with a last row for what is held.
        self._motions = np.zeros((normals.count + 1, _ALL_MOTIONS))
        self._motions[columns] = motions
        self._motions[columns[is_coordinate]] *= extents_m[part, None]
        is_length = np.ones(normals.count + 1, dtype=bool)
        is_length[columns] = is_coordinate
        touched, scaled = normals.columns[rows], derivatives[rows]
        units = np.where(is_length[touched], np.repeat(extents_m, row_counts)[:, None], 1.0)
        scaled /= np.maximum(np.abs(scaled * units).max(axis=1), 1e-300)[:, None]
        effects = np.zeros((len(rows), _ALL_MOTIONS))
        for index in range(touched.shape[1]):
            effects += scaled[:, index, None] * self._motions[touched[:, index]]
        # Only the lengths of combinations matter, and the small triangles keep those.
        self._effects, self._sizes = _triangles(effects, row_counts), _triangles(motions, column_counts)

    def null_counts(self, tried: int) -> Ints:
        """For each part, how many combinations of the first motions change no observation."""
        counts: Ints = (np.linalg.svd(self._real_effects(tried)[1], compute_uv=False) < _NULL).sum(axis=1)
        return counts

    def null_motions(self, counts: Iterable[int]) -> list[Floats]:
        """For each part, so many combinations of the motions as change its observations least."""
        basis, effects = self._real_effects(_ALL_MOTIONS)
        mixes = basis @ np.linalg.svd(effects, full_matrices=False)[2].mT
        return [
            self._motions[columns] @ mix[:, _ALL_MOTIONS - count :]
            for (columns, _), mix, count in zip(self._parts, mixes, counts, strict=True)
        ]

    def _real_effects(self, tried: int) -> tuple[Floats, Floats]:
        """An orthonormal basis of the first motions, and its effects. What moves nothing is given a large one."""
        _, sizes, mixes = np.linalg.svd(self._sizes[:, :, :tried], full_matrices=False)
        real = (sizes > 1e-6)[:, None, :]
        basis = mixes.mT * real / sizes.clip(min=1e-6)[:, None, :]
        return basis, np.concatenate([self._effects[:, :, :tried] @ basis, np.eye(tried) * ~real], axis=1)


def _triangles(matrix: Floats, counts: Ints) -> Floats:
    """R of the QR factorisation of each run of so many rows. Runs of about the same length are done together."""
    triangles, starts = np.zeros((len(counts), _ALL_MOTIONS, _ALL_MOTIONS)), np.cumsum(counts) - counts
    classes = np.ceil(np.log2(counts.clip(min=_ALL_MOTIONS))).astype(np.intp)
    padded = np.vstack([matrix, np.zeros(_ALL_MOTIONS)])
    for runs in (np.flatnonzero(classes == each) for each in distinct(classes)):
        steps = np.arange(max(counts[runs].max(), _ALL_MOTIONS))
        stack = padded[np.where(steps < counts[runs, None], starts[runs, None] + steps, -1)]
        triangles[runs] = np.asarray(np.linalg.qr(stack, mode="r"))
    return triangles
