"""The network as it is solved: with its control released or completed, as the datum setting says."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.partial import PartialNetwork, with_plumb_sights
from neupunkt.arrays import Flags, Ints
from neupunkt.model.kinds import IS_POSITION, USES_AXIS
from neupunkt.model.network import Network, Role
from neupunkt.model.units import EAST, HEIGHT, NORTH


def with_chosen_datum(network: Network) -> Network:
    """Points and rows keep their numbers."""
    network = with_plumb_sights(_without_placeholders(network))
    everything = np.ones_like(network.roles, dtype=bool)
    if network.settings.datum == "auto":
        return with_datum_on(network, everything & (network.roles != Role.FIXED))
    if network.settings.datum == "free":
        return freed(network, everything)
    return network


def freed(network: Network, datum: Flags) -> Network:
    """With all control released, and inner constraints on these coordinates."""
    observations = network.observations
    released = replace(observations, off=observations.off | IS_POSITION[observations.kind])
    roles = np.where(datum, Role.DATUM, Role.NEW).tolist()
    points = (
        replace(point, roles=tuple(map(Role, chosen)), covariance=None)
        for point, chosen in zip(network.points, roles, strict=True)
    )
    return replace(network, points=tuple(points), observations=released)


def has_control(network: Network) -> bool:
    """Whether a coordinate is fixed, observed or a datum on an axis that the observations need."""
    observations = network.observations
    is_position = IS_POSITION[observations.kind]
    given = (network.roles != Role.NEW).any(axis=0) | USES_AXIS[observations.kind[is_position]].any(axis=0)
    return bool((given & USES_AXIS[observations.kind].any(axis=0)).any())


def _without_placeholders(network: Network) -> Network:
    """Three or more unfixed points at one and the same place, such as 0 0, have not really been given one."""
    places = network.given[:, NORTH] + 1j * network.given[:, EAST]
    loose = np.flatnonzero(~np.isnan(places) & (network.roles[:, :HEIGHT] != Role.FIXED).all(axis=1))
    loose = loose[np.argsort(places[loose])]
    third = np.flatnonzero(places[loose[2:]] == places[loose[:-2]])
    if not len(third):
        return network
    points = list(network.points)
    for index in set(loose[third[:, None] + np.arange(3)].ravel().tolist()):
        points[index] = replace(points[index], coordinates=(np.nan, np.nan, points[index].coordinates[HEIGHT]))
    return replace(network, points=tuple(points))


def with_datum_on(network: Network, chosen: Flags) -> Network:
    points = list(network.points)
    roles = np.where(chosen, Role.DATUM, network.roles).tolist()
    for index in np.flatnonzero(chosen.any(axis=1)).tolist():
        covariance = points[index].covariance if Role.FIXED in roles[index] else None
        points[index] = replace(points[index], roles=tuple(map(Role, roles[index])), covariance=covariance)
    return replace(network, points=tuple(points))


def used_axes(network: Network, rows: Ints) -> Flags:
    """For each point, which of east, north and height these rows depend on."""
    observations = network.observations
    used = np.zeros((len(network.points), 3), dtype=bool)
    if isinstance(network, PartialNetwork):
        places, sides, axes = np.nonzero(network.uses(rows))
        used[observations.ends[rows[places], sides], axes] = True
        return used
    for axis in range(3):
        used[observations.ends[rows[USES_AXIS[observations.kind[rows], axis]]], axis] = True
    return used


def needs_any(network: Network, rows: Ints, coordinates: Flags) -> Flags:
    """For each of the rows, whether it would depend on one of the marked coordinates, were no sight detached."""
    if not coordinates.any():
        return np.zeros(len(rows), dtype=bool)
    observations = network.observations
    touched: Flags = (USES_AXIS[observations.kind[rows]][:, None, :] & coordinates[observations.ends[rows]]).any((1, 2))
    return touched
