"""Grows a frame point by point, taking first the points that are checked best."""

import math
from collections import Counter, deque
from collections.abc import Iterable
from dataclasses import dataclass, field

from neupunkt.adjustment.approximation.clues import NOISE, Location
from neupunkt.adjustment.approximation.frame import Frame
from neupunkt.adjustment.approximation.relaxing import relax
from neupunkt.adjustment.approximation.ties import NORTH_MARK

_WELL_SUPPORTED = 3
_GLANCING, _DEGENERATE = 0.03, 1e-7
_DRIFT = 3 * NOISE
_FEWEST_TO_RELAX = 25


@dataclass
class Growth:
    """What one spell of growing did."""

    placed: list[int] = field(default_factory=list)
    checks: int = 0
    # Points whose ties contradict each other.
    conflicts: set[int] = field(default_factory=set)
    worst_misfit: float = 0.0


def grow(frame: Frame, around: Iterable[int], most: float = math.inf) -> Growth:
    """Places what can be found from the points `around`, which are in the frame already, and on from there."""
    return _Grower(frame).run(list(around), most)


def grow_from(frame: Frame, positions: dict[int, complex], most: float = math.inf, *, proven: bool = True) -> Growth:
    """Adds these points and grows on from them."""
    if frame.unproven or not proven:
        frame.unproven |= positions.keys() - frame.positions.keys()
    frame.positions |= positions
    return grow(frame, positions, most)


class _Grower:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.growth = Growth()
        self.support: Counter[int] = Counter()
        # By support. The first holds the doubtful points, which are placed only when nothing else can be.
        self.queues: list[deque[int]] = [deque() for _ in range(_WELL_SUPPORTED + 1)]
        self.queued: dict[int, int] = {}
        self.drift = 0.0
        self.drift_limit = _DRIFT
        self.relaxed_at = [0, 0]

    def run(self, around: list[int], most: float) -> Growth:
        for point in around:
            self._place(point, self.frame.positions[point])
        while len(self.growth.placed) < most and not self.frame.ties.is_hopeless:
            level = next((level for level in range(_WELL_SUPPORTED, -1, -1) if self.queues[level]), None)
            if level is None:
                break
            point = self.queues[level].popleft()
            if self.queued.get(point) == level:
                del self.queued[point]
                self._try(point, last_resort=level == 0, in_earnest=most == math.inf)
        return self.growth

    def _try(self, point: int, *, last_resort: bool, in_earnest: bool) -> None:
        """Not `in_earnest` means a short trial of one mirror solution, where conflicts are expected."""
        clues = self.frame.clues(point)
        fits = clues.locate()
        self.frame.ambiguous.pop(point, None)
        self.frame.ties.trials += 1
        self.frame.ties.trials_ahead += not in_earnest
        if (fits and fits[0].broken) or (not fits and len(clues.circles) > 1):
            self.growth.conflicts.add(point)
            self.frame.conflicts.add(point)
        if in_earnest and (fits or len(clues.circles) > 1):
            ties, is_outvoted = self.frame.ties, not fits or fits[0].broken > fits[0].checks
            ties.discord = ties.discord + 1 if is_outvoted else max(ties.discord - 0.5, 0.0)
        if len(fits) == 2:
            self.frame.ambiguous[point] = [fit.position for fit in fits]
        elif fits and fits[0].strength > _DEGENERATE:
            fit = fits[0]
            if not last_resort and (fit.strength < _GLANCING or fit.broken > fit.checks):
                self._enqueue(point, 0)
                return
            # Near a fold, a second solution may lie close by, and errors grow enough to mislead what follows.
            if self.frame.unproven or (fit.strength < _GLANCING and (clues.circles or clues.fans)):
                self.frame.unproven.add(point)
            self.growth.placed.append(point)
            self.growth.checks += fit.checks
            self.growth.worst_misfit = max(self.growth.worst_misfit, fit.misfit)
            self._place(point, fit.position)
            if in_earnest:
                self._watch_drift(fit)

    def _place(self, point: int, position: complex) -> None:
        frame = self.frame
        had_north = frame.north is not None
        oriented = frame.place(point, position)
        if not had_north and frame.north is not None:
            oriented += [index for index, bundle in enumerate(frame.ties.bundles) if NORTH_MARK in bundle.readings]
        for other in frame.ties.neighbours[point]:
            if other not in frame.positions:
                self.support[other] += 1
                self._enqueue(other, min(self.support[other], _WELL_SUPPORTED))
        for index in oriented:
            bundle = frame.ties.bundles[index]
            for other in (bundle.station, *bundle.readings):
                if other != NORTH_MARK and other not in frame.positions:
                    self._enqueue(other, min(self.support[other] or 1, _WELL_SUPPORTED))

    def _enqueue(self, point: int, level: int) -> None:
        if self.queued.get(point) != level and (point not in self.frame.outer or self._borders(point)):
            self.queued[point] = level
            self.queues[level].append(point)

    def _borders(self, point: int) -> bool:
        frame = self.frame
        return any(other in frame.positions and other not in frame.outer for other in frame.ties.neighbours[point])

    def _watch_drift(self, fit: Location) -> None:
        """Errors can multiply from point to point. When the misfits rise, the newest points are adjusted together."""
        if fit.checks:
            self.drift += (fit.misfit - self.drift) / 5
        count = len(self.growth.placed)
        if self.drift > self.drift_limit and count - self.relaxed_at[-1] >= _FEWEST_TO_RELAX:
            remaining = relax(self.frame, self.growth.placed[self.relaxed_at[-2] :])
            self.drift, self.drift_limit = 0.0, max(_DRIFT, 5 * remaining)
            self.relaxed_at.append(count)
