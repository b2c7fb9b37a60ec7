"""What a projection does to each observation: from the ground to the ellipsoid, and from there to the grid."""

from dataclasses import dataclass, replace

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.geodesy.line_reduction import reduce_lines
from neupunkt.geodesy.projection import Projection
from neupunkt.model.kinds import ANGLE, AZIMUTH, DIRECTION, DISTANCE, IS_LINEAR, SLOPE, ZENITH
from neupunkt.model.network import Observations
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


def usual_height_m(projection: Projection, coordinates: Floats) -> float:
    """For a point that has no height: the stated one, or the mean of those that are known."""
    known = coordinates[np.isfinite(coordinates[:, HEIGHT]), HEIGHT]
    if projection.site_height_m is not None:
        return projection.site_height_m
    return float(known.mean()) if len(known) else 0.0


def reductions_of(projection: Projection, observations: Observations, coordinates: Floats) -> Reductions:
    """Rows that are not reduced, or whose points have no place yet, stay as they are."""
    count, plan, ends = len(observations), coordinates[:, :HEIGHT], observations.ends
    own = Reductions(*(np.full(count, value) for value in (1.0, 0.0, np.nan, 1.0, 1.0, 0.0, 0.0)))
    rows = np.flatnonzero(~IS_LINEAR[observations.kind] & np.isfinite(plan[ends]).all(axis=(1, 2)))
    kind, (station, target, backsight) = observations.kind[rows], ends[rows].T
    line, radius_m = reduce_lines(projection, plan[station], plan[target])
    heights = coordinates[:, HEIGHT]
    heights = np.where(np.isfinite(heights), heights, usual_height_m(projection, coordinates))
    lower = heights[station] + observations.instrument_height[rows]
    upper = heights[target] + observations.target_height[rows]
    own.height_m[rows] = (lower + upper) / 2 + projection.geoid_m
    own.height_scale[rows], own.grid_scale[rows] = radius_m / (radius_m + own.height_m[rows]), line.scale

    level = (kind == DIRECTION.code) | (kind == ANGLE.code) | (kind == AZIMUTH.code)
    own.arc_to_chord[rows[level]] = line.at_start[level]
    if (angles := kind == ANGLE.code).any():
        back, _ = reduce_lines(projection, plan[station[angles]], plan[backsight[angles]])
        own.arc_to_chord[rows[angles]] -= back.at_start
    if (azimuths := kind == AZIMUTH.code).any():
        if projection.grid_azimuths:
            own.arc_to_chord[rows[azimuths]] = 0.0
        else:
            own.convergence[rows[azimuths]] = projection.from_grid(*plan[station[azimuths]].T).convergence
    own.shift[:] = own.arc_to_chord + own.convergence

    stretch = 1 / (own.height_scale[rows] * line.scale)
    grid_m, rise_m = np.hypot(*(plan[target] - plan[station]).T), upper - lower
    own.factor[rows] = np.where(kind == DISTANCE.code, stretch, 1.0)
    slopes, zeniths = kind == SLOPE.code, kind == ZENITH.code
    # A chord is shorter than its arc, which shows from a few kilometres on.
    ground_m = stretch * grid_m * (1 - (grid_m / radius_m) ** 2 / 24)
    own.factor[rows[slopes]] = (np.hypot(ground_m, rise_m) / np.hypot(grid_m, rise_m).clip(min=1e-9))[slopes]
    own.shift[rows[zeniths]] = (np.arctan2(ground_m, rise_m) - np.arctan2(grid_m, rise_m))[zeniths]
    # An iteration that has gone astray must still get numbers.
    astray = ~np.isfinite(own.factor + own.shift) | ~(own.factor > 0)
    own.factor[astray], own.shift[astray] = 1.0, 0.0
    return own


def with_grid_bearings(observations: Observations, projection: Projection | None, given: Floats) -> Observations:
    """Azimuths less the convergence amid the given points, which is near enough for finding a start."""
    placed = given[np.isfinite(given[:, :HEIGHT]).all(axis=1), :HEIGHT] if projection else given[:0]
    if projection is None or projection.grid_azimuths or not len(placed):
        return observations
    convergence = projection.from_grid(*placed.mean(axis=0)).convergence
    return replace(observations, value=observations.value - convergence * (observations.kind == AZIMUTH.code))
