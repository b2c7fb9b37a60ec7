"""Units and axis conventions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from neupunkt.geodesy.angles import ARCSEC, DEGREE, GON
from neupunkt.messages import msg_in
from neupunkt.messages.numbers import trimmed

LengthUnit = Literal["m", "ft", "usft"]
AngleUnit = Literal["gon", "deg", "dms"]

EAST, NORTH, HEIGHT = 0, 1, 2
PLAN, SPACE = (EAST, NORTH), (EAST, NORTH, HEIGHT)
AXIS_NAMES = ("east", "north", "height")
# For the words of `AXIS_NAMES` and `COMPASS` inside a sentence.
AXIS_LABELS = {
    "east": msg_in("axis", "east"),
    "north": msg_in("axis", "north"),
    "height": msg_in("axis", "height"),
    "west": msg_in("axis", "west"),
    "south": msg_in("axis", "south"),
}
_AXIS_HEADINGS = {
    "east": msg_in("axis", "East"),
    "north": msg_in("axis", "North"),
    "height": msg_in("axis", "Height"),
    "west": msg_in("axis", "West"),
    "south": msg_in("axis", "South"),
}

METRES_PER = {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "ft": 0.3048, "usft": 1200 / 3937}
RADIANS_PER = {
    "gon": GON,
    "mgon": GON / 1e3,
    "cc": GON / 1e4,
    "deg": DEGREE,
    "dms": DEGREE,
    "arcmin": DEGREE / 60,
    "arcsec": ARCSEC,
    "mrad": 1e-3,
    "rad": 1.0,
}
COMPASS = {"east": (EAST, 1.0), "west": (EAST, -1.0), "north": (NORTH, 1.0), "south": (NORTH, -1.0)}


def dms(radians: float, decimals: int = 1) -> str:
    """317-04-49.0. Rounds before it splits, so that 59.99 seconds carry."""
    ticks = round(abs(radians) / ARCSEC * 10**decimals)
    seconds, fraction = divmod(ticks, 10**decimals)
    sign = "-" if radians < 0 and ticks else ""
    whole = f"{sign}{seconds // 3600}-{seconds // 60 % 60:02d}-{seconds % 60:02d}"
    return f"{whole}.{fraction:0{decimals}d}" if decimals else whole


@dataclass(frozen=True)
class Units:
    """How a project writes its numbers. `axes` names where its first and second coordinate point."""

    length: LengthUnit = "m"
    angle: AngleUnit = "gon"
    axes: tuple[str, str] = ("east", "north")
    clockwise: bool = True

    @cached_property
    def length_m(self) -> float:
        return METRES_PER[self.length]

    @cached_property
    def angle_rad(self) -> float:
        return RADIANS_PER[self.angle]

    @cached_property
    def small_length(self) -> str:
        """The unit of residuals and standard deviations."""
        return "mm" if self.length == "m" else self.length

    @cached_property
    def small_length_m(self) -> float:
        return METRES_PER[self.small_length]

    @cached_property
    def small_length_decimals(self) -> int:
        return 1 if self.length == "m" else 4

    @cached_property
    def small_angle(self) -> str:
        return "mgon" if self.angle == "gon" else "arcsec"

    @cached_property
    def small_angle_rad(self) -> float:
        return RADIANS_PER[self.small_angle]

    @cached_property
    def sense(self) -> float:
        """Turns a clockwise angle into the project's sense, and back."""
        return 1.0 if self.clockwise else -1.0

    @cached_property
    def columns(self) -> tuple[tuple[int, float], ...]:
        """For the first, second and third coordinate as written: the inner axis and the sign."""
        return COMPASS[self.axes[0]], COMPASS[self.axes[1]], (HEIGHT, 1.0)

    def show_length(self, metres: float, decimals: int = 4) -> str:
        return f"{trimmed(metres / self.length_m, decimals, decimals)} {self.length}"

    def show_small_length(self, metres: float) -> str:
        if abs(metres) >= 1:
            return self.show_length(metres, 3)
        decimals = self.small_length_decimals
        return f"{trimmed(metres / self.small_length_m, decimals, decimals)} {self.small_length}"

    def show_angle(self, radians: float, decimals: int = 4) -> str:
        if self.angle == "dms":
            return dms(radians, max(decimals - 3, 0))
        return f"{trimmed(radians / self.angle_rad, decimals, decimals)}{' gon' if self.angle == 'gon' else '°'}"

    def show_small_angle(self, radians: float) -> str:
        if abs(radians) >= DEGREE / 2:
            return self.show_angle(radians)
        value = radians / self.small_angle_rad
        return f"{trimmed(value, 2, 2)} mgon" if self.angle == "gon" else f"{trimmed(value, 1, 1)}″"

    def show_small(self, value: float, *, angular: bool) -> str:
        return self.show_small_angle(value) if angular else self.show_small_length(value)


def axis_header(axis: str, unit: str) -> str:
    return f"{_AXIS_HEADINGS[axis]} [{unit}]"


def plan_headers(units: Units) -> list[str]:
    return [axis_header(axis, units.length) for axis in units.axes]
