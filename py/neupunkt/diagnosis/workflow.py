"""From a network to its result."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.control import needs_any, used_axes, with_chosen_datum
from neupunkt.adjustment.reliability import predict, reliability_of
from neupunkt.adjustment.result import ObservationStatistics, Result, Use
from neupunkt.adjustment.significance import GlobalTest, OutlierTest
from neupunkt.arrays import Floats, Ints
from neupunkt.diagnosis.assumed_precision import assumed_precision_warnings, indirect_warnings
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.diagnosis.findings import blunder_warnings, find_suspect, fit_warnings, point_warnings
from neupunkt.diagnosis.grid_checks import grid_warnings, require_on_the_grid
from neupunkt.diagnosis.mistakes import control_hint, project_hint
from neupunkt.diagnosis.robust import without_blunders
from neupunkt.diagnosis.screening import reconsidered, solve_screened
from neupunkt.messages import listing
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem, ProblemError

Progress = Callable[[str], None]

# With more gross rows than this share, and than two, the fault is not in single observations.
_MOST_GROSS_SHARE = 0.3


class TooFewObservationsError(ProblemError):
    """Nothing is wrong with the observations, but there are fewer than unknowns and no point follows from them."""


def adjust(network: Network, progress: Progress = lambda _: None) -> Result:
    """Raises ProblemError if no point can be adjusted."""
    # NaN marks what is unknown throughout, and a wrecked iteration may overflow before it is given up.
    with np.errstate(all="ignore"):
        solving = with_chosen_datum(network)
        rows = np.flatnonzero(~solving.observations.off)
        if not len(rows):
            message = (
                "There is no observation to adjust. Add a line such as 'station A', and 'dist B 100.000' below it."
            )
            raise TooFewObservationsError([*network.problems, Problem(message)])
        require_on_the_grid(network)
        progress("Adjusting")
        attempt = _solved_or_refused(solving, rows)
        rejected = rows[:0]
        if network.settings.robust:
            progress("Looking for blunders")
            attempt, rejected = without_blunders(attempt)
        progress("Testing the observations")
        return _result(network, attempt, rejected)


def _solved_or_refused(network: Network, rows: Ints) -> Attempt:
    attempt = solve_screened(network, rows)
    hint = project_hint(network, rows, attempt) if attempt.is_troubled else None
    if hint and (len(attempt.set_aside) or attempt.solution is None):
        raise ProblemError([*network.problems, replace(hint, severity="error")])
    if hint is None:
        attempt = reconsidered(network, rows, attempt)
        hint = control_hint(network, rows, attempt) if attempt.is_troubled else None
    gross = attempt.set_aside
    hints = [hint] if hint else []
    if len(gross) > max(2, _MOST_GROSS_SHARE * len(rows)):
        message = (
            f"{len(gross):,} of {len(rows):,} observations contradict the others grossly, among them the "
            f"{listing(map(network.describe, gross[:3]))}. Check the units, the control points and the names."
        )
        raise ProblemError([*network.problems, *hints, network.row_problem(int(gross[0]), message, "error")])
    if attempt.solution is None:
        reasons = [replace(problem, severity="error") for problem in attempt.problems]
        for row in gross[:10].tolist():
            message = f"The {network.describe(row)} contradicts the other observations or the coordinates grossly."
            reasons.append(network.row_problem(row, f"{message} Check it.", "error"))
        is_unfinished = not attempt.is_troubled and len(rows) < _unknown_count(network, rows)
        raise (TooFewObservationsError if is_unfinished else ProblemError)([*network.problems, *hints, *reasons])
    attempt.problems[:0] = hints
    return attempt


def _unknown_count(network: Network, rows: Ints) -> int:
    setups = network.observations.setup[rows]
    coordinates = used_axes(network, rows) & (network.roles != Role.FIXED)
    return int(np.count_nonzero(coordinates) + np.count_nonzero(np.bincount(setups[setups >= 0])))


def _result(network: Network, attempt: Attempt, rejected: Ints) -> Result:
    solution, cofactors = attempt.solution, attempt.cofactors
    assert solution is not None and cofactors is not None
    system = solution.system
    measured = cofactors if cofactors.solution is solution else Cofactors(solution)
    known = attempt.adjusted | (system.network.roles == Role.FIXED)
    coordinates = np.where(known, solution.coordinates, np.nan)
    rows = _rows(attempt, measured, cofactors, rejected)
    used = rows.use == Use.USED
    dof = solution.dof if np.count_nonzero(used) == len(system.rows) else round(rows.redundancy_number[used].sum())
    global_test = outlier_test = None
    if dof > 0:
        global_test = GlobalTest.of(solution.square_sum, dof, network.settings.confidence)
        outlier_test = OutlierTest.of(network.settings, global_test.ratio, dof, rows.standardized_residual)
    result = Result(network, coordinates, attempt.adjusted, rows, cofactors, dof, global_test, outlier_test)
    result = replace(result, suspect=find_suspect(result, measured))
    problems = [
        *network.problems,
        *attempt.problems,
        *grid_warnings(result, measured),
        *blunder_warnings(result),
        *fit_warnings(result),
        *point_warnings(result, attempt.approximation),
        *assumed_precision_warnings(network, system.rows),
        *indirect_warnings(network),
    ]
    if not attempt.adjusted.any():
        problems.append(Problem("All observed points are fixed, so this only checks them.", severity="warning"))
    return replace(result, problems=tuple(problems))


def _rows(attempt: Attempt, measured: Cofactors, complete: Cofactors, rejected: Ints) -> ObservationStatistics:
    solution = measured.solution
    network, in_use = solution.system.network, solution.system.rows
    observations = network.observations
    planned = observations.planned[in_use]
    use = np.where(observations.off, Use.OFF, Use.LEFT_OUT)
    use[in_use] = np.where(planned, Use.PLANNED, Use.USED)
    use[attempt.set_aside], use[rejected] = Use.SET_ASIDE, Use.REJECTED

    def spread(values: Floats) -> Floats:
        full = np.full(len(use), np.nan)
        full[in_use] = values
        return full

    now = reliability_of(measured)
    later = now if complete is measured else reliability_of(complete)
    rows = ObservationStatistics(
        use=use,
        computed=spread(solution.final.computed),
        residual=spread(np.where(planned, np.nan, -solution.final.misclosure)),
        sd=spread(solution.sds),
        redundancy_number=spread(np.where(planned, later.redundancy, now.redundancy)),
        standardized_residual=spread(np.where(planned, np.nan, now.standardized)),
        blunder=spread(np.where(planned, np.nan, now.blunder)),
        blunder_sd=spread(np.where(planned, later.blunder_sd, now.blunder_sd)),
        sight_m=spread(solution.final.sight_m),
    )
    # A row that took no part still shows how far it is from the result.
    others = np.flatnonzero((use >= Use.OFF) & ~observations.planned)
    others = others[~needs_any(network, others, ~attempt.adjusted & (network.roles != Role.FIXED))]
    if len(others):
        prediction = predict(solution, others)
        rows.residual[others], rows.sd[others] = -prediction.misclosure, prediction.sds
        rows.computed[others] = observations.value[others] - prediction.misclosure
        rows.sight_m[others] = prediction.linearised.sight_m
    return rows
