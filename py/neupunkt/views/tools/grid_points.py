"""A list of points, from a grid to latitude and longitude or back."""

import math

import numpy as np

from neupunkt.figures.grid_line import scale_figure
from neupunkt.formats.npt.projection_line import parse_degrees
from neupunkt.formats.npt.words import split
from neupunkt.geodesy.angles import DEGREE
from neupunkt.geodesy.geodesics import at_geographic
from neupunkt.geodesy.projection import Place
from neupunkt.messages import BadValueError, coded, tr, tr_in
from neupunkt.messages.numbers import trimmed
from neupunkt.model.units import dms, plan_headers
from neupunkt.views.sheet import Sheet
from neupunkt.views.tools import series_tables
from neupunkt.views.tools.chosen_grid import ChosenGrid
from neupunkt.views.tools.notation import (
    angle_text,
    csv_text,
    fixed,
    plan_texts,
    save_csv,
)

_MOST_LISTED, _MOST_TYPED = 1000, 5000


def convert_points(sheet: Sheet, grid: ChosenGrid, *, from_grid: bool) -> None:
    projection, units = grid.projection, grid.units
    names, places = list(grid.known), projection.from_grid(*np.array(list(grid.known.values())).T)
    if from_grid:
        first_axis, second_axis = grid.axes
        label, key = (
            tr("Points: name, {first_axis}, {second_axis}", first_axis=first_axis, second_axis=second_axis),
            "grid",
        )
        sample = [plan_texts(east, north, units) for east, north in list(grid.known.values())[:2]]
    else:
        label, key = tr("Points: name, latitude, longitude, in degrees or as 53-45-00"), "geographic"
        sample = [[trimmed(angles[at] / DEGREE, 9) for angles in places[:2]] for at in range(min(len(names), 2))]
    lines = "\n".join("  ".join([f"P{number}", *cells]) for number, cells in enumerate(sample, start=1))
    if grid.is_projects and from_grid:
        text = sheet.entry(key, label, placeholder=tr("Leave this empty for the points of the project."), lines=True)
    else:
        text = sheet.entry(key, label, lines, lines=True)
    if text.strip() or not (grid.is_projects and from_grid):
        names, places = _typed_points(grid, text, from_grid=from_grid)
    headers = [
        tr("Point"),
        *plan_headers(units),
        tr("Latitude"),
        tr("Longitude"),
        tr("Latitude [°]"),
        tr("Longitude [°]"),
        tr_in("of a grid", "Scale"),
    ]
    headers.append(tr("Convergence [{unit}]", unit=units.angle))
    rows = [
        [
            name,
            *plan_texts(east, north, units),
            *(dms(angle, 5) for angle in (latitude, longitude)),
            *(fixed(angle / DEGREE, 9) for angle in (latitude, longitude)),
            fixed(scale, 8),
            angle_text(convergence, units),
        ]
        for name, latitude, longitude, east, north, scale, convergence in zip(
            names, *(column.tolist() for column in places), strict=True
        )
    ]
    caption = tr("In {grid}", grid=projection.describe())
    if len(rows) > _MOST_LISTED:
        caption = tr("In {grid}, the first {listed:,} points", grid=projection.describe(), listed=_MOST_LISTED)
    shown = [0, 1, 2, 3, 4, 7, 8]
    listed = [[row[at] for at in shown] for row in rows[:_MOST_LISTED]]
    sheet.grid(caption, [headers[at] for at in shown], listed)
    sheet.say(tr("An azimuth from true north is the grid bearing plus the convergence, both clockwise."))
    sheet.buttons(save_csv(tr("Save the list, with decimal degrees (CSV)"), "geographic.csv", csv_text(headers, rows)))
    if projection.name == "mecklenburg":
        at = names.index(sheet.point_name) if sheet.point_name in names else 0
        series_tables.for_point(sheet, projection, names[at], Place(*(column[at] for column in places)))
    sheet.figures(scale_figure(projection, places))


def _typed_points(grid: ChosenGrid, text: str, *, from_grid: bool) -> tuple[list[str], Place]:
    names: list[str] = []
    places = []
    for number, line in enumerate(text.splitlines(), start=1):
        try:
            separator = ";" if ";" in line else "," if len(line.split()) == 1 else " "
            words = [word.rstrip(",") for word in split(line.replace(separator, " "))]
            if not words:
                continue
            if len(words) not in (2, 3):
                raise BadValueError(coded("list-line-malformed", "Give a name and two coordinates, and nothing else."))
            if len(names) == _MOST_TYPED:
                raise BadValueError(
                    coded("list-too-long", "The list takes up to {most:,} points. Split it.", most=_MOST_TYPED)
                )
            if from_grid:
                places.append(grid.typed_place(words[-2:]))
            else:
                degrees = parse_degrees(words[-2], "latitude", 90), parse_degrees(words[-1], "longitude", 360)
                places.append(at_geographic(grid.projection, *map(math.radians, degrees)))
        except BadValueError as error:
            raise BadValueError(
                coded("list-line-unusable", "Line {line} of the list: {fault}", line=number, fault=error.message)
            ) from None
        names.append(words[0] if len(words) == 3 else str(number))
    if not names:
        raise BadValueError(coded("list-empty", "Type a point into the box: its name and two coordinates."))
    return names, Place(*np.array(places).T)
