"""What takes each observation from the ground to the coordinates: to the ellipsoid and a grid, or to one level."""

from dataclasses import dataclass, replace

import numpy as np

from neupunkt.arrays import Floats, Ints
from neupunkt.geodesy.line_reduction import reduce_lines
from neupunkt.geodesy.projection import Projection
from neupunkt.model.formulas import EARTH_RADIUS_M
from neupunkt.model.kinds import (
    IS_FROM_NORTH,
    IS_HORIZONTAL_ANGLE,
    IS_LINEAR,
    IS_RANGED,
    IS_SPATIAL,
    IS_VERTICAL_ANGLE,
)
from neupunkt.model.network import NO_POINT, Observations
from neupunkt.model.settings import Settings
from neupunkt.model.units import HEIGHT


@dataclass(frozen=True)
class Reductions:
    """For each row. What is measured on the ground is its value in the grid times `factor`, plus `shift`."""

    factor: Floats
    shift: Floats
    # The parts: above the ellipsoid, ellipsoid over ground, grid over ellipsoid, geodesic less chord, and convergence.
    height_m: Floats
    height_scale: Floats
    grid_scale: Floats
    arc_to_chord: Floats
    convergence: Floats

    @classmethod
    def none(cls, count: int) -> "Reductions":
        return cls(*(np.full(count, value) for value in (1.0, 0.0, np.nan, 1.0, 1.0, 0.0, 0.0)))


def usual_height_m(projection: Projection, coordinates: Floats) -> float:
    """For a point that has no height: the stated one, or the mean of those that are known."""
    known = coordinates[np.isfinite(coordinates[:, HEIGHT]), HEIGHT]
    if projection.site_height_m is not None:
        return projection.site_height_m
    return float(known.mean()) if len(known) else 0.0


def is_reduced(settings: Settings) -> bool:
    return settings.projection is not None or settings.level_m is not None


def reductions_for(settings: Settings, observations: Observations, coordinates: Floats) -> Reductions:
    """Of a project that `is_reduced`."""
    if settings.projection:
        return reductions_of(settings.projection, observations, coordinates)
    assert settings.level_m is not None
    return reductions_to_level(settings.level_m, observations, coordinates)


def reductions_to_level(level_m: float, observations: Observations, coordinates: Floats) -> Reductions:
    """The coordinates hold at this height on a sphere. A sight with no height at either end is taken to lie there."""
    reductions, kind = Reductions.none(len(observations)), observations.kind
    rows = np.flatnonzero(IS_RANGED[kind] | IS_VERTICAL_ANGLE[kind])
    start, end = coordinates[observations.station[rows]], coordinates[observations.target[rows]]
    lower = (
        np.where(np.isnan(start[:, HEIGHT]), end[:, HEIGHT], start[:, HEIGHT]) + observations.instrument_height[rows]
    )
    upper = np.where(np.isnan(end[:, HEIGHT]), start[:, HEIGHT], end[:, HEIGHT]) + observations.target_height[rows]
    reductions.height_m[rows] = (lower + upper) / 2
    reductions.height_scale[rows] = (EARTH_RADIUS_M + level_m) / (EARTH_RADIUS_M + reductions.height_m[rows])
    _stretch(reductions, rows, kind[rows], np.hypot(*(end - start)[:, :HEIGHT].T), upper - lower, EARTH_RADIUS_M)
    return reductions


def reductions_of(projection: Projection, observations: Observations, coordinates: Floats) -> Reductions:
    """Rows that are not reduced, or whose points have no place yet, stay as they are."""
    reductions, plan, ends = Reductions.none(len(observations)), coordinates[:, :HEIGHT], observations.ends
    rows = np.flatnonzero(~IS_LINEAR[observations.kind] & np.isfinite(plan[ends]).all(axis=(1, 2)))
    kind, (station, target, backsight) = observations.kind[rows], ends[rows].T
    line, radius_m = reduce_lines(projection, plan[station], plan[target])
    heights = coordinates[:, HEIGHT]
    heights = np.where(np.isfinite(heights), heights, usual_height_m(projection, coordinates))
    lower = heights[station] + observations.instrument_height[rows]
    upper = heights[target] + observations.target_height[rows]
    reductions.height_m[rows] = (lower + upper) / 2 + projection.geoid_m
    reductions.height_scale[rows], reductions.grid_scale[rows] = (
        radius_m / (radius_m + reductions.height_m[rows]),
        line.scale,
    )

    level = IS_HORIZONTAL_ANGLE[kind]
    reductions.arc_to_chord[rows[level]] = line.at_start[level]
    if (angles := observations.backsight[rows] != NO_POINT).any():
        back, _ = reduce_lines(projection, plan[station[angles]], plan[backsight[angles]])
        reductions.arc_to_chord[rows[angles]] -= back.at_start
    if (azimuths := IS_FROM_NORTH[kind]).any():
        if projection.grid_azimuths:
            reductions.arc_to_chord[rows[azimuths]] = 0.0
        else:
            reductions.convergence[rows[azimuths]] = projection.from_grid(*plan[station[azimuths]].T).convergence
    reductions.shift[:] = reductions.arc_to_chord + reductions.convergence
    _stretch(reductions, rows, kind, np.hypot(*(plan[target] - plan[station]).T), upper - lower, radius_m)
    return reductions


def _stretch(
    reductions: Reductions, rows: Ints, kind: Ints, grid_m: Floats, rise_m: Floats, radius_m: Floats | float
) -> None:
    """Fills in what the scales of these rows do to distances and zenith angles."""
    stretch = 1 / (reductions.height_scale[rows] * reductions.grid_scale[rows])
    reductions.factor[rows] = np.where(IS_RANGED[kind], stretch, 1.0)
    slopes, zeniths = IS_RANGED[kind] & IS_SPATIAL[kind], IS_VERTICAL_ANGLE[kind]
    # A chord is shorter than its arc, which shows from a few kilometres on.
    ground_m = stretch * grid_m * (1 - (grid_m / radius_m) ** 2 / 24)
    reductions.factor[rows[slopes]] = (np.hypot(ground_m, rise_m) / np.hypot(grid_m, rise_m).clip(min=1e-9))[slopes]
    reductions.shift[rows[zeniths]] = (np.arctan2(ground_m, rise_m) - np.arctan2(grid_m, rise_m))[zeniths]
    # An iteration that has gone astray must still get numbers.
    astray = ~np.isfinite(reductions.factor + reductions.shift) | ~(reductions.factor > 0)
    reductions.factor[astray], reductions.shift[astray] = 1.0, 0.0


def with_grid_bearings(observations: Observations, projection: Projection | None, given: Floats) -> Observations:
    """Azimuths less the convergence amid the given points, which is near enough for approximate coordinates."""
    placed = given[np.isfinite(given[:, :HEIGHT]).all(axis=1), :HEIGHT] if projection else given[:0]
    if projection is None or projection.grid_azimuths or not len(placed):
        return observations
    convergence = projection.from_grid(*placed.mean(axis=0)).convergence
    return replace(observations, value=observations.value - convergence * IS_FROM_NORTH[observations.kind])
