"""What explains a bad fit besides the causes that were searched for."""

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.model.causes import Cause
from neupunkt.model.problems import Problem

UNMARKED_FACE = "direction-face-unmarked"
_FAR_FROM_HALF_A_CIRCLE = 0.1


def explaining_problems(result: Result) -> list[Problem]:
    """Warnings such as that of a wrong unit. They go before the causes, as in the verdict."""
    labels = [cause.label for cause in result.causes]
    return [problem for problem in result.problems if problem.cause and problem.cause not in labels]


def likeliest_cause(result: Result) -> Cause | None:
    """None too where such a warning goes before it."""
    return result.causes[0] if result.causes and not explaining_problems(result) else None


def standing_from_reading(result: Result) -> list[Problem]:
    """The reader's problems, less its doubts about the face of a direction that the adjustment has settled."""
    lines, statistics = result.network.observations.line, result.statistics

    def is_settled(problem: Problem) -> bool:
        is_named = any(cause.kind == "face" and cause.line == problem.line for cause in result.causes[:1])
        return is_named or bool((np.abs(statistics.blunder[lines == problem.line]) < _FAR_FROM_HALF_A_CIRCLE).any())

    return [own for own in result.network.problems if own.code != UNMARKED_FACE or not is_settled(own)]
