"""What each observation and each control point adds to a point's variance (after Ackerl 1949, for any network)."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.methods.remembering import remembered
from neupunkt.model.kinds import IS_POSITION
from neupunkt.model.network import NO_POINT
from neupunkt.model.units import PLAN

NO_ROW = -1


@dataclass(frozen=True)
class Budget:
    """The sources, the largest first. Each is a row of the network or a control point, and has -1 for the other."""

    rows: Ints
    points: Ints
    # Of east and north. They add up to the point's covariance.
    covariances: Floats

    @property
    def variances(self) -> Floats:
        """Two correlated sources have half of their common term each, so such a share may be negative."""
        variances: Floats = self.covariances[:, 0, 0] + self.covariances[:, 1, 1]
        return variances


@remembered
def budget_of(result: Result, point: int) -> Budget:
    """The covariance Q is Q Aᵀ P A Q in any datum, which is a sum over the rows."""
    model, plan = result.linear_model, result.linear_model.parameters.of_points(point, PLAN)
    seen, used = model.cofactors_with_rows(plan), model.observations
    gains = np.column_stack([model.weighted(column) for column in seen.T])
    by_row = result.covariance_scale * seen[:, :, None] * gains[:, None, :]
    by_row = (by_row + by_row.mT) / 2

    owners, effects = model.control_errors(plan)
    shifts, is_control = effects.T, IS_POSITION[used.kind]
    owners = np.concatenate([owners, used.station[is_control]])
    by_point = np.zeros((len(result.coordinates), 2, 2))
    np.add.at(by_point, owners, np.concatenate([shifts[:, :, None] * shifts[:, None, :], by_row[is_control]]))
    control = np.flatnonzero(np.bincount(owners))

    rows = model.rows[~is_control]
    budget = Budget(
        np.concatenate([rows, np.full(len(control), NO_ROW)]),
        np.concatenate([np.full(len(rows), NO_POINT), control]),
        np.concatenate([by_row[~is_control], by_point[control]]),
    )
    order = np.argsort(-budget.variances, kind="stable")
    return Budget(budget.rows[order], budget.points[order], budget.covariances[order])
