"""Finds and weighs the solutions of the small groups that constructions left open, or placed without proof."""

from collections.abc import Iterator

import numpy as np

from neupunkt.adjustment.approximation.descent import WORK_PER_SECOND, Budget, Figure
from neupunkt.adjustment.approximation.frame import Frame
from neupunkt.adjustment.approximation.groups import Group, small_groups
from neupunkt.adjustment.approximation.search import Search, Structure
from neupunkt.adjustment.approximation.weighing import Decision, Scales
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.kinds import USES_AXIS
from neupunkt.model.network import Network, Observations
from neupunkt.model.units import EAST, HEIGHT

_WORK, _WORK_PER_ROW = 2e9, 3e4
_NOISE_SDS = 3.0
_SURELY_SEARCHED = 10
_EXACT, _FOLD = 1e-6, 0.03


class Resolver:
    """`observations` are the rows `solvable` of the network, which are those of `measured` that tie points together."""

    def __init__(
        self, network: Network, measured: Ints, solvable: Ints, observations: Observations, hints: Floats
    ) -> None:
        self.observations, self.solvable, self.hints = observations, solvable, hints
        self.budget = Budget(_WORK + _WORK_PER_ROW * len(observations))
        self._granted = self.budget.left
        self.scales = Scales(network, measured, hints, self.budget)
        self.witnessed = set(network.observations.ends[self.scales.unused].ravel().tolist())
        self.tried: set[tuple[int, ...]] = set()

    @property
    def work(self) -> float:
        """As `Approximation.work`."""
        return (self._granted - self.budget.left) / WORK_PER_SECOND

    def decisions(
        self, world: Frame, found: Floats, sure: Floats, wanted: Flags, usable: Flags
    ) -> Iterator[tuple[Group, Decision]]:
        """`found` has all coordinates so far, and `sure` the proven ones. A decision has NaN for what is loose."""
        covered = np.zeros(len(found), dtype=bool)
        for known in (sure, found) if (np.isnan(sure) != np.isnan(found)).any() else (sure,):
            groups = small_groups(self.observations, wanted & np.isnan(known), usable)
            # If the work runs out, a point left out does less harm than one left unproven.
            for group in sorted(groups, key=lambda group: world.unproven.isdisjoint(group.points.tolist())):
                if not covered[group.points].any():
                    covered[group.points] = True
                    if decision := self._decide(group, world, found, known):
                        yield group, decision
        # In a large group, a point may still be settled by its own ties.
        is_placed = ~np.isnan(found[:, EAST])
        for point in [point for point in world.ambiguous if not covered[point] and world.clues(point).count > 2]:
            ends = self.observations.ends
            own = usable & (is_placed[ends] | (ends == point)).all(axis=1) & ~USES_AXIS[self.observations.kind, HEIGHT]
            unknown = np.zeros_like(wanted)
            unknown[point, :HEIGHT] = True
            for group in small_groups(self.observations, unknown, own) if self.budget.left > 0 else ():
                self.budget.left -= 3000 * len(own)
                if (decision := self._decide(group, world, found, found)) and not decision.disputed.any():
                    yield group, decision

    def floating(self, known: Floats, wanted: Flags, usable: Flags) -> Iterator[tuple[Ints, Floats]]:
        """The points of each group that nothing known touches, with any places that fit."""
        for group in small_groups(self.observations, wanted & np.isnan(known), usable):
            tying = self.observations.take(group.rows)
            is_floating = np.isnan(known[tying.ends, EAST]).all() and wanted[tying.ends, EAST].all()
            if is_floating and self.budget.left > 0 and self._is_new(_key(group, -1)):
                figure = Figure(tying, known, np.isnan(known), self.budget)
                search = Search(figure, np.zeros_like(figure.free), 1e-4, figure.given)
                if len(solutions := search.everywhere(figure.given[None], len(tying))):
                    yield figure.points, np.where(figure.free, solutions[0], np.nan)

    def _is_new(self, key: tuple[int, ...]) -> bool:
        is_new = key not in self.tried
        self.tried.add(key)
        return is_new

    def _decide(self, group: Group, world: Frame, found: Floats, known: Floats) -> Decision | None:
        members, rows = group.points.tolist(), group.rows
        if np.isnan(known[self.observations.ends[rows]]).all():
            return None
        options = world.ambiguous.get(members[0]) or world.forks.get(members[0])
        is_fork = len(members) == 1 and bool(options) and not USES_AXIS[self.observations.kind[rows], HEIGHT].any()
        if is_fork and len(rows) == 2 and members[0] not in self.witnessed:
            return None
        placed = np.count_nonzero(~np.isnan(found[members])) + np.count_nonzero(~np.isnan(known[members]))
        key = _key(group, int(placed))
        if not (is_fork or self.budget.left > 0) or not self._is_new(key):
            return None
        before = self.budget.left
        figure = Figure(self.observations.take(rows), known, np.isnan(known), self.budget)
        structure = Structure.of(figure)
        if not structure.determined.any():
            return None
        own = structure.determined
        if not structure.needed.all():
            determined = np.zeros(known.shape, dtype=bool)
            determined[figure.points], rows = own, rows[structure.needed]
            figure = Figure(self.observations.take(rows), known, np.isnan(known), self.budget)
            own = determined[figure.points]

        noise = _NOISE_SDS * max(world.ties.noise(point, figure.size_m) for point in members)
        seeds = self._seeds(figure, world, found)

        def searched(among: Figure) -> tuple[Floats, float]:
            search = Search(among, own, noise, self.hints[among.points])
            starts = np.where(among.free, seeds, among.given)
            solutions = search.from_starts(starts[1:]) if is_fork else search.everywhere(starts, structure.redundancy)
            return solutions, float(search.misfits.min(initial=np.inf))

        solutions, misfit = searched(figure)
        # The fault may lie with the approximate coordinates of the points that were held.
        if len(solutions) and misfit > noise and (steadied := self.scales.steadied(figure, known)) is not None:
            shifts = np.nan_to_num(steadied - known)[figure.points]
            if np.abs(shifts).max() > misfit * figure.size_m / 2:
                known, figure = steadied, Figure(figure.observations, steadied, np.isnan(known), self.budget)
                seeds = seeds if is_fork else np.vstack([seeds, solutions])
                solutions, misfit = searched(figure)
        # Constructions outvote a gross error, where least squares would spread it.
        is_outvoted = not world.conflicts.isdisjoint(members) and not np.isnan(seeds[0][figure.free]).any()
        # Among many points, a poor fit more likely means that the right solution was missed.
        if not len(solutions) or (misfit > noise and (is_outvoted or len(members) > _SURELY_SEARCHED)):
            return None
        rank = len(rows) - structure.redundancy
        if misfit > (noise if structure.redundancy else _EXACT) and _is_at_a_fold(figure, solutions[0], misfit, rank):
            # It may come apart into two solutions once more is known of its neighbours.
            self.tried.discard(key)
            return None
        decision = self.scales.decide(figure, self.solvable[rows], own, solutions, known)
        if misfit > noise and np.count_nonzero(own.any(axis=1)) > 2:
            # The search may have missed a better one.
            decision.contested = figure.points[own.any(axis=1) & ~decision.disputed.any(axis=1)].tolist()
        if misfit < noise and not decision.disputed.any():
            # Only work that leads nowhere is bounded, so that any number of sound groups is solved.
            self._granted, self.budget.left = self._granted + before - self.budget.left, before
        decision.places = np.where(own, decision.places, np.nan)
        for point, places in decision.alternatives.items():
            index = np.searchsorted(figure.points, point)
            decision.alternatives[point] = np.where(own[index], places, known[point])
        return decision

    def _seeds(self, figure: Figure, world: Frame, found: Floats) -> Floats:
        """What was found, the same with the other positions that constructions gave, and the given coordinates."""
        seeds = [np.where(figure.free, found[figure.points], figure.given)]
        for index, point in enumerate(figure.points.tolist()):
            for at in (world.ambiguous.get(point) or world.forks.get(point, [])) if figure.free[index, EAST] else ():
                seeds.append(seeds[0].copy())
                seeds[-1][index, :HEIGHT] = at.imag, at.real
        if (is_hinted := figure.free & ~np.isnan(self.hints[figure.points])).any():
            seeds.append(np.where(is_hinted, self.hints[figure.points], seeds[0]))
        return np.array(seeds)


def _key(group: Group, placed: int) -> tuple[int, ...]:
    return placed, len(group.rows), *group.points.tolist()


def _is_at_a_fold(figure: Figure, places: Floats, misfit: float, rank: int) -> bool:
    """As where two circles just miss each other: the least misfit is not zero, and the equations are singular there."""
    design = figure.linearise(figure.states(places[None]))[1][0] * figure.by_shape[:, None]
    return bool(np.linalg.svd(design, compute_uv=False)[rank - 1] ** 2 < _FOLD * misfit)
