"""A geodesic as a grid shows it, and the scale across a grid."""

import math
from collections.abc import Sequence

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Axis, Drawing
from neupunkt.geodesy.projection import Place, Projection
from neupunkt.messages import tr, tr_in
from neupunkt.model.units import Units

_DRAWN_BEND, _DRAWN_CONVERGENCE = 0.3, 0.35
_HALF_WIDTH_M = 250e3


def _way(bearing: float) -> Floats:
    return np.array([math.sin(bearing), math.cos(bearing)])


def line_figure(
    ends: Sequence[str], bearing: float, arc_to_chord: Sequence[float], convergence: float, units: Units
) -> Drawing:
    """The angles are enlarged until they can be seen, and keep their signs."""
    texts = [
        f"{name} = {units.show_small_angle(units.sense * angle)}"
        for name, angle in zip(("ψ₁", "ψ₂", "c"), (*arc_to_chord, convergence), strict=True)
    ]
    description = tr(
        "The geodesic from {start} to {end} leaves its chord by {start_angle} and meets it at {end_angle}. "
        "The convergence at {start} is {convergence}.",
        start=ends[0],
        end=ends[1],
        start_angle=texts[0],
        end_angle=texts[1],
        convergence=texts[2],
    )
    title = tr("From {start} to {end}, with the angles enlarged", start=ends[0], end=ends[1])
    drawing = Drawing(title, description, height=300)
    first, second = (angle * _DRAWN_BEND / max(*map(abs, arc_to_chord), 1e-12) for angle in arc_to_chord)
    share, along, right = np.linspace(0, 1, 41)[:, None], _way(bearing), _way(bearing + math.pi / 2)
    bulge = share * (1 - share) * (first * (1 - share) - second * share)
    drawing.line(share * along + bulge * right, "ink", 2, name=tr_in("legend", "geodesic"))
    drawing.line([0 * along, along], "blue", 2, "dash", name=tr_in("legend", "chord"))
    for corner, start, turn, text in (
        (0 * along, bearing, first, "ψ₁"),
        (along, bearing + math.pi, second, "ψ₂"),
    ):
        arc = shapes.arc(corner, 0.26, start, start + math.atan(turn))
        drawing.line(np.vstack([corner, arc, corner]), "red", 1, filled=True)
        outward = right * math.copysign(1, float((arc[-1] - corner) @ right))
        drawing.label(arc[-1], text, "red", side=complex(outward[1], outward[0]))
    # The norths stand apart, so that no line runs through them.
    foot = np.array([min(along[0], 0) - 0.4, along[1] / 2 - 0.2])
    turn = -math.copysign(_DRAWN_CONVERGENCE, convergence) if abs(convergence) > 1e-9 else 0.0
    drawing.line(shapes.segments(foot, foot + 0.4 * np.array([_way(0), _way(turn)])), "muted", arrow=True)
    drawing.line(shapes.arc(foot, 0.2, 0, turn), "muted", 1)
    sides = ("top left", "top right") if turn >= 0 else ("top right", "top left")
    drawing.label(foot + 0.4 * _way(0), tr("grid N"), "muted", sides[0])
    drawing.label(foot + 0.4 * _way(turn), tr("true N"), "muted", sides[1])
    drawing.label(foot + 0.2 * _way(turn / 2), "c", "muted", "top center")
    drawing.points([0 * along, along], ends, size=9, away_from=complex(along[1], along[0]) / 2)
    return drawing


def scale_figure(projection: Projection, places: Place) -> Drawing:
    """Along the axis in which the scale changes, through the middle of the places."""
    is_cone = bool(projection.parallels_deg)
    positions = np.atleast_1d(places.north if is_cone else places.east)
    truest = projection.from_geographic(
        np.radians(np.mean(projection.parallels_deg)) if is_cone else np.mean(places.latitude),
        np.ravel(places.longitude)[0] if is_cone else math.radians(projection.meridian_deg or 0.0),
    )
    middle = float(truest.north if is_cone else truest.east)
    across = middle + max(_HALF_WIDTH_M, 1.1 * float(np.abs(positions - middle).max())) * np.linspace(-1, 1, 61)
    section = (
        projection.from_grid(places.east.mean(), across)
        if is_cone
        else projection.from_grid(across, places.north.mean())
    )
    axes = Axis(tr("North [km]") if is_cone else tr("East [km]"), 1e-3), Axis(tr("Scale − 1 [ppm]"), 1e6)
    description = tr("The point scale along a section through the grid, with the points marked on it.")
    drawing = Drawing(tr("The scale across the grid"), description, axes, equal_scale=False, height=300)
    drawing.line([(across[0], 0), (across[-1], 0)], "faint", 1)
    drawing.line(np.column_stack([across, section.scale - 1]), "blue", 2)
    ends = [np.argmin(positions), np.argmax(positions)]
    marked = np.column_stack([positions, np.atleast_1d(places.scale) - 1])
    drawing.points(marked[ends if len(positions) > 200 else slice(None)], colour="red")
    drawing.label(
        marked[ends[1]],
        f"{marked[ends[1], 1] * 1e6:+.0f} ppm",
        "red",
        side=-1 + 1j * np.sign(positions[ends[1]] - middle),
    )
    return drawing
