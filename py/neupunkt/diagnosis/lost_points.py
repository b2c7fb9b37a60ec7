"""Why the ties of a single point do not determine it."""

import numpy as np

from neupunkt.diagnosis.attempts import LostPoints, Reason
from neupunkt.diagnosis.point_ties import NEAR_DANGER_CIRCLE, PointTies
from neupunkt.diagnosis.undetermined import OFF_THE_CIRCLE
from neupunkt.messages import Coded, Listing, coded, coded_n
from neupunkt.model.network import Network
from neupunkt.model.units import HEIGHT


def in_general(reason: Reason, points: Listing) -> Coded:
    if reason == "unplaced":
        return coded_n(
            "no-position-found",
            "{points} cannot be determined: no position was found that the observations fix. "
            "Add observations, or give approximate coordinates.",
            "{points} cannot be determined: no position was found that the observations fix. "
            "Add observations, or give approximate coordinates.",
            len(points),
            points=points,
        )
    if reason == "loose":
        return coded_n(
            "point-free-to-move",
            "{points} cannot be determined: the observations leave room to move. "
            "Add a direction or a distance from another side.",
            "{points} cannot be determined: the observations leave room to move. "
            "Add a direction or a distance from another side.",
            len(points),
            points=points,
        )
    return coded_n(
        "no-convergence",
        "{points} cannot be determined: the adjustment does not converge there. "
        "Check the observations there, or add one.",
        "{points} cannot be determined: the adjustment does not converge there. "
        "Check the observations there, or add one.",
        len(points),
        points=points,
    )


def what_its_ties_lack(lost: LostPoints, point: int) -> Coded | None:
    network, ties = lost.network, PointTies.of(lost.network, lost.rows, point)
    name, rays, angles = network.names[point], ties.sighted_from, ties.angle_count
    if ties.is_planned:
        return coded(
            "planned-without-coordinates",
            "{point} cannot be determined: planned observations do not say where it is. "
            "Give its approximate coordinates.",
            point=name,
        )
    # One zenith angle goes into the height, and leaves the plan as it is.
    if len(rays) + len(ties.distances) + angles < 2 and not ties.has_more_than_a_zenith:
        return _single_tie(network, name, ties)
    if ties.danger_circle_miss(lost.known) < NEAR_DANGER_CIRCLE:
        return coded(
            "on-danger-circle",
            "{point} cannot be determined: it lies on the danger circle through {targets}, "
            "where every position gives the same angles.",
            point=name,
            targets=network.listed(ties.fans[0]),
        ).then(OFF_THE_CIRCLE)
    if len(ties.distances) == 2 and not (rays or angles or ties.has_others):
        return _circles(lost, name, ties)
    if len(rays) > 1 and not (ties.distances or angles) and np.isfinite(lost.known[rays, :HEIGHT]).all():
        return coded(
            "rays-do-not-cut",
            "{point} cannot be determined: the rays from {stations} do not cut: they are parallel, run apart, or "
            "lack a backsight. Check them, or add a distance or a ray from the side.",
            point=name,
            stations=network.listed(rays),
        )
    return None


def _single_tie(network: Network, name: str, ties: PointTies) -> Coded:
    if ties.sighted_from:
        return coded(
            "single-ray",
            "{point} cannot be determined: it lies on a single ray, from {station}. Add a distance or a second ray.",
            point=name,
            station=network.names[ties.sighted_from[0]],
        )
    if ties.distances:
        return coded(
            "single-distance",
            "{point} cannot be determined: it has a single distance, to {other}. Add a direction to it.",
            point=name,
            other=network.names[next(iter(ties.distances))],
        )
    if ties.zeniths and not ties.reads_directions:
        return coded(
            "single-zenith-angle",
            "{point} cannot be determined: it has only a zenith angle, with {other}. Add a distance and a direction.",
            point=name,
            other=network.names[ties.zeniths[0]],
        )
    return coded(
        "resection-incomplete",
        "{point} cannot be determined: a resection needs directions to three known points, or two with a distance. "
        "Add an observation.",
        point=name,
    )


def _circles(lost: LostPoints, name: str, ties: PointTies) -> Coded | None:
    (first, near), (second, far) = ties.distances.items()
    base = float(np.hypot(*(lost.known[first] - lost.known[second])[:HEIGHT]))
    gap, centres = max(base - near - far, abs(near - far) - base), lost.network.listed([first, second])
    if gap > 1e-4:
        return coded(
            "circles-do-not-meet",
            "{point} cannot be determined: the circles of its distances from {centres} do not meet: "
            "they miss by {gap}. Check both distances and both points.",
            point=name,
            centres=centres,
            gap=lost.network.settings.units.show_small_length(gap),
        )
    if gap > -1e-3 * base:
        return coded(
            "circles-only-touch",
            "{point} cannot be determined: the circles of its distances from {centres} only touch. "
            "Add an observation from the side.",
            point=name,
            centres=centres,
        )
    return None
