"""The files that a result can be saved as. Each writer is loaded when it is first used."""

import json
from collections.abc import Callable
from typing import NamedTuple

from neupunkt.adjustment.result import Result
from neupunkt.figures.palette import FONT
from neupunkt.messages import Message, coded, listing, msg, quoted
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.report.data import result_data
from neupunkt.report.tables import observations_table, points_table

# The content, and what the format could not say.
Written = tuple[bytes, list[Problem]]

_MAP_PX = (1200, 850)
# Outside a browser, a font is found only by its name.
_SYSTEM_FONTS = "Segoe UI, Helvetica, Arial, DejaVu Sans, Liberation Sans, Noto Sans, sans-serif"


class Export(NamedTuple):
    """`ending` follows the project's title in the file name. `write` may raise ProblemError."""

    label: Message
    ending: str
    mime: str
    write: Callable[[Result], Written]
    # The page saves the map itself, as it is shown.
    in_menu: bool = True


def export(kind: str, result: Result) -> Written:
    if kind not in EXPORTS:
        known = listing(EXPORTS, None, "or")
        raise ProblemError(
            coded("unknown-export", "There is no export {name}. Use {exports}.", name=quoted(kind), exports=known)
        )
    return EXPORTS[kind].write(result)


def _points(result: Result) -> Written:
    from neupunkt.report.exports.spreadsheet import csv_bytes

    return csv_bytes(points_table(result)), []


def _residuals(result: Result) -> Written:
    from neupunkt.report.exports.spreadsheet import csv_bytes

    return csv_bytes(observations_table(result)), []


def _workbook(result: Result) -> Written:
    from neupunkt.report.exports.spreadsheet import xlsx_bytes

    return xlsx_bytes([points_table(result), observations_table(result)]), []


def _json(result: Result) -> Written:
    return json.dumps(result_data(result), indent=1).encode(), []


def _dxf(result: Result) -> Written:
    from neupunkt.report.exports.dxf import dxf_bytes

    return dxf_bytes(result), []


def _gama(result: Result) -> Written:
    from neupunkt.formats.gama.writer import write_gama

    text, problems = write_gama(result.network, result)
    return text.encode(), problems


def _geojson(result: Result) -> Written:
    from neupunkt.report.exports.geojson import geojson

    return geojson(result)


def _svg(result: Result) -> Written:
    from neupunkt.figures.network_map import network_map
    from neupunkt.figures.plan import Plan
    from neupunkt.figures.svg import svg

    return svg(network_map(Plan(result), *_MAP_PX).drawing).encode(), []


def _png(result: Result) -> Written:
    try:
        from resvg_py import svg_to_bytes
    except ModuleNotFoundError:
        raise ProblemError(
            coded("png-package-missing", "PNG needs one more package. Install it with: pip install resvg-py")
        ) from None
    drawing = _svg(result)[0].decode().replace(f'font-family="{FONT}"', f'font-family="{_SYSTEM_FONTS}"', 1)
    return bytes(svg_to_bytes(svg_string=drawing, zoom=2)), []


EXPORTS = {
    "points-csv": Export(msg("Points (CSV)"), "-points.csv", "text/csv", _points),
    "residuals-csv": Export(msg("Residuals (CSV)"), "-residuals.csv", "text/csv", _residuals),
    "xlsx": Export(
        msg("Points and residuals (Excel)"),
        ".xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        _workbook,
    ),
    "json": Export(msg("Results (JSON)"), ".json", "application/json", _json),
    "dxf": Export(msg("Drawing (DXF)"), ".dxf", "image/vnd.dxf", _dxf),
    "geojson": Export(msg("Points and lines (GeoJSON, no datum shift)"), ".geojson", "application/geo+json", _geojson),
    "gkf": Export(msg("Project for GNU Gama (XML)"), ".gkf", "application/xml", _gama),
    "svg": Export(msg("Map (SVG)"), "-map.svg", "image/svg+xml", _svg, in_menu=False),
    "png": Export(msg("Map (PNG)"), "-map.png", "image/png", _png, in_menu=False),
}
