"""The view of the circle construction, with the check of the tolerance."""

import cmath
import math
from enum import IntEnum

import numpy as np

from neupunkt.figures.close_up import FINE_TURN, GAP, TURN, CloseUp, error_ellipse, pedal_curve, significant
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.lettering import short
from neupunkt.figures.palette import Colour
from neupunkt.figures.shapes import round_down
from neupunkt.messages import listing
from neupunkt.methods.surroundings import Surroundings, surroundings
from neupunkt.methods.variance_circle import Place, VarianceCircle
from neupunkt.model.units import Units
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording

_SIZE = (340, 340)
_PAPERS_TOLERANCE_M = 0.15


class _Step(IntEnum):
    VARIANCES = 1
    CIRCLE = 2
    COVARIANCE = 3
    AXES = 4
    ANGLE = 5
    BEARING = 6
    TOLERANCE = 7


_CAPTIONS = (
    "From C, lay off the variance in north to the left, to A, and the variance in east to the right, to B.",
    "Draw the circle on AB. Its centre is M.",
    "Lay off the covariance from C to O: downwards if it is positive, and upwards if not.",
    "The diameter through O ends at E and F. OE and OF are the squares of the major and the minor semi-axis.",
    "The angle AME, clockwise, is twice the bearing θ of the major axis. No rule of quadrants is needed.",
    (
        "For any bearing ψ, turn the diameter by 2ψ from MA, and drop the perpendicular from O to D. "
        "DEψ is the variance along ψ. Drag Eψ."
    ),
    "The point keeps a tolerance if the whole circle lies inside one about O, of radius tolerance squared.",
)


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "One circle and one line turn the two coordinate errors and their covariance into the axes of the error "
        "ellipse. The diagram is in squared lengths, and is not a map. Drag Eψ to read the error on any bearing."
    )
    sheet.citation = (
        "E. Gotthardt, Geometrische Konstruktionen zur Fehlerellipse. "
        "Zeitschrift für Vermessungswesen 72 (1943), no. 11."
    )
    result, point = sheet.result, sheet.point
    settings, here = result.network.settings, surroundings(result, point)
    units, tolerance, circle = settings.units, settings.tolerance_m, VarianceCircle.of(here.covariance)
    wording.require_error(here)
    bearing = _chosen_bearing(sheet, circle, units)
    step = sheet.steps(_CAPTIONS)
    verdict: Colour = "red" if result.over_tolerance[point] else "green"
    sheet.figures(
        _diagram(circle, bearing, tolerance, verdict, units, step),
        _on_the_ground(here, circle, bearing, tolerance, verdict, units, step),
    )
    _check(sheet, here.name, circle)
    _readings(sheet, circle, bearing, units)


def _chosen_bearing(sheet: Sheet, circle: VarianceCircle, units: Units) -> float:
    """The slider and the handle share one setting, so the last one used counts."""
    half_turn, dragged = round(math.pi / units.angle_rad), sheet.dragged("bearing")
    usual = (circle.bearing or 0.0) + math.pi / 6
    if dragged:
        usual = circle.bearing_towards((dragged[0] * circle.radius, dragged[1] * circle.radius))
    default = round(units.sense * usual % math.pi / units.angle_rad, 1 if dragged else 0)
    value = sheet.slider("bearing", "Bearing ψ", default, 0, half_turn, 0.1, wording.degree_symbol(units))
    return units.sense * value * units.angle_rad


def _diagram(
    circle: VarianceCircle, bearing: float, tolerance: float | None, verdict: Colour, units: Units, step: int
) -> Drawing:
    """In units of the circle's radius."""

    def at(place: Place) -> complex:
        return complex(place[1], place[0]) / circle.radius

    points = {name: at(place) for name, place in circle.named_points().items()}
    a, b, c, o, m = (points[name] for name in "ABCOM")
    outwards = (points["E"] - m) if "E" in points else 1j
    limit = (tolerance or math.inf) ** 2 / circle.radius
    is_near = limit < 1.5 * circle.largest / circle.radius
    held = np.append(m + TURN, o + limit * outwards if is_near else m)
    description = "The circle on AB, the point O, and the diameters for the axes and for the chosen bearing."
    panel = CloseUp("The circle", description, held, step, _SIZE, bars=1)
    panel.scale_bar(units.small_length_m**2 / circle.radius, f"{units.small_length}²")

    def mark(name: str, place: complex, side: complex, colour: Colour = "ink") -> None:
        panel.points([place], colour=colour, size=6)
        panel.label(place, name, colour, side=side)

    away = -1 if o.real > 0 else 1
    panel.line([a, b], "ink", 1.3)
    mark("A", a, -1j)
    mark("B", b, 1j)
    mark("C", c, away + 1j * np.sign((c - m).imag))
    panel.step = _Step.CIRCLE
    panel.line(m + FINE_TURN, "ink", 1.3)
    mark("M", m, -away - 1j * np.sign((c - m).imag))
    panel.step = _Step.COVARIANCE
    panel.line([c, o], "ink", 1.3)
    mark("O", o, 1j * outwards * (1 if (1j * outwards).imag * (c - m).imag > 0 else -1))
    if circle.bearing is not None:
        panel.step = _Step.AXES
        panel.line([o, points["E"]], "blue", 3)
        panel.line([o, points["F"]], "teal", 3)
        mark("E", points["E"], outwards, "blue")
        mark("F", points["F"], -outwards, "teal")
        panel.step = _Step.ANGLE
        arc = m - 0.2j * np.exp(1j * np.linspace(0, 2 * circle.bearing, 40))
        panel.line(arc, "blue", 1)
        panel.label(arc[20], "2θ", "blue", side=complex(arc[20]) - m)
    panel.step = _Step.BEARING
    foot, end, other = map(at, circle.reading(bearing)[:3])
    panel.line([other, foot, o], "purple", 1, "dash")
    panel.line([foot, end], "purple", 3)
    mark("D", foot, foot - o, "purple")
    mark("Fψ", other, other - m, "purple")
    mark("Eψ", end, end - m, "purple")
    panel.handle("bearing", end, "The bearing ψ")
    panel.step = _Step.TOLERANCE
    if is_near:
        panel.line(o + limit * outwards * np.exp(1j * np.linspace(-1.2, 1.2, 60)), verdict, 1.5, "dot")
        rim = o + limit * outwards * np.exp(1j * np.array([-0.9, 0.9, -0.45, 0.45, -0.2, 0.2, 0]))
        rim = rim[np.argmin(np.round(np.abs(panel.cut_short(m, rim) - rim), 6))]
        panel.label(rim, "tolerance", verdict, side=(o - complex(rim)))
    return panel


def _on_the_ground(
    here: Surroundings,
    circle: VarianceCircle,
    bearing: float,
    tolerance: float | None,
    verdict: Colour,
    units: Units,
    step: int,
) -> Drawing:
    """In units of the major semi-axis."""
    major = math.sqrt(circle.largest)
    limit = (tolerance or math.inf) / major
    reach = max(1.0, limit if limit < 2 else 1.0)
    description = f"The error ellipse of {here.name}, its pedal curve, and the error on the chosen bearing."
    outcome = f": {'over' if verdict == 'red' else 'within'} the tolerance" * bool(tolerance)
    panel = CloseUp(f"On the ground{outcome}", description, reach * TURN, step, _SIZE, bars=1)
    panel.scale_bar(units.small_length_m / major, units.small_length)
    panel.line([-reach, reach, GAP, -1j * reach, 1j * reach], "faint", 1)
    panel.label(complex(reach), "north", "muted", "top center")
    corner = complex(math.sqrt(circle.north), math.sqrt(circle.east)) / major
    panel.line([corner, corner.conjugate(), -corner, -corner.conjugate(), corner], "muted", 1, "dot")
    axis = cmath.rect(1, circle.bearing or 0.0)
    panel.points([0j], colour="blue", size=6)
    panel.label(0j, short(here.name), "blue", side=-axis * (1 + 1j))
    panel.step = _Step.ANGLE
    panel.line(error_ellipse(here.covariance) / major, "blue", 1.8, filled=True)
    minor = 1j * axis * math.sqrt(circle.smallest) / major
    panel.line([0j, axis], "blue", 3)
    panel.line([0j, minor], "teal", 3)
    panel.label(axis, "√OE", "blue", side=axis)
    panel.label(minor, "√OF", "teal", side=1j * axis)
    if circle.bearing is not None:
        panel.line(0.25 * np.exp(1j * np.linspace(0, circle.bearing, 30)), "blue", 1)
        panel.label(cmath.rect(0.25, circle.bearing / 2), "θ", "blue", side=cmath.rect(1, circle.bearing / 2))
    panel.step = _Step.BEARING
    along = math.sqrt(circle.reading(bearing).along)
    end = cmath.rect(along / major, bearing)
    panel.line(pedal_curve(here.covariance) / major, "purple", 1.2)
    panel.line([0j, end], "purple", 3)
    panel.label(end, wording.error(units, along), "purple", side=cmath.rect(1, bearing))
    panel.step = _Step.TOLERANCE
    if limit < 2:
        panel.line(limit * FINE_TURN, verdict, 1.5, "dot")
        panel.label(-1j * axis * limit, "tolerance", verdict, side=-1j * axis)
    return panel


def _check(sheet: Sheet, name: str, circle: VarianceCircle) -> None:
    result, major = sheet.result, math.sqrt(circle.largest)
    units, tolerance = result.network.settings.units, result.network.settings.tolerance_m
    size = wording.error(units, major)
    if tolerance is None:
        sheet.say(f"The major semi-axis of {name} is {size}. The project has no 'tolerance' line to check it against.")
        fitting = round_down(2 * max(major, 1e-5) / units.small_length_m)
        sizes = dict.fromkeys([f"{significant(fitting, 1)} {units.small_length}", f"{_PAPERS_TOLERANCE_M * 1e3:g} mm"])
        edits = {own: {"op": "set", "line": f"tolerance {own.replace(' ', '')}"} for own in sizes}
        sheet.buttons(*(Action(f"Set a tolerance of {own}", edit=edit) for own, edit in edits.items()))
        return
    limit = wording.error(units, tolerance)
    others = [result.network.names[at] for at in np.flatnonzero(result.over_tolerance).tolist() if at != sheet.point]
    elsewhere = f" Over it {'too ' * bool(result.over_tolerance[sheet.point])}are: {listing(others)}." * bool(others)
    if not result.over_tolerance[sheet.point]:
        sheet.say(f"{name} passes: its major semi-axis of {size} is within the tolerance of {limit}.{elsewhere}")
        return
    is_hidden = max(circle.north, circle.east) <= tolerance**2
    hidden = " Both coordinate errors are within it, so testing those would not have shown this." * is_hidden
    sheet.warn(f"{name} fails: its major semi-axis of {size} is over the tolerance of {limit}.{hidden}{elsewhere}")


def _readings(sheet: Sheet, circle: VarianceCircle, bearing: float, units: Units) -> None:
    reading, axis = circle.reading(bearing), circle.bearing

    def row(length: str, meaning: str, square: float, along: float | None) -> list[str]:
        on = "any" if along is None else wording.bearing(units, along, math.pi)
        return [length, meaning, on, wording.variance(units, square), wording.error(units, math.sqrt(square))]

    rows = [
        row("CA", "north", circle.north, 0.0),
        row("CB", "east", circle.east, math.pi / 2),
        ["CO", "their covariance", "", wording.variance(units, circle.mixed), ""],
        row("OE", "major semi-axis", circle.largest, axis),
        row("OF", "minor semi-axis", circle.smallest, None if axis is None else axis + math.pi / 2),
        row("DEψ", "along ψ", reading.along, bearing),
        row("DFψ", "across ψ", reading.across, bearing + math.pi / 2),
        ["OD", "their covariance", "", wording.variance(units, reading.covariance), ""],
    ]
    sheet.grid("Readings", ["Length", "Stands for", "Bearing", "Variance", "Error"], rows, 2)
    if axis is None:
        sheet.say("O falls on M, so the ellipse is a circle. It has no axes, and there are no points E and F.")
