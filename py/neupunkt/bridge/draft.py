"""A project that is still being entered. The page shows what there is of it, and calls nothing an error."""

from dataclasses import replace

import numpy as np

from neupunkt.diagnosis.workflow import TooFewObservationsError
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, counted

_EMPTY = "The project is empty. Add points and observations, or open a file."
_NO_OBSERVATIONS = "There are no observations yet. Add what was measured, and the adjustment follows."


def draft_problems(network: Network, error: TooFewObservationsError) -> list[Problem]:
    """What is missing, as notes."""
    if not len(network.observations):
        return [*network.problems, Problem(_NO_OBSERVATIONS if network.points else _EMPTY, severity="note")]
    return [replace(problem, severity="note") if problem.severity == "error" else problem for problem in error.problems]


def draft_verdict(network: Network) -> str:
    points, in_use = counted(len(network.points), "point"), int(np.count_nonzero(~network.observations.off))
    if not in_use:
        return f"Nothing to adjust yet: {points} and no observations{' in use' * bool(len(network.observations))}"
    return f"Not enough to adjust yet: {points} and {counted(in_use, 'observation')}"
