"""An old network, its differences from the new control, and the zone that takes them up."""

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.palette import Colour
from neupunkt.messages import tr, tr_in
from neupunkt.methods.polygons import Places, inner_outline
from neupunkt.methods.transition import Transition
from neupunkt.model.units import Units

_ARROW_SHARE = 0.14
_MOST_NAMED, _MOST_DRAWN = 40, 1500
_FIELD_MESH = 13


def _pairs(places: Places) -> Floats:
    return np.column_stack([places.imag, places.real])


def transition_figures(transition: Transition, units: Units) -> tuple[Drawing, Drawing]:
    """The residuals, and the corrections, with their arrows at one scale."""
    largest = max(transition.statistics["largest"], 1e-4)
    factor = shapes.round_down(_ARROW_SHARE * transition.extent_m / largest)
    words = tr("Identical points with their enlarged residuals, among the other old points.")
    residuals = _ground(tr("Residuals at the identical points"), words, transition, units, largest, factor)
    identical = set(transition.identical)
    others = transition.old[[name not in identical for name in transition.names]]
    residuals.points(_pairs(others[:: len(others) // _MOST_DRAWN + 1]), colour="muted", symbol="circle-open", size=6)
    drawn = slice(None, None, len(identical) // _MOST_DRAWN + 1)
    anchors = transition.anchors[drawn]
    _arrows(residuals, anchors, factor * transition.residuals[drawn], "red", 1.8)
    names = transition.identical if len(identical) <= _MOST_NAMED else ()
    residuals.points(_pairs(anchors), hovers=transition.identical[drawn])
    for name, place, arrow in zip(names, anchors, transition.residuals, strict=False):
        residuals.name(place, name, side=-complex(arrow))

    words = tr("Enlarged corrections on a mesh. They die out from the boundary towards the core.")
    corrections = _ground(tr("Corrections after the fit"), words, transition, units, largest, factor)
    mesh = transition.mesh(_FIELD_MESH)
    mesh = mesh[transition.depth(mesh) >= 0]
    corrections.points(_pairs(mesh), colour="faint", size=3)
    _arrows(corrections, mesh, factor * transition.correction(mesh), "blue", 1.3)
    corrections.points(_pairs(anchors))
    if transition.active.any():
        steepest = transition.distortion[1]
        corrections.points(steepest, colour="red", symbol="x", size=9, name=tr_in("legend", "greatest distortion"))
    return residuals, corrections


def _ground(title: str, words: str, transition: Transition, units: Units, largest: float, factor: float) -> Drawing:
    drawing = Drawing(title, " ".join([words, tr("North is up.")]), height=350)
    if len(boundary := transition.boundary):
        outline = np.append(boundary, boundary[0])
        if transition.zone_m:
            core = inner_outline(boundary, transition.zone_m)[::-1]
            ring = np.concatenate([outline, core, core[:1], outline[:1]]) if len(core) else outline
            drawing.line(_pairs(ring), "teal", 0, filled=True)
            drawing.line(_pairs(np.append(core, core[:1])), "teal", 1, "dash", name=tr_in("legend", "core"))
        drawing.line(_pairs(outline), "teal", 1.5, name=tr_in("legend", "boundary"))
    # The scale of the arrows, below the network. The marks in the corners keep the range still as settings change.
    reach = _ARROW_SHARE * transition.extent_m
    low = complex(transition.old.real.min(), transition.old.imag.min()) - reach * (0.5 + 0.1j)
    high = complex(transition.old.real.max(), transition.old.imag.max()) + reach * (0.2 + 0.4j)
    size = shapes.round_down(largest / units.length_m) * units.length_m
    tip = low + 1j * size * factor
    drawing.line(_pairs(np.array([low, tip])), "ink", 1.5, arrow=True)
    drawing.label(tip, f"{size / units.length_m:g} {units.length}", position="middle right")
    drawing.points(high, colour="paper", size=0)
    return drawing


def _arrows(drawing: Drawing, places: Places, lengths: Places, colour: Colour, width: float) -> None:
    drawing.line(shapes.segments(_pairs(places), _pairs(places + lengths)), colour, width, arrow=True)
