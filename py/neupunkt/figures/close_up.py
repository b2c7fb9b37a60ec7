"""What the figures of a point study share. Places are complex, north + i east, and axes are left out."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from neupunkt.arrays import Floats
from neupunkt.figures.drawing import Dash, Drawing, Symbol
from neupunkt.figures.lettering import short
from neupunkt.figures.palette import Colour
from neupunkt.figures.shapes import round_down
from neupunkt.messages import tr, tr_in
from neupunkt.messages.numbers import trimmed
from neupunkt.methods.surroundings import Surroundings, Vectors
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.units import Units

GAP = complex(math.nan, math.nan)
# Once round, by bearing.
TURN: Vectors = np.exp(1j * np.linspace(0, math.tau, 61))
FINE_TURN: Vectors = np.exp(1j * np.linspace(0, math.tau, 181))

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LABEL_ROOM_PX, _BAR_ROW_PX = 22, 16
_MOST_NEIGHBOURS, _MOST_NAMED = 60, 12


def indexed(letter: str, number: int) -> str:
    return letter + str(number).translate(_SUBSCRIPTS)


def joined(*pieces: ArrayLike) -> Vectors:
    """Lines through the first places of all pieces, the second places of all, and so on. A single place serves all."""
    lines = np.full((max(np.size(piece) for piece in pieces) * all(map(np.size, pieces)), len(pieces) + 1), GAP)
    for index, piece in enumerate(pieces):
        lines[:, index] = piece
    return lines.ravel()


def fan(start: complex, *pieces: ArrayLike) -> Vectors:
    """As `joined`, but in one stroke that returns to the start, which Plotly draws faster. Not for dashed lines."""
    return np.append(joined(start, *pieces).reshape(-1, len(pieces) + 2)[:, :-1], start)


def oval(along: float, across: float, bearing: float, turn: Vectors = TURN) -> Vectors:
    outline: Vectors = complex(math.cos(bearing), math.sin(bearing)) * (along * turn.real + 1j * across * turn.imag)
    return outline


def error_ellipse(covariance: Floats) -> Vectors:
    major, minor, bearing = ellipse_axes(covariance)
    return oval(float(major), float(minor), float(bearing))


def pedal_curve(covariance: Floats) -> Vectors:
    """On each bearing, the standard deviation along it."""
    major, minor, bearing = ellipse_axes(covariance)
    curve: Vectors = np.exp(1j * bearing) * FINE_TURN * np.hypot(major * FINE_TURN.real, minor * FINE_TURN.imag)
    return curve


def major_of(covariance: Floats) -> float:
    return float(ellipse_axes(covariance)[0])


class CloseUp(Drawing):
    """Its range holds the given places and does not follow what is drawn, so that it keeps still under a slider."""

    def __init__(
        self, title: str, description: str, held: ArrayLike, shown_step: float, size: tuple[int, int], bars: int = 0
    ) -> None:
        """`size` is the least that it will get, in pixels. Room is left below for this many scale bars."""
        super().__init__(title, description, height=size[1], shown_step=shown_step)
        places = np.asarray(held, dtype=complex)
        low, high = complex(places.real.min(), places.imag.min()), complex(places.real.max(), places.imag.max())
        width, height, foot = size[0] - 8, size[1] - 8, _BAR_ROW_PX * bars
        room = width - 2 * _LABEL_ROOM_PX, height - 2 * _LABEL_ROOM_PX - foot
        self.pixel = max((high - low).imag / room[0], (high - low).real / room[1]) or 1.0
        self.middle, self.half = (low + high) / 2, self.pixel * complex(room[1], room[0]) / 2
        x, y = self.middle.imag, self.middle.real - self.pixel * foot / 2
        across, up = self.pixel * width / 2, self.pixel * height / 2
        self.range = x - across, x + across, y - up, y + up
        self._bar_start = complex(y - up, x - across) + self.pixel * (10 + 8j)

    def scale_bar(self, per_unit: float, unit: str, name: str = "") -> None:
        """One of `unit` is `per_unit` long in the figure."""
        count = round_down(70 * self.pixel / per_unit)
        left, tick = self._bar_start, 4 * self.pixel
        right = left + 1j * count * per_unit
        self.line([left + tick, left, right, right + tick], "muted", 1)
        self.label(right + tick / 2, f"{name} {significant(count, 1)} {unit}".strip(), "muted", "middle right")
        self._bar_start += _BAR_ROW_PX * self.pixel

    def map_scales(self, units: Units, magnification: float = 0.0, name: str = "") -> None:
        """`name` says what is magnified, if that is not the ellipse."""
        self.scale_bar(units.length_m, units.length, tr_in("scale bar", "map"))
        if magnification:
            self.scale_bar(magnification * units.small_length_m, units.small_length, name or tr("ellipse"))

    def magnifying(self, size_m: float, to_px: float) -> float:
        return to_px * self.pixel / size_m if size_m > 0 else 1.0

    def cut_short(self, start: complex, ends: Vectors) -> Vectors:
        """Each end, or where the line to it leaves the figure."""
        share, along, inside = np.ones(len(ends)), ends - start, start - self.middle
        half = self.half + self.pixel * (1 + 1j)
        for step, at, edge in ((along.real, inside.real, half.real), (along.imag, inside.imag, half.imag)):
            share = np.fmin(share, np.abs(edge - np.sign(step) * at) / np.maximum(np.abs(step), 1e-300))
        return np.where(share < 1, start + share * along, ends)

    def rays(
        self,
        start: complex,
        ends: Vectors,
        names: Sequence[str],
        colour: Colour,
        symbol: Symbol,
        line: tuple[Colour, float, Dash] = ("faint", 1, "solid"),
    ) -> None:
        """A ray to a point beyond the figure ends in an arrow."""
        reached = self.cut_short(start, ends)
        beyond = reached != ends
        self.line((fan if line[2] == "solid" else joined)(start, reached[~beyond]), *line)
        if beyond.any():
            self.line(joined(start, reached[beyond]), *line, arrow=True)
        # A NaN keeps the trace alive, and with it the quick way of redrawing.
        self.points(np.where(beyond, GAP, ends), colour=colour, symbol=symbol, size=10 if "triangle" in symbol else 6)
        for end, name in zip(reached.tolist(), names, strict=False):
            self.name(end, name, colour, side=end - start)

    def neighbours(self, here: Surroundings, colour: Colour = "ink") -> None:
        """With the point at the origin: triangles for control, and dots for the others."""
        rank = np.arange(len(here.names))
        symbols: dict[Symbol, bool] = {"triangle-up": True, "circle": False}
        for symbol, is_control in symbols.items():
            if len(alike := np.flatnonzero((here.is_control == is_control) & (rank < _MOST_NEIGHBOURS))):
                names = [here.names[at] for at in alike[alike < _MOST_NAMED]]
                self.rays(0j, here.offsets[alike], names, colour, symbol)

    def new_point(self, name: str, place: complex = 0j, side: complex = 1 + 1j) -> None:
        self.points([place], colour="blue", size=6)
        self.label(place, short(name), "blue", side=side)


def about_the_point(here: Surroundings) -> Vectors:
    """Places for a figure to hold: a square about the point, with all neighbours but the very far."""
    reaches = np.maximum(np.abs(here.offsets.real), np.abs(here.offsets.imag))
    reach = min(float(reaches.max()), 3 * float(reaches[len(reaches) // 2])) if len(reaches) else 0.0
    corners: Vectors = (reach or 100.0) * np.array([-1 - 1j, 1 + 1j])
    return corners


def significant(value: float, digits: int = 3) -> str:
    """Without an exponent where that is short enough, and with a true minus sign."""
    if not math.isfinite(value):
        return "∞"
    size = math.floor(math.log10(abs(value)) + 1e-9) if value else digits - 1
    decimals = max(digits - 1 - size, 0)
    return (trimmed(value, decimals, decimals) if -8 < size < 12 else f"{value:.{digits - 1}e}").replace("-", "−")
