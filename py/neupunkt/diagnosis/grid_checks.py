"""Whether the coordinates suit the project's projection, and whether they call for one that it lacks."""

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.reductions import reductions_of
from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats
from neupunkt.geodesy.projection import Projection
from neupunkt.model.kinds import AZIMUTH, COORDINATE, DISTANCE, SLOPE, VECTOR, ZENITH
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.model.units import EAST, HEIGHT, NORTH

_GRID_SIZED_M = 1e5
# Grids and heights scale distances within these bounds. Beyond them, something else is wrong.
_LEAST_SCALE, _MOST_SCALE = 15e-6, 2500e-6
_SIGNIFICANT_SDS = 3.0
_UNUSUAL_STRETCH = 1.002


def require_on_the_grid(network: Network) -> None:
    projection, observations = network.settings.projection, network.observations
    if projection is None:
        return
    plan = network.given[:, :HEIGHT].copy()
    for axis in (EAST, NORTH):
        rows = (observations.kind == COORDINATE[axis].code) & ~observations.off & ~observations.planned
        plan[observations.station[rows], axis] = observations.value[rows]
    placed = np.flatnonzero(np.isfinite(plan).all(axis=1))
    if not len(placed) and any(not kind.linear for kind, _ in observations.by_kind()):
        message = "The reductions need to know where the job lies in the grid. Give a point its grid coordinates."
        raise ProblemError([*network.problems, Problem(f"{message} Or remove the 'projection' line.")])
    if len(outside := placed[~projection.covers_grid(*plan[placed].T)]):
        point = int(outside[0])
        message = (
            f"{network.names[point]} lies outside {projection.describe()}. Check the projection and the order of the "
            "coordinates."
        )
        if projection.name.startswith("utm") and plan[point, EAST] // 1e6 == int(projection.name[3:-1]):
            message += f" Its east begins with the zone, so add 'east {projection.name[3:-1]}500000' to that line."
        raise ProblemError([*network.problems, network.point_problem([point], message, "error")])


def grid_warnings(result: Result, measured: Cofactors) -> list[Problem]:
    plan = result.coordinates[np.isfinite(result.coordinates[:, :HEIGHT]).all(axis=1), :HEIGHT]
    if not len(plan):
        return []
    if projection := result.network.settings.projection:
        return _projection_warnings(result, measured, projection, plan)
    if np.abs(plan).max(axis=1).min() < _GRID_SIZED_M or not _lengths(measured).any():
        return []
    scale, sd = _distance_scale(result, measured)
    remedy = "name it with a line such as 'projection utm32n', and the observations are reduced to it."
    if max(_SIGNIFICANT_SDS * sd, _LEAST_SCALE) < abs(scale) < _MOST_SCALE:
        message = (
            f"The coordinates look like a map grid, and the distances are {abs(scale) * 1e6:.0f} ppm "
            f"{'longer' if scale > 0 else 'shorter'} than they give (± {sd * 1e6:.0f} ppm). If it is one, {remedy}"
        )
        return [Problem(message, severity="warning", cause="the scale of a map grid")]
    east, north = plan.mean(axis=0)
    if sd > 1e-4 and 1.6e5 < east % 1e6 < 8.4e5 and 1e6 < north < 1e7:
        message = (
            "The coordinates look like UTM or Gauss-Krüger, but distances are taken as they are, and nothing checks "
            f"their scale. If it is such a grid, {remedy}"
        )
        return [Problem(message, severity="note")]
    return []


def _projection_warnings(result: Result, measured: Cofactors, projection: Projection, plan: Floats) -> list[Problem]:
    observations, problems = measured.normals.equations.observations, []
    kinds = {kind for kind, _ in observations.by_kind()}
    stretch = float(projection.from_grid(*plan.mean(axis=0)).scale)
    if stretch > _UNUSUAL_STRETCH:
        message = (
            f"The job lies where {projection.describe()} stretches lengths by {(stretch - 1) * 1e6:,.0f} ppm, far from "
            "the middle of the grid. Check the projection, its false east and north, and the order of the coordinates."
        )
        problems.append(Problem(message, severity="warning"))
    if (lengths := _lengths(measured)).any():
        scale, sd = _distance_scale(result, measured)
        factors = reductions_of(projection, observations, measured.solution.coordinates).factor
        applied = float(np.average(factors, weights=lengths)) - 1
        if abs(scale) > max(_SIGNIFICANT_SDS * sd, _LEAST_SCALE) and abs(scale + applied) < abs(applied) / 3:
            message = (
                f"The distances would fit without their reduction of {-applied * 1e6:+.0f} ppm. If the instrument or "
                "another program has reduced them already, remove the 'projection' line."
            )
            problems.append(Problem(message, severity="warning", cause="distances reduced twice"))
        if projection.site_height_m is None and np.isnan(measured.solution.coordinates[:, HEIGHT]).all():
            message = (
                "No height is known, so the distances are taken as measured at height zero. Each 100 m of height makes "
                "16 ppm. Add the site's height to the 'projection' line, such as: height 350"
            )
            problems.append(Problem(message, severity="warning"))
    notes = {
        "Zenith angles still take the earth as flat. Add the line 'curvature on'.": (
            ZENITH in kinds and result.network.settings.refraction is None
        ),
        "Vectors are taken as differences of grid coordinates, and are not reduced.": VECTOR[EAST] in kinds,
        "Azimuths count from true north. If they are grid bearings, add 'azimuths grid' to the 'projection' line.": (
            AZIMUTH in kinds and not projection.grid_azimuths
        ),
    }
    return problems + [Problem(message, severity="note") for message, applies in notes.items() if applies]


def _lengths(measured: Cofactors) -> Floats:
    observations = measured.normals.equations.observations
    is_length = (observations.kind == DISTANCE.code) | (observations.kind == SLOPE.code)
    return np.where(is_length & ~observations.planned, observations.value, 0.0)


def _distance_scale(result: Result, measured: Cofactors) -> tuple[float, float]:
    """By how much the distances are too long, as a scale unknown would find it, and the standard deviation of that."""
    if "scale" in result.calibration:
        return result.calibration["scale"]
    solution, lengths = measured.solution, _lengths(measured)
    # Only the part of a scale error that the coordinates cannot absorb shows in the residuals.
    showing = lengths - measured.design_times(measured.response(lengths[:, None]))[:, 0]
    strength = solution.weights.square_sum(showing)
    if strength < 1.0 or result.dof < 1:
        return 0.0, np.inf
    scale = float(showing @ solution.weights.times(solution.final.misclosure)) / strength
    left = max(solution.square_sum - scale**2 * strength, 0.0) / max(result.dof - 1, 1)
    return scale, (max(left, 1.0) / strength) ** 0.5
