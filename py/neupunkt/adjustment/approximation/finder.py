"""Tries the ways of finding approximate coordinates, from the surest to the last resort."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.frame import Frame
from neupunkt.adjustment.approximation.growth import grow, grow_from
from neupunkt.adjustment.approximation.heights import carry_heights
from neupunkt.adjustment.approximation.local_frames import LocalFrames
from neupunkt.adjustment.approximation.mirrors import review_guesses, settle_by_consequence, settle_by_hints, unfold
from neupunkt.adjustment.approximation.noise import Noise
from neupunkt.adjustment.approximation.ties import Ties, reachable
from neupunkt.adjustment.control import needs_any, used_axes
from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.adjustment.reductions import with_grid_bearings
from neupunkt.adjustment.serving import levelled_only
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.kinds import IS_POSITION, USES_AXIS
from neupunkt.model.network import Network
from neupunkt.model.units import EAST, HEIGHT
from neupunkt.numerics.graph import components

if TYPE_CHECKING:
    from neupunkt.adjustment.approximation.resolving import Resolver
    from neupunkt.adjustment.approximation.weighing import Decision


def approximate(network: Network, rows: Ints, control: Floats, hints: Floats, *, trusting: bool) -> Approximation:
    """From measured rows and the `control`. `hints` only decide what these leave open, unless it is `trusting`."""
    return _Finder(network, rows, control, hints).run(trusting=trusting)


def _positions(coordinates: Floats) -> dict[int, complex]:
    rows = enumerate(coordinates[:, :2].tolist())
    return {point: complex(north, east) for point, (east, north) in rows if not math.isnan(east + north)}


class _Finder:
    def __init__(self, network: Network, rows: Ints, control: Floats, hints: Floats) -> None:
        self.network, self.measured = network, rows
        self.rows = rows[~IS_POSITION[network.observations.kind[rows]]]
        self.observations = with_grid_bearings(network.observations.take(self.rows), network.settings.projection, hints)
        self.wanted = used_axes(network, self.rows)
        self.levelled = levelled_only(network, rows)
        self.wanted[self.levelled, :HEIGHT] = False
        self.control, self.hints, self.plan_hints = control, hints, _positions(hints)
        self.noise = Noise(self.observations, network.settings, len(hints))
        # Without the rows that need a coordinate with two solutions.
        self.usable = np.ones(len(self.rows), dtype=bool)
        # Points that are tied to one with two solutions, and so must not be put down freely.
        self.held: set[int] = set()
        self.unreached: Flags | None = None
        self.found = Approximation(control)

    def run(self, *, trusting: bool) -> Approximation:
        if trusting:
            self.noise.allow_for_rough(np.any(np.isnan(self.control) & ~np.isnan(self.hints), axis=1))
        self._begin(self.hints if trusting else self.control)
        anchors, found = self.world.anchors, self.found
        steps = (
            self._use_slopes_and_zeniths,
            self._follow_plumb_lines,
            lambda: settle_by_consequence(self.world),
            self._join_local_frames,
            lambda: settle_by_hints(self.world, self.plan_hints, found.doubtful),
            self._resolve_small_groups,
            lambda: self.local.join_to_hints(self.plan_hints),
            self._take_hinted_heights,
            self._take_hinted_positions,
            lambda: unfold(self.world),
            self._leave_the_control,
            self._choose_a_height,
            self._place_anywhere,
            self._search_anywhere,
        )
        while not self.ties.is_hopeless and (
            any(step() for step in steps)
            if self._missing().any()
            else self.world.unproven and self._resolve_small_groups()
        ):
            pass
        review_guesses(self.world, self.plan_hints, anchors)
        for point, options in self.world.ambiguous.items():
            found.alternatives[point] = np.array([(at.imag, at.real, np.nan) for at in options])
        found.coordinates, found.guessed = self._coordinates(), list(self.world.guessed)
        found.conflicts = sorted(
            self.world.conflicts.union(*(frame.conflicts for frame in self.local.waiting.values()))
        )
        if self.unreached is not None:
            found.floating = np.flatnonzero((self.unreached & ~np.isnan(found.coordinates)).any(axis=1)).tolist()
        found.is_hopeless = self.ties.is_hopeless
        found.work += self.ties.work + (self._resolver.work if "_resolver" in vars(self) else 0.0)
        return found

    def _begin(self, known: Floats) -> None:
        observations = self.observations if self.usable.all() else self.observations.take(self.usable)
        self.ties = Ties(observations, len(known))
        if self.levelled.any():
            self.ties.keep_only_rises(np.flatnonzero(self.levelled).tolist())
        self.ties.noise = self.noise
        self.world = Frame(self.ties, _positions(known), north=0.0)
        self.world.anchors = frozenset(self.world.positions)
        self.local = LocalFrames(self.world)
        self.heights = known[:, HEIGHT].copy()
        grow(self.world, list(self.world.positions))
        carry_heights(self.ties, self.heights, range(len(self.heights)))
        self.proven_heights = self.heights.copy()

    def _coordinates(self) -> Floats:
        places = np.full(len(self.heights), complex(np.nan, np.nan))
        places[list(self.world.positions)] = list(self.world.positions.values())
        return np.column_stack([places.imag, places.real, self.heights])

    def _missing(self) -> Flags:
        return self.wanted & np.isnan(self._coordinates())

    def _join_local_frames(self) -> bool:
        return self.local.join_to_control()

    def _use_slopes_and_zeniths(self) -> bool:
        gained = self.ties.reduce_with(self._coordinates())
        self._carry_heights(list(gained))
        grow(self.world, gained & self.world.positions.keys())
        return bool(gained)

    def _follow_plumb_lines(self) -> bool:
        if not isinstance(self.network, PartialNetwork):
            return False
        above = _positions(self.network.plumbed(self._coordinates(), self.rows[self.usable]))
        if found := {point: at for point, at in above.items() if point not in self.world.positions}:
            grow_from(self.world, found)
        return bool(found)

    def _carry_heights(self, sources: list[int]) -> None:
        carry_heights(self.ties, self.heights, sources)
        if not self.world.unproven:
            self.proven_heights[:] = self.heights

    def _set_height(self, point: int, height_m: float) -> None:
        self.heights[point] = height_m
        self._carry_heights([point])

    def _take_hinted_heights(self) -> bool:
        points = np.flatnonzero(self._missing()[:, HEIGHT] & ~np.isnan(self.hints[:, HEIGHT])).tolist()
        for point in points:
            if math.isnan(self.heights[point]):
                self._set_height(point, self.hints[point, HEIGHT])
        return bool(points)

    def _take_hinted_positions(self) -> bool:
        is_taken = self._missing()[:, EAST] & ~np.isnan(self.hints[:, :HEIGHT]).any(axis=1)
        if is_taken.any():
            self.noise.allow_for_rough(is_taken)
            grow_from(self.world, {point: self.plan_hints[point] for point in np.flatnonzero(is_taken).tolist()})
        return bool(is_taken.any())

    def _leave_the_control(self) -> bool:
        """Notes what it did not reach. All further steps put points down freely."""
        if self.unreached is None:
            self.unreached = self._missing()
        return False

    def _choose_a_height(self) -> bool:
        """For each levelled group that no known height reaches, so that its datum can be examined."""
        missing = self._missing()[:, HEIGHT]
        rows = self.observations.take(USES_AXIS[self.observations.kind, HEIGHT])
        group = components(rows.ends[:, :2], len(missing))
        reached = set(group[~np.isnan(self.heights)].tolist())
        chosen = False
        for point in np.flatnonzero(missing).tolist():
            if self.ties.rises[point] and group[point] not in reached:
                reached.add(group[point])
                self._set_height(point, 100.0)
                chosen = True
        return chosen

    def _place_anywhere(self) -> bool:
        before = set(self.world.positions)
        frames = self.local.place_anywhere(self.plan_hints, self.held)
        unhanded = (point for frame in frames if not frame.handed for point in frame.positions if point not in before)
        self.found.mirrored += sorted(reachable(self.ties.neighbours, unhanded, lambda point: point not in before))
        return bool(frames)

    @cached_property
    def _resolver(self) -> "Resolver":
        # Loaded here, since constructions are enough for most networks.
        from neupunkt.adjustment.approximation.resolving import Resolver

        return Resolver(self.network, self.measured, self.rows, self.observations, self.hints)

    def _resolve_small_groups(self) -> bool:
        world, coordinates = self.world, self._coordinates()
        proven = np.column_stack([coordinates[:, :HEIGHT], self.proven_heights])
        proven[list(world.unproven), :HEIGHT] = np.nan
        decided = list(self._resolver.decisions(world, coordinates, proven, self.wanted, self.usable))
        world.unproven.clear()
        self.proven_heights[:] = self.heights
        if not decided:
            return False
        # What hangs on a group is found anew from it.
        for group, _ in decided:
            coordinates[group.reach] = proven[group.reach]
        disputed = np.zeros_like(self.wanted)
        for group, decision in decided:
            taken = ~np.isnan(decision.places) & ~decision.disputed
            coordinates[decision.points] = np.where(taken, decision.places, coordinates[decision.points])
            disputed[decision.points] |= decision.disputed
            self._note(decision, set(group.points.tolist()))
            if decision.disputed.any():
                self.held.update(group.reach.tolist())
        coordinates[disputed] = np.nan
        self.wanted &= ~disputed
        self.usable &= ~needs_any(self.network, self.rows, disputed)
        weighed = {point for group, _ in decided for point in group.reach.tolist()}
        self.found.work += self.ties.work
        self._begin(coordinates)
        self.world.guessed = {point: base for point, base in world.guessed.items() if point not in weighed}
        self.world.conflicts |= world.conflicts - weighed
        return True

    def _note(self, decision: "Decision", points: set[int]) -> None:
        found = self.found
        found.alternatives |= decision.alternatives
        found.doubtful[:] = [point for point in found.doubtful if point not in points] + decision.doubtful
        found.contested += decision.contested
        found.overruled += decision.overruled
        found.narrow += decision.narrow
        found.witnessed |= decision.witnessed

    def _search_anywhere(self) -> bool:
        """Takes any solution of the groups that nothing known touches, so that their datum can be examined."""
        wanted = self.wanted.copy()
        wanted[list(self.held)] = False
        placed = list(self._resolver.floating(self._coordinates(), wanted, self.usable))
        for points, places in placed:
            self.found.mirrored += points.tolist()
            for point, height_m in zip(points.tolist(), places[:, HEIGHT].tolist(), strict=True):
                if not math.isnan(height_m):
                    self.heights[point] = height_m
            self._carry_heights(points.tolist())
            grow_from(self.world, {int(points[index]): at for index, at in _positions(places).items()})
        return bool(placed)
