"""What the chi-square test and the redundancy numbers give reason to say."""

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.diagnosis.remedies import SCALE_A_PRIORI
from neupunkt.messages import coded, coded_n
from neupunkt.model.problems import Problem

_PERFECT_FIT = 0.01
_MOST_NAMED = 5


def fit_warnings(result: Result) -> list[Problem]:
    test, problems = result.global_test, []
    if test is None:
        return []
    if test.too_large:
        message = coded(
            "global-test-failed",
            "The global test fails: sigma0 is {ratio:.2f} times what was stated, and should be below {upper:.2f}. "
            "Look for a blunder or a wrong control point, or state larger standard deviations.",
            ratio=test.ratio,
            upper=test.upper,
        )
        problems.append(Problem(message, severity="warning"))
    if result.is_scaled and test.ratio < min(test.lower, _PERFECT_FIT):
        message = coded(
            "perfect-fit",
            "The observations fit almost perfectly, so the ellipses, which are scaled by that fit, nearly vanish. "
            "For the precision that the stated standard deviations give, use 'scaling apriori'.",
        )
        problems.append(Problem(message, severity="warning", remedies=(SCALE_A_PRIORI,)))
    unchecked = np.flatnonzero((result.statistics.use == Use.USED) & np.isnan(result.statistics.blunder_sd))
    if len(unchecked):
        message = coded_n(
            "unchecked-observations",
            "Nothing checks {count:,} observation, so an error there would go unseen: {observations}.",
            "Nothing checks {count:,} observations, so an error there would go unseen: {observations}.",
            len(unchecked),
            observations=result.network.described(unchecked, _MOST_NAMED),
        )
        problems.append(result.network.row_problem(int(unchecked[0]), message, "note"))
    return problems


def only_a_check(result: Result) -> list[Problem]:
    message = coded("all-points-fixed", "All observed points are fixed, so this only checks them.")
    return [] if result.adjusted.any() else [Problem(message, severity="warning")]
