"""A picture as SVG, for reports and files. It needs no script and no Plotly."""

import math
from collections import defaultdict
from collections.abc import Iterator
from html import escape
from itertools import groupby

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures.drawing import HEAT_OPACITY, BarChart, Drawing, Heat, Picture, Range, Style
from neupunkt.figures.labelling import LABEL_GAP_PX, POSITIONS
from neupunkt.figures.layout import filling, lay_out, ticks
from neupunkt.figures.lettering import LINE_PX, text_size
from neupunkt.figures.palette import FILL_OPACITY, FONT, FONT_PX, HEAT, PALETTES, channels

_COLOURS = PALETTES["light"]
_DASHES = {"solid": "", "dash": ' stroke-dasharray="7 5"', "dot": ' stroke-dasharray="2 3"'}
# Keeps text legible over lines and colours.
_HALO = 'stroke="#fff" stroke-width="2.5" stroke-linejoin="round" paint-order="stroke"'
_ANCHORS = {1: "start", 0: "middle", -1: "end"}
# Corners for a marker two units across.
_SYMBOLS = {
    "triangle": ((0, -1.15), (1.15, 0.65), (-1.15, 0.65)),
    "x": ((-1, -1), (1, 1), (0, 0), (1, -1), (-1, 1), (0, 0)),
}
_ROW_PX = 20
_HEAT_LEVELS = 64
# An axis title this short stands before each number.
_SHORT_TITLE = 2


def svg(picture: Picture, width: int = 680) -> str:
    if isinstance(picture, BarChart):
        height, parts = picture.height, list(_bars(picture, width))
    else:
        width = picture.width or width
        legend, rows = _legend(picture, width)
        height, parts = picture.height + rows * _ROW_PX, [*_drawing(picture, width), *legend]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
        f'role="img" font-family="{FONT}" font-size="{FONT_PX}"><title>{escape(picture.title)}</title>'
        f"<desc>{escape(picture.description)}</desc>"
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>'
    )


def _text(x: float, y: float, text: str, colour: str = _COLOURS["ink"], anchor: str = "start") -> str:
    """`y` is the middle of its lines."""
    lines = text.split("\n")
    top = y + FONT_PX / 3 - LINE_PX * (len(lines) - 1) / 2
    paint = f'text-anchor="{anchor}" fill="{colour}" {_HALO}'
    return "".join(
        f'<text x="{x:.1f}" y="{top + LINE_PX * index:.1f}" {paint}>{escape(line)}</text>'
        for index, line in enumerate(lines)
    )


def _drawing(drawing: Drawing, width: int) -> Iterator[str]:
    height = drawing.height
    fitted = lay_out(drawing, width, height)
    extent = filling(fitted.range, width, height) if drawing.equal_scale else fitted.range

    def pixels(places: Floats) -> Floats:
        at: Floats = (places - [extent[0], extent[3]]) * [fitted.scale[0], -fitted.scale[1]]
        return at

    # An inner viewport cuts off what reaches beyond the range.
    yield f'<svg width="{width}" height="{height}">'
    if drawing.heat:
        yield from _heat(drawing.heat, extent, fitted.scale)
    for index, axis in enumerate(drawing.axes or ()):
        for at, text in ticks(axis, extent[2 * index], extent[2 * index + 1], fitted.scale[index]):
            x, y = pixels(np.array([at, at])).tolist()
            path = f"M0 {y:.1f}H{width}" if index else f"M{x:.1f} 0V{height}"
            yield f'<path d="{path}" stroke="{_COLOURS["grid"]}"/>'
            shown = f"{axis.title} {text}".strip() if len(axis.title) <= _SHORT_TITLE else text
            if (y < height - 20) if index else (x > 40):
                yield _text(3 if index else x + 3, y - 8 if index else height - 8, shown, _COLOURS["muted"])
        if len(axis.title) > _SHORT_TITLE:
            x, y = (30, 10) if index else (width - 4, height - 24)
            yield _text(x, y, axis.title, _COLOURS["muted"], "start" if index else "end")
    for mark in fitted.marks:
        yield _shape(pixels(mark.places), mark.style)
    for label in fitted.labels:
        (x, y), (right, up) = pixels(np.array(label[:2])).tolist(), POSITIONS[label.position]
        y -= up * (text_size(label.text)[1] + LABEL_GAP_PX) / 2
        yield _text(x + right * LABEL_GAP_PX, y, label.text, _COLOURS[label.colour], _ANCHORS[right])
    yield "</svg>"


def _shape(pixels: Floats, style: Style) -> str:
    colour, pieces, pen = _COLOURS[style.colour], [], "M"
    for x, y in pixels.tolist():
        if not math.isfinite(x + y):
            pen = "M"
        elif style.symbol:
            pieces.append(_symbol(x, y, style.symbol.partition("-")[0], style.size / 2))
        else:
            pieces.append(f"{pen}{x:.2f} {y:.2f}")
            pen = "L"
    if style.symbol:
        paint = f'fill="{"#fff" if style.symbol.endswith("open") else colour}" stroke-width="1.3"'
    else:
        fill = f'fill="{colour}" fill-opacity="{FILL_OPACITY}"' if style.filled else 'fill="none"'
        paint = f'{fill} stroke-width="{style.size:g}"{_DASHES[style.dash]}'
    return f'<path d="{"".join(pieces)}" stroke="{colour}" stroke-linejoin="round" {paint}/>'


def _symbol(x: float, y: float, shape: str, radius: float) -> str:
    if shape == "circle":
        half = f"a{radius:g} {radius:g} 0 1 0"
        return f"M{x - radius:.1f} {y:.1f}{half} {2 * radius:g} 0{half} {-2 * radius:g} 0"
    return "M" + "L".join(f"{x + right * radius:.1f} {y + down * radius:.1f}" for right, down in _SYMBOLS[shape]) + "Z"


def _heat_colours(shares: Floats) -> list[str]:
    stops = np.array([channels(colour) for colour in HEAT], dtype=float)
    mixed = np.column_stack([np.interp(shares, np.linspace(0, 1, len(HEAT)), channel) for channel in stops.T])
    mixed = 255 - HEAT_OPACITY * (255 - mixed)
    return [f"#{bytes(row).hex()}" for row in mixed.round().astype(int).tolist()]


def _heat(heat: Heat, extent: Range, scale: tuple[float, float]) -> Iterator[str]:
    low, high = heat.ticks[0][0], heat.ticks[-1][0]
    across, up = (heat.x[1] - heat.x[0]) * scale[0], (heat.y[1] - heat.y[0]) * scale[1]
    shares = ((heat.values - low) / (high - low)).clip(0, 1)
    levels = np.where(np.isnan(shares), -1, np.round(shares * _HEAT_LEVELS)).astype(int)
    # One path for each colour, of the runs of cells that have it.
    runs: dict[int, list[str]] = defaultdict(list)
    for north, row in zip(heat.y.tolist(), levels.tolist(), strict=True):
        x, y = (heat.x[0] - extent[0]) * scale[0] - across / 2, (extent[3] - north) * scale[1] - up / 2
        for level, cells in groupby(row):
            length = across * len(list(cells))
            runs[level].append(f"M{x:.1f} {y:.1f}h{length + 0.6:.1f}v{up + 0.6:.1f}H{x:.1f}")
            x += length
    for level, colour in enumerate(_heat_colours(np.linspace(0, 1, _HEAT_LEVELS + 1))):
        if runs[level]:
            yield f'<path d="{"".join(runs[level])}" fill="{colour}"/>'


def _legend(drawing: Drawing, width: int) -> tuple[list[str], int]:
    """Below the drawing, and how many rows it takes."""
    entries: dict[str, Style | str] = {}
    if heat := drawing.heat:
        values = np.array([at for at, _ in heat.ticks])
        colours = _heat_colours((values - values[0]) / (values[-1] - values[0]))
        entries[heat.title] = "none"
        entries.update(zip((text for _, text in heat.ticks), colours, strict=True))
    for mark in drawing.marks:
        if mark.style.name and mark.step <= drawing.shown_step and len(mark.places):
            entries.setdefault(mark.style.name, mark.style)
    parts, x, rows = [], float(width), 0
    for name, sample in entries.items():
        length = 40 + text_size(name)[0]
        if x + length > width:
            x, rows = 4.0, rows + 1
        y = drawing.height + (rows - 0.5) * _ROW_PX
        if isinstance(sample, str):
            parts.append(f'<rect x="{x:.0f}" y="{y - 6:.0f}" width="22" height="12" fill="{sample}"/>')
        else:
            parts.append(_shape(np.array([[x + 11, y]] if sample.symbol else [[x, y], [x + 22, y]]), sample))
        parts.append(_text(x + 27, y, name))
        x += length
    return parts, rows


def _bars(chart: BarChart, width: int) -> Iterator[str]:
    left = min(max((text_size(bar.label)[0] for bar in chart.bars), default=0) + 8, width - 100)
    per_unit = (width - left - 70) / (max((bar.value for bar in chart.bars), default=0) or 1)
    for index, bar in enumerate(chart.bars):
        y, length = 12 + chart.row_px * (index + 0.5), max(bar.value, 0) * per_unit
        yield _text(left - 6, y, bar.label, anchor="end")
        yield f'<rect x="{left:.1f}" y="{y - 9:g}" width="{length:.1f}" height="18" fill="{_COLOURS[bar.colour]}"/>'
        yield _text(left + length + 5, y, bar.text or f"{bar.value:.3g}")
    yield _text(left, 40 + chart.row_px * len(chart.bars), chart.axis_title, _COLOURS["muted"])
