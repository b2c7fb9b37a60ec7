"""What the user should know before trusting a transition: of its fit, and of its zone."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from neupunkt.messages import Coded, coded, coded_n, listing
from neupunkt.methods.helmert import AFFINE, HELMERT, NO_FIT

if TYPE_CHECKING:
    from neupunkt.methods.transition import Transition

# Beyond this the lists are not two versions of one network, or need a fit.
_MOST_RESIDUAL_SHARE = 0.01
_STEEP = 1e-3


def fit_warnings(transition: "Transition") -> Iterator[Coded]:
    lengths = np.abs(transition.residuals)
    worst = int(np.argmax(lengths))
    others = math.sqrt((np.delete(lengths, worst) ** 2).mean()) if len(lengths) > 4 else math.inf
    if lengths[worst] > _MOST_RESIDUAL_SHARE * transition.extent_m:
        yield _disagreement(transition.fit, float(lengths[worst]), transition.identical[worst])
    elif lengths[worst] > max(3 * others, 0.01):
        yield coded(
            "identical-point-stands-out",
            "The residual of {point} is far larger than the others. A wrong point would be met exactly and bend its "
            "surroundings, so check it, or leave it out.",
            point=transition.identical[worst],
        )
    if (transition.fit, len(lengths)) == (HELMERT, 2):
        yield coded("fit-unchecked", "The Helmert transformation needs all 2 identical points, so nothing checks it.")
    elif (transition.fit, len(lengths)) == (AFFINE, 3):
        yield coded("fit-unchecked", "The affine fit needs all 3 identical points, so nothing checks it.")
    if abs(transition.transformation.shear) > abs(transition.transformation.turn):
        yield coded("fit-mirrors", "The fit mirrors the network. One list may have its coordinates in the other order.")


def zone_warnings(transition: "Transition") -> Iterator[Coded]:
    if not transition.active.any():
        if transition.zone_m:
            yield coded("zone-without-points", "No identical point lies in the zone, so only the fit is applied.")
        return
    if transition.zone_m and not transition.has_core:
        yield coded("zone-leaves-no-core", "The zone is so wide that no core is left: every point moves.")
    elif transition.zone_m and transition.distortion[0] > _STEEP:
        yield coded(
            "zone-too-steep", "The zone distorts by more than 1 mm in a metre. A wider one would bend more gently."
        )
    points = zip(transition.names, transition.outside, strict=True)
    if outside := [name for name, is_outside in points if is_outside and name not in transition.identical]:
        yield coded_n(
            "correction-extrapolated",
            "Outside the boundary the correction is extrapolated. That concerns {count:,} point: {points}.",
            "Outside the boundary the correction is extrapolated. That concerns {count:,} points: {points}.",
            len(outside),
            points=listing(outside),
        )


def _disagreement(fit: str, residual_m: float, point: str) -> Coded:
    if fit == NO_FIT:
        return coded(
            "lists-disagree",
            "The lists disagree by up to {residual_m:.1f} m, at {point}. Check the names and the order of the "
            "coordinates, or choose a fit.",
            residual_m=residual_m,
            point=point,
        )
    return coded(
        "lists-disagree",
        "The lists disagree by up to {residual_m:.1f} m, at {point}. Check the names and the order of the coordinates.",
        residual_m=residual_m,
        point=point,
    )
