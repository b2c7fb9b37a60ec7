"""Tries the ways of finding approximate coordinates, from the surest to the last resort."""

import math

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.frame import Frame
from neupunkt.adjustment.approximation.growth import grow, grow_from
from neupunkt.adjustment.approximation.heights import carry_heights
from neupunkt.adjustment.approximation.local_frames import LocalFrames
from neupunkt.adjustment.approximation.mirrors import review_guesses, settle_by_consequence, settle_by_hints, unfold
from neupunkt.adjustment.approximation.search import search
from neupunkt.adjustment.approximation.ties import Ties
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.kinds import IS_RANGED, USES_AXIS
from neupunkt.model.network import Observations
from neupunkt.model.units import EAST, HEIGHT, NORTH
from neupunkt.numerics.graph import components, distinct, groups

_MOST_SEARCHED_POINTS = 10
_MOST_SEARCHES = 25


def approximate(observations: Observations, known: Floats, hints: Floats, wanted: Flags) -> Approximation:
    """`known` coordinates are trusted. `hints` only decide what the measured rows leave open."""
    return _Finder(observations, known, hints, wanted).run()


def _positions(coordinates: Floats) -> dict[int, complex]:
    rows = enumerate(coordinates[:, :2].tolist())
    return {point: complex(north, east) for point, (east, north) in rows if not math.isnan(east + north)}


class _Finder:
    def __init__(self, observations: Observations, known: Floats, hints: Floats, wanted: Flags) -> None:
        self.observations = observations
        self.wanted = wanted
        self.hints, self.plan_hints = hints, _positions(hints)
        self.ties = Ties(observations, len(known))
        self.world = Frame(self.ties, _positions(known), north=0.0)
        self.world.anchors = frozenset(self.world.positions)
        self.local = LocalFrames(self.world)
        self.heights = known[:, HEIGHT].copy()
        self.alternatives: dict[int, Floats] = {}
        self.may_be_mirrored = False
        self.doubtful: list[int] = []
        self.searched: set[tuple[int, ...]] = set()

    def run(self) -> Approximation:
        grow(self.world, list(self.world.positions))
        carry_heights(self.ties, self.heights, range(len(self.heights)))
        steps = (
            self._use_slopes_and_zeniths,
            lambda: settle_by_consequence(self.world),
            self.local.join_to_control,
            lambda: settle_by_hints(self.world, self.plan_hints, self.doubtful),
            self._search_small_groups,
            lambda: self.local.join_to_hints(self.plan_hints),
            self._take_hinted_heights,
            self._take_hinted_positions,
            lambda: unfold(self.world),
            self._choose_a_height,
            self._place_anywhere,
            lambda: self._search_small_groups(anywhere=True),
        )
        while self._missing().any() and not self.ties.is_hopeless and any(step() for step in steps):
            pass
        review_guesses(self.world, self.plan_hints, self.world.anchors)
        for point, options in self.world.ambiguous.items():
            self.alternatives[point] = np.array([(at.imag, at.real, np.nan) for at in options])
        conflicts = sorted(self.world.conflicts.union(*(frame.conflicts for frame in self.local.waiting)))
        guessed = list(self.world.guessed)
        return Approximation(
            self._coordinates(),
            self.alternatives,
            guessed,
            self.may_be_mirrored,
            conflicts,
            self.doubtful,
            self.ties.is_hopeless,
        )

    def _coordinates(self) -> Floats:
        places = np.full(len(self.heights), complex(np.nan, np.nan))
        places[list(self.world.positions)] = list(self.world.positions.values())
        return np.column_stack([places.imag, places.real, self.heights])

    def _missing(self) -> Flags:
        return self.wanted & np.isnan(self._coordinates())

    def _use_slopes_and_zeniths(self) -> bool:
        gained = self.ties.reduce_with(self._coordinates())
        carry_heights(self.ties, self.heights, gained)
        grow(self.world, gained & self.world.positions.keys())
        return bool(gained)

    def _set_height(self, point: int, height_m: float) -> None:
        self.heights[point] = height_m
        carry_heights(self.ties, self.heights, [point])

    def _take_hinted_heights(self) -> bool:
        points = np.flatnonzero(self._missing()[:, HEIGHT] & ~np.isnan(self.hints[:, HEIGHT])).tolist()
        for point in points:
            if math.isnan(self.heights[point]):
                self._set_height(point, self.hints[point, HEIGHT])
        return bool(points)

    def _take_hinted_positions(self) -> bool:
        points = np.flatnonzero(self._missing()[:, EAST]).tolist()
        taken = {point: self.plan_hints[point] for point in points if point in self.plan_hints}
        grow_from(self.world, taken)
        return bool(taken)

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
        frame = self.local.place_anywhere(self.plan_hints)
        self.may_be_mirrored |= frame is not None and not frame.handed
        return frame is not None

    def _search_small_groups(self, *, anywhere: bool = False) -> bool:
        """With `anywhere`, searches the groups that nothing known touches, and takes any solution."""
        observations, coordinates = self.observations, self._coordinates()
        lacking = (USES_AXIS[observations.kind][:, None, :] & np.isnan(coordinates)[observations.ends]).any(axis=2)
        found = False
        for members, rows in self._groups(lacking):
            tying = observations.take(rows)
            unknowns = np.count_nonzero((self.wanted & np.isnan(coordinates))[members])
            equations = len(rows) - len(distinct(tying.setup[tying.setup >= 0]))
            floating = bool(np.isnan(coordinates[tying.ends, EAST]).all())
            key = (*members.tolist(), -len(rows), -int(unknowns))
            if floating != anywhere or (equations < unknowns and not anywhere) or key in self.searched:
                continue
            if len(self.searched) < _MOST_SEARCHES:
                self.searched.add(key)
                points, solutions, size_m = search(tying, coordinates)
                found |= self._take_agreed(
                    points, solutions[[0, 0]] if anywhere and len(solutions) else solutions, size_m
                )
        self.may_be_mirrored |= anywhere and found
        return found

    def _groups(self, lacking: Flags) -> list[tuple[Ints, Ints]]:
        """Small groups of unplaced points, with the rows that lack nothing else and the sets they are in."""
        observations = self.observations
        count = len(self.heights)
        ends = np.where(lacking, observations.ends, -1)
        # A point on a single row adds nothing to its group, and would keep the others from being found.
        is_repeat = (observations.ends[:, 1:] == observations.ends[:, :1]) & lacking[:, :1]
        counts = np.bincount(ends[ends >= 0], minlength=count) - np.bincount(ends[:, 1:][is_repeat], minlength=count)
        usable = ~((ends >= 0) & (counts[ends] < 2) & np.isnan(self._coordinates()[ends, EAST])).any(axis=1)
        ends, rows = ends[usable], np.flatnonzero(usable)
        anchor = ends.max(axis=1)
        label = components(np.vstack([np.column_stack([anchor, end])[end >= 0] for end in ends.T]), count)
        involved = distinct(ends[ends >= 0])
        small = np.flatnonzero(np.bincount(label[involved]) <= _MOST_SEARCHED_POINTS)
        rows_of = groups(np.where(anchor >= 0, label[anchor], -1), count)
        settled = rows[anchor < 0]
        found = []
        for group in (group for group in small.tolist() if len(rows_of[group])):
            tying = rows[rows_of[group]]
            setups = set(observations.setup[tying].tolist()) - {-1}
            orienting = [row for setup in setups for row in settled[observations.setup[settled] == setup][:3]]
            found.append((involved[label[involved] == group], np.append(tying, orienting).astype(np.intp)))
        return found

    def _hangs_on_one_slope(self, point: int) -> bool:
        """Such a height always has two solutions, even if the search met only one."""
        rows = self.observations.take((self.observations.ends == point).any(axis=1))
        in_height = rows.take(USES_AXIS[rows.kind, HEIGHT])
        return bool(IS_RANGED[in_height.kind].all()) and len(distinct(in_height.ends)) == 2

    def _take_agreed(self, points: Ints, solutions: Floats, size_m: float) -> bool:
        """Takes the coordinates on which all solutions agree, and notes the points that have exactly two."""
        if len(solutions) < 2:
            return False
        missing = self._missing()[points]
        gaps = np.abs(solutions - solutions[0]) * missing
        # Near the level of their stations, slope distances alone leave two heights that lie close together.
        alike = np.full((len(points), 3), 2e-3 * size_m)
        alike[[not self.ties.rises[point] for point in points.tolist()], HEIGHT] /= 20
        agreed = gaps.max(axis=0) < alike
        positions, found = {}, False
        for index, point in enumerate(points.tolist()):
            east, north, height = solutions[0, index].tolist()
            if missing[index, EAST] and agreed[index, EAST] and agreed[index, NORTH]:
                positions[point] = complex(north, east)
            if missing[index, HEIGHT] and agreed[index, HEIGHT] and not self._hangs_on_one_slope(point):
                self._set_height(point, height)
                found = True
            others = solutions[(gaps[:, index] >= alike[index]).any(axis=1), index]
            if len(others) and (np.abs(others - others[0]) * missing[index]).max() < 2e-3 * size_m:
                both = np.array([solutions[0, index], others[0]])
                self.alternatives[point] = np.where(self.wanted[point], both, np.nan)
        grow_from(self.world, positions)
        return found or bool(positions)
