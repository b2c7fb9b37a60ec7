"""Adjusts seeded surveys with no approximate coordinates, and compares with their truth.

PYTHONPATH=py:tests python -m support.sweeps FIRST_SEED COUNT KIND...
"""

import sys
from collections import Counter

import numpy as np

from neupunkt.model.problems import ProblemError
from support.seeded_surveys import generate
from support.surveys import solved

FAR_OFF_M = 1.0


def result_and_problems(text):
    """The result is None for a refusal."""
    try:
        result = solved(text)
    except ProblemError as error:
        return None, error.problems
    return result, result.problems


def fates(kind, seed):
    """For each new point that is adjusted or offered: right, off and named, off in silence, or offered."""
    survey = generate(kind, seed)
    result, problems = result_and_problems(survey.text())
    named = {name for problem in problems if problem.severity != "note" for name in problem.points}
    found = {}
    for name, index in result.network.indices.items() if result else ():
        if (adjusted := result.adjusted[index]).any():
            is_off = np.linalg.norm((result.coordinates[index] - survey.truth[name])[adjusted]) > FAR_OFF_M
            found[name] = "right" if not is_off else "off and named" if name in named else "off in silence"
    for problem in problems:
        if problem.code in ("two-solutions", "several-solutions") and found.get(problem.points[0], "right") == "right":
            found[problem.points[0]] = "offered"
    return found


def main(first, count, *kinds):
    silent = False
    for kind in kinds:
        by_seed = {seed: fates(kind, seed) for seed in range(int(first), int(first) + int(count))}
        counts = Counter(fate for found in by_seed.values() for fate in found.values())
        seeds = [seed for seed, found in by_seed.items() if "off in silence" in found.values()]
        print(kind, dict(counts), *(["silent on the seeds", *seeds] if seeds else []), flush=True)
        silent |= bool(seeds)
    return int(silent)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
