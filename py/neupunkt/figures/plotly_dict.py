"""A picture as the plain dict that Plotly takes. Plotly reads markup in text, so all text is escaped here."""

from base64 import b64encode
from html import escape
from typing import Any

import numpy as np

from neupunkt.arrays import Floats, Ints
from neupunkt.figures.drawing import HEAT_OPACITY, Axis, BarChart, Drawing, Heat, Mark, Picture
from neupunkt.figures.labelling import LABEL_GAP_PX
from neupunkt.figures.layout import Layout, filling, lay_out, ticks
from neupunkt.figures.palette import FONT, FONT_PX, HEAT, PALETTES, Colour, Theme, channels, translucent

Json = dict[str, Any]
Palette = dict[Colour, str]

_PACKED_FROM = 48
_LEGEND_PX = 26
_BAR_PX = 24


def plotly_dict(picture: Picture, theme: Theme = "light", *, packing: bool = False) -> Json:
    """With `packing`, long arrays are in base64."""
    palette = PALETTES[theme]
    data, layout = _bars(picture, palette) if isinstance(picture, BarChart) else _drawing(picture, palette, packing)
    common = {
        "height": picture.height,
        "paper_bgcolor": palette["paper"],
        "plot_bgcolor": palette["paper"],
        "font": {"family": FONT, "size": FONT_PX, "color": palette["ink"]},
        "hovermode": "closest",
    }
    return {"data": data, "layout": common | layout}


def packed(values: Floats | Ints) -> dict[str, str]:
    dtype = "f8" if values.dtype.kind == "f" else "i4"
    return {"dtype": dtype, "bdata": b64encode(values.astype(f"<{dtype}").tobytes()).decode()}


def _plain(text: str) -> str:
    return escape(text, quote=False).replace("\n", "<br>")


def _array(values: Floats | Ints, packing: bool) -> object:
    if packing and len(values) >= _PACKED_FROM:
        return packed(values)
    return [value if value - value == 0 else None for value in values.tolist()]


def _drawing(drawing: Drawing, palette: Palette, packing: bool) -> tuple[list[Json], Json]:
    has_legend = any(mark.style.name for mark in drawing.marks)
    framed = drawing.width is None
    margin = dict.fromkeys("lrtb", 4 * framed)
    if framed and drawing.axes:
        margin |= {"l": 60, "b": 42}
    margin["t"] += _LEGEND_PX * (has_legend and framed)
    height_px = drawing.height - margin["t"] - margin["b"]
    fitted = lay_out(drawing, drawing.width or height_px, height_px)
    data = [_heat(drawing.heat, palette, packing)] if drawing.heat else []
    data += [_mark(mark, palette, packing) for mark in fitted.marks]
    named: set[str] = {""}
    for trace in data:
        trace["showlegend"] = trace.get("name", "") not in named
        named.add(trace.get("name", ""))
    if fitted.labels:
        data.append(_labels(fitted, palette))
    x_axis, y_axis = (_axis(drawing, index, fitted, palette) for index in (0, 1))
    legend: Json = {
        "orientation": "h",
        "x": 0,
        "y": 1,
        "yanchor": "bottom",
        "itemclick": False,
        "itemdoubleclick": False,
    }
    layout = {"margin": margin, "xaxis": x_axis, "yaxis": y_axis, "showlegend": has_legend, "legend": legend}
    if not framed:
        layout["width"] = drawing.width
        legend |= {"x": 0.5, "xanchor": "center", "yanchor": "top"}
    elif drawing.equal_scale:
        y_axis["scaleanchor"] = "x"
    return data, layout


def _axis(drawing: Drawing, index: int, fitted: Layout, palette: Palette) -> Json:
    low, high = fitted.range[2 * index : 2 * index + 2]
    if drawing.axes is None:
        return {"range": [low, high], "visible": False}
    axis: Axis = drawing.axes[index]
    layout: Json = {"range": [low, high], "gridcolor": palette["grid"], "zeroline": False}
    layout["tickfont"] = {"color": palette["muted"], "size": FONT_PX - 1}
    if drawing.width is None:
        if drawing.equal_scale:
            # The page chooses the width, so the numbers must reach well to either side.
            low, high = filling(fitted.range, 5 * drawing.height, drawing.height)[2 * index : 2 * index + 2]
        layout |= {"title": _axis_title(axis.title), "automargin": True}
    else:
        layout["ticklabelposition"] = "inside right" if index == 0 else "inside top"
    prefix = "" if drawing.width is None else f"{_plain(axis.title)} "
    # Plotly would set long numbers aslant if they stood close, and take the room for that from the drawing.
    is_close = drawing.width is None and (index == 1 or max(abs(low), abs(high)) * abs(axis.factor) < 1e4)
    marked = ticks(axis, low, high, fitted.scale[index] * (1.6 if is_close else 1))
    return layout | {"tickvals": [at for at, _ in marked], "ticktext": [prefix + text for _, text in marked]}


def _axis_title(text: str) -> Json:
    return {"text": _plain(text), "standoff": 4, "font": {"size": FONT_PX}}


def _mark(mark: Mark, palette: Palette, packing: bool) -> Json:
    style, colour = mark.style, palette[mark.style.colour]
    trace: Json = {"type": "scatter", "x": _array(mark.places[:, 0], packing), "y": _array(mark.places[:, 1], packing)}
    if style.symbol:
        outline = {"width": 1.5} if style.symbol.endswith("open") else {}
        marker = {"symbol": style.symbol, "size": style.size, "color": colour, "line": outline}
        trace |= {"mode": "markers", "marker": marker}
    else:
        trace |= {
            "mode": "lines",
            "line": {"color": colour, "width": style.size, "dash": style.dash, "simplify": not style.filled},
        }
    if style.filled:
        trace |= {"fill": "toself", "fillcolor": translucent(colour)}
    trace |= (
        {"hoverinfo": "text", "hovertext": list(map(_plain, mark.hovers))} if mark.hovers else {"hoverinfo": "skip"}
    )
    if mark.rows is not None:
        trace["customdata"] = _array(mark.rows, packing)
    return trace | {key: value for key, value in (("name", _plain(style.name)), ("meta", style.meta)) if value}


def _labels(fitted: Layout, palette: Palette) -> Json:
    labels = fitted.labels
    return {
        "type": "scatter",
        # Plotly sets text off by the size of its marker.
        "mode": "markers+text",
        "marker": {"size": LABEL_GAP_PX, "opacity": 0},
        "x": [label.x for label in labels],
        "y": [label.y for label in labels],
        "text": [_plain(label.text) for label in labels],
        "textposition": [label.position for label in labels],
        "textfont": {"color": [palette[label.colour] for label in labels]},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _heat(heat: Heat, palette: Palette, packing: bool) -> Json:
    # High values stand out from the paper, and what is drawn over them stays legible.
    stops = np.array([channels(colour) for colour in (HEAT if palette is PALETTES["light"] else HEAT[::-1])])
    blended = HEAT_OPACITY * stops + (1 - HEAT_OPACITY) * np.array(channels(palette["paper"]))
    colours = [f"#{bytes(stop).hex()}" for stop in blended.round().astype(int).tolist()]
    values: object = packed(heat.values) | {"shape": "{}, {}".format(*heat.values.shape)}
    if not packing:
        values = [_array(row, packing) for row in np.round(heat.values, 4)]
    return {
        "type": "heatmap",
        "x": heat.x.tolist(),
        "y": heat.y.tolist(),
        "z": values,
        "zmin": heat.ticks[0][0],
        "zmax": heat.ticks[-1][0],
        "zsmooth": "best",
        "colorscale": [[index / (len(HEAT) - 1), colour] for index, colour in enumerate(colours)],
        "colorbar": {
            "title": {"text": _plain(heat.title), "side": "right", "font": {"size": FONT_PX}},
            "thickness": 12,
            "outlinewidth": 0,
            "tickvals": [at for at, _ in heat.ticks],
            "ticktext": [_plain(text) for _, text in heat.ticks],
        },
        "hoverinfo": "skip",
    }


def _bars(chart: BarChart, palette: Palette) -> tuple[list[Json], Json]:
    places = list(range(len(chart.bars)))
    trace = {
        "type": "bar",
        "orientation": "h",
        "width": min(0.8, _BAR_PX * len(places) / (chart.height - 52)),
        "y": places,
        "x": [bar.value for bar in chart.bars],
        "text": [_plain(bar.text) for bar in chart.bars],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [palette[bar.colour] for bar in chart.bars]},
        "hoverinfo": "skip",
    }
    x_axis = {"title": _axis_title(chart.axis_title), "gridcolor": palette["grid"], "zeroline": False}
    names = [_plain(f"{bar.label} ".replace("\n", " \n")) for bar in chart.bars]
    y_axis = {"tickvals": places, "ticktext": names, "autorange": "reversed", "automargin": True}
    margin = {"l": 4, "r": 56, "t": 8, "b": 44}
    return [trace], {"margin": margin, "xaxis": x_axis, "yaxis": y_axis, "showlegend": False, "dragmode": False}
