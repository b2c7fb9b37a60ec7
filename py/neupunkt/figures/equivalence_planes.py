"""Starkl's three panels: the map, the vector plane and the squared plane."""

import cmath
import math
from enum import IntEnum

import numpy as np

from neupunkt.figures.close_up import (
    FINE_TURN,
    GAP,
    TURN,
    CloseUp,
    error_ellipse,
    fan,
    indexed,
    joined,
    major_of,
    oval,
    pedal_curve,
)
from neupunkt.figures.drawing import Drawing
from neupunkt.messages import tr, tr_in
from neupunkt.methods.direction_vectors import RealVectors
from neupunkt.methods.equivalence import Equivalent, Polygon
from neupunkt.methods.surroundings import Surroundings, Vectors
from neupunkt.model.units import Units

_SIZE = (280, 300)
_MOST_NAMED, _MOST_ARROWS = 6, 10
_ORIGIN = "P₀′"


class Step(IntEnum):
    POINT = 1
    POLYGON = 2
    AXES = 3
    FOCAL_ELLIPSE = 4
    CIRCLES = 5
    DIVISION = 6
    ELLIPSE = 7
    VECTORS = 8
    SQUARES = 9
    TARGETS = 10


def fictitious_rays(panel: CloseUp, equivalent: Equivalent, letter: str, per_metre: float = 1.0) -> None:
    offsets, far = per_metre * equivalent.offsets, equivalent.at_infinity
    named = equivalent.rays if equivalent.rays <= _MOST_NAMED + 2 else 2
    names = [indexed(letter, number + 1) * (number < named) for number in range(equivalent.rays)]
    for index in np.flatnonzero(far):
        # Any bearing will do.
        offsets[index] = 1e6 * panel.pixel * cmath.rect(1, 0.4)
        names[index] = tr("{target} at ∞", target=indexed(letter, int(index) + 1))
    panel.rays(0j, offsets, names, "red", "triangle-up-open", ("red", 1.3, "solid"))


def map_panel(here: Surroundings, equivalent: Equivalent, letter: str, units: Units, step: int) -> Drawing:
    # Wide enough for a handful of rays, whatever the sliders say.
    longest, shortest = Equivalent(equivalent.polygon, "intersection", 4).semi_axes
    reach = min(1 / shortest, 2.2 / longest)
    real = float(np.maximum(np.abs(here.offsets.real), np.abs(here.offsets.imag)).max(initial=0.0))
    reach = max(reach, real) if real < 2.5 * reach else reach
    description = tr(
        "{point} with its real and fictitious control points, its error ellipse and its pedal curve.", point=here.name
    )
    panel = CloseUp(tr("Map"), description, reach * np.array([-1 - 1j, 1 + 1j]), step, _SIZE, bars=2)
    magnification = panel.magnifying(major_of(here.covariance), 36)
    panel.map_scales(units, magnification)
    panel.neighbours(here, "muted")
    panel.line(magnification * pedal_curve(here.covariance), "purple", 1.2)
    panel.line(magnification * error_ellipse(here.covariance), "blue", 1.8, filled=True)
    panel.new_point(here.name, side=cmath.rect(1, equivalent.polygon.bearing))
    panel.step = Step.TARGETS
    fictitious_rays(panel, equivalent, letter)
    return panel


def vector_panel(equivalent: Equivalent, units: Units, step: int) -> Drawing:
    """In units of the larger circle's radius, so that the figure keeps its size for any number of rays."""
    description = tr("The circles of radius a and b, the equivalence ellipse and the fictitious direction vectors.")
    panel = CloseUp(tr("Vector plane"), description, [-1 - 1j, 1 + 1j], step, _SIZE, bars=1)
    (major, minor), axis = equivalent.semi_axes, cmath.rect(1, equivalent.polygon.bearing)
    ratio, tips, auxiliary = minor / major, equivalent.reduced / major, -equivalent.centroid / major
    outer = axis * np.exp(1j * equivalent.anomalies)
    panel.scale_bar(units.small_angle_rad / units.length_m / major, f"{angle_symbol(units)}/{units.length}")
    panel.points([0j], colour="ink", size=4)
    panel.step = Step.CIRCLES
    panel.line(np.concatenate([TURN, [GAP], ratio * TURN]), "faint", 1)
    panel.line([-axis, axis, GAP, -1j * axis, 1j * axis], "faint", 1, "dot")
    panel.step = Step.DIVISION
    panel.line(fan(0j, outer), "faint", 1)
    named = equivalent.rays if equivalent.rays <= _MOST_NAMED else 1
    panel.points(np.append(outer[:named], ratio * outer[:named]), colour="muted", size=4)
    panel.step = Step.ELLIPSE
    panel.line(fan(0j, outer, tips, ratio * outer), "faint", 1)
    panel.line(oval(1, ratio, equivalent.polygon.bearing), "teal", 1.8)
    panel.points(tips, [indexed("E", number + 1) for number in range(named)], "red", size=5, away_from=0j)
    panel.step = Step.DIVISION
    for index, place in enumerate(outer[: named if named <= 3 else 1].tolist()):
        panel.label(place, indexed("A", index + 1), "muted", side=place)
        panel.label(ratio * place, indexed("B", index + 1), "muted", side=-1j * place)
    panel.step = Step.VECTORS
    panel.line(joined(auxiliary, tips), "red", 1.6, arrow=True)
    if equivalent.kind == "resection":
        shown = complex(panel.cut_short(0j, np.array([auxiliary]))[0])
        panel.points([shown], colour="red", size=5)
        panel.label(shown, _ORIGIN, "red", side=-1 + 1j)
        panel.handle("auxiliary", shown, tr("The auxiliary point"))
    panel.step = Step.POINT
    panel.label(0j, "S", side=-complex(tips.sum()) if equivalent.kind == "intersection" else 1 - 1j)
    return panel


def angle_symbol(units: Units) -> str:
    return "mgon" if units.angle == "gon" else "″"


def real_reduction(polygon: Polygon, real: RealVectors) -> int:
    """With its neighbours held a point may be far stronger, and that polygon is then drawn so many times smaller."""
    return max(math.ceil(float((np.abs(real.vectors) ** 2).sum()) / polygon.length / 1.5), 1)


def squared_panel(
    equivalent: Equivalent, real: RealVectors | None, units: Units, step: int, *, limacon: bool
) -> Drawing:
    """In units of L."""
    polygon = equivalent.polygon
    axis, end = cmath.rect(1, 2 * polygon.bearing), polygon.end / polygon.length
    unit = Polygon(1.0, end)
    width = unit.focal_ellipse()[2]
    focal = end / 2 + oval(0.5, width, 2 * polygon.bearing)
    snail = axis * FINE_TURN * (1 + abs(end) * FINE_TURN.real) / 2
    corners = _corners(real.vectors**2 / polygon.length / real_reduction(polygon, real), axis) if real else focal[:0]
    description = tr("The vector polygons from P₀′ to E, and the focal ellipse with the readings p₁ and p₂.")
    held = np.concatenate([focal, TURN / 2, corners, snail if limacon else []])
    panel = CloseUp(tr("Squared plane"), description, held, step, _SIZE, bars=1)
    per_unit = (units.small_angle_rad / units.length_m) ** 2 / polygon.length
    panel.scale_bar(per_unit, f"({angle_symbol(units)}/{units.length})²")
    panel.points([0j], size=5)
    panel.label(0j, _ORIGIN, side=-axis)

    panel.step = Step.POLYGON
    panel.line(corners, "ink", 1.3, arrow=len(corners) <= _MOST_ARROWS)
    panel.points([end], size=5)
    panel.label(end, "E", side=axis)
    if real and not real.give_the_ellipse and len(corners) > 1:
        reduction = real_reduction(polygon, real)
        text = tr("neighbours held, 1:{reduction}", reduction=reduction) if reduction > 1 else tr("neighbours held")
        panel.points(corners[-1:], size=5)
        # At the corner that is farthest up or down, where a long label has room.
        outmost = complex(corners[np.abs(corners.real - panel.middle.real).argmax()])
        panel.label(outmost, text, side=(outmost - panel.middle).real)
    elif len(corners) > 2:
        bulge = complex(corners[np.abs((corners / axis).imag).argmax()])
        panel.label(bulge, tr_in("polygon", "real"), side=bulge - end / 2)

    panel.step = Step.AXES
    top = end / 2 + 1j * axis * width
    panel.line(TURN / 2, "faint", 1)
    panel.line([-axis / 2, axis / 2, GAP, 0j, top, end, GAP, top, end / 2], "faint", 1, "dot")
    panel.points([end / 2, top, -axis / 2, axis / 2], colour="muted", size=4)
    for place, name, side in ((end / 2, "A", -1j), (top, "K", 1j), (-axis / 2, "F", -1), (axis / 2, "H", -1j)):
        panel.label(place, name, "muted", side=side * axis)

    panel.step = Step.FOCAL_ELLIPSE
    panel.line(focal, "teal", 1.8)
    north, south = (complex(unit.focal_radius(bearing)) for bearing in (0, math.pi))
    panel.line([north, -south], "blue", 2.2)
    panel.points([north, -south], ["p₁", "p₂"], "blue", size=5, away_from=0j)
    if limacon:
        panel.line(snail, "purple", 1.2)

    panel.step = Step.SQUARES
    squares, rays = equivalent.reduced**2 / polygon.length, equivalent.rays
    centre, along, across = unit.focal_ellipse(rays)
    # For two rays this ellipse is the focal one, and its circles would only crowd it.
    panel.line(centre + (np.concatenate([along * TURN, [GAP], across * TURN]) if rays > 2 else GAP), "grid", 1.3)
    panel.line(centre + oval(along, across, 2 * polygon.bearing), "teal", 1)
    panel.line(np.append(0, np.cumsum(squares)), "red", 1.6, arrow=True)
    panel.points(squares, ["r₁²", "r₂²"][: 1 + (rays == 2)], "red", size=4, away_from=centre)
    return panel


def _corners(squares: Vectors, axis: complex) -> Vectors:
    """Sides in the order of their bearings make a polygon that does not cross itself."""
    return np.append(0, np.cumsum(squares[np.argsort(np.angle(squares / axis))]))
