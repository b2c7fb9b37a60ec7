"""How large an error could hide in each observation, and what it would do to the coordinates."""

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.significance import DETECTION_LEVEL, DETECTION_POWER
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Floats, Ints
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.lettering import short
from neupunkt.figures.plan import Plan, plan_axes
from neupunkt.messages import coded, listing, tr, tr_in, tr_n
from neupunkt.model.kinds import IS_ANGULAR
from neupunkt.model.problems import ProblemError
from neupunkt.views.sheet import Cell, Sheet, line_cell

_MOST_LISTED = 12
_MOST_DRAWN = 40
# Each row's effect on all coordinates takes a solve, so only this many are worked out: those likely to be worst.
_MOST_EXAMINED = 60


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "An ellipse says how precise a point is if nothing went wrong. This shows how large an error could pass the "
        "test unseen (the minimal detectable bias), and how far it would move the points (the external reliability). "
        "It also works for planned observations. The smaller a redundancy number, the more can hide there."
    )
    sheet.citation = tr(
        "Baarda (1968), for a test at the level of {level:.1%} with a power of {power:.0%}.",
        level=DETECTION_LEVEL,
        power=DETECTION_POWER,
    )
    result = sheet.result
    network, rows, units = result.network, result.statistics, result.network.settings.units
    in_use = rows.use <= Use.PLANNED
    unchecked = np.flatnonzero(in_use & np.isnan(rows.blunder_sd))
    if len(unchecked):
        sheet.warn(
            tr_n(
                "Nothing checks {count:,} observation, so any error there goes unseen: {observations}.",
                "Nothing checks {count:,} observations, so any error there goes unseen: {observations}.",
                len(unchecked),
                observations=listing(map(network.describe, unchecked.tolist()), _MOST_LISTED),
            )
        )
    checked = np.flatnonzero(~np.isnan(rows.blunder_sd))
    if not len(checked) or not result.adjusted.any():
        raise ProblemError(
            coded(
                "no-checked-observation",
                "There is no checked observation that could move a point. Add an observation as a check.",
            )
        )
    examined = checked[np.argsort(-result.external_reliability_m[checked], kind="stable")[:_MOST_EXAMINED]]
    shifts = undetected_shifts(result, examined)
    lengths = np.sqrt((shifts**2).sum(axis=2))
    worst_first = np.argsort(-lengths.max(axis=1), kind="stable")[:_MOST_LISTED].tolist()
    table: list[list[str | Cell]] = [
        [
            str(network.describe(row := examined[index])),
            network.names[int(np.argmax(lengths[index]))],
            line_cell(network.observations.line[row]),
            f"{rows.redundancy_number[row]:.2f}",
            units.show_small(rows.minimal_detectable_bias[row], angular=IS_ANGULAR[network.observations.kind[row]]),
            units.show_small_length(lengths[index].max()),
        ]
        for index in worst_first
    ]
    caption = tr("Where a hidden error would do most harm")
    if len(examined) < len(checked):
        caption = tr(
            "Where a hidden error would do most harm, among the {examined} with the largest effect on their own sight",
            examined=len(examined),
        )
    headers = [
        tr("Observation"),
        tr("Moves most"),
        tr_in("of a text", "Line"),
        tr("Redundancy"),
        tr("Detectable error"),
        tr("Largest shift"),
    ]
    if result.in_plan.any():
        options = {str(rank): str(network.describe(examined[index])) for rank, index in enumerate(worst_first, start=1)}
        index = worst_first[int(sheet.choice("rank", tr("Draw the shifts of"), options)) - 1]
        sheet.figures(_shift_figure(result, int(examined[index]), shifts[index]))
    sheet.grid(caption, headers, table, text_columns=2)


def undetected_shifts(result: Result, rows: Ints) -> Floats:
    """For each row, how east, north and height of each point move if it is off by its minimal detectable bias."""
    return result.shifts_from(rows, result.statistics.minimal_detectable_bias[rows])


def _shift_figure(result: Result, row: int, shifts: Floats) -> Drawing:
    network, plan = result.network, Plan(result)
    ends = network.observations.ends[row]
    distances = np.nan_to_num(np.hypot(*(plan.places - plan.places[ends[0]]).T), nan=np.inf)
    distances[ends[np.isfinite(distances[ends])]] = 0
    near = np.argsort(distances)[: min(_MOST_DRAWN, np.count_nonzero(np.isfinite(distances)))]
    lengths = np.hypot(shifts[near, 0], shifts[near, 1])
    extent = float(np.ptp(plan.places[near], axis=0).max()) if len(near) else 0.0
    factor = shapes.round_down(0.2 * extent / lengths.max()) if extent and lengths.max() > 1e-7 else 1.0
    title = tr(
        "Shifts in plan from a hidden error in the {observation}, magnified {factor:,.0f} times",
        observation=network.describe(row),
        factor=factor,
    )
    drawing = Drawing(title, title, plan_axes(network.settings.units), height=320)
    sights = plan.sights[0][np.isin(plan.sights[0], near).all(axis=1)]
    drawing.line(shapes.segments(plan.places[sights[:, 0]], plan.places[sights[:, 1]]), "faint", 1)
    drawing.line(shapes.segments(plan.places[ends[0]], plan.places[ends[1:]]), "ink", 2.5, name=tr("the observation"))
    tips = plan.places[near] + factor * shifts[near, :2]
    drawing.line(shapes.segments(plan.places[near], tips), "red", 2, arrow=True, name=tr_in("of a point", "shift"))
    for points, is_new in ((near[~result.in_plan[near]], False), (near[result.in_plan[near]], True)):
        names = [network.names[point] for point in points]
        drawing.points(
            plan.places[points], (), "ink", "circle" if is_new else "triangle-up", 6 if is_new else 10, hovers=names
        )
    # The ends of the observation are always named, then the points that move most, each away from its arrow.
    for point in near[np.argsort(-lengths, kind="stable")].tolist():
        side = -complex(shifts[point, 1], shifts[point, 0])
        drawing.label(plan.places[point], short(network.names[point]), side=side, optional=point not in ends)
    return drawing
