"""Points and orientations placed so far in one frame: the project's own, or a local one."""

import math
from cmath import phase, rect
from collections.abc import Container
from dataclasses import dataclass, field, replace
from functools import partial

from neupunkt.adjustment.approximation.clues import TOLERANCE, Clues
from neupunkt.adjustment.approximation.ties import NORTH_MARK, Ties
from neupunkt.geodesy.angles import signed_angle

# More ties than this add time and no safety.
_MOST_CLUES = 10


@dataclass
class Frame:
    ties: Ties
    positions: dict[int, complex] = field(default_factory=dict)
    # By bundle: what to add to a reading to get its bearing in this frame.
    orientations: dict[int, float] = field(default_factory=dict)
    # The bearing of north in this frame, once known.
    north: float | None = None
    # A frame begun without a distance cannot use distances.
    scaled: bool = True
    # A frame begun from distances alone may be mirrored, so it cannot use directions.
    handed: bool = True
    # Points that never move again.
    anchors: frozenset[int] = frozenset()
    # Unplaced points with two equally good positions.
    ambiguous: dict[int, list[complex]] = field(default_factory=dict)
    # Points whose side was chosen without proof, each with the ends of its base line.
    guessed: dict[int, tuple[int, int]] = field(default_factory=dict)
    conflicts: set[int] = field(default_factory=set)
    # Points that may have another solution: the first that was placed without proof, and all since.
    unproven: set[int] = field(default_factory=set)
    # The two positions that a placed point had.
    forks: dict[int, list[complex]] = field(default_factory=dict)
    # Of a local frame: the points that the project's own frame has, which it takes in only to be joined on by.
    outer: Container[int] = frozenset()

    def copy(self) -> "Frame":
        """To try something in."""
        trial = replace(self, ambiguous={}, conflicts=set(), unproven=set(), forks={})
        trial.positions, trial.orientations = dict(self.positions), dict(self.orientations)
        return trial

    def orientation(self, bundle: int) -> float | None:
        known = self.orientations.get(bundle)
        if known is None and self.north is not None:
            reading = self.ties.bundles[bundle].readings.get(NORTH_MARK)
            return None if reading is None else self.north - reading
        return known

    def clues(self, point: int) -> Clues:
        ties, positions = self.ties, self.positions
        clues = Clues(noise=partial(ties.noise, point))
        if self.scaled:
            near = [(positions[other], length) for other, length in ties.distances[point].items() if other in positions]
            clues.circles = near[:_MOST_CLUES]
        if not self.handed:
            return clues
        for index in ties.bundles_onto[point]:
            bundle = ties.bundles[index]
            if bundle.station in positions and (zero := self.orientation(index)) is not None:
                clues.rays.append((positions[bundle.station], rect(1, zero + bundle.readings[point])))
        del clues.rays[_MOST_CLUES:]
        for index in ties.bundles_at[point]:
            readings = ties.bundles[index].readings
            fan = [(positions[target], rect(1, reading)) for target, reading in readings.items() if target in positions]
            fan = fan[:: 1 + len(fan) // _MOST_CLUES]
            zeros = self._reciprocal_zeros(index) if fan else []
            if (known := self.orientation(index)) is not None:
                zeros = [known]
            if zeros and all(abs(signed_angle(zero - zeros[0])) < TOLERANCE for zero in zeros):
                back = -rect(1, zeros[0])
                # A sight that was also read from its other end is among the rays already.
                origins = {origin for origin, _ in clues.rays}
                clues.rays += [(target, back * reading) for target, reading in fan if target not in origins]
            elif len(fan) > 1:
                clues.fans.append(fan)
        return clues

    def place(self, point: int, position: complex) -> list[int]:
        """Returns the bundles that it orients, or orients anew."""
        self.positions[point] = position
        if options := self.ambiguous.pop(point, None):
            self.forks[point] = options
        if not self.handed:
            return []
        oriented = [index for index in self.ties.bundles_at[point] if self.orient(index)]
        for index in self.ties.bundles_onto[point]:
            bundle = self.ties.bundles[index]
            if bundle.station in self.positions:
                zero = self.orientations.get(index)
                seen = phase(position - self.positions[bundle.station]) - bundle.readings[point]
                if (zero is None or abs(signed_angle(seen - zero)) > TOLERANCE) and self.orient(index):
                    oriented.append(index)
        return oriented

    def orient(self, index: int) -> bool:
        """Orients a bundle at a placed station on the targets that agree best; true if that changed anything."""
        bundle, positions = self.ties.bundles[index], self.positions
        station = positions[bundle.station]
        seen = [
            (phase(positions[target] - station) - reading, abs(positions[target] - station))
            for target, reading in bundle.readings.items()
            if target in positions and positions[target] != station
        ]
        if self.north is not None and NORTH_MARK in bundle.readings:
            seen.append((self.north - bundle.readings[NORTH_MARK], 1e9))
        if not seen:
            return False
        seen.sort(key=lambda sight: -sight[1])
        zero = _consensus(seen[:_MOST_CLUES])
        # Readings from both ends of a line carry the orientation on without the errors of the positions,
        # which would otherwise feed each other and grow from point to point.
        gaps = [gap for other in self._reciprocal_zeros(index) if abs(gap := signed_angle(other - zero)) < TOLERANCE]
        if gaps and NORTH_MARK not in bundle.readings:
            zero += sum(gaps) / len(gaps)
        before = self.orientations.get(index)
        self.orientations[index] = zero
        if self.north is None and NORTH_MARK in bundle.readings:
            self.north = zero + bundle.readings[NORTH_MARK]
        return before is None or abs(signed_angle(zero - before)) > TOLERANCE

    def _reciprocal_zeros(self, index: int) -> list[float]:
        ties, bundle = self.ties, self.ties.bundles[index]
        zeros = []
        for other_index in ties.bundles_onto[bundle.station]:
            other = ties.bundles[other_index]
            if other_index in self.orientations and other.station in bundle.readings:
                back = self.orientations[other_index] + other.readings[bundle.station] + math.pi
                zeros.append(back - bundle.readings[other.station])
        return zeros


def _consensus(seen: list[tuple[float, float]]) -> float:
    """The mean of the largest group of angles that agree, weighted by sight length; the longest sights come first."""
    best: list[tuple[float, float]] = []
    for angle, _ in seen:
        gaps = ((signed_angle(other - angle), length) for other, length in seen)
        group = [(angle + gap, length) for gap, length in gaps if abs(gap) < TOLERANCE]
        best = max(best, group, key=len)
        if 2 * len(best) > len(seen):
            break
    return sum(angle * length**2 for angle, length in best) / sum(length**2 for _, length in best)
