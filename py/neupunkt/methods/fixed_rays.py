"""A project's sets and angles as connections to fixed rays (Jordan 1895, section 96)."""

import math
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.geodesy.angles import signed_angle
from neupunkt.messages import Coded, coded, msg
from neupunkt.methods.remembering import remembered
from neupunkt.methods.sum_equation import Equations, Orientation, both_estimates, orientation_shift
from neupunkt.methods.surroundings import (
    Vectors,
    as_vectors,
    dyads,
    fixed_points,
    rows_in_use,
    surroundings,
)
from neupunkt.model.network import NO_POINT
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import EAST, HEIGHT, NORTH

_MOST_SETS = 200


@dataclass(frozen=True)
class StationSet:
    """One set, with the adjusted coordinates as the approximate ones. Arrays have an entry for each ray."""

    station: str
    targets: list[str]
    is_fixed: Flags
    is_planned: bool
    # Planned rays beside measured ones have no part in the orientation, and are left out.
    left_out: int
    # A priori, of a reading of unit weight.
    unit_sd: float
    weights: Floats
    readings: Floats
    bearings: Floats
    # None without a fixed ray; the readings are then oriented as the adjustment has it.
    orientation: Orientation | None
    oriented: Floats
    unknowns: list[str]
    new_rays: Equations
    # Of the fixed bearings, from the stated errors of the control: their root mean square over `unit_sd`.
    uncertainty: float
    # Of the whole network, in the set's unit of weight.
    square_sum: float
    redundancy: int

    @property
    def fixed_weights(self) -> Floats:
        return self.weights[self.is_fixed]

    @property
    def absolute(self) -> Floats:
        return signed_angle(self.bearings - self.oriented)

    @property
    def shift(self) -> float:
        return orientation_shift(self.new_rays, float(self.fixed_weights.sum()), np.zeros(len(self.unknowns)))

    @property
    def fixed_square_sum(self) -> float:
        return self.orientation.square_sum if self.orientation else 0.0

    @property
    def estimates(self) -> tuple[float | None, float | None]:
        return both_estimates(self.square_sum, self.redundancy, self.fixed_square_sum, len(self.fixed_weights))


@remembered
def sets_near(result: Result, point: int) -> dict[int, tuple[str, int, int]]:
    """By number: the station, the first line and the count of fixed rays. Those that bear on the point come first."""
    used, held = rows_in_use(result), fixed_points(result)
    rows = np.flatnonzero((used.setup >= 0) & ~result.linear_model.is_special)
    rows = rows[np.isfinite(result.coordinates[used.ends[rows], EAST]).all(axis=1)]
    setups, station, target = used.setup[rows], used.station[rows], used.target[rows]
    fixed_counts = np.bincount(setups, held[station] & held[target]).astype(int)
    bears = np.bincount(setups, (station == point) | (target == point)) > 0
    first = np.full(len(bears), -1)
    first[setups[::-1]] = rows[::-1]
    numbers = np.flatnonzero(first >= 0)
    places = as_vectors(result.coordinates)
    distances = np.abs(places[used.station[first[numbers]]] - places[point])
    order = np.lexsort((distances, -fixed_counts[numbers] * bears[numbers], ~bears[numbers]))
    return {
        number: (
            result.network.names[used.station[first[number]]],
            int(used.line[first[number]]),
            int(fixed_counts[number]),
        )
        for number in numbers[order[:_MOST_SETS]].tolist()
    }


@remembered
def station_set(result: Result, setup: int) -> StationSet:
    model, used, names = result.linear_model, rows_in_use(result), result.network.names
    everything = np.flatnonzero((used.setup == setup) & ~model.is_special)
    is_planned = bool(used.planned[everything].all())
    rows = everything if is_planned else everything[~used.planned[everything]]
    station, targets = int(used.station[rows[0]]), used.target[rows]
    _refuse_correlated(
        result,
        rows,
        coded(
            "rays-correlated",
            "The directions at {station} have a covariance, and Jordan's rules are for independent readings.",
            station=names[station],
        ),
    )
    unit_sd = float(np.sort(model.sds[rows])[len(rows) // 2])
    weights = (unit_sd / model.sds[rows]) ** 2
    held = fixed_points(result)
    is_fixed = held[station] & held[targets]
    adjusted_turn = float(model.values[model.parameters.orientation(setup)])
    bearings = (model.computed[rows] + adjusted_turn) % math.tau
    readings = bearings if is_planned else used.value[rows]
    orientation = Orientation(readings[is_fixed], bearings[is_fixed], weights[is_fixed]) if is_fixed.any() else None
    oriented = (readings + (orientation.turn if orientation else 0.0 if is_planned else adjusted_turn)) % math.tau
    free = [
        (point, axis)
        for point in dict.fromkeys([station, *targets.tolist()])
        for axis in (NORTH, EAST)
        if not result.fixed[point, axis]
    ]
    parameters = np.array([model.parameters.coordinate(point, axis) for point, axis in free], dtype=np.intp)
    design = model.design(rows[~is_fixed]).dense(parameters)
    offsets = as_vectors(model.coordinates[targets] - model.coordinates[station])
    return StationSet(
        station=names[station],
        targets=[names[target] for target in targets],
        is_fixed=is_fixed,
        is_planned=is_planned,
        left_out=len(everything) - len(rows),
        unit_sd=unit_sd,
        weights=weights,
        readings=readings,
        bearings=bearings,
        orientation=orientation,
        oriented=oriented,
        unknowns=[f"d{'x' if axis == NORTH else 'y'}({names[point]})" for point, axis in free],
        new_rays=Equations(design, signed_angle(bearings - oriented)[~is_fixed], weights[~is_fixed]),
        uncertainty=_bearing_error(result, station, targets[is_fixed], offsets[is_fixed]) / unit_sd,
        square_sum=(result.sigma0_ratio or 0.0) ** 2 * result.dof * unit_sd**2,
        redundancy=result.dof,
    )


def _refuse_correlated(result: Result, rows: Ints, refusal: Coded) -> None:
    if result.linear_model.is_correlated[rows].any():
        raise ProblemError(refusal.then(msg("The adjustment itself takes the covariance into account.")))


def _bearing_error(result: Result, station: int, targets: Ints, offsets: Vectors) -> float:
    if not len(targets):
        return 0.0
    covariances = (result.covariances[targets] + result.covariances[station])[:, :HEIGHT, :HEIGHT]
    return math.sqrt(max(float((dyads(1j / offsets.conj()) * covariances).sum()) / len(targets), 0.0))


@dataclass(frozen=True)
class AngleRays:
    """The angles between a fixed side and the point, each of which gives a ray of its own (1)-(12)."""

    stations: list[str]
    references: list[str]
    # From the adjusted point.
    station_offsets: Vectors
    reference_offsets: Vectors
    approximate: complex
    is_planned: bool
    fixed_bearings: Floats
    # Clockwise from the fixed side to the point.
    angles: Floats
    # In north and east, from the approximate place.
    equations: Equations
    are_all_observations: bool

    @property
    def bearings(self) -> Floats:
        return (self.fixed_bearings + self.angles) % math.tau

    @property
    def residuals(self) -> Floats:
        """At the adjusted point."""
        return self.equations.residuals(np.array([-self.approximate.real, -self.approximate.imag]))

    @property
    def merged(self) -> Equations:
        """The rays of each station as one, with the sum of their weights (7*)."""
        equations = self.equations
        shares = np.array([[name == station for name in self.stations] for station in dict.fromkeys(self.stations)])
        weights = shares @ equations.weights
        means = shares * equations.weights / weights[:, None]
        return Equations(means @ equations.design, means @ equations.absolute, weights)


def angles_to(result: Result, point: int) -> Ints:
    """The rows of those angles; only the measured ones if there are any."""
    used, rows = rows_in_use(result), surroundings(result, point).rows
    held = fixed_points(result)
    rows = rows[
        (used.backsight[rows] != NO_POINT) & held[used.station[rows]] & (held[used.ends[rows]].sum(axis=1) == 2)
    ]
    rows = rows[~result.linear_model.is_special[rows]]
    chosen: Ints = rows if used.planned[rows].all() else rows[~used.planned[rows]]
    return chosen


@remembered
def angle_rays(result: Result, point: int) -> AngleRays:
    model, here, rows = result.linear_model, surroundings(result, point), angles_to(result, point)
    _refuse_correlated(
        result,
        rows,
        coded(
            "rays-correlated",
            "The angles to {point} have a covariance, and Jordan's rules are for independent readings.",
            point=here.name,
        ),
    )
    measured, names, places = rows_in_use(result).take(rows), result.network.names, as_vectors(result.coordinates)
    towards = np.where(measured.target == point, 1.0, -1.0)
    references = np.where(measured.target == point, measured.backsight, measured.target)
    stations, sides = places[measured.station] - here.place, places[references] - here.place
    computed = towards * model.computed[rows]
    angles = np.where(measured.planned, computed, towards * measured.value) % math.tau
    # A given place that is far off would make the one linear step of the book's scheme untrue.
    approximate = complex(as_vectors(result.network.given[point])) - here.place
    if not abs(approximate) < 3e-4 * np.abs(stations).min():
        approximate = 0j
    rays = approximate - stations
    design_rows = 1j / rays.conj()
    absolute = signed_angle(computed - angles + np.angle(rays / -stations))
    unit_sd = float(np.sort(model.sds[rows])[len(rows) // 2])
    return AngleRays(
        stations=[names[station] for station in measured.station],
        references=[names[reference] for reference in references],
        station_offsets=stations,
        reference_offsets=sides,
        approximate=approximate,
        is_planned=bool(measured.planned.all()),
        fixed_bearings=np.angle(sides - stations) % math.tau,
        angles=angles,
        equations=Equations(
            np.column_stack([design_rows.real, design_rows.imag]), absolute, (unit_sd / model.sds[rows]) ** 2
        ),
        are_all_observations=len(rows) == len(here.rows),
    )
