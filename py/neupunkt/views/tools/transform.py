"""Joins an old network to new control, after Schneider."""

import math

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Flags, Floats
from neupunkt.figures.shapes import round_down
from neupunkt.figures.transition import transition_figures
from neupunkt.formats.npt.words import split
from neupunkt.formats.reading import read_points
from neupunkt.messages import BadValueError
from neupunkt.methods.transition import Transition, named_places
from neupunkt.model.network import Network
from neupunkt.model.problems import ProblemError, counted
from neupunkt.model.units import HEIGHT, Units
from neupunkt.views.sheet import Sheet
from neupunkt.views.tools.notation import (
    as_written,
    csv_text,
    fixed,
    open_example,
    plan_headers,
    plan_texts,
    save_csv,
    signed,
)

_OLD = {"given": "The project's given coordinates", "result": "The adjusted result", "list": "A list"}
_NEW = {"result": "The adjusted result", "list": "A list"}
_FITS = {"none": "No fit", "similarity": "Similarity", "affine": "Affine"}
_SPREADS = {"zone": "In a zone along the edge", "everywhere": "Over the whole network", "nowhere": "Not at all"}
_ORDERS = {"ask": "As the header says", "east-north": "East, then north", "north-east": "North, then east"}
_PLACEHOLDER = "name  east  north\n101   2050.12  5100.48\n102   3020.77  5020.03"
_MOST_LISTED = 1000


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "An old network can be sound in itself and still miss new control by decimetres. Points known in both are "
        "moved onto their new coordinates, and the correction dies out in a zone along the edge, so that the core "
        "keeps its shape."
    )
    sheet.citation = (
        "Schneider, Folgearbeiten bei der Einschaltung des Aufnahmenetzes in vorhandene Dreiecks- und Polygonnetze, "
        "Zeitschrift für Vermessungswesen 72 (1943). The zone is his; the fits, the spreading and the fade are ours."
    )
    resurveyed = sheet.last_result is not None and _resurveyed(sheet.result).any()
    old_source = sheet.choice("old", "Old coordinates", _OLD, "given" if resurveyed else "list")
    new_source = sheet.choice(
        "new", "New coordinates", _NEW, "result" if sheet.last_result and old_source != "result" else "list"
    )
    fit, spread = sheet.choice("fit", "Fit", _FITS), sheet.choice("spread", "Spread the residuals", _SPREADS)
    sources = {"old": old_source, "new": new_source}
    order = sheet.choice("order", "Order in the lists", _ORDERS) if "list" in sources.values() else "ask"
    texts = {
        key: sheet.entry(f"{key}_list", f"The {key} list", placeholder=_PLACEHOLDER, lines=True)
        for key, source in sources.items()
        if source == "list"
    }
    if empty := [key for key, text in texts.items() if not text.strip()]:
        sheet.refusal = f"This needs the setting {empty[0]}_list."
        sheet.say(
            f"Paste the {' and the '.join(empty)} list above, or take a file. Points of the same name are identical."
        )
        sheet.buttons(open_example("schneider-old-network"))
        return
    lists = {key: _read(sheet, key, text, order) for key, text in texts.items()}
    is_resurvey = (old_source, new_source) == ("given", "result")
    old_list, new_list = (
        (lists[key].names, lists[key].given) if key in lists else _of_project(sheet.result, source, is_resurvey)
        for key, source in sources.items()
    )
    old, new = named_places(*old_list), named_places(*new_list)
    units = (lists.get("new") or sheet.result.network).settings.units
    zone_m, boundary = {"everywhere": None, "nowhere": 0.0}.get(spread), []
    if spread == "zone":
        zone_m = _zone_width(sheet, old, units)
        boundary = split(sheet.entry("boundary", "Boundary", placeholder="names, or the outermost"))
    transition = Transition(old, new, fit, zone_m, boundary)
    sheet.say(summary(transition, units))
    sheet.figures(*transition_figures(transition, units))
    if is_resurvey:
        sheet.say("The old network is the adjusted points as they were given, and the points that nothing observes.")
    for warning in transition.warnings():
        sheet.warn(warning)
    _tables(sheet, transition, heights_of(*old_list), units)


def _resurveyed(result: Result) -> Flags:
    return result.in_plan & np.isfinite(result.network.given[:, :HEIGHT]).all(axis=1)


def _of_project(result: Result, source: str, is_resurvey: bool) -> tuple[list[str], Floats]:
    """In a resurvey fixed points are no ties: they are the new control, or old and unobserved."""
    network = result.network
    coordinates = network.given if source == "given" else result.coordinates
    if is_resurvey:
        unobserved = np.ones(len(network.points), dtype=bool)
        unobserved[network.observations.ends[result.solution.system.rows]] = False
        chosen = result.in_plan | (unobserved & (source == "given"))
        coordinates = np.where(chosen[:, None], coordinates, np.nan)
    return network.names, coordinates


def _read(sheet: Sheet, key: str, text: str, order: str) -> Network:
    try:
        network = read_points(
            f"The {key} list", text.encode(errors="replace"), {} if order == "ask" else {"order": order}
        )
    except ProblemError as error:
        remedy = "\nIf the order is in doubt, choose it above." if order == "ask" else ""
        raise BadValueError("\n".join(map(str, error.problems[:5])) + remedy) from None
    for problem in network.problems[:5]:
        (sheet.warn if problem.severity == "warning" else sheet.say)(str(problem))
    return network


def _zone_width(sheet: Sheet, old: dict[str, complex], units: Units) -> float:
    places = np.array(list(old.values()) or [0j]) / units.length_m
    extent = max(np.ptp(places.real), np.ptp(places.imag), 1.0)
    step = round_down(extent / 200)
    widest = step * math.ceil(0.6 * extent / step)
    return (
        sheet.slider("zone", "Width of the zone", step * round(extent / 4 / step), step, widest, step, units.length)
        * units.length_m
    )


def _tables(sheet: Sheet, transition: Transition, heights: dict[str, float], units: Units) -> None:
    headers, rows = transformed_list(transition, heights, units)
    sheet.buttons(save_csv("Save the transformed list (CSV)", "transformed.csv", csv_text(headers, rows)))
    small, digits = units.small_length, units.small_length_decimals

    def sizes(*values: float) -> list[str]:
        return [fixed(value / units.small_length_m, digits) for value in values]

    statistics = transition.statistics
    largest = map(abs, as_written(statistics["largest_east"], statistics["largest_north"], units))
    names = ["Points", *(f"Largest {axis}" for axis in units.axes), "Largest", "Mean D", "Root mean square m"]
    cells = [str(len(transition.identical)), *sizes(*largest, *(statistics[key] for key in ("largest", "mean", "rms")))]
    sheet.grid(f"The residuals [{small}]", names, [cells], text_columns=0)
    identical = [
        [name, "met" if active else "check only", *sizes(*as_written(own.real, own.imag, units), abs(own))]
        for name, active, own in zip(transition.identical, transition.active, transition.residuals, strict=True)
    ]
    heads = ["Point", "Use", *(f"{name.capitalize()} [{small}]" for name in (*units.axes, "length"))]
    sheet.grid(f"New less fitted old, at the identical points{_cut(identical)}", heads, identical[:_MOST_LISTED], 2)
    listed = [
        [
            *row,
            *(signed(own / units.small_length_m, digits) for own in as_written(shift.real, shift.imag, units)),
            remark,
        ]
        for row, shift, remark in zip(rows[:_MOST_LISTED], transition.corrections, _remarks(transition), strict=False)
    ]
    heads = [*headers, *(f"Correction {axis} [{small}]" for axis in units.axes), ""]
    sheet.grid(f"The transformed list{_cut(rows)}", heads, listed)


def _cut(rows: list[list[str]]) -> str:
    return f": the first {_MOST_LISTED:,} of {len(rows):,}" if len(rows) > _MOST_LISTED else ""


def _remarks(transition: Transition) -> list[str]:
    met = {name for name, active in zip(transition.identical, transition.active, strict=True) if active}
    if transition.zone_m == 0:
        return [""] * len(transition.names)
    in_core = transition.depth(transition.old) >= (transition.zone_m or math.inf)
    return [
        "identical" if name in met else "extrapolated" if outside else "core" if core else ""
        for name, outside, core in zip(transition.names, transition.outside, in_core, strict=True)
    ]


def heights_of(names: list[str], coordinates: Floats) -> dict[str, float]:
    heights = zip(names, coordinates[:, HEIGHT].tolist(), strict=True)
    return {name: height for name, height in heights if math.isfinite(height)}


def transformed_list(
    transition: Transition, heights: dict[str, float], units: Units
) -> tuple[list[str], list[list[str]]]:
    """The old heights go along unchanged."""
    headers = ["Point", *plan_headers(units), *[f"Height [{units.length}]"] * bool(heights)]
    return headers, [
        [name, *plan_texts(own.real, own.imag, units), fixed(heights.get(name, math.nan) / units.length_m, 4)][
            : len(headers)
        ]
        for name, own in zip(transition.names, transition.transformed.tolist(), strict=True)
    ]


def summary(transition: Transition, units: Units) -> str:
    fit, count = transition.fit, counted(len(transition.identical), "identical point")
    if transition.kind == "none":
        words = f"The old network is not fitted to the {count}."
    else:
        shift = as_written((fit.new_centre - fit.old_centre).real, (fit.new_centre - fit.old_centre).imag, units)
        words = (
            f"The {transition.kind} fit to {count} shifts their centre by {units.show_length(shift[0])} "
            f"{units.axes[0]} and {units.show_length(shift[1])} {units.axes[1]}, turns by "
            f"{units.show_angle(fit.rotation, 5)} clockwise, and scales by {abs(fit.turn):.8f}"
        )
        words += f" ± {abs(fit.shear):.8f}, according to the direction." if transition.kind == "affine" else "."
    if transition.active.any():
        where = (
            f"in a zone of {units.show_length(transition.zone_m, 0)}" if transition.zone_m else "over the whole network"
        )
        words += f" Spreading the residuals {where} changes lengths by up to {transition.distortion[0] * 1e6:,.0f} ppm."
    return words
