"""One pass at a set of rows: the estimate, or the obstacle that it met."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.control import used_axes
from neupunkt.adjustment.datum import Defect, Freedom
from neupunkt.adjustment.iteration import MOST_ITERATIONS, Solution, System, iterate
from neupunkt.adjustment.parameters import ConstantName
from neupunkt.adjustment.rank import undetermined_parameters
from neupunkt.adjustment.weights import Weights
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.network import Network, Role
from neupunkt.model.units import HEIGHT
from neupunkt.numerics.graph import distinct


@dataclass(frozen=True)
class Estimate:
    """In `solution` planned rows count for next to nothing, and in `cofactors` they have their full weight."""

    solution: Solution
    cofactors: Cofactors

    @cached_property
    def measured(self) -> Cofactors:
        """The cofactors in which planned rows have no say."""
        return self.cofactors if self.cofactors.solution is self.solution else Cofactors(self.solution)


@dataclass(frozen=True)
class FreePart:
    """A connected part without a datum. `points` and `axes` list its unknown coordinates, pair by pair."""

    points: Ints
    axes: Ints
    # Those that its freedoms move: all, or only the plan, or only the heights.
    moving: Flags
    freedoms: tuple[Freedom, ...]
    has_datum_points: bool
    is_whole_network: bool
    # The points fixed in plan that it is tied to.
    anchors: Ints


@dataclass(frozen=True)
class DatumMissing:
    parts: list[FreePart]


@dataclass(frozen=True)
class Diverged:
    """The iteration ran out of the range of numbers."""


@dataclass(frozen=True)
class WeightsTooUnequal:
    """The geometry is sound, but a pivot is lost in rounding."""


@dataclass(frozen=True)
class ConstantUndetermined:
    name: ConstantName


@dataclass(frozen=True)
class PointsUndetermined:
    """These coordinates can change while no observation does."""

    coordinates: Flags


@dataclass(frozen=True)
class NotConverged:
    """These coordinates were still moving most."""

    coordinates: Flags


Obstacle = DatumMissing | Diverged | WeightsTooUnequal | ConstantUndetermined | PointsUndetermined | NotConverged


def solve(network: Network, rows: Ints, approximate: Floats, most: int = MOST_ITERATIONS) -> Estimate | Obstacle:
    """From approximate coordinates for all that the rows need. Raises TooDenseError if the factor would not fit."""
    system = System(network, rows, approximate)
    if system.defects:
        # Loaded here, since a network with enough control has no need of it.
        from neupunkt.adjustment.hinges import mistaken_for_datum

        found = (mistaken_for_datum(system, defect) for defect in system.defects)
        if loose := [coordinates for coordinates in found if coordinates is not None]:
            return PointsUndetermined(np.any(loose, axis=0))
    if unsettled := [defect for defect in system.defects if not defect.is_settled]:
        return DatumMissing([_free_part(system, defect) for defect in unsettled])
    solution = iterate(system, most=most)
    if not np.isfinite(solution.final.misclosure).all():
        return Diverged()
    complete, planned = solution, system.equations.observations.planned
    if planned.any() and not planned.all():
        solution = _with_planned_points_in_place(solution) if solution.converged else solution
        complete = solution.with_weights(Weights.of(solution.sds, system.stacks))
    return _rank_defect(complete) or _still_moving(solution) or Estimate(solution, Cofactors(complete))


def _free_part(system: System, defect: Defect) -> FreePart:
    parameters, is_coordinate = system.parameters, system.normals.is_coordinate[defect.columns]
    coordinates = system.normals.parameter_of[defect.columns[is_coordinate]]
    sizes = np.abs(defect.null_space[is_coordinate]).max(axis=1)
    is_height = parameters.axis_of(coordinates) == HEIGHT
    plan_moves, height_moves = (sizes[kept].max(initial=0.0) > 1e-6 * sizes.max() for kept in (~is_height, is_height))
    ends = distinct(system.equations.observations.ends[defect.rows])
    return FreePart(
        parameters.point_of(coordinates),
        parameters.axis_of(coordinates),
        np.where(is_height, height_moves, plan_moves),
        defect.freedoms,
        has_datum_points=bool(defect.chosen.any()),
        is_whole_network=len(defect.rows) == len(system.rows),
        anchors=ends[(system.network.roles[ends, :HEIGHT] == Role.FIXED).all(axis=1)],
    )


def _with_planned_points_in_place(solution: Solution) -> Solution:
    """A point with only planned sights drifts along as its neighbours converge, and is put back where it was given."""
    system = solution.system
    measured = used_axes(system.network, system.rows[~system.equations.observations.planned])
    values = solution.values.copy()
    np.copyto(system.parameters.by_point(values), system.parameters.by_point(system.approximate), where=~measured)
    return solution if np.array_equal(values, solution.values, equal_nan=True) else iterate(system, values)


def _rank_defect(solution: Solution) -> Obstacle | None:
    parameters, found = solution.system.parameters, undetermined_parameters(solution)
    if found is None:
        return WeightsTooUnequal()
    loose, change = found
    for constant, parameter in parameters.constants.items():
        if loose[parameter]:
            return ConstantUndetermined(constant.name)
    if not loose.any():
        return None
    from neupunkt.adjustment.hinges import beside_the_rigid_body

    return PointsUndetermined(beside_the_rigid_body(solution, parameters.by_point(loose), change))


def _still_moving(solution: Solution) -> NotConverged | None:
    if solution.converged:
        return None
    steps = np.zeros(len(solution.values))
    steps[solution.system.normals.parameter_of] = np.abs(solution.last_step)
    moving = solution.system.parameters.by_point(steps)
    return NotConverged(moving >= moving.max() / 10)
