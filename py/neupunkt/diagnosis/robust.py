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
from neupunkt.diagnosis.causes import Explanation
from neupunkt.diagnosis.screening import without
from neupunkt.numerics import quantiles

_HUBER = 1.5
_ROUNDS = 40
_MOST_REJECTED = 500
_BATCH = 50
# A row stays if rejecting the worse ones has left it less than this share of its check.
_STILL_CHECKED = 0.01


def without_blunders(explanation: Explanation) -> tuple[Estimate, Ints]:
    """The new estimate and the rows that it rejects. Good rows around a cause are not among them."""
    attempt, mended = explanation.attempt, explanation.mended
    assert attempt.estimate is not None
    if mended is None or mended.estimate is None:
        return _by_residuals(attempt.estimate, attempt.approximation)
    cause, in_use = explanation.causes[0], attempt.estimate.solution.system.rows
    rejected = in_use[:0]
    if not cause.explains_all:
        by_residuals = _by_residuals(attempt.estimate, attempt.approximation)
        _, rejected = _by_residuals(mended.estimate, mended.approximation)
        if len(by_residuals[1]) <= len(rejected) + 1:
            return by_residuals
    # Of readings that cannot be told apart, the one to reject would be chosen by lot.
    if cause.kind == "observation" and not cause.is_tied:
        rejected = np.append(rejected, cause.rows)
    rejected = without(rejected, without(rejected, in_use))
    cleaned = _cleaned(attempt.estimate, attempt.approximation, rejected) if len(rejected) else None
    return (cleaned, rejected) if cleaned else (attempt.estimate, in_use[:0])


def _cleaned(estimate: Estimate, approximation: Approximation, rejected: Ints) -> Estimate | None:
    """None if a point cannot do without those rows."""
    solution = estimate.solution
    approximation = replace(approximation, coordinates=solution.coordinates)
    attempt = attempt_from(approximation, solution.system.network, without(solution.system.rows, rejected))
    return None if attempt.lost_count else attempt.estimate


def _by_residuals(estimate: Estimate, approximation: Approximation) -> tuple[Estimate, Ints]:
    system, cofactors = estimate.solution.system, estimate.measured
    sizes, scale = _huber_residuals(cofactors)
    level = level_for_each(system.network.settings.confidence, np.count_nonzero(sizes))
    limit = scale * quantiles.normal(1 - level / 2)
    worst_first = np.argsort(-sizes)[: min(np.count_nonzero(sizes > limit), _MOST_REJECTED)]
    rejected = system.rows[_separable(cofactors, worst_first)]
    while len(rejected) and (cleaned := _cleaned(estimate, approximation, rejected)):
        confirmed = ~(_predicted_sizes(cleaned.cofactors, rejected) <= limit)
        if confirmed.all():
            return cleaned, rejected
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
    batches = np.split(np.arange(len(rows)), range(_BATCH, len(rows), _BATCH))
    variances = np.concatenate([prediction.spread(cofactors, batch)[0] for batch in batches])
    sizes: Floats = np.abs(prediction.misclosure) / np.sqrt(variances)
    return sizes
