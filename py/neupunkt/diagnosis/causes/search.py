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
from neupunkt.adjustment.bias import Bias, BiasTest
from neupunkt.adjustment.control import needs_any, used_axes
from neupunkt.arrays import Ints
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.diagnosis.causes import is_wrecked
from neupunkt.diagnosis.causes.findings import NO_BIAS, Finding, Fit, judged
from neupunkt.diagnosis.causes.hypotheses import (
    Hypothesis,
    OtherFace,
    Release,
    SwappedAxes,
    SwappedNames,
    WrongControl,
    WrongReadings,
)
from neupunkt.diagnosis.causes.proposals import Proposals
from neupunkt.diagnosis.causes.renamings import Figure
from neupunkt.diagnosis.causes.set_ups import SetUp
from neupunkt.diagnosis.causes.trials import Trials, reached
from neupunkt.diagnosis.screening import without
from neupunkt.model.kinds import IS_HORIZONTAL_ANGLE
from neupunkt.model.network import Network, Role
from neupunkt.model.units import PLAN

_MOST_SUSPECTS, _MOST_READINGS, _MOST_SET_UPS, _MOST_LOST = 10, 24, 8, 4
_MOST_RENAMINGS, _MOST_TRIED, _MOST_TRIED_OF_A_KIND = 4, 6, 3
# Up to this excess in the sum of squares, no point is bent so far that the linear test would be wrong.
_LINEAR_EXCESS = 2500.0
# Testing all control together takes a column for each coordinate. Beyond so many entries, it is adjusted instead.
_MOST_ENTRIES = 500_000
_NEAR_HALF_CIRCLE = 0.2
_CONVINCING_DOF, _DISTURBED_M = 3, 2.0
# For a mistake whose size no linear test has judged: the standard deviation of that size.
_ROUGH_SD = 0.005


class Search:
    def __init__(self, network: Network, rows: Ints, attempt: Attempt) -> None:
        self.network, self.attempt = network, attempt
        self.rows = rows[~network.observations.planned[rows]]
        self.before = Fit.of(attempt)
        self.findings: dict[Hypothesis, Finding] = {}
        self._proposals, self._trials = Proposals(network, self.rows), Trials(self.rows, attempt)
        self.is_linear = not is_wrecked(attempt) and self.before.square_sum < 3 * self.before.dof + _LINEAR_EXCESS
        self._wanted = used_axes(network, self.rows) & (network.roles != Role.FIXED)
        self._biases: dict[Hypothesis, Bias] = {}
        self._tried: set[Hypothesis] = set()
        self._followed: list[Finding] = []
        self._suspects = attempt.set_aside
        # With the rows that are set aside.
        self.ratio_before = self.before.ratio

    def explain_the_fit(self) -> None:
        attempt, start = self.attempt, reached(self.attempt)
        if attempt.estimate and not is_wrecked(attempt):
            self._examine(start, self._own_test())
        elif not start.is_hopeless:
            test = self._test_at(start)
            self.ratio_before = Fit(test.square_sum, test.dof).ratio if test else None
            self._examine(start, test)
        if not self.is_linear:
            self._try_relatives()
            self._follow_the_best()
            self._do_without_set_ups()
        if not self._is_convinced():
            self._try_control(start)
        if not self.is_linear:
            self._follow_the_best()
            for renaming in self._proposals.blind_renamings(self._suspects):
                if not self._is_convinced():
                    self._try(renaming, start)
        self._try_relatives()

    def explain_lost_points(self) -> None:
        """A sight to a point that cannot be determined may have gone to a known one, or point the other way."""
        attempt, network = self.attempt, self.network
        lost = np.flatnonzero(self._wanted.any(axis=1) & ~attempt.adjusted.any(axis=1))
        start = reached(attempt)
        for point in lost.tolist() if len(lost) <= _MOST_LOST else ():
            sights = self._proposals.set_ups.sighting(point)
            rays = sights[IS_HORIZONTAL_ANGLE[network.observations.kind[sights]]]
            # With nothing to spare, no mending could be checked.
            for row in rays.tolist() if 1 < len(rays) <= _MOST_LOST and len(sights) > len(PLAN) else ():
                self._try(OtherFace(row), start)
            for set_up in self._proposals.set_ups.of_rows(sights)[:_MOST_SET_UPS]:
                for renaming in Figure(network, self.rows, set_up, start.coordinates).namings_of(point):
                    self._try(renaming, start)

    @property
    def full_dof(self) -> int:
        """What the network would have with all its rows and no mistake."""
        return max([self.before.dof + self.before.set_aside, *(finding.fit.dof for finding in self.findings.values())])

    def best_first(self) -> list[Finding]:
        full_dof = self.full_dof
        return sorted(self.findings.values(), key=lambda finding: finding.score(full_dof))

    def adjusted(self, finding: Finding) -> Attempt | None:
        """The mended network, also for a finding that took no adjustment."""
        mended = finding.hypothesis.mended(self.network, finding.bias.size)
        return finding.attempt or self._trials.adjusted(mended, finding.start or reached(self.attempt))

    def _own_test(self) -> BiasTest | None:
        assert self.attempt.estimate is not None
        if self.network.observations.planned[self.attempt.estimate.solution.system.rows].any():
            return self._test_at(reached(self.attempt))
        return BiasTest(self.attempt.estimate.measured)

    def _test_at(self, start: Approximation) -> BiasTest | None:
        coordinates = np.where(self.network.roles == Role.FIXED, self.network.given, start.coordinates)
        rows = self.rows[~needs_any(self.network, self.rows, np.isnan(coordinates))]
        self._trials.spend()
        test = BiasTest.at(self.network, rows, coordinates) if len(rows) else None
        return test if test and test.dof > 0 and math.isfinite(test.square_sum) else None

    def _examine(self, start: Approximation, test: BiasTest | None, set_ups: Iterable[SetUp] = ()) -> None:
        suspects = gross_rows(self.network, self.rows, start.coordinates)[:_MOST_SUSPECTS]
        unproven: list[Finding] = []
        if test:
            sizes = np.nan_to_num(np.abs(test.of_each_row.standardized_residual))
            worst = np.argsort(-sizes, kind="stable")[: min(_MOST_READINGS, np.count_nonzero(sizes))]
            suspects = np.array(list(dict.fromkeys([*suspects, *test.rows[worst[:_MOST_SUSPECTS]]])), dtype=np.intp)
            unproven = self._test_linearly(start, test, worst, suspects)
        self._suspects = np.append(self._suspects, suspects)
        self._try_names(start, [*set_ups, *self._proposals.set_ups.of_rows(suspects)][:_MOST_SET_UPS])
        self._try_faces(start, unproven[:_MOST_TRIED] + self.best_first()[:_MOST_TRIED])
        tried: Counter[str] = Counter()
        for finding in unproven:
            kind = finding.hypothesis.kind
            if tried[kind] < _MOST_TRIED_OF_A_KIND and tried.total() < _MOST_TRIED and not self._is_certain():
                tried[kind] += 1
                self._try(finding.hypothesis, start)
        self._try_faces(start, self.best_first()[:_MOST_TRIED])

    def _test_linearly(self, start: Approximation, test: BiasTest, worst: Ints, suspects: Ints) -> list[Finding]:
        """Returns those that need an adjustment to prove them, the best first."""
        each, biases = test.of_each_row, dict[Hypothesis, Bias]()
        for place in worst.tolist():
            sd = float(test.sds[place])
            bias = Bias(each.blunder[[place]] / sd, (sd / each.blunder_sd[[place], None]) ** 2, 1)
            biases[WrongReadings((int(test.rows[place]),), (sd,))] = bias
        all_control = (own for own in self._proposals.all_control() if len(own.points) * len(test.rows) < _MOST_ENTRIES)
        for hypothesis in dict.fromkeys([*self._proposals.linear(test, suspects), *all_control]):
            columns = hypothesis.columns(self.network, test)
            if columns is not None and columns.any() and (bias := test.of_columns(columns)).rank:
                biases[hypothesis] = bias
        self._biases |= biases
        unproven, lost = [], int(np.count_nonzero(self._wanted & (np.isnan(start.coordinates) | test.lacks_datum)))
        for hypothesis, bias in biases.items():
            fit = Fit(
                max(test.square_sum - bias.gain, 0.0),
                test.dof - bias.rank,
                lost=self.before.lost if self.is_linear else lost,
            )
            finding = replace(self._finding(hypothesis, fit, bias), test=test, start=start)
            if self.is_linear or fit.is_sound:
                self._keep(finding)
            elif not finding.is_absurd and (bias.gain > test.square_sum / 4 or self.before.set_aside > 1):
                unproven.append(finding)
        return sorted(unproven, key=lambda finding: finding.score(test.dof))

    def _try_names(self, start: Approximation, set_ups: list[SetUp]) -> None:
        figures = (Figure(self.network, self.rows, set_up, start.coordinates) for set_up in dict.fromkeys(set_ups))
        found = sorted((renaming for figure in figures for renaming in figure.renamings()), key=lambda pair: pair[0])
        for left, renaming in found[:_MOST_RENAMINGS]:
            if left < found[0][0] + 0.1 or not self._is_certain():
                self._try(renaming, start)

    def _try_faces(self, start: Approximation, findings: list[Finding]) -> None:
        for finding in findings:
            readings = finding.hypothesis
            if isinstance(readings, WrongReadings) and len(readings.rows) == 1:
                error = abs(finding.bias.size[0] * readings.sds[0])
                is_level = IS_HORIZONTAL_ANGLE[self.network.observations.kind[readings.rows[0]]]
                if is_level and abs(error - math.pi) < _NEAR_HALF_CIRCLE:
                    self._try(OtherFace(readings.rows[0]), start)

    def _try_control(self, start: Approximation) -> None:
        """A point that is far off is beyond any linear test, and so is much control."""
        wholes = [*self._proposals.all_control()]
        for whole in reversed(wholes):
            if whole not in self.findings:
                self._try(whole, start)
            free = self.findings.get(whole)
            if free and whole is wholes[-1] and not free.fit.is_better_than(self.before):
                return
        for point in () if self.is_linear else self._proposals.control(self._suspects):
            if point not in self.findings and not self._is_convinced():
                self._try(point, start)
                self._try_relatives()

    def _follow_the_best(self) -> None:
        best = next(iter(self.best_first()), None)
        if best and best.fit.is_sound and not (self._is_certain() or self._trials.is_spent or best in self._followed):
            self._followed.append(best)
            attempt = self.adjusted(best)
            if attempt:
                set_ups = self._proposals.set_ups.of_rows(best.hypothesis.spoiled_rows(self.network)[:_MOST_SUSPECTS])
                self._examine(reached(attempt), self._test_at(reached(attempt)), set_ups)

    def _do_without_set_ups(self) -> None:
        network, troubled = self.network, np.zeros(self.network.roles.shape, dtype=bool)
        troubled[network.observations.ends[self._suspects]] = troubled[self.attempt.approximation.conflicts] = True
        nearest_first = self.rows[np.argsort(~needs_any(network, self.rows, troubled), kind="stable")]
        for set_up in self._proposals.set_ups.of_rows(np.append(self._suspects, nearest_first[:500])):
            if self._is_convinced() or self._trials.is_spent:
                return
            others = without(self.rows, set_up.array)
            if len(others) and not len((found := self._trials.found(network, others))[1]):
                self._try_names(found[0], [set_up])
                if not self._is_certain():
                    start, _ = self._trials.completed(network, self.rows, found[0])
                    self._examine(start, self._test_at(start), [set_up])

    def _try_relatives(self) -> None:
        """Mistakes that a good finding suggests: swapped axes, or the same slip at the other set-up or direction."""
        set_ups = self._proposals.set_ups
        for finding in self.best_first()[:_MOST_TRIED_OF_A_KIND]:
            hypothesis, start = finding.hypothesis, reached(finding.attempt or self.attempt)
            if isinstance(hypothesis, SwappedNames):
                first, second = (set_ups.of_rows(set_ups.sighting(point)) for point in hypothesis.renaming)
                if len({set_up.station for set_up in set(first) & set(second)}) == 2:
                    for set_up in (set_up for set_up in first if set_up in second):
                        self._try(replace(hypothesis, set_up=set_up), start, anyway=True)
            elif isinstance(hypothesis, OtherFace):
                sets = self.network.observations.setup[self.rows]
                in_set = self.rows[(sets >= 0) & (sets == self.network.observations.setup[hypothesis.row])]
                for row in in_set.tolist() if len(in_set) == 2 else ():
                    self._try(OtherFace(row), start, anyway=True)
            elif type(hypothesis) is WrongControl and hypothesis.axes == PLAN and not self.is_linear:
                self._try(SwappedAxes(hypothesis.points[0]), start, anyway=True)

    def _try(self, hypothesis: Hypothesis, start: Approximation, *, anyway: bool = False) -> None:
        if hypothesis in self._tried or (self._trials.is_spent and not anyway):
            return
        self._tried.add(hypothesis)
        bias = self._biases.get(hypothesis, NO_BIAS)
        mended = hypothesis.mended(self.network, bias.size)
        attempt = self._trials.adjusted(mended, start)
        if attempt is None or attempt.estimate is None:
            return
        fit = Fit.of(attempt)
        if isinstance(hypothesis, Release):
            size = hypothesis.size_in(self.network, attempt.estimate.solution)
            if not bias.rank:
                rank = min(len(size), max(self.full_dof - fit.dof, 1))
                bias = Bias(np.zeros(len(size)), np.eye(len(size)) / _ROUGH_SD**2, rank)
            bias = replace(bias, size=np.where(np.isnan(size), bias.size, size))
        elif bias.rank:
            test = BiasTest(attempt.estimate.measured)
            columns = hypothesis.columns(mended, test)
            assert columns is not None
            rest = test.of_columns(columns)
            fit = replace(fit, square_sum=fit.square_sum - rest.gain, dof=fit.dof - rest.rank)
            bias = replace(rest, size=bias.size + rest.size)
        self._keep(replace(self._finding(hypothesis, fit, bias), attempt=attempt))

    def _finding(self, hypothesis: Hypothesis, fit: Fit, bias: Bias) -> Finding:
        return judged(hypothesis, self.network, fit, bias, self._proposals.count_alike(hypothesis))

    def _keep(self, finding: Finding) -> None:
        earlier = self.findings.pop(finding.hypothesis, None)
        is_better = earlier is None or finding.score(self.full_dof) < earlier.score(self.full_dof)
        self.findings[finding.hypothesis] = finding if is_better or earlier is None else earlier

    def _is_certain(self) -> bool:
        """Whether a mistake with no size explains all. Nothing that has one could do much better."""
        return any(own.fit.is_sound and own.fit.dof > 0 and not own.bias.rank for own in self.best_first()[:1])

    def _is_plain_control(self, finding: Finding) -> bool:
        """Released, a point also takes up a wrong name or face on the way to it, but then it seems far off."""
        is_near = np.linalg.norm(finding.bias.size) < _DISTURBED_M or finding.usual_size is not None
        return isinstance(finding.hypothesis, WrongControl) and bool(is_near)

    def _is_convinced(self) -> bool:
        return self._is_certain() or any(
            best.fit.is_sound
            and best.fit.dof >= _CONVINCING_DOF
            and not best.fit.lost
            and (best.bias.rank == 1 or self._is_plain_control(best))
            for best in self.best_first()[:1]
        )
