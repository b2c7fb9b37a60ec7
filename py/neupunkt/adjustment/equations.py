"""Observation equations for all rows at once."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.parameters import NO_PARAMETER, ParameterIndex, estimated_constants
from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.adjustment.reductions import Reductions, is_reduced, reductions_for
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.geodesy.angles import signed_angle
from neupunkt.model.formulas import EARTH_RADIUS_M, Sights
from neupunkt.model.kinds import IS_ANGULAR, IS_ORIENTED, Kind
from neupunkt.model.network import Network, Observations
from neupunkt.model.settings import Settings
from neupunkt.model.units import SPACE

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
    """`indices` has the few parameters on which each row depends. With their derivatives they are the design matrix."""

    def __init__(self, observations: Observations, settings: Settings, parameters: ParameterIndex) -> None:
        self.observations = observations
        self.settings = settings
        self.parameters = parameters
        self.angular: Flags = IS_ANGULAR[observations.kind]
        # Rows that have an unknown of their own or are plumb, and so do not follow from their points' places alone.
        self.is_special: Flags = np.zeros(len(observations), dtype=bool)
        self._constants = estimated_constants(settings)
        self._reduced: tuple[Floats, Reductions] | None = None
        self._kinds = [(kind, rows, observations.take(rows)) for kind, rows in observations.by_kind()]
        by_kind = [self._indices_of(kind, alike) for kind, _, alike in self._kinds]
        width = max(map(len, by_kind), default=1)
        # By columns, since every use runs down them.
        self.indices: Ints = np.full((len(observations), width), NO_PARAMETER, dtype=np.intp, order="F")
        for (_, rows, _), columns in zip(self._kinds, by_kind, strict=True):
            for index, column in enumerate(columns):
                self.indices[rows, index] = column

    @classmethod
    def of(cls, network: Network, rows: Ints) -> "Equations":
        if isinstance(network, PartialNetwork):
            # Loaded here, since most networks have no need of it.
            from neupunkt.adjustment.detached_equations import DetachedEquations

            return DetachedEquations(network, rows)
        return cls(network.observations.take(rows), network.settings, ParameterIndex.of(network))

    def used_parameters(self) -> Flags:
        used = np.zeros(len(self.parameters) + 1, dtype=bool)
        used[self.indices] = True
        return used[:-1]

    def design_rows(self, derivatives: Floats, rows: Ints) -> Floats:
        """These rows of the design matrix, as columns over all parameters."""
        dense = np.zeros((len(self.parameters) + 1, len(rows)))
        dense[self.indices[rows], np.arange(len(rows))[:, None]] = derivatives[rows]
        return dense[:-1]

    def values_at(self, coordinates: Floats) -> Floats:
        """All parameters there. Each set takes its median orientation, which one gross error cannot turn."""
        values = self.parameters.vector(coordinates, 0.0)
        rows = np.flatnonzero(IS_ORIENTED[self.observations.kind] & ~self.observations.planned)
        if len(rows):
            turns, setups = -self.linearise(values).misclosure[rows], self.observations.setup[rows]
            mean = np.arctan2(np.bincount(setups, np.sin(turns)), np.bincount(setups, np.cos(turns)))
            deviations = signed_angle(turns - mean[setups])
            counts = np.bincount(setups)
            middle = (np.cumsum(counts) - (counts + 1) // 2)[counts > 0]
            median = np.lexsort((deviations, setups))[middle]
            values[self.parameters.orientation(setups[median])] = turns[median]
        return values

    def linearise(self, values: Floats) -> Linearised:
        computed, sight_m, derivatives = self.compute(values)
        misclosure = self.observations.value - computed
        misclosure[self.observations.planned] = 0.0
        # Whole turns are taken off, because wrapping would round away the last digits of a small misclosure.
        misclosure -= self.angular * (2 * np.pi) * np.round(misclosure / (2 * np.pi))
        return Linearised(computed, misclosure, derivatives, sight_m)

    def compute(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """Each row's value, the length of its sight, and its derivatives."""
        count = len(self.observations)
        computed, sight_m, derivatives = np.empty(count), np.empty(count), np.zeros(self.indices.shape, order="F")
        reductions = self._reductions(self.parameters.by_point(values)) if is_reduced(self.settings) else None
        for kind, rows, alike in self._kinds:
            computed[rows], sight_m[rows], columns = self._linearise_kind(kind, alike, values)
            if reductions:
                computed[rows] = computed[rows] * reductions.factor[rows] + reductions.shift[rows]
                columns = [column * reductions.factor[rows] for column in columns]
            for index, column in enumerate(columns):
                derivatives[rows, index] = column
        return computed, sight_m, derivatives

    def _reductions(self, coordinates: Floats) -> Reductions:
        kept = self._reduced
        if kept is None or not np.allclose(kept[0], coordinates, 0, _STALE_REDUCTIONS_M, equal_nan=True):
            kept = self._reduced = coordinates.copy(), reductions_for(self.settings, self.observations, coordinates)
        return kept[1]

    def _indices_of(self, kind: Kind, alike: Observations) -> list[Ints]:
        ends = [alike.station, alike.target, alike.backsight][: {"position": 1, "sight": 2, "angle": 3}[kind.form]]
        columns = [self.parameters.coordinate(end, axis) for end in ends for axis in kind.axes]
        if kind.oriented:
            columns.append(self.parameters.orientation(alike.setup))
        if kind.ranged:
            columns += [self.parameters.constant(name, alike.group) for name in self._constants]
        return columns

    def _linearise_kind(self, kind: Kind, alike: Observations, values: Floats) -> tuple[Floats, Floats, list[Floats]]:
        """Values, sight lengths, and the derivatives in the order of `_indices_of`."""
        coordinates = self.parameters.by_point(values)
        if kind.form == "position":
            value, gradient = kind.measure(Sights(*coordinates[alike.station].T))
            return value, np.full(len(alike), np.inf), list(gradient)
        value, gradient, sight_m = self._measure(kind, alike, alike.target, coordinates)
        columns = [*(-part for part in gradient), *gradient]
        if kind.form == "angle":
            back_value, back_gradient, back_m = self._measure(kind, alike, alike.backsight, coordinates)
            at_station = [back - fore for back, fore in zip(back_gradient, gradient, strict=True)]
            columns = [*at_station, *gradient, *(-part for part in back_gradient)]
            value, sight_m = value - back_value, np.minimum(sight_m, back_m)
        if kind.oriented:
            value = value - values[self.parameters.orientation(alike.setup)]
            columns.append(np.full(len(alike), -1.0))
        if kind.ranged and self._constants:
            stretch = 1 + values[self.parameters.constant("scale", alike.group)]
            columns = [column * stretch for column in columns]
            columns += [value if name == "scale" else np.ones(len(alike)) for name in self._constants]
            value = value * stretch + values[self.parameters.constant("offset", alike.group)]
        return value, sight_m, columns

    def _measure(
        self, kind: Kind, alike: Observations, targets: Ints, coordinates: Floats
    ) -> tuple[Floats, tuple[Floats, ...], Floats]:
        east, north, height = (
            coordinates[:, axis][targets] - coordinates[:, axis][alike.station]
            if axis in kind.axes
            else np.zeros(len(alike))
            for axis in SPACE
        )
        if kind.spatial:
            height = height + alike.target_height - alike.instrument_height
        refraction = self.settings.refraction
        curvature_and_refraction = 0.0 if refraction is None else (1 - refraction) / (2 * EARTH_RADIUS_M)
        value, gradient = kind.measure(Sights(east, north, height, curvature_and_refraction))
        sight_m = np.full(len(alike), np.inf) if kind.linear else np.sqrt(east**2 + north**2 + height**2)
        return value, gradient, sight_m
