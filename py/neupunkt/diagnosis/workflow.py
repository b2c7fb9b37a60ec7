"""From a network to its result. Start reading here."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.control import with_chosen_datum
from neupunkt.adjustment.result import Result
from neupunkt.adjustment.solving import Estimate
from neupunkt.arrays import Ints
from neupunkt.diagnosis import refusals
from neupunkt.diagnosis.assumed_precision import assumed_precision_warnings, indirect_warnings
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.diagnosis.blunders import blunder_warnings
from neupunkt.diagnosis.causes import Explanation, is_contradicted
from neupunkt.diagnosis.causes.warning import cause_warning, reconciled
from neupunkt.diagnosis.fit import fit_warnings, only_a_check
from neupunkt.diagnosis.grid_checks import grid_warnings, require_on_the_grid
from neupunkt.diagnosis.mistakes import second_look
from neupunkt.diagnosis.names import name_doubts
from neupunkt.diagnosis.neglected import neglected_effects
from neupunkt.diagnosis.points import point_warnings
from neupunkt.diagnosis.robust import without_blunders
from neupunkt.diagnosis.screening import best_attempt
from neupunkt.diagnosis.undetermined import explain_omissions
from neupunkt.messages import Message, msg
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem

Progress = Callable[[Message], None]
_NO_ROWS = np.zeros(0, dtype=np.intp)


def adjust(network: Network, progress: Progress = lambda _: None) -> Result:
    """Raises ProblemError if no point can be adjusted."""
    # NaN marks what is unknown throughout, and a wrecked iteration may overflow before it is given up.
    with np.errstate(all="ignore"), refusals.within_memory():
        in_datum = with_chosen_datum(network)
        rows = refusals.require_rows(in_datum)
        require_on_the_grid(network)

        progress(msg("Adjusting"))
        attempt = best_attempt(in_datum, rows)
        attempt, mistakes = second_look(in_datum, rows, attempt)
        doubts = name_doubts(in_datum, rows, attempt)
        result = _result_of(network, attempt)

        explanation = Explanation(attempt)
        if not mistakes and not any(doubt.cause for doubt in doubts):
            explanation = _explanation(in_datum, rows, attempt, result, progress)
        if explanation.attempt is not attempt:
            attempt = explanation.attempt
            doubts, result = name_doubts(in_datum, rows, attempt), _result_of(network, attempt)
        elif not (result and explanation.is_complete):
            named = [cause_warning(explanation.causes)] if explanation.causes else []
            is_explained = explanation.is_complete or (result is None and any(doubt.cause for doubt in doubts))
            blameless = replace(attempt, set_aside=_NO_ROWS) if is_explained else attempt
            refusals.require_estimate(in_datum, rows, blameless, [*mistakes, *doubts, *named])
        assert result is not None

        if network.settings.robust:
            progress(msg("Looking for blunders"))
            result = _result_of(network, attempt, *without_blunders(explanation)) or result

        progress(msg("Testing the observations"))
        return _with_warnings(replace(result, causes=explanation.causes), attempt, [*mistakes, *doubts])


def _result_of(
    network: Network, attempt: Attempt, estimate: Estimate | None = None, rejected: Ints = _NO_ROWS
) -> Result | None:
    estimate = estimate or attempt.estimate
    return Result.of(network, estimate, attempt.adjusted, attempt.set_aside, rejected) if estimate else None


def _explanation(
    network: Network, rows: Ints, attempt: Attempt, result: Result | None, progress: Progress
) -> Explanation:
    if not (is_contradicted(attempt, result) or (result and (attempt.lost_count or result.outliers.any()))):
        return Explanation(attempt)
    # Loaded here, since a sound network needs none of it.
    from neupunkt.diagnosis.causes.explaining import explain

    progress(msg("Looking for the cause"))
    return explain(network, rows, attempt, result)


def _with_warnings(result: Result, attempt: Attempt, mistakes: list[Problem]) -> Result:
    result, of_the_model = reconciled(result, grid_warnings(result), neglected_effects(result))
    problems = (
        *result.network.problems,
        *mistakes,
        *explain_omissions(attempt),
        *of_the_model,
        *blunder_warnings(result, is_explained=any(problem.cause for problem in (*mistakes, *of_the_model))),
        *fit_warnings(result),
        *point_warnings(result, attempt.approximation),
        *assumed_precision_warnings(result.network, result.linear_model.rows),
        *indirect_warnings(result.network),
        *only_a_check(result),
    )
    return replace(result, problems=problems)
