"""Which mistake explains a bad fit. `search` tests hypotheses, and `telling` puts the best into words."""

import math
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.diagnosis.attempts import Attempt, LostPoints
from neupunkt.model.causes import Cause

# What even the likeliest size of a mistake costs in the sum of squares.
_LEAST_SURPRISE = 6.0


@dataclass(frozen=True)
class Explanation:
    attempt: Attempt
    causes: tuple[Cause, ...] = ()
    # For the robust run: the adjustment with the likeliest cause undone.
    mended: Attempt | None = None

    @property
    def is_complete(self) -> bool:
        return bool(self.causes) and self.causes[0].explains_all


def is_wrecked(attempt: Attempt) -> bool:
    """Whether a contradiction has kept rows out of it, so that its residuals do not show all."""
    is_unsettled = any(isinstance(lost, LostPoints) and lost.reason == "unsettled" for lost in attempt.omissions)
    return is_unsettled or len(attempt.set_aside) > 0 or bool(attempt.lost_count and attempt.approximation.conflicts)


def is_contradicted(attempt: Attempt, result: Result | None) -> bool:
    fails = result is not None and result.global_test is not None and result.global_test.too_large
    return fails or attempt.is_troubled or is_wrecked(attempt)


def has_plain_outlier(result: Result | None) -> bool:
    """One sound network in twenty has an outlier. One that chance explains as well as any mistake is not pursued."""
    if result is None or not result.outliers.any():
        return False
    sizes = result.statistics.standardized_residual[result.outliers]
    return bool(np.square(sizes).max() > 2 * math.log(len(result.outliers)) + _LEAST_SURPRISE)


def calls_for_a_cause(attempt: Attempt, result: Result | None) -> bool:
    return is_contradicted(attempt, result) or has_plain_outlier(result) or bool(result and attempt.lost_count)
