"""Gotthardt's diagram, and what it means on the ground."""

import cmath
import math
from enum import IntEnum

import numpy as np

from neupunkt.figures.close_up import FINE_TURN, GAP, TURN, CloseUp, error_ellipse, pedal_curve
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.lettering import short
from neupunkt.figures.palette import Colour
from neupunkt.messages import tr, tr_in
from neupunkt.methods.surroundings import Surroundings
from neupunkt.methods.variance_circle import Place, VarianceCircle
from neupunkt.model.units import Units
from neupunkt.views.study import wording

_SIZE = (340, 340)


class _Step(IntEnum):
    VARIANCES = 1
    CIRCLE = 2
    COVARIANCE = 3
    AXES = 4
    ANGLE = 5
    BEARING = 6
    TOLERANCE = 7


def diagram(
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
    description = tr("The circle on AB, the point O, and the diameters for the axes and for the chosen bearing.")
    panel = CloseUp(tr("The circle"), description, held, step, _SIZE, bars=1)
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
    foot, end, other = map(at, circle.diameter(bearing)[:3])
    panel.line([other, foot, o], "purple", 1, "dash")
    panel.line([foot, end], "purple", 3)
    mark("D", foot, foot - o, "purple")
    mark("Fψ", other, other - m, "purple")
    mark("Eψ", end, end - m, "purple")
    panel.handle("bearing", end, tr("The bearing ψ"))
    panel.step = _Step.TOLERANCE
    if is_near:
        panel.line(o + limit * outwards * np.exp(1j * np.linspace(-1.2, 1.2, 60)), verdict, 1.5, "dot")
        rim = o + limit * outwards * np.exp(1j * np.array([-0.9, 0.9, -0.45, 0.45, -0.2, 0.2, 0]))
        rim = rim[np.argmin(np.round(np.abs(panel.cut_short(m, rim) - rim), 6))]
        panel.label(rim, tr("tolerance"), verdict, side=(o - complex(rim)))
    return panel


def on_the_ground(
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
    description = tr(
        "The error ellipse of {point}, its pedal curve, and the error on the chosen bearing.", point=here.name
    )
    title = tr("On the ground")
    if tolerance:
        is_over = verdict == "red"
        title = tr("On the ground: over the tolerance") if is_over else tr("On the ground: within the tolerance")
    panel = CloseUp(title, description, reach * TURN, step, _SIZE, bars=1)
    panel.scale_bar(units.small_length_m / major, units.small_length)
    panel.line([-reach, reach, GAP, -1j * reach, 1j * reach], "faint", 1)
    panel.label(complex(reach), tr_in("axis", "north"), "muted", "top center")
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
    along = math.sqrt(circle.diameter(bearing).along)
    end = cmath.rect(along / major, bearing)
    panel.line(pedal_curve(here.covariance) / major, "purple", 1.2)
    panel.line([0j, end], "purple", 3)
    panel.label(end, wording.error(units, along), "purple", side=cmath.rect(1, bearing))
    panel.step = _Step.TOLERANCE
    if limit < 2:
        panel.line(limit * FINE_TURN, verdict, 1.5, "dot")
        panel.label(-1j * axis * limit, tr("tolerance"), verdict, side=-1j * axis)
    return panel
