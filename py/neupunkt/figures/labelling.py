"""Finds room for the labels of a drawing. Boxes are in pixels from the lower left corner of the plotting area."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures.drawing import Drawing, Label, Range
from neupunkt.figures.lettering import text_size

LABEL_GAP_PX = 5
# In the order in which they are tried, with the way each lies from its place.
POSITIONS = {
    "top right": (1, 1),
    "bottom right": (1, -1),
    "top left": (-1, 1),
    "bottom left": (-1, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle center": (0, 0),
}
_AROUND = list(POSITIONS)[:8]
_CLOCKWISE = sorted(_AROUND, key=lambda position: math.atan2(*POSITIONS[position]) % math.tau)
# A label with a side keeps clear of a large marker too, and of a handle.
_CLEARANCE_PX, _HANDLE_CLEARANCE_PX = 4, 14
# Two names closer than this would read as one.
_WORD_GAP_PX = 6
_CELL_PX = 64
# Among more optional labels than this, one gives way to a marker or an arrow too.
_FEW = 12
_SPOTS_ON_ARROW = 5


class _Spot(NamedTuple):
    """Where a label could go. Of two spots the lesser is the better."""

    on_labels: bool
    on_others: bool
    is_pushed_in: bool
    rank: int
    position: str
    x: float
    y: float
    box: Range


class _Boxes:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Range]] = defaultdict(list)

    def add(self, box: Range) -> None:
        for cell in self._cells_of(box):
            cell.append(box)

    def meet(self, box: Range) -> bool:
        left, right, low, high = box
        return any(
            left < other[1] and other[0] < right and low < other[3] and other[2] < high
            for cell in self._cells_of(box)
            for other in cell
        )

    def _cells_of(self, box: Range) -> Iterator[list[Range]]:
        for row in range(int(box[2] // _CELL_PX), int(box[3] // _CELL_PX) + 1):
            for column in range(int(box[0] // _CELL_PX), int(box[1] // _CELL_PX) + 1):
                yield self._cells[column, row]


def placed_labels(drawing: Drawing, area: Range, scale: tuple[float, float]) -> list[Label]:
    """Those of every step, so that they keep still from one to the next. `area` is the range that can be seen."""
    labels = [label for label in drawing.labels if label.text and math.isfinite(label.x + label.y)]
    room = _Room(drawing, area, scale)
    is_dense = sum(label.optional for label in labels) > _FEW
    for mark in drawing.marks:
        if mark.style.symbol:
            room.avoid(mark.places)
        elif mark.arrow and is_dense:
            room.avoid(np.linspace(mark.places[:-1], mark.places[1:], _SPOTS_ON_ARROW).reshape(-1, 2))
    placed = []
    for label in sorted(labels, key=lambda label: (not label.position, label.optional)):
        spot = room.best_spot(label)
        if not (label.optional and (spot.on_labels or (spot.on_others and is_dense))):
            room.take(spot.box)
            x, y = area[0] + spot.x / scale[0], area[2] + spot.y / scale[1]
            placed.append(label if label.position else label._replace(x=x, y=y, position=spot.position))
    return placed


class _Room:
    def __init__(self, drawing: Drawing, area: Range, scale: tuple[float, float]) -> None:
        self.area, self.scale = area, scale
        self.width, self.height = self._pixels(area[1], area[3])
        self.gripped = {(handle.x, handle.y) for handle in drawing.handles}
        self.labels, self.others = _Boxes(), _Boxes()
        for box in drawing.kept_clear:
            self.others.add(box)

    def avoid(self, places: Floats) -> None:
        for place in places.tolist():
            x, y = self._pixels(*place)
            if self._holds(x, y):
                self.others.add((x - 2, x + 2, y - 2, y + 2))

    def take(self, box: Range) -> None:
        self.labels.add((box[0] - _WORD_GAP_PX, box[1] + _WORD_GAP_PX, box[2], box[3]))

    def best_spot(self, label: Label) -> _Spot:
        spots = []
        for spot in self._spots(label):
            if not (spot.on_labels or spot.on_others or spot.is_pushed_in):
                return spot
            spots.append(spot)
        return min(spots)

    def _spots(self, label: Label) -> Iterator[_Spot]:
        place_x, place_y = self._pixels(label.x, label.y)
        across, high = (length / 2 for length in text_size(label.text))
        clearance = _HANDLE_CLEARANCE_PX if label[:2] in self.gripped else _CLEARANCE_PX
        for rank, position in enumerate(_positions(label)):
            right, up = POSITIONS[position]
            clear = clearance / (1 + abs(right * up)) if label.side else 0
            x, y = place_x + right * clear, place_y + up * clear
            middle_x, middle_y = x + right * (across + LABEL_GAP_PX), y + up * (high + LABEL_GAP_PX / 2)
            push_x = push_y = 0.0
            # The edge would cut off a part of it.
            if not label.position and self._holds(place_x, place_y):
                push_x = max(min(middle_x, self.width - across), across) - middle_x
                push_y = max(min(middle_y, self.height - high), high) - middle_y
            middle_x, middle_y = middle_x + push_x, middle_y + push_y
            box = middle_x - across, middle_x + across, middle_y - high, middle_y + high
            faults = self.labels.meet(box), self.others.meet(box), bool(push_x or push_y)
            yield _Spot(*faults, rank, position, x + push_x, y + push_y, box)

    def _pixels(self, x: float, y: float) -> tuple[float, float]:
        return (x - self.area[0]) * self.scale[0], (y - self.area[2]) * self.scale[1]

    def _holds(self, x: float, y: float) -> bool:
        return 0 <= x <= self.width and 0 <= y <= self.height


def _positions(label: Label) -> list[str]:
    if label.position:
        return [label.position]
    if label.side:
        first = round(cmath.phase(label.side) / (math.pi / 4))
        return [_CLOCKWISE[(first + turn) % 8] for turn in (0, 1, -1, 2, -2, 3, -3, 4)]
    return _AROUND
