"""Hristow's series for the Mecklenburg cone, beside the closed form."""

import math

from neupunkt.geodesy.angles import ARCSEC, signed_angle
from neupunkt.geodesy.geodesics import GridLine
from neupunkt.geodesy.projection import Place, Projection
from neupunkt.messages import tr
from neupunkt.methods.cone_series import FIELD_M, LONGEST_LINE_M, ConeSeries
from neupunkt.model.units import dms
from neupunkt.views.sheet import Sheet
from neupunkt.views.tools.notation import fixed, signed


def for_point(sheet: Sheet, projection: Projection, name: str, place: Place) -> None:
    series, (x, y) = ConeSeries(projection), _from_origin(projection, place)
    latitude, scale = float(place.latitude), float(place.scale) / projection.scale
    turned = signed_angle(float(place.longitude) - math.radians(projection.meridian_deg or 0.0))
    north, east = series.to_grid(latitude, turned)
    angles = series.to_geographic(x, y)
    rows = [
        _length(tr("x, north"), "9", north, x),
        _length(tr("y, east"), "10", east, y),
        _angle(tr("Latitude"), "11", angles[0], latitude),
        _angle(tr("Longitude from the meridian"), "12", angles[1], turned),
        _angle(tr("Convergence"), "14", angles[2], float(place.convergence)),
        _scale(tr("Scale, from the latitude"), "23", series.scale_at_latitude(latitude), scale),
        _scale(tr("Scale, from x and y"), "24", series.scale_by_normal_radius(x, y), scale),
        _scale(tr("Scale, with the mean radius"), "26", series.scale_by_mean_radius(x, y), scale),
    ]
    if _is_plain(projection):
        caption = tr("Hristow's series at {point}", point=name)
    else:
        caption = tr("Hristow's series at {point}, without the grid's scale factor and false origin", point=name)
    _show(sheet, caption, rows, [(x, y)])


def for_line(sheet: Sheet, projection: Projection, line: GridLine, *, is_direct: bool) -> None:
    series, start, end = (
        ConeSeries(projection),
        _from_origin(projection, line.start),
        _from_origin(projection, line.end),
    )
    if is_direct:
        north, east, bearing = series.direct(*start, line.geodesic_m, line.bearings[0])
        rows = [
            _length(tr("x, north"), "37", north, end[0]),
            _length(tr("y, east"), "38", east, end[1]),
            _angle(tr("Grid bearing at the end"), "39", bearing, line.bearings[1]),
        ]
    else:
        inverse, (first, second, scale) = series.inverse(*start, *end), series.reductions(*start, *end)
        chord_m = line.chord_m / projection.scale
        rows = [
            _length(tr("Geodesic s"), "46, 47", inverse.length_m, line.geodesic_m),
            _angle(tr("Grid bearing at the start"), "45, 48", inverse.start_bearing, line.bearings[0]),
            _angle(tr("Grid bearing at the end"), "45, 48", inverse.end_bearing, line.bearings[1]),
            _angle("ψ₁", "59", first, line.arc_to_chord[0]),
            _angle("ψ₂", "60", second, line.arc_to_chord[1]),
            _length("d − s", "61", chord_m - chord_m / scale, chord_m - line.geodesic_m),
        ]
    if _is_plain(projection):
        caption = tr("Hristow's series for this line")
    else:
        caption = tr("Hristow's series for this line, without the grid's scale factor and false origin")
    _show(sheet, caption, rows, [start, end])
    if line.geodesic_m > LONGEST_LINE_M:
        sheet.warn(
            tr(
                "The series were tested for lines of up to {longest_km:g} km. Rely on the closed form.",
                longest_km=LONGEST_LINE_M / 1e3,
            )
        )


def _from_origin(projection: Projection, place: Place) -> tuple[float, float]:
    north, east = float(place.north) - projection.false_north_m, float(place.east) - projection.false_east_m
    return north / projection.scale, east / projection.scale


def _is_plain(projection: Projection) -> bool:
    return (projection.scale, projection.false_east_m, projection.false_north_m) == (1, 0, 0)


def _show(sheet: Sheet, caption: str, rows: list[list[str]], places: list[tuple[float, float]]) -> None:
    sheet.grid(caption, ["", tr("Equation"), tr("Series"), tr("Closed form"), tr("Difference")], rows, text_columns=2)
    if any(max(map(abs, place)) > FIELD_M[1] or min(map(abs, place)) > FIELD_M[0] for place in places):
        sheet.warn(
            tr(
                "The series were tested up to {narrow_km:g} km by {wide_km:g} km from the origin, and "
                "this lies beyond. Rely on the closed form.",
                narrow_km=FIELD_M[0] / 1e3,
                wide_km=FIELD_M[1] / 1e3,
            )
        )


def _length(label: str, equation: str, series: float, closed: float) -> list[str]:
    return [
        f"{label} [m]",
        f"({equation})",
        fixed(series, 5),
        fixed(closed, 5),
        f"{signed((series - closed) * 1e3, 2)} mm",
    ]


def _angle(label: str, equation: str, series: float, closed: float) -> list[str]:
    difference = signed(signed_angle(series - closed) / ARCSEC, 6)
    return [f"{label} [dms]", f"({equation})", dms(series, 6), dms(closed, 6), f"{difference}″"]


def _scale(label: str, equation: str, series: float, closed: float) -> list[str]:
    return [label, f"({equation})", fixed(series, 11), fixed(closed, 11), f"{signed((series - closed) * 1e6, 5)} ppm"]
