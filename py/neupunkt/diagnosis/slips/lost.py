"""Whether a point that cannot be determined is another one under a wrong name."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.control import needs_any
from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.parameters import ParameterIndex
from neupunkt.adjustment.reliability import UNCHECKED, reliability_of
from neupunkt.adjustment.weights import standard_deviations
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.screening import attempt_afresh
from neupunkt.diagnosis.slips.uses import Likeness, Slip, Uses
from neupunkt.model.network import Network, Observations
from neupunkt.model.spelling import is_derived, lookalikes, one_slip_apart
from neupunkt.model.units import SPACE
from neupunkt.numerics.graph import distinct

_MOST_POINTS, _MOST_CANDIDATES, _MOST_ROWS = 6, 40, 12
# With a longer list of control that nothing observes, its being left over says nothing.
_FEW_IDLE = 4
_MOST_SDS, _PLACE_SD_M = 4.0, 0.005
# How often chance may make a name fit in a sound network.
_CHANCE = 0.002
# A trial adjusts the whole network again.
_MOST_TRIALS, _MOST_TRIAL_ROWS, _GOOD_FIT = 2, 2_000, 3.0


class LostNames:
    def __init__(self, uses: Uses) -> None:
        self.uses, self.network = uses, uses.network
        self.trials_left = _MOST_TRIALS if len(uses.rows) <= _MOST_TRIAL_ROWS and uses.attempt.lost_count else 0

    def by_name(self, pairs: list[tuple[int, int]]) -> list[Slip]:
        """For names that look alike, and whose places cannot be compared. A misspelling of two names tells nothing."""
        slips = list(filter(None, (self._judge(*pair) for pair in pairs)))
        readings = Counter(slip.point for slip in slips)
        return [s for s in slips if readings[s.point] == 1 or self.uses.likeness(s.point, s.meant) == Likeness.TWINS]

    def _judge(self, first: int, second: int) -> Slip | None:
        uses = self.uses
        if uses.are_two(first, second):
            return None
        lost, other = (second, first) if uses.is_lost[second] or uses.is_control[first] else (first, second)
        if uses.likeness(first, second) < Likeness.TWINS and np.isinf(self._chances(lost, [other])[0]):
            return None
        return Slip(*uses.slip_first(first, second), "names")

    def by_geometry(self) -> Iterator[Slip]:
        """For ordinary names, where only the observations can tell."""
        uses, names = self.uses, self.network.names
        idle = np.flatnonzero(uses.is_idle & uses.is_control).tolist()
        if len(idle) > _FEW_IDLE:
            idle = []
        like_idle = {name for other in idle for name in lookalikes(names[other], names)}
        lost = self._first_to_be_lost()
        for point in sorted(lost, key=lambda point: names[point] not in like_idle)[:_MOST_POINTS]:
            alike = [self.network.indices[name] for name in lookalikes(names[point], names)][:_MOST_CANDIDATES]
            partners = self._partners(point)
            others = [*alike, *partners, *idle]
            others = [other for other in dict.fromkeys(others) if not is_derived(names[point], names[other])]
            chances = self._chances(point, others)
            allowed = [other for other, chance in zip(others, chances.tolist(), strict=True) if chance <= 1]
            fitting = [at for at in allowed if chances[others.index(at)] * len(others) < _CHANCE]
            fitting = [other for other in fitting if not uses.are_two(point, other)]
            if len(fitting) != 1:
                likely = [at for at in allowed if (at in partners or uses.is_idle[at]) and not uses.are_two(point, at)]
                likely = [other for other in likely if other in alike] or likely
                fitting = [at for at in likely if len(likely) <= _MOST_TRIALS and self._mends(point, at)]
            if len(fitting) == 1:
                yield Slip(*uses.slip_first(point, fitting[0]), "fits")

    def _first_to_be_lost(self) -> list[int]:
        """A slip is made at one set-up, and beside what is determined. Whatever hangs on it is lost in turn."""
        uses, count = self.uses, len(self.uses.places)
        station, target, backsight = uses.sights.T
        sighted = np.concatenate([target, backsight[backsight != station]])
        stations = np.concatenate([station, station[backsight != station]])
        seen_once = np.bincount(sighted[uses.seen_from[sighted] != stations], minlength=count) == 0
        is_single = np.where(uses.is_station, np.bincount(sighted, minlength=count) == 0, seen_once)
        is_beside = np.zeros(count, dtype=bool)
        is_beside[uses.sights[(~uses.is_lost[uses.sights]).any(axis=1)]] = True
        # But a slip on the line of a control point leaves all sights to it without it.
        points = np.flatnonzero(uses.is_lost & (is_single | (uses.is_idle & uses.is_control).any()))
        return [int(point) for point in points[np.lexsort((~is_beside[points], ~is_single[points]))]]

    def _partners(self, point: int) -> list[int]:
        """In a traverse each sight is returned. These are the names in the sights that would return this one's."""
        uses = self.uses
        if uses.is_station[point]:
            seen = {
                other for start in self._sighted_by(point) for other in self._sighted_by(start) - self._sighting(start)
            }
            return sorted(other for other in seen if not uses.is_station[other])
        station = int(uses.seen_from[point])
        sighted = self._sighted_by(station)
        # A sight takes several lines, and only one of them may be misspelt.
        lost = sorted(other for other in sighted - {point} if uses.is_lost[other])
        halves = {other for other in lost[:_MOST_POINTS] if not uses.are_two(point, other)}
        return sorted((self._sighting(station) - sighted) | halves)

    def _sighted_by(self, station: int) -> set[int]:
        sights = self.uses.sights
        return set(sights[sights[:, 0] == station, 1:].ravel().tolist()) - {station}

    def _sighting(self, point: int) -> set[int]:
        sights = self.uses.sights
        return set(sights[(sights[:, 1] == point) | (sights[:, 2] == point), 0].tolist()) - {point}

    def _chances(self, point: int, others: list[int]) -> Floats:
        """With the point put on each of these: how likely its observations would fit so well by chance.

        It is 1 where nothing can be tested, and infinite where they do not fit.
        """
        uses, network, chances = self.uses, self.network, np.ones(len(others))
        unplaced = np.isnan(uses.places)
        placed = [at for at, other in enumerate(others) if not unplaced[other].all()]
        unplaced[point] = False
        rows = uses.rows[~network.observations.planned[uses.rows]]
        own = rows[uses.rows_at(point)[rows]]
        own = own[~needs_any(network, own, unplaced)][:_MOST_ROWS]
        if not (placed and len(own)):
            return chances
        # Other directions of the same sets orient them.
        setups = distinct(network.observations.setup[own])
        fellows = rows[np.isin(network.observations.setup[rows], setups[setups >= 0]) & ~uses.rows_at(point)[rows]]
        fellows = fellows[~needs_any(network, fellows, unplaced)][:_MOST_ROWS]
        tried = network.observations.take(np.concatenate([own, fellows]))
        misses, shares = _misfits(network, tried, uses.places, point, np.array(others)[placed])
        is_tested = ~np.isnan(misses[:, : len(own)]) & ~_only_orient(tried)[: len(own)]
        chances[placed] = np.where(is_tested, shares[:, : len(own)], 1.0).prod(axis=1)
        chances[np.array(placed)[(misses > _MOST_SDS).any(axis=1)]] = np.inf
        return chances

    def _mends(self, point: int, other: int) -> bool:
        """Whether more is determined and fits once they are one. If that checks nothing, the names must be alike."""
        if not self.trials_left:
            return False
        self.trials_left -= 1
        uses, observations = self.uses, self.network.observations
        gone, kept = uses.slip_first(point, other)
        merged = replace(self.network, observations=_renamed(observations, gone, kept))
        trial = attempt_afresh(merged, uses.rows)
        if trial is None or trial.estimate is None:
            return False
        if trial.lost_count >= uses.attempt.lost_count or trial.sigma0_ratio > _GOOD_FIT:
            return False
        if uses.is_idle[kept] and _checks_place(trial.estimate.measured, kept):
            return True
        own = uses.rows_at(point)[trial.estimate.solution.system.rows]
        if not uses.is_idle[kept] and not np.isnan(reliability_of(trial.estimate.measured).blunder_sd[own]).all():
            return True
        # F1 and P1 belong to different series, and are no slip.
        names = self.network.names[point], self.network.names[other]
        is_alike = one_slip_apart(*names) and (names[0][0] == names[1][0] or max(map(len, names)) > 2)
        return is_alike and not trial.lost_count and int(uses.is_lost.sum()) > 1


def _checks_place(cofactors: Cofactors, control: int) -> bool:
    """Whether the observations would notice if this control point were moved."""
    shifts = np.zeros((len(cofactors.parameters), len(SPACE)))
    shifts[cofactors.parameters.of_points(control), SPACE] = 1.0
    changes = cofactors.design_times(shifts)
    showing, weights = cofactors.unabsorbed(changes), cofactors.solution.weights
    return any(
        weights.square_sum(showing[:, axis]) > UNCHECKED * weights.square_sum(changes[:, axis]) for axis in SPACE
    )


def _renamed(observations: Observations, point: int, into: Ints | int) -> Observations:
    station, target, backsight = (
        np.where(end == point, into, end) for end in (observations.station, observations.target, observations.backsight)
    )
    return replace(observations, station=station, target=target, backsight=backsight)


def _only_orient(observations: Observations) -> Flags:
    """In each set the last direction, which the orientation uses up."""
    setups = observations.setup.tolist()
    return np.array([setup >= 0 and setup not in setups[row + 1 :] for row, setup in enumerate(setups)])


def _misfits(network: Network, tried: Observations, places: Floats, point: int, others: Ints) -> tuple[Floats, Floats]:
    """For each other point and each row: its misclosure in standard deviations, and what share of all values fit."""
    copy = np.repeat(np.arange(len(others)), len(tried))
    rows = _renamed(tried.take(np.tile(np.arange(len(tried)), len(others))), point, others[copy])
    sets = np.searchsorted(distinct(tried.setup), rows.setup) + len(tried) * copy
    rows = replace(rows, setup=np.where(rows.setup < 0, -1, sets))
    equations = Equations(rows, network.settings, ParameterIndex(len(places), len(rows), rows.group_count))
    current = equations.linearise(equations.values_at(places))
    sds = standard_deviations(rows, network.settings, places, current.computed)
    sds = np.hypot(sds, np.where(equations.angular, _PLACE_SD_M / current.sight_m, _PLACE_SD_M))
    spread = np.where(equations.angular, 1.0, np.maximum(np.abs(rows.value), 1.0))
    shape = len(others), len(tried)
    return (np.abs(current.misclosure) / sds).reshape(shape), (_MOST_SDS * sds / spread).clip(max=1).reshape(shape)
