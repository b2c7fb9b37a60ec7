"""Approximate coordinates. A plan position is north + i east here, so that its argument is its bearing."""

from dataclasses import dataclass, field

from neupunkt.arrays import Floats

# A solution is excluded if its weighted sum of squares exceeds the best by this. It is then 1,000 times less likely.
CLEARLY_WORSE = 14.0


@dataclass
class Approximation:
    """NaN where a coordinate could not be found."""

    coordinates: Floats
    # For a point with two solutions or more, a row of coordinates for each.
    alternatives: dict[int, Floats] = field(default_factory=dict)
    # Points whose side of a line was chosen without proof.
    guessed: list[int] = field(default_factory=list)
    # The points of figures of distances that were put down in one of their two mirror images.
    mirrored: list[int] = field(default_factory=list)
    # Points whose ties contradict each other.
    conflicts: list[int] = field(default_factory=list)
    # Points with two solutions whose given coordinates were near neither.
    doubtful: list[int] = field(default_factory=list)
    # Whether the search was given up, since contradictions met it everywhere.
    is_hopeless: bool = False
    # Points whose best solution may fit too badly to rule out another.
    contested: list[int] = field(default_factory=list)
    # For a point with two solutions, the row that chose between them although it is switched off.
    witnessed: dict[int, int] = field(default_factory=dict)
    # Points whose given coordinates are at a solution that is only just excluded.
    overruled: list[int] = field(default_factory=list)
    # Points with another solution that is only just excluded.
    narrow: list[int] = field(default_factory=list)
    # Points that were put down freely, or found from such. Their coordinates mean something only in a free network.
    floating: list[int] = field(default_factory=list)
    # What finding it took, counted and not timed. One unit is about a second on a desktop machine.
    work: float = 0.0
