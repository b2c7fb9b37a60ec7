"""The robust run: Huber's estimate points out the blunders, and least squares adjusts the rest without them."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.iteration import iterate
from neupunkt.adjustment.reliability import predict, reliability_of, weighted_residual_columns
from neupunkt.adjustment.significance import level_for_each
from neupunkt.adjustment.solving import Estimate
from neupunkt.arrays import Floats, Ints
from neupunkt.diagnosis.attempts import attempt_from
from neupunkt.diagnosis.screening import without
from neupunkt.numerics import quantiles

_HUBER = 1.5
_ROUNDS = 40
_MOST_REJECTED = 500
_BATCH = 50
# A row stays if rejecting the worse ones has left it less than this share of its check.
_STILL_CHECKED = 0.01


def without_blunders(estimate: Estimate, approximation: Approximation) -> tuple[Estimate, Ints]:
    """The new estimate and the rows that it rejects."""
    system, cofactors = estimate.solution.system, estimate.measured
    sizes, scale = _huber_residuals(cofactors)
    level = level_for_each(system.network.settings.confidence, np.count_nonzero(sizes))
    limit = scale * quantiles.normal(1 - level / 2)
    worst_first = np.argsort(-sizes)[: min(np.count_nonzero(sizes > limit), _MOST_REJECTED)]
    rejected = system.rows[_separable(cofactors, worst_first)]
    approximation = replace(approximation, coordinates=estimate.solution.coordinates)
    while len(rejected):
        cleaned = attempt_from(approximation, system.network, without(system.rows, rejected))
        if cleaned.estimate is None or cleaned.lost_count:
            break
        confirmed = ~(_predicted_sizes(cleaned.estimate.cofactors, rejected) <= limit)
        if confirmed.all():
            return cleaned.estimate, rejected
        rejected = rejected[confirmed]
    return estimate, rejected[:0]


def _huber_residuals(cofactors: Cofactors) -> tuple[Floats, float]:
    """The size of each standardized residual in Huber's estimate, and their robust scale."""
    solution = cofactors.solution
    system, weights = solution.system, solution.weights
    blunder_sd = reliability_of(cofactors).blunder_sd
    checked = ~np.isnan(blunder_sd) & ~system.equations.observations.planned
    factors, scale = np.ones(len(checked)), 1.0
    for _ in range(_ROUNDS):
        sizes = np.where(checked, np.abs(weights.times(solution.final.misclosure)) * blunder_sd, 0.0)
        if system.network.settings.scaling == "aposteriori" and checked.any():
            scale = max(1.4826 * float(np.sort(sizes[checked])[np.count_nonzero(checked) // 2]), 1.0)
        before, factors = factors, _HUBER * scale / np.maximum(sizes, _HUBER * scale)
        if np.abs(factors / before - 1).max() < 0.005:
            break
        solution = iterate(system, solution.values, factors, most=1)
    return sizes, scale


def _separable(cofactors: Cofactors, rows: Ints) -> Ints:
    """Those of the rows that are still checked once the ones before them are gone."""
    batches = [rows[first : first + _BATCH] for first in range(0, len(rows), _BATCH)]
    matrix = np.hstack(
        [np.zeros((len(rows), 0)), *(weighted_residual_columns(cofactors, batch)[rows] for batch in batches)]
    )
    at_first, kept = matrix.diagonal().copy(), []
    for index in range(len(rows)):
        if matrix[index, index] > _STILL_CHECKED * at_first[index]:
            kept.append(index)
            matrix -= np.outer(matrix[index], matrix[index]) / matrix[index, index]
    return rows[kept]


def _predicted_sizes(cofactors: Cofactors, rows: Ints) -> Floats:
    prediction = predict(cofactors.solution, rows)
    variances = prediction.sds**2
    for first in range(0, len(rows), _BATCH):
        batch = np.arange(first, min(first + _BATCH, len(rows)))
        design = prediction.equations.design_rows(prediction.linearised.derivatives, batch)
        variances[batch] += (design * cofactors.times(design)).sum(axis=0)
    sizes: Floats = np.abs(prediction.misclosure) / np.sqrt(variances)
    return sizes
