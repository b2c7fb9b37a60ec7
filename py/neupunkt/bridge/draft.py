"""A project that is still being entered. The page shows what there is of it, and calls nothing an error."""

from dataclasses import replace

import numpy as np

from neupunkt.diagnosis.refusals import TooFewObservationsError
from neupunkt.figures.plan import Outline
from neupunkt.figures.solutions import offered_solutions
from neupunkt.messages import coded, listing, tr, tr_n
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, ProblemError, Severity

_EMPTY = coded("project-empty", "The project is empty. Add points and observations, or open a file.")
_NO_OBSERVATIONS = coded(
    "no-observations", "There are no observations yet. Add what was measured, and the adjustment follows."
)


def is_unfinished(error: ProblemError) -> bool:
    """Whether observations are still lacking, or a choice between two solutions."""
    return isinstance(error, TooFewObservationsError) or bool(offered_solutions(error.problems))


def draft_problems(network: Network, error: ProblemError) -> list[Problem]:
    """What is missing, as notes. Where there are enough observations, what keeps them from a result is a warning."""
    if not len(network.observations):
        return [*network.problems, Problem(_NO_OBSERVATIONS if network.points else _EMPTY, severity="note")]
    severity: Severity = "note" if isinstance(error, TooFewObservationsError) else "warning"
    return [replace(told, severity=severity) if told.severity == "error" else told for told in error.problems]


def draft_verdict(outline: Outline) -> str:
    network = outline.network
    if undecided := list(outline.solutions):
        return tr_n(
            "Not adjusted yet: {points} has more than one solution. Choose one, or add an observation",
            "Not adjusted yet: {points} have more than one solution each. Choose, or add observations",
            len(undecided),
            points=listing(undecided, 3),
        )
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
