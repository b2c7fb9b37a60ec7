"""Finds the best approximate coordinates, and sets aside errors so gross that they would wreck the iteration."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.candidates import GROSS_SDS, approximations, found_approximation, is_gross
from neupunkt.adjustment.control import needs_any
from neupunkt.adjustment.reliability import predict
from neupunkt.arrays import Ints
from neupunkt.diagnosis.attempts import POOR_FIT, Attempt, attempt_from
from neupunkt.model.network import Network, Role

# The search for one culprit starts anew for each row, so it is bounded by rows times tries.
_SEARCH_BUDGET = 40_000
_ITERATIONS_WITH_GROSS_ROWS = 15


def best_attempt(network: Network, rows: Ints) -> Attempt:
    best: Attempt | None = None
    for approximation, gross in approximations(network, rows):
        attempt = _solve_without(network, rows, approximation, gross)
        best = attempt if best is None or _is_better(attempt, best) else best
        if not (best.lost_count or len(best.set_aside) or best.sigma0_ratio > POOR_FIT / 3):
            break
    assert best is not None
    return best


def reconsidered(network: Network, rows: Ints, best: Attempt) -> Attempt:
    """The slow second look at a troubled solution: perhaps nothing need be set aside, or just one other row."""
    if best.approximation.is_hopeless:
        return best
    if len(best.set_aside):
        everything = attempt_from(best.approximation, network, rows, _ITERATIONS_WITH_GROSS_ROWS)
        if _fits_everything(everything) and everything.lost_count <= best.lost_count:
            return everything
    troubled = [*network.observations.ends[best.set_aside].ravel().tolist(), *best.approximation.conflicts]
    if troubled and (len(best.set_aside) > 1 or best.lost_count or best.sigma0_ratio > POOR_FIT):
        return _single_culprit(network, rows, troubled, best)
    return best


def without(rows: Ints, others: Ints) -> Ints:
    kept = np.ones(int(max(rows.max(initial=0), others.max(initial=0))) + 1, dtype=bool)
    kept[others] = False
    return rows[kept[rows]]


def _solve_without(network: Network, rows: Ints, approximation: Approximation, gross: Ints) -> Attempt:
    """A row that the solution without it does not contradict is taken back."""
    if approximation.is_hopeless:
        return Attempt(approximation, set_aside=gross, is_given_up=True)
    while True:
        attempt = attempt_from(approximation, network, without(rows, gross))
        attempt.set_aside = gross
        if attempt.solution is None or not len(gross):
            return attempt
        prediction = predict(attempt.solution, gross)
        confirmed = is_gross(prediction.equations, prediction.linearised, attempt.solution.coordinates)
        unsolved = ~attempt.adjusted & (network.roles != Role.FIXED)
        confirmed &= ~np.isnan(prediction.misclosure) & ~needs_any(network, gross, unsolved)
        if confirmed.all():
            return attempt
        approximation, gross = replace(approximation, coordinates=attempt.solution.coordinates), gross[confirmed]


def _fits_everything(attempt: Attempt) -> bool:
    solution = attempt.solution
    return solution is not None and bool((np.abs(solution.final.misclosure) < GROSS_SDS * solution.sds).all())


def _is_better(attempt: Attempt, other: Attempt) -> bool:
    """Between equals the earlier stands, so that given coordinates choose among mirror solutions."""

    def rank(attempt: Attempt) -> tuple[bool, int, bool, int]:
        return attempt.solution is None, attempt.lost_count, attempt.sigma0_ratio > POOR_FIT, len(attempt.set_aside)

    if rank(attempt) != rank(other) or attempt.solution is None or other.solution is None:
        return rank(attempt) < rank(other)
    return attempt.solution.square_sum < other.solution.square_sum - 1 - other.solution.square_sum / 100


def _single_culprit(network: Network, rows: Ints, troubled: list[int], best: Attempt) -> Attempt:
    """A gross error that misled the approximation makes good rows look wrong. Without it, all of them fit."""
    near = np.zeros((len(network.points), 3), dtype=bool)
    near[troubled] = True
    nearest_first = rows[np.argsort(~needs_any(network, rows, near), kind="stable")]
    for row in nearest_first[: _SEARCH_BUDGET // len(rows)]:
        culprit = np.array([row])
        approximation, gross = found_approximation(network, without(rows, culprit))
        if not len(gross) and not needs_any(network, culprit, np.isnan(approximation.coordinates)).any():
            attempt = _solve_without(network, rows, approximation, culprit)
            best = attempt if _is_better(attempt, best) else best
    return best
