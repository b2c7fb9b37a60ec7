"""How the observations use each name, and where its point came to lie."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Literal

import numpy as np

from neupunkt.adjustment.control import used_axes
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.model import spelling
from neupunkt.model.kinds import IS_ORIENTED, IS_POSITION
from neupunkt.model.network import NO_POINT, Network, Role
from neupunkt.model.units import HEIGHT

# Names out of series times all names.
_MOST_COMPARISONS = 20_000
# A station with more side shots than this is surveying detail, and is not the last of a traverse.
_MOST_FORESIGHTS = 2


# They lie together; they lie as far apart as one error could put them; the observations of one, which cannot be
# determined, suit the other; or only the names tell. "check" is a side shot that may be meant to lie on the other.
Clue = Literal["together", "near", "fits", "names", "check"]


class Likeness(IntEnum):
    NONE = 0
    # One character apart, as ordinary numbered points are.
    NUMBERED = 1
    MISSPELT = 2
    TWINS = 3


@dataclass(frozen=True)
class Slip:
    """`point` may be a slip for `meant`."""

    point: int
    meant: int
    clue: Clue
    gap_m: float = np.nan
    in_height: bool = False


class Uses:
    def __init__(self, network: Network, rows: Ints, attempt: Attempt) -> None:
        self.network, self.rows, self.attempt = network, rows, attempt
        observations, count = network.observations, len(network.points)
        is_position = IS_POSITION[observations.kind]
        # Sights that are switched off still show what the names mean.
        self.sights: Ints = observations.ends[~is_position] if is_position.any() else observations.ends
        station, target, backsight = self.sights.T
        self.is_station: Flags = np.bincount(station, minlength=count) > 0
        # One of the stations that sight each point, and whether there are more.
        self.seen_from = np.full(count, NO_POINT)
        self.seen_from[backsight], self.seen_from[target] = station, station
        self.is_tie = np.zeros(count, dtype=bool)
        self.is_tie[target[self.seen_from[target] != station]] = True
        self.is_tie[backsight[backsight != station]] = True
        self.is_idle: Flags = ~self.is_station & (self.seen_from == NO_POINT)

        held = network.roles == Role.FIXED
        self.is_control: Flags = held.any(axis=1)
        self.is_control[observations.station[is_position]] = True
        self.is_control |= self.is_idle & (network.roles == Role.DATUM).any(axis=1)
        self.is_side_shot: Flags = ~(self.is_station | self.is_tie | self.is_idle | self.is_control)
        self.places: Floats = np.where(held | (self.is_idle & self.is_control)[:, None], network.given, np.nan)
        if attempt.solution is not None:
            np.copyto(self.places, attempt.solution.coordinates, where=attempt.adjusted)

    @cached_property
    def is_end(self) -> Flags:
        """Side shots that may be the last point of a traverse or a line of levels."""
        counts = np.bincount(self.seen_from[self.is_side_shot], minlength=len(self.places))
        is_end: Flags = self.is_side_shot & (counts[self.seen_from] <= _MOST_FORESIGHTS)
        return is_end

    @cached_property
    def has_one_neighbour(self) -> Flags:
        ends = self.sights[:, :2]
        neighbour, has_one = np.zeros(len(self.places), dtype=np.intp), ~self.is_idle
        neighbour[ends] = ends[:, ::-1]
        has_one[ends[neighbour[ends] != ends[:, ::-1]]] = False
        return has_one

    @cached_property
    def is_lost(self) -> Flags:
        """The observed points that got no place. Where some are left out, a height alone does not count as one."""
        if not self.attempt.lost_count and self.attempt.solution is not None:
            has_none: Flags = np.isnan(self.places).all(axis=1) & ~(self.is_idle | self.is_control)
            return has_none
        wanted = used_axes(self.network, self.rows)
        unplaced = wanted & np.isnan(self.places)
        lost: Flags = np.where(wanted[:, :HEIGHT].any(axis=1), unplaced[:, :HEIGHT].any(axis=1), unplaced[:, HEIGHT])
        return lost & ~self.is_control

    @cached_property
    def twins(self) -> set[tuple[int, int]]:
        return set(spelling.twins(self.network.names))

    @cached_property
    def out_of_series(self) -> list[int]:
        return spelling.out_of_series(self.network.names)

    def alike_pairs(self) -> list[tuple[int, int]]:
        """Those whose names are a clue by themselves, twins first, and each with its lower number first."""
        names, pairs = self.network.names, set(self.twins)
        odd = sorted(self.out_of_series, key=lambda point: bool(self.is_idle[point]))
        for point in odd[: max(_MOST_COMPARISONS // len(names), 1)]:
            others = [self.network.indices[name] for name in spelling.lookalikes(names[point], names)]
            pairs |= {(min(point, at), max(point, at)) for at in others if self.likeness(point, at) > Likeness.NUMBERED}
        observed = (pair for pair in pairs if not self.is_idle[list(pair)].all())
        return sorted(observed, key=lambda pair: (pair not in self.twins, pair))

    def likeness(self, first: int, second: int) -> Likeness:
        if (min(first, second), max(first, second)) in self.twins:
            return Likeness.TWINS
        names = self.network.names[first], self.network.names[second]
        if max(map(len, names)) < 2 or not spelling.one_slip_apart(*names):
            return Likeness.NONE
        if spelling.is_derived(*names) and not all(name[-2:].isalpha() and len(name) > 3 for name in names):
            return Likeness.NONE
        is_odd = first in self.out_of_series or second in self.out_of_series
        return Likeness.MISSPELT if is_odd and not spelling.of_one_series(*names) else Likeness.NUMBERED

    def can_be_compared(self, first: int, second: int) -> bool:
        """Whether both have a position, or both a height."""
        east, north, height = np.isnan(self.places[first] - self.places[second])
        return not (self.is_lost[first] or self.is_lost[second] or (height and (east or north)))

    def rows_at(self, point: int) -> Flags:
        """Among all rows of the network."""
        observations = self.network.observations
        at: Flags = (observations.station == point) | (observations.target == point) | (observations.backsight == point)
        return at

    def are_two(self, first: int, second: int) -> bool:
        """Whether the project tells them apart: both are control, or one line or one set-up names both."""
        names = {self.network.names[first], self.network.names[second]}
        if self.is_control[[first, second]].all() or names in map(set, self.network.settings.relative_pairs):
            return True
        if (self.rows_at(first) & self.rows_at(second)).any():
            return True
        if self.likeness(first, second) > Likeness.NUMBERED:
            return False
        one, other = self._readings(first), self._readings(second)
        in_sets = [{reading for reading in readings if IS_ORIENTED[reading[1]]} for readings in (one, other)]
        return bool(in_sets[0] & in_sets[1] if all(in_sets) else one & other)

    def slip_first(self, first: int, second: int) -> tuple[int, int]:
        """The name that is meant is that of the control, or else the one that is used more, or is the more usual."""

        def standing(point: int) -> tuple[int, ...]:
            stations = {reading[0] for reading in self._readings(point)}
            is_given = not np.isnan(self.network.given[point]).all()
            mentions = len(stations) + int(self.is_station[point]) + is_given
            is_clean, is_usual = self.network.names[point][-1].isalnum(), point not in self.out_of_series
            return int(self.is_control[point]), is_clean, mentions, is_usual, is_given, -point

        return (first, second) if standing(first) < standing(second) else (second, first)

    def _readings(self, point: int) -> set[tuple[int, int, int]]:
        """Station, kind and set of each sight to it."""
        observations = self.network.observations
        rows = np.flatnonzero((observations.target == point) | (observations.backsight == point))
        columns = (observations.station, observations.kind, observations.setup)
        return set(zip(*(column[rows].tolist() for column in columns), strict=True))
