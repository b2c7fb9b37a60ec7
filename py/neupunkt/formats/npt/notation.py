"""Values as the project text writes them: short, and exact enough to lose nothing."""

import math

from neupunkt.messages.numbers import trimmed
from neupunkt.model.precision import Precision
from neupunkt.model.units import Units, dms


def length_word(metres: float, units: Units) -> str:
    return "?" if math.isnan(metres) else trimmed(metres / units.length_m, 8, 3)


def angle_word(radians: float, units: Units) -> str:
    if math.isnan(radians):
        return "?"
    radians %= math.tau
    if units.angle == "dms":
        return dms(radians, 7).rstrip("0").rstrip(".")
    return trimmed(radians / units.angle_rad, 10, 4)


def size_word(value: float, units: Units, *, angular: bool = False) -> str:
    """A standard deviation or another small quantity, with its unit."""
    if math.isnan(value):
        return "-"
    if angular:
        return f"{value / units.small_angle_rad:.10g}" + ("mgon" if units.angle == "gon" else '"')
    return f"{value / units.small_length_m:.10g}{units.small_length}"


def precision_word(precision: Precision, units: Units, *, angular: bool) -> str:
    word = size_word(precision.constant, units, angular=angular)
    if precision.ppm:
        word += f"+{trimmed(precision.ppm, 10)}ppm"
        word += "" if precision.exponent == 1 else f"^{trimmed(precision.exponent, 10)}"
    return word
