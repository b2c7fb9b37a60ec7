"""What the model leaves out, where it matters."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats
from neupunkt.diagnosis.remedies import SCALE_A_PRIORI
from neupunkt.messages import coded_n, msg
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import IS_FROM_NORTH, IS_RANGED, IS_VERTICAL_ANGLE
from neupunkt.model.problems import Problem
from neupunkt.model.units import HEIGHT

# With fewer degrees of freedom, a good fit is no evidence that the stated precision is too modest.
_TELLING_DOF = 10
# Where the lower bound of the global test is this near 1, luck has no room.
_WELL_ESTIMATED = 0.9


def neglected_effects(result: Result) -> list[Problem]:
    settings, kinds, problems = result.network.settings, result.network.observations.kind, []
    has_heights = not np.isnan(result.coordinates[:, HEIGHT]).all()
    if settings.level is None and has_heights and (IS_RANGED | IS_VERTICAL_ANGLE)[kinds].any():
        from neupunkt.diagnosis.round_earth import earth_warnings

        problems += earth_warnings(result)
    grid = settings.projection
    if grid and not (grid.grid_azimuths or grid.true_azimuths) and IS_FROM_NORTH[kinds].any():
        from neupunkt.diagnosis.north import north_warnings

        problems += north_warnings(result, grid)
    return problems + _lucky_fit(result)


def _lucky_fit(result: Result) -> list[Problem]:
    """Points that keep the tolerance only because their ellipses are scaled by a fit that may be chance."""
    network, test, tolerance_m = result.network, result.global_test, result.network.settings.tolerance_m
    if not (tolerance_m and test and result.is_scaled and test.ratio < 1 and test.lower < _WELL_ESTIMATED):
        return []

    def major_m(ratio: float) -> Floats:
        return ellipse_axes(result.covariances + (ratio**2 - result.covariance_scale) * result.point_cofactors)[0]

    likely = min(test.ratio / test.lower, 1.0) if result.dof >= _TELLING_DOF else 1.0
    lucky = np.flatnonzero(result.in_plan & ~result.over_tolerance & (major_m(likely) > tolerance_m)).tolist()
    if not lucky:
        return []
    message = coded_n(
        "tolerance-passed-by-luck",
        "The tolerance of {tolerance} is kept at {points} only because the ellipses are scaled by a σ₀ ratio of "
        "{ratio:.2f}, which may be luck with {count:,} redundant observation. A priori the major semi-axis is up to "
        "{size}. To judge by the stated precision, use 'scaling apriori'.",
        "The tolerance of {tolerance} is kept at {points} only because the ellipses are scaled by a σ₀ ratio of "
        "{ratio:.2f}, which may be luck with {count:,} redundant observations. A priori the major semi-axis is up to "
        "{size}. To judge by the stated precision, use 'scaling apriori'.",
        result.dof,
        tolerance=network.settings.units.show_small_length(tolerance_m),
        points=network.listed(lucky),
        ratio=test.ratio,
        size=network.settings.units.show_small_length(major_m(1.0)[lucky].max()),
    )
    problem = network.point_problem(lucky, message, remedies=(SCALE_A_PRIORI,))
    return [replace(problem, doubt=msg("a tolerance kept by a lucky fit"))]
