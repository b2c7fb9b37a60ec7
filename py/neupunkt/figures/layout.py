"""Fits a drawing to a size in pixels: its range, arrowheads, merged marks and the places of its labels."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures.drawing import Axis, Drawing, Label, Mark, Range, Style
from neupunkt.figures.labelling import placed_labels
from neupunkt.figures.shapes import round_down
from neupunkt.messages.numbers import trimmed

_PADDING_PX = 30
_ARROWHEAD_PX = 8
_TICK_GAP_PX = 130


@dataclass(frozen=True)
class Layout:
    range: Range
    # Pixels for one unit of x and of y.
    scale: tuple[float, float]
    marks: list[Mark]
    labels: list[Label]


def lay_out(drawing: Drawing, width_px: float, height_px: float) -> Layout:
    """For a plotting area of this size. At equal scale, the area may show more than the range."""
    extent = drawing.range or fitted_range(_all_places(drawing), width_px, height_px, equal_scale=drawing.equal_scale)
    scale = width_px / (extent[1] - extent[0]), height_px / (extent[3] - extent[2])
    if drawing.equal_scale:
        scale = min(scale), min(scale)
    shown = [mark for mark in drawing.marks if mark.step <= drawing.shown_step and len(mark.places)]
    marks = _merged([_with_arrowheads(mark, np.array(scale)) if mark.arrow else mark for mark in shown])
    labels = placed_labels(drawing, filling(extent, width_px, height_px) if drawing.equal_scale else extent, scale)
    return Layout(extent, scale, marks, [label for label in labels if label.step <= drawing.shown_step])


def _all_places(drawing: Drawing) -> Floats:
    labelled = np.array([label[:2] for label in drawing.labels], dtype=float).reshape(-1, 2)
    return np.vstack([labelled, *(mark.places for mark in drawing.marks)])


def fitted_range(
    places: Floats, width_px: float, height_px: float, padding_px: float = _PADDING_PX, *, equal_scale: bool = True
) -> Range:
    places = places[np.isfinite(places).all(axis=1)]
    low, high = (places.min(axis=0), places.max(axis=0)) if len(places) else (np.zeros(2), np.zeros(2))
    room = np.array([width_px, height_px], dtype=float)
    per_pixel = (high - low) / np.maximum(room - 2 * padding_px, room / 2)
    per_pixel = np.where(per_pixel > 0, per_pixel, per_pixel.max() or 1 / room.min())
    half = (high - low) / 2 + padding_px * (per_pixel.max() if equal_scale else per_pixel)
    (x, y), (across, up) = ((low + high) / 2).tolist(), half.tolist()
    return x - across, x + across, y - up, y + up


def filling(extent: Range, width_px: float, height_px: float) -> Range:
    """The range at equal scale that fills an area of this size and holds the given one."""
    per_pixel = max((extent[1] - extent[0]) / width_px, (extent[3] - extent[2]) / height_px) / 2
    x, y = (extent[0] + extent[1]) / 2, (extent[2] + extent[3]) / 2
    return x - per_pixel * width_px, x + per_pixel * width_px, y - per_pixel * height_px, y + per_pixel * height_px


def ticks(axis: Axis, low: float, high: float, scale: float) -> list[tuple[float, str]]:
    """Places on an axis at which the numbers shown are round."""
    step = round_down(abs(axis.factor) * _TICK_GAP_PX * 1.3 / scale)
    first, last = sorted((low * axis.factor / step, high * axis.factor / step))
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    counts = range(math.ceil(first), math.floor(last) + 1)
    return [(count * step / axis.factor, trimmed(count * step, decimals)) for count in counts]


def _with_arrowheads(mark: Mark, scale: Floats) -> Mark:
    """The pen draws each head on its way, since Plotly makes an element of every separate piece."""
    tips, along = mark.places[1:], np.diff(mark.places, axis=0) * scale
    lengths = np.hypot(*along.T)[:, None]
    back = -along * np.minimum(_ARROWHEAD_PX / np.maximum(lengths, 1e-9), 0.5)
    side = 0.4 * back[:, ::-1] * [1, -1]
    strokes = np.stack([tips, tips + (back + side) / scale, tips, tips + (back - side) / scale, tips], axis=1)
    drawn = (lengths > 0) | (np.arange(5) == 0)
    return replace(mark, places=np.vstack([mark.places[:1], strokes[drawn]]))


def _merged(marks: list[Mark]) -> list[Mark]:
    """One mark for each style, with the markers on top."""
    by_style: dict[Style, list[Mark]] = defaultdict(list)
    for mark in sorted(marks, key=lambda mark: mark.style.symbol is not None):
        by_style[mark.style].append(mark)
    merged = []
    for style, alike in by_style.items():
        if len(alike) == 1 or style.meta:
            merged += alike
            continue
        gap = np.full((0 if style.symbol else 1, 2), np.nan)
        hovers = [text for mark in alike for text in mark.hovers or [""] * len(mark.places)] if style.symbol else []
        places = np.vstack([part for mark in alike for part in (mark.places, gap)])
        merged.append(Mark(places, style, hovers=hovers if any(hovers) else ()))
    return merged
