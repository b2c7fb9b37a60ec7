"""A point's own observations and neighbours.

The point studies write a place or a vector as the complex number north + i east, whose argument is its bearing.
Rows are numbered as the linear model numbers them: among the rows in use.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.methods.remembering import remembered
from neupunkt.model.kinds import DIRECTION, IS_HORIZONTAL_ANGLE, IS_POSITION, USES_AXIS
from neupunkt.model.network import Observations
from neupunkt.model.units import EAST, HEIGHT, NORTH

Vectors = NDArray[np.complex128]

_USES_PLAN = USES_AXIS[:, EAST] | USES_AXIS[:, NORTH]


@dataclass(frozen=True)
class Surroundings:
    name: str
    place: complex
    # Of east and north, as the tables show it.
    covariance: Floats
    rows: Ints
    # The nearest first.
    neighbours: Ints
    names: list[str]
    offsets: Vectors
    is_control: Flags
    # A priori, of one direction at this point: the unit of weight.
    direction_sd: float


def as_vectors(east_north: Floats) -> Vectors:
    vectors: Vectors = east_north[..., NORTH] + 1j * east_north[..., EAST]
    return vectors


def cross(first: complex, second: complex) -> float:
    """Positive if the second lies clockwise from the first."""
    return first.real * second.imag - first.imag * second.real


def dyads(vectors: ArrayLike) -> Floats:
    """The covariance of east and north that each of these one-sigma shifts stands for."""
    shifts = np.stack([np.imag(vectors), np.real(vectors)], axis=-1).astype(float)
    products: Floats = shifts[..., :, None] * shifts[..., None, :]
    return products


def rows_in_use(result: Result) -> Observations:
    return result.linear_model.observations


def fixed_points(result: Result) -> Flags:
    return result.fixed[:, EAST] & result.fixed[:, NORTH]


def control_points(result: Result) -> Flags:
    """Fixed or weighted in plan."""
    rows, control = rows_in_use(result), fixed_points(result)
    control[rows.station[IS_POSITION[rows.kind] & _USES_PLAN[rows.kind]]] = True
    return control


@remembered
def surroundings(result: Result, point: int) -> Surroundings:
    used, places = rows_in_use(result), as_vectors(result.coordinates)
    rows = np.flatnonzero((used.ends == point).any(axis=1) & _USES_PLAN[used.kind])
    neighbours = np.array(sorted(set(used.ends[rows].ravel().tolist()) - {point}), dtype=np.intp)
    neighbours = neighbours[np.isfinite(places[neighbours])]
    neighbours = neighbours[np.argsort(np.abs(places[neighbours] - places[point]), kind="stable")]
    return Surroundings(
        result.network.names[point],
        complex(places[point]),
        result.covariances[point, :HEIGHT, :HEIGHT].copy(),
        rows,
        neighbours,
        [result.network.names[neighbour] for neighbour in neighbours],
        places[neighbours] - places[point],
        control_points(result)[neighbours],
        _direction_sd(result, rows),
    )


def _direction_sd(result: Result, rows: Ints) -> float:
    sds = np.sort(result.linear_model.sds[rows[IS_HORIZONTAL_ANGLE[rows_in_use(result).kind[rows]]]])
    if len(sds):
        return float(sds[len(sds) // 2])
    return result.network.settings.precision_or_assumed(DIRECTION.default).constant


def unit_sd(result: Result, point: int) -> float:
    """The error m of a direction of unit weight, scaled as the ellipse is."""
    return surroundings(result, point).direction_sd * math.sqrt(result.covariance_scale)
