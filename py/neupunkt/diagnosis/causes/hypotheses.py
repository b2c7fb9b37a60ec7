"""The mistakes that are tested. Each says what it spoils, how it shows in the equations, and how it is undone."""

import math
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from neupunkt.adjustment.bias import BiasTest
from neupunkt.adjustment.control import needs_any, with_datum_on
from neupunkt.adjustment.iteration import Solution
from neupunkt.adjustment.reliability import predict
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.causes.set_ups import SetUp
from neupunkt.diagnosis.causes.transpositions import transposed_lengths, transposed_readings
from neupunkt.diagnosis.mistakes import with_axes_swapped
from neupunkt.model.causes import CauseKind
from neupunkt.model.kinds import COORDINATE, IS_POSITION, IS_RANGED, IS_SPATIAL
from neupunkt.model.network import Network, Role
from neupunkt.model.units import PLAN

_NO_ROWS = np.zeros(0, dtype=np.intp)
# An instrument or a target may hang below its mark, or stand on a mast.
_LOWEST_M, _HIGHEST_M = -5.0, 12.0
_PRISM_CONSTANTS_M = (0.0175, 0.03, 0.034, 0.0344, 0.04)


@dataclass(frozen=True)
class Hypothesis:
    """A size is what was booked less what is right, with one entry for each column."""

    kind: ClassVar[CauseKind]
    # Before the observations are looked at, each of these magnitudes of the size is as likely as the others.
    magnitudes: ClassVar[tuple[float, ...]] = ()

    def columns(self, network: Network, test: BiasTest) -> Floats | None:
        """What a size of 1 adds to each misclosure. None for a mistake that has no size."""
        return None

    def usual_sizes(self, network: Network) -> Floats:
        """A row for each size that a slip gives exactly, such as the difference to another height of the pole."""
        return np.zeros((0, 1))

    def is_possible(self, network: Network, size: Floats) -> bool:
        return True

    def spoiled_rows(self, network: Network) -> Ints:
        """Empty where that is nearly all of them."""
        return _NO_ROWS

    def mended(self, network: Network, size: Floats) -> Network:
        raise NotImplementedError


@dataclass(frozen=True)
class Release(Hypothesis):
    """It is undone by doing without something, and its size shows afterwards."""

    def size_in(self, network: Network, solution: Solution) -> Floats:
        """From the solution of the mended network. NaN where that does not tell."""
        raise NotImplementedError


@dataclass(frozen=True)
class WrongReadings(Release):
    """One reading, or those of one sight. Sizes are in the standard deviations `sds`."""

    kind = "observation"
    magnitudes = tuple(10.0**power for power in range(1, 8))
    rows: tuple[int, ...]
    sds: tuple[float, ...] = field(compare=False)

    def columns(self, network: Network, test: BiasTest) -> Floats:
        columns: Floats = (test.rows[:, None] == self.rows) * np.array(self.sds)
        return columns

    def usual_sizes(self, network: Network) -> Floats:
        if len(self.rows) > 1:
            return np.zeros((0, len(self.rows)))
        errors = float(network.observations.value[self.rows[0]]) - transposed_readings(network, self.rows[0])
        return errors[:, None] / self.sds[0]

    def spoiled_rows(self, network: Network) -> Ints:
        return np.array(self.rows, dtype=np.intp)

    def mended(self, network: Network, size: Floats) -> Network:
        return _switched_off(network, self.spoiled_rows(network))

    def size_in(self, network: Network, solution: Solution) -> Floats:
        return predict(solution, self.spoiled_rows(network)).misclosure / self.sds


@dataclass(frozen=True)
class WrongControl(Release):
    """These coordinates, pair by pair of point and axis, of one fixed or weighted point."""

    kind: ClassVar[CauseKind] = "control_point"
    magnitudes: ClassVar[tuple[float, ...]] = (0.01, 0.03, 0.1, 0.3, 1.0, 10.0, 1e2, 1e3, 1e5)
    points: tuple[int, ...]
    axes: tuple[int, ...]

    def columns(self, network: Network, test: BiasTest) -> Floats:
        # An observed coordinate is one row that is wrong, where a fixed one makes all of its rows seem so.
        is_observed = IS_POSITION[network.observations.kind[test.rows]]
        return np.column_stack(
            [
                test.by_coordinate(point, axis) * (-1.0 if network.roles[point, axis] == Role.FIXED else is_observed)
                for point, axis in zip(self.points, self.axes, strict=True)
            ]
        )

    def usual_sizes(self, network: Network) -> Floats:
        sizes = np.zeros((0, len(self.axes)))
        for column, given in enumerate(self.given(network).tolist() if self.kind == "control_point" else ()):
            errors = given - transposed_lengths(given, network.settings.units)
            sizes = np.vstack([sizes, np.outer(errors, np.arange(len(self.axes)) == column)])
        return sizes

    def spoiled_rows(self, network: Network) -> Ints:
        rows = np.flatnonzero(~network.observations.off)
        rows = rows[needs_any(network, rows, self._chosen(network))]
        is_observed = IS_POSITION[network.observations.kind[rows]]
        return rows[is_observed] if is_observed.any() else rows

    def mended(self, network: Network, size: Floats) -> Network:
        """As datum points they are free, and still supply what the network would lack without them."""
        observed = np.flatnonzero(IS_POSITION[network.observations.kind])
        chosen = self._chosen(network)
        return with_datum_on(_switched_off(network, observed[needs_any(network, observed, chosen)]), chosen)

    def size_in(self, network: Network, solution: Solution) -> Floats:
        system = solution.system
        is_found = system.parameters.by_point(system.normals.column_of)[self.points, self.axes] >= 0
        return np.where(is_found, self.given(network) - solution.coordinates[self.points, self.axes], np.nan)

    def given(self, network: Network) -> Floats:
        given: Floats = control_coordinates(network)[self.points, self.axes]
        return given

    def _chosen(self, network: Network) -> Flags:
        chosen = np.zeros(network.roles.shape, dtype=bool)
        chosen[self.points, self.axes] = True
        return chosen


@dataclass(frozen=True)
class AllControl(WrongControl):
    kind = "control"
    magnitudes = (0.01, 0.03, 0.1, 0.3, 1.0, 10.0)

    def spoiled_rows(self, network: Network) -> Ints:
        return _NO_ROWS


@dataclass(frozen=True)
class WrongHeight(Hypothesis):
    """Of the instrument or the target, on these rows."""

    magnitudes = (0.01, 0.1, 0.3, 1.0, 10.0)
    # The column of the observations, and what a metre more in it does to the rise.
    column: ClassVar[str]
    sign: ClassVar[float]
    rows: tuple[int, ...]

    def booked(self, network: Network) -> float:
        return float(getattr(network.observations, self.column)[self.rows[0]])

    def is_possible(self, network: Network, size: Floats) -> bool:
        return bool(_LOWEST_M < self.booked(network) - size[0] < _HIGHEST_M)

    def columns(self, network: Network, test: BiasTest) -> Floats:
        columns, places = np.zeros((len(test.rows), 1)), test.places_of(self.spoiled_rows(network))
        columns[places, 0] = -self.sign * test.by_rise()[places]
        return columns

    def spoiled_rows(self, network: Network) -> Ints:
        return np.array(self.rows, dtype=np.intp)

    def mended(self, network: Network, size: Floats) -> Network:
        heights = getattr(network.observations, self.column).copy()
        heights[self.spoiled_rows(network)] -= size[0]
        return replace(network, observations=replace(network.observations, **{self.column: heights}))


@dataclass(frozen=True)
class InstrumentHeight(WrongHeight):
    kind = "instrument_height"
    column = "instrument_height"
    sign = -1.0


@dataclass(frozen=True)
class TargetHeight(WrongHeight):
    kind = "target_height"
    column = "target_height"
    sign = 1.0

    def usual_sizes(self, network: Network) -> Floats:
        """A pole has a few heights that recur."""
        observations = network.observations
        heights = {0.0, *observations.target_height[IS_SPATIAL[observations.kind]].tolist()} - {self.booked(network)}
        return np.array([self.booked(network) - height for height in sorted(heights)]).reshape(-1, 1)


@dataclass(frozen=True)
class DistanceOffset(Hypothesis):
    kind: ClassVar[CauseKind] = "distance_offset"
    magnitudes = (0.01, 0.03, 0.1)

    def columns(self, network: Network, test: BiasTest) -> Floats:
        return self.pattern(network)[test.rows, None]

    def usual_sizes(self, network: Network) -> Floats:
        return np.array([[sign * constant] for constant in _PRISM_CONSTANTS_M for sign in (-1, 1)])

    def mended(self, network: Network, size: Floats) -> Network:
        return _with_values(network, network.observations.value - size[0] * self.pattern(network))

    def pattern(self, network: Network) -> Floats:
        return IS_RANGED[network.observations.kind].astype(float)


@dataclass(frozen=True)
class DistanceScale(DistanceOffset):
    """Larger ones are wrong units. They could also shrink a traverse until anything fits."""

    kind = "distance_scale"
    magnitudes = (1e-4, 3e-4, 1e-3)

    def usual_sizes(self, network: Network) -> Floats:
        return np.zeros((0, 1))

    def pattern(self, network: Network) -> Floats:
        return super().pattern(network) * np.nan_to_num(network.observations.value)


@dataclass(frozen=True)
class OtherFace(Hypothesis):
    kind = "face"
    row: int

    def spoiled_rows(self, network: Network) -> Ints:
        return np.array([self.row])

    def mended(self, network: Network, size: Floats) -> Network:
        values = network.observations.value.copy()
        values[self.row] = (values[self.row] + math.pi) % math.tau
        return _with_values(network, values)


@dataclass(frozen=True)
class SwappedAxes(Hypothesis):
    kind = "swapped_axes"
    point: int

    def spoiled_rows(self, network: Network) -> Ints:
        return WrongControl((self.point, self.point), PLAN).spoiled_rows(network)

    def mended(self, network: Network, size: Floats) -> Network:
        return with_axes_swapped(network, np.arange(len(network.points)) == self.point)


@dataclass(frozen=True)
class WrongName(Hypothesis):
    """The sight of this set-up that is booked to one point went to another."""

    kind: ClassVar[CauseKind] = "wrong_name"
    set_up: SetUp
    booked: int
    right: int

    @property
    def renaming(self) -> dict[int, int]:
        return {self.booked: self.right}

    def spoiled_rows(self, network: Network) -> Ints:
        rows = self.set_up.array
        return rows[np.flatnonzero((network.observations.ends[rows, 1:, None] == list(self.renaming)).any(axis=(1, 2)))]

    def mended(self, network: Network, size: Floats) -> Network:
        observations, rows = network.observations, self.set_up.array
        target, backsight = observations.target.copy(), observations.backsight.copy()
        for booked, right in self.renaming.items():
            target[rows[observations.target[rows] == booked]] = right
            backsight[rows[observations.backsight[rows] == booked]] = right
        return replace(network, observations=replace(observations, target=target, backsight=backsight))


@dataclass(frozen=True)
class SwappedNames(WrongName):
    kind = "swapped_names"

    @property
    def renaming(self) -> dict[int, int]:
        return {self.booked: self.right, self.right: self.booked}


def control_coordinates(network: Network) -> Floats:
    """Those that are fixed or observed, and NaN for the others."""
    observations = network.observations
    rows = np.flatnonzero(IS_POSITION[observations.kind] & ~observations.off)
    control = np.full_like(network.given, np.nan)
    control[observations.station[rows], observations.kind[rows] - COORDINATE[0].code] = observations.value[rows]
    return np.where(network.roles == Role.FIXED, network.given, control)


def _switched_off(network: Network, rows: Ints) -> Network:
    off = network.observations.off.copy()
    off[rows] = True
    return replace(network, observations=replace(network.observations, off=off))


def _with_values(network: Network, values: Floats) -> Network:
    return replace(network, observations=replace(network.observations, value=values))
