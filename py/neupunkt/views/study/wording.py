"""What the point studies share in wording: numbers in the project's units, and a few sentences."""

import math
from collections.abc import Sequence

from neupunkt.arrays import Floats
from neupunkt.figures.close_up import significant
from neupunkt.messages import Message, coded, tr
from neupunkt.messages.numbers import trimmed
from neupunkt.methods.resection import DANGEROUS_FACTOR, Resection, circle_centre
from neupunkt.methods.surroundings import Surroundings
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import Units
from neupunkt.views.sheet import Sheet


def require_error(here: Surroundings) -> None:
    if here.covariance.trace() < 1e-24:
        raise ProblemError(
            coded(
                "point-without-error",
                "{point} has no error to study: the datum holds it, or the observations fit perfectly. Choose "
                "another point, or add the line 'scaling apriori'.",
                point=here.name,
            )
        )


def steps(sheet: Sheet, captions: Sequence[Message]) -> int:
    return sheet.steps(list(map(str, captions)))


def caption(*sentences: str) -> str:
    """Of a table, which has no full stop at its end. Empty sentences are left out."""
    return ". ".join(filter(None, sentences))


def paragraph(*sentences: str) -> str:
    """Empty sentences are left out."""
    return " ".join(filter(None, sentences))


def degree_symbol(units: Units) -> str:
    return "gon" if units.angle == "gon" else "°"


def bearing(units: Units, radians: float, period: float = math.tau) -> str:
    """From north, in the project's sense."""
    value = round(units.sense * radians % period / units.angle_rad, 1) % round(period / units.angle_rad)
    return f"{value:.1f}{' gon' if units.angle == 'gon' else '°'}"


def error(units: Units, metres: float) -> str:
    """To three digits, since a study compares errors that differ little."""
    if metres >= 1 or not math.isfinite(metres):
        return f"{significant(metres / units.length_m)} {units.length}"
    return f"{significant(metres / units.small_length_m * (metres > 1e-10))} {units.small_length}"


def variance(units: Units, square_metres: float) -> str:
    return (
        f"{significant(square_metres / units.small_length_m**2 * (abs(square_metres) > 1e-20))} {units.small_length}²"
    )


def distance(units: Units, metres: float) -> str:
    return f"{significant(metres / units.length_m)} {units.length}"


def ellipse(units: Units, covariance: Floats) -> str:
    """Its size, which stands in a sentence as a measure does."""
    major, minor, turn = map(float, ellipse_axes(covariance))
    if major - minor <= 1e-6 * major:
        return tr("{radius} by {radius}, a circle", radius=error(units, major))
    return tr(
        "{major} by {minor}, on bearing {bearing}",
        major=error(units, major),
        minor=error(units, minor),
        bearing=bearing(units, turn, math.pi),
    )


def signed(value: float, decimals: int) -> str:
    text = trimmed(value, decimals, decimals)
    return f"−{text[1:]}" if text[0] == "-" else f"+{text}" if text.strip("0.") else text


def coordinates(units: Units, place: complex) -> list[str]:
    return [trimmed(sign * (place.imag, place.real)[axis] / units.length_m, 2, 2) for axis, sign in units.columns[:2]]


def danger_warning(units: Units, resection: Resection, name: str) -> str:
    """Empty while the resection is sound."""
    worst = int(resection.factors.argmax())
    if resection.factors[worst] <= DANGEROUS_FACTOR:
        return ""
    centre = circle_centre(*resection.control)
    radius = math.inf if centre is None else abs(centre - resection.control[0])
    away = distance(units, resection.from_danger_circle)
    if resection.from_danger_circle < min(radius, resection.distances.max()) / 2:
        where = tr("{point} is near the danger circle, {distance} from it.", point=name, distance=away)
    else:
        where = tr(
            "{point} sees its control under narrow angles, {distance} from the danger circle.",
            point=name,
            distance=away,
        )
    effect = tr(
        "An error of {control} across its ray moves it {factor} times as far. Move the station, or add a distance or a "
        "fourth ray.",
        control=resection.names[worst],
        factor=significant(resection.factors[worst], 2),
    )
    return paragraph(where, effect)
