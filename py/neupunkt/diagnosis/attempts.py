"""Solves what can be solved: what stands in the way is left out or changed, and the rest is tried again."""

from dataclasses import dataclass, field, replace
from typing import Literal, assert_never

import numpy as np

from neupunkt.adjustment import solving
from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.gross import is_gross
from neupunkt.adjustment.control import needs_any, used_axes, with_datum_on
from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.iteration import MOST_ITERATIONS, Solution
from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.adjustment.serving import levelled_only, serving_rows, with_levelling_sights_only
from neupunkt.adjustment.solving import Estimate, FreePart, Obstacle
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.point_ties import endless_points
from neupunkt.diagnosis.unpositioned import Unpositioned, unpositioned
from neupunkt.model.kinds import IS_SPATIAL
from neupunkt.model.network import Network, Role
from neupunkt.model.units import EAST, HEIGHT, PLAN, SPACE
from neupunkt.numerics.graph import distinct, simple_edges

Reason = Literal["unplaced", "loose", "unsettled"]

# Beyond this sigma0 ratio, other approximate coordinates or another culprit may explain the data better.
POOR_FIT = 10.0
_MOST_UNSETTLED_ROUNDS = 3


@dataclass(frozen=True)
class LostPoints:
    network: Network
    # All that were tried.
    rows: Ints
    coordinates: Flags
    reason: Reason
    # The approximate coordinates of the points that were still in.
    known: Floats


@dataclass(frozen=True)
class LostPart:
    network: Network
    part: FreePart
    # Otherwise it loses only its plan or only its heights.
    is_left_out_whole: bool


@dataclass(frozen=True)
class MarksContradicted:
    """The angles and azimuths to these points contradict the rest grossly, and were left out."""

    network: Network
    points: list[int]
    rows: Ints
    # The other marks, if nothing else orients the network. They may as well be the wrong ones.
    rivals: list[int]


Omission = (
    LostPoints | LostPart | Unpositioned | MarksContradicted | solving.WeightsTooUnequal | solving.ConstantUndetermined
)


@dataclass
class Attempt:
    """What came of one set of approximate coordinates. Only the attempt that is kept has its omissions explained."""

    approximation: Approximation
    estimate: Estimate | None = None
    omissions: list[Omission] = field(default_factory=list)
    # The coordinates that were found, and whose datum is known.
    adjusted: Flags = field(default_factory=lambda: np.zeros((0, 3), dtype=bool))
    set_aside: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    # Coordinates that were not found. A mark or a levelled point is not missing its position.
    lost_count: int = 0
    # Whether it was never begun, since no approximate coordinates were found.
    is_given_up: bool = False

    @property
    def solution(self) -> Solution | None:
        return self.estimate.solution if self.estimate else None

    @property
    def sigma0_ratio(self) -> float:
        """Rough, for comparing attempts."""
        return np.inf if self.solution is None else (self.solution.square_sum / max(self.solution.dof, 1)) ** 0.5

    @property
    def is_troubled(self) -> bool:
        """Whether the observations contradict each other, as against being too few."""
        fits_badly = bool(self.approximation.conflicts) if self.solution is None else self.sigma0_ratio > POOR_FIT
        return fits_badly or len(self.set_aside) > 0


def attempt_from(approximation: Approximation, network: Network, rows: Ints, most: int = MOST_ITERATIONS) -> Attempt:
    return _Attempting(approximation, network, rows).run(most)


class _Attempting:
    def __init__(self, approximation: Approximation, network: Network, rows: Ints) -> None:
        self.network, self.rows, self.all_rows = network, rows, rows
        self.attempt = Attempt(approximation)
        self.approximate = approximation.coordinates
        self.wanted = used_axes(network, rows) & (network.roles != Role.FIXED)
        self.lost = network.lacking.copy() if isinstance(network, PartialNetwork) else np.zeros_like(self.wanted)
        # The rows that may still serve. Those that kept the iteration from settling never do.
        self.eligible = rows
        # Solved in a datum of our own choosing, and so not to be shown.
        self.hidden = np.zeros_like(self.wanted)
        # Lost, but not missed.
        self.spared = np.zeros_like(self.wanted)
        self.rounds_left = _MOST_UNSETTLED_ROUNDS

    def run(self, most: int) -> Attempt:
        attempt = self.attempt
        self._begin()
        at_first = self.network, self.rows
        while len(self.rows) and self.rounds_left and attempt.estimate is None:
            outcome = solving.solve(self.network, self.rows, self.approximate, most)
            if self._do_without_contradicted_marks(outcome):
                continue
            if not isinstance(outcome, Estimate):
                self._get_around(outcome)
            elif (endless := endless_points(outcome.cofactors)).any():
                self._leave_out(endless & self.wanted, "loose")
            else:
                attempt.estimate = outcome
        attempt.adjusted = self.wanted & used_axes(self.network, self.rows) & ~self.hidden
        if attempt.estimate is not None:
            self._name(self.wanted & ~attempt.adjusted & ~self.lost & ~self.hidden, "loose")
            self._spare()
        elif isinstance(network := at_first[0], PartialNetwork):
            # A mark is not what keeps the rest from being solved.
            content = unpositioned(network, self.all_rows, at_first[1], network.lacking[:, EAST], attempt.adjusted)
            self._take_off_the_lists(content.marks, SPACE)
        if attempt.estimate is None or ((self.wanted & ~self.spared).any() and not attempt.adjusted.any()):
            attempt.estimate = None
            attempt.adjusted[:] = False
        attempt.lost_count = int(np.count_nonzero(self.wanted & ~attempt.adjusted & ~self.spared))
        return attempt

    def _begin(self) -> None:
        self.spared[:, :HEIGHT] = levelled_only(self.network, self.rows)[:, None] & self.wanted[:, :HEIGHT]
        self.lost |= self.spared
        unplaced = self.wanted & np.isnan(self.approximate) & ~self.lost
        # Given coordinates are missing here only if an earlier attempt found them loose, or found two solutions.
        was_loose = unplaced & ~np.isnan(self.network.given)
        was_loose[list(self.attempt.approximation.alternatives)] = False
        self._name(unplaced & ~was_loose, "unplaced")
        self._name(was_loose & ~self.lost, "loose")
        self._keep_what_serves()

    def _get_around(self, obstacle: Obstacle) -> None:
        match obstacle:
            case solving.DatumMissing(parts):
                self._do_without_datum(parts)
            case solving.PointsUndetermined(coordinates):
                self._leave_out(coordinates, "loose")
            case solving.NotConverged(coordinates):
                self._leave_out(self.wanted & coordinates, "unsettled")
                self.rounds_left -= 1
            case solving.Diverged():
                self._leave_out(self.wanted & ~self.lost, "unsettled")
                self.rounds_left = 0
            case solving.WeightsTooUnequal():
                self.attempt.omissions.append(obstacle)
                self.rounds_left = 0
            case solving.ConstantUndetermined(name):
                self.attempt.omissions.append(obstacle)
                settings = self.network.settings
                held = (
                    replace(settings, estimate_scale=False)
                    if name == "scale"
                    else replace(settings, estimate_offset=False)
                )
                self.network = replace(self.network, settings=held)
            case _:
                assert_never(obstacle)

    def _leave_out(self, coordinates: Flags, reason: Reason) -> None:
        coordinates = self._name(coordinates, reason)
        if reason == "unsettled":
            self.eligible = self.eligible[~needs_any(self.network, self.eligible, coordinates)]
        self._keep_what_serves()

    def _name(self, coordinates: Flags, reason: Reason) -> Flags:
        """Marks these as lost, with the other plan coordinate of each. What is hidden has been spoken of already."""
        if coordinates.any():
            coordinates = coordinates.copy()
            coordinates[:, :HEIGHT] = coordinates[:, :HEIGHT].any(axis=1, keepdims=True) & self.wanted[:, :HEIGHT]
            self.lost |= coordinates
            if (missed := coordinates & ~self.hidden).any():
                known = np.where(self.lost, np.nan, self.approximate)
                self.attempt.omissions.append(LostPoints(self.network, self.all_rows, missed, reason, known))
        return coordinates

    def _keep_what_serves(self) -> None:
        if self.lost.any():
            partial = PartialNetwork.of(self.network, self.lost.copy())
            self.rows = serving_rows(partial, self.eligible)
            if isinstance(self.network, PartialNetwork) or needs_any(partial, self.rows, self.lost).any():
                self.network = partial
                self._give_up_hidden_plan(partial)

    def _give_up_hidden_plan(self, network: PartialNetwork) -> None:
        """A plan that has no datum and is in pieces is not worth solving, if the heights can do without it."""
        hidden, lines = self.hidden[:, :HEIGHT] & ~self.lost[:, :HEIGHT], network.lines
        if hidden.any() and network.detachment.length[self.rows].any():
            spatial = lines.of_rows[self.rows[IS_SPATIAL[network.observations.kind[self.rows]]], 0]
            if (lines.has_zenith & lines.has_length)[spatial].all():
                self.lost[:, :HEIGHT] |= hidden
                self._keep_what_serves()

    def _do_without_datum(self, parts: list[FreePart]) -> None:
        """A part that lacks only its height still has a plan, and one that lacks only its plan still has heights."""
        dropped, held = np.zeros_like(self.wanted), np.zeros_like(self.wanted)
        is_levelling = with_levelling_sights_only(self.network, self.rows)
        for part in parts:
            in_plan = part.points[part.moving & (part.axes != HEIGHT)]
            if len(in_plan) and is_levelling[in_plan].all() and not self._is_meant_for_plan(part):
                dropped[in_plan, :HEIGHT] = self.spared[in_plan, :HEIGHT] = True
                continue
            is_named = bool(self.hidden[part.points, part.axes][part.moving].all())
            is_whole = bool(part.moving.all())
            if is_whole or is_named:
                dropped[part.points[part.moving], part.axes[part.moving]] = True
            else:
                held[part.points[part.moving], part.axes[part.moving]] = True
            if not is_named:
                self.attempt.omissions.append(LostPart(self.network, part, is_whole))
        self.lost |= dropped
        self.hidden |= held
        self.network = with_datum_on(self.network, held)
        self._keep_what_serves()

    def _is_meant_for_plan(self, part: FreePart) -> bool:
        """Whether a part of zenith angles and lengths has given positions, and lines enough to be rigid."""
        points = distinct(np.concatenate([part.points, part.anchors]))
        if np.isnan(self.network.given[part.points[part.axes == EAST], EAST]).all():
            return False
        is_inside = np.zeros(len(self.lost), dtype=bool)
        is_inside[points] = True
        ends = self.network.observations.ends[self.rows[IS_SPATIAL[self.network.observations.kind[self.rows]]], :2]
        lines = simple_edges(ends[:, 0], np.where(is_inside[ends].all(axis=1), ends[:, 1], -1), len(is_inside))
        return len(lines) >= 2 * len(points) - 3

    def _do_without_contradicted_marks(self, outcome: Estimate | Obstacle) -> bool:
        """The search for gross errors cannot see a sight to a mark, and one such error would wreck all else."""
        network = self.network
        if not isinstance(network, PartialNetwork) or not _is_wrecked(outcome):
            return False
        equations, coordinates = Equations.of(network, self.rows), np.where(self.lost, np.nan, self.approximate)
        missed = is_gross(equations, equations.linearise(equations.values_at(coordinates)), coordinates)
        gross = self.rows[missed & network.detachment.bearing[self.rows].any(axis=1)]
        if not len(gross):
            return False
        marks = np.zeros_like(self.lost)
        marks[network.observations.ends[gross], :HEIGHT] = True
        marks &= self.lost
        is_dropped = network.detachment.bearing[self.eligible].any(axis=1) & needs_any(network, self.eligible, marks)
        points = np.flatnonzero(marks.any(axis=1)).tolist()
        dropped, self.eligible = self.eligible[is_dropped], self.eligible[~is_dropped]
        self._keep_what_serves()
        ends = network.observations.ends[self.rows[network.detachment.bearing[self.rows].any(axis=1)]]
        is_oriented = np.count_nonzero((network.roles[:, :HEIGHT] == Role.FIXED).all(axis=1)) > 1
        rivals = [] if is_oriented else distinct(ends[self.lost[ends, EAST]]).tolist()
        self.attempt.omissions.append(MarksContradicted(network, points, dropped, rivals))
        return True

    def _spare(self) -> None:
        """Takes the points that need no position off the lists of the lost."""
        if not isinstance(self.network, PartialNetwork):
            return
        attempt, network = self.attempt, PartialNetwork.of(self.network, self.lost.copy())
        no_plan = (self.lost & self.wanted & ~self.hidden)[:, :HEIGHT].any(axis=1)
        if self.hidden[:, :HEIGHT].any() and not attempt.adjusted[:, :HEIGHT].any():
            # With no datum in plan, what else a point lacks there is beside the point.
            self._take_off_the_lists(no_plan & attempt.adjusted[:, HEIGHT], PLAN)
        else:
            disputed = list(attempt.approximation.alternatives)
            no_plan[disputed] &= self.spared[disputed, EAST]
        content = unpositioned(network, self.all_rows, self.rows, no_plan, attempt.adjusted)
        self._name(self.spared & ~content.levelled[:, None], "unplaced")
        self.spared[:] = False
        self.spared[content.marks], self.spared[content.levelled, :HEIGHT] = True, True
        self.spared &= ~attempt.adjusted
        if self.spared.any():
            self._take_off_the_lists(content.marks, SPACE)
            self._take_off_the_lists(content.levelled, PLAN)
            attempt.omissions.append(content)

    def _take_off_the_lists(self, points: Flags, axes: tuple[int, ...]) -> None:
        kept = np.ones_like(self.lost)
        kept[:, axes] = ~points[:, None]
        self.attempt.omissions = [
            replace(omission, coordinates=omission.coordinates & kept) if isinstance(omission, LostPoints) else omission
            for omission in self.attempt.omissions
        ]


def _is_wrecked(outcome: Estimate | Obstacle) -> bool:
    if isinstance(outcome, Estimate):
        return outcome.solution.square_sum > POOR_FIT**2 * max(outcome.solution.dof, 1)
    return isinstance(outcome, solving.NotConverged | solving.Diverged)
