"""Hidden lines, and eccentric stations and targets, after Rinner."""

import cmath
import math

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats
from neupunkt.figures import shapes
from neupunkt.figures.chord import chord_figure
from neupunkt.figures.drawing import Axis, Drawing
from neupunkt.figures.palette import Colour
from neupunkt.geodesy.angles import signed_angle
from neupunkt.methods.chord_choices import CHOICES, Outcome, chord_sds, inverse_weights, outcomes, reading_residuals
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.indirect import AuxiliaryTraverse, EccentricSetup, derived_covariance, reading_sds
from neupunkt.model.kinds import DIRECTION
from neupunkt.model.precision import DEFAULTS
from neupunkt.model.units import HEIGHT, Units
from neupunkt.views.sheet import Action, Cell, Sheet
from neupunkt.views.tools.notation import angle_text, direction_text, fixed, open_example, small_angle_unit

_CHOICE_NAMES = (
    "Correlated (rigorous)",
    "Uncorrelated weights",
    "Directions only",
    "Correlated, scale unknown",
    "Uncorrelated, scale unknown",
)
_CHOICE_COLOURS: tuple[Colour, ...] = ("blue", "red", "green", "purple", "teal")
_MOST_LISTED = 200
# Beyond this many rows, five more adjustments take long enough to be asked for.
_QUICK_ROWS = 3000
# An eccentricity is drawn at least this long against its sight.
_DRAWN_SHARE = 0.22
_HOW_TO_WRITE = """\
station A
  hidden P  386.5447        # the direction to the first break point
    leg  246.983  233.2993  # a side, and the angle at its end
    leg  251.801
station P
  hidden A  55.7024         # the direction to the last break point

station B
  eccentric station  3.250  12.34   # distance and direction to the mark
  eccentric target C  0.420  73.5   # distance and angle at the signal"""


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "Where two points cannot see each other, a traverse around the obstacle gives the distance and both directions "
        "between them. With their correlations, these three are worth exactly as much as the whole traverse. "
        "An eccentric station or target is the same with one break point."
    )
    sheet.citation = (
        "K. Rinner, Über das Einrechnen von Richtungen, Österreichische Zeitschrift für Vermessungswesen 38 (1950), "
        "133–137. The correlations are not in the paper."
    )
    if sheet.last_result is None or not sheet.result.network.indirect:
        sheet.refusal = "This needs an adjusted project with a hidden line, or an eccentric station or target."
        sheet.say(f"{sheet.refusal} Write them like this:")
        sheet.code(_HOW_TO_WRITE)
        sheet.buttons(
            open_example("rinner-hidden-line", "Open a hidden line"),
            open_example("rinner-eccentric", "Open an eccentric station"),
        )
        return
    network = sheet.result.network
    lines = {
        row: detour
        for detour in network.indirect
        for row in range(detour.first, detour.first + (1 if isinstance(detour, AuxiliaryTraverse) else detour.size))
        if isinstance(detour, AuxiliaryTraverse) or network.observations.kind[row] == DIRECTION.code
    }
    rows = list(lines)[:_MOST_LISTED]
    options = {
        str(number): " → ".join(_ends(sheet.result, row))
        + ("" if isinstance(lines[row], AuxiliaryTraverse) else ", eccentric")
        for number, row in enumerate(rows, start=1)
    }
    row = rows[int(sheet.choice("line", "Line", options)) - 1] if len(rows) > 1 else rows[0]
    detour = lines[row]
    if isinstance(detour, AuxiliaryTraverse):
        _hidden(sheet, detour)
    else:
        _eccentric(sheet, detour, row)


def _ends(result: Result, row: int) -> list[str]:
    return [result.network.names[end] for end in result.network.observations.ends[row, :2]]


def _facing_north(result: Result, row: int, steps: list[complex]) -> list[complex]:
    """Turns steps of north + i east so that their chord lies as in the map."""
    start, end = result.coordinates[result.network.observations.ends[row, :2], :HEIGHT]
    bearing = float(np.nan_to_num(np.arctan2(*(end - start)), nan=math.pi / 2))
    return [step * cmath.rect(1, bearing - cmath.phase(sum(steps))) for step in steps]


def _hidden(sheet: Sheet, hidden: AuxiliaryTraverse) -> None:
    result, chord = sheet.result, hidden.chord
    units, ends = result.network.settings.units, _ends(result, hidden.first)
    steps = _facing_north(result, hidden.first, np.diff(-chord.along - 1j * chord.across).tolist())
    traverse = chord_figure(f"From {ends[0]} to {ends[1]}", steps, ends, units.show_length(chord.length, 3))
    is_small = len(result.network.observations) <= _QUICK_ROWS
    if is_small or sheet.toggle("compare", "Compare the choices (five more adjustments)"):
        _choices(sheet, hidden, traverse)
    else:
        sheet.figures(traverse)
    _chord_table(sheet, hidden)
    _legs_table(sheet, hidden)


def _choices(sheet: Sheet, hidden: AuxiliaryTraverse, traverse: Drawing) -> None:
    result, tried = sheet.result, list(outcomes(sheet.result).values())
    network, settings, rigorous = result.network, result.network.settings, tried[0]
    if rigorous is None or not result.in_plan.any():
        sheet.figures(traverse)
        sheet.say("No point is adjusted in plan, so there is none for the choices to move.")
        return
    near_first = [network.indices.get(sheet.point_name or "", -1), *network.observations.ends[hidden.first, 1::-1]]
    point = next((int(own) for own in near_first if own >= 0 and result.in_plan[own]), int(np.argmax(result.in_plan)))
    name, units, rows = network.names[point], settings.units, []
    shifts = [outcome.plan[point] - rigorous.plan[point] if outcome else np.full(2, np.nan) for outcome in tried]
    sheet.figures(traverse, _shifts_figure(name, rigorous.covariances[point], shifts, units))
    for number, (choice, outcome, shift) in enumerate(zip(CHOICES, tried, shifts, strict=True)):
        in_use = choice == (settings.hidden_lines, settings.estimate_scale)
        label = Cell(f"{number + 1}  {_CHOICE_NAMES[number]}", strong=in_use)
        use: str | Cell = "in use" if in_use else ""
        if not in_use and choice.estimate_scale == settings.estimate_scale:
            use = Cell("", action=Action("Use", {"op": "set", "line": f"hidden-lines {choice.hidden_lines}"}))
        elif not in_use and choice == (settings.hidden_lines, True):
            use = Cell("", action=Action("Use", {"op": "set", "line": "estimate scale"}))
        rows.append([label, *_outcome_cells(outcome, point, math.hypot(*shift), units), use])
    small = units.small_length
    headers = ["Entered as", f"{name} moves [{small}]", f"Point error [{small}]", "Redundancy", "Scale [ppm]", ""]
    sheet.grid(f"How far each choice moves {name}", headers, rows)
    sheet.say(
        "Choice 1 equals the adjustment of the whole traverse. Rinner weights the three values singly (2), defends "
        "leaving the distance out (3), and allows for a wrong tape by a scale unknown (5). A choice holds for all "
        "hidden lines of the project, and the line 'estimate scale' for all its distances. Point errors are a priori."
    )


def _outcome_cells(outcome: Outcome | None, point: int, shift_m: float, units: Units) -> list[str]:
    if outcome is None or math.isnan(shift_m):
        return ["not determined", "", "", ""]
    error_m, digits = math.sqrt(max(outcome.covariances[point].trace(), 0)), units.small_length_decimals + 1
    scale = f"{outcome.scale[0] * 1e6:+.1f} ± {outcome.scale[1] * 1e6:.1f}" if outcome.scale else ""
    return [*(fixed(size / units.small_length_m, digits) for size in (shift_m, error_m)), str(outcome.dof), scale]


def _shifts_figure(name: str, covariance: Floats, shifts: list[Floats], units: Units) -> Drawing:
    axes = (Axis(f"{way} [{units.small_length}]", 1 / units.small_length_m) for way in ("East", "North"))
    description = f"The standard ellipse of {name} in the rigorous result, and where each numbered choice puts {name}."
    drawing = Drawing(
        f"{name} by each choice, in its standard ellipse", description, (next(axes), next(axes)), height=300
    )
    drawing.line(shapes.ellipses((0, 0), *ellipse_axes(covariance)), "blue", filled=True)
    for number, shift in enumerate(shifts):
        drawing.points(shift, [str(number + 1)], _CHOICE_COLOURS[number], hovers=[_CHOICE_NAMES[number]])
    return drawing


def _chord_table(sheet: Sheet, hidden: AuxiliaryTraverse) -> None:
    result, chord = sheet.result, hidden.chord
    settings, units, ends = result.network.settings, result.network.settings.units, _ends(result, hidden.first)
    sds = chord_sds(hidden, settings)
    direction_sd = (settings.precision("direction") or DEFAULTS["direction"].assumed).constant
    texts = [
        units.show_length(chord.length),
        *(units.show_angle(units.sense * angle, 5) for angle in (chord.start_angle, chord.end_angle)),
    ]
    names = ("Length L", f"Angle ε₁ at {ends[0]}", f"Angle ε₂ at {ends[1]}")
    rows = [
        [name, text, units.show_small(sd, angular=index > 0), f"{1 / inverse:.3g}"]
        for index, (name, text, sd, inverse) in enumerate(
            zip(names, texts, sds, inverse_weights(hidden, settings, direction_sd), strict=True)
        )
    ]
    caption = "The chord. Rinner's weights count a measured direction as 1, and L as an angle"
    sheet.grid(caption, ["", "Value", "sd", "Weight of L, R₁, R₂"], rows)
    covariance, observations = derived_covariance(hidden, settings), result.network.observations
    spread = np.sqrt(covariance.diagonal())
    signs = np.array([1.0, units.sense, units.sense])[: hidden.size]
    correlations, entered = covariance / np.outer(spread * signs, spread * signs), []
    symbols = ["L", *["R₁"] * hidden.read_at_start, *["R₂"] * hidden.read_at_end]
    for index, row in enumerate(range(hidden.first, hidden.first + hidden.size)):
        value, residual = observations.value[row], signs[index] * result.statistics.residual[row]
        entered.append(
            [
                f"{symbols[index]}, {result.network.describe(row)}{' (off)' * bool(observations.off[row])}",
                units.show_angle(units.sense * value % math.tau, 5) if index else units.show_length(value),
                units.show_small(spread[index], angular=index > 0),
                "" if math.isnan(residual) else units.show_small(residual, angular=index > 0),
                *(fixed(own, 2) for own in correlations[index]),
            ]
        )
    headers = ["", "Value", "sd", "Residual", *(f"with {symbol}" for symbol in symbols)]
    sheet.grid("What enters the adjustment, with the correlations", headers, entered)


def _legs_table(sheet: Sheet, hidden: AuxiliaryTraverse) -> None:
    units, chord, traverse = sheet.result.network.settings.units, hidden.chord, hidden.traverse
    residuals, rows = reading_residuals(sheet.result, hidden), []
    for leg, at in enumerate(range(0, len(traverse), 2), start=1):
        row = [str(leg), fixed(traverse[at].value / units.length_m, 4)]
        row.append(fixed(residuals[at] / units.small_length_m, units.small_length_decimals))
        if at + 1 < len(traverse):
            row.append(direction_text(traverse[at + 1].value, units))
            row.append(fixed(units.sense * residuals[at + 1] / units.small_angle_rad, 2))
            row.append(fixed(chord.across[leg] / units.length_m, 3))
        rows.append([*row, "", "", ""][:6])
    headers = ["Leg", f"Side [{units.length}]", f"Residual [{units.small_length}]", f"Angle [{units.angle}]"]
    headers += [f"Residual [{small_angle_unit(units)}]", f"Left of the chord [{units.length}]"]
    sheet.grid("The traverse", headers, rows)


def _eccentric(sheet: Sheet, setup: EccentricSetup, chosen: int) -> None:
    result = sheet.result
    network, units, ends = result.network, result.network.settings.units, _ends(result, chosen)
    steps = [step for step, _, _ in setup.legs(setup.sights[chosen - setup.first])]
    chord, longest = sum(steps), max(map(abs, steps))
    angles = [units.sense * signed_angle(cmath.phase(chord / step)) for step in (steps[0], steps[-1])]
    breaks = ["instrument"] * setup.instrument_is_eccentric + ["signal"]
    drawn = [step * max(_DRAWN_SHARE * longest / abs(step), 1) for step in steps]
    title = f"From {ends[0]} to {ends[1]}{', with the eccentricity enlarged' * (drawn != steps)}"
    left_to_right = [1j * step / sum(drawn) for step in drawn]
    sheet.figures(chord_figure(title, left_to_right, ends, units.show_length(abs(chord), 3), breaks))
    sheet.say(f"ε₁ is {units.show_angle(angles[0], 5)}, and ε₂ is {units.show_angle(angles[1], 5)}.")
    before, after = (
        reading_sds(setup, network.settings),
        np.sqrt(derived_covariance(setup, network.settings).diagonal()),
    )
    rows: list[list[str | Cell]] = []
    for index, (kind, value, _, _) in enumerate(setup.readings[: setup.size]):
        row = setup.first + index
        centred = network.observations.value[row]
        if kind.angular:
            change = angle_text(units.sense * signed_angle(centred - value), units)
            values = [direction_text(value, units), change, direction_text(centred, units)]
        else:
            values = [fixed(own / units.length_m, 4) for own in (value, centred - value, centred)]
        label = str(network.describe(row)) + " (off)" * bool(network.observations.off[row])
        sds = [units.show_small(own[index], angular=kind.angular) for own in (before, after)]
        rows.append([Cell(label, strong=row == chosen), *values, *sds])
    headers = ["", "As read", "Centring", "Centred", "sd as read", "sd centred"]
    sheet.grid(f"The set-up at {ends[0]}, in {units.length} and {units.angle}", headers, rows)
    sheet.say(
        "The centred values share the errors of the eccentricities, so they enter the adjustment with their "
        "correlations. A distance that is off serves only to centre its direction."
    )
