"""Which rows the others really contradict."""

from collections.abc import Iterator

import numpy as np

from neupunkt.adjustment.approximation import CLEARLY_WORSE
from neupunkt.adjustment.approximation.candidates import gross_rows
from neupunkt.adjustment.approximation.descent import Budget, Figure
from neupunkt.adjustment.approximation.gross import GROSS_LINEAR_M, GROSS_SDS, is_gross, is_gross_linear
from neupunkt.adjustment.approximation.search import Structure
from neupunkt.adjustment.control import needs_any
from neupunkt.adjustment.reliability import UNCHECKED, Prediction, predict, reliability_of, weighted_residual_columns
from neupunkt.adjustment.solving import Estimate
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.model.kinds import IS_LINEAR
from neupunkt.model.network import Network, Role

_MOST_TESTED = 30
_MOST_DENSE_ROWS = 300
# Two tests that are correlated beyond the root of this may stand for the same error.
_ALIKE = 0.98


def confirmed(network: Network, estimate: Estimate, adjusted: Flags, rows: Ints) -> Flags:
    """For each of the rows that took no part, whether the estimate contradicts it grossly."""
    solution = estimate.solution
    prediction = predict(solution, rows)
    gross = is_gross(prediction.equations, prediction.linearised, solution.coordinates)
    linear = np.flatnonzero(is_gross_linear(prediction.equations, prediction.linearised, solution.coordinates))
    if len(linear := linear[:_MOST_TESTED]):
        gross[linear] = _rests_on_checked_rows(estimate, prediction, linear)
    unsolved = ~adjusted & (network.roles != Role.FIXED)
    return gross & ~np.isnan(prediction.misclosure) & ~needs_any(network, rows, unsolved)


def could_contradict(network: Network, rows: Ints, gross: Ints, coordinates: Floats) -> Flags:
    """For each of the `gross` among the rows, whether anything checks it. There is no solution to ask."""
    rows = rows[~needs_any(network, rows, np.isnan(coordinates)) & ~network.observations.planned[rows]]
    if not 0 < len(rows) <= _MOST_DENSE_ROWS:
        return np.ones(len(gross), dtype=bool)
    figure = Figure(network.observations.take(rows), coordinates, network.roles != Role.FIXED, Budget(0.0))
    is_checked = np.ones(len(network.observations), dtype=bool)
    is_checked[rows] = Structure.of(figure).checked if len(figure.unknowns) else True
    # Two points at one place are wrong with or without a check.
    ends = network.observations.ends[gross]
    coincide: Flags = (np.nan_to_num(coordinates[ends[:, 0]] - coordinates[ends[:, 1]]) == 0).all(axis=1)
    return is_checked[gross] | (
        coincide & network.roles[ends[:, 0]].any(axis=1) & network.roles[ends[:, 1]].any(axis=1)
    )


def is_firmly_contradicted(estimate: Estimate, rows: Ints) -> bool:
    """Whether one of the rows misses by far more than the estimate's own uncertainty."""
    prediction = predict(estimate.solution, rows[:_MOST_TESTED])
    variances, _ = prediction.spread(estimate.cofactors, np.arange(len(prediction.sds)))
    return bool((np.abs(prediction.misclosure) * prediction.sds / variances > 2 * GROSS_SDS).any())


def linear_suspects(network: Network, rows: Ints, attempt: Attempt) -> Iterator[Ints]:
    """Sets of height differences, vectors and observed coordinates without which the rest may fit."""
    snooped = rows[:0] if attempt.estimate is None else _snooped(attempt.estimate)
    if len(snooped):
        yield snooped
    # Where the error has wrecked the iteration, the approximate coordinates may have outvoted it.
    coordinates, observations = attempt.approximation.coordinates, network.observations
    linear = rows[IS_LINEAR[observations.kind[rows]] & ~needs_any(network, rows, np.isnan(coordinates))]
    if 0 < len(linear) < len(rows):
        missed = gross_rows(network, linear, coordinates, is_gross_linear)
        if 0 < len(missed) <= _MOST_TESTED and set(missed.tolist()) != set(snooped.tolist()):
            yield missed


def _snooped(estimate: Estimate) -> Ints:
    """Data snooping for as long as the worst row is linear, gross, and not to be confused with another."""
    cofactors = estimate.measured
    solution, reliability = cofactors.solution, reliability_of(cofactors)
    observations = solution.system.equations.observations
    strengths = np.nan_to_num(reliability.blunder_sd**-2) * ~observations.planned
    pulls = solution.weights.times(solution.final.misclosure)
    least = UNCHECKED * solution.weights.full_diagonal()
    found: list[int] = []
    taken_out: list[Floats] = []
    while len(found) < _MOST_TESTED:
        gains = np.where(strengths > least, pulls**2 / strengths, 0.0)
        worst = int(np.argmax(gains))
        is_large = gains[worst] > GROSS_SDS**2 and abs(pulls[worst] / strengths[worst]) > GROSS_LINEAR_M
        if not (is_large and IS_LINEAR[observations.kind[worst]]):
            break
        column = weighted_residual_columns(cofactors, np.array([worst]))[:, 0]
        column -= sum(earlier * earlier[worst] for earlier in taken_out)
        column /= np.sqrt(strengths[worst])
        alike = (column**2 > _ALIKE * strengths) & (gains > gains[worst] * (1 - 1e-9) - CLEARLY_WORSE)
        if np.count_nonzero(alike) > 1:
            break
        pulls, strengths = pulls - column * pulls[worst] / column[worst], strengths - column**2
        found.append(worst)
        taken_out.append(column)
    return solution.system.rows[found]


def _rests_on_checked_rows(estimate: Estimate, prediction: Prediction, chosen: Ints) -> Flags:
    """If an unchecked row goes into the predicted value, the error may as well be in that one."""
    cofactors = estimate.measured
    unchecked = np.isnan(reliability_of(cofactors).blunder_sd)
    variances, spread = prediction.spread(cofactors, chosen)
    shares = cofactors.design_times(spread) ** 2 * cofactors.solution.weights.full_diagonal()[:, None] / variances
    rests: Flags = shares[unchecked].sum(axis=0) < UNCHECKED
    return rests
