"""What an estimate says of each observation."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from neupunkt.adjustment.control import needs_any
from neupunkt.adjustment.iteration import Solution
from neupunkt.adjustment.reliability import Reliability, predict, reliability_of
from neupunkt.adjustment.significance import detectable_multiple
from neupunkt.adjustment.solving import Estimate
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.network import Role


class Use(IntEnum):
    """What became of a row."""

    USED = 0
    PLANNED = 1
    OFF = 2
    # Its point or its part of the network could not be determined.
    LEFT_OUT = 3
    # A gross error.
    SET_ASIDE = 4
    # By the robust run.
    REJECTED = 5


@dataclass(frozen=True)
class ObservationStatistics:
    """One entry for each row of the network, NaN where it does not apply. Angles are clockwise."""

    use: Ints
    computed: Floats
    # Adjusted minus observed.
    residual: Floats
    # A priori.
    sd: Floats
    redundancy_number: Floats
    # Baarda's w: the residual over its a priori standard deviation.
    standardized_residual: Floats
    # The row's error, if it alone is wrong, and the a priori standard deviation of that estimate.
    blunder: Floats
    blunder_sd: Floats
    sight_m: Floats

    @property
    def minimal_detectable_bias(self) -> Floats:
        return detectable_multiple() * self.blunder_sd

    def error_of(self, row: int) -> float:
        """By how much it is too large if it alone is wrong. A row that took no part shows that as its residual."""
        return float(self.blunder[row] if self.use[row] == Use.USED else -self.residual[row])


def observation_statistics(
    estimate: Estimate, adjusted: Flags, set_aside: Ints, rejected: Ints
) -> ObservationStatistics:
    solution = estimate.solution
    network, in_use = solution.system.network, solution.system.rows
    observations = network.observations
    planned = observations.planned[in_use]
    use = np.where(observations.off, Use.OFF, Use.LEFT_OUT)
    use[in_use] = np.where(planned, Use.PLANNED, Use.USED)
    use[set_aside], use[rejected] = Use.SET_ASIDE, Use.REJECTED

    def for_all_rows(values: Floats) -> Floats:
        full = np.full(len(use), np.nan)
        full[in_use] = values
        return full

    now = reliability_of(estimate.measured)
    later = now if estimate.cofactors is estimate.measured else reliability_of(estimate.cofactors)
    statistics = ObservationStatistics(
        use=use,
        computed=for_all_rows(solution.final.computed),
        residual=for_all_rows(np.where(planned, np.nan, -solution.final.misclosure)),
        sd=for_all_rows(solution.sds),
        redundancy_number=for_all_rows(np.where(planned, later.redundancy_number, now.redundancy_number)),
        standardized_residual=for_all_rows(np.where(planned, np.nan, now.standardized_residual)),
        blunder=for_all_rows(np.where(planned, np.nan, now.blunder)),
        blunder_sd=for_all_rows(np.where(planned, later.blunder_sd, now.blunder_sd)),
        sight_m=for_all_rows(solution.final.sight_m),
    )
    if len(twins := np.flatnonzero(in_use[1:] == in_use[:-1])):
        _join_tilts(statistics, solution, now, twins)
    # A row that took no part still shows how far it is from the result.
    others = np.flatnonzero((use >= Use.OFF) & ~observations.planned)
    others = others[~needs_any(network, others, ~adjusted & (network.roles != Role.FIXED))]
    if len(others):
        prediction = predict(solution, others)
        statistics.residual[others], statistics.sd[others] = -prediction.misclosure, prediction.sds
        statistics.computed[others] = observations.value[others] - prediction.misclosure
        statistics.sight_m[others] = prediction.linearised.sight_m
    return statistics


def _join_tilts(statistics: ObservationStatistics, solution: Solution, checks: Reliability, twins: Ints) -> None:
    """A plumb sight's two equations as one row: their whole tilt and redundancy, and the test of the worse."""
    rows, both = solution.system.rows[twins], twins[:, None] + np.arange(2)
    observed = solution.system.network.observations.value[rows]
    tilts = np.hypot(*solution.final.misclosure[both].T)
    statistics.computed[rows] = np.where(observed < np.pi / 2, tilts, np.pi - tilts)
    statistics.residual[rows] = statistics.computed[rows] - observed
    statistics.redundancy_number[rows] = checks.redundancy_number[both].sum(axis=1)
    worse = twins + np.nan_to_num(np.abs(checks.standardized_residual[both]), nan=-1.0).argmax(axis=1)
    statistics.blunder[rows] = -np.copysign(checks.blunder[worse], statistics.residual[rows])
    statistics.blunder_sd[rows] = checks.blunder_sd[worse]
    statistics.standardized_residual[rows] = -statistics.blunder[rows] / statistics.blunder_sd[rows]
