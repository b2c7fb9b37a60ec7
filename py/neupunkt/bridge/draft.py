"""A project that is still being entered. The page shows what there is of it, and calls nothing an error."""

from dataclasses import replace

import numpy as np

from neupunkt.diagnosis.refusals import TooFewObservationsError
from neupunkt.messages import coded, tr, tr_n
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem

_EMPTY = coded("project-empty", "The project is empty. Add points and observations, or open a file.")
_NO_OBSERVATIONS = coded(
    "no-observations", "There are no observations yet. Add what was measured, and the adjustment follows."
)


def draft_problems(network: Network, error: TooFewObservationsError) -> list[Problem]:
    """What is missing, as notes."""
    if not len(network.observations):
        return [*network.problems, Problem(_NO_OBSERVATIONS if network.points else _EMPTY, severity="note")]
    return [replace(problem, severity="note") if problem.severity == "error" else problem for problem in error.problems]


def draft_verdict(network: Network) -> str:
    points = tr_n("{count:,} point", "{count:,} points", len(network.points))
    if in_use := int(np.count_nonzero(~network.observations.off)):
        return tr_n(
            "Not enough to adjust yet: {points} and {count:,} observation",
            "Not enough to adjust yet: {points} and {count:,} observations",
            in_use,
            points=points,
        )
    if len(network.observations):
        return tr("Nothing to adjust yet: {points} and no observations in use", points=points)
    return tr("Nothing to adjust yet: {points} and no observations", points=points)
