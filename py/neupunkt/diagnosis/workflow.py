"""From a network to its result. Start reading here."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.control import with_chosen_datum
from neupunkt.adjustment.result import Result
from neupunkt.diagnosis import refusals
from neupunkt.diagnosis.assumed_precision import assumed_precision_warnings, indirect_warnings
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.diagnosis.blunders import blunder_warnings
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
        mistakes += name_doubts(in_datum, rows, attempt)
        estimate = refusals.require_estimate(in_datum, rows, attempt, mistakes)

        rejected = rows[:0]
        if network.settings.robust:
            progress(msg("Looking for blunders"))
            estimate, rejected = without_blunders(estimate, attempt.approximation)

        progress(msg("Testing the observations"))
        result = Result.of(network, estimate, attempt.adjusted, attempt.set_aside, rejected)
        return replace(result, problems=(*network.problems, *mistakes, *_warnings(result, attempt)))


def _warnings(result: Result, attempt: Attempt) -> list[Problem]:
    return [
        *explain_omissions(attempt),
        *grid_warnings(result),
        *neglected_effects(result),
        *blunder_warnings(result),
        *fit_warnings(result),
        *point_warnings(result, attempt.approximation),
        *assumed_precision_warnings(result.network, result.linear_model.rows),
        *indirect_warnings(result.network),
        *only_a_check(result),
    ]
