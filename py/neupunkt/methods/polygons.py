"""Plane polygons. Places are complex numbers, north + i east."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from neupunkt.arrays import Floats

Places = NDArray[Any]

_OUTLINE_SAMPLES = 300


def _cross(first: Any, second: Any) -> Any:
    """Positive if the second points to the left of the first."""
    return (first * second.conjugate()).imag


def convex_hull(places: Places) -> Places:
    """Anticlockwise, by Andrew's monotone chain."""
    ordered, hull = places[np.lexsort((places.real, places.imag))].tolist(), []
    for side in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for place in side:
            while len(chain) > 1 and _cross(chain[-1] - chain[-2], place - chain[-2]) <= 0:
                chain.pop()
            chain.append(place)
        hull += chain[:-1]
    return np.array(hull, dtype=complex)


def area(polygon: Places) -> float:
    """Negative if it runs clockwise."""
    return float(_cross(polygon - polygon[0], np.roll(polygon, -1) - polygon[0]).sum()) / 2


def crosses_itself(polygon: Places) -> bool:
    edges, ends = np.roll(polygon, -1) - polygon, np.roll(polygon, -1)
    straddles = _cross(edges[:, None], polygon - polygon[:, None]) * _cross(edges[:, None], ends - polygon[:, None])
    apart = straddles < -1e-9 * np.abs(edges[:, None] * edges) ** 2
    return bool((apart & apart.T).any())


def signed_depth(polygon: Places, places: Places) -> Floats:
    """The distance to its boundary, positive inside."""
    nearest, inside = np.full(len(places), np.inf), np.zeros(len(places), dtype=bool)
    for start, end in zip(polygon.tolist(), np.roll(polygon, -1).tolist(), strict=True):
        offsets, edge = places - start, end - start
        nearest = np.minimum(nearest, np.abs(offsets - edge * (offsets / edge).real.clip(0, 1)))
        level = (start.real > places.real) != (end.real > places.real)
        inside ^= level & ((_cross(edge, offsets) > 0) == (edge.real > 0))
    return np.where(inside, nearest, -nearest)


def inward_offsets(polygon: Places, depth: float) -> Places:
    """For each edge, the step of this length at right angles to it, towards the inside."""
    edges = np.roll(polygon, -1) - polygon
    return np.asarray(-1j * edges / np.abs(edges) * np.copysign(depth, area(polygon)))


def inner_outline(polygon: Places, depth: float) -> Places:
    """Places at this depth inside it, in its order. They are close enough together to be drawn as a line."""
    edges = np.roll(polygon, -1) - polygon
    inward = inward_offsets(polygon, depth)
    parts = []
    for start, edge, offset, onward in zip(polygon, edges, inward, np.roll(inward, -1), strict=True):
        parts.append(
            start + offset + edge * np.linspace(0, 1, 2 + int(_OUTLINE_SAMPLES * abs(edge) / np.abs(edges).sum()))
        )
        parts.append(start + edge + offset * np.exp(1j * np.angle(onward / offset) * np.linspace(0, 1, 6)))
    places = np.concatenate(parts)
    return np.asarray(places[signed_depth(polygon, places) > depth * (1 - 1e-6)])
