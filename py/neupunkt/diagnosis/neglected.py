"""What the model leaves out, where it matters."""

from neupunkt.adjustment.result import Result
from neupunkt.model.problems import Problem


def neglected_effects(result: Result) -> list[Problem]:
    return []
