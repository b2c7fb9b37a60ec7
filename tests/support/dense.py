"""A textbook adjustment with dense matrices and numerical derivatives, which shares no solver code with the engine."""

from dataclasses import dataclass

import numpy as np

from neupunkt.model.kinds import KINDS


@dataclass
class Dense:
    """At the engine's solution. `step` would move it if that were not the least-squares one."""

    step: np.ndarray
    covariance: np.ndarray
    redundancy: np.ndarray
    standardized: np.ndarray
    square_sum: float


def _value(name, row, points, observations):
    def sight(end):
        east, north, rise = points[end] - points[observations.station[row]]
        return east, north, rise + observations.target_height[row] - observations.instrument_height[row]

    if name in ("east", "north", "height"):
        return points[observations.station[row]][("east", "north", "height").index(name)]
    east, north, rise = sight(observations.target[row])
    if name == "angle":
        return np.arctan2(east, north) - np.arctan2(*sight(observations.backsight[row])[:2])
    plan = np.hypot(east, north)
    values = {"distance": plan, "slope": np.hypot(plan, rise), "zenith": np.arctan2(plan, rise)}
    values |= {"vector_east": east, "vector_north": north, "vector_height": rise, "height_difference": rise}
    return values.get(name, np.arctan2(east, north))


def dense(result, datum=None):
    """`datum` marks the coordinates whose shifts are least in a free network. The covariance is over all of them."""
    observations, origin = result.network.observations, np.nan_to_num(result.coordinates)
    kinds = [KINDS[code] for code in observations.kind]
    angular = np.array([kind.angular for kind in kinds])

    def gaps(points, reference):
        gap = np.array([_value(kind.name, row, points, observations) for row, kind in enumerate(kinds)]) - reference
        return np.where(angular, (gap + np.pi) % (2 * np.pi) - np.pi, gap)

    computed = gaps(origin, 0.0)
    nudges = 1e-3 * np.eye(origin.size).reshape(-1, *origin.shape)
    by_coordinate = (
        np.array([gaps(origin + nudge, computed) - gaps(origin - nudge, computed) for nudge in nudges]).T / 2e-3
    )
    sets = -1.0 * (observations.setup[:, None] == np.arange(observations.setup_count))
    zeros = np.array([gaps(origin, observations.value)[np.argmin(column)] for column in sets.T])
    misclosure = -gaps(origin, observations.value - sets @ zeros)
    free = result.adjusted.ravel()
    design = np.hstack([by_coordinate[:, free], sets])
    covariance = np.diag(result.statistics.sd**2)
    for block in result.network.blocks:
        covariance[np.ix_(block.rows, block.rows)] = block.matrix
    weights = np.linalg.inv(covariance)
    normal = design.T @ weights @ design
    scale = np.sqrt(normal.diagonal())
    border = np.linalg.eigh(normal / np.outer(scale, scale))[1][:, : result.defect] / scale[:, None]
    if result.defect:
        border *= np.append(datum.ravel()[free], np.zeros(sets.shape[1]))[:, None] * scale.min() ** 2
    bordered = np.block([[normal, border], [border.T, np.zeros((result.defect,) * 2)]])
    cofactors = np.linalg.inv(bordered)[: len(normal), : len(normal)]
    gain = cofactors @ design.T @ weights
    residuals = design @ gain @ misclosure - misclosure
    kept = np.eye(len(design)) - design @ gain
    count = np.count_nonzero(free)
    spread = np.zeros((origin.size, origin.size))
    spread[np.ix_(free, free)] = cofactors[:count, :count]
    square_sum = residuals @ weights @ residuals
    spread *= square_sum / result.dof if result.is_scaled else 1.0
    stated = np.zeros_like(spread)
    for index, point in enumerate(result.network.points):
        if point.covariance is not None:
            stated[3 * index : 3 * index + 3, 3 * index : 3 * index + 3] = point.covariance
    carried = np.eye(origin.size)
    carried[free] = -(gain @ by_coordinate)[:count]
    standardized = weights @ residuals / np.sqrt((weights @ kept).diagonal().clip(min=1e-30))
    return Dense(
        (gain @ misclosure)[:count], spread + carried @ stated @ carried.T, kept.diagonal(), standardized, square_sum
    )
