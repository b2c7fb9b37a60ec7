"""Observation equations for all rows at once.

Every quantity that could be unknown has a parameter in one vector: three for each point, one orientation for each
set of directions, then the scale and the offset of distances.
"""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.reductions import Reductions, reductions_of
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.geodesy.angles import signed_angle
from neupunkt.geodesy.projection import Projection
from neupunkt.model.formulas import EARTH_RADIUS_M, Sights
from neupunkt.model.kinds import DIRECTION, DISTANCE, IS_ANGULAR, SLOPE, Kind
from neupunkt.model.network import Observations
from neupunkt.model.settings import Settings
from neupunkt.model.units import EAST, HEIGHT, NORTH

NO_PARAMETER = -1
SCALE, OFFSET = -2, -1
# Reductions are kept until a point has moved this far, so that the iteration ends on equations that stand still.
_STALE_REDUCTIONS_M = 1e-3


@dataclass(frozen=True)
class Linearised:
    """`derivatives` matches the equations' `indices`. `misclosure` is observed minus computed, and zero if planned."""

    computed: Floats
    misclosure: Floats
    derivatives: Floats
    sight_m: Floats


class Equations:
    def __init__(self, observations: Observations, settings: Settings, point_count: int, setup_count: int) -> None:
        self.observations = observations
        self.settings = settings
        self.point_count = point_count
        self.first_setup = 3 * point_count
        self.slot_count = self.first_setup + setup_count + 2
        self.angular: Flags = IS_ANGULAR[observations.kind]
        self._reduced: tuple[Floats, Reductions] | None = None
        self._kinds = [(kind, rows, observations.take(rows)) for kind, rows in observations.by_kind()]
        own_indices = [self._slots_of(kind, own) for kind, _, own in self._kinds]
        width = max(map(len, own_indices), default=1)
        # By columns, since every use runs down them.
        self.indices: Ints = np.full((len(observations), width), NO_PARAMETER, dtype=np.intp, order="F")
        for (_, rows, _), columns in zip(self._kinds, own_indices, strict=True):
            for index, column in enumerate(columns):
                self.indices[rows, index] = column

    def coordinates(self, values: Floats) -> Floats:
        return values[: self.first_setup].reshape(-1, 3)

    def used_parameters(self) -> Flags:
        used = np.zeros(self.slot_count + 1, dtype=bool)
        used[self.indices] = True
        return used[:-1]

    def values_at(self, coordinates: Floats) -> Floats:
        """All indices for these coordinates. Each set takes its median orientation, which one gross error cannot turn."""
        values = np.concatenate([coordinates.ravel(), np.zeros(self.slot_count - self.first_setup)])
        rows = np.flatnonzero((self.observations.kind == DIRECTION.code) & ~self.observations.planned)
        if len(rows):
            turns, setups = -self.linearise(values).misclosure[rows], self.observations.setup[rows]
            mean = np.arctan2(np.bincount(setups, np.sin(turns)), np.bincount(setups, np.cos(turns)))
            deviations = signed_angle(turns - mean[setups])
            counts = np.bincount(setups)
            middle = (np.cumsum(counts) - (counts + 1) // 2)[counts > 0]
            median = np.lexsort((deviations, setups))[middle]
            values[self.first_setup + setups[median]] = turns[median]
        return values

    def linearise(self, values: Floats) -> Linearised:
        count = len(self.observations)
        computed, sight_m, derivatives = np.empty(count), np.empty(count), np.zeros(self.indices.shape, order="F")
        projection = self.settings.projection
        reductions = projection and self._reductions(projection, self.coordinates(values))
        for kind, rows, own in self._kinds:
            computed[rows], sight_m[rows], columns = self._linearise_kind(kind, own, values)
            if reductions:
                computed[rows] = computed[rows] * reductions.factor[rows] + reductions.shift[rows]
                columns = [column * reductions.factor[rows] for column in columns]
            for index, column in enumerate(columns):
                derivatives[rows, index] = column
        misclosure = self.observations.value - computed
        misclosure[self.observations.planned] = 0.0
        # Whole turns are taken off, because wrapping would round away the last digits of a small misclosure.
        misclosure -= self.angular * (2 * np.pi) * np.round(misclosure / (2 * np.pi))
        return Linearised(computed, misclosure, derivatives, sight_m)

    def _reductions(self, projection: Projection, coordinates: Floats) -> Reductions:
        kept = self._reduced
        if kept is None or not np.allclose(kept[0], coordinates, 0, _STALE_REDUCTIONS_M, equal_nan=True):
            kept = self._reduced = coordinates.copy(), reductions_of(projection, self.observations, coordinates)
        return kept[1]

    def _slots_of(self, kind: Kind, own: Observations) -> list[Ints]:
        ends = {"position": [own.station], "sight": [own.station, own.target]}.get(kind.form)
        columns = [3 * end + axis for end in ends or [own.station, own.target, own.backsight] for axis in kind.axes]
        if kind is DIRECTION:
            columns.append(self.first_setup + own.setup)
        return columns + [np.full(len(own), self.slot_count + parameter) for parameter in self._calibration(kind)]

    def _calibration(self, kind: Kind) -> list[int]:
        wanted = ((SCALE, self.settings.estimate_scale), (OFFSET, self.settings.estimate_offset))
        return [parameter for parameter, estimated in wanted if estimated and kind in (DISTANCE, SLOPE)]

    def _linearise_kind(self, kind: Kind, own: Observations, values: Floats) -> tuple[Floats, Floats, list[Floats]]:
        """Values, sight lengths, and the derivatives in the order of `_slots_of`."""
        coordinates = self.coordinates(values)
        if kind.form == "position":
            value, gradient = kind.measure(Sights(*coordinates[own.station].T))
            return value, np.full(len(own), np.inf), list(gradient)
        value, gradient, sight_m = self._measure(kind, own, own.target, coordinates)
        columns = [*(-part for part in gradient), *gradient]
        if kind.form == "angle":
            back_value, back_gradient, back_m = self._measure(kind, own, own.backsight, coordinates)
            at_station = [back - fore for back, fore in zip(back_gradient, gradient, strict=True)]
            return (
                value - back_value,
                np.minimum(sight_m, back_m),
                [*at_station, *gradient, *(-g for g in back_gradient)],
            )
        if kind is DIRECTION:
            return value - values[self.first_setup + own.setup], sight_m, [*columns, np.full(len(own), -1.0)]
        if calibration := self._calibration(kind):
            columns = [column * (1 + values[SCALE]) for column in columns]
            columns += [value if parameter == SCALE else np.ones(len(own)) for parameter in calibration]
            value = value * (1 + values[SCALE]) + values[OFFSET]
        return value, sight_m, columns

    def _measure(
        self, kind: Kind, own: Observations, targets: Ints, coordinates: Floats
    ) -> tuple[Floats, tuple[Floats, ...], Floats]:
        east, north, height = (
            coordinates[:, axis][targets] - coordinates[:, axis][own.station]
            if axis in kind.axes
            else np.zeros(len(own))
            for axis in (EAST, NORTH, HEIGHT)
        )
        if kind.spatial:
            height = height + own.target_height - own.instrument_height
        refraction = self.settings.refraction
        bend = 0.0 if refraction is None else (1 - refraction) / (2 * EARTH_RADIUS_M)
        value, gradient = kind.measure(Sights(east, north, height, bend))
        sight_m = np.full(len(own), np.inf) if kind.linear else np.sqrt(east**2 + north**2 + height**2)
        return value, gradient, sight_m
