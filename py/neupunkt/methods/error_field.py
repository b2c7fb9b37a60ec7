"""The error that a point would have in another place, with the same observations aimed anew.

Only the point's own rows change, so the change is applied to the covariance of the few parameters that they touch. The
rest of the network, with all that it does to the neighbours, is in that covariance already.
"""

import math
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.messages import coded
from neupunkt.methods.remembering import remembered
from neupunkt.methods.surroundings import Vectors, surroundings
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import IS_LINEAR, IS_POSITION
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import HEIGHT, PLAN

_MOST_PARAMETERS, _MOST_ROWS = 240, 600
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
    """The rows that change. `root` times its transpose is the cofactor matrix of `parameters`, the point's first."""

    rows: Ints
    parameters: Ints
    root: Floats
    control_effects: Floats
    weights: Floats
    # The rows' share of the normal matrix, where the point is now.
    normals: Floats


@remembered
def _part_of(result: Result, point: int) -> _Part:
    model, here = result.linear_model, surroundings(result, point)
    kinds, is_correlated = model.observations.kind[here.rows], model.is_correlated[here.rows]
    rows = model.with_correlated(here.rows[~IS_POSITION[kinds] & ~(IS_LINEAR[kinds] & is_correlated)])
    if not len(rows):
        raise ProblemError(
            coded(
                "error-same-everywhere",
                "The observations of {point} are just as good in any place, so there is no map.",
                point=here.name,
            )
        )
    parameters = model.design(rows).parameters_after(model.parameters.of_points(point, PLAN))
    if len(parameters) > _MOST_PARAMETERS or len(rows) > _MOST_ROWS:
        raise ProblemError(
            coded(
                "error-map-too-large",
                "{point} is tied to too many observations and points for a map of its error. Choose another point.",
                point=here.name,
            )
        )
    cofactors = model.cofactors(parameters)
    sds = np.sqrt(cofactors.diagonal().clip(min=0))
    scale = np.where(sds > 0, sds, 1.0)
    values, axes = np.linalg.eigh(cofactors / np.outer(scale, scale))
    root = (sds[:, None] * axes * np.sqrt(values.clip(min=0)))[:, values > 1e-14]
    effects = model.control_errors(parameters)[1]
    if effects.shape[1] > len(parameters):
        effects = np.asarray(np.linalg.qr(effects.T, mode="r")).T
    weights = model.weight_matrix(rows)
    design = model.design(rows).dense(parameters)
    return _Part(rows, parameters, root, effects, weights, design.T @ weights @ design)


def covariances_at(result: Result, point: int, places: Vectors) -> Floats:
    """Of east and north, for each place. A free network keeps the datum that it has now."""
    part, model = _part_of(result, point), result.linear_model
    heights = np.full(len(places), model.coordinates[point, HEIGHT])
    aimed = model.design_with_point_at(part.rows, point, np.column_stack([places.imag, places.real, heights]))
    # Correlated rows keep their stated weights, since their sds are stated too.
    design = aimed.dense(part.parameters) * (model.sds[part.rows] / aimed.sds)[:, :, None]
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


@remembered
def error_field(result: Result, point: int) -> Field:
    """Over an area twice as wide as high about the point and its neighbours, as finely as can be done in a moment."""
    here, part = surroundings(result, point), _part_of(result, point)
    corners = here.place + np.append(here.offsets, 0)
    low, high = complex(corners.real.min(), corners.imag.min()), complex(corners.real.max(), corners.imag.max())
    middle, half = (low + high) / 2, 0.9 * max((high - low).real, (high - low).imag, 1.0)
    size, rank = max(len(part.parameters), len(part.rows)), part.root.shape[1]
    up = int(np.clip(math.sqrt(_EFFORT / (6 * size**2 * (rank + 8))), *_CELLS_UP))
    east, north = middle.imag + np.linspace(-2, 2, 2 * up) * half, middle.real + np.linspace(-1, 1, up) * half
    places = (north[:, None] + 1j * east).ravel()
    batches = np.array_split(places, math.ceil(len(places) * size**2 / _BATCH))
    covariances = np.concatenate([covariances_at(result, point, batch) for batch in batches])
    # Rounding may give an endless variance either sign.
    major = ellipse_axes(covariances * np.sign(np.trace(covariances, axis1=1, axis2=2))[:, None, None])[0]
    return Field(east, north, major.reshape(up, 2 * up))
