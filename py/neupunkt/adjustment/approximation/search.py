"""For a few points that no construction reaches, such as Marek's problem: least squares from many random starts."""

import random
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation.clues import NOISE, TOLERANCE
from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.parameters import ParameterIndex
from neupunkt.arrays import Floats, Ints
from neupunkt.model.kinds import IS_RANGED
from neupunkt.model.network import NO_POINT, Observations
from neupunkt.model.settings import Settings
from neupunkt.numerics.graph import distinct

_STARTS = 96
_ITERATIONS = 50


def search(observations: Observations, coordinates: Floats) -> tuple[Ints, Floats, float]:
    """The points of these rows, their coordinates in each solution that fits (best first), and the figure's size."""
    points = distinct(observations.ends)
    known = coordinates[points]
    equations = _copies(observations, points)
    by_copy = _parameters_of_each_copy(equations.parameters)
    centre = np.nansum(known, axis=0) / np.maximum((~np.isnan(known)).sum(axis=0), 1)
    lengths = observations.value[IS_RANGED[observations.kind]]
    size_m = max(float(np.nan_to_num(np.abs(known - centre)).max()), float(lengths.max(initial=1.0)))

    draw = random.Random(0).gauss
    noise = np.array([draw(0, 1) for _ in range(_STARTS * known.size)]).reshape(_STARTS, -1, 3)
    scattered = centre + size_m * noise * np.resize([0.5, 1.0, 2.0], _STARTS)[:, None, None]
    values = equations.values_at(np.where(np.isnan(known), scattered, known).reshape(-1, 3))
    is_free = np.ones(by_copy.shape[1], dtype=bool)
    is_free[: known.size] = np.isnan(known).ravel()
    free_indices = by_copy[:, is_free & equations.used_parameters()[by_copy[0]]]
    values, misfits = _descend(equations, values, free_indices, size_m)

    sights = np.where(equations.angular, equations.linearise(values).sight_m, np.inf).reshape(_STARTS, -1)
    # Any angle fits where a station has fallen onto its target.
    misfits[sights.min(axis=1) < 1e-3 * size_m] = np.inf
    order = np.argsort(misfits)
    fitting = order[misfits[order] < min(3 * misfits.min() + NOISE / 3, TOLERANCE / 2)]
    return points, equations.parameters.by_point(values).reshape(_STARTS, -1, 3)[fitting], size_m


def _copies(observations: Observations, points: Ints) -> Equations:
    """The rows once for each start, on points and sets of their own, so that all starts advance together."""
    setups = distinct(observations.setup[observations.setup >= 0])
    copy = np.repeat(np.arange(_STARTS), len(observations))
    tiled = observations.take(np.tile(np.arange(len(observations)), _STARTS))

    def renumbered(numbers: Ints, among: Ints) -> Ints:
        return np.where(numbers < 0, NO_POINT, np.searchsorted(among, numbers) + copy * len(among))

    tiled = replace(
        tiled,
        station=renumbered(tiled.station, points),
        target=renumbered(tiled.target, points),
        backsight=renumbered(tiled.backsight, points),
        setup=renumbered(tiled.setup, setups),
    )
    return Equations(tiled, Settings(), ParameterIndex(_STARTS * len(points), _STARTS * len(setups)))


def _parameters_of_each_copy(parameters: ParameterIndex) -> Ints:
    every = np.arange(len(parameters))
    return np.hstack([parameters.by_point(every).reshape(_STARTS, -1), parameters.by_setup(every).reshape(_STARTS, -1)])


def _descend(equations: Equations, values: Floats, free_indices: Ints, size_m: float) -> tuple[Floats, Floats]:
    """Levenberg-Marquardt on each copy, with lengths in units of the figure's size. Returns each copy's misfit too."""
    count, rows = free_indices.shape[1], len(equations.observations)
    column = np.full(len(equations.parameters) + 1, count)
    column[free_indices] = np.arange(count)
    row_units = np.where(equations.angular, 1.0, 1 / size_m)
    parameter_units = np.where(equations.parameters.is_coordinate(free_indices[0]), size_m, 1.0)
    damping = np.full(_STARTS, 0.1)

    def misclosures(at: Floats) -> Floats:
        return (equations.linearise(at).misclosure * row_units).reshape(_STARTS, -1)

    current = misclosures(values)
    for _ in range(_ITERATIONS):
        design = np.zeros((rows, count + 1))
        design[np.arange(rows)[:, None], column[equations.indices]] = equations.linearise(values).derivatives
        design = (design[:, :count] * row_units[:, None] * parameter_units).reshape(_STARTS, -1, count)
        normal = design.mT @ design
        normal += (damping + 1e-13 * np.trace(normal, axis1=1, axis2=2))[:, None, None] * np.eye(count)
        tried = values.copy()
        tried[free_indices] += np.linalg.solve(normal, design.mT @ current[:, :, None])[:, :, 0] * parameter_units
        after = misclosures(tried)
        better = (after**2).sum(axis=1) < (current**2).sum(axis=1)
        values[free_indices[better]], current[better] = tried[free_indices[better]], after[better]
        damping = np.clip(np.where(better, damping / 5, damping * 5), 1e-10, 1e6)
    return values, np.sqrt((current**2).mean(axis=1))
