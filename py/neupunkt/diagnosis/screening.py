"""Finds the best approximate coordinates, and sets aside errors so gross that they would wreck the iteration."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation import CLEARLY_WORSE, Approximation
from neupunkt.adjustment.approximation.candidates import approximations
from neupunkt.adjustment.approximation.gross import GROSS_SDS, GROSS_SHARE
from neupunkt.arrays import Ints
from neupunkt.diagnosis.attempts import POOR_FIT, Attempt, attempt_from
from neupunkt.model.kinds import IS_LINEAR
from neupunkt.model.network import Network, Role
from neupunkt.numerics.pattern import TooDenseError

_ITERATIONS_WITH_GROSS_ROWS = 15
# Up to this size, a fit that merely fails its test is reason enough to look for another solution.
_SMALL_ROWS = 2000


def best_attempt(network: Network, rows: Ints) -> Attempt:
    best: Attempt | None = None
    for approximation, gross in approximations(network, rows):
        if best is None or _may_improve(approximation, best):
            attempt = _solve_without(network, rows, approximation, gross)
            best = attempt if best is None or _is_better(attempt, best) else best
        if not (best.lost_count or len(best.set_aside) or _may_be_a_wrong_solution(best)):
            break
    assert best is not None
    if not best.is_given_up and not _fits_everything(best, GROSS_SDS / 5):
        return _without_gross_linear_rows(network, rows, best)
    return best


def reconsidered(network: Network, rows: Ints, best: Attempt) -> Attempt:
    """A second look at a troubled solution: perhaps nothing need be set aside."""
    if len(best.set_aside) and not best.approximation.is_hopeless and not _are_beyond_doubt(best):
        everything = attempt_from(best.approximation, network, rows, _ITERATIONS_WITH_GROSS_ROWS)
        if _fits_everything(everything) and everything.lost_count <= best.lost_count:
            return everything
    return best


def attempt_afresh(network: Network, rows: Ints) -> Attempt | None:
    """Of a network that was mended on trial. None unless its likeliest approximation leaves no gross row."""
    try:
        approximation, gross = next(approximations(network, rows))
        return None if len(gross) or approximation.is_hopeless else attempt_from(approximation, network, rows)
    except TooDenseError:
        return None


def without(rows: Ints, others: Ints) -> Ints:
    kept = np.ones(int(max(rows.max(initial=0), others.max(initial=0))) + 1, dtype=bool)
    kept[others] = False
    return rows[kept[rows]]


def _may_be_a_wrong_solution(attempt: Attempt) -> bool:
    solution = attempt.solution
    if solution is None or attempt.sigma0_ratio > POOR_FIT / 3:
        return True
    limit = max(CLEARLY_WORSE, solution.dof + 3 * (2 * max(solution.dof, 0)) ** 0.5)
    return len(solution.system.rows) <= _SMALL_ROWS and solution.square_sum > limit


def _may_improve(approximation: Approximation, best: Attempt) -> bool:
    """Not if it would only lead to the same solution again."""
    solution = best.solution
    if solution is None or len(best.set_aside) or best.sigma0_ratio > POOR_FIT:
        return True
    # Where the best has lost a point, only another start for it can help.
    reached = np.where(best.adjusted, solution.coordinates, best.approximation.coordinates)
    near_m = GROSS_SHARE * solution.final.sight_m.min()
    return bool((~np.isnan(approximation.coordinates) & ~(np.abs(approximation.coordinates - reached) <= near_m)).any())


def _solve_without(network: Network, rows: Ints, approximation: Approximation, gross: Ints) -> Attempt:
    """A row that the solution without it does not contradict is taken back."""
    if approximation.is_hopeless:
        return Attempt(approximation, set_aside=gross, is_given_up=True)
    while True:
        attempt = attempt_from(approximation, network, without(rows, gross))
        attempt.set_aside = gross
        attempt.approximation = _without_made_up_solutions(network, rows, attempt)
        if not len(gross):
            return attempt
        # Loaded here, since most networks have no gross error.
        from neupunkt.diagnosis import gross_errors

        if attempt.estimate is None:
            attempt.set_aside = gross[gross_errors.could_contradict(network, rows, gross, approximation.coordinates)]
            return attempt
        confirmed = gross_errors.confirmed(network, attempt.estimate, attempt.adjusted, gross)
        if confirmed.all():
            return attempt
        coordinates = np.where(attempt.adjusted, attempt.estimate.solution.coordinates, approximation.coordinates)
        approximation, gross = replace(approximation, coordinates=coordinates), gross[confirmed]


def _without_made_up_solutions(network: Network, rows: Ints, attempt: Attempt) -> Approximation:
    """Two positions mean nothing if they hang on points that were put down freely, and proved to have no datum."""
    approximation = attempt.approximation
    if not (approximation.alternatives and approximation.floating):
        return approximation
    is_made_up = np.zeros(len(network.points), dtype=bool)
    is_made_up[approximation.floating] = True
    is_made_up &= (~np.isnan(approximation.coordinates) & ~attempt.adjusted & (network.roles != Role.FIXED)).any(axis=1)
    ends = network.observations.ends[rows]
    hanging = set(ends[is_made_up[ends].any(axis=1)].ravel().tolist())
    kept = {point: places for point, places in approximation.alternatives.items() if point not in hanging}
    return replace(approximation, alternatives=kept)


def _without_gross_linear_rows(network: Network, rows: Ints, best: Attempt) -> Attempt:
    """Least squares spreads such an error over the whole network, so it is looked for after the first solution."""
    if not IS_LINEAR[network.observations.kind[rows]].any():
        return best
    from neupunkt.diagnosis.gross_errors import linear_suspects

    for suspects in linear_suspects(network, rows, best):
        attempt = _solve_without(network, rows, best.approximation, np.append(best.set_aside, suspects))
        if len(attempt.set_aside) and _fits_everything(attempt) and attempt.lost_count <= best.lost_count:
            return attempt
    return best


def _fits_everything(attempt: Attempt, sds: float = GROSS_SDS) -> bool:
    solution = attempt.solution
    return solution is not None and bool((np.abs(solution.final.misclosure) < sds * solution.sds).all())


def _are_beyond_doubt(attempt: Attempt) -> bool:
    """Whether the rest is sound, and fixes the rows that are set aside too well to make room for them."""
    from neupunkt.diagnosis.gross_errors import is_firmly_contradicted

    estimate = attempt.estimate
    return (
        estimate is not None
        and attempt.sigma0_ratio < POOR_FIT
        and len(estimate.solution.system.rows) > _SMALL_ROWS
        and is_firmly_contradicted(estimate, attempt.set_aside)
    )


def _is_better(attempt: Attempt, other: Attempt) -> bool:
    """Unless it is clearly worse the earlier stands, so that given coordinates choose between two solutions."""

    def rank(attempt: Attempt) -> tuple[bool, int, bool, int]:
        return attempt.solution is None, attempt.lost_count, attempt.sigma0_ratio > POOR_FIT, len(attempt.set_aside)

    if rank(attempt) != rank(other) or attempt.solution is None or other.solution is None:
        return rank(attempt) < rank(other)
    return attempt.solution.square_sum < 0.99 * other.solution.square_sum - CLEARLY_WORSE
