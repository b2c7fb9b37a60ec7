"""Relative ellipses of chosen and of observed pairs."""

import math

import numpy as np

from neupunkt.adjustment.relative import chosen_pairs, difference_covariance, observed_pairs
from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.network_map import ellipse_statement
from neupunkt.figures.plan import plan_axes
from neupunkt.formats.npt.words import as_word
from neupunkt.messages import tr, tr_in
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import HEIGHT
from neupunkt.views.sheet import Action, Sheet

_MOST_LISTED = 100
_MOST_DRAWN = 150


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "Neighbours share much of their error, so the line between them is often known better than either point. "
        "A relative ellipse shows how well. Type two names for a pair that no observation joins. "
        "With the line 'ellipses 95%' in the project, they are confidence ellipses."
    )
    sheet.citation = tr("From the covariance of the difference of the two points.")
    result = sheet.result
    names = [
        sheet.entry(key, label, placeholder=tr("point")).strip()
        for key, label in (("first", tr("From")), ("second", tr("To")))
    ]
    chosen, covariances = chosen_pairs(result)
    if all(names) and (pair := _typed_pair(sheet, names)):
        chosen = np.vstack([[pair], chosen])
        covariances = np.concatenate([[difference_covariance(result, *pair)], covariances])
    if len(chosen):
        _table(sheet, tr("Chosen pairs"), chosen, covariances)
    if not result.in_plan.any():
        sheet.say(
            tr(
                "No point has an adjusted position, so there are no ellipses. "
                "A chosen pair shows its height difference."
            )
        )
        return
    observed, of_observed = observed_pairs(result)
    pairs, covariances = np.vstack([chosen, observed]), np.concatenate([covariances, of_observed])
    if 0 < len(pairs) <= _MOST_DRAWN:
        sheet.figures(_figure(result, pairs, covariances, len(chosen)))
    worst = np.argsort(-ellipse_axes(of_observed)[0], kind="stable")[:_MOST_LISTED]
    if len(worst):
        caption = tr("Observed pairs, largest first")
        if len(worst) < len(observed):
            caption = tr("Observed pairs: the {listed} largest of {total:,}", listed=len(worst), total=len(observed))
        _table(sheet, caption, observed[worst], of_observed[worst])


def _typed_pair(sheet: Sheet, names: list[str]) -> tuple[int, int] | None:
    result = sheet.result
    try:
        first, second = map(result.network.index_of, names)
    except ProblemError as error:
        sheet.warn(str(error))
        return None
    if first == second or np.isnan(result.coordinates[first] + result.coordinates[second]).all():
        sheet.warn(tr("Choose two different points that both have coordinates."))
        return None
    if tuple(names) not in result.network.settings.relative_pairs:
        line = f"relative {as_word(names[0])} {as_word(names[1])}"
        sheet.buttons(Action(tr("Keep this pair in the project and its report"), {"op": "set", "line": line}))
    return first, second


def _table(sheet: Sheet, caption: str, pairs: Ints, covariances: Floats) -> None:
    result = sheet.result
    network, units = result.network, result.network.settings.units
    offsets = result.coordinates[pairs[:, 1]] - result.coordinates[pairs[:, 0]]
    lengths = np.hypot(offsets[:, 0], offsets[:, 1])
    along = offsets[:, :HEIGHT] / lengths[:, None]
    sd_lengths = np.sqrt(np.einsum("pa,pab,pb->p", along, covariances[:, :HEIGHT, :HEIGHT], along).clip(min=0))
    sd_heights = np.sqrt(covariances[:, HEIGHT, HEIGHT].clip(min=0))
    major, minor, bearing = (np.where(np.isnan(lengths), np.nan, part) for part in ellipse_axes(covariances))
    small, digits, angle = units.small_length, units.small_length_decimals, "gon" if units.angle == "gon" else "°"
    columns = {
        tr("Distance [{unit}]", unit=units.length): (lengths / units.length_m, 4),
        tr("sd [{unit}]", unit=small): (sd_lengths / units.small_length_m, digits),
        f"{tr_in('semi-axis', 'Major')} [{small}]": (major * result.ellipse_factor / units.small_length_m, digits),
        f"{tr_in('semi-axis', 'Minor')} [{small}]": (minor * result.ellipse_factor / units.small_length_m, digits),
        tr("Bearing [{unit}]", unit=angle): (units.sense * bearing % math.pi / units.angle_rad, 1),
        tr("Rise [{unit}]", unit=units.length): (offsets[:, HEIGHT] / units.length_m, 4),
        tr("sd rise [{unit}]", unit=small): (
            np.where(np.isnan(offsets[:, HEIGHT]), np.nan, sd_heights) / units.small_length_m,
            digits,
        ),
    }
    filled = {header: column for header, column in columns.items() if not np.isnan(column[0]).all()}
    rows = [
        [*(network.names[end] for end in pair), *(_number(values[index], places) for values, places in filled.values())]
        for index, pair in enumerate(pairs.tolist())
    ]
    sheet.grid(caption, [tr("From"), tr("To"), *filled], rows, text_columns=2)


def _number(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:.{decimals}f}"


def _figure(result: Result, pairs: Ints, covariances: Floats, chosen_count: int) -> Drawing:
    network, places = result.network, result.coordinates[:, :HEIGHT]
    starts, ends = places[pairs[:, 0]], places[pairs[:, 1]]
    major, minor, bearing = ellipse_axes(covariances)
    lengths = np.sort(np.nan_to_num(np.hypot(*(ends - starts).T)))
    room = 0.15 * lengths[len(lengths) // 2]
    is_visible = room > 0 and major.max() > 1e-9
    factor = max(shapes.round_down(room / (major.max() * result.ellipse_factor)), 1.0) if is_visible else 1.0
    title = tr(
        "{ellipses}, each on the middle of its line, magnified {factor:,.0f} times",
        ellipses=ellipse_statement(result),
        factor=factor,
    )
    drawing = Drawing(title, title, plan_axes(network.settings.units))
    scale = factor * result.ellipse_factor
    for part, is_chosen in ((slice(chosen_count, None), False), (slice(chosen_count), True)):
        drawing.line(shapes.segments(starts[part], ends[part]), "faint", 1, "dash" if is_chosen else "solid")
        outlines = shapes.ellipses(
            (starts + ends)[part] / 2, scale * major[part], scale * minor[part], bearing[part], 36
        )
        drawing.line(outlines, "purple" if is_chosen else "blue", 2.4 if is_chosen else 1.4, filled=True)
    points = list(dict.fromkeys(pairs.ravel().tolist()))
    drawing.points(places[points], size=5, hovers=[network.names[point] for point in points])
    for point in points:
        drawing.name(places[point], network.names[point])
    return drawing
