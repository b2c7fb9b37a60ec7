"""The Helmert transformation: shift, turn and scale between two sets of positions."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from neupunkt.adjustment.approximation.clues import TOLERANCE

_MOST_SAMPLES = 8


class Helmert(NamedTuple):
    factor: complex
    shift: complex
    mirrored: bool = False
    # The median misfit as a share of the points' spread.
    misfit: float = 0.0
    # Whether no other move could fit as well.
    proven: bool = True

    def __call__(self, position: complex) -> complex:
        return self.factor * (position.conjugate() if self.mirrored else position) + self.shift


def fit_helmert(pairs: list[tuple[complex, complex]], *, rigid: bool, mirrored: bool = False) -> Helmert | None:
    """From the first of each pair to the second, disregarding pairs that are far out. None if the points coincide."""
    sources, targets = np.array(pairs).T
    sources = sources.conj() if mirrored else sources
    spread = float(np.abs(sources - sources.mean()).mean())
    samples = range(0, len(pairs), 1 + len(pairs) // _MOST_SAMPLES)
    best: tuple[float, NDArray[np.bool_]] | None = None
    for chosen in [list(range(len(pairs))), *map(list, combinations(samples, 2))]:
        if (fit := _least_squares(sources[chosen], targets[chosen], rigid=rigid)) is not None:
            gaps = np.abs(fit[0] * sources + fit[1] - targets) / (abs(fit[0]) * spread)
            typical = float(np.sort(gaps)[min(len(gaps) // 2 + 1, len(gaps) - 1)])
            if best is None or typical < best[0]:
                best = typical, gaps <= max(3 * typical, TOLERANCE)
    fit = None if best is None else _least_squares(sources[best[1]], targets[best[1]], rigid=rigid)
    return None if best is None or fit is None else Helmert(*fit, mirrored, best[0])


def _least_squares(
    sources: NDArray[np.complex128], targets: NDArray[np.complex128], *, rigid: bool
) -> tuple[complex, complex] | None:
    centred = sources - sources.mean()
    product = complex((centred.conj() * (targets - targets.mean())).sum())
    if abs(product) < 1e-9:
        return None
    factor = product / (abs(product) if rigid else float((np.abs(centred) ** 2).sum()))
    return factor, complex(targets.mean() - factor * sources.mean())
