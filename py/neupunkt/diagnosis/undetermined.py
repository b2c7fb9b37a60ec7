"""Why a point or a part of the network cannot be determined, in a surveyor's words."""

import math
from cmath import phase
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.candidates import gross_rows
from neupunkt.adjustment.approximation.ties import NORTH_MARK, Ties
from neupunkt.adjustment.datum import Defect
from neupunkt.adjustment.iteration import Solution, System
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.messages import listing
from neupunkt.model.kinds import AZIMUTH, DISTANCE, IS_HORIZONTAL_ANGLE, SLOPE, USES_AXIS
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem, Remedy
from neupunkt.model.spelling import spelling_hint
from neupunkt.model.units import EAST, HEIGHT
from neupunkt.numerics.graph import distinct

Cause = Literal["unplaced", "loose", "unsettled"]

# The sine of the angle by which a resection misses its danger circle, below which it counts as on or near it.
NEAR_DANGER_CIRCLE = 0.05
OFF_THE_CIRCLE = "Add a distance, or a direction to a point off that circle"
_MOST_EXPLAINED = 20
_SUPPLY = {
    "position": "a position (fix a point)",
    "rotation": "a rotation (fix a second point, or observe an azimuth)",
    "scale": "a scale (fix a second point, or measure a distance)",
    "height": "a height (fix the height of one point)",
    "tilt": "a level (fix three heights, or observe zenith angles or height differences)",
}
_GENERAL = {
    "unplaced": "no position was found that the observations fix. Add observations, or give rough coordinates",
    "loose": "the observations leave room to move. Add a direction or a distance from another side",
    "unsettled": "the adjustment does not converge there. Look for a gross error, or add an observation",
}


def explain_missing_datum(system: System, defect: Defect, indices: Ints, *, whole: bool) -> Problem:
    network = system.network
    points = distinct(indices // 3).tolist()
    is_all = len(defect.rows) == len(system.rows)
    subject = "The network" if is_all else f"The part with {listing(network.names[point] for point in points)}"
    message = f"{subject} lacks {listing(_SUPPLY[freedom] for freedom in defect.freedoms)}."
    if defect.chosen.any():
        message += " Its datum points are too few to supply that."
    if not whole:
        message += f" Its {'heights' if (indices % 3 == HEIGHT).all() else 'plan coordinates'} are left out."
    elif not is_all:
        message += " It is left out."
    message += " Or adjust it as a free network, with the line 'datum auto' (on the command line, --free)."
    free = Remedy("Adjust free", {"op": "set", "line": "datum auto"})
    problem = network.point_problem(points, message, remedies=(free,))
    return replace(problem, line=None, source=None) if is_all else problem


def explain_lost(
    network: Network, rows: Ints, lost: Flags, known: Floats, approximation: Approximation, cause: Cause
) -> list[Problem]:
    """`known` holds the coordinates of the points that are still in."""
    problems, others = [], []
    points = np.flatnonzero(lost.any(axis=1)).tolist()
    for count, point in enumerate(points):
        name = network.names[point]
        if count < _MOST_EXPLAINED and point in approximation.alternatives and cause == "unplaced":
            problems.append(_two_solutions(network, rows, point, approximation.alternatives[point], known))
        elif not lost[point, :HEIGHT].any():
            others.append(point)
        elif count < _MOST_EXPLAINED and (reason := PointTies.of(network, rows, point).reason(known)):
            hint = "" if network.roles[point].any() else _slip_hint(network, rows, point)
            problems.append(
                network.point_problem([point], f"{name} cannot be determined: {reason}." + (f" {hint}" if hint else ""))
            )
        else:
            others.append(point)
    in_height = [point for point in others if not lost[point, :HEIGHT].any()]
    in_plan = [point for point in others if lost[point, :HEIGHT].any()]
    if in_plan:
        names = listing(network.names[point] for point in in_plan)
        problems.append(network.point_problem(in_plan, f"{names} cannot be determined: {_GENERAL[cause]}."))
    if in_height:
        names = listing(network.names[point] for point in in_height)
        message = (
            f"The height of {names} cannot be determined. Add a zenith angle or a height difference to a known height."
        )
        problems.append(network.point_problem(in_height, message))
    return problems


def _slip_hint(network: Network, rows: Ints, point: int) -> str:
    """A misspelt name is usually met once, and the right one more often."""
    mentions = np.bincount(network.observations.ends[rows, :2].ravel(), minlength=len(network.points))
    likelier = (mentions > mentions[point]) | (network.roles == Role.FIXED).any(axis=1)
    return spelling_hint(network.names[point], (network.names[other] for other in np.flatnonzero(likelier)))


def _two_solutions(network: Network, rows: Ints, point: int, both: Floats, known: Floats) -> Problem:
    units, name = network.settings.units, network.names[point]
    places, remedies, contradicted = [], [], set()
    for solution in both:
        tried = known.copy()
        tried[point] = np.where(np.isnan(solution), known[point], solution)
        gross = gross_rows(network, rows, tried)
        contradicted |= set(gross[(network.observations.ends[gross] == point).any(axis=1)].tolist())
        written = [
            (word, sign * solution[axis])
            for word, (axis, sign) in zip([*units.axes, "height"], units.columns, strict=True)
            if not math.isnan(solution[axis])
        ]
        places.append(", ".join(f"{word} {value / units.length_m:.2f}" for word, value in written))
        edit = {
            "op": "place",
            "name": name,
            "at": [None if math.isnan(value) else value for value in solution.tolist()],
        }
        remedies.append(Remedy(f"Take {places[-1]}", edit))
    message = (
        f"{name} has two solutions, mirror images that fit equally well: {' or '.join(places)}. "
        "Give rough coordinates to choose one, or add an observation."
    )
    if contradicted:
        message += f" Check the {listing(map(network.describe, sorted(contradicted)), 3)} too: there is a gross error."
    return network.point_problem([point], message, remedies=tuple(remedies))


@dataclass(frozen=True)
class PointTies:
    """What ties one point down in plan: who sights it, its distances, and the readings taken at it."""

    network: Network
    sighted_from: list[int]
    distances: dict[int, float]
    fans: list[dict[int, float]]
    is_planned: bool
    has_others: bool

    @classmethod
    def of(cls, network: Network, rows: Ints, point: int) -> "PointTies":
        everything = network.observations
        own = everything.take(
            rows[(everything.ends[rows] == point).any(axis=1) & USES_AXIS[everything.kind[rows], EAST]]
        )
        far_end = np.where(own.station == point, own.target, own.station)
        is_angle, is_length = IS_HORIZONTAL_ANGLE[own.kind], (own.kind == DISTANCE.code) | (own.kind == SLOPE.code)
        is_ray = is_angle & ((own.station != point) | (own.kind == AZIMUTH.code))
        at_point = Ties(own.take(is_angle & ~is_ray & ~own.planned), len(network.points))
        return cls(
            network,
            distinct(far_end[is_ray]).tolist(),
            dict(zip(far_end[is_length].tolist(), own.value[is_length].tolist(), strict=True)),
            [bundle.readings for bundle in at_point.bundles if NORTH_MARK not in bundle.readings],
            bool(own.planned.any()) and bool(np.isnan(network.given[point, EAST])),
            bool((~is_angle & ~is_length).any() or own.planned.any()),
        )

    def reason(self, known: Floats) -> str | None:
        names = self.network.names
        angles = sum(len(fan) - 1 for fan in self.fans)
        if self.is_planned:
            return "planned observations do not say where it is. Give its rough coordinates"
        if len(self.sighted_from) + len(self.distances) + angles < 2 and not self.has_others:
            if self.sighted_from:
                return f"it lies on a single ray, from {names[self.sighted_from[0]]}. Add a distance or a second ray"
            if self.distances:
                return f"it has a single distance, to {names[next(iter(self.distances))]}. Add a direction to it"
            return "a resection needs directions to three known points, or two with a distance. Add an observation"
        if (miss := self.danger_circle_miss(known)) is not None and miss < NEAR_DANGER_CIRCLE:
            return f"it lies on {self.danger_circle()}, where every position gives the same angles. {OFF_THE_CIRCLE}"
        if len(self.distances) == 2 and not (self.sighted_from or angles or self.has_others):
            return self._circles(known)
        if (
            len(self.sighted_from) > 1
            and not (self.distances or angles)
            and np.isfinite(known[self.sighted_from, :2]).all()
        ):
            stations = listing(names[station] for station in self.sighted_from)
            return (
                f"the rays from {stations} do not cut: they are parallel, run apart, or lack a backsight. "
                "Check them, or add a distance or a ray from the side"
            )
        return None

    def danger_circle(self) -> str:
        return f"the danger circle through {listing(self.network.names[target] for target in self.fans[0])}"

    def danger_circle_miss(self, known: Floats) -> float | None:
        """For a pure resection, the sine of the angle by which it is off the circle through its targets."""
        if self.sighted_from or self.distances or self.has_others or len(self.fans) != 1:
            return None
        fan = [(complex(*known[target, 1::-1]), reading) for target, reading in self.fans[0].items()][:12]
        fan = [(at, reading) for at, reading in fan if not math.isnan(abs(at))]
        misses = [
            abs(math.sin(phase(last - middle) - phase(first - middle) - (to_last - to_first)))
            for (first, to_first), (middle, _), (last, to_last) in combinations(fan, 3)
        ]
        return max(misses, default=None)

    def _circles(self, known: Floats) -> str | None:
        (first, near), (second, far) = self.distances.items()
        base = float(np.hypot(*(known[first] - known[second])[:2]))
        gap = max(base - near - far, abs(near - far) - base)
        circles = f"the circles of its distances from {self.network.names[first]} and {self.network.names[second]}"
        if gap > 1e-4:
            by = self.network.settings.units.show_small_length(gap)
            return f"{circles} do not meet: they miss by {by}. Check both distances and both points"
        return f"{circles} only touch. Add an observation from the side" if gap > -1e-3 * base else None


def near_danger_circle(solution: Solution, thin: Flags) -> Iterator[tuple[int, PointTies, float]]:
    """Those of the points with thin ellipses that are resected near their danger circle, and how near."""
    system, observations = solution.system, solution.system.equations.observations
    resected = thin.copy()
    in_plan = USES_AXIS[observations.kind, EAST]
    resected[observations.ends[in_plan, 1]] = False
    resected[observations.station[in_plan & ~IS_HORIZONTAL_ANGLE[observations.kind]]] = False
    for point in np.flatnonzero(resected)[:_MOST_EXPLAINED].tolist():
        ties = PointTies.of(system.network, system.rows, point)
        if (miss := ties.danger_circle_miss(solution.coordinates)) is not None and miss < NEAR_DANGER_CIRCLE:
            yield point, ties, miss
