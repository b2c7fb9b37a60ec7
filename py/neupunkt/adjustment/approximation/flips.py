"""The mirror images of a figure: of the whole, and of each flap that hangs on a line or a plane."""

from itertools import combinations

import numpy as np

from neupunkt.adjustment.approximation.descent import Figure
from neupunkt.arrays import Flags, Floats
from neupunkt.model.units import HEIGHT

_UP = np.array([0.0, 0.0, 1.0])
_MOST_FLAPS, _MOST_HINGE_POINTS = 32, 40


def mirror_shifts(places: Floats, origins: Floats, normals: Floats) -> Floats:
    """For each plane, what takes each place to its image."""
    units = (normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(min=1e-9))[:, None]
    shifts: Floats = -2 * units * ((places - origins[:, None]) * units).sum(axis=2, keepdims=True)
    return shifts


def flipped(figure: Figure, places: Floats, adjacent: Flags) -> Floats:
    """Starts that a random change is unlikely to hit, since many points must move at once."""
    is_moving, in_space = np.asarray(figure.free.any(axis=1)), bool(figure.free[:, HEIGHT].any())
    starts = [places[None][:0]]
    if len(held := places[~is_moving]) > 1:
        centred = held - held.mean(axis=0)
        normals = [np.append(np.linalg.svd(centred[:, :HEIGHT])[2][-1], 0.0)]
        normals += [np.linalg.svd(centred)[2][-1], _UP] if in_space else []
        starts.append(places + mirror_shifts(places, held.mean(axis=0)[None], np.array(normals)) * figure.free)
    for size in (2, 3)[: 1 + in_space] if 2 + in_space < len(places) <= _MOST_HINGE_POINTS else ():
        hinges = np.array(list(combinations(range(len(places)), size)))
        is_open = np.ones((len(hinges), len(places)), dtype=bool)
        is_open[np.arange(len(hinges))[:, None], hinges] = False
        reached, links = is_open & ~is_moving, adjacent * 1.0
        while (fresh := (reached @ links > 0) & is_open & ~reached).any():
            reached |= fresh
        flaps = is_open & ~reached
        # A flap that touches fewer points is found with them.
        touches_all = (flaps @ links)[np.arange(len(hinges))[:, None], hinges].all(axis=1)
        chosen = np.flatnonzero(touches_all)[:_MOST_FLAPS]
        first, second, last = (places[hinges[chosen, end]] for end in (0, 1, -1))
        shifts = mirror_shifts(places, first, np.cross(second - first, _UP if size == 2 else last - first))
        starts.append(places + shifts * (flaps[chosen, :, None] & figure.free))
    return np.vstack(starts)
