"""Which mistake explains a bad fit. `search` tests hypotheses, and `telling` puts the best into words."""

from dataclasses import dataclass

from neupunkt.diagnosis.attempts import Attempt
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
