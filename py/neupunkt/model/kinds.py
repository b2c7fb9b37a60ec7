"""Every kind of observation, with all that the rest of the package needs to know of it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.messages import Coded, Message, coded, msg, msg_in
from neupunkt.model import formulas, precision
from neupunkt.model.formulas import Measured, Sights
from neupunkt.model.precision import DEFAULTS, Centring, Default
from neupunkt.model.units import EAST, HEIGHT, NORTH, PLAN, SPACE, Units

_SHORTEST_M = 1e-6


class Range(NamedTuple):
    """The values that a kind can have, and what is said of any other."""

    lowest: float
    highest: float
    refusal: Coded


class FaceRule(NamedTuple):
    """A reading in face two is `sign` times that in face one, plus `turn`."""

    sign: float
    turn: float

    def in_other_face(self, reading: float) -> float:
        return (self.sign * reading + self.turn) % math.tau


@dataclass(frozen=True, eq=False)
class Kind:
    """`name` is the word of the JSON, and `keyword` that of the project text."""

    code: int
    name: str
    keyword: str
    label: Message
    axes: tuple[int, ...]
    measure: Callable[[Sights], Measured]
    default: Default
    # What is measured: a sight, the difference of two sights, or the station's own position.
    form: Literal["sight", "angle", "position"] = "sight"
    # Takes the place of `default` for a row that gives the length of its line.
    default_by_length: Default | None = None
    # None if an error in centring does not show in it.
    centring: Centring | None = None
    range: Range | None = None
    # None if it reads the same in both faces.
    face_rule: FaceRule | None = None
    # Whether it is read on a circle whose orientation is unknown.
    oriented: bool = False
    # Whether it comes from a distance meter, and so shares its scale and additive constant.
    ranged: bool = False

    @cached_property
    def angular(self) -> bool:
        return self.default.angular

    @cached_property
    def horizontal_angle(self) -> bool:
        return self.measure is formulas.bearing

    @cached_property
    def from_north(self) -> bool:
        return self.horizontal_angle and self.form == "sight" and not self.oriented

    @cached_property
    def linear(self) -> bool:
        return len(self.axes) == 1

    @cached_property
    def spatial(self) -> bool:
        """Whether instrument and target heights matter."""
        return self.axes == SPACE

    @cached_property
    def tells_face(self) -> bool:
        """Whether a reading shows by itself in which face it was taken."""
        return self.face_rule is not None and self.face_rule.sign < 0

    def is_face_two(self, reading: float) -> bool:
        # Straight down is face one, although 200 gon comes to a hair more than pi.
        return self.tells_face and reading > math.pi + 1e-12

    def from_face_two(self, reading: float) -> float:
        """What would have been read in face one."""
        return reading if self.face_rule is None else self.face_rule.in_other_face(reading)

    def describe(self, station: str, target: str, backsight: str | None) -> Message:
        """Such as 'direction A → B'."""
        if self.form == "position":
            return msg("{kind} of {point}", kind=self.label, point=station)
        if self.form == "angle":
            return msg(
                "angle at {station} from {backsight} to {target}", station=station, backsight=backsight, target=target
            )
        return msg("{kind} {station} → {target}", kind=self.label, station=station, target=target)

    def default_for(self, *, has_length: bool) -> Default:
        return self.default_by_length if has_length and self.default_by_length else self.default


def _above_zero(label: Message) -> Range:
    refusal = coded(
        "length-not-positive",
        "A {kind} must be above zero. Correct it, or remove it if it was not measured.",
        kind=label,
    )
    return Range(_SHORTEST_M, math.inf, refusal)


def _component(code: int, name: str, label: Message, axis: int, form: Literal["sight", "position"]) -> Kind:
    keyword = "vector" if form == "sight" else "coordinates"
    return Kind(code, name, keyword, label, (axis,), formulas.component(axis), DEFAULTS[keyword], form)


DIRECTION = Kind(
    0,
    "direction",
    "dir",
    msg_in("observation", "direction"),
    PLAN,
    formulas.bearing,
    DEFAULTS["direction"],
    centring=precision.across_the_sight,
    face_rule=FaceRule(1.0, math.pi),
    oriented=True,
)
DISTANCE = Kind(
    1,
    "distance",
    "dist",
    (_label := msg_in("observation", "distance")),
    PLAN,
    formulas.distance,
    DEFAULTS["distance"],
    centring=precision.along_the_sight,
    range=_above_zero(_label),
    ranged=True,
)
ANGLE = Kind(
    2,
    "angle",
    "angle",
    msg_in("observation", "angle"),
    PLAN,
    formulas.bearing,
    DEFAULTS["angle"],
    form="angle",
    centring=precision.across_both_sights,
)
AZIMUTH = Kind(
    3,
    "azimuth",
    "azimuth",
    msg_in("observation", "azimuth"),
    PLAN,
    formulas.bearing,
    DEFAULTS["azimuth"],
    centring=precision.across_the_sight,
)
SLOPE = Kind(
    4,
    "slope",
    "slope",
    (_label := msg("slope distance")),
    SPACE,
    formulas.slope_distance,
    DEFAULTS["slope"],
    centring=precision.along_the_sight,
    range=_above_zero(_label),
    ranged=True,
)
ZENITH = Kind(
    5,
    "zenith",
    "zenith",
    msg("zenith angle"),
    SPACE,
    formulas.zenith_angle,
    DEFAULTS["zenith"],
    range=Range(
        0.0,
        math.tau,
        coded("zenith-out-of-range", "A zenith angle lies between zero and a full circle. Is this an elevation angle?"),
    ),
    face_rule=FaceRule(-1.0, math.tau),
)
LEVELLED = Kind(
    6,
    "height_difference",
    "dh",
    msg("height difference"),
    (HEIGHT,),
    formulas.component(HEIGHT),
    DEFAULTS["dh"],
    default_by_length=DEFAULTS["levelling"],
)
VECTOR = (
    _component(7, "vector_east", msg("vector east"), EAST, "sight"),
    _component(8, "vector_north", msg("vector north"), NORTH, "sight"),
    _component(9, "vector_height", msg("vector height"), HEIGHT, "sight"),
)
COORDINATE = (
    _component(10, "east", msg("east coordinate"), EAST, "position"),
    _component(11, "north", msg("north coordinate"), NORTH, "position"),
    _component(12, "height", msg_in("observation", "height"), HEIGHT, "position"),
)
KINDS = (DIRECTION, DISTANCE, ANGLE, AZIMUTH, SLOPE, ZENITH, LEVELLED, *VECTOR, *COORDINATE)

# Tables to index with an array of codes.
IS_ANGULAR = np.array([kind.angular for kind in KINDS])
IS_FROM_NORTH = np.array([kind.from_north for kind in KINDS])
IS_HORIZONTAL_ANGLE = np.array([kind.horizontal_angle for kind in KINDS])
IS_LINEAR = np.array([kind.linear for kind in KINDS])
IS_ORIENTED = np.array([kind.oriented for kind in KINDS])
IS_POSITION = np.array([kind.form == "position" for kind in KINDS])
IS_RANGED = np.array([kind.ranged for kind in KINDS])
IS_SPATIAL = np.array([kind.spatial for kind in KINDS])
IS_VERTICAL_ANGLE = IS_ANGULAR & ~IS_HORIZONTAL_ANGLE
USES_AXIS = np.array([[axis in kind.axes for axis in SPACE] for kind in KINDS])


def written_signs(units: Units) -> Floats:
    """For each kind, what turns its inner value into the one that the project writes."""
    signs = np.array([dict(units.columns)[kind.axes[0]] if kind.linear else 1.0 for kind in KINDS])
    return np.where(IS_HORIZONTAL_ANGLE, units.sense, signs)
