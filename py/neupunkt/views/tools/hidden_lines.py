"""Hidden lines, and eccentric stations and targets, after Rinner."""

import cmath
import math

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.figures.chord import chord_figure
from neupunkt.messages import coded, msg, tr, tr_in
from neupunkt.methods.chord_choices import chord_sds, inverse_weights, reading_residuals
from neupunkt.model.indirect import (
    AuxiliaryTraverse,
    IndirectObservation,
    derived_covariance,
)
from neupunkt.model.kinds import DIRECTION, IS_ORIENTED
from neupunkt.model.units import HEIGHT
from neupunkt.views.sheet import Sheet
from neupunkt.views.tools.eccentric_setup import show_eccentric
from neupunkt.views.tools.hidden_line_choices import compare_choices
from neupunkt.views.tools.notation import (
    decline,
    direction_text,
    end_names,
    fixed,
    observation_label,
    open_example,
    small_angle_unit,
)

_MOST_LISTED = 200
# Beyond this many rows, five more adjustments take long enough to be asked for.
_QUICK_ROWS = 3000
# Lines of project text, each with its comment.
_HOW_TO_WRITE = (
    ("station A", None),
    ("  hidden P  386.5447        ", msg("the direction to the first break point")),
    ("    leg  246.983  233.2993  ", msg("a side, and the angle at its end")),
    ("    leg  251.801", None),
    ("station P", None),
    ("  hidden A  55.7024         ", msg("the direction to the last break point")),
    ("", None),
    ("station B", None),
    ("  eccentric station  3.250  12.34   ", msg("distance and direction to the mark")),
    ("  eccentric target C  0.420  73.5   ", msg("distance and angle at the signal")),
)


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "Where two points cannot see each other, a traverse around the obstacle gives the distance and both directions "
        "between them. With their correlations, these three are worth exactly as much as the whole traverse. "
        "An eccentric station or target is the same with one break point."
    )
    sheet.citation = tr(
        "K. Rinner, Über das Einrechnen von Richtungen, Österreichische Zeitschrift für Vermessungswesen 38 (1950), "
        "133–137. The correlations are not in the paper."
    )
    if sheet.last_result is None or not sheet.result.network.indirect:
        reason = coded(
            "indirect-observation-needed",
            "This needs an adjusted project with a hidden line, or an eccentric station or target.",
        )
        decline(sheet, reason, msg("Write them like this:"))
        sheet.code("\n".join(f"{line}# {comment}" if comment else line for line, comment in _HOW_TO_WRITE))
        sheet.buttons(
            open_example("rinner-hidden-line", tr("Open a hidden line")),
            open_example("rinner-eccentric", tr("Open an eccentric station")),
        )
        return
    network = sheet.result.network
    lines = {
        row: indirect
        for indirect in network.indirect
        for row in range(
            indirect.first, indirect.first + (1 if isinstance(indirect, AuxiliaryTraverse) else indirect.size)
        )
        if isinstance(indirect, AuxiliaryTraverse) or IS_ORIENTED[network.observations.kind[row]]
    }
    rows = list(lines)[:_MOST_LISTED]
    options = {str(number): _option(sheet.result, lines[row], row) for number, row in enumerate(rows, start=1)}
    row = rows[int(sheet.choice("line", tr_in("sight", "Line"), options)) - 1] if len(rows) > 1 else rows[0]
    indirect = lines[row]
    if isinstance(indirect, AuxiliaryTraverse):
        _hidden(sheet, indirect)
    else:
        show_eccentric(sheet, indirect, row)


def _option(result: Result, indirect: IndirectObservation, row: int) -> str:
    sight = " → ".join(end_names(result, row))
    return sight if isinstance(indirect, AuxiliaryTraverse) else tr("{sight}, eccentric", sight=sight)


def _facing_north(result: Result, row: int, steps: list[complex]) -> list[complex]:
    """Turns steps of north + i east so that their chord lies as in the map."""
    start, end = result.coordinates[result.network.observations.ends[row, :2], :HEIGHT]
    bearing = float(np.nan_to_num(np.arctan2(*(end - start)), nan=math.pi / 2))
    return [step * cmath.rect(1, bearing - cmath.phase(sum(steps))) for step in steps]


def _hidden(sheet: Sheet, hidden: AuxiliaryTraverse) -> None:
    result, chord = sheet.result, hidden.chord
    units, ends = result.network.settings.units, end_names(result, hidden.first)
    steps = _facing_north(result, hidden.first, np.diff(-chord.along - 1j * chord.across).tolist())
    title = tr("From {start} to {end}", start=ends[0], end=ends[1])
    traverse = chord_figure(title, steps, ends, units.show_length(chord.length, 3))
    is_small = len(result.network.observations) <= _QUICK_ROWS
    if is_small or sheet.toggle("compare", tr("Compare the choices (five more adjustments)")):
        compare_choices(sheet, hidden, traverse)
    else:
        sheet.figures(traverse)
    _chord_table(sheet, hidden)
    _legs_table(sheet, hidden)


def _chord_table(sheet: Sheet, hidden: AuxiliaryTraverse) -> None:
    result, chord = sheet.result, hidden.chord
    settings, units, ends = result.network.settings, result.network.settings.units, end_names(result, hidden.first)
    sds = chord_sds(hidden, settings)
    direction_sd = settings.precision_or_assumed(DIRECTION.default).constant
    texts = [
        units.show_length(chord.length),
        *(units.show_angle(units.sense * angle, 5) for angle in (chord.start_angle, chord.end_angle)),
    ]
    names = (tr("Length L"), tr("Angle ε₁ at {point}", point=ends[0]), tr("Angle ε₂ at {point}", point=ends[1]))
    rows = [
        [name, text, units.show_small(sd, angular=index > 0), f"{1 / inverse:.3g}"]
        for index, (name, text, sd, inverse) in enumerate(
            zip(names, texts, sds, inverse_weights(hidden, settings, direction_sd), strict=True)
        )
    ]
    caption = tr("The chord. Rinner's weights count a measured direction as 1, and L as an angle")
    sheet.grid(caption, ["", tr("Value"), tr("sd"), tr("Weight of L, R₁, R₂")], rows)
    covariance, observations = derived_covariance(hidden, settings), result.network.observations
    spread = np.sqrt(covariance.diagonal())
    signs = np.array([1.0, units.sense, units.sense])[: hidden.size]
    correlations, entered = covariance / np.outer(spread * signs, spread * signs), []
    symbols = ["L", *["R₁"] * hidden.read_at_start, *["R₂"] * hidden.read_at_end]
    for index, row in enumerate(range(hidden.first, hidden.first + hidden.size)):
        value, residual = observations.value[row], signs[index] * result.statistics.residual[row]
        entered.append(
            [
                f"{symbols[index]}, {observation_label(result, row)}",
                units.show_angle(units.sense * value % math.tau, 5) if index else units.show_length(value),
                units.show_small(spread[index], angular=index > 0),
                "" if math.isnan(residual) else units.show_small(residual, angular=index > 0),
                *(fixed(correlation, 2) for correlation in correlations[index]),
            ]
        )
    headers = ["", tr("Value"), tr("sd"), tr("Residual"), *(tr("with {symbol}", symbol=symbol) for symbol in symbols)]
    sheet.grid(tr("What enters the adjustment, with the correlations"), headers, entered)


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
    headers = [
        tr("Leg"),
        tr("Side [{unit}]", unit=units.length),
        tr("Residual [{unit}]", unit=units.small_length),
        tr("Angle [{unit}]", unit=units.angle),
        tr("Residual [{unit}]", unit=small_angle_unit(units)),
        tr("Left of the chord [{unit}]", unit=units.length),
    ]
    sheet.grid(tr("The traverse"), headers, rows)
