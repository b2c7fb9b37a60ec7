"""Joins an old network to new control, after Schneider: a fit, then a zone along the edge that takes up the rest.

Places are complex numbers, north + i east, in metres. Distances are taken in the old coordinates.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from neupunkt.arrays import Flags, Floats
from neupunkt.messages import BadValueError, Coded, coded, listing, quoted
from neupunkt.methods.helmert import FITS, fitted
from neupunkt.methods.polygons import Places, area, convex_hull, crosses_itself, inward_offsets, signed_depth
from neupunkt.methods.transition_checks import fit_warnings, zone_warnings

_SAME_PLACE_M = 1e-6
_THINNEST = 1e-4
_CHUNK_CELLS = 1_000_000
_MESH, _MOST_PROBED = 48, 100
_MOST_CORNERS = 1000


def named_places(names: Sequence[str], coordinates: Floats) -> dict[str, complex]:
    """Those points that have both east and north."""
    pairs = zip(names, coordinates[:, :2].tolist(), strict=True)
    return {name: complex(north, east) for name, (east, north) in pairs if math.isfinite(east + north)}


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
            raise BadValueError(
                coded(
                    "unknown-fit",
                    "The fit is {fits}, and not {given}.",
                    fits=listing(FITS, last="or"),
                    given=quoted(fit),
                )
            )
        if zone_m is not None and not 0 <= zone_m < 1e9:
            raise BadValueError(coded("zone-width-out-of-range", "The width of the zone is a length such as 400."))
        if not all(abs(place) < 1e9 for places in (old, new) for place in places.values()):
            raise BadValueError(
                coded("list-coordinate-unusable", "A coordinate is missing or too large. Check the lists.")
            )
        self.fit, self.zone_m, self.names = fit, zone_m, list(old)
        self.old: Places = np.array(list(old.values()), dtype=complex)
        self.identical = [name for name in old if name in new]
        if not self.identical:
            raise BadValueError(
                coded("no-identical-points", "No point is in both lists. Points are matched by name, and case counts.")
            )
        self.anchors: Places = np.array([old[name] for name in self.identical], dtype=complex)
        self.targets: Places = np.array([new[name] for name in self.identical], dtype=complex)
        self._require_apart()
        self.transformation = fitted(fit, self.anchors, self.targets)
        self.residuals: Places = self.targets - self.transformation(self.anchors)
        self.boundary = self._boundary(old, boundary)
        self.active: Flags = np.ones(len(self.anchors), dtype=bool)
        if zone_m is not None:
            self.active = self.depth(self.anchors).clip(min=0) < zone_m

    def depth(self, places: Places) -> Floats:
        return signed_depth(self.boundary, places) if len(self.boundary) else np.zeros(len(places))

    def correction(self, places: Places) -> Places:
        """What is added to the fitted places."""
        anchors, residuals = self.anchors[self.active], self.residuals[self.active]
        spread, nearest = np.zeros(len(places), dtype=complex), np.zeros(len(places))
        if not len(anchors):
            return spread
        step = max(_CHUNK_CELLS // len(anchors), 1)
        for part in (slice(first, first + step) for first in range(0, len(places), step)):
            apart = np.abs(places[part, None] - anchors)
            nearest[part] = apart.min(axis=1)
            weights = np.where(nearest[part, None] < _SAME_PLACE_M, apart < _SAME_PLACE_M, apart.clip(min=1e-9) ** -2)
            spread[part] = weights @ residuals / weights.sum(axis=1)
        if self.zone_m is None:
            return spread
        depth = self.depth(places).clip(min=0)
        to_full, to_core = np.minimum(depth, nearest), self.zone_m - depth
        share = np.where(to_core > 0, to_full / (to_full + to_core).clip(min=1e-12), 1.0)
        fade = 1 - 3 * share**2 + 2 * share**3
        return np.asarray(fade * spread)

    @cached_property
    def corrections(self) -> Places:
        return self.correction(self.old)

    @property
    def transformed(self) -> Places:
        return np.asarray(self.transformation(self.old) + self.corrections)

    @cached_property
    def outside(self) -> Flags:
        """The old points whose correction is extrapolated."""
        return self.depth(self.old) < -1e-3

    @property
    def statistics(self) -> dict[str, float]:
        """Of the residuals. The root mean square describes them, and is no standard deviation of unit weight."""
        north, east, lengths = np.abs(self.residuals.real), np.abs(self.residuals.imag), np.abs(self.residuals)
        sizes = (east.max(), north.max(), lengths.max(), lengths.mean(), math.sqrt((lengths**2).mean()))
        return dict(zip(("largest_east", "largest_north", "largest", "mean", "rms"), map(float, sizes), strict=True))

    @cached_property
    def extent_m(self) -> float:
        return max(math.hypot(np.ptp(self.old.real), np.ptp(self.old.imag)), 1e-3)

    def mesh(self, count: int) -> Places:
        """A square mesh over the old points, with this many places along its longer side."""
        step = max(np.ptp(self.old.real), np.ptp(self.old.imag), 1e-3) / (count - 1)
        north, east = (
            (along.min() + along.max()) / 2 + step * (np.arange(steps + 1) - steps / 2)
            for along in (self.old.real, self.old.imag)
            for steps in [round(np.ptp(along) / step)]
        )
        return np.asarray((north[:, None] + 1j * east).ravel())

    @cached_property
    def distortion(self) -> tuple[float, complex]:
        """The greatest share by which the corrections change a short length, and where that is."""
        probes = [self.mesh(_MESH)]
        if self.zone_m:
            # A narrow zone slips through the mesh, so its middle is probed too, and the slopes around the anchors.
            edges = np.roll(self.boundary, -1) - self.boundary
            inward = inward_offsets(self.boundary, self.zone_m / 2)
            probes.append((self.boundary + inward + edges * np.linspace(0, 1, 9)[:, None]).ravel())
            anchors = self.anchors[self.active]
            anchors = anchors[np.argsort(-self.depth(anchors))[:_MOST_PROBED]]
            reach = (self.zone_m - self.depth(anchors).clip(min=0)) / 2
            probes.append((anchors + reach * np.exp(1j * np.arange(12) * math.tau / 12)[:, None]).ravel())
        places, step_m = np.concatenate(probes), 1e-3
        if (inside := self.depth(places) >= 0).any():
            places = places[inside]
        here = self.correction(places)
        by_north, by_east = ((self.correction(places + way * step_m) - here) / step_m for way in (1, 1j))
        # The slopes only choose the worst direction. Where the field has a kink, they would overstate the change.
        worst = np.exp(0.5j * np.angle((by_north + 1j * by_east) * np.copysign(1, by_north.real + by_east.imag)))
        # Of the two ways along it, the eastward one is measured.
        worst = np.where(worst.imag < 0, -worst, worst)
        strain = np.abs(((self.correction(places + worst * step_m) - here) / worst).real) / step_m
        return float(strain.max()), complex(places[np.argmax(strain)])

    @property
    def has_core(self) -> bool:
        """Whether anything lies deeper than the zone."""
        return bool(self.zone_m and self.depth(np.append(self.mesh(_MESH), self.old)).max() >= self.zone_m)

    def warnings(self) -> list[Coded]:
        return [*fit_warnings(self), *zone_warnings(self)]

    def _require_apart(self) -> None:
        seen: dict[complex, str] = {}
        for name, place in zip(self.identical, np.round(self.anchors, 5).tolist(), strict=True):
            if seen.setdefault(place, name) != name:
                raise BadValueError(
                    coded(
                        "identical-points-coincide",
                        "{first} and {second} have the same old coordinates. Leave one of them out.",
                        first=seen[place],
                        second=name,
                    )
                )

    def _boundary(self, old: Mapping[str, complex], names: Sequence[str]) -> Places:
        if missing := [name for name in names if name not in old]:
            raise BadValueError(
                coded(
                    "boundary-point-unknown",
                    "The boundary names {point}, which is not in the old list.",
                    point=quoted(missing[0]),
                )
            )
        polygon = np.array(list(dict.fromkeys(old[name] for name in names))) if names else convex_hull(self.anchors)
        if names and (len(polygon) > _MOST_CORNERS or crosses_itself(polygon)):
            raise BadValueError(
                coded(
                    "boundary-not-simple",
                    "The boundary must not cross itself. Name up to {most:,} points in their order around it.",
                    most=_MOST_CORNERS,
                )
            )
        if len(polygon) > 2 and abs(area(polygon)) > _THINNEST * np.abs(polygon - polygon[0]).max() ** 2:
            return polygon
        if self.zone_m or names:
            raise BadValueError(
                coded(
                    "zone-without-boundary",
                    "A zone needs a boundary: 3 identical points that are not on one line, or named ones.",
                )
            )
        return polygon[:0]
