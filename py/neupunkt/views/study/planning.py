"""The view of a point's error over the area."""

import math

import numpy as np

from neupunkt.adjustment.result import Result, Use
from neupunkt.arrays import Floats
from neupunkt.figures.close_up import error_ellipse, joined, major_of, significant
from neupunkt.figures.drawing import Drawing, Heat
from neupunkt.figures.lettering import short
from neupunkt.figures.plan import Plan, plan_axes
from neupunkt.figures.resection_figure import circle_through
from neupunkt.figures.shapes import round_down
from neupunkt.methods.error_field import Field, covariances_at, error_field
from neupunkt.methods.remembering import remembered
from neupunkt.methods.resection import why_no_resection
from neupunkt.methods.surroundings import Surroundings, surroundings
from neupunkt.model.problems import counted
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording

_HEIGHT = 390
_MOST_NAMED = 16
# The colours span at least and at most these factors.
_SPANS = (2.5, 200.0)


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "An ellipse needs no measurement, only geometry and instrument errors: write ? for a value to plan it. "
        "The colours show the error that this point would have elsewhere, with the same sights. Drag it to try a place."
    )
    sheet.citation = (
        "Propagation of errors by least squares. On the danger circle: F. Ackerl, Schweizerische Zeitschrift für "
        "Vermessung, Kulturtechnik und Photogrammetrie 47 (1949), no. 5."
    )
    result, point = sheet.result, sheet.point
    units, here, field = result.network.settings.units, surroundings(result, point), error_field(result, point)
    wording.require_error(here)
    is_resection, is_movable, planned_count = _facts(result, point)
    step = sheet.steps(_captions(here.name, is_resection=is_resection))
    place, covariance = here.place, here.covariance
    if dragged := sheet.dragged("at"):
        east, north = (
            float(np.clip(at, own[0], own[-1])) for at, own in zip(dragged, (field.east, field.north), strict=True)
        )
        place = complex(north, east)
        covariance = covariances_at(result, point, np.array([place]))[0]
    sheet.figures(_map(sheet, here, field, place, covariance, step))
    size = _size(covariance, float(np.ptp(field.north)))
    sentences = [f"Where it is, {here.name} has the standard ellipse {wording.ellipse(units, here.covariance)}."]
    if dragged:
        at = ", ".join(
            f"{axis} {value}" for axis, value in zip(units.axes, wording.coordinates(units, place), strict=True)
        )
        is_lost = math.isinf(size)
        sentences.append(
            f"At {at} it would {'not be fixed at all' if is_lost else 'have ' + wording.ellipse(units, covariance)}."
        )
    if tolerance := result.network.settings.tolerance_m:
        keeps = size <= tolerance
        sentences.append(f"That is {'within' if keeps else 'over'} the tolerance of {wording.error(units, tolerance)}.")
    sheet.say(" ".join(sentences))
    if dragged:
        move = Action(
            f"Move {here.name} here", edit={"op": "move-point", "name": here.name, "x": place.imag, "y": place.real}
        )
        sheet.buttons(*[move] * is_movable, Action(f"Back to where {here.name} is", settings={"at": None}))
    if is_movable:
        sheet.say(
            f"The project has {counted(planned_count, 'planned observation')}. On the Map tab you can drag their "
            "points and their control, and all ellipses follow."
        )
    else:
        sheet.say(f"{here.name} takes its place from measured values, so a trial here never changes the project.")
    if result.defect:
        sheet.say("The network is free. The map keeps the datum that it has now.")


@remembered
def _facts(result: Result, point: int) -> tuple[bool, bool, int]:
    planned_count = int(np.count_nonzero(result.statistics.use == Use.PLANNED))
    return not why_no_resection(result, point), bool(Plan(result).draggable[point]), planned_count


def _captions(name: str, *, is_resection: bool) -> list[str]:
    ridge = "The ridge is the danger circle through the three targets. On it the angles are the same everywhere."
    return [
        f"The sights of {name}. Only their directions, lengths and standard deviations count.",
        "They give the error ellipse, whether or not anything has been measured.",
        f"Put {name} in every place in turn, and colour the place by the major semi-axis that it would have there.",
        *[ridge] * is_resection,
    ]


@remembered
def _heat(result: Result, point: int) -> Heat:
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
    values = np.log10(sizes.clip(low, marks[-1]))
    return Heat(field.east, field.north, values, f"Major semi-axis [{units.small_length}]", ticks)


def _size(covariance: Floats, side: float) -> float:
    """The major semi-axis, which is endless if it outgrows the map."""
    return major_of(covariance) if 0 < covariance.trace() < side**2 else math.inf


def _map(sheet: Sheet, here: Surroundings, field: Field, place: complex, covariance: Floats, step: int) -> Drawing:
    result, point, units = sheet.result, sheet.point, sheet.result.network.settings.units
    side, middle, ends = float(np.ptp(field.north)), float(field.east.mean()), here.place + here.offsets
    # A narrow page shows the middle of the area.
    extent = middle - side / 2.5, middle + side / 2.5, float(field.north[0]), float(field.north[-1])
    magnification = round_down(side / 7 / (major_of(here.covariance) or 1.0))
    description = f"A map of the major semi-axis that {here.name} would have in each place, with its sights."
    title = f"The error over the area (ellipse × {significant(magnification, 1)})"
    drawing = Drawing(title, description, plan_axes(units), extent, height=_HEIGHT, shown_step=step)
    drawing.heat = _heat(result, point) if step >= 3 else None
    drawing.line(joined(place, ends), "ink", 1)
    drawing.points(ends[here.is_control], symbol="triangle-up", size=11)
    drawing.points(ends[~here.is_control], size=6)
    for end, name in zip(ends.tolist(), here.names[:_MOST_NAMED], strict=False):
        drawing.name(end, name, side=end - here.place)
    drawing.points([here.place], symbol="circle-open", size=6)
    drawing.label(place, f"{short(here.name)}: {wording.error(units, _size(covariance, side))}", side=-1)
    drawing.handle("at", place, f"Try {here.name} in another place")
    drawing.step = 2
    outline = magnification * error_ellipse(covariance)
    drawing.line(place + outline * min(1, 2 * side / (float(np.abs(outline).max()) or 1)), "ink", 2)
    if _facts(result, point)[0]:
        drawing.step = 4
        a, m, b = ends.tolist()
        drawing.line(circle_through(a, m, b, 2 * side), "paper", 1.2, "dot")
    return drawing
