"""The observations as plain relations between points: bundles of directions, distances and height differences."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.geodesy.angles import signed_angle
from neupunkt.model.network import Observations
from neupunkt.model.units import EAST, HEIGHT, NORTH

# An azimuth is an angle from this pseudo-point.
NORTH_MARK = -1
_SHORTEST_M = 1e-3
_MOST_DISCORD = 40
_TRIALS, _TRIALS_PER_POINT = 4000, 12
_TRIALS_AHEAD, _TRIALS_PER_CHOICE, _TRIALS_AHEAD_PER_POINT = 3000, 40, 4


@dataclass(slots=True)
class Bundle:
    """Directions from one station that share a zero."""

    station: int
    readings: dict[int, float]


def middle(values: list[float]) -> float:
    return values[0] if len(values) == 1 else sorted(values)[len(values) // 2]


def middle_angle(angles: list[float]) -> float:
    first = angles[0]
    return first if len(angles) == 1 else first + middle([signed_angle(angle - first) for angle in angles])


def reachable(neighbours: list[set[int]], starts: Iterable[int], is_open: Callable[[int], bool]) -> set[int]:
    """The points tied to these through open points alone."""
    found = set(starts)
    waiting = list(found)
    while waiting:
        fresh = [other for other in neighbours[waiting.pop()] if other not in found and is_open(other)]
        found.update(fresh)
        waiting += fresh
    return found


class Ties:
    """Repeated measurements are reduced to their median."""

    def __init__(self, observations: Observations, point_count: int) -> None:
        self.bundles: list[Bundle] = []
        self.bundles_at: list[list[int]] = [[] for _ in range(point_count)]
        self.bundles_onto: list[list[int]] = [[] for _ in range(point_count)]
        self.distances: list[dict[int, float]] = [{} for _ in range(point_count)]
        self.neighbours: list[set[int]] = [set() for _ in range(point_count)]
        self.rises: list[dict[int, list[float]]] = [{} for _ in range(point_count)]
        # Rows that wait for heights or for plan positions: station, target, value, and target less instrument height.
        self._slopes: list[tuple[int, int, float, float]] = []
        self._zeniths: list[tuple[int, int, float, float]] = []
        # Rises when a point's ties contradict each other, and falls when they agree. See `is_hopeless`.
        self.discord = 0.0
        # By how much the ties of a point may miss over a sight of this length, in radians or shares of it.
        self.noise: Callable[[int, float], float] = lambda _point, _sight_m: 0.0
        # How often a point was located, how often of these to see where a choice leads, and the choices so made.
        self.trials = self.trials_ahead = self.choices = 0
        self._row_count = len(observations)
        self._read(observations)

    @property
    def is_spent(self) -> bool:
        """Whether to try nothing more that is likely to fail. This bounds the time that a broken network takes."""
        return self.trials > _TRIALS + _TRIALS_PER_POINT * len(self.neighbours)

    @property
    def may_look_ahead(self) -> bool:
        """For as long as it pays."""
        earned = min(_TRIALS_PER_CHOICE * self.choices, _TRIALS_AHEAD_PER_POINT * len(self.neighbours))
        return self.trials_ahead < _TRIALS_AHEAD + earned and not self.is_spent

    @property
    def work(self) -> float:
        """As `Approximation.work`."""
        return 1e-3 + 4e-6 * self._row_count + 5e-5 * self.trials

    @property
    def is_hopeless(self) -> bool:
        """Whether so much is wrong, as with a wrong unit, that searching on would only waste minutes."""
        return self.discord > _MOST_DISCORD

    def _read(self, observations: Observations) -> None:
        sets: dict[int, dict[object, dict[int, list[float]]]] = defaultdict(dict)
        lengths: dict[tuple[int, int], list[float]] = defaultdict(list)
        vectors: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
        for kind, rows in observations.by_kind():
            alike = observations.take(rows)
            lifts = alike.target_height - alike.instrument_height
            columns = (alike.station, alike.target, alike.backsight, alike.setup, alike.value, lifts)
            for station, target, backsight, setup, value, lift in zip(*(c.tolist() for c in columns), strict=True):
                if kind.oriented:
                    sets[station].setdefault(setup, {}).setdefault(target, []).append(value)
                elif kind.ranged and not kind.spatial:
                    lengths[min(station, target), max(station, target)].append(value)
                elif kind.horizontal_angle:
                    sets[station][object()] = {NORTH_MARK if kind.from_north else backsight: [0.0], target: [value]}
                    if kind.from_north:
                        sets[target][object()] = {NORTH_MARK: [0.0], station: [value + math.pi]}
                elif kind.spatial:
                    (self._slopes if kind.ranged else self._zeniths).append((station, target, value, lift))
                elif kind.form == "sight" and kind.axes == (HEIGHT,):
                    self._add_rise(station, target, value)
                elif kind.form == "sight":
                    vectors[station, target][kind.axes[0]] = value
        for (station, target), parts in vectors.items():
            if len(parts) == 2:
                east, north = parts[EAST], parts[NORTH]
                lengths[min(station, target), max(station, target)].append(math.hypot(east, north))
                sets[station][object()] = {NORTH_MARK: [0.0], target: [math.atan2(east, north)]}
        self._pair_slopes_with_zeniths(lengths)
        for (first, second), values in lengths.items():
            self._add_distance(first, second, middle(values))
        for station, at_station in sets.items():
            for merged in _merged(list(at_station.values())):
                self._add_bundle(station, {target: middle_angle(values) for target, values in merged.items()})

    def _pair_slopes_with_zeniths(self, lengths: dict[tuple[int, int], list[float]]) -> None:
        zeniths: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
        for station, target, zenith, lift in self._zeniths:
            zeniths[station, target].append((zenith, lift))
            zeniths[target, station].append((math.pi - zenith, -lift))
        unpaired = []
        for station, target, slope_m, slope_lift in self._slopes:
            if (station, target) not in zeniths:
                unpaired.append((station, target, slope_m, slope_lift))
                continue
            zenith, lift = sorted(zeniths[station, target])[len(zeniths[station, target]) // 2]
            # The two may have been measured to different target heights.
            gap = slope_lift - lift
            along = math.sqrt(max(slope_m**2 - (gap * math.sin(zenith)) ** 2, 0.0)) - gap * math.cos(zenith)
            lengths[min(station, target), max(station, target)].append(along * math.sin(zenith))
            self._add_rise(station, target, along * math.cos(zenith) - lift)
        self._slopes = unpaired
        self._zeniths = [row for row in self._zeniths if row[1] not in self.rises[row[0]]]

    def _add_bundle(self, station: int, readings: dict[int, float]) -> None:
        if len(readings) < 2:
            return
        self.bundles_at[station].append(len(self.bundles))
        for target in readings:
            if target != NORTH_MARK:
                self.bundles_onto[target].append(len(self.bundles))
                self.neighbours[station].add(target)
                self.neighbours[target].add(station)
        self.bundles.append(Bundle(station, readings))

    def _add_distance(self, first: int, second: int, length_m: float) -> None:
        self.distances[first][second] = self.distances[second][first] = max(length_m, _SHORTEST_M)
        self.neighbours[first].add(second)
        self.neighbours[second].add(first)

    def _add_rise(self, station: int, target: int, rise_m: float) -> None:
        self.rises[station].setdefault(target, []).append(rise_m)
        self.rises[target].setdefault(station, []).append(-rise_m)

    def spatial_neighbours(self) -> list[set[int]]:
        """With those that only a slope distance or a zenith angle ties to a point."""
        neighbours = list(map(set, self.neighbours)) if self._slopes or self._zeniths else self.neighbours
        for station, target, _, _ in (*self._slopes, *self._zeniths):
            neighbours[station].add(target)
            neighbours[target].add(station)
        return neighbours

    def keep_only_rises(self, points: list[int]) -> None:
        """For points that get no position, so that none is searched for."""
        self.reduce_with(np.full((len(self.neighbours), 3), np.nan))
        for point in points:
            for other in self.distances[point]:
                del self.distances[other][point]
                self.neighbours[other].discard(point)
            self.distances[point], self.neighbours[point] = {}, set()

    def reduce_with(self, coordinates: Floats) -> set[int]:
        """Makes distances and rises of the lone slope and zenith rows where it can; returns the points that gain."""
        gained: set[int] = set()
        for station, target, slope_m, lift in self._slopes:
            rise_m = coordinates[target, 2] - coordinates[station, 2] + lift
            if abs(rise_m) < slope_m and target not in self.distances[station]:
                self._add_distance(station, target, math.sqrt(slope_m**2 - rise_m**2))
                gained |= {station, target}
        for station, target, zenith, lift in self._zeniths:
            plan_m = self.distances[station].get(target) or np.hypot(*(coordinates[target] - coordinates[station])[:2])
            if plan_m > 0 and math.sin(zenith) > 0.01 and target not in self.rises[station]:
                self._add_rise(station, target, plan_m / math.tan(zenith) - lift)
                gained |= {station, target}
        return gained


def _merged(sets: list[dict[int, list[float]]]) -> list[dict[int, list[float]]]:
    """Sets and angles at one station become one bundle where they share a target."""
    merged: list[dict[int, list[float]]] = []
    for current in sets:
        apart = []
        for other in merged:
            small, large = sorted((current, other), key=len)
            turns = [large[target][0] - values[0] for target, values in small.items() if target in large]
            if not turns:
                apart.append(other)
                continue
            turn = middle_angle(turns)
            for target, values in small.items():
                large.setdefault(target, []).extend(value + turn for value in values)
            current = large
        merged = [*apart, current]
    return merged
