"""Where each quantity that could be unknown stands in the vector of parameters."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.network import Network
from neupunkt.model.settings import Settings
from neupunkt.model.units import SPACE

# What a group of observations may share. "offset" is the additive constant, by the word of the project text.
ConstantName = Literal["scale", "offset"]
CONSTANT_NAMES: tuple[ConstantName, ...] = ("scale", "offset")
# What a detached sight may have of its own.
LineUnknown = Literal["bearing", "length", "rise"]
_LINE_UNKNOWNS: tuple[LineUnknown, ...] = ("bearing", "length", "rise")
NO_PARAMETER = -1

_Index = TypeVar("_Index", int, Ints)
_Entry = TypeVar("_Entry", bound=np.generic)
_Vector = np.ndarray[tuple[int, ...], np.dtype[_Entry]]


class Constant(NamedTuple):
    name: ConstantName
    group: int


def estimated_constants(settings: Settings) -> list[ConstantName]:
    wanted = (settings.estimate_scale, settings.estimate_offset)
    return [name for name, is_wanted in zip(CONSTANT_NAMES, wanted, strict=True) if is_wanted]


@dataclass(frozen=True)
class ParameterIndex:
    """East, north and height of each point, an orientation for each set of directions, then each group's constants.

    A partial network has the unknowns of its detached sights before the constants.
    Every parameter has its place, whether it is unknown, fixed or not used at all. No other module knows the order.
    """

    point_count: int
    setup_count: int
    group_count: int = 1
    line_count: int = 0
    idle_count: int = 0

    @classmethod
    def of(cls, network: Network) -> Self:
        counts = len(network.points), network.observations.setup_count, network.observations.group_count
        if isinstance(network, PartialNetwork):
            return cls(*counts, len(network.lines), int(network.detachment.idle.sum()))
        return cls(*counts)

    def __len__(self) -> int:
        return self._first_constant + len(CONSTANT_NAMES) * self.group_count

    def coordinate(self, points: _Index, axis: int) -> _Index:
        return len(SPACE) * points + axis

    def of_points(self, points: ArrayLike, axes: tuple[int, ...] = SPACE) -> Ints:
        """With one more dimension than `points`, along these axes."""
        parameters: Ints = len(SPACE) * np.asarray(points, dtype=np.intp)[..., None] + np.array(axes)
        return parameters

    def orientation(self, setups: _Index) -> _Index:
        return self._first_orientation + setups

    def of_line(self, name: LineUnknown, lines: Ints) -> Ints:
        return self._first_detached + _LINE_UNKNOWNS.index(name) * self.line_count + lines

    def of_idle_row(self, numbers: Ints) -> Ints:
        """By its number among the idle rows."""
        return self._first_constant - self.idle_count + numbers

    def constant(self, name: ConstantName, groups: _Index) -> _Index:
        return self._first_constant + len(CONSTANT_NAMES) * groups + CONSTANT_NAMES.index(name)

    @property
    def constants(self) -> dict[Constant, int]:
        everything = (Constant(name, group) for group in range(self.group_count) for name in CONSTANT_NAMES)
        return {constant: self.constant(constant.name, constant.group) for constant in everything}

    def is_coordinate(self, parameters: Ints) -> Flags:
        return (parameters >= 0) & (parameters < self._first_orientation)

    def is_orientation(self, parameters: Ints) -> Flags:
        return (parameters >= self._first_orientation) & (parameters < self._first_detached)

    def is_detached(self, parameters: Ints) -> Flags:
        """Whether it is a sight's own unknown."""
        return (parameters >= self._first_detached) & (parameters < self._first_constant)

    def turns(self, parameters: Ints) -> Flags:
        """Whether it grows by the angle through which the network is turned: an orientation, or an own bearing."""
        return (parameters >= self._first_orientation) & (parameters < self._first_detached + self.line_count)

    def is_constant(self, parameters: Ints) -> Flags:
        return parameters >= self._first_constant

    def point_of(self, coordinates: _Index) -> _Index:
        return coordinates // len(SPACE)

    def axis_of(self, coordinates: _Index) -> _Index:
        return coordinates % len(SPACE)

    def line_unknown_of(self, detached: int) -> LineUnknown | None:
        """None for that of an idle row."""
        return (*_LINE_UNKNOWNS, None)[min((detached - self._first_detached) // self.line_count, len(_LINE_UNKNOWNS))]

    def setup_of(self, orientations: _Index) -> _Index:
        return orientations - self._first_orientation

    def by_point(self, vector: _Vector[_Entry]) -> _Vector[_Entry]:
        """A view of its coordinates, with a row for each point. Further dimensions stay."""
        return vector[: self._first_orientation].reshape(self.point_count, len(SPACE), *vector.shape[1:])

    def by_setup(self, vector: _Vector[_Entry]) -> _Vector[_Entry]:
        """A view of its orientations."""
        return vector[self._first_orientation : self._first_detached]

    def vector(self, by_point: _Vector[_Entry], others: ArrayLike) -> _Vector[_Entry]:
        """From a row for each point, and one value for all other parameters or one for each."""
        vector = np.empty(len(self), dtype=by_point.dtype)
        vector[: self._first_orientation], vector[self._first_orientation :] = by_point.ravel(), others
        return vector

    def beyond_points(self, vector: Floats) -> Floats:
        """All but its coordinates, as `vector` takes them."""
        return vector[self._first_orientation :]

    @property
    def _first_orientation(self) -> int:
        return len(SPACE) * self.point_count

    @property
    def _first_detached(self) -> int:
        return self._first_orientation + self.setup_count

    @property
    def _first_constant(self) -> int:
        return self._first_detached + len(_LINE_UNKNOWNS) * self.line_count + self.idle_count
