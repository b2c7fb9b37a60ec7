"""The hypotheses that are worth a test, and how many there are of each kind."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from neupunkt.adjustment.bias import BiasTest
from neupunkt.adjustment.control import used_axes
from neupunkt.arrays import Ints
from neupunkt.diagnosis.causes.hypotheses import (
    AllControl,
    DistanceOffset,
    DistanceScale,
    Hypothesis,
    InstrumentHeight,
    OtherFace,
    SwappedNames,
    TargetHeight,
    WrongControl,
    WrongName,
    WrongReadings,
    control_coordinates,
)
from neupunkt.diagnosis.causes.set_ups import SetUp, SetUps
from neupunkt.diagnosis.explanations import UNMARKED_FACE
from neupunkt.model.causes import CauseKind
from neupunkt.model.kinds import IS_HORIZONTAL_ANGLE, IS_POSITION, IS_RANGED, IS_SPATIAL
from neupunkt.model.network import Network
from neupunkt.model.units import HEIGHT, PLAN, SPACE
from neupunkt.numerics.graph import distinct

_MOST_CONTROL, _MOST_BLIND = 10, 3
_NEARLY_SURE = 0.1
_LEAST_FOR_ALL_CONTROL = 3
# All control is wrong less often than one point of it, and a whole sight less often than one reading.
_ODDS_AGAINST_MANY = 8


class Proposals:
    def __init__(self, network: Network, rows: Ints) -> None:
        self._network, self._rows = network, rows
        self.set_ups = SetUps(network, rows)
        used = used_axes(network, rows[~IS_POSITION[network.observations.kind[rows]]])
        self._is_control = np.isfinite(control_coordinates(network)) & used
        self._control = np.flatnonzero(self._is_control.any(axis=1))
        self._unobserved = np.flatnonzero(np.isfinite(control_coordinates(network)).any(axis=1) & ~used.any(axis=1))
        self._unmarked = {problem.line for problem in network.problems if problem.code == UNMARKED_FACE}
        self._counts = self._counted()

    def count_alike(self, hypothesis: Hypothesis) -> float:
        if isinstance(hypothesis, OtherFace) and self._network.observations.line[hypothesis.row] in self._unmarked:
            # Its zenith angle is in face two.
            return _NEARLY_SURE
        is_sight = isinstance(hypothesis, WrongReadings) and len(hypothesis.rows) > 1
        return max(self._counts[hypothesis.kind], 1) * (_ODDS_AGAINST_MANY if is_sight else 1)

    def linear(self, test: BiasTest, suspects: Ints) -> Iterator[Hypothesis]:
        """All that touches these rows, and what touches every row."""
        yield from self.control(suspects)
        for set_up in self.set_ups.of_rows(suspects):
            yield from self._at_set_up(test, set_up, suspects)
        if IS_RANGED[self._network.observations.kind[test.rows]].any():
            yield from (DistanceOffset(), DistanceScale())

    def control(self, suspects: Ints) -> Iterator[WrongControl]:
        """Of much control, only that at the ends of these rows."""
        ends = self._network.observations.ends[suspects].ravel()
        points = [*ends[self._is_control[ends].any(axis=1)].tolist()]
        points += self._control.tolist() if len(self._control) <= _MOST_CONTROL else []
        for point in list(dict.fromkeys(points))[:_MOST_CONTROL]:
            choices = (
                tuple(axis for axis in axes if self._is_control[point, axis]) for axes in (PLAN, (HEIGHT,), SPACE)
            )
            yield from (WrongControl((point,) * len(axes), axes) for axes in dict.fromkeys(choices) if axes)

    def shared_control(self, gross: Ints) -> Iterator[WrongControl]:
        """A point that most of several gross rows have in common."""
        ends = self._network.observations.ends[gross]
        for hypothesis in self.control(gross) if len(gross) > 2 else ():
            if hypothesis.axes == PLAN and 2 * (ends == hypothesis.points[0]).any(axis=1).sum() > len(gross):
                yield hypothesis

    def all_control(self) -> Iterator[AllControl]:
        for axes in (PLAN, (HEIGHT,), SPACE):
            chosen = self._is_control & np.array([axis in axes for axis in SPACE])
            has_each = chosen.any(axis=0)[list(axes)].all()
            if has_each and np.count_nonzero(chosen.any(axis=1)) >= _LEAST_FOR_ALL_CONTROL:
                points, along = np.nonzero(chosen)
                yield AllControl(tuple(points.tolist()), tuple(along.tolist()))

    def blind_renamings(self, suspects: Ints) -> Iterator[WrongName]:
        """Where coordinates are too wrong to judge a name: suspect sights swapped, or gone to unobserved control."""
        targets = self._network.observations.target
        for set_up in self.set_ups.of_rows(suspects)[:_MOST_BLIND]:
            doubted = list(dict.fromkeys(targets[[row for row in suspects if row in set_up.rows]].tolist()))[
                :_MOST_BLIND
            ]
            yield from (SwappedNames(set_up, *sorted(pair)) for pair in combinations(doubted, 2))
            if len(self._unobserved) <= _MOST_BLIND:
                yield from (WrongName(set_up, *pair) for pair in product(doubted, self._unobserved.tolist()))

    def _at_set_up(self, test: BiasTest, set_up: SetUp, suspects: Ints) -> Iterator[Hypothesis]:
        observations, rows = self._network.observations, set_up.array
        spatial = rows[IS_SPATIAL[observations.kind[rows]]]
        for row in sorted(set(set_up.rows) & set(suspects.tolist())):
            for point in {*observations.ends[row].tolist()} - {set_up.station}:
                sight = test.places_of(rows[(observations.ends[rows, 1:] == point).any(axis=1)])
                if len(sight) > 1:
                    yield WrongReadings(tuple(test.rows[sight].tolist()), tuple(test.sds[sight].tolist()))
            if IS_SPATIAL[observations.kind[row]]:
                alike = spatial[observations.instrument_height[spatial] == observations.instrument_height[row]]
                yield InstrumentHeight(tuple(alike.tolist()))
                alike = spatial[observations.target_height[spatial] == observations.target_height[row]]
                yield TargetHeight(tuple(alike[observations.target[alike] == observations.target[row]].tolist()))

    def _counted(self) -> dict[CauseKind, float]:
        observations = self._network.observations.take(self._rows)
        pairs = observations.station.astype(np.int64) * len(self._network.points) + observations.target
        sights, set_ups = len(distinct(pairs)), max(len(self.set_ups), 1)
        return {
            "observation": len(self._rows),
            "control_point": len(self._control),
            "control": _ODDS_AGAINST_MANY,
            "instrument_height": set_ups,
            "target_height": len(distinct(pairs[IS_SPATIAL[observations.kind]])),
            "distance_offset": 1,
            "distance_scale": 1,
            "swapped_names": sights * max(sights / set_ups - 1, 1) / 2,
            "wrong_name": sights * len(self._network.points),
            "swapped_axes": len(self._control),
            "face": int(np.count_nonzero(IS_HORIZONTAL_ANGLE[observations.kind])),
        }
