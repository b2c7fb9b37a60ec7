"""The view of the circle construction, with the check of the tolerance."""

import math

import numpy as np

from neupunkt.figures.close_up import significant
from neupunkt.figures.palette import Colour
from neupunkt.figures.shapes import round_down
from neupunkt.messages import listing, msg, tr, tr_in
from neupunkt.methods.surroundings import surroundings
from neupunkt.methods.variance_circle import VarianceCircle
from neupunkt.model.units import Units
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.circle_figures import diagram, on_the_ground

_PAPERS_TOLERANCE_M = 0.15


_CAPTIONS = (
    msg("From C, lay off the variance in north to the left, to A, and the variance in east to the right, to B."),
    msg("Draw the circle on AB. Its centre is M."),
    msg("Lay off the covariance from C to O: downwards if it is positive, and upwards if not."),
    msg("The diameter through O ends at E and F. OE and OF are the squares of the major and the minor semi-axis."),
    msg("The angle AME, clockwise, is twice the bearing θ of the major axis. No rule of quadrants is needed."),
    msg(
        "For any bearing ψ, turn the diameter by 2ψ from MA, and drop the perpendicular from O to D. DEψ is the "
        "variance along ψ. Drag Eψ."
    ),
    msg("The point keeps a tolerance if the whole circle lies inside one about O, of radius tolerance squared."),
)


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "One circle and one line turn the two coordinate errors and their covariance into the axes of the error "
        "ellipse. The diagram is in squared lengths, and is not a map. Drag Eψ to read the error on any "
        "bearing."
    )
    sheet.citation = tr(
        "E. Gotthardt, Geometrische Konstruktionen zur Fehlerellipse. Zeitschrift für Vermessungswesen 72 "
        "(1943), no. 11."
    )
    result, point = sheet.result, sheet.point
    settings, here = result.network.settings, surroundings(result, point)
    units, tolerance, circle = settings.units, settings.tolerance_m, VarianceCircle.of(here.covariance)
    wording.require_error(here)
    bearing = _chosen_bearing(sheet, circle, units)
    step = wording.steps(sheet, _CAPTIONS)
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
    value = sheet.slider("bearing", tr("Bearing ψ"), default, 0, half_turn, 0.1, wording.degree_symbol(units))
    return units.sense * value * units.angle_rad


def _check(sheet: Sheet, name: str, circle: VarianceCircle) -> None:
    result, major = sheet.result, math.sqrt(circle.largest)
    units, tolerance = result.network.settings.units, result.network.settings.tolerance_m
    size = wording.error(units, major)
    if tolerance is None:
        sheet.say(
            tr(
                "The major semi-axis of {point} is {size}. The project has no 'tolerance' line to check it against.",
                point=name,
                size=size,
            )
        )
        fitting = round_down(2 * max(major, 1e-5) / units.small_length_m)
        sizes = dict.fromkeys([f"{significant(fitting, 1)} {units.small_length}", f"{_PAPERS_TOLERANCE_M * 1e3:g} mm"])
        sheet.buttons(*map(_setting_tolerance, sizes))
        return
    limit = wording.error(units, tolerance)
    others = [result.network.names[at] for at in np.flatnonzero(result.over_tolerance).tolist() if at != sheet.point]
    if not result.over_tolerance[sheet.point]:
        passes = tr(
            "{point} passes: its major semi-axis of {size} is within the tolerance of {tolerance}.",
            point=name,
            size=size,
            tolerance=limit,
        )
        elsewhere = tr("Over it are: {points}.", points=listing(others)) if others else ""
        sheet.say(wording.paragraph(passes, elsewhere))
        return
    sentences = [
        tr(
            "{point} fails: its major semi-axis of {size} is over the tolerance of {tolerance}.",
            point=name,
            size=size,
            tolerance=limit,
        )
    ]
    if max(circle.north, circle.east) <= tolerance**2:
        sentences.append(tr("Both coordinate errors are within it, so testing those would not have shown this."))
    if others:
        sentences.append(tr("Over it too are: {points}.", points=listing(others)))
    sheet.warn(wording.paragraph(*sentences))


def _setting_tolerance(size: str) -> Action:
    line = f"tolerance {size.replace(' ', '')}"
    return Action(tr("Set a tolerance of {size}", size=size), edit={"op": "set", "line": line})


def _readings(sheet: Sheet, circle: VarianceCircle, bearing: float, units: Units) -> None:
    diameter, axis = circle.diameter(bearing), circle.bearing

    def row(length: str, meaning: str, square: float, along: float | None) -> list[str]:
        on = tr_in("bearing", "any") if along is None else wording.bearing(units, along, math.pi)
        return [length, meaning, on, wording.variance(units, square), wording.error(units, math.sqrt(square))]

    rows = [
        row("CA", tr_in("axis", "north"), circle.north, 0.0),
        row("CB", tr_in("axis", "east"), circle.east, math.pi / 2),
        ["CO", tr("their covariance"), "", wording.variance(units, circle.mixed), ""],
        row("OE", tr("major semi-axis"), circle.largest, axis),
        row("OF", tr("minor semi-axis"), circle.smallest, None if axis is None else axis + math.pi / 2),
        row("DEψ", tr("along ψ"), diameter.along, bearing),
        row("DFψ", tr("across ψ"), diameter.across, bearing + math.pi / 2),
        ["OD", tr("their covariance"), "", wording.variance(units, diameter.covariance), ""],
    ]
    headers = [tr("Length"), tr("Stands for"), tr("Bearing"), tr("Variance"), tr_in("standard deviation", "Error")]
    sheet.grid(tr_in("of a diagram", "Readings"), headers, rows, 2)
    if axis is None:
        sheet.say(tr("O falls on M, so the ellipse is a circle. It has no axes, and there are no points E and F."))
