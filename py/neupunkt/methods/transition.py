"""Joins an old network to new control, after Schneider: a fit, then a zone along the edge that takes up the rest.

Places are complex numbers, east + i north, in metres. Distances are taken in the old coordinates.
"""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neupunkt.arrays import Flags, Floats
from neupunkt.messages import BadValueError, listing, quoted
from neupunkt.methods.polygons import Places, area, convex_hull, crosses_itself, signed_depth
from neupunkt.model.problems import counted

FITS = ("none", "similarity", "affine")
_SAME_PLACE_M = 1e-6
_THINNEST = 1e-4
_CHUNK_CELLS = 1_000_000
_MESH, _MOST_PROBED = 48, 100
# Beyond this the lists are not two versions of one network, or need a fit.
_MOST_RESIDUAL_SHARE = 0.01
_STEEP = 1e-3


def named_places(names: Sequence[str], coordinates: Floats) -> dict[str, complex]:
    """Those points that have both east and north."""
    pairs = zip(names, coordinates[:, :2].tolist(), strict=True)
    return {name: complex(east, north) for name, (east, north) in pairs if math.isfinite(east + north)}


@dataclass(frozen=True)
class Fit:
    """An affine map as new_centre + turn z + shear conj(z), z being counted from the old centre."""

    old_centre: complex = 0j
    new_centre: complex = 0j
    turn: complex = 1 + 0j
    shear: complex = 0j

    @classmethod
    def of(cls, kind: str, old: Places, new: Places) -> "Fit":
        if kind == "none":
            return cls()
        source, target = old - old.mean(), new - new.mean()
        size, skew = float((np.abs(source) ** 2).sum()), complex((source**2).sum())
        if len(old) < 2:
            raise BadValueError(f"The {kind} fit needs {2 + (kind == 'affine')} points that are in both lists.")
        along, across = complex((source.conj() * target).sum()), complex((source * target).sum())
        if kind == "similarity":
            return cls(old.mean(), new.mean(), along / size)
        if size - abs(skew) < _THINNEST**2 * size:
            raise BadValueError("The affine fit needs 3 points that are in both lists and do not lie on one line.")
        determinant = size**2 - abs(skew) ** 2
        turn, shear = size * along - skew.conjugate() * across, size * across - skew * along
        return cls(old.mean(), new.mean(), turn / determinant, shear / determinant)

    def __call__(self, places: Places) -> Places:
        offsets = places - self.old_centre
        return np.asarray(self.new_centre + self.turn * offsets + self.shear * offsets.conj())

    @property
    def rotation(self) -> float:
        """Clockwise."""
        return -cmath.phase(self.turn)

    @property
    def matrix(self) -> Floats:
        """New east and north by old east and north."""
        by_east, by_north = self.turn + self.shear, 1j * (self.turn - self.shear)
        return np.array([[by_east.real, by_north.real], [by_east.imag, by_north.imag]])


class Transition:
    """Without a zone the residuals are spread over the whole network. A zone of no width leaves the fit alone."""

    def __init__(
        self,
        old: Mapping[str, complex],
        new: Mapping[str, complex],
        fit: str,
        zone_m: float | None = None,
        boundary: Sequence[str] = (),
    ) -> None:
        if fit not in FITS:
            raise BadValueError(f"The fit is {listing(FITS, last='or')}, and not {quoted(fit)}.")
        if zone_m is not None and not 0 <= zone_m < 1e9:
            raise BadValueError("The width of the zone is a length such as 400.")
        if not all(abs(place) < 1e9 for places in (old, new) for place in places.values()):
            raise BadValueError("A coordinate is missing or too large. Check the lists.")
        self.kind, self.zone_m, self.names = fit, zone_m, list(old)
        self.old: Places = np.array(list(old.values()), dtype=complex)
        self.identical = [name for name in old if name in new]
        if not self.identical:
            raise BadValueError("No point is in both lists. Points are matched by name, and case counts.")
        self.anchors: Places = np.array([old[name] for name in self.identical], dtype=complex)
        self.targets: Places = np.array([new[name] for name in self.identical], dtype=complex)
        self._require_apart()
        self.fit = Fit.of(fit, self.anchors, self.targets)
        self.residuals: Places = self.targets - self.fit(self.anchors)
        self.boundary = self._boundary(old, boundary)
        self.active: Flags = np.ones(len(self.anchors), dtype=bool)
        if zone_m is not None:
            self.active = self.depth(self.anchors).clip(min=0) < zone_m

    def depth(self, places: Places) -> Floats:
        return signed_depth(self.boundary, places) if len(self.boundary) else np.zeros(len(places))

    def correction(self, places: Places) -> tuple[Places, Floats]:
        """What is added to the fitted places, and the fade that is in it."""
        anchors, residuals = self.anchors[self.active], self.residuals[self.active]
        spread, nearest = np.zeros(len(places), dtype=complex), np.zeros(len(places))
        if not len(anchors):
            return spread, nearest
        step = max(_CHUNK_CELLS // len(anchors), 1)
        for part in (slice(first, first + step) for first in range(0, len(places), step)):
            apart = np.abs(places[part, None] - anchors)
            nearest[part] = apart.min(axis=1)
            weights = np.where(nearest[part, None] < _SAME_PLACE_M, apart < _SAME_PLACE_M, apart.clip(min=1e-9) ** -2)
            spread[part] = weights @ residuals / weights.sum(axis=1)
        if self.zone_m is None:
            return spread, np.ones(len(places))
        depth = self.depth(places).clip(min=0)
        to_full, to_core = np.minimum(depth, nearest), self.zone_m - depth
        share = np.where(to_core > 0, to_full / (to_full + to_core).clip(min=1e-12), 1.0)
        fade = 1 - 3 * share**2 + 2 * share**3
        return fade * spread, fade

    @cached_property
    def corrections(self) -> Places:
        return self.correction(self.old)[0]

    @property
    def transformed(self) -> Places:
        return np.asarray(self.fit(self.old) + self.corrections)

    @cached_property
    def outside(self) -> Flags:
        """The old points whose correction is extrapolated."""
        return self.depth(self.old) < -1e-3

    @property
    def statistics(self) -> dict[str, float]:
        """Of the residuals. The root mean square describes them, and is no standard deviation of unit weight."""
        east, north, lengths = np.abs(self.residuals.real), np.abs(self.residuals.imag), np.abs(self.residuals)
        sizes = (east.max(), north.max(), lengths.max(), lengths.mean(), math.sqrt((lengths**2).mean()))
        return dict(zip(("largest_east", "largest_north", "largest", "mean", "rms"), map(float, sizes), strict=True))

    @cached_property
    def extent_m(self) -> float:
        return max(math.hypot(np.ptp(self.old.real), np.ptp(self.old.imag)), 1e-3)

    def mesh(self, count: int) -> Places:
        """A square mesh over the old points, with this many places along its longer side."""
        step = max(np.ptp(self.old.real), np.ptp(self.old.imag), 1e-3) / (count - 1)
        east, north = (
            (own.min() + own.max()) / 2 + step * (np.arange(steps + 1) - steps / 2)
            for own in (self.old.real, self.old.imag)
            for steps in [round(np.ptp(own) / step)]
        )
        return np.asarray((east + 1j * north[:, None]).ravel())

    @cached_property
    def distortion(self) -> tuple[float, complex]:
        """The greatest share by which the corrections change a short length, and where that is."""
        probes = [self.mesh(_MESH)]
        if self.zone_m:
            # A narrow zone slips through the mesh, so its middle is probed too, and the slopes around the anchors.
            edges = np.roll(self.boundary, -1) - self.boundary
            inward = 1j * edges / np.abs(edges) * math.copysign(self.zone_m / 2, area(self.boundary))
            probes.append((self.boundary + inward + edges * np.linspace(0, 1, 9)[:, None]).ravel())
            anchors = self.anchors[self.active]
            anchors = anchors[np.argsort(-self.depth(anchors))[:_MOST_PROBED]]
            reach = (self.zone_m - self.depth(anchors).clip(min=0)) / 2
            probes.append((anchors + reach * np.exp(1j * np.arange(12) * math.tau / 12)[:, None]).ravel())
        places, step_m = np.concatenate(probes), 1e-3
        if (inside := self.depth(places) >= 0).any():
            places = places[inside]
        here = self.correction(places)[0]
        by_east, by_north = ((self.correction(places + way * step_m)[0] - here) / step_m for way in (1, 1j))
        # The slopes only choose the worst direction. Where the field has a kink, they would overstate the change.
        worst = np.exp(0.5j * np.angle((by_east + 1j * by_north) * np.copysign(1, by_east.real + by_north.imag)))
        strain = np.abs(((self.correction(places + worst * step_m)[0] - here) / worst).real) / step_m
        return float(strain.max()), complex(places[np.argmax(strain)])

    def warnings(self) -> list[str]:
        lengths, warnings = np.abs(self.residuals), []
        worst = int(np.argmax(lengths))
        others = math.sqrt((np.delete(lengths, worst) ** 2).mean()) if len(lengths) > 4 else math.inf
        if lengths[worst] > _MOST_RESIDUAL_SHARE * self.extent_m:
            warnings.append(
                f"The lists disagree by up to {lengths[worst]:.1f} m, at {self.identical[worst]}. Check the names and "
                f"the order of the coordinates{', or choose a fit' if self.kind == 'none' else ''}."
            )
        elif lengths[worst] > max(3 * others, 0.01):
            warnings.append(
                f"The residual of {self.identical[worst]} is far larger than the others. A wrong point would be met "
                "exactly and bend its surroundings, so check it, or leave it out."
            )
        if len(lengths) == {"similarity": 2, "affine": 3}.get(self.kind):
            warnings.append(f"The {self.kind} fit needs all {len(lengths)} identical points, so nothing checks it.")
        if abs(self.fit.shear) > abs(self.fit.turn):
            warnings.append("The fit mirrors the network. One list may have its coordinates in the other order.")
        if not self.active.any():
            return warnings + ["No identical point lies in the zone, so only the fit is applied."] * bool(self.zone_m)
        if self.zone_m and self.depth(np.append(self.mesh(_MESH), self.old)).max() < self.zone_m:
            warnings.append("The zone is so wide that no core is left: every point moves.")
        elif self.zone_m and self.distortion[0] > _STEEP:
            warnings.append("The zone distorts by more than 1 mm in a metre. A wider one would bend more gently.")
        if outside := [
            name for name, own in zip(self.names, self.outside, strict=True) if own and name not in self.identical
        ]:
            warnings.append(
                f"Outside the boundary the correction is extrapolated. That concerns {counted(len(outside), 'point')}: "
                f"{listing(outside)}."
            )
        return warnings

    def _require_apart(self) -> None:
        seen: dict[complex, str] = {}
        for name, place in zip(self.identical, np.round(self.anchors, 5).tolist(), strict=True):
            if seen.setdefault(place, name) != name:
                raise BadValueError(f"{seen[place]} and {name} have the same old coordinates. Leave one of them out.")

    def _boundary(self, old: Mapping[str, complex], names: Sequence[str]) -> Places:
        if missing := [name for name in names if name not in old]:
            raise BadValueError(f"The boundary names {quoted(missing[0])}, which is not in the old list.")
        polygon = np.array(list(dict.fromkeys(old[name] for name in names))) if names else convex_hull(self.anchors)
        if names and (len(polygon) > 1000 or crosses_itself(polygon)):
            raise BadValueError("The boundary must not cross itself. Name up to 1,000 points in their order around it.")
        if len(polygon) > 2 and abs(area(polygon)) > _THINNEST * np.abs(polygon - polygon[0]).max() ** 2:
            return polygon
        if self.zone_m or names:
            raise BadValueError("A zone needs a boundary: 3 identical points that are not on one line, or named ones.")
        return polygon[:0]
