"""How far each of Rinner's ways to enter a hidden line moves a point."""

import math

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Axis, Drawing
from neupunkt.figures.palette import Colour
from neupunkt.messages import msg, tr, tr_in
from neupunkt.methods.chord_choices import CHOICES, Outcome, outcomes
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.indirect import (
    AuxiliaryTraverse,
)
from neupunkt.model.units import Units, axis_header
from neupunkt.views.sheet import Action, Cell, Sheet
from neupunkt.views.tools.notation import (
    fixed,
)

_CHOICE_NAMES = (
    msg("Correlated (rigorous)"),
    msg("Uncorrelated weights"),
    msg("Directions only"),
    msg("Correlated, scale unknown"),
    msg("Uncorrelated, scale unknown"),
)
_CHOICE_COLOURS: tuple[Colour, ...] = ("blue", "red", "green", "purple", "teal")


def compare_choices(sheet: Sheet, hidden: AuxiliaryTraverse, traverse: Drawing) -> None:
    result, tried = sheet.result, list(outcomes(sheet.result).values())
    network, settings, rigorous = result.network, result.network.settings, tried[0]
    if rigorous is None or not result.in_plan.any():
        sheet.figures(traverse)
        sheet.say(tr("No point is adjusted in plan, so there is none for the choices to move."))
        return
    near_first = [network.indices.get(sheet.point_name or "", -1), *network.observations.ends[hidden.first, 1::-1]]
    point = next(
        (int(near) for near in near_first if near >= 0 and result.in_plan[near]), int(np.argmax(result.in_plan))
    )
    name, units, rows = network.names[point], settings.units, []
    shifts = [outcome.plan[point] - rigorous.plan[point] if outcome else np.full(2, np.nan) for outcome in tried]
    sheet.figures(traverse, _shifts_figure(name, rigorous.covariances[point], shifts, units))
    for number, (choice, outcome, shift) in enumerate(zip(CHOICES, tried, shifts, strict=True)):
        in_use = choice == (settings.hidden_lines, settings.estimate_scale)
        label = Cell(f"{number + 1}  {_CHOICE_NAMES[number]}", strong=in_use)
        use: str | Cell = tr("in use") if in_use else ""
        if not in_use and choice.estimate_scale == settings.estimate_scale:
            use = Cell(
                "", action=Action(tr_in("button", "Use"), {"op": "set", "line": f"hidden-lines {choice.hidden_lines}"})
            )
        elif not in_use and choice == (settings.hidden_lines, True):
            use = Cell("", action=Action(tr_in("button", "Use"), {"op": "set", "line": "estimate scale"}))
        rows.append([label, *_outcome_cells(outcome, point, math.hypot(*shift), units), use])
    small = units.small_length
    headers = [
        tr("Entered as"),
        tr("{point} moves [{unit}]", point=name, unit=small),
        tr("Point error [{unit}]", unit=small),
        tr("Redundancy"),
        tr("Scale [ppm]"),
        "",
    ]
    sheet.grid(tr("How far each choice moves {point}", point=name), headers, rows)
    sheet.say(
        tr(
            "Choice 1 equals the adjustment of the whole traverse. Rinner weights the three values singly (2), defends "
            "leaving the distance out (3), and allows for a wrong tape by a scale unknown (5). A choice holds for all "
            "hidden lines of the project, and the line 'estimate scale' for all its distances. Point errors are "
            "a priori."
        )
    )


def _outcome_cells(outcome: Outcome | None, point: int, shift_m: float, units: Units) -> list[str]:
    if outcome is None or math.isnan(shift_m):
        return [tr("not determined"), "", "", ""]
    error_m, digits = math.sqrt(max(outcome.covariances[point].trace(), 0)), units.small_length_decimals + 1
    scale = f"{outcome.scale[0] * 1e6:+.1f} ± {outcome.scale[1] * 1e6:.1f}" if outcome.scale else ""
    return [*(fixed(size / units.small_length_m, digits) for size in (shift_m, error_m)), str(outcome.dof), scale]


def _shifts_figure(name: str, covariance: Floats, shifts: list[Floats], units: Units) -> Drawing:
    axes = (Axis(axis_header(axis, units.small_length), 1 / units.small_length_m) for axis in ("east", "north"))
    description = tr(
        "The standard ellipse of {point} in the rigorous result, and where each numbered choice puts {point}.",
        point=name,
    )
    drawing = Drawing(
        tr("{point} by each choice, in its standard ellipse", point=name),
        description,
        (next(axes), next(axes)),
        height=300,
    )
    drawing.line(shapes.ellipses((0, 0), *ellipse_axes(covariance)), "blue", filled=True)
    for number, shift in enumerate(shifts):
        drawing.points(shift, [str(number + 1)], _CHOICE_COLOURS[number], hovers=[str(_CHOICE_NAMES[number])])
    return drawing
