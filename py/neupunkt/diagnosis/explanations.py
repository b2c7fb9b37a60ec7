"""What explains a bad fit besides the causes that were searched for."""

from neupunkt.adjustment.result import Result
from neupunkt.model.causes import Cause
from neupunkt.model.problems import Problem


def explaining_problems(result: Result) -> list[Problem]:
    """Warnings such as that of a wrong unit. They go before the causes, as in the verdict."""
    labels = [cause.label for cause in result.causes]
    return [problem for problem in result.problems if problem.cause and problem.cause not in labels]


def likeliest_cause(result: Result) -> Cause | None:
    """None too where such a warning goes before it."""
    return result.causes[0] if result.causes and not explaining_problems(result) else None
