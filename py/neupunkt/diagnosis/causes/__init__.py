"""Which mistake explains a bad fit. `search` tests hypotheses, and `telling` puts the best into words."""

from dataclasses import dataclass

from neupunkt.adjustment.result import Result
from neupunkt.diagnosis.attempts import Attempt, LostPoints
from neupunkt.model.causes import Cause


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


def calls_for_a_cause(attempt: Attempt, result: Result | None) -> bool:
    return is_contradicted(attempt, result) or bool(result and (attempt.lost_count or result.outliers.any()))
