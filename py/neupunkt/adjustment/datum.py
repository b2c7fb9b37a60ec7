"""What the observations leave open in each connected part, and the inner constraints of a free network.

Shifts, turns and scales are tried on the equations themselves. A vanishing pivot would show the same in exact
arithmetic, but in a long network rounding makes it look like a small true one.
"""

from dataclasses import dataclass, replace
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
        strengths = np.linalg.svd(self.null_space[self.chosen], compute_uv=False) if self.chosen.any() else np.zeros(0)
        return len(strengths) == self.size and bool(strengths[-1] > 1e-8 * strengths[0] > 0)

    def projector(self) -> Floats:
        """H of the S-transformation I - G H, G being the null space."""
        return np.linalg.pinv(self.null_space * self.chosen[:, None]).astype(float)

    def shift(self, wanted: Floats) -> Floats:
        """The motion that comes nearest to the wanted shifts of the datum points. NaN wants none."""
        weights = self.chosen * np.where(np.isnan(wanted), _WEIGHT_WITHOUT_GIVEN, 1.0)
        amounts = np.linalg.lstsq(self.null_space * weights[:, None], np.nan_to_num(wanted) * weights, rcond=1e-12)[0]
        shift: Floats = self.null_space @ amounts.astype(float)
        return shift


def find_defects(normals: Normals, values: Floats, derivatives: Floats, chosen_parameters: Flags) -> list[Defect]:
    defects = []
    for columns, rows in _parts(normals):
        trial = _Trial(normals, columns, rows, values, derivatives)
        motions = trial.null_motions(_ALL_MOTIONS)
        if motions.shape[1]:
            counts = [0, *(trial.null_motions(needed).shape[1] for _, needed in _FREEDOMS)]
            freedoms = tuple(name for index, (name, _) in enumerate(_FREEDOMS) if counts[index + 1] > counts[index])
            defects.append(Defect(columns, rows, motions, freedoms, chosen_parameters[normals.parameter_of[columns]]))
    return defects


def refreshed(defect: Defect, normals: Normals, values: Floats, derivatives: Floats) -> Defect:
    """The same defect at other coordinates."""
    trial = _Trial(normals, defect.columns, defect.rows, values, derivatives)
    return replace(defect, null_space=trial.null_motions(_ALL_MOTIONS, defect.size))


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


class _Trial:
    """Rigid motions of one part, and what they do to its observations. Lengths are in units of its extent."""

    def __init__(self, normals: Normals, columns: Ints, rows: Ints, values: Floats, derivatives: Floats) -> None:
        parameters, is_coordinate = normals.parameters, normals.is_coordinate[columns]
        coordinates = normals.parameter_of[columns[is_coordinate]]
        places = np.nan_to_num(parameters.by_point(values)[parameters.point_of(coordinates)])
        places -= places.mean(axis=0)
        extent_m = max(float(np.abs(places).max()), 1.0)
        east, north, height = (places / extent_m).T
        on_east, on_north, on_height = (
            (parameters.axis_of(coordinates) == axis) * 1.0 for axis in (EAST, NORTH, HEIGHT)
        )
        self.motions = np.zeros((len(columns), _ALL_MOTIONS))
        self.motions[is_coordinate] = np.column_stack(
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
        self.motions[parameters.turns(normals.parameter_of[columns]), 3] = 1.0
        self.units = np.where(is_coordinate, extent_m, 1.0)
        padded = np.vstack([self.motions * self.units[:, None], np.zeros(_ALL_MOTIONS)])
        touched = normals.columns[rows]
        local = np.minimum(np.searchsorted(columns, touched), len(columns) - 1)
        local[columns[local] != touched] = -1
        scaled = derivatives[rows]
        scaled /= np.maximum(np.abs(scaled * np.append(self.units, extent_m)[local]).max(axis=1), 1e-300)[:, None]
        effects = np.zeros((len(rows), _ALL_MOTIONS))
        for index in range(local.shape[1]):
            effects += scaled[:, index, None] * padded[local[:, index]]
        # Only the lengths of combinations matter, and the small triangles keep those.
        self.effects = np.asarray(np.linalg.qr(effects, mode="r"))
        self.sizes = np.asarray(np.linalg.qr(self.motions, mode="r"))

    def null_motions(self, tried: int, count: int | None = None) -> Floats:
        """The combinations of the first motions that change no observation, or the `count` that come nearest."""
        _, sizes, mixes = np.linalg.svd(self.sizes[:, :tried], full_matrices=False)
        real = sizes > 1e-6
        basis = mixes[real].T / sizes[real]
        effects = np.vstack([self.effects[:, :tried] @ basis, np.zeros((basis.shape[1],) * 2)])
        _, strengths, mixes = np.linalg.svd(effects)
        count = int(np.count_nonzero(strengths < _NULL)) if count is None else count
        motions: Floats = self.motions[:, :tried] @ (basis @ mixes[len(mixes) - count :].T) * self.units[:, None]
        return motions
