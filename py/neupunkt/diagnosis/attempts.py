"""Solves what can be solved. Points and parts that cannot be determined are named and left out."""

from dataclasses import dataclass, field, replace

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.control import needs_any, used_axes, with_datum_on
from neupunkt.adjustment.datum import Defect
from neupunkt.adjustment.equations import OFFSET, SCALE
from neupunkt.adjustment.iteration import MOST_ITERATIONS, Solution, System, iterate
from neupunkt.adjustment.rank import undetermined_parameters
from neupunkt.adjustment.weights import Weights
from neupunkt.arrays import Flags, Ints
from neupunkt.diagnosis.undetermined import Cause, explain_lost, explain_missing_datum, near_danger_circle
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem
from neupunkt.model.units import HEIGHT

# Beyond this sigma0 ratio, another start or another culprit may explain the data better.
POOR_FIT = 10.0
# An ellipse this long against the network's extent, and this thin, is a line of solutions and not a point.
_ENDLESS_SHARE, _ENDLESS_THINNESS = 0.1, 20.0
_ON_THE_CIRCLE_SDS = 6.0
_MOST_UNSETTLED_ROUNDS = 3
_UNEQUAL_WEIGHTS = (
    "The standard deviations differ too much for a reliable solution. Make the very small ones larger, "
    "or the very large ones smaller."
)


@dataclass
class Attempt:
    """`cofactors` give planned rows their full weight. Without a solution, `problems` say why."""

    approximation: Approximation
    solution: Solution | None = None
    cofactors: Cofactors | None = None
    problems: list[Problem] = field(default_factory=list)
    # The coordinates that were found, and whose datum is known.
    adjusted: Flags = field(default_factory=lambda: np.zeros((0, 3), dtype=bool))
    set_aside: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    lost_count: int = 0

    @property
    def sigma0_ratio(self) -> float:
        """Rough, for comparing attempts."""
        return np.inf if self.solution is None else (self.solution.square_sum / max(self.solution.dof, 1)) ** 0.5

    @property
    def is_troubled(self) -> bool:
        """Whether the observations contradict each other, as against being too few."""
        fits_badly = bool(self.approximation.conflicts) if self.solution is None else self.sigma0_ratio > POOR_FIT
        return fits_badly or len(self.set_aside) > 0


def solve(network: Network, rows: Ints, approximation: Approximation, most: int = MOST_ITERATIONS) -> Attempt:
    return _Solver(network, rows, approximation, most).run()


class _Solver:
    def __init__(self, network: Network, rows: Ints, approximation: Approximation, most: int) -> None:
        self.network, self.rows, self.most = network, rows, most
        self.all_rows = rows
        self.attempt = Attempt(approximation)
        self.wanted = used_axes(network, rows) & (network.roles != Role.FIXED)
        self.lost = np.zeros_like(self.wanted)
        # Solved in a datum of our own choosing, and so not to be shown.
        self.hidden = np.zeros_like(self.wanted)
        self.unsettled_rounds = 0

    def run(self) -> Attempt:
        attempt = self.attempt
        self._leave_out(self.wanted & np.isnan(attempt.approximation.coordinates), "unplaced")
        while len(self.rows) and self.unsettled_rounds < _MOST_UNSETTLED_ROUNDS and not self._attempt():
            pass
        attempt.adjusted = self.wanted & used_axes(self.network, self.rows) & ~self.hidden
        if attempt.solution is None or (self.wanted.any() and not attempt.adjusted.any()):
            attempt.solution = attempt.cofactors = None
            attempt.adjusted[:] = False
        else:
            unnamed = ~(self.lost | self.hidden).any(axis=1, keepdims=True)
            self._leave_out(self.wanted & ~attempt.adjusted & unnamed, "loose")
        attempt.lost_count = int(np.count_nonzero(self.wanted & ~attempt.adjusted))
        return attempt

    def _attempt(self) -> bool:
        """True if it stands. Otherwise something was left out or changed, for the next attempt."""
        system = System(self.network, self.rows, self.attempt.approximation.coordinates)
        if unsettled := [defect for defect in system.defects if not defect.is_settled]:
            self._cope_without_datum(system, unsettled)
            return False
        solution = iterate(system, most=self.most)
        if not np.isfinite(solution.final.misclosure).all():
            self._leave_out(self.wanted & ~self.lost, "unsettled")
            self.unsettled_rounds = _MOST_UNSETTLED_ROUNDS
            return False
        planned = system.equations.observations.planned
        is_mixed = planned.any() and not planned.all()
        if is_mixed and solution.converged:
            solution = _with_planned_points_in_place(solution)
        full = solution.with_weights(Weights.of(solution.sds, system.stacks)) if is_mixed else solution
        loose = undetermined_parameters(full)
        if loose is None:
            self.attempt.problems.append(Problem(_UNEQUAL_WEIGHTS))
            self.unsettled_rounds = _MOST_UNSETTLED_ROUNDS
        elif loose[SCALE] or loose[OFFSET]:
            self._hold_calibration("scale" if loose[SCALE] else "offset")
        elif loose.any():
            self._leave_out(loose[: self.lost.size].reshape(-1, 3), "loose")
        elif not solution.converged:
            steps = np.zeros(system.equations.slot_count)
            steps[system.normals.parameter_of] = np.abs(solution.last_step)
            moving = system.equations.coordinates(steps)
            self._leave_out(self.wanted & (moving >= moving.max() / 10), "unsettled")
            self.unsettled_rounds += 1
        elif (endless := _endless_points(cofactors := Cofactors(full))).any():
            self._leave_out(endless & self.wanted, "loose")
        else:
            self.attempt.solution, self.attempt.cofactors = solution, cofactors
            return True
        return False

    def _leave_out(self, coordinates: Flags, cause: Cause) -> None:
        if coordinates.any():
            coordinates = coordinates.copy()
            coordinates[:, :HEIGHT] = coordinates[:, :HEIGHT].any(axis=1, keepdims=True) & self.wanted[:, :HEIGHT]
            self.lost |= coordinates
            known = np.where(self.lost, np.nan, self.attempt.approximation.coordinates)
            self.attempt.problems += explain_lost(
                self.network, self.all_rows, coordinates, known, self.attempt.approximation, cause
            )
            self.rows = self.rows[~needs_any(self.network, self.rows, coordinates)]

    def _cope_without_datum(self, system: System, defects: list[Defect]) -> None:
        """A part that lacks only its height still has a plan, and one that lacks only its plan still has heights."""
        dropped, held = np.zeros_like(self.wanted), np.zeros_like(self.wanted)
        for defect in defects:
            is_coordinate = system.normals.is_coordinate[defect.columns]
            indices = system.normals.parameter_of[defect.columns[is_coordinate]]
            sizes = np.abs(defect.null_space[is_coordinate]).max(axis=1)
            is_height = indices % 3 == HEIGHT
            moves = np.array([sizes[own].max(initial=0.0) > 1e-6 * sizes.max() for own in (~is_height, is_height)])
            moving = moves[is_height.astype(np.intp)]
            whole = bool(moving.all() or self.hidden.ravel()[indices].any())
            (dropped if whole else held).ravel()[indices if whole else indices[moving]] = True
            self.attempt.problems.append(explain_missing_datum(system, defect, indices[moving], whole=whole))
        self.lost |= dropped
        self.hidden |= held
        self.rows = self.rows[~needs_any(self.network, self.rows, dropped)]
        self.network = with_datum_on(self.network, held)

    def _hold_calibration(self, name: str) -> None:
        settings = self.network.settings
        settings = (
            replace(settings, estimate_scale=False) if name == "scale" else replace(settings, estimate_offset=False)
        )
        self.network = replace(self.network, settings=settings)
        message = (
            f"The {name} of the distances cannot be estimated, since nothing else fixes the size of the network. "
            "The distances are taken as they are. Add control, or remove the 'estimate' line."
        )
        self.attempt.problems.append(Problem(message, severity="warning"))


def _with_planned_points_in_place(solution: Solution) -> Solution:
    """A point with only planned sights drifts along as its neighbours converge, and is put back where it was given."""
    system = solution.system
    measured = used_axes(system.network, system.rows[~system.equations.observations.planned])
    values = solution.values.copy()
    np.copyto(system.equations.coordinates(values), system.equations.coordinates(system.approximation), where=~measured)
    return solution if np.array_equal(values, solution.values, equal_nan=True) else iterate(system, values)


def _endless_points(cofactors: Cofactors) -> Flags:
    solution = cofactors.solution
    endless = np.zeros(solution.coordinates.shape, dtype=bool)
    in_plan = solution.system.equations.used_parameters()[: endless.size].reshape(-1, 3)[:, :HEIGHT].all(axis=1)
    if np.count_nonzero(in_plan) > 1:
        major, minor, _ = ellipse_axes(cofactors.point_blocks())
        extent_m = np.hypot(*np.ptp(solution.coordinates[in_plan, :HEIGHT], axis=0))
        thin = (major > _ENDLESS_SHARE * extent_m) & (major > _ENDLESS_THINNESS * minor) & in_plan
        # In a free network one such point shakes all the others, so the worst go first.
        endless[thin & (major > major.max(where=thin, initial=0.0) / 2), :HEIGHT] = True
        for point, _, miss in near_danger_circle(solution, (major > _ENDLESS_THINNESS * minor) & in_plan):
            # Within the noise of the angles, the point found is just any point of the circle.
            own = solution.system.equations.angular & (solution.system.equations.observations.station == point)
            endless[point, :HEIGHT] |= miss < _ON_THE_CIRCLE_SDS * solution.sds[own].max()
    return endless
