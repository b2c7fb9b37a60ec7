"""Embacher's triangle, and its residuals."""

import math

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Bar, BarChart, Drawing
from neupunkt.messages import tr
from neupunkt.methods.triangle_conditions import (
    SYMBOLS,
    Triangle,
)
from neupunkt.model.units import Units


def triangle_figure(triangle: Triangle, units: Units) -> Drawing:
    r, s, first = triangle.values[:3]
    corners = np.array([(0, 0), (r, 0), (s * math.cos(first), s * math.sin(first))])
    description = tr("A triangle with the side r from corner 1 to 2, the side s from 1 to 3, and its three angles.")
    drawing = Drawing(tr("What was measured"), description, height=230)
    drawing.line(corners[1:], "faint", 1.5, "dash")
    drawing.line(corners[[1, 0, 2]], "blue", 2.5)
    radius = 0.2 * min(r, s, math.dist(corners[1], corners[2]))
    for index, position in enumerate(("middle left", "middle right", "top center")):
        start = math.atan2(*(corners[index - 1] - corners[index]))
        arc = shapes.arc(corners[index], radius, start, start + triangle.values[2 + index])
        drawing.line(np.vstack([corners[index], arc, corners[index]]), "purple", 1, filled=True)
        name = triangle.corners[index]
        drawing.label(
            corners[index], name if name == SYMBOLS[2 + index] else f"{SYMBOLS[2 + index]}: {name}", position=position
        )
    drawing.label(corners[1] / 2, f"r = {units.show_length(r, 3)}", "blue", "bottom center")
    drawing.label(
        corners[2] / 2, f"s = {units.show_length(s, 3)}", "blue", "top left" if first < math.pi / 2 else "bottom left"
    )
    drawing.points(corners)
    return drawing


def residual_bars(triangle: Triangle, residuals: Floats, units: Units) -> BarChart:
    bars = [
        Bar(
            tr("angle {name}", name=name) if index > 1 else tr("side {name}", name=name),
            abs(residual) / sd,
            units.show_small(residual, angular=index > 1),
            "purple" if index > 1 else "blue",
        )
        for index, (name, residual, sd) in enumerate(zip(SYMBOLS, residuals, triangle.sds, strict=True))
    ]
    return BarChart(
        tr("The residuals, in any units"),
        tr("Each residual over its standard deviation."),
        "|v| / m",
        bars,
        least_height=230,
    )
