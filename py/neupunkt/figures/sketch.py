"""Places for the points of a network that has no plan or only a part of one, such as a levelling."""

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.model.network import Network
from neupunkt.numerics.graph import layout, simple_edges

_MOST_RELAXED = 200
_SPACING_M = 100.0


def sketch(network: Network, known: Floats) -> Floats:
    """It is turned, and mirrored if need be, to look like the `known` places. They are NaN for most points."""
    places = _spaced(network)
    is_known = ~np.isnan(known[:, 0])
    if np.count_nonzero(is_known) < 2:
        return places
    drawn, true = places[is_known], known[is_known]
    left, _, right = np.linalg.svd((drawn - drawn.mean(axis=0)).T @ (true - true.mean(axis=0)))
    turned: Floats = places @ left @ right
    return turned


def _spaced(network: Network) -> Floats:
    """Points are about as far apart as the number of lines between them."""
    count, ends = len(network.points), network.observations.ends
    edges = simple_edges(ends[:, 0], ends[:, 1], count)
    if count > _MOST_RELAXED:
        hops = layout(edges, count)
        return _SPACING_M * np.column_stack([hops[:, 0] - hops[:, 1], 2 * hops[:, 2] - hops[:, 0] - hops[:, 1]])
    apart = np.full((count, count), np.inf)
    apart[edges[:, 0], edges[:, 1]] = apart[edges[:, 1], edges[:, 0]] = 1.0
    np.fill_diagonal(apart, 0.0)
    for via in range(count):
        np.minimum(apart, apart[:, via, None] + apart[via], out=apart)
    apart[np.isinf(apart)] = apart.max(where=np.isfinite(apart), initial=0.0) + 1
    # Classical scaling gives the start, and stress majorisation evens out the spacing.
    centring = np.eye(count) - 1 / count
    strengths, directions = np.linalg.eigh(-centring @ apart**2 @ centring / 2)
    roots = (directions * np.sqrt(strengths.clip(min=0)))[:, ::-1]
    places = roots[:, 0] + 1j * roots[:, min(1, count - 1)] + 0.05 * np.exp(2.4j * np.arange(count))
    weights = np.divide(1, apart**2, out=np.zeros_like(apart), where=apart > 0) + np.eye(count)
    for _ in range(60):
        offsets = places[:, None] - places
        places = (weights * (places + apart * offsets / np.abs(offsets).clip(min=1e-9))).sum(axis=1) / weights.sum(
            axis=1
        )
    return np.column_stack([_SPACING_M * places.real, _SPACING_M * places.imag])
