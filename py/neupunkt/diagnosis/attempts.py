"""Solves what can be solved: what stands in the way is left out or changed, and the rest is tried again."""

from dataclasses import dataclass, field, replace
from typing import Literal, assert_never

import numpy as np

from neupunkt.adjustment import solving
from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.control import needs_any, used_axes, with_datum_on
from neupunkt.adjustment.iteration import MOST_ITERATIONS, Solution
from neupunkt.adjustment.solving import Estimate, FreePart, Obstacle
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.point_ties import endless_points
from neupunkt.model.network import Network, Role
from neupunkt.model.units import HEIGHT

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


Omission = LostPoints | LostPart | solving.WeightsTooUnequal | solving.ConstantUndetermined


@dataclass
class Attempt:
    """What came of one set of approximate coordinates. Only the attempt that is kept has its omissions explained."""

    approximation: Approximation
    estimate: Estimate | None = None
    omissions: list[Omission] = field(default_factory=list)
    # The coordinates that were found, and whose datum is known.
    adjusted: Flags = field(default_factory=lambda: np.zeros((0, 3), dtype=bool))
    set_aside: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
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
        self.wanted = used_axes(network, rows) & (network.roles != Role.FIXED)
        self.lost = np.zeros_like(self.wanted)
        # Solved in a datum of our own choosing, and so not to be shown.
        self.hidden = np.zeros_like(self.wanted)
        self.rounds_left = _MOST_UNSETTLED_ROUNDS

    def run(self, most: int) -> Attempt:
        attempt, approximate = self.attempt, self.attempt.approximation.coordinates
        self._leave_out(self.wanted & np.isnan(approximate), "unplaced")
        while len(self.rows) and self.rounds_left and attempt.estimate is None:
            outcome = solving.solve(self.network, self.rows, approximate, most)
            if not isinstance(outcome, Estimate):
                self._get_around(outcome)
            elif (endless := endless_points(outcome.cofactors)).any():
                self._leave_out(endless & self.wanted, "loose")
            else:
                attempt.estimate = outcome
        attempt.adjusted = self.wanted & used_axes(self.network, self.rows) & ~self.hidden
        if attempt.estimate is None or (self.wanted.any() and not attempt.adjusted.any()):
            attempt.estimate = None
            attempt.adjusted[:] = False
        else:
            unnamed = ~(self.lost | self.hidden).any(axis=1, keepdims=True)
            self._leave_out(self.wanted & ~attempt.adjusted & unnamed, "loose")
        attempt.lost_count = int(np.count_nonzero(self.wanted & ~attempt.adjusted))
        return attempt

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
        if coordinates.any():
            coordinates = coordinates.copy()
            coordinates[:, :HEIGHT] = coordinates[:, :HEIGHT].any(axis=1, keepdims=True) & self.wanted[:, :HEIGHT]
            self.lost |= coordinates
            known = np.where(self.lost, np.nan, self.attempt.approximation.coordinates)
            self.attempt.omissions.append(LostPoints(self.network, self.all_rows, coordinates, reason, known))
            self.rows = self.rows[~needs_any(self.network, self.rows, coordinates)]

    def _do_without_datum(self, parts: list[FreePart]) -> None:
        """A part that lacks only its height still has a plan, and one that lacks only its plan still has heights."""
        dropped, held = np.zeros_like(self.wanted), np.zeros_like(self.wanted)
        for part in parts:
            is_whole = bool(part.moving.all() or self.hidden[part.points, part.axes].any())
            if is_whole:
                dropped[part.points, part.axes] = True
            else:
                held[part.points[part.moving], part.axes[part.moving]] = True
            self.attempt.omissions.append(LostPart(self.network, part, is_whole))
        self.lost |= dropped
        self.hidden |= held
        self.rows = self.rows[~needs_any(self.network, self.rows, dropped)]
        self.network = with_datum_on(self.network, held)
