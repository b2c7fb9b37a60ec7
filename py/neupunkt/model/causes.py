"""A mistake that would explain a bad fit, an observation set aside or a point left out."""

from dataclasses import dataclass
from typing import Literal

from neupunkt.messages import Coded, Message
from neupunkt.model.problems import Remedy

CauseKind = Literal[
    "observation",
    "control_point",
    "control",
    "instrument_height",
    "target_height",
    "distance_offset",
    "distance_scale",
    "swapped_names",
    "wrong_name",
    "swapped_axes",
    "face",
]


@dataclass(frozen=True)
class Cause:
    kind: CauseKind
    # Whole sentences; and a few words, such as 'control point F2, 76 mm off'.
    message: Coded
    label: Message
    # In the order that docs/causes.md gives for the kind.
    points: tuple[str, ...] = ()
    line: int | None = None
    source: str | None = None
    # Metres, radians or a share of the length, and the same in the project's units.
    size: float | None = None
    size_shown: str = ""
    # The sigma0 ratio of all observations, those set aside included, and with this mended. None without redundancy.
    ratio_before: float | None = None
    ratio_after: float | None = None
    # Whether all else then fits.
    explains_all: bool = True
    # Whether the observations cannot tell it from the likeliest cause. That one has it too, if another has.
    is_tied: bool = False
    # The first mends it.
    remedies: tuple[Remedy, ...] = ()
    # The observations that it spoils, if they are few.
    rows: tuple[int, ...] = ()
    # For control: by point, the east, north and height where the observations put it. NaN where they do not say.
    seen_at: tuple[tuple[int, tuple[float, float, float]], ...] = ()
