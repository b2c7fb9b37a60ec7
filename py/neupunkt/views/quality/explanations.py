"""What explains a bad fit besides the causes that were searched for."""

from neupunkt.adjustment.result import Result
from neupunkt.model.problems import Problem


def explaining_problems(result: Result) -> list[Problem]:
    """Warnings such as that of a wrong unit. They go before the causes, as in the verdict."""
    labels = [cause.label for cause in result.causes]
    return [problem for problem in result.problems if problem.cause and problem.cause not in labels]
