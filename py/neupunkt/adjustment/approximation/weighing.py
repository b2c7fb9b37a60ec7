"""Adjusts each solution of a small group with its real weights, and chooses among those that are not excluded."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from neupunkt.adjustment.approximation import CLEARLY_WORSE
from neupunkt.adjustment.approximation.clues import TOLERANCE
from neupunkt.adjustment.approximation.descent import Budget, Figure
from neupunkt.adjustment.approximation.gross import is_gross
from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.parameters import ParameterIndex
from neupunkt.adjustment.weights import standard_deviations
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.kinds import IS_ORIENTED, USES_AXIS
from neupunkt.model.network import Network, Role
from neupunkt.model.units import HEIGHT
from neupunkt.numerics import quantiles
from neupunkt.numerics.graph import distinct, groups

# So many new points around the group are adjusted with it, since their own errors may make room for a solution.
_MOST_NEIGHBOURS, _MOST_RINGS = 16, 4
# Two solutions are one if no coordinate differs by more standard deviations than the first. Within the second, a
# point only gives way to its neighbours.
_SAME_SDS, _YIELDING_SDS = 2.0, 5.0
_LEAST_GAP_M = 1e-3
_DAMPING, _PATIENCE = 100.0, 1e-4
_MOST_OFFERED = 4
# Up to this excess in the sum of squares, given coordinates are evidence enough against the fit to leave a doubt.
_NARROWLY_WORSE = 3 * CLEARLY_WORSE
# Noise alone makes the true solution worse by this much once in a million times, and by 14 once in 10,000.
_BEYOND_NOISE = 22.0
_LINE_SHARE = 0.05


@dataclass
class Decision:
    """By point of the network."""

    points: Ints
    # For these points: the solution that is taken, and the coordinates that another solution disputes.
    places: Floats
    disputed: Flags
    alternatives: dict[int, Floats] = field(default_factory=dict)
    doubtful: list[int] = field(default_factory=list)
    contested: list[int] = field(default_factory=list)
    witnessed: dict[int, int] = field(default_factory=dict)
    overruled: list[int] = field(default_factory=list)
    narrow: list[int] = field(default_factory=list)


class Scales:
    """Weighs solutions against the measured `rows` of a network."""

    def __init__(self, network: Network, rows: Ints, hints: Floats, budget: Budget) -> None:
        self.network, self.rows, self.hints, self.budget = network, rows, hints, budget
        observations = network.observations
        self.unused = np.flatnonzero(observations.off & ~observations.planned & ~IS_ORIENTED[observations.kind])

    def decide(self, group: Figure, rows: Ints, determined: Flags, solutions: Floats, known: Floats) -> Decision:
        """`rows` are the group's in the network, and `known` the coordinates of all that is sure."""
        points = group.points
        if len(solutions) == 1:
            return Decision(points, solutions[0], np.zeros_like(determined))
        solutions, squares, sds, dof = self._adjusted(group, rows, solutions, known)
        order = np.argsort(squares, kind="stable")
        solutions, excess = solutions[order], squares[order] - squares[order[0]]
        rivals = _Rivals(solutions, sds[order], determined)
        # Where even the best fits badly, the stated precision cannot be what tells them apart.
        inflation = max(squares.min() / quantiles.chi_square(0.999, max(dof, 1)), 1.0)
        standing = np.flatnonzero(excess < CLEARLY_WORSE)
        hints = np.where(determined, self.hints[points], np.nan)
        chosen = int(standing[np.argmin(np.nansum((solutions[standing] - hints) ** 2, axis=(1, 2)))])
        standing, doubtful = rivals.after_hints(chosen, standing, hints)
        witnessed: dict[int, int] = {}
        if rivals.differences(chosen)[standing].any() and (heard := self._heard(group, solutions[standing], known)):
            agreeing, row = standing[heard[0]], heard[1]
            chosen = int(agreeing[0])
            differences = np.asarray(rivals.differences(chosen).any(axis=2))
            settled = differences[standing].any(axis=0) & ~differences[agreeing].any(axis=0)
            standing, witnessed = agreeing, dict.fromkeys(points[settled].tolist(), row)
        disputed = np.asarray(rivals.differences(chosen)[standing].any(axis=0))
        unproven, _ = rivals.after_hints(chosen, np.flatnonzero(excess < CLEARLY_WORSE * inflation), hints)
        contested = rivals.differences(chosen)[unproven[excess[unproven] >= CLEARLY_WORSE]].any(axis=(0, 2))
        near = np.flatnonzero(excess < _NARROWLY_WORSE)
        wished = int(near[np.argmin(np.nansum((solutions[near] - hints) ** 2, axis=(1, 2)))])
        left, vague = rivals.after_hints(wished, np.array([chosen]), hints)
        is_overruled = excess[wished] >= CLEARLY_WORSE and not len(left) and not vague.any()
        close, _ = rivals.after_hints(
            chosen, np.flatnonzero((excess >= CLEARLY_WORSE) & (excess < _BEYOND_NOISE)), hints
        )
        is_narrow = rivals.differences(chosen)[close].any(axis=(0, 2)) & ~contested & (not is_overruled)
        is_kept = ~disputed.any(axis=1)
        # As on the danger circle, these may be any of a whole line of solutions.
        usual_sds = np.sort(rivals.sds[standing].max(axis=2), axis=0)[len(standing) // 3]
        is_offered = ~is_kept & (usual_sds < _LINE_SHARE * group.size_m)
        return Decision(
            points,
            solutions[chosen],
            disputed,
            {int(points[index]): rivals.places_of(index, standing) for index in np.flatnonzero(is_offered).tolist()},
            points[doubtful & is_kept].tolist(),
            points[contested & is_kept].tolist(),
            witnessed,
            points[rivals.differences(chosen)[wished].any(axis=1) & is_kept & is_overruled].tolist(),
            points[is_narrow & is_kept].tolist(),
        )

    def steadied(self, group: Figure, known: Floats) -> Floats | None:
        """`known` with the new points around the group adjusted to each other, if there are any."""
        rows = self._rows_around(group, self.rows[:0], known)
        if not len(rows):
            return None
        figure, weights = self._weighted(rows, known, 0)
        if not figure.free.any():
            return None
        states, _ = figure.descend(figure.states(figure.given[None]), weights, _DAMPING, _PATIENCE)
        steadied = known.copy()
        steadied[figure.points] = np.where(figure.free, figure.places(states)[0], known[figure.points])
        return steadied

    @cached_property
    def _rows_at(self) -> list[Ints]:
        ends = self.network.observations.ends[self.rows]
        return [self.rows[places // 3] for places in groups(ends.ravel(), len(self.hints))]

    def _adjusted(
        self, group: Figure, rows: Ints, solutions: Floats, known: Floats
    ) -> tuple[Floats, Floats, Floats, int]:
        """The solutions, their weighted sums of squares and standard deviations, and the degrees of freedom."""
        coordinates = known.copy()
        coordinates[group.points] = np.where(group.free, solutions[0], known[group.points])
        rows = np.append(rows, self._rows_around(group, rows, known))
        figure, weights = self._weighted(rows, coordinates, len(group.values))
        own = np.searchsorted(figure.points, group.points)
        starts = np.repeat(figure.given[None], len(solutions), axis=0)
        starts[:, own] = np.where(group.free, solutions, starts[:, own])
        states, squares = figure.descend(figure.states(starts), weights, _DAMPING, _PATIENCE)
        # The neighbours may lack a datum here. They count as loose only as far as the solutions have moved them.
        drifts = np.ptp(figure.places(states)[squares < squares.min() + CLEARLY_WORSE], axis=0)
        drifts[own] *= ~group.free
        reach = np.full(figure.free.shape, (drifts.max() + _LEAST_GAP_M) / figure.size_m)
        reach[own] = np.where(group.free, 10.0, reach[own])
        priors = np.append(reach, np.ones(states.shape[1] - reach.size))[figure.unknowns] ** -2.0
        normals = figure.normals(states, weights)[0]
        normals += (priors + 1e-15 * np.trace(normals, axis1=1, axis2=2)[:, None])[:, None] * np.eye(len(priors))
        variances = np.abs(np.linalg.inv(normals).diagonal(axis1=1, axis2=2))
        sds = np.array([figure.by_point(np.sqrt(each))[own] for each in variances]) * figure.size_m
        return figure.places(states)[:, own], squares, sds, int(np.count_nonzero(weights)) - len(priors)

    def _weighted(self, rows: Ints, coordinates: Floats, trusted: int) -> tuple[Figure, Floats]:
        """With all new points free. Past the first `trusted` rows, a gross one gets no weight."""
        network = self.network
        figure = Figure(network.observations.take(rows), coordinates, network.roles != Role.FIXED, self.budget)
        # The solver's equations know the grid and the earth, and what they add goes into the values.
        equations = _own_equations(network, figure)
        values = equations.values_at(figure.given)
        exact = equations.linearise(values)
        weights = 1 / standard_deviations(equations.observations, network.settings, figure.given, exact.computed)
        weights[trusted:][is_gross(equations, exact, figure.given)[trusted:]] = 0.0
        first = np.append(np.nan_to_num(figure.given), equations.parameters.by_setup(values))[None]
        figure.values += exact.misclosure - figure.linearise(first)[0][0]
        return figure, weights

    def _rows_around(self, group: Figure, rows: Ints, known: Floats) -> Ints:
        """Those that hold the new points on which the group hangs, and their nearest neighbours."""
        observations, is_new = self.network.observations, (self.network.roles != Role.FIXED) & ~np.isnan(known)
        inside = np.zeros(len(known), dtype=bool)
        inside[group.points] = True
        ring = group.points[is_new[group.points].any(axis=1)]
        room, found = _MOST_NEIGHBOURS, [rows[:0]]
        for _ in range(_MOST_RINGS):
            if not len(ring):
                break
            near = distinct(np.concatenate([self._rows_at[point] for point in ring.tolist()]))
            lacks = USES_AXIS[observations.kind[near]][:, None, :] & np.isnan(known[observations.ends[near]])
            near = near[~lacks.any(axis=(1, 2))]
            found.append(near)
            fresh = observations.ends[near].ravel()
            fresh = fresh[~inside[fresh]]
            inside[fresh[~is_new[fresh].any(axis=1)]] = True
            counts = np.bincount(fresh[~inside[fresh]])
            ring = np.argsort(-counts, kind="stable")[: min(room, np.count_nonzero(counts))]
            inside[ring], room = True, room - len(ring)
        around = distinct(np.concatenate(found))
        around = around[inside[observations.ends[around]].all(axis=1)]
        # A set at a fixed station is oriented by rows that touch no new point.
        setups = observations.setup[around]
        mates = [self._rows_at[station] for station in distinct(observations.station[around[setups >= 0]]).tolist()]
        more = distinct(np.concatenate([rows[:0], *mates]))
        ends = observations.ends[more]
        more = more[(observations.setup[more] >= 0) & (inside[ends] | ~is_new[ends].any(axis=2)).all(axis=1)]
        more = more[~np.isnan(known[observations.ends[more], :HEIGHT]).any(axis=(1, 2))]
        return np.array(sorted({*around.tolist(), *more.tolist()} - set(rows.tolist())), dtype=np.intp)

    def _heard(self, group: Figure, solutions: Floats, known: Floats) -> tuple[Flags, int] | None:
        """The solutions that a switched-off row bears out, and that row. A wrong one would fit none of them."""
        moving = group.points[group.free.any(axis=1)]
        rows = self.unused[(self.network.observations.ends[self.unused, :, None] == moving).any(axis=(1, 2))]
        if not len(rows):
            return None
        equations, coordinates = Equations.of(self.network, rows), np.where(np.isnan(known), self.hints, known)
        misfits = []
        for solution in solutions:
            coordinates[group.points] = np.where(group.free, solution, coordinates[group.points])
            current = equations.linearise(equations.values_at(coordinates))
            misfits.append(np.abs(current.misclosure) / np.where(equations.angular, 1.0, current.sight_m))
        for row, misfit in zip(rows.tolist(), np.transpose(misfits), strict=True):
            if misfit.min() < TOLERANCE / 10 and misfit.max() > TOLERANCE:
                return misfit < TOLERANCE, row
        return None


def _own_equations(network: Network, figure: Figure) -> Equations:
    observations = figure.observations
    setups = distinct(observations.setup[observations.setup >= 0])
    station, target, backsight = figure.ends.T
    renumbered = replace(
        observations,
        station=station,
        target=np.where(observations.target < 0, observations.target, target),
        backsight=np.where(observations.backsight < 0, observations.backsight, backsight),
        setup=np.where(observations.setup < 0, observations.setup, np.searchsorted(setups, observations.setup)),
    )
    parameters = ParameterIndex(len(figure.points), len(setups), observations.group_count)
    return Equations(renumbered, network.settings, parameters)


@dataclass(frozen=True)
class _Rivals:
    solutions: Floats
    sds: Floats
    determined: Flags

    def differences(self, chosen: int) -> Flags:
        """For each solution, the coordinates in which it is not the chosen one. East and north go together."""
        gaps = np.abs(self.solutions - self.solutions[chosen]) * self.determined
        sizes = gaps / (np.minimum(self.sds, self.sds[chosen]) + _LEAST_GAP_M)
        sizes[:, :, :HEIGHT] = sizes[:, :, :HEIGHT].max(axis=2, keepdims=True)
        limits = (sizes.max(axis=(1, 2), keepdims=True) / 2).clip(_SAME_SDS, _YIELDING_SDS)
        differences: Flags = (sizes > limits) & self.determined
        return differences

    def after_hints(self, chosen: int, standing: Ints, hints: Floats) -> tuple[Ints, Flags]:
        """Those that the given coordinates do not rule out, and the points for which they do so without being near."""
        offsets = (self.solutions[standing] - self.solutions[chosen]) * self.differences(chosen)[standing]
        gaps, hinted_gaps = (np.linalg.norm(part, axis=2) for part in (offsets, offsets * ~np.isnan(hints)))
        misses = np.linalg.norm(np.nan_to_num(hints - self.solutions[chosen]) * (offsets != 0), axis=2)
        is_near = misses < hinted_gaps / 3
        # A given position says nothing of two solutions that lie one above the other.
        speaks = hinted_gaps > gaps / 5
        ruled_out = speaks.any(axis=1)
        vague = ruled_out & ~(speaks & is_near).any(axis=1)
        return standing[~ruled_out], (gaps[vague] > 0).any(axis=0)

    def places_of(self, index: int, standing: Ints) -> Floats:
        """The distinct places of one point that has more than one."""
        places, sds = self.solutions[standing, index], self.sds[standing, index]
        gaps = np.linalg.norm((places[:, None] - places) * self.determined[index], axis=2)
        sizes = gaps / (np.minimum.outer(sds.max(axis=1), sds.max(axis=1)) + _LEAST_GAP_M)
        kept = [0]
        for solution in range(1, len(standing)):
            if len(kept) < _MOST_OFFERED and sizes[solution, kept].min() > _YIELDING_SDS:
                kept.append(solution)
        offered: Floats = places[kept if len(kept) > 1 else [0, int(np.argmax(gaps[0]))]]
        return offered
