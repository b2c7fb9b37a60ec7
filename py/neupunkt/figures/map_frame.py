"""What every map has: a range at equal scale, points with their names, and scale bars."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Drawing, Label, Range, Style
from neupunkt.figures.layout import filling, fitted_range, ticks
from neupunkt.figures.lettering import LINE_PX, short, text_size
from neupunkt.figures.plan import Outline, plan_axes
from neupunkt.messages import tr, tr_n
from neupunkt.messages.numbers import trimmed
from neupunkt.model.problems import Remedy

MOST_LABELS = 120
SIGHT = Style("faint", 1.2, meta="observations")
CONTROL = Style("ink", 11, symbol="triangle-up", meta="points")
WEIGHTED = Style("ink", 11, symbol="triangle-up-open", meta="points")
ADJUSTED = Style("blue", 6, symbol="circle", meta="points")
UNDETERMINED = Style("muted", 8, symbol="x", meta="points")

_MOST_POINTS, _MOST_SIGHTS = 900, 5000
_LABELS_WHEN_THINNED = 50
_PADDING_PX = 56
# At the lower right, and the page's buttons at the upper right.
_SCALE_BARS_PX, _BUTTONS_PX = (260, 76), (44, 100)


class Choice(NamedTuple):
    """A place on the map at which a click chooses one of a point's solutions."""

    x: float
    y: float
    point: str
    remedy: Remedy


@dataclass(frozen=True)
class NetworkMap:
    drawing: Drawing
    magnification: float
    caption: str
    choices: list[Choice]


def whole_range(places: Floats, width: int, height: int) -> Range:
    """With more room all round if a place would lie under the scale bars."""
    extent = filling(fitted_range(places, width, height, min(_PADDING_PX, min(width, height) / 7)), width, height)
    from_corner_px = np.abs(places - [extent[1], extent[2]]) * width / (extent[1] - extent[0])
    if (from_corner_px < _SCALE_BARS_PX).all(axis=1).any():
        return fitted_range(places, width, height, min(_SCALE_BARS_PX[1], min(width, height) / 5))
    return extent


class MapFrame:
    """Only what is in view is drawn, thinned to stay quick. The `selected` points are always drawn and named."""

    def __init__(self, outline: Outline, width: int, height: int, extent: Range, selected: Collection[str]) -> None:
        extent = filling(extent, width, height)
        self.outline, self.units = outline, outline.network.settings.units
        axes = None if outline.is_sketch else plan_axes(self.units)
        self.drawing = Drawing(tr("Map"), "", axes, extent, height=height, width=width)
        self.per_pixel = (extent[1] - extent[0]) / width
        self.size = np.array([width, height])
        self.corner = np.array([extent[0], extent[2]])
        self.pixels = (outline.places - self.corner) / self.per_pixel
        self.selected = [outline.network.indices[name] for name in selected if name in outline.network.indices]
        self.choices: list[Choice] = []
        self._is_thinned = False
        self._bar_count = 0
        self._keep_edges_clear(extent)

    def points_to_draw(self, urgent: Flags) -> Ints:
        """The urgent ones come first, and are the last to be thinned out or to lose their names."""
        urgency = urgent.astype(np.intp)
        urgency[self.selected] = 2
        near = np.flatnonzero(self._in_view(self.pixels, self.pixels, 0.15))
        near = near[np.argsort(-urgency[near], kind="stable")]
        return self._with_selected(self._thinned(near, self.pixels[near], _MOST_POINTS), near)

    def sights_near(self) -> Ints:
        first, second = self.pixels[self.outline.sights[0]].swapaxes(0, 1)
        return np.flatnonzero(self._in_view(np.minimum(first, second), np.maximum(first, second), 0.15))

    def thinned_sights(self, sights: Ints) -> Ints:
        return self._thinned(sights, self.pixels[self.outline.sights[0][sights]].mean(axis=1), _MOST_SIGHTS)

    def inside(self, points: Ints) -> Ints:
        return points[self._in_view(self.pixels[points], self.pixels[points], 0.0)]

    def holds(self, places: Floats) -> Flags:
        pixels = (places - self.corner) / self.per_pixel
        return self._in_view(pixels, pixels, 0.0)

    def name(self, points: Ints) -> None:
        outline, inside = self.outline, self.inside(points)
        most = MOST_LABELS if len(inside) <= MOST_LABELS else _LABELS_WHEN_THINNED
        for point in self._with_selected(self._thinned(inside, self.pixels[inside], most), inside).tolist():
            text = short(outline.network.names[point])
            if outline.is_levelling and not math.isnan(height := outline.heights[point] / self.units.length_m):
                text += f"\n{trimmed(height, 4, 4)}"
            x, y = outline.places[point].tolist()
            is_optional = point not in self.selected
            self.drawing.labels.append(Label(x, y, text, optional=is_optional, side=outline.open_sides[point]))

    def scale_bar(self, name: str, colour: Literal["ink", "blue"], magnification: float | None = None) -> None:
        """At the lower right, above the one before."""
        units, factor = self.units, magnification or 1.0
        longest_m = min(130, self.size[0] / 4) * self.per_pixel / factor
        is_small = magnification and longest_m < 1
        unit, unit_m = (units.small_length, units.small_length_m) if is_small else (units.length, units.length_m)
        length, up_px = shapes.round_down(longest_m / unit_m), 30 + 18 * self._bar_count
        right = self.corner + self.per_pixel * np.array([self.size[0] - 12, up_px])
        left, tick = right - [length * unit_m * factor, 0], np.array([0, 4 * self.per_pixel])
        self.drawing.line([left + tick, left, right, right + tick], colour)
        self.drawing.label(left, f"{name} {trimmed(length, 9)} {unit}", colour, "middle left")
        self.drawing.kept_clear.append(((left - self.corner)[0] / self.per_pixel, self.size[0], up_px, up_px + 4))
        self._bar_count += 1

    def finished(self, sentences: list[str], magnification: float = 1.0) -> NetworkMap:
        """The caption begins with the given sentences."""
        outline, sentences = self.outline, list(sentences)
        if outline.is_levelling:
            sentences.append(tr("Heights are in {unit}.", unit=self.units.length))
        if outline.is_sketch:
            sentences.append(tr("A sketch, not to scale: plan coordinates are missing."))
        elif unplaced := len({*np.flatnonzero(np.isnan(outline.places[:, 0])).tolist()} - {*outline.solution_places}):
            sentences.append(
                tr_n(
                    "Not drawn, for lack of a position: {count:,} point.",
                    "Not drawn, for lack of a position: {count:,} points.",
                    unplaced,
                )
            )
        if self._is_thinned:
            sentences.append(tr("Thinned out at this scale."))
        caption = " ".join(sentences)
        subject = tr_n(
            "Plan of {count:,} point and their sights.",
            "Plan of {count:,} points and their sights.",
            len(outline.places),
        )
        self.drawing.description = f"{subject} {caption}"
        return NetworkMap(self.drawing, magnification, caption, self.choices)

    def _keep_edges_clear(self, extent: Range) -> None:
        """The numbers of the axes stand inside the map."""
        (width, height), boxes = self.size.tolist(), self.drawing.kept_clear
        boxes.append((width - _BUTTONS_PX[0], width, height - _BUTTONS_PX[1], height))
        for index, axis in enumerate(self.drawing.axes or ()):
            low, high = extent[2 * index : 2 * index + 2]
            for at, number in ticks(axis, low, high, 1 / self.per_pixel):
                start, length = (at - low) / self.per_pixel, text_size(f"{axis.title} {number}")[0]
                boxes.append((0, length, start, start + LINE_PX) if index else (start, start + length, 0, LINE_PX))

    def _in_view(self, low: Floats, high: Floats, beyond: float) -> Flags:
        seen: Flags = ((high > -beyond * self.size) & (low < (1 + beyond) * self.size)).all(axis=1)
        return seen

    def _thinned(self, items: Ints, pixels: Floats, most: int) -> Ints:
        """The first in each cell of a grid that is made coarser until few enough remain."""
        cell_px = math.sqrt(self.size.prod() / most) / 2
        while len(items) > most:
            cells = np.floor(pixels / cell_px).clip(-1e6, 1e6).astype(np.int64) @ np.array([1, 1 << 22], dtype=np.int64)
            kept = firsts(cells)
            items, pixels, cell_px, self._is_thinned = items[kept], pixels[kept], cell_px * 1.25, True
        return items

    def _with_selected(self, kept: Ints, among: Ints) -> Ints:
        lost = [point for point in self.selected if point in among and point not in kept]
        return np.concatenate([np.array(lost, dtype=kept.dtype), kept])


def firsts(keys: Ints) -> Ints:
    """The place of the first of each key, in their old order."""
    order = np.argsort(keys, kind="stable")
    return np.sort(order[np.append(True, np.diff(keys[order]) != 0)[: len(order)]])
