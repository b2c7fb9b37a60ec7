"""Lines that were not measured from mark to mark: hidden lines, and eccentric stations and targets.

Each keeps its readings, and stands for consecutive rows of the network that are derived from them.
"""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.geodesy.angles import signed_angle
from neupunkt.model.kinds import Kind
from neupunkt.model.precision import Arms
from neupunkt.model.settings import Settings


class Measurement(NamedTuple):
    """A direction, angle or distance as it was measured. A NaN sd takes the project's default."""

    kind: Kind
    value: float
    sd: float
    line: int


class Chord(NamedTuple):
    """Rinner's chord of a traverse, and its angles with the first and the last side.

    `along` counts each point's distance from the far end, and `across` its offset to the left.
    """

    length: float
    start_angle: float
    end_angle: float
    along: Floats
    across: Floats

    @classmethod
    def of(cls, sides: Floats, angles: Floats) -> "Chord":
        headings = np.append(0.0, np.cumsum(angles - math.pi))
        places = np.append(0.0, np.cumsum(sides * np.exp(1j * headings)))
        length, start_angle = cmath.polar(places[-1])
        turned = places * cmath.exp(-1j * start_angle)
        return cls(length, start_angle, signed_angle(start_angle - headings[-1]), length - turned.real, -turned.imag)

    def jacobian(self) -> Floats:
        """Of the length and the two angles, by first side, first angle, second side and so on."""
        along, across, length = self.along, self.across, self.length
        sides = np.hypot(np.diff(along), np.diff(across))
        sideways = -np.diff(across) / (sides * length)
        jacobian = np.empty((3, 2 * len(sides) - 1))
        jacobian[:, ::2] = -np.diff(along) / sides, sideways, sideways
        jacobian[:, 1::2] = -across[1:-1], along[1:-1] / length, along[1:-1] / length - 1
        return jacobian


@dataclass(frozen=True)
class AuxiliaryTraverse:
    """Its rows are the distance, then the direction at each end at which one was read.

    `readings` are the sides with the angles between them, then those directions.
    """

    first: int
    readings: tuple[Measurement, ...]
    read_at_start: bool
    read_at_end: bool
    off: bool = False

    @property
    def size(self) -> int:
        return 1 + self.read_at_start + self.read_at_end

    @property
    def traverse(self) -> tuple[Measurement, ...]:
        return self.readings[: len(self.readings) - self.size + 1]

    @property
    def chord(self) -> Chord:
        values = np.array([reading.value for reading in self.traverse])
        return Chord.of(values[::2], values[1::2])

    def derived(self) -> tuple[Floats, Floats]:
        """The values of its rows, and their derivatives by the readings."""
        chord, kept = self.chord, np.array([True, self.read_at_start, self.read_at_end])
        values = np.array([chord.length, chord.start_angle, chord.end_angle])[kept]
        values[1:] = (values[1:] + [reading.value for reading in self.readings[len(self.traverse) :]]) % math.tau
        return values, np.hstack([chord.jacobian()[kept], np.eye(self.size)[:, 1:]])

    def arms(self) -> list[tuple[float, ...]]:
        """For each reading, the lengths of its sights."""
        values = [reading.value for reading in self.traverse]
        arms = [(values[at - 1], values[at + 1]) if at % 2 else () for at in range(len(values))]
        return [*arms, *[(values[0],)] * self.read_at_start, *[(values[-1],)] * self.read_at_end]


class Sight(NamedTuple):
    """Where the readings of one row of an eccentric set-up are. `signal` is that of the target's eccentricity."""

    direction: int
    distance: int
    signal: int | None


@dataclass(frozen=True)
class EccentricSetup:
    """The directions and distances of one set-up that are centred on the marks.

    `readings` has one for each row, then pairs of a length and an angle: the instrument's first, if it is eccentric.
    """

    first: int
    readings: tuple[Measurement, ...]
    sights: tuple[Sight, ...]
    instrument_is_eccentric: bool

    @property
    def size(self) -> int:
        return len(self.sights)

    def legs(self, sight: Sight) -> list[tuple[complex, int, tuple[int, ...]]]:
        """From mark to mark, as the circle is turned: each step, its length's reading, and those that turn it."""
        values = [reading.value for reading in self.readings]
        legs: list[tuple[complex, int, tuple[int, ...]]] = []
        if self.instrument_is_eccentric:
            legs.append((-cmath.rect(values[self.size], values[self.size + 1]), self.size, (self.size + 1,)))
        legs.append((cmath.rect(values[sight.distance], values[sight.direction]), sight.distance, (sight.direction,)))
        if (signal := sight.signal) is not None:
            step = -cmath.rect(values[signal], values[sight.direction] + values[signal + 1])
            legs.append((step, signal, (sight.direction, signal + 1)))
        return legs

    def derived(self) -> tuple[Floats, Floats]:
        values, jacobian = np.empty(self.size), np.zeros((self.size, len(self.readings)))
        for row, sight in enumerate(self.sights):
            legs = self.legs(sight)
            chord = sum(step for step, _, _ in legs)
            changes = np.zeros(len(self.readings), dtype=complex)
            for step, length, turns in legs:
                changes[length] += step / abs(step)
                changes[list(turns)] += 1j * step
            if self.readings[row].kind.angular:
                values[row], jacobian[row] = cmath.phase(chord) % math.tau, (changes / chord).imag
            else:
                values[row], jacobian[row] = abs(chord), (changes / chord).real * abs(chord)
        return values, jacobian

    def arms(self) -> list[tuple[float, ...]]:
        values = [reading.value for reading in self.readings]
        arms: list[tuple[float, ...]] = [(values[sight.distance],) for sight in self.sights]
        arms += [(values[at - 1],) for at in range(self.size, len(values))]
        for sight in self.sights:
            if sight.signal is not None:
                arms[sight.signal + 1] = (values[sight.distance], values[sight.signal])
        return arms


IndirectObservation = AuxiliaryTraverse | EccentricSetup


def reading_sds(indirect: IndirectObservation, settings: Settings) -> Floats:
    """As each would have on a line of its own: a default takes in the centring errors."""
    sds = []
    for (kind, value, sd, _), lengths in zip(indirect.readings, indirect.arms(), strict=True):
        if math.isnan(sd):
            fore, back = np.array(lengths or [1.0])[[-1, 0]]
            arms = Arms(fore, back, np.abs(fore - back * np.exp(1j * value)))
            centring = settings.centring_variance(kind.centring, arms) if kind.centring else 0.0
            sd = math.sqrt(settings.precision_or_assumed(kind.default).at(value) ** 2 + centring)
        sds.append(sd)
    return np.array(sds)


def derived_covariance(indirect: IndirectObservation, settings: Settings) -> Floats:
    spread = indirect.derived()[1] * reading_sds(indirect, settings)
    return spread @ spread.T
