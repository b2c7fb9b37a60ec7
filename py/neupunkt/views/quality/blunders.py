"""The observations that fit worst, and those that take no part."""

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.diagnosis.explanations import explaining_problems
from neupunkt.diagnosis.remedies import switch_off
from neupunkt.messages import msg, tr, tr_in, tr_n
from neupunkt.model.kinds import IS_ANGULAR, written_signs
from neupunkt.views.sheet import Action, Cell, Sheet, line_cell

_MOST_LISTED = 12
_WHY_UNUSED = {
    Use.OFF: msg("switched off"),
    Use.SET_ASIDE: msg("gross error, set aside"),
    Use.REJECTED: msg("rejected as a blunder"),
}


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "One blunder disturbs many residuals, but its own standardized residual is usually the largest. "
        "Switch off one observation at a time and look again: that is data snooping. "
        "A robust run finds several blunders at once."
    )
    sheet.citation = tr("Baarda's data snooping (1968), or Pope's tau test (1976) where σ₀ is estimated.")
    result = sheet.result
    is_blamed = not _point_to_cause(sheet, result)
    if result.outlier_test is None:
        sheet.warn(tr("No measurement is redundant, so a blunder would not show. Add an observation as a check."))
    else:
        _worst(sheet, result, is_blamed=is_blamed)
        robust = result.network.settings.robust
        label = tr("End the robust run") if robust else tr("Start a robust run")
        sheet.buttons(Action(label, edit={"op": "set", "line": f"robust {'off' if robust else 'on'}"}))
    _unused(sheet, result)


def _point_to_cause(sheet: Sheet, result: Result) -> bool:
    """Whether something other than one reading is the likeliest cause, so that the tables below would mislead."""
    found = [(problem.cause, problem.remedies) for problem in explaining_problems(result)]
    found += [
        (cause.label, () if cause.is_tied else cause.remedies)
        for cause in result.causes[:1]
        if cause.kind != "observation"
    ]
    if found:
        label, remedies = found[0]
        sheet.warn(
            tr(
                "Likeliest cause: {cause}. The observations below may be good ones that it disturbs, "
                "so look at Causes before you switch any off.",
                cause=label,
            )
        )
        sheet.remedies(remedies[:1])
    return bool(found)


def _worst(sheet: Sheet, result: Result, *, is_blamed: bool) -> None:
    test, suspect, network = result.outlier_test, result.suspect, result.network
    assert test is not None
    sizes = np.nan_to_num(np.abs(result.statistics.standardized_residual)) / test.divisor
    sheet.say(
        tr_n(
            "{author}'s test finds {count:,} outlier beyond its critical value of {critical:.2f}.",
            "{author}'s test finds {count:,} outliers beyond its critical value of {critical:.2f}.",
            int(np.count_nonzero(result.outliers)),
            author=test.name,
            critical=test.critical,
        )
    )
    rows: list[list[str | Cell]] = []
    for row in (row for row in np.argsort(-sizes)[:_MOST_LISTED].tolist() if sizes[row] > 0):
        remark = tr("outlier") if result.outliers[row] else ""
        if is_blamed and suspect and row in (suspect.row, *suspect.inseparable):
            remark = tr("suspect, one of several alike") if suspect.inseparable else tr("the likeliest blunder")
        remedy = switch_off(network, row)[0]
        name = Cell(str(network.describe(row)), strong=bool(remark))
        numbers = [
            line_cell(network.observations.line[row]),
            f"{sizes[row]:.2f}",
            _error(result, row, result.statistics.blunder[row]),
        ]
        rows.append([name, remark, *numbers, Cell("", action=Action(str(remedy.label), remedy.edit))])
    headers = [
        tr("Observation"),
        tr("Remark"),
        tr_in("of a text", "Line"),
        tr("Test value"),
        tr("Too large by"),
        tr("Remedy"),
    ]
    sheet.grid(tr("The worst fits, each with its error if it alone is wrong"), headers, rows, text_columns=2)


def _unused(sheet: Sheet, result: Result) -> None:
    network, use = result.network, result.statistics.use
    rows: list[list[str | Cell]] = []
    unused = np.flatnonzero(network.observations.off | (use >= Use.SET_ASIDE))
    for row in unused[: 4 * _MOST_LISTED].tolist():
        line, is_off = int(network.observations.line[row]), use[row] == Use.OFF
        remedy = switch_off(network, row)[0]
        back = Action(tr("Switch it on"), {"op": "switch", "line": line, "off": False})
        button = Cell("", action=back if is_off else Action(str(remedy.label), remedy.edit))
        error = _error(result, row, -result.statistics.residual[row])
        rows.append([str(network.describe(row)), str(_WHY_UNUSED[Use(use[row])]), line_cell(line), error, button])
    if rows:
        caption = tr("Not in the adjustment")
        if len(rows) < len(unused):
            caption = tr("Not in the adjustment (the first {listed} of {total:,})", listed=len(rows), total=len(unused))
        headers = [tr("Observation"), tr("Why"), tr_in("of a text", "Line"), tr("Too large by"), tr("Remedy")]
        sheet.grid(caption, headers, rows, text_columns=2)


def _error(result: Result, row: int, error: float) -> str:
    units, kind = result.network.settings.units, result.network.observations.kind[row]
    return "" if np.isnan(error) else units.show_small(error * written_signs(units)[kind], angular=IS_ANGULAR[kind])
