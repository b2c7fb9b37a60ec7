"""A way round from mark to mark, with its chord and the two angles between them."""

import cmath
from collections.abc import Sequence

import numpy as np

from neupunkt.figures import shapes
from neupunkt.figures.drawing import Drawing
from neupunkt.geodesy.angles import signed_angle
from neupunkt.messages import tr_in, tr_n


def chord_figure(
    title: str, steps: Sequence[complex], ends: Sequence[str], length: str, breaks: Sequence[str] = ()
) -> Drawing:
    """`steps` are north + i east. Break points that have no names in `breaks` are drawn with their offsets."""
    places = np.append(0, np.cumsum(steps))
    chord, inner = complex(places[-1]), places[1:-1]
    description = tr_n(
        "The way from {start} to {end} in {count} leg. Its chord of {length} is dashed.",
        "The way from {start} to {end} in {count} legs. Its chord of {length} is dashed.",
        len(steps),
        start=ends[0],
        end=ends[1],
        length=length,
    )
    drawing = Drawing(title, description, height=230 if breaks else 300)
    for place in () if breaks else inner:
        drawing.line([place, (place / chord).real * chord], "faint", 1, "dot")
    drawing.line(places, "ink", 2, name=tr_in("legend", "measured"))
    drawing.line([0j, chord], "blue", 2, "dash", name=tr_in("legend", "chord"))
    away = 1j * chord * (1 if (places / chord).imag.sum() < 0 else -1)
    drawing.label(chord / 2 + 0.02 * away, f"L = {length}", "blue", side=away)
    for corner, side, across, label in ((0j, steps[0], chord, "ε₁"), (chord, -steps[-1], -chord, "ε₂")):
        start, radius, centre = cmath.phase(side), min(0.6 * abs(side), 0.16 * abs(chord)), (corner.imag, corner.real)
        arc = shapes.arc(centre, radius, start, start + signed_angle(cmath.phase(across) - start))
        drawing.line(np.vstack([centre, arc, centre]), "red", 1, filled=True)
        drawing.label(arc[-1], label, "red", side=away)
    drawing.points(inner, breaks, symbol="circle-open", size=7, away_from=chord / 2 + away)
    drawing.points([0j, chord], ends, size=9, away_from=chord / 2)
    return drawing
