"""Data snooping: the one observation that is likeliest to be wrong."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.reliability import UNCHECKED, predict, weighted_residual_columns
from neupunkt.adjustment.significance import GlobalTest, OutlierTest
from neupunkt.adjustment.statistics import ObservationStatistics, Use
from neupunkt.numerics import quantiles

# Two rows cannot be told apart when their test values are correlated this closely.
_INSEPARABLE = 0.99


@dataclass(frozen=True)
class Suspect:
    """The likeliest blunder, and the rows that would explain the misclosures just as well."""

    row: int
    inseparable: tuple[int, ...] = ()


def find_suspect(
    measured: Cofactors,
    statistics: ObservationStatistics,
    global_test: GlobalTest | None,
    outlier_test: OutlierTest | None,
) -> Suspect | None:
    system = measured.solution.system
    for use in (Use.SET_ASIDE, Use.REJECTED):
        if len(excluded := np.flatnonzero(statistics.use == use)):
            row = int(excluded[np.argmax(np.nan_to_num(np.abs(statistics.residual / statistics.sd)[excluded]))])
            return Suspect(row, _only_checked_by(measured, statistics, row))
    if global_test is None or outlier_test is None:
        return None
    sizes = np.nan_to_num(np.abs(statistics.standardized_residual))
    row, in_use = int(np.argmax(sizes)), system.rows
    on_its_own = quantiles.normal((1 + system.network.settings.confidence) / 2)
    if not (outlier_test.outliers(sizes)[row] or (global_test.too_large and sizes[row] > on_its_own)):
        return None
    covariances = weighted_residual_columns(measured, np.searchsorted(in_use, [row]))[:, 0]
    correlations = np.abs(covariances) * statistics.blunder_sd[in_use] * statistics.blunder_sd[row]
    inseparable = in_use[(correlations > _INSEPARABLE) & (statistics.use[in_use] == Use.USED) & (in_use != row)]
    return Suspect(row, tuple(inseparable.tolist()))


def _only_checked_by(measured: Cofactors, statistics: ObservationStatistics, row: int) -> tuple[int, ...]:
    """The rows in use that this excluded one alone would check, so that the error may as well be theirs."""
    prediction, in_use = predict(measured.solution, np.array([row])), measured.solution.system.rows
    design = prediction.equations.design_rows(np.nan_to_num(prediction.linearised.derivatives), np.array([0]))
    shifts = measured.times(design)
    variance = prediction.sds[0] ** 2 + (design * shifts).sum()
    gained = (measured.design_times(shifts)[:, 0] / measured.solution.sds) ** 2 / variance
    alone = (gained > UNCHECKED) & (statistics.redundancy_number[in_use] < 0.02 * gained)
    return tuple(in_use[alone & (statistics.use[in_use] == Use.USED)].tolist())
