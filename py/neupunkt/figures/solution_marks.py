"""Two solutions of a point on a map: a ring for each, which the page makes a button."""

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures import shapes
from neupunkt.figures.lettering import short
from neupunkt.figures.map_frame import Choice, MapFrame
from neupunkt.messages import tr
from neupunkt.model.units import HEIGHT

_MOST_POINTS = 20
_RING_PX = 11
# Nearer than this, a finger would not tell two rings apart.
_APART_PX = 46


def mark_solutions(frame: MapFrame) -> list[str]:
    """Returns the sentences for the caption."""
    outline, drawing = frame.outline, frame.drawing
    in_view = [point for point, places in outline.solution_places.items() if frame.holds(places).any()]
    in_view.sort(key=lambda point: point not in frame.selected)
    for point in in_view[:_MOST_POINTS]:
        name, places = outline.network.names[point], outline.solution_places[point]
        solutions = outline.solutions[name]
        heights = np.array([solution.at[HEIGHT] for solution in solutions])
        rings = _set_apart(places, heights, frame.per_pixel)
        ends = outline.network.observations.ends[~outline.network.observations.off]
        neighbours = sorted(set(ends[(ends == point).any(axis=1)].ravel().tolist()) - {point, -1})
        for place in places:
            drawing.line(shapes.segments(place, outline.places[neighbours]), "faint", 1.2, "dash")
        if rings is not places:
            drawing.line(shapes.segments(places, rings), "purple", 1)
        drawing.points(places, colour="purple", size=5)
        drawing.line(shapes.rings(rings, _RING_PX * frame.per_pixel), "purple", 2.2)
        for ring, height, solution in zip(rings, heights.tolist(), solutions, strict=True):
            text = tr("{point} here?", point=short(name))
            if np.ptp(heights) >= 0.01:
                text = tr("{point} at height {height}?", point=short(name), height=frame.units.show_length(height, 2))
            _label(frame, ring, ring - rings.mean(axis=0), text)
            frame.choices.append(Choice(float(ring[0]), float(ring[1]), name, solution.remedy))
    if not outline.solution_places:
        return []
    sentences = [
        tr("Rings mark the solutions of {points}.", points=outline.network.listed(list(outline.solution_places)))
    ]
    if len(in_view) > _MOST_POINTS:
        sentences.append(tr("Those of {most} points are drawn at a time.", most=_MOST_POINTS))
    return sentences


def _set_apart(places: Floats, heights: Floats, per_pixel: float) -> Floats:
    """Where the rings go. Of positions that lie above one another, the higher is drawn further up."""
    spread = np.ptp(places, axis=0)
    apart_px = float(np.hypot(*spread)) / per_pixel
    if apart_px >= _APART_PX:
        return places
    way, order = np.array([0.0, 1.0]), np.nan_to_num(heights)
    if apart_px > 2 or (apart_px > 0 and not np.ptp(order)):
        way = places[-1] - places[0] if (places[-1] != places[0]).any() else spread
        way = way / np.hypot(*way)
        order = places @ way
    steps = np.argsort(np.argsort(order, kind="stable")) - (len(places) - 1) / 2
    rings: Floats = places.mean(axis=0) + _APART_PX * per_pixel * steps[:, None] * way
    return rings


def _label(frame: MapFrame, ring: Floats, away: Floats, text: str) -> None:
    """Beside the rim, and not in the way of the other ring."""
    right = 1.0 if ring[0] < frame.corner[0] + 0.75 * frame.size[0] * frame.per_pixel else -1.0
    way = np.array([right, 0.0]) if abs(away[1]) > abs(away[0]) else np.array([np.sign(away[0]), 0.0])
    frame.drawing.label(ring + way * frame.per_pixel * _RING_PX, text, "purple", side=complex(0, way[0]))
