"""The map of a network that is still being entered: its points where they are given, and the sights so far."""

from collections.abc import Collection

import numpy as np

from neupunkt.figures import shapes
from neupunkt.figures.drawing import Mark, Range
from neupunkt.figures.map_frame import CONTROL, SIGHT, UNDETERMINED, MapFrame, NetworkMap, whole_range
from neupunkt.figures.plan import Outline
from neupunkt.figures.solution_marks import mark_solutions
from neupunkt.messages import tr, tr_in
from neupunkt.model.network import Role

# The side of the ground that is shown around a single point.
_LONE_POINT_M = 100.0


def draft_map(outline: Outline, width: int, height: int, extent: Range | None, selected: Collection[str]) -> NetworkMap:
    network, places = outline.network, outline.places
    if extent is None:
        placed = np.vstack([places[~np.isnan(places[:, 0])], *outline.solution_places.values()])
        reach = 0.0 if np.ptp(placed, axis=0).any() else _LONE_POINT_M / 2
        extent = whole_range(np.vstack([placed - reach, placed + reach]), width, height)
    frame = MapFrame(outline, width, height, extent, selected)
    ends, rows = (part[frame.thinned_sights(frame.sights_near())] for part in outline.sights)
    lines = shapes.segments(places[ends[:, 0]], places[ends[:, 1]])
    frame.drawing.marks.append(Mark(lines, SIGHT, rows=np.repeat(rows, 3)))
    is_control = (network.roles == Role.FIXED).any(axis=1)
    shown = frame.points_to_draw(is_control)
    for points, style in ((shown[~is_control[shown]], UNDETERMINED), (shown[is_control[shown]], CONTROL)):
        names = [network.names[point] for point in points.tolist()]
        frame.drawing.marks.append(Mark(places[points], style, hovers=names, rows=points))
    frame.name(shown)
    if not outline.is_sketch:
        frame.scale_bar(tr_in("scale bar", "map"), "ink")
    return frame.finished([*mark_solutions(frame), tr("As entered, and not adjusted yet.")])
