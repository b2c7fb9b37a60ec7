"""The direction vectors of a point's real observations, with its neighbours held (Starkl 1958)."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.messages import coded
from neupunkt.methods.equivalence import Polygon
from neupunkt.methods.remembering import remembered
from neupunkt.methods.surroundings import (
    Vectors,
    as_vectors,
    rows_in_use,
    surroundings,
    unit_sd,
)
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import EAST, HEIGHT, NORTH

_MOST_ROWS = 1500
_SMALLEST_UNIT_SD = 1e-13
# The minor axis against the major, below which rounding has the last word.
_THINNEST = 1e-6


@dataclass(frozen=True)
class RealVectors:
    """One for each row. A set at a neighbour counts once for each ray to the point."""

    vectors: Vectors
    # False where the neighbours' own errors, or the datum, have a part in the point's ellipse.
    give_the_ellipse: bool


@remembered
def polygon_of(result: Result, point: int) -> Polygon:
    """From the covariance, so that it holds whatever went into the ellipse."""
    here, major, minor = surroundings(result, point), *(float(axis[point]) for axis in result.ellipses[:2])
    if unit_sd(result, point) < _SMALLEST_UNIT_SD:
        raise ProblemError(
            coded(
                "errors-scaled-to-zero",
                "The observations fit perfectly, so their errors scaled a posteriori are zero. "
                "Add the line 'scaling apriori'.",
            )
        )
    if minor <= _THINNEST * major or major < 1e-12:
        raise ProblemError(
            coded(
                "ellipse-without-width",
                "The ellipse of {point} has no width: a fixed coordinate or the datum holds it exactly in one "
                "direction, which no rays can do. Choose another point, or another datum.",
                point=here.name,
            )
        )
    return Polygon.of_covariance(here.covariance, unit_sd(result, point))


@remembered
def real_vectors(result: Result, point: int) -> RealVectors | None:
    """None if the point's sets and covariances take in too many rows to draw."""
    model, used, here = result.linear_model, rows_in_use(result), surroundings(result, point)
    # Levelling counts too, since a slope distance needs the height.
    rows = _with_their_sets(result, np.flatnonzero((used.ends == point).any(axis=1)))
    if len(rows) > _MOST_ROWS:
        return None
    parameters, setups = model.parameters, sorted(set(used.setup[rows].tolist()) - {-1})
    eliminated = [parameters.orientation(setup) for setup in setups]
    eliminated += [parameters.coordinate(point, HEIGHT)] * (not result.fixed[point, HEIGHT])
    wanted = np.array([*parameters.of_points(point, (NORTH, EAST)), *eliminated])
    design = _root(model.weight_matrix(rows)) @ model.design(rows).dense(wanted)
    # For a set this takes off the weighted mean (68).
    plan, others = design[:, :2], design[:, 2:][:, design[:, 2:].any(axis=0)]
    if others.size:
        others = others / np.linalg.norm(others, axis=0)
        plan = plan - others @ np.linalg.lstsq(others, plan, rcond=1e-12)[0]
    vectors = 1j * here.direction_sd * as_vectors(plan[:, ::-1])
    kept = _merge_outer_sets(result, point, rows, vectors)
    held, whole = Polygon.of_vectors(vectors[kept]), polygon_of(result, point)
    differs = abs(held.length - whole.length) + abs(held.end - whole.end)
    is_same = differs < 1e-4 * (whole.length - whole.gap) + 1e-9 * whole.length
    return RealVectors(vectors[kept], is_same)


def _with_their_sets(result: Result, rows: Ints) -> Ints:
    setups, count = rows_in_use(result).setup, 0
    while count < len(rows) <= _MOST_ROWS:
        count = len(rows)
        in_sets = np.flatnonzero(np.isin(setups, setups[rows]) & (setups >= 0))
        rows = result.linear_model.with_correlated(np.concatenate([rows, in_sets]))
    return rows


def _root(weights: Floats) -> Floats:
    """A root of the weight matrix that keeps each row as near to itself as the correlations allow."""
    scale = np.sqrt(weights.diagonal())
    if np.count_nonzero(weights) == len(weights):
        return np.diag(scale)
    values, axes = np.linalg.eigh(weights / np.outer(scale, scale))
    root: Floats = (axes * np.sqrt(values.clip(min=0))) @ axes.T * scale
    return root


def _merge_outer_sets(result: Result, point: int, rows: Ints, vectors: Vectors) -> Ints:
    """Adds the squares of a set's other rays to that of its ray to the point, and returns the places that remain."""
    used, is_correlated = rows_in_use(result), result.linear_model.is_correlated
    is_at_point, setups = (used.ends[rows] == point).any(axis=1), used.setup[rows]
    for setup in set(setups[~is_at_point].tolist()) - {-1}:
        members = setups == setup
        if not is_correlated[rows[members]].any():
            ray, others = np.flatnonzero(members & is_at_point)[0], members & ~is_at_point
            vectors[ray] = np.sqrt(vectors[ray] ** 2 + (vectors[others] ** 2).sum())
            vectors[others] = 0
    return np.flatnonzero(np.abs(vectors) > 1e-9 * np.abs(vectors).max(initial=0.0))
