"""Approximate coordinates. A plan position is north + i east here, so that its argument is its bearing."""

from dataclasses import dataclass, field

from neupunkt.arrays import Floats


@dataclass
class Approximation:
    """NaN where a coordinate could not be found."""

    coordinates: Floats
    # For a point with two solutions, the coordinates of both.
    alternatives: dict[int, Floats] = field(default_factory=dict)
    # Points whose side of a line was chosen without proof.
    guessed: list[int] = field(default_factory=list)
    # Whether a whole figure of distances was put down in one of its two mirror images.
    may_be_mirrored: bool = False
    # Points whose ties contradict each other.
    conflicts: list[int] = field(default_factory=list)
    # Points with two solutions whose given coordinates were near neither.
    doubtful: list[int] = field(default_factory=list)
    # Whether the search was given up, since contradictions met it everywhere.
    is_hopeless: bool = False
