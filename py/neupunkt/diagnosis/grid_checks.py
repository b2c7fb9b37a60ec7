"""Whether the coordinates suit the project's projection, and whether they call for one that it lacks."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.reductions import reductions_of
from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats
from neupunkt.diagnosis.degrees import degrees_as_coordinates
from neupunkt.diagnosis.effects import Effect
from neupunkt.geodesy.projection import Projection
from neupunkt.messages import Coded, coded, msg
from neupunkt.model.kinds import COORDINATE, IS_RANGED, VECTOR
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.model.units import EAST, HEIGHT, NORTH

_GRID_SIZED_M = 1e5
# Grids and heights scale distances within these bounds. Beyond them, something else is wrong.
_LEAST_SCALE, _MOST_SCALE = 15e-6, 2500e-6
_SIGNIFICANT_SDS = 3.0
_UNUSUAL_STRETCH = 1.002

_GRID_VECTORS = coded(
    "vectors-not-reduced", "Vectors are taken as differences of grid coordinates, and are not reduced."
)
_LEVEL_UNUSED = coded(
    "level-unused",
    "The projection reduces the lengths to its grid, so the 'level' on the 'curvature' line is not used.",
)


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
        message = coded(
            "grid-position-unknown",
            "The reductions need to know where the job lies in the grid. Give a point its grid coordinates. "
            "Or remove the 'projection' line.",
        )
        raise ProblemError([*network.problems, Problem(message)])
    if len(outside := placed[~projection.covers_grid(*plan[placed].T)]):
        if degrees := degrees_as_coordinates(network, np.flatnonzero(~observations.off)):
            raise ProblemError([*network.problems, replace(degrees, severity="error")])
        point = int(outside[0])
        message = coded(
            "point-outside-grid",
            "{point} lies outside {grid}. Check the projection and the order of the coordinates.",
            point=network.names[point],
            grid=projection.describe(),
        )
        if projection.name.startswith("utm") and plan[point, EAST] // 1e6 == (zone := int(projection.name[3:-1])):
            message = message.then(
                msg("Its east begins with the zone, so add 'east {zone}500000' to that line.", zone=zone)
            )
        raise ProblemError([*network.problems, network.point_problem([point], message, "error")])


def grid_warnings(result: Result) -> list[Problem]:
    plan = result.coordinates[np.isfinite(result.coordinates[:, :HEIGHT]).all(axis=1), :HEIGHT]
    if not len(plan):
        return []
    if projection := result.network.settings.projection:
        return _projection_warnings(result, projection, plan) + _projection_notes(result)
    if np.abs(plan).max(axis=1).min() < _GRID_SIZED_M or not _lengths(result).any():
        return []
    scale, sd = _distance_scale(result)
    if max(_SIGNIFICANT_SDS * sd, _LEAST_SCALE) < abs(scale) < _MOST_SCALE:
        remedy = msg(
            "If it is one, name it with a line such as 'projection utm32n', and the observations are reduced to it."
        )
        message = _scaled_like_a_grid(scale * 1e6, sd * 1e6).then(remedy)
        return [Problem(message, severity="warning", cause=msg("the scale of a map grid"))]
    east, north = plan.mean(axis=0)
    if sd > 1e-4 and 1.6e5 < east % 1e6 < 8.4e5 and 1e6 < north < 1e7:
        message = coded(
            "grid-scale-unchecked",
            "The coordinates look like UTM or Gauss-Krüger, but distances are taken as they are, and nothing checks "
            "their scale. If it is such a grid, name it with a line such as 'projection utm32n', and the observations "
            "are reduced to it.",
        )
        return [Problem(message, severity="note")]
    return []


def _scaled_like_a_grid(ppm: float, sd_ppm: float) -> Coded:
    if ppm > 0:
        return coded(
            "grid-scale-found",
            "The coordinates look like a map grid, and the distances are {ppm:.0f} ppm longer than they give "
            "(± {sd:.0f} ppm).",
            ppm=ppm,
            sd=sd_ppm,
        )
    return coded(
        "grid-scale-found",
        "The coordinates look like a map grid, and the distances are {ppm:.0f} ppm shorter than they give "
        "(± {sd:.0f} ppm).",
        ppm=-ppm,
        sd=sd_ppm,
    )


def _projection_warnings(result: Result, projection: Projection, plan: Floats) -> list[Problem]:
    model, problems = result.linear_model, []
    stretch = float(projection.from_grid(*plan.mean(axis=0)).scale)
    if stretch > _UNUSUAL_STRETCH:
        message = coded(
            "far-from-grid-middle",
            "The job lies where {grid} stretches lengths by {ppm:,.0f} ppm, far from the middle of the grid. "
            "Check the projection, its false east and north, and the order of the coordinates.",
            grid=projection.describe(),
            ppm=(stretch - 1) * 1e6,
        )
        problems.append(Problem(message, severity="warning"))
    if (lengths := _lengths(result)).any():
        scale, sd = _distance_scale(result)
        factors = reductions_of(projection, model.observations, model.coordinates).factor
        applied = float(np.average(factors, weights=lengths)) - 1
        if abs(scale) > max(_SIGNIFICANT_SDS * sd, _LEAST_SCALE) and abs(scale + applied) < abs(applied) / 3:
            message = coded(
                "distances-reduced-twice",
                "The distances would fit without their reduction of {ppm:+.0f} ppm. If the instrument or "
                "another program has reduced them already, remove the 'projection' line.",
                ppm=-applied * 1e6,
            )
            problems.append(Problem(message, severity="warning", cause=msg("distances reduced twice")))
        if projection.site_height_m is None and np.isnan(model.coordinates[:, HEIGHT]).all():
            message = coded(
                "site-height-unknown",
                "No height is known, so the distances are taken as measured at height zero. Each 100 m of height makes "
                "16 ppm. Add the site's height to the 'projection' line, such as: height 350",
            )
            problems.append(Problem(message, severity="warning"))
    return problems


def _projection_notes(result: Result) -> list[Problem]:
    kinds = result.linear_model.observations.kind
    notes = {
        _GRID_VECTORS: VECTOR[EAST].code in kinds,
        _LEVEL_UNUSED: result.network.settings.level_m is not None,
    }
    return [Problem(message, severity="note") for message, applies in notes.items() if applies]


def _lengths(result: Result) -> Floats:
    observations = result.linear_model.observations
    return np.where(IS_RANGED[observations.kind] & ~observations.planned, observations.value, 0.0)


def _distance_scale(result: Result) -> tuple[float, float]:
    """By how much the distances are too long, as a scale unknown would find it, and the standard deviation of that."""
    if estimated := [found for constant, found in result.constants.items() if constant.name == "scale"]:
        return estimated[0]
    scale, sd = Effect.of_each(result, [_lengths(result)])[0].estimate()
    return (scale, sd) if sd < 1.0 and result.dof else (0.0, np.inf)
