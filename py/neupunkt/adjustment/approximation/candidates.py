"""Sets of approximate coordinates to try: the given ones where they fit, and those found from the observations."""

from collections.abc import Callable, Iterator

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.gross import is_gross
from neupunkt.adjustment.control import needs_any, used_axes
from neupunkt.adjustment.equations import Equations, Linearised
from neupunkt.adjustment.partial import telling_rows
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.kinds import COORDINATE, IS_POSITION
from neupunkt.model.network import Network, Role


def approximations(network: Network, rows: Ints) -> Iterator[tuple[Approximation, Ints]]:
    """Each with the rows that miss it grossly. The likeliest comes first, and the next is made only when asked for."""
    given = _with_observed(network, rows, network.given)
    wanted = used_axes(network, rows)
    if not (wanted & np.isnan(given)).any():
        as_given = Approximation(given), gross_rows(network, rows, given)
        if not len(as_given[1]):
            yield as_given
            yield found_approximation(network, rows)
        else:
            both = [as_given, found_approximation(network, rows)]
            yield from sorted(both, key=lambda tried: (tried[0].is_hopeless, len(tried[1])))
        return
    yield found_approximation(network, rows)
    if (wanted & ~np.isnan(given) & (network.roles != Role.FIXED)).any():
        yield found_approximation(network, rows, trusting=True)


def found_approximation(network: Network, rows: Ints, *, trusting: bool = False) -> tuple[Approximation, Ints]:
    """From the control alone or, if `trusting`, from all given coordinates."""
    # Loaded here, since most large projects bring their coordinates.
    from neupunkt.adjustment.approximation.finder import approximate

    fixed = network.roles == Role.FIXED
    hints = _with_observed(network, rows, network.given)
    control = _with_observed(network, rows, np.where(fixed, network.given, np.nan))
    measured = telling_rows(network, rows[~network.observations.planned[rows]])
    approximation = approximate(network, measured, control, hints, trusting=trusting)
    unreached = np.isnan(approximation.coordinates) & ~np.isnan(hints)
    unreached[list(approximation.alternatives)] = False
    approximation.coordinates = np.where(fixed | unreached, hints, approximation.coordinates)
    return approximation, gross_rows(network, rows, approximation.coordinates)


def gross_rows(
    network: Network,
    rows: Ints,
    coordinates: Floats,
    judge: Callable[[Equations, Linearised, Floats], Flags] = is_gross,
) -> Ints:
    """Those of the rows that these coordinates contradict grossly."""
    rows = rows[~needs_any(network, rows, np.isnan(coordinates))]
    equations = Equations.of(network, rows)
    return rows[judge(equations, equations.linearise(equations.values_at(coordinates)), coordinates)]


def _with_observed(network: Network, rows: Ints, coordinates: Floats) -> Floats:
    """With observed coordinates in the gaps."""
    observations = network.observations
    rows = rows[IS_POSITION[observations.kind[rows]] & ~observations.planned[rows]]
    observed = np.full_like(coordinates, np.nan)
    observed[observations.station[rows], observations.kind[rows] - COORDINATE[0].code] = observations.value[rows]
    return np.where(np.isnan(coordinates), observed, coordinates)
