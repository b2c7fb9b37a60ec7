"""Adjusted points that are weak or were placed on a guess, and points that nothing reaches."""

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.control import used_axes
from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.diagnosis.point_ties import near_danger_circle
from neupunkt.diagnosis.sides import side_warnings
from neupunkt.diagnosis.undetermined import OFF_THE_CIRCLE
from neupunkt.messages import coded
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import IS_ANGULAR, USES_AXIS
from neupunkt.model.network import Role
from neupunkt.model.problems import Problem
from neupunkt.model.units import EAST, HEIGHT, NORTH

# A point is weak when its a priori ellipse is this thin, and this long against its longest sight.
_WEAK_THINNESS, _WEAK_SHARE = 20.0, 0.005
# A point is uncertain beyond all three: a length, a share of the network's extent, and a multiple of its coarsest row.
_UNCERTAIN_M, _UNCERTAIN_SHARE, _UNCERTAIN_GAIN = 0.2, 3e-4, 20.0
_FAR_OFF_SHARE = 0.05


def point_warnings(result: Result, approximation: Approximation) -> list[Problem]:
    weak = _weak_points(result)
    return [
        *weak,
        *_uncertain_points(result, {name for problem in weak for name in problem.points}),
        *_datum_points(result),
        *_unreached_points(result),
        *side_warnings(result, approximation),
        *_relative_pairs(result),
    ]


def _weak_points(result: Result) -> list[Problem]:
    network, observations, model = result.network, result.network.observations, result.linear_model
    major, minor, _ = ellipse_axes(result.point_cofactors)
    thin = result.in_plan & (major > _WEAK_THINNESS * minor) & result.adjusted[:, :HEIGHT].all(axis=1)
    if not thin.any():
        return []
    sights = model.rows[np.isfinite(model.sight_m) & USES_AXIS[model.observations.kind, EAST]]
    ends, longest = observations.ends[sights], np.zeros(len(thin))
    np.maximum.at(longest, ends, result.statistics.sight_m[sights, None])
    # Far along a corridor the ellipses are long and thin too, but so are those of the neighbours.
    best_neighbour = major.copy()
    np.minimum.at(best_neighbour, ends, major[ends].min(axis=1, keepdims=True))
    thin &= major > _WEAK_THINNESS / 4 * best_neighbour
    problems = []
    for point, ties, _ in near_danger_circle(network, model.rows, model.coordinates, thin):
        message = coded(
            "near-danger-circle",
            "{point} lies near the danger circle through {targets}, so it is weak along it.",
            point=network.names[point],
            targets=network.listed(ties.fans[0]),
        )
        problems.append(network.point_problem([point], message.then(OFF_THE_CIRCLE)))
        thin[point] = False
    if weak := np.flatnonzero(thin & (major > _WEAK_SHARE * longest) & (longest > 0)).tolist():
        message = coded(
            "glancing-cut",
            "The sights to {points} cut at a glancing angle, which leaves an uncertainty of up to {size} in one "
            "direction. Add an observation across it.",
            points=network.listed(weak),
            size=network.settings.units.show_small_length(major[weak].max()),
        )
        problems.append(network.point_problem(weak, message))
    return problems


def _uncertain_points(result: Result, named: set[str]) -> list[Problem]:
    """Weak in height, or in a figure that is weak as a whole, so that no single cut is to blame."""
    network, model = result.network, result.linear_model
    sds = np.sqrt(result.point_cofactors.diagonal(axis1=1, axis2=2).clip(min=0)) * result.adjusted
    sizes = np.maximum(np.hypot(sds[:, EAST], sds[:, NORTH]), sds[:, HEIGHT])
    is_shown = ~np.isnan(result.coordinates[:, :HEIGHT]).any(axis=1)
    if not (sizes > _UNCERTAIN_M).any() or not is_shown.any():
        return []
    observations, statistics = network.observations, result.statistics
    levers = np.where(IS_ANGULAR[observations.kind[model.rows]], statistics.sight_m[model.rows], 1.0)
    coarsest_m = np.zeros(len(sizes))
    np.fmax.at(coarsest_m, observations.ends[model.rows], (statistics.sd[model.rows] * levers)[:, None])
    extent_m = np.hypot(*np.ptp(result.coordinates[is_shown, :HEIGHT], axis=0))
    is_uncertain = (sizes > max(_UNCERTAIN_M, _UNCERTAIN_SHARE * extent_m)) & (sizes > _UNCERTAIN_GAIN * coarsest_m)
    points = [point for point in np.flatnonzero(is_uncertain).tolist() if network.names[point] not in named]
    if not points:
        return []
    message = coded(
        "weakly-determined",
        "The observations hold {points} only weakly: the standard deviation is up to {size}, far more than their "
        "precision suggests. Add an observation from another side, or more control.",
        points=network.listed(points),
        size=network.settings.units.show_small_length(sizes[points].max()),
    )
    return [network.point_problem(points, message)]


def _datum_points(result: Result) -> list[Problem]:
    network, problems = result.solved_network, []
    if result.defect and result.in_plan.any():
        shifts = np.nan_to_num(np.hypot(*(result.coordinates - network.given)[:, :HEIGHT].T))
        shifts[(network.roles[:, :HEIGHT] != Role.DATUM).all(axis=1)] = 0.0
        point = int(np.argmax(shifts))
        if shifts[point] > _FAR_OFF_SHARE * np.ptp(result.coordinates[result.in_plan, :HEIGHT], axis=0).max() + 1:
            message = coded(
                "datum-point-far-off",
                "The datum point {point} is given {distance} from where it comes to lie, and drags the whole network "
                "along. Correct or remove its coordinates.",
                point=network.names[point],
                distance=network.settings.units.show_length(shifts[point], 1),
            )
            problems.append(network.point_problem([point], message))
    unplaced = np.isnan(network.given[:, :HEIGHT].sum(axis=1))
    half_fixed = np.flatnonzero(unplaced & result.in_plan & result.fixed[:, :HEIGHT].any(axis=1)).tolist()
    if half_fixed and np.count_nonzero(~unplaced) < 2:
        message = coded(
            "two-rotations",
            "One fixed coordinate of {point} allows two rotations of the network, and one was chosen. "
            "Give its other coordinate roughly.",
            point=network.names[half_fixed[0]],
        )
        problems.append(network.point_problem(half_fixed, message))
    return problems


def _unreached_points(result: Result) -> list[Problem]:
    network = result.network
    idle = ~used_axes(network, np.flatnonzero(result.statistics.use != Use.OFF)).any(axis=1)
    idle &= ~(network.roles == Role.FIXED).any(axis=1)
    told = {name for problem in network.problems for name in problem.points}
    points = [point for point in np.flatnonzero(idle).tolist() if network.names[point] not in told]
    if not points:
        return []
    names = network.listed(points)
    if used_axes(network, np.arange(len(network.observations)))[points].any():
        message = coded(
            "point-not-observed",
            "No observation in use reaches {points}, so there is nothing to adjust there.",
            points=names,
        )
    else:
        message = coded(
            "point-not-observed", "No observation reaches {points}, so there is nothing to adjust there.", points=names
        )
    return [network.point_problem(points, message)]


def _relative_pairs(result: Result) -> list[Problem]:
    network, problems = result.network, []
    for name in dict.fromkeys(name for pair in network.settings.relative_pairs for name in pair):
        if name not in network.indices or np.isnan(result.coordinates[network.indices[name]]).all():
            message = coded(
                "relative-without-coordinates",
                "{point} has no coordinates, so it has no relative ellipse. Check the name on the 'relative' line.",
                point=name,
            )
            problems.append(Problem(message, severity="warning"))
    return problems
