"""What a figure shows, with no word of how it is rendered. x runs to the right and y up; all text is plain text.

A place is a pair (x, y), or the complex number y + ix, whose argument is a bearing.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from neupunkt.arrays import Floats, Ints
from neupunkt.figures.lettering import LINE_PX, short
from neupunkt.figures.palette import Colour

Dash = Literal["solid", "dash", "dot"]
Symbol = Literal["circle", "circle-open", "triangle-up", "triangle-up-open", "x"]
# x from, x to, y from, y to.
Range = tuple[float, float, float, float]

HEAT_OPACITY = 0.8


class Style(NamedTuple):
    """Marks of one style become one Plotly trace. `name` is their entry in the legend, and `size` is in pixels."""

    colour: Colour
    size: float
    dash: Dash = "solid"
    filled: bool = False
    symbol: Symbol | None = None
    name: str = ""
    # What the page takes them for: "points", "observations" or "ellipses".
    meta: str = ""


@dataclass(frozen=True)
class Mark:
    """Markers if the style has a symbol, otherwise lines that break at each NaN."""

    places: Floats
    style: Style
    step: int = 0
    arrow: bool = False
    hovers: Sequence[str] = ()
    # For each place, its row in the table that `meta` names.
    rows: Ints | None = None


class Label(NamedTuple):
    """Without a `position` such as "top right", it goes where there is room. An optional one is dropped if none is."""

    x: float
    y: float
    text: str
    colour: Colour = "ink"
    position: str = ""
    optional: bool = False
    step: int = 0
    # The side that it prefers, as y + ix.
    side: complex = 0j


class Handle(NamedTuple):
    """Something to drag. In a view, `id` is the setting that takes its place."""

    id: str
    x: float
    y: float
    label: str


@dataclass(frozen=True)
class Heat:
    """`values` has a row for each y. `ticks` label the colour bar, which runs from the first of them to the last."""

    x: Floats
    y: Floats
    values: Floats
    title: str
    ticks: Sequence[tuple[float, str]]


@dataclass(frozen=True)
class Axis:
    """The numbers shown are the figure's own times `factor`."""

    title: str = ""
    factor: float = 1.0


@dataclass
class Drawing:
    """`description` says in words what is drawn. Without a `range`, everything of every step is fitted in."""

    title: str
    description: str = ""
    # None hides the axes.
    axes: tuple[Axis, Axis] | None = None
    range: Range | None = None
    equal_scale: bool = True
    height: int = 380
    # If set, the figure is this wide and has no margins, and the numbers of its axes stand inside.
    width: int | None = None
    # What is added from now on belongs to this step of a construction, and is drawn once `shown_step` reaches it.
    step: int = 0
    shown_step: float = math.inf
    marks: list[Mark] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    handles: list[Handle] = field(default_factory=list)
    heat: Heat | None = None
    # Boxes that labels avoid, in pixels from the lower left corner.
    kept_clear: list[Range] = field(default_factory=list)

    def line(
        self,
        places: ArrayLike,
        colour: Colour = "ink",
        width: float = 1.5,
        dash: Dash = "solid",
        *,
        filled: bool = False,
        arrow: bool = False,
        name: str = "",
    ) -> None:
        """Places are (x, y) pairs. An `arrow` has a head on each of its segments."""
        self.marks.append(Mark(_pairs(places), Style(colour, width, dash, filled, name=name), self.step, arrow))

    def points(
        self,
        places: ArrayLike,
        labels: Sequence[str] = (),
        colour: Colour = "ink",
        symbol: Symbol = "circle",
        size: float = 7,
        *,
        name: str = "",
        hovers: Sequence[str] = (),
        away_from: complex | None = None,
    ) -> None:
        pairs = _pairs(places)
        self.marks.append(Mark(pairs, Style(colour, size, symbol=symbol, name=name), self.step, hovers=hovers))
        for (x, y), text in zip(pairs.tolist(), labels, strict=False):
            side = 0j if away_from is None else complex(y, x) - away_from
            self.labels.append(Label(x, y, text, colour, step=self.step, side=side))

    def label(
        self,
        place: ArrayLike,
        text: str,
        colour: Colour = "ink",
        position: str = "",
        *,
        side: complex = 0j,
        optional: bool = False,
    ) -> None:
        x, y = _pairs(place)[0].tolist()
        self.labels.append(Label(x, y, text, colour, position, optional, self.step, side))

    def name(self, place: ArrayLike, name: str, colour: Colour = "ink", *, side: complex = 0j) -> None:
        """Labels one of many points. Where room is short, the later names are left out."""
        self.label(place, short(name), colour, side=side, optional=True)

    def handle(self, setting: str, place: ArrayLike, label: str) -> None:
        x, y = _pairs(place)[0].tolist()
        if self.step <= self.shown_step:
            self.handles.append(Handle(setting, x, y, label))


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    text: str = ""
    colour: Colour = "blue"


@dataclass(frozen=True)
class BarChart:
    """Horizontal bars from the top down. Values are not negative."""

    title: str
    description: str
    axis_title: str
    bars: Sequence[Bar]
    # To match a figure beside it.
    least_height: int = 0

    @property
    def row_px(self) -> int:
        lines = max((bar.label.count("\n") + 1 for bar in self.bars), default=1)
        return max(24, round(LINE_PX * lines) + 4)

    @property
    def height(self) -> int:
        return max(70 + self.row_px * len(self.bars), self.least_height)


Picture = Drawing | BarChart


def _pairs(places: ArrayLike) -> Floats:
    given = np.asarray(places)
    if given.dtype.kind == "c":
        return given.ravel().view(float).reshape(-1, 2)[:, ::-1]
    return np.asarray(given, dtype=float).reshape(-1, 2)
