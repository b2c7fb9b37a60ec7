"""The search for the mistake. What is linear is tested against one factor, and only the best of the rest is adjusted.

A gross mistake may have misled the approximate coordinates, so that good rows seem wrong. The search then moves on to
better ones: those of the best finding so far, and those found without one set-up.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.candidates import gross_rows
from neupunkt.adjustment.bias import BiasTest
from neupunkt.adjustment.control import needs_any
from neupunkt.diagnosis.causes.evidence import Evidence
from neupunkt.diagnosis.causes.findings import Finding, Fit
from neupunkt.diagnosis.causes.hypotheses import (
    OtherFace,
    SwappedAxes,
    SwappedNames,
    WrongControl,
    WrongName,
    WrongReadings,
)
from neupunkt.diagnosis.causes.renamings import Figure
from neupunkt.diagnosis.causes.set_ups import SetUp
from neupunkt.diagnosis.causes.trials import reached
from neupunkt.diagnosis.screening import without
from neupunkt.model.kinds import IS_HORIZONTAL_ANGLE
from neupunkt.model.units import PLAN

_MOST_SUSPECTS, _MOST_SET_UPS, _MOST_LOST = 10, 8, 4
_MOST_RENAMINGS, _MOST_TRIED, _MOST_TRIED_OF_A_KIND = 4, 6, 3
# A renaming that leaves less than this share of its set-up's misfit is tried first.
_PROMISING = 0.3
_NEAR_HALF_CIRCLE = 0.2


class Search:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence, self._try = evidence, evidence.try_out
        self._network, self._rows, self._attempt = evidence.network, evidence.rows, evidence.attempt
        self._proposals, self._trials = evidence.proposals, evidence.trials
        self._followed: list[Finding] = []
        self._suspects = evidence.attempt.set_aside

    def explain_the_fit(self) -> None:
        start = reached(self._attempt)
        if self._evidence.own_test:
            self._examine(start, self._evidence.own_test)
        elif not start.is_hopeless:
            test = self._evidence.test_at(start)
            self._evidence.ratio_before = Fit(test.square_sum, test.dof).ratio if test else None
            self._examine(start, test)
        self._try_relatives()
        if self._evidence.is_linear or self._trials.is_anchored:
            self._try_control(start)
        else:
            self._start_over(start)

    def explain_lost_points(self) -> None:
        """A sight to a point that cannot be determined may have gone to a known one, or point the other way."""
        attempt, network = self._attempt, self._network
        lost = np.flatnonzero(self._evidence.wanted.any(axis=1) & ~attempt.adjusted.any(axis=1))
        start = reached(attempt)
        # Two solutions are reason enough.
        unexplained = [point for point in lost.tolist() if point not in start.alternatives]
        for point in unexplained if len(lost) <= _MOST_LOST else ():
            sights = self._proposals.set_ups.sighting(point)
            rays = sights[IS_HORIZONTAL_ANGLE[network.observations.kind[sights]]]
            # With nothing to spare, no mending could be checked.
            for row in rays.tolist() if 1 < len(rays) <= _MOST_LOST and len(sights) > len(PLAN) else ():
                self._try(OtherFace(row), start)
            for set_up in self._proposals.set_ups.of_rows(sights)[:_MOST_SET_UPS]:
                for renaming in Figure(network, self._rows, set_up, start.coordinates).namings_of(point):
                    self._try(renaming, start)

    def _start_over(self, start: Approximation) -> None:
        self._follow_the_best()
        self._do_without_set_ups()
        self._try_control(start)
        self._follow_the_best()
        for renaming in self._proposals.blind_renamings(self._suspects):
            if not self._evidence.is_convinced():
                self._try(renaming, start)
        self._try_relatives()

    def _examine(self, start: Approximation, test: BiasTest | None, set_ups: Iterable[SetUp] = ()) -> None:
        gross = gross_rows(self._network, self._rows, start.coordinates)
        suspects = gross[:_MOST_SUSPECTS]
        unproven: list[Finding] = []
        if test:
            suspects = np.array(
                list(dict.fromkeys([*suspects, *test.rows[test.worst_first[:_MOST_SUSPECTS]]])), dtype=np.intp
            )
            unproven = self._evidence.test_linearly(start, test, suspects)
        self._suspects = np.append(self._suspects, suspects)
        renamings = self._renamings(start, [*set_ups, *self._proposals.set_ups.of_rows(suspects)][:_MOST_SET_UPS])
        self._try_names(start, [renaming for renaming in renamings if renaming[0] < _PROMISING])
        self._try_faces(start, unproven[:_MOST_TRIED] + self._evidence.best_first()[:_MOST_TRIED])
        for point in self._proposals.shared_control(gross):
            if not self._evidence.is_settled():
                self._try(point, start)
        tried: Counter[str] = Counter()
        for finding in unproven:
            kind = finding.hypothesis.kind
            if tried[kind] < _MOST_TRIED_OF_A_KIND and tried.total() < _MOST_TRIED and not self._evidence.is_settled():
                tried[kind] += 1
                self._try(finding.hypothesis, start)
        if not self._evidence.is_settled():
            self._try_names(start, renamings)
        self._try_faces(start, self._evidence.best_first()[:_MOST_TRIED])

    def _renamings(self, start: Approximation, set_ups: list[SetUp]) -> list[tuple[float, WrongName]]:
        figures = (Figure(self._network, self._rows, set_up, start.coordinates) for set_up in dict.fromkeys(set_ups))
        found = sorted((renaming for figure in figures for renaming in figure.renamings()), key=lambda pair: pair[0])
        return found[:_MOST_RENAMINGS]

    def _try_names(self, start: Approximation, renamings: list[tuple[float, WrongName]]) -> None:
        for left, renaming in renamings:
            if left < renamings[0][0] + 0.1 or not self._evidence.is_certain():
                self._try(renaming, start)

    def _try_faces(self, start: Approximation, findings: list[Finding]) -> None:
        for finding in findings:
            readings = finding.hypothesis
            if isinstance(readings, WrongReadings) and len(readings.rows) == 1:
                error = abs(finding.bias.size[0] * readings.sds[0])
                is_level = IS_HORIZONTAL_ANGLE[self._network.observations.kind[readings.rows[0]]]
                if is_level and abs(error - math.pi) < _NEAR_HALF_CIRCLE:
                    self._try(OtherFace(readings.rows[0]), start)

    def _try_control(self, start: Approximation) -> None:
        """A point that is far off is beyond any linear test, and so is much control."""
        if self._evidence.is_convinced() or (self._trials.is_anchored and not self._evidence.is_linear):
            return
        wholes = [*self._proposals.all_control()]
        for whole in reversed(wholes):
            if not self._evidence.is_judged(whole):
                self._try(whole, start)
            free = self._evidence.findings.get(whole)
            if free and whole is wholes[-1] and not free.fit.is_better_than(self._evidence.before):
                return
        for point in () if self._evidence.is_linear else self._proposals.control(self._suspects):
            if not self._evidence.is_judged(point) and not self._evidence.is_convinced():
                self._try(point, start)
                self._try_relatives()

    def _follow_the_best(self) -> None:
        best = next(iter(self._evidence.best_first()), None)
        if (
            best
            and best.fit.is_sound
            and not (self._evidence.is_certain() or self._trials.is_spent or best in self._followed)
        ):
            self._followed.append(best)
            attempt = self._evidence.adjusted(best)
            if attempt:
                set_ups = self._proposals.set_ups.of_rows(best.hypothesis.spoiled_rows(self._network)[:_MOST_SUSPECTS])
                self._examine(reached(attempt), self._evidence.test_at(reached(attempt)), set_ups)

    def _do_without_set_ups(self) -> None:
        network, troubled = self._network, np.zeros(self._network.roles.shape, dtype=bool)
        troubled[network.observations.ends[self._suspects]] = troubled[self._attempt.approximation.conflicts] = True
        nearest_first = self._rows[np.argsort(~needs_any(network, self._rows, troubled), kind="stable")]
        for set_up in self._proposals.set_ups.of_rows(np.append(self._suspects, nearest_first[:500])):
            if self._evidence.is_convinced() or self._trials.is_spent:
                return
            others = without(self._rows, set_up.array)
            if len(others) and not len((found := self._trials.found(network, others))[1]):
                self._try_names(found[0], self._renamings(found[0], [set_up]))
                if not self._evidence.is_certain():
                    start, _ = self._trials.completed(network, self._rows, found[0])
                    self._examine(start, self._evidence.test_at(start), [set_up])

    def _try_relatives(self) -> None:
        """Mistakes that a good finding suggests: swapped axes, or the same slip at the other set-up or direction."""
        set_ups = self._proposals.set_ups
        for finding in self._evidence.best_first()[:_MOST_TRIED_OF_A_KIND]:
            hypothesis, start = finding.hypothesis, reached(finding.attempt or self._attempt)
            if isinstance(hypothesis, SwappedNames):
                first, second = (set_ups.of_rows(set_ups.sighting(point)) for point in hypothesis.renaming)
                if len({set_up.station for set_up in set(first) & set(second)}) == 2:
                    for set_up in (set_up for set_up in first if set_up in second):
                        self._try(replace(hypothesis, set_up=set_up), start, anyway=True)
            elif isinstance(hypothesis, OtherFace):
                sets = self._network.observations.setup[self._rows]
                in_set = self._rows[(sets >= 0) & (sets == self._network.observations.setup[hypothesis.row])]
                for row in in_set.tolist() if len(in_set) == 2 else ():
                    self._try(OtherFace(row), start, anyway=True)
            elif type(hypothesis) is WrongControl and hypothesis.axes == PLAN and self._may_be_swapped(finding):
                self._try(SwappedAxes(hypothesis.points[0]), start, anyway=True)

    def _may_be_swapped(self, finding: Finding) -> bool:
        """Swapping changes east and north by opposite amounts. One sight alone does not show that."""
        east, north = finding.bias.size
        return not self._evidence.is_linear and (
            finding.bias.rank < len(PLAN) or abs(east + north) < abs(east - north) / 2
        )
