"""Adjusts again, for what is not linear. The work is bounded, since broken networks are what the page sees most."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.candidates import found_approximation, gross_rows
from neupunkt.adjustment.control import used_axes
from neupunkt.arrays import Ints
from neupunkt.diagnosis.attempts import Attempt, attempt_from
from neupunkt.diagnosis.screening import without
from neupunkt.model.network import Network, Role
from neupunkt.numerics.pattern import TooDenseError

# Work is counted, not timed, in about seconds on a desktop. One pass adjusts the network once.
_WORK, _WORK_FOR_A_ROW, _OVERHEAD_ROWS = 0.45, 8e-6, 300
# Whatever the size of the network, it may be adjusted this often.
_LEAST_PASSES = 4
_ITERATIONS = 15
_FITTING_RATIO, _AMPLE_DOF = 3.0, 20


class Trials:
    def __init__(self, network: Network, rows: Ints, first: Attempt) -> None:
        self._rows, self._first, self._first_roles = rows, first, network.roles
        solution = first.solution
        # Whether so many rows fit that the coordinates cannot have been misled.
        self.is_anchored = (
            solution is not None
            and not first.lost_count
            and first.sigma0_ratio < _FITTING_RATIO
            and solution.dof > _AMPLE_DOF * (len(first.set_aside) + 1)
        )
        self._pass = _WORK_FOR_A_ROW * (len(rows) + _OVERHEAD_ROWS)
        self._left = max(_WORK, _LEAST_PASSES * self._pass)

    @property
    def is_spent(self) -> bool:
        return self._left <= 0

    def spend_a_pass(self) -> None:
        self._left -= self._pass

    def adjusted(self, mended: Network, start: Approximation) -> Attempt | None:
        """None unless fewer rows are gross than at first, or none."""
        rows = self._rows[~mended.observations.off[self._rows]]
        tolerated = max(len(self._first.set_aside) - 1, 0)
        try:
            approximation, gross = self._continued(mended, rows, start)
            if len(gross) and self._left > self._first.approximation.work and not self.is_anchored:
                afresh = self.found(mended, rows)
                if len(afresh[1]) < len(gross):
                    approximation, gross = afresh
            if len(gross) > tolerated or approximation.is_hopeless:
                return None
            self.spend_a_pass()
            attempt = attempt_from(approximation, mended, without(rows, gross), _ITERATIONS)
        except TooDenseError:
            return None
        attempt.set_aside = gross
        return attempt if attempt.estimate else None

    def found(self, network: Network, rows: Ints, *, trusting: bool = False) -> tuple[Approximation, Ints]:
        approximation, gross = found_approximation(network, rows, trusting=trusting)
        self._left -= self._pass + approximation.work
        return approximation, gross

    def completed(self, network: Network, rows: Ints, start: Approximation) -> tuple[Approximation, Ints]:
        """With the coordinates that it lacks found from those that it has."""
        coordinates = np.where(network.roles == Role.FIXED, network.given, start.coordinates)
        if not (used_axes(network, rows) & np.isnan(coordinates)).any():
            return replace(start, coordinates=coordinates), gross_rows(network, rows, coordinates)
        places = coordinates.tolist()
        points = (replace(point, coordinates=tuple(at)) for point, at in zip(network.points, places, strict=True))
        return self.found(replace(network, points=tuple(points)), rows, trusting=True)

    def _continued(self, network: Network, rows: Ints, start: Approximation) -> tuple[Approximation, Ints]:
        """The points of rows that miss grossly are found again, since the mistake may have misplaced them.

        In an anchored network only released control can be misplaced.
        """
        approximation, gross = self.completed(network, rows, start)
        coordinates = approximation.coordinates.copy()
        if self.is_anchored:
            coordinates[(network.roles == Role.DATUM) & (self._first_roles != Role.DATUM)] = np.nan
        else:
            coordinates[network.observations.ends[gross]] = np.nan
        if not len(gross) or self.is_spent or np.array_equal(coordinates, approximation.coordinates, equal_nan=True):
            return approximation, gross
        again = self.completed(network, rows, replace(start, coordinates=coordinates))
        return again if len(again[1]) < len(gross) else (approximation, gross)


def reached(attempt: Attempt) -> Approximation:
    """Its approximation, with the adjusted coordinates where it has them."""
    approximation = attempt.approximation
    if attempt.solution is None:
        return approximation
    return replace(approximation, coordinates=attempt.solution.coordinates)
