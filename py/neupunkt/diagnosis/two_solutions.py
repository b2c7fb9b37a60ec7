"""A point with two positions, or more, between which the observations do not decide."""

import math
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation.candidates import gross_rows
from neupunkt.arrays import Floats, Ints
from neupunkt.diagnosis.attempts import LostPoints
from neupunkt.messages import Listing, coded, listing, msg
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, Remedy
from neupunkt.model.units import AXIS_LABELS, Units


def offer_both(lost: LostPoints, point: int, both: Floats) -> Problem:
    network, name = lost.network, lost.network.names[point]
    places, remedies, contradicted = [], [], set[int]()
    rows = _rows_near(network, lost.rows, point)
    for position in both:
        tried = lost.known.copy()
        tried[point] = np.where(np.isnan(position), lost.known[point], position)
        gross = gross_rows(network, rows, tried)
        contradicted |= set(gross[(network.observations.ends[gross] == point).any(axis=1)].tolist())
        places.append(_as_written(position, network.settings.units))
        at = [None if math.isnan(value) else value for value in position.tolist()]
        remedies.append(Remedy(msg("Take {place}", place=places[-1]), {"op": "place", "name": name, "at": at}))
    if len(places) == 2:
        message = coded(
            "two-solutions",
            "{point} has two solutions that the observations do not tell apart: {places}. "
            "Give approximate coordinates to choose one, or add an observation.",
            point=name,
            places=listing(places, None, "or"),
        )
    else:
        message = coded(
            "several-solutions",
            "{point} has several solutions that the observations do not tell apart, such as {places}. "
            "Give approximate coordinates to choose one, or add observations.",
            point=name,
            places=listing(places, None, "or"),
        )
    if contradicted:
        observations = listing(map(network.describe, sorted(contradicted)), 3)
        message = message.then(msg("Check the {observations} too: there is a gross error.", observations=observations))
    doubt = msg("a second solution for {points}", points=network.listed([point]))
    return replace(network.point_problem([point], message, remedies=tuple(remedies)), doubt=doubt)


def _rows_near(network: Network, rows: Ints, point: int) -> Ints:
    """Those of the point, with the whole of the sets that they are in."""
    observations = network.observations
    setups, own = observations.setup[rows], (observations.ends[rows] == point).any(axis=1)
    in_set = np.zeros(observations.setup_count + 1, dtype=bool)
    in_set[setups[own & (setups >= 0)]] = True
    near: Ints = rows[own | in_set[setups]]
    return near


def _as_written(position: Floats, units: Units) -> Listing:
    coordinates = (
        msg("{axis} {value:.2f}", axis=AXIS_LABELS[word], value=float(sign * position[axis] / units.length_m))
        for word, (axis, sign) in zip([*units.axes, "height"], units.columns, strict=True)
        if not math.isnan(position[axis])
    )
    return listing(coordinates, None, ",")
