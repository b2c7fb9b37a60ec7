"""The positions between which the observations cannot decide, as the problems offer them."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from neupunkt.model.problems import Problem, Remedy


class Solution(NamedTuple):
    """East, north and height are NaN where they are not in question."""

    at: tuple[float, ...]
    remedy: Remedy


def offered_solutions(problems: Iterable[Problem]) -> dict[str, list[Solution]]:
    """By name, for each point that has several."""
    offered: dict[str, list[Solution]] = {}
    for problem in problems:
        found: dict[str, list[Solution]] = {}
        for remedy in problem.remedies:
            if remedy.edit["op"] == "place":
                at = tuple(math.nan if value is None else value for value in remedy.edit["at"])
                found.setdefault(remedy.edit["name"], []).append(Solution(at, remedy))
        offered |= {name: solutions for name, solutions in found.items() if len(solutions) > 1}
    return offered
