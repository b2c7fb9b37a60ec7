"""Approximate coordinates at the far end of a plumb sight, and beyond it."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.approximation.candidates import found_approximation
from neupunkt.adjustment.partial import PartialNetwork, telling_rows
from neupunkt.arrays import Ints
from neupunkt.model.network import Role
from neupunkt.model.units import HEIGHT

_MOST_LEVELS = 12


def carried_through_shafts(approximation: Approximation, network: PartialNetwork, rows: Ints) -> Approximation:
    """Each point that a plumb sight newly places is taken as known, and the search goes on from there."""
    for _ in range(_MOST_LEVELS):
        coordinates = network.plumbed(approximation.coordinates, rows)
        if np.array_equal(np.isnan(coordinates), np.isnan(approximation.coordinates)):
            break
        approximation = replace(approximation, coordinates=coordinates)
        if np.isnan(coordinates[:, :HEIGHT]).any():
            given = np.where(np.isnan(coordinates), network.given, coordinates).tolist()
            roles = np.where(np.isnan(coordinates), Role.NEW, Role.FIXED).tolist()
            points = tuple(
                replace(point, coordinates=tuple(at), roles=tuple(map(Role, held)))
                for point, at, held in zip(network.points, given, roles, strict=True)
            )
            further = found_approximation(replace(network, points=points), telling_rows(network, rows))[0]
            approximation = replace(further, guessed=[*approximation.guessed, *further.guessed])
    return approximation
