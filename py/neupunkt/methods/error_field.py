"""The error that a point would have in another place, with the same observations aimed anew.

Only the point's own rows change, so the change is applied to the covariance of the few slots that they touch. The
rest of the network, with all that it does to the neighbours, is in that covariance already.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.result import Result
from neupunkt.adjustment.weights import standard_deviations
from neupunkt.arrays import Floats, Ints
from neupunkt.methods.remembering import remembered
from neupunkt.methods.surroundings import (
    Vectors,
    dense_design,
    rows_in_use,
    surroundings,
    weight_matrix,
    with_correlated,
)
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import IS_LINEAR, IS_POSITION
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import EAST, NORTH

_MOST_SLOTS, _MOST_ROWS = 240, 600
_CELLS_UP = (16, 64)
# Multiplications for the whole grid, and numbers held at once.
_EFFORT, _BATCH = 1.5e8, 1_000_000
# Keeps the solve finite on the danger circle itself, and is far below any weight that counts.
_FLOOR = 1e-13


@dataclass(frozen=True)
class Field:
    """The major semi-axis in metres, with a row for each north."""

    east: Floats
    north: Floats
    major: Floats


@dataclass(frozen=True)
class _Part:
    """The rows that change. `root` times its transpose gives the cofactors of `slots`, which begin with the point's."""

    rows: Ints
    slots: Ints
    root: Floats
    control_effects: Floats
    weights: Floats
    # The rows' share of the normal matrix, where the point is now.
    normals: Floats


@remembered
def _part_of(result: Result, point: int) -> _Part:
    solution, used, here = result.solution, rows_in_use(result), surroundings(result, point)
    is_correlated = solution.weights.diagonal[here.rows] == 0
    kinds = used.kind[here.rows]
    rows = with_correlated(result, here.rows[~IS_POSITION[kinds] & ~(IS_LINEAR[kinds] & is_correlated)])
    if not len(rows):
        raise ProblemError(f"The observations of {here.name} are just as good in any place, so there is no map.")
    own, equations = [3 * point + EAST, 3 * point + NORTH], solution.system.equations
    slots = np.array([*own, *sorted(set(equations.slots[rows].ravel().tolist()) - {-1, *own})], dtype=np.intp)
    if len(slots) > _MOST_SLOTS or len(rows) > _MOST_ROWS:
        raise ProblemError(
            f"{here.name} is tied to too many observations and points for a map of its error. Choose another point."
        )
    cofactors = result.cofactors.columns(slots)[slots]
    sds = np.sqrt(cofactors.diagonal().clip(min=0))
    scale = np.where(sds > 0, sds, 1.0)
    values, axes = np.linalg.eigh(cofactors / np.outer(scale, scale))
    root = (sds[:, None] * axes * np.sqrt(values.clip(min=0)))[:, values > 1e-14]
    effects = result.cofactors.control[1][slots]
    if effects.shape[1] > len(slots):
        effects = np.asarray(np.linalg.qr(effects.T, mode="r")).T
    weights = weight_matrix(result, rows)
    design = dense_design(equations.slots[rows], solution.derivatives[rows], slots)
    return _Part(rows, slots, root, effects, weights, design.T @ weights @ design)


def covariances_at(result: Result, point: int, places: Vectors) -> Floats:
    """Of east and north, for each place. A free network keeps the datum that it has now."""
    part = _part_of(result, point)
    design, sds = _aimed_anew(result, point, part, places)
    # Correlated rows keep their stated weights, since their sds are stated too.
    design *= (result.solution.sds[part.rows] / sds)[:, :, None]
    root, effects = part.root, part.control_effects
    both, rank = np.hstack([root, effects]), root.shape[1]
    seen = design @ both
    weighted = seen[:, :, :rank] * part.weights.diagonal()[:, None]
    if np.count_nonzero(part.weights) > len(part.weights):
        weighted = part.weights @ seen[:, :, :rank]
    change = weighted.mT @ seen - root.T @ part.normals @ both
    loads = np.broadcast_to(root[:2].T, (len(places), rank, 2))
    strongest = np.abs(change[:, :, :rank]).max(axis=(1, 2), keepdims=True, initial=1.0)
    response = np.linalg.solve((1 + _FLOOR * strongest) * np.eye(rank) + change[:, :, :rank], loads)
    moved = effects[:2] - response.mT @ change[:, :, rank:]
    covariances: Floats = result.covariance_scale * root[:2] @ response + moved @ moved.mT
    return covariances


def _aimed_anew(result: Result, point: int, part: _Part, places: Vectors) -> tuple[Floats, Floats]:
    """The design matrix and the sds for each place, from the engine's own equations on copies of the point."""
    solution, count = result.solution, len(part.rows)
    present = solution.system.equations
    copies = np.tile(solution.coordinates[point], (len(places), 1))
    copies[:, EAST], copies[:, NORTH] = places.imag, places.real
    coordinates = np.vstack([solution.coordinates, copies])
    own = present.observations.take(np.tile(part.rows, len(places)))
    copy = present.point_count + np.arange(len(own)) // count
    station, target, backsight = (np.where(end == point, copy, end) for end in (own.station, own.target, own.backsight))
    own = replace(own, station=station, target=target, backsight=backsight, value=np.full(len(own), np.nan))
    others = solution.values[present.first_setup :]
    equations = Equations(own, present.settings, len(coordinates), len(others) - 2)
    linearised = equations.linearise(np.concatenate([coordinates.ravel(), others]))
    sds = standard_deviations(own, present.settings, coordinates, linearised.computed)
    derivatives = linearised.derivatives.reshape(len(places), count, -1)
    slots = present.slots[part.rows, : derivatives.shape[2]]
    return dense_design(slots, derivatives, part.slots), sds.reshape(len(places), count)


@remembered
def error_field(result: Result, point: int) -> Field:
    """Over an area twice as wide as high about the point and its neighbours, as finely as can be done in a moment."""
    here, part = surroundings(result, point), _part_of(result, point)
    corners = here.place + np.append(here.offsets, 0)
    low, high = complex(corners.real.min(), corners.imag.min()), complex(corners.real.max(), corners.imag.max())
    middle, half = (low + high) / 2, 0.9 * max((high - low).real, (high - low).imag, 1.0)
    size, rank = max(len(part.slots), len(part.rows)), part.root.shape[1]
    up = int(np.clip(math.sqrt(_EFFORT / (6 * size**2 * (rank + 8))), *_CELLS_UP))
    east, north = middle.imag + np.linspace(-2, 2, 2 * up) * half, middle.real + np.linspace(-1, 1, up) * half
    places = (north[:, None] + 1j * east).ravel()
    batches = np.array_split(places, math.ceil(len(places) * size**2 / _BATCH))
    covariances = np.concatenate([covariances_at(result, point, batch) for batch in batches])
    # Rounding may give an endless variance either sign.
    major = ellipse_axes(covariances * np.sign(np.trace(covariances, axis1=1, axis2=2))[:, None, None])[0]
    return Field(east, north, major.reshape(up, 2 * up))
