"""Puts hypotheses to the test, and keeps what came of each."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.bias import Bias, BiasTest
from neupunkt.adjustment.control import needs_any, used_axes
from neupunkt.arrays import Ints
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.diagnosis.causes import is_wrecked
from neupunkt.diagnosis.causes.findings import LEAST_GAIN, NO_BIAS, Finding, Fit, judged
from neupunkt.diagnosis.causes.hypotheses import (
    Hypothesis,
    Release,
    WrongControl,
    WrongName,
    WrongReadings,
)
from neupunkt.diagnosis.causes.proposals import Proposals
from neupunkt.diagnosis.causes.trials import Trials, reached
from neupunkt.diagnosis.screening import without
from neupunkt.model.network import Network, Role
from neupunkt.numerics.graph import distinct

_MOST_READINGS = 24
# Up to this standardized residual, no point is bent so far that the linear test would be wrong.
_LARGEST_LINEAR = 50.0
# Testing all control together takes a column for each coordinate. Beyond so many entries, it is adjusted instead.
_MOST_ENTRIES = 500_000
_CONVINCING_DOF, _DISTURBED_M = 3, 2.0
# For a mistake whose size no linear test has judged: the standard deviation of that size.
_ROUGH_SD = 0.005


class Evidence:
    def __init__(self, network: Network, rows: Ints, attempt: Attempt) -> None:
        self.network, self.attempt = network, attempt
        self.rows = rows[~network.observations.planned[rows]]
        self.wanted = used_axes(network, self.rows) & (network.roles != Role.FIXED)
        self.before = Fit.of(attempt)
        # With the rows that are set aside.
        self.ratio_before = self.before.ratio
        self.proposals, self.trials = Proposals(network, self.rows), Trials(network, self.rows, attempt)
        self.findings: dict[Hypothesis, Finding] = {}
        self._biases: dict[Hypothesis, Bias] = {}
        self._tried: set[Hypothesis] = set()

    @cached_property
    def is_linear(self) -> bool:
        return self.own_test is not None and self.own_test.largest_left(None) < _LARGEST_LINEAR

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
        return finding.attempt or self.trials.adjusted(mended, finding.start or reached(self.attempt))

    @cached_property
    def own_test(self) -> BiasTest | None:
        """Against the attempt's own factor, if that holds all the rows that contradict each other."""
        if self.attempt.estimate is None or is_wrecked(self.attempt):
            return None
        if self.network.observations.planned[self.attempt.estimate.solution.system.rows].any():
            return self.test_at(reached(self.attempt))
        return BiasTest(self.attempt.estimate.measured)

    def test_at(self, start: Approximation) -> BiasTest | None:
        coordinates = np.where(self.network.roles == Role.FIXED, self.network.given, start.coordinates)
        is_placed = ~needs_any(self.network, self.rows, np.isnan(coordinates))
        network, rows, solution = self.network, self.rows[is_placed], self.attempt.solution
        # Sights to a point with no position count as far as the attempt could use them.
        if solution and needs_any(network, solution.system.rows, np.isnan(coordinates)).any():
            if not np.array_equal(np.isnan(coordinates), np.isnan(solution.coordinates)):
                return None
            in_use = without(solution.system.rows, np.flatnonzero(network.observations.planned))
            network, rows = solution.system.network, distinct(np.append(rows, in_use))
        self.trials.spend_a_pass()
        test = BiasTest.at(network, rows, coordinates) if len(rows) else None
        return test if test and test.dof > 0 and math.isfinite(test.square_sum) else None

    def test_linearly(self, start: Approximation, test: BiasTest, suspects: Ints) -> list[Finding]:
        """Returns those that need an adjustment to prove them, the best first."""
        each, biases = test.of_each_row, dict[Hypothesis, Bias]()
        for place in test.worst_first[:_MOST_READINGS].tolist():
            sd = float(test.sds[place])
            bias = Bias(each.blunder[[place]] / sd, (sd / each.blunder_sd[[place], None]) ** 2, 1)
            biases[WrongReadings((int(test.rows[place]),), (sd,))] = bias
        all_control = (own for own in self.proposals.all_control() if len(own.points) * len(test.rows) < _MOST_ENTRIES)
        for hypothesis in dict.fromkeys([*self.proposals.linear(test, suspects), *all_control]):
            columns = hypothesis.columns(self.network, test)
            if columns is not None and columns.any() and (bias := test.of_columns(columns)).rank:
                biases[hypothesis] = bias
        self._biases |= biases
        unreached = ~used_axes(self.network, test.rows)
        unproven, lost = [], int(np.count_nonzero(self.wanted & (unreached | test.lacks_datum)))
        for hypothesis, bias in biases.items():
            if bias.gain < LEAST_GAIN:
                continue
            fit = Fit(
                max(test.square_sum - bias.gain, 0.0),
                test.dof - bias.rank,
                lost=self.before.lost if self.is_linear else lost,
            )
            finding = replace(self._finding(hypothesis, fit, bias), test=test, start=start)
            if self.is_linear or fit.is_sound:
                self._keep(finding)
                # Several columns may take up a gross error exactly, and yet give a wrong size.
                unproven += [finding] if bias.rank > 1 and not (self.is_linear or finding.is_absurd) else []
            elif not finding.is_absurd and (bias.gain > test.square_sum / 4 or self.before.set_aside > 1):
                unproven.append(finding)
        return sorted(unproven, key=lambda finding: finding.score(test.dof))

    def try_out(self, hypothesis: Hypothesis, start: Approximation, *, anyway: bool = False) -> None:
        if hypothesis in self._tried or (self.trials.is_spent and not anyway):
            return
        self._tried.add(hypothesis)
        bias = self._biases.get(hypothesis, NO_BIAS)
        mended = hypothesis.mended(self.network, bias.size)
        attempt = self._as_it_stands(hypothesis) or self.trials.adjusted(mended, start)
        self.findings.pop(hypothesis, None)
        if attempt is None or attempt.estimate is None:
            return
        fit = Fit.of(attempt)
        if isinstance(hypothesis, WrongName) and fit.lost > self.before.lost:
            return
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

    def is_judged(self, hypothesis: Hypothesis) -> bool:
        return hypothesis in (self._biases if self.is_linear else self.findings)

    def is_certain(self) -> bool:
        """Whether a mistake with no size explains all. Nothing that has one could do much better."""
        return any(
            best.fit.is_sound and best.fit.dof >= max(self.full_dof - 1, 1) and not best.bias.rank
            for best in self.best_first()[:1]
        )

    def is_convinced(self) -> bool:
        return self.is_certain() or any(
            best.fit.is_sound
            and best.fit.dof >= _CONVINCING_DOF
            and not best.fit.lost
            and (best.bias.rank == 1 or self._is_plain_control(best))
            for best in self.best_first()[:1]
        )

    def is_settled(self) -> bool:
        """Whether to stop trying rivals. An anchored network has none that the linear test would miss."""
        is_proven = any(best.attempt or best.bias.rank == 1 for best in self.best_first()[:1])
        return self.is_certain() or (self.trials.is_anchored and is_proven and self.is_convinced())

    def _as_it_stands(self, hypothesis: Hypothesis) -> Attempt | None:
        """Readings that are set aside already need no new adjustment."""
        set_aside = self.attempt.set_aside
        if not (
            self.trials.is_anchored and isinstance(hypothesis, WrongReadings) and {*hypothesis.rows} <= {*set_aside}
        ):
            return None
        return replace(self.attempt, set_aside=without(set_aside, np.array(hypothesis.rows)))

    def _finding(self, hypothesis: Hypothesis, fit: Fit, bias: Bias) -> Finding:
        return judged(hypothesis, self.network, fit, bias, self.proposals.count_alike(hypothesis))

    def _keep(self, finding: Finding) -> None:
        earlier = self.findings.get(finding.hypothesis)
        if earlier is None or (earlier.attempt is None and finding.fit.square_sum < earlier.fit.square_sum):
            self.findings[finding.hypothesis] = finding

    def _is_plain_control(self, finding: Finding) -> bool:
        """Released, a point also takes up a wrong name or face on the way to it, but then it seems far off."""
        is_near = np.linalg.norm(finding.bias.size) < _DISTURBED_M or finding.usual_size is not None
        return isinstance(finding.hypothesis, WrongControl) and bool(is_near or self.trials.is_anchored)
