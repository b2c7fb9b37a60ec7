"""The view of a point's error over the area."""

import math

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Floats
from neupunkt.figures.close_up import error_ellipse, joined, major_of, significant
from neupunkt.figures.drawing import Drawing, Heat
from neupunkt.figures.lettering import short
from neupunkt.figures.plan import Plan, plan_axes
from neupunkt.figures.resection_figure import circle_through
from neupunkt.figures.shapes import round_down
from neupunkt.messages import tr, tr_n
from neupunkt.methods.error_field import Field, covariances_at, error_field
from neupunkt.methods.remembering import remembered
from neupunkt.methods.resection import why_no_resection
from neupunkt.methods.surroundings import Surroundings, surroundings
from neupunkt.model.edits import MovePoint
from neupunkt.model.units import AXIS_LABELS, Units
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording

_HEIGHT = 390
_MOST_NAMED = 16
# The colours span at least and at most these factors.
_SPANS = (2.5, 200.0)


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "An ellipse needs no measurement, only geometry and instrument errors: write ? for a value to plan it. "
        "The colours show the error that this point would have elsewhere, with the same sights. Drag it to try "
        "a place."
    )
    sheet.citation = tr(
        "Propagation of errors by least squares. On the danger circle: F. Ackerl, Schweizerische Zeitschrift "
        "für Vermessung, Kulturtechnik und Photogrammetrie 47 (1949), no. 5."
    )
    result, point = sheet.result, sheet.point
    units, here, field = result.network.settings.units, surroundings(result, point), error_field(result, point)
    wording.require_error(here)
    is_resection, is_movable, planned_count = _facts(result, point)
    step = sheet.steps(_captions(here.name, is_resection=is_resection))
    place, covariance = here.place, here.covariance
    if dragged := sheet.dragged("at"):
        east, north = (
            float(np.clip(at, axis[0], axis[-1])) for at, axis in zip(dragged, (field.east, field.north), strict=True)
        )
        place = complex(north, east)
        covariance = covariances_at(result, point, np.array([place]))[0]
    sheet.figures(_map(sheet, here, field, place, covariance, step))
    size = _size(covariance, float(np.ptp(field.north)))
    sentences = [
        tr(
            "Where it is, {point} has the standard ellipse {ellipse}.",
            point=here.name,
            ellipse=wording.ellipse(units, here.covariance),
        )
    ]
    if dragged:
        sentences.append(_in_the_trial_place(units, place, None if math.isinf(size) else covariance))
    if tolerance := result.network.settings.tolerance_m:
        limit = wording.error(units, tolerance)
        if size <= tolerance:
            sentences.append(tr("That is within the tolerance of {tolerance}.", tolerance=limit))
        else:
            sentences.append(tr("That is over the tolerance of {tolerance}.", tolerance=limit))
    sheet.say(" ".join(sentences))
    if dragged:
        edit = MovePoint(op="move-point", name=here.name, x=place.imag, y=place.real)
        move = Action(tr("Move {point} here", point=here.name), edit=edit)
        sheet.buttons(
            *[move] * is_movable, Action(tr("Back to where {point} is", point=here.name), settings={"at": None})
        )
    if is_movable:
        sheet.say(
            tr_n(
                "The project has {count:,} planned observation. On the Map tab you can drag their points and their "
                "control, and all ellipses follow.",
                "The project has {count:,} planned observations. On the Map tab you can drag their points and their "
                "control, and all ellipses follow.",
                planned_count,
            )
        )
    else:
        sheet.say(
            tr(
                "{point} takes its place from measured values, so a trial here never changes the project.",
                point=here.name,
            )
        )
    if result.defect:
        sheet.say(tr("The network is free. The map keeps the datum that it has now."))


def _in_the_trial_place(units: Units, place: complex, covariance: Floats | None) -> str:
    values = wording.coordinates(units, place)
    at = ", ".join(f"{AXIS_LABELS[axis]} {value}" for axis, value in zip(units.axes, values, strict=True))
    if covariance is None:
        return tr("At {coordinates} it would not be fixed at all.", coordinates=at)
    return tr("At {coordinates} it would have {ellipse}.", coordinates=at, ellipse=wording.ellipse(units, covariance))


@remembered
def _facts(result: Result, point: int) -> tuple[bool, bool, int]:
    planned_count = int(np.count_nonzero(result.statistics.use == Use.PLANNED))
    return not why_no_resection(result, point), bool(Plan(result).draggable[point]), planned_count


def _captions(name: str, *, is_resection: bool) -> list[str]:
    ridge = tr("The ridge is the danger circle through the three targets. On it the angles are the same everywhere.")
    return [
        tr("The sights of {point}. Only their directions, lengths and standard deviations count.", point=name),
        tr("They give the error ellipse, whether or not anything has been measured."),
        tr(
            "Put {point} in every place in turn, and colour the place by the major semi-axis that it would have there.",
            point=name,
        ),
        *[ridge] * is_resection,
    ]


@remembered
def _colours(result: Result, point: int) -> tuple[Floats, list[tuple[float, str]]]:
    """The values of the heat map, and the ticks of its colour bar."""
    field, units = error_field(result, point), result.network.settings.units
    sizes = np.nan_to_num(field.major, nan=np.inf) / units.small_length_m
    ordered = np.sort(sizes[sizes > 0])
    # Right beside a neighbour the error may all but vanish, which must not use up the colours.
    low = round_down(float(ordered[len(ordered) // 50]))
    high = float(np.clip(ordered[-len(ordered) // 50], _SPANS[0] * low, _SPANS[1] * low))
    marks = [low]
    while marks[-1] < high * 0.999:
        marks.append(round_down(2.6 * marks[-1]))
    ticks = [(math.log10(mark), significant(mark, 1)) for mark in marks]
    ticks[-1] = ticks[-1][0], f"≥ {ticks[-1][1]}"
    return np.log10(sizes.clip(low, marks[-1])), ticks


def _size(covariance: Floats, side: float) -> float:
    """The major semi-axis, which is endless if it outgrows the map."""
    return major_of(covariance) if 0 < covariance.trace() < side**2 else math.inf


def _map(sheet: Sheet, here: Surroundings, field: Field, place: complex, covariance: Floats, step: int) -> Drawing:
    result, point, units = sheet.result, sheet.point, sheet.result.network.settings.units
    side, middle, ends = float(np.ptp(field.north)), float(field.east.mean()), here.place + here.offsets
    # A narrow page shows the middle of the area.
    extent = middle - side / 2.5, middle + side / 2.5, float(field.north[0]), float(field.north[-1])
    magnification = round_down(side / 7 / (major_of(here.covariance) or 1.0))
    description = tr(
        "A map of the major semi-axis that {point} would have in each place, with its sights.", point=here.name
    )
    title = tr("The error over the area (ellipse × {factor})", factor=significant(magnification, 1))
    drawing = Drawing(title, description, plan_axes(units), extent, height=_HEIGHT, shown_step=step)
    if step >= 3:
        values, ticks = _colours(result, point)
        legend = tr("Major semi-axis [{unit}]", unit=units.small_length)
        drawing.heat = Heat(field.east, field.north, values, legend, ticks)
    drawing.line(joined(place, ends), "ink", 1)
    drawing.points(ends[here.is_control], symbol="triangle-up", size=11)
    drawing.points(ends[~here.is_control], size=6)
    for end, name in zip(ends.tolist(), here.names[:_MOST_NAMED], strict=False):
        drawing.name(end, name, side=end - here.place)
    drawing.points([here.place], symbol="circle-open", size=6)
    drawing.label(place, f"{short(here.name)}: {wording.error(units, _size(covariance, side))}", side=-1)
    drawing.handle("at", place, tr("Try {point} in another place", point=here.name))
    drawing.step = 2
    outline = magnification * error_ellipse(covariance)
    drawing.line(place + outline * min(1, 2 * side / (float(np.abs(outline).max()) or 1)), "ink", 2)
    if _facts(result, point)[0]:
        drawing.step = 4
        a, m, b = ends.tolist()
        drawing.line(circle_through(a, m, b, 2 * side), "paper", 1.2, "dot")
    return drawing
