"""Latitude and longitude to and from a grid, and the direct and inverse problems."""

import math
from dataclasses import dataclass, replace

import numpy as np

from neupunkt.figures.grid_line import line_figure, scale_figure
from neupunkt.formats.npt.projection_line import parse_degrees, parse_projection, projection_words
from neupunkt.formats.npt.words import split
from neupunkt.formats.values import parse_angle, parse_number
from neupunkt.geodesy.angles import DEGREE
from neupunkt.geodesy.geodesics import GridLine, at_geographic, at_grid, direct_problem, inverse_problem
from neupunkt.geodesy.projection import Place, Projection
from neupunkt.messages import BadValueError, quoted
from neupunkt.messages.numbers import trimmed
from neupunkt.model.units import HEIGHT, Units, dms
from neupunkt.views.sheet import Sheet
from neupunkt.views.tools import series_tables
from neupunkt.views.tools.notation import (
    angle_text,
    as_written,
    csv_text,
    direction_text,
    fixed,
    plan_headers,
    plan_texts,
    save_csv,
)
from neupunkt.views.tools.reductions import CITATION

_TASKS = {
    "to-geographic": "Grid to latitude and longitude",
    "to-grid": "Latitude and longitude to grid",
    "inverse": "Inverse problem: between two points",
    "direct": "Direct problem: to a new point",
}
_MOST_LISTED, _MOST_TYPED = 1000, 5000


@dataclass(frozen=True)
class _Setting:
    """`known` are the project's points in this grid or, failing those, two samples."""

    sheet: Sheet
    projection: Projection
    units: Units
    known: dict[str, tuple[float, float]]
    is_own: bool


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "Converts between a grid and latitude and longitude, with the scale and the convergence, and solves lines on "
        "the ellipsoid. No datum is shifted: the latitudes and longitudes are on the grid's own datum."
    )
    sheet.citation = f"{CITATION} The closed forms and the geodesics are not in the paper."
    settings = sheet.last_result.network.settings if sheet.last_result else None
    units, own = (settings.units, settings.projection) if settings else (Units(), None)
    own = own and _grid_alone(own)
    task = sheet.choice("task", "Task", _TASKS)
    words = sheet.entry("projection", "Projection", projection_words(own, units) if own else "utm32n", "such as utm32n")
    projection = parse_projection(words, units)
    is_own = own is not None and projection_words(own, units) == projection_words(_grid_alone(projection), units)
    known = _project_points(sheet) if is_own else {}
    setting = _Setting(sheet, projection, units, known or _samples(projection), bool(known))
    if task in ("inverse", "direct"):
        _line(setting, is_direct=task == "direct")
    else:
        _convert(setting, from_grid=task == "to-geographic")


def _grid_alone(projection: Projection) -> Projection:
    return replace(projection, site_height_m=None, geoid_m=0.0, grid_azimuths=False)


def _project_points(sheet: Sheet) -> dict[str, tuple[float, float]]:
    places = sheet.result.coordinates[:, :HEIGHT].tolist()
    pairs = zip(sheet.result.network.names, places, strict=True)
    return {name: (east, north) for name, (east, north) in pairs if math.isfinite(east + north)}


def _samples(projection: Projection) -> dict[str, tuple[float, float]]:
    southern = projection.name.startswith("utm") and projection.name.endswith("s")
    latitude = next(iter(projection.parallels_deg), projection.origin_deg or (-35.0 if southern else 50.0))
    latitude = min(max(latitude, -80.0), 80.0)
    places = projection.from_geographic(
        np.radians(latitude + np.array([0.5, 0.6])),
        np.radians((projection.meridian_deg or 0.0) + np.array([1.0, 1.25])),
    )
    return {
        name: (round(east), round(north)) for name, east, north in zip("AB", places.east, places.north, strict=True)
    }


def _grid_place(setting: _Setting, words: list[str]) -> Place:
    plan = [0.0, 0.0]
    for word, (axis, sign) in zip(words, setting.units.columns, strict=False):
        plan[axis] = sign * parse_number(word) * setting.units.length_m
    return at_grid(setting.projection, *plan)


def _convert(setting: _Setting, *, from_grid: bool) -> None:
    sheet, projection, units = setting.sheet, setting.projection, setting.units
    names, places = list(setting.known), projection.from_grid(*np.array(list(setting.known.values())).T)
    if from_grid:
        label, key = f"Points: name, {units.axes[0]}, {units.axes[1]}", "grid"
        sample = [plan_texts(east, north, units) for east, north in list(setting.known.values())[:2]]
    else:
        label, key = "Points: name, latitude, longitude, in degrees or as 53-45-00", "geographic"
        sample = [[trimmed(own[at] / DEGREE, 9) for own in places[:2]] for at in range(min(len(names), 2))]
    lines = "\n".join("  ".join([f"P{number}", *cells]) for number, cells in enumerate(sample, start=1))
    if setting.is_own and from_grid:
        text = sheet.entry(key, label, placeholder="Leave this empty for the points of the project.", lines=True)
    else:
        text = sheet.entry(key, label, lines, lines=True)
    if text.strip() or not (setting.is_own and from_grid):
        names, places = _typed_points(setting, text, from_grid=from_grid)
    headers = ["Point", *plan_headers(units), "Latitude", "Longitude", "Latitude [°]", "Longitude [°]", "Scale"]
    headers.append(f"Convergence [{units.angle}]")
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
            names, *(own.tolist() for own in places), strict=True
        )
    ]
    cut = f", the first {_MOST_LISTED:,} points" if len(rows) > _MOST_LISTED else ""
    shown = [0, 1, 2, 3, 4, 7, 8]
    listed = [[row[at] for at in shown] for row in rows[:_MOST_LISTED]]
    sheet.grid(f"In {projection.describe()}{cut}", [headers[at] for at in shown], listed)
    sheet.say("An azimuth from true north is the grid bearing plus the convergence, both clockwise.")
    sheet.buttons(save_csv("Save the list, with decimal degrees (CSV)", "geographic.csv", csv_text(headers, rows)))
    if projection.name == "mecklenburg":
        at = names.index(sheet.point_name) if sheet.point_name in names else 0
        series_tables.for_point(sheet, projection, names[at], Place(*(own[at] for own in places)))
    sheet.figures(scale_figure(projection, places))


def _typed_points(setting: _Setting, text: str, *, from_grid: bool) -> tuple[list[str], Place]:
    names: list[str] = []
    places = []
    for number, line in enumerate(text.splitlines(), start=1):
        try:
            separator = ";" if ";" in line else "," if len(line.split()) == 1 else " "
            words = [word.rstrip(",") for word in split(line.replace(separator, " "))]
            if not words:
                continue
            if len(words) not in (2, 3):
                raise BadValueError("Give a name and two coordinates, and nothing else.")
            if len(names) == _MOST_TYPED:
                raise BadValueError(f"The list takes up to {_MOST_TYPED:,} points. Split it.")
            if from_grid:
                places.append(_grid_place(setting, words[-2:]))
            else:
                degrees = parse_degrees(words[-2], "latitude", 90), parse_degrees(words[-1], "longitude", 360)
                places.append(at_geographic(setting.projection, *map(math.radians, degrees)))
        except BadValueError as error:
            raise BadValueError(f"Line {number} of the list: {error}") from None
        names.append(words[0] if len(words) == 3 else str(number))
    if not names:
        raise BadValueError("Type a point into the box: its name and two coordinates.")
    return names, Place(*np.array(places).T)


def _typed_end(setting: _Setting, text: str, label: str) -> tuple[str, Place]:
    if setting.is_own and (name := text.strip()) in setting.known:
        return name, at_grid(setting.projection, *setting.known[name])
    if len(words := text.split()) != 2:
        either = "the name of a point of the project, or " if setting.is_own else ""
        raise BadValueError(f"Expected {either}{' and '.join(setting.units.axes)}, but found {quoted(text)}.")
    return label, _grid_place(setting, words)


def _line(setting: _Setting, *, is_direct: bool) -> None:
    sheet, projection, units = setting.sheet, setting.projection, setting.units
    defaults = [
        name if setting.is_own else " ".join(trimmed(own / units.length_m, 3) for own in as_written(*place, units))
        for name, place in list(setting.known.items())[:2]
    ]
    hint = f"{'a point, or ' * setting.is_own}{' '.join(units.axes)}"
    first = sheet.entry("from", "From", defaults[0], hint)
    if is_direct:
        sample = "45-00-00" if units.angle == "dms" else "50.0000"
        azimuth = sheet.entry("azimuth", f"Azimuth from true north [{units.angle}]", sample)
        length = sheet.entry("distance", f"Distance on the ellipsoid [{units.length}]", "10000")
        (name, start), other = _typed_end(setting, first, "1"), "2"
        turn = units.sense * parse_angle(azimuth, units.angle)
        line = direct_problem(projection, start, turn, parse_number(length) * units.length_m)
    else:
        second = sheet.entry("to", "To", defaults[-1], hint)
        (name, start), (other, end) = _typed_end(setting, first, "1"), _typed_end(setting, second, "2")
        line = inverse_problem(projection, start, end)
    sheet.figures(line_figure((name, other), line.chord_bearing, line.arc_to_chord, float(start.convergence), units))
    _line_tables(sheet, line, (name, other), units)
    if projection.name == "mecklenburg":
        series_tables.for_line(sheet, projection, line, is_direct=is_direct)


def _line_tables(sheet: Sheet, line: GridLine, names: tuple[str, str], units: Units) -> None:
    def angle(radians: float) -> str:
        return direction_text(radians, units, 6)

    labels = [*plan_headers(units), "Latitude", "Longitude"]
    labels += [
        f"{label} [{units.angle}]" for label in ("Azimuth, forwards", "Convergence c", "Grid bearing of the geodesic")
    ]
    columns = [
        [
            *plan_texts(float(place.east), float(place.north), units),
            *(dms(float(own), 5) for own in (place.latitude, place.longitude)),
            angle(azimuth),
            angle_text(units.sense * float(place.convergence), units, 6),
            angle(bearing),
            angle_text(units.sense * bend, units, 6),
        ]
        for place, azimuth, bearing, bend in zip(
            (line.start, line.end),
            (line.start_azimuth, line.end_azimuth),
            line.bearings,
            line.arc_to_chord,
            strict=True,
        )
    ]
    labels.append(f"Geodesic less chord ψ [{units.angle}]")
    sheet.grid("The ends", ["", *names], list(zip(labels, *columns, strict=True)))
    headers = [f"Geodesic s [{units.length}]", f"Chord d [{units.length}]", f"d − s [{units.length}]"]
    lengths = [
        fixed(own / units.length_m, 4) for own in (line.geodesic_m, line.chord_m, line.chord_m - line.geodesic_m)
    ]
    cells = [*lengths, fixed(line.chord_m / line.geodesic_m, 8), angle(line.chord_bearing)]
    sheet.grid("The line", [*headers, "d / s", f"Bearing of the chord [{units.angle}]"], [cells], text_columns=0)
