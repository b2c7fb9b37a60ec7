"""How often the true mistake is named.

PYTHONPATH=py:tests python -m support.cause_rates FIRST_SEED LAST_SEED
"""

import sys
from collections import Counter

from neupunkt.adjustment.statistics import Use
from neupunkt.model.problems import ProblemError
from support.mending import is_the
from support.seeded_mistakes import MISTAKES, PLANE, SPATIAL, spoiled
from support.seeded_surveys import generate
from support.surveys import solved


def is_noticed(result):
    fails = result.global_test is not None and result.global_test.too_large
    return fails or result.outliers.any() or (result.statistics.use >= Use.LEFT_OUT).any()


def counted(mistake, seeds):
    """A refusal is noticed, and names nothing."""
    counts = Counter()
    for seed in seeds:
        survey, wanted = spoiled(mistake, seed)
        try:
            result = solved(survey.text())
        except ProblemError:
            counts.update(noticed=1, refused=1)
            continue
        hits = [is_the(cause, wanted) for cause in result.causes]
        counts.update(noticed=int(is_noticed(result)), first=any(hits[:1]), three=any(hits[:3]))
        # The first is wrong, and nothing says that another fits as well.
        counts.update(misleading=bool(hits) and not hits[0] and not result.causes[0].is_tied)
    return counts


def false_alarms(seeds):
    kinds = PLANE + SPATIAL
    return sum(bool(solved(generate(kinds[seed % len(kinds)], seed).text()).causes) for seed in seeds)


if __name__ == "__main__":
    first, last = map(int, sys.argv[1:])
    columns = ("noticed", "first", "three", "refused", "misleading")
    print("mistake", *columns)
    for name in MISTAKES:
        found = counted(name, range(first, last + 1))
        print(name, *(found[column] for column in columns), flush=True)
    sound = range(first, first + 10 * (last + 1 - first))
    print(f"{false_alarms(sound)} of {len(sound)} sound networks get a cause")
