"""The view of the circle construction, with the check of the tolerance."""

import math

import numpy as np

from neupunkt.figures.close_up import significant
from neupunkt.figures.palette import Colour
from neupunkt.figures.shapes import round_down
from neupunkt.messages import listing
from neupunkt.methods.surroundings import surroundings
from neupunkt.methods.variance_circle import VarianceCircle
from neupunkt.model.units import Units
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.circle_figures import diagram, on_the_ground

_PAPERS_TOLERANCE_M = 0.15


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
        diagram(circle, bearing, tolerance, verdict, units, step),
        on_the_ground(here, circle, bearing, tolerance, verdict, units, step),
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
