"""A network laid out in plan: what every map of it starts from. Places are east and north in metres."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.figures.drawing import Axis
from neupunkt.figures.shapes import round_down
from neupunkt.figures.sketch import sketch
from neupunkt.figures.solutions import offered_solutions
from neupunkt.messages import msg_in
from neupunkt.model.kinds import IS_POSITION, USES_AXIS
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem
from neupunkt.model.units import EAST, HEIGHT, Units

# The larger ellipses reach about this share of a usual sight, and at most this share of the network.
_OF_A_SIGHT, _OF_THE_NETWORK = 0.4, 0.14
_INITIALS = {
    "east": msg_in("initial of east", "E"),
    "north": msg_in("initial of north", "N"),
    "west": msg_in("initial of west", "W"),
    "south": msg_in("initial of south", "S"),
}


def plan_axes(units: Units) -> tuple[Axis, Axis]:
    """For a drawing in metres east and north, numbered as the project writes its coordinates."""
    ordered = sorted(zip(units.columns[:2], units.axes, strict=True))
    across, up = (Axis(str(_INITIALS[name]), sign / units.length_m) for (_, sign), name in ordered)
    return across, up


def _are_spread_out(places: Floats) -> bool:
    """Whether all have a position, and not mostly a stand-in such as 0 0."""
    repeated = len(places) - len(set(map(tuple, places.tolist())))
    return not np.isnan(places).any() and 2 * repeated < max(len(places), 1)


class Outline:
    """Where the points and sights are drawn. `coordinates` go before the given ones, and are NaN where unknown."""

    def __init__(
        self,
        network: Network,
        coordinates: Floats,
        problems: Iterable[Problem] = (),
        *,
        is_adjusted_in_plan: bool = False,
    ) -> None:
        self.network, self.heights = network, coordinates[:, HEIGHT]
        places = np.where(np.isnan(coordinates), network.given, coordinates)[:, :HEIGHT]
        placed = ~np.isnan(places.sum(axis=1))
        places[~placed] = np.nan
        self.solutions = offered_solutions(problems)
        is_offered_in_plan = any(not np.isnan(offered[0].at[EAST]) for offered in self.solutions.values())
        self.is_levelling = self.is_sketch = False
        if not is_adjusted_in_plan and not is_offered_in_plan:
            observations, lacks_plan = network.observations, not placed.any()
            is_height_only = ~USES_AXIS[observations.kind, :HEIGHT].any(axis=1)
            levelled = np.flatnonzero(np.bincount(observations.ends[is_height_only].ravel()))
            self.is_levelling = not np.isnan(self.heights).all() and (lacks_plan or len(levelled) > 0)
            self.is_sketch = lacks_plan or not _are_spread_out(places[levelled])
        self.places: Floats = sketch(network, places) if self.is_sketch else places

    @cached_property
    def solution_places(self) -> dict[int, Floats]:
        """By point, where each of its solutions lies in plan, if that is known."""
        found = {}
        for name, offered in self.solutions.items():
            point, places = self.network.indices[name], np.array([solution.at[:HEIGHT] for solution in offered])
            found[point] = np.where(np.isnan(places), self.places[point], places)
        return {point: places for point, places in found.items() if not np.isnan(places).any()}

    @cached_property
    def sights(self) -> tuple[Ints, Ints]:
        """The two ends of each line to draw, and its row. An angle has two."""
        observations = self.network.observations
        fore, back = np.flatnonzero(observations.target >= 0), np.flatnonzero(observations.backsight >= 0)
        ends = np.vstack([observations.ends[fore, :2], observations.ends[back, ::2]])
        drawn = ~np.isnan(self.places[ends, 0]).any(axis=1)
        return ends[drawn], np.concatenate([fore, back])[drawn]

    @cached_property
    def open_sides(self) -> list[complex]:
        """For each point, the way that leads away from its sights, as north + i east. Its label goes there."""
        ends, places = self.sights[0], self.places[:, 1] + 1j * self.places[:, 0]
        along = places[ends[:, 1]] - places[ends[:, 0]]
        along /= np.abs(along).clip(min=1e-9)
        sides = np.zeros(len(places), dtype=complex)
        np.add.at(sides, ends[:, 1], along)
        np.subtract.at(sides, ends[:, 0], along)
        found: list[complex] = sides.tolist()
        return found


class Plan(Outline):
    def __init__(self, result: Result) -> None:
        super().__init__(
            result.network, result.coordinates, result.problems, is_adjusted_in_plan=bool(result.in_plan.any())
        )
        self.result = result

    @cached_property
    def sizes(self) -> Floats:
        """The major semi-axis as shown or, for a point with a height only, its standard deviation."""
        major = self.result.ellipses[0] * self.result.ellipse_factor
        return np.where(np.isnan(major), self.result.sds[:, HEIGHT], major)

    @cached_property
    def magnification(self) -> float:
        placed = ~np.isnan(self.places[:, 0])
        sizes = np.sort(self.sizes[placed & (self.sizes > 1e-9)])
        if not len(sizes):
            return 1.0
        room = _OF_THE_NETWORK * float(np.ptp(self.places[placed], axis=0).max())
        ends = self.places[self.sights[0]]
        if len(lengths := np.sort(np.hypot(*(ends[:, 1] - ends[:, 0]).T))):
            room = min(room, _OF_A_SIGHT * lengths[len(lengths) // 2])
        return max(round_down((room or 1.0) / sizes[int(0.9 * len(sizes))]), 1.0)

    @cached_property
    def draggable(self) -> Flags:
        """The points of planned observations, unless something was measured to them."""
        observations, use = self.result.network.observations, self.result.statistics.use
        planned = np.zeros(len(self.places), dtype=bool)
        planned[observations.ends[observations.planned & (use != Use.OFF)]] = True
        planned[observations.ends[~observations.planned & (use != Use.OFF) & ~IS_POSITION[observations.kind]]] = False
        movable: Flags = planned & ~np.isnan(self.result.network.given[:, :HEIGHT]).any(axis=1)
        return movable
