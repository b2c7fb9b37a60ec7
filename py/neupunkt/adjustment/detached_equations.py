"""The equations of a partial network. A detached sight is computed between stand-ins for its points."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.equations import Equations
from neupunkt.adjustment.parameters import NO_PARAMETER, ParameterIndex
from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.arrays import Floats, Ints
from neupunkt.geodesy.angles import signed_angle
from neupunkt.model.kinds import IS_RANGED, IS_SPATIAL, IS_VERTICAL_ANGLE, LEVELLED
from neupunkt.model.network import NO_POINT
from neupunkt.model.settings import Settings
from neupunkt.model.units import EAST, HEIGHT, NORTH

# Where the stand-in for a mark is put: far enough for rounding, and too near for a reduction from arc to chord.
_STAND_IN_M = 100.0
# A zenith angle has no derivative at the plumb line itself, so from here on it is continued straight.
_LEAST_LENGTH_M = 1e-6


class DetachedEquations(Equations):
    """Two more columns hold a row's own unknowns."""

    def __init__(self, network: PartialNetwork, rows: Ints) -> None:
        super().__init__(network.observations.take(rows), network.settings, ParameterIndex.of(network))
        own, parameters, lines = network.detachment, self.parameters, network.lines.of_rows[rows]
        self._lines, self.is_special = lines, own.is_special[rows]
        self._bearing = own.bearing[rows] & network.lines.is_real[rows]
        self._length, self._rise, self._idle = own.length[rows], own.rise[rows], own.idle[rows]
        self._own = np.where(self._bearing, parameters.of_line("bearing", lines), NO_PARAMETER)
        self._own[self._length, 0] = parameters.of_line("length", lines[self._length, 0])
        self._own[self._rise, 1] = parameters.of_line("rise", lines[self._rise, 0])
        self._own[self._idle, 0] = parameters.of_idle_row((np.cumsum(own.idle) - 1)[rows[self._idle]])
        # A line runs from its lower number to its higher.
        self._is_reversed = self.observations.ends[:, :1] > self.observations.ends[:, 1:]
        # Only where a plumb sight is listed twice are its two tilts meant.
        self._twins = np.flatnonzero((rows[1:] == rows[:-1]) & own.plumb[rows[1:]])

        unused = ~network.uses(rows)
        special = own.is_special[rows] & ~own.plumb[rows] | self._rise
        for side, ends in enumerate(self.observations.ends.T[:, special]):
            unwanted = np.where(unused[special, side], parameters.of_points(ends), NO_PARAMETER)
            indices = self.indices[special]
            indices[(indices[:, :, None] == unwanted[:, None, :]).any(axis=2)] = NO_PARAMETER
            self.indices[special] = indices
        self.indices[self._idle] = NO_PARAMETER
        self.indices = np.asfortranarray(np.hstack([self.indices, self._own]))
        # With no position there is nothing to reduce to a grid, and the own length is one on the ground.
        self._stand_ins = [
            _StandIns(self, np.flatnonzero(chosen), settings)
            for chosen, settings in (
                (self._length, replace(self.settings, projection=None)),
                (special & ~self._length & ~self._idle, self.settings),
            )
            if chosen.any()
        ]

    def values_at(self, coordinates: Floats) -> Floats:
        is_attached = ~self._bearing.any(axis=1) & ~self._idle
        attached = Equations(self.observations.take(is_attached), self.settings, self.parameters)
        values = attached.values_at(coordinates)
        values[self._own[self._idle, 0]] = self.observations.value[self._idle]
        self._start_lengths_and_rises(values)
        self._start_bearings(values, attached)
        return values

    def _start_lengths_and_rises(self, values: Floats) -> None:
        observations, line = self.observations, self._lines[:, 0]
        kind, sign = observations.kind, np.where(self._is_reversed[:, 0], -1.0, 1.0)
        is_zenith = IS_VERTICAL_ANGLE[kind]
        # The unit vector of each line: along it in plan, and up.
        sines, cosines = np.ones(line.max(initial=0) + 1), np.zeros(line.max(initial=0) + 1)
        sines[line[is_zenith]] = np.abs(np.sin(observations.value[is_zenith]))
        cosines[line[is_zenith]] = (sign * np.cos(observations.value))[is_zenith]
        lengths = observations.value * np.where(IS_SPATIAL[kind], sines[line], 1.0)
        rises = observations.value * cosines[line]
        rises -= sign * (observations.target_height - observations.instrument_height)
        for chosen, column, starts in (
            (self._length & IS_RANGED[kind], 0, lengths),
            (self._rise & IS_RANGED[kind], 1, rises),
            (self._rise & (kind == LEVELLED.code), 1, sign * observations.value),
        ):
            values[self._own[chosen, column]] = starts[chosen]

    def _start_bearings(self, values: Floats, attached: Equations) -> None:
        """Hands the orientation on, from each row with one bearing or orientation still open to the next."""
        rows = np.flatnonzero(self._bearing.any(axis=1))
        if not len(rows):
            return
        start = self.linearise(values)
        indices, signs, misclosure = self.indices[rows], np.sign(start.derivatives[rows]), start.misclosure[rows]
        is_open = np.append(self.parameters.turns(np.arange(len(values))) & ~attached.used_parameters(), False)
        while is_open[indices].any():
            counts = is_open[indices].sum(axis=1)
            # Sets that nothing orients but each other may start anywhere.
            ready = np.flatnonzero(counts == 1) if (counts == 1).any() else np.flatnonzero(counts)[:1]
            columns = is_open[indices[ready]].argmax(axis=1)
            turns = np.zeros(len(is_open))
            turns[indices[ready, columns]] = np.nan_to_num(misclosure[ready] * signs[ready, columns])
            values += turns[:-1]
            misclosure = signed_angle(misclosure - (signs * turns[indices]).sum(axis=1))
            is_open[indices[ready, columns]] = False

    def compute(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        computed, sight_m, derivatives = super().compute(values)
        for stand_ins in self._stand_ins:
            rows = stand_ins.rows
            places, by_own = self._places(rows, values)
            computed[rows], sight_m[rows], by_kind, gradients = stand_ins.compute(places, values)
            derivatives[rows] = 0.0
            # A stand-in moves with the station on the axes where the sight is detached.
            follows = np.zeros(gradients[:, 1:].shape, dtype=bool)
            follows[:, :, :HEIGHT] = self._bearing[rows, :, None]
            at_station = (gradients[:, 1:] * follows).sum(axis=1)
            derivatives[rows, : by_kind.shape[1]] = by_kind + (stand_ins.columns[:, 0] * at_station[:, None]).sum(
                axis=2
            )
            derivatives[rows, -2:] = (gradients[:, None, 1:] * by_own).sum(axis=(2, 3))
            short = rows[self._length[rows]]
            computed[short] += derivatives[short, -2] * (values[self._own[short, 0]] - _LEAST_LENGTH_M).clip(max=0)
        idle = np.flatnonzero(self._idle)
        computed[idle], sight_m[idle], derivatives[idle, -2] = values[self._own[idle, 0]], np.inf, 1.0
        if len(self._twins):
            self._tilts(values, computed, derivatives)
        derivatives[self.indices == NO_PARAMETER] = 0.0
        return computed, sight_m, derivatives

    def _places(self, rows: Ints, values: Floats) -> tuple[Floats, Floats]:
        """Of station, target and backsight; and how each of the two own unknowns moves the latter two."""
        coordinates = self.parameters.by_point(values)
        known = np.isfinite(coordinates)
        middle = np.where(known, coordinates, 0.0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        places = np.where(known, coordinates, middle)[self.observations.ends[rows]]
        own, by_own = values[self._own[rows]], np.zeros((len(rows), 2, 2, 3))
        for side in (0, 1):
            chosen = self._bearing[rows, side]
            bearings = own[chosen, side] + np.pi * self._is_reversed[rows[chosen], side]
            east, north = _STAND_IN_M * np.sin(bearings), _STAND_IN_M * np.cos(bearings)
            places[chosen, side + 1, :HEIGHT] = places[chosen, 0, :HEIGHT] + np.column_stack([east, north])
            by_own[chosen, side, side, :HEIGHT] = np.column_stack([north, -east])
        chosen = self._length[rows]
        places[chosen, :, :HEIGHT] = 0.0
        places[chosen, 1, EAST], by_own[chosen, 0, 0, EAST] = own[chosen, 0].clip(min=_LEAST_LENGTH_M), 1.0
        chosen = self._rise[rows]
        signs = np.where(self._is_reversed[rows[chosen], 0], -1.0, 1.0)
        places[chosen, 1, HEIGHT] = places[chosen, 0, HEIGHT] + signs * own[chosen, 1]
        by_own[chosen, 1, 0, HEIGHT] = signs
        return places, by_own

    def _tilts(self, values: Floats, computed: Floats, derivatives: Floats) -> None:
        """A plumb sight reads no tilt towards east, and none towards north."""
        observations = self.observations
        for rows, axis in ((self._twins, EAST), (self._twins + 1, NORTH)):
            station, target, _ = np.moveaxis(self._places(rows, values)[0], 1, 0)
            lift = observations.target_height[rows] - observations.instrument_height[rows]
            lever_m = np.abs((target - station)[:, HEIGHT] + lift).clip(min=1e-3)
            computed[rows] = observations.value[rows] + (target - station)[:, axis] / lever_m
            at_station, at_target = (
                self.indices[rows] == self.parameters.coordinate(ends[rows], axis)[:, None]
                for ends in (observations.station, observations.target)
            )
            derivatives[rows] = (1.0 * at_target - at_station) / lever_m[:, None]


class _StandIns:
    """Some rows as ordinary equations, each between three points of its own."""

    def __init__(self, whole: Equations, rows: Ints, settings: Settings) -> None:
        self.rows, self._whole = rows, whole.parameters
        observations, points = whole.observations.take(rows), np.arange(3 * len(rows)).reshape(-1, 3)
        backsight = np.where(observations.backsight == NO_POINT, NO_POINT, points[:, 2])
        observations = replace(observations, station=points[:, 0], target=points[:, 1], backsight=backsight)
        self._parameters = replace(whole.parameters, point_count=points.size)
        self._equations = Equations(observations, settings, self._parameters)
        # By row, point, column and axis: whether that column holds that coordinate.
        self.columns = self._equations.indices[:, None, :, None] == self._parameters.of_points(points)[:, :, None, :]

    def compute(self, places: Floats, values: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """As `Equations.compute`, and the derivatives once more by point and axis."""
        values = self._parameters.vector(places.reshape(-1, 3), self._whole.beyond_points(values))
        computed, sight_m, derivatives = self._equations.compute(values)
        return computed, sight_m, derivatives, (self.columns * derivatives[:, None, :, None]).sum(axis=2)
