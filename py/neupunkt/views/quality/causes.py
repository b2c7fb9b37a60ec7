"""The mistakes that would explain a bad fit, each with its evidence and its correction."""

from collections.abc import Sequence

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.diagnosis.explanations import explaining_problems
from neupunkt.figures.cause_marks import cause_figure
from neupunkt.figures.plan import Plan
from neupunkt.messages import listing, tr, tr_in
from neupunkt.model.causes import Cause
from neupunkt.model.problems import Problem
from neupunkt.views.sheet import Cell, Sheet, line_cell

_MOST_QUOTED = 5


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "The largest residual is often not the mistake. "
        "Each likely mistake is undone on trial, and those that mend the fit are ranked."
    )
    sheet.citation = tr("Tests of alternative hypotheses, after Baarda (1968) and Teunissen.")
    result = sheet.result
    if not result.causes:
        _why_none(sheet, result)
        return
    plan, (likeliest, *others) = Plan(result), result.causes
    if explaining := explaining_problems(result):
        _quote(sheet, explaining)
        sheet.heading(tr("If that is not it"))
    _tell(sheet, likeliest)
    if tied := [cause.label for cause in others if cause.is_tied]:
        sheet.warn(
            tr(
                "The observations cannot tell this from: {causes}. Let the field book decide, or add an observation.",
                causes=listing(tied, 3, "or"),
            )
        )
    if not likeliest.explains_all:
        sheet.warn(tr("Mend this, and look here again for the rest."))
    _compare(sheet, result.causes)
    _draw(sheet, plan, likeliest)
    for cause in others:
        if cause.is_tied:
            sheet.heading(tr("As likely: {cause}", cause=cause.label))
        else:
            sheet.heading(tr("Less likely: {cause}", cause=cause.label))
        _tell(sheet, cause)
        _draw(sheet, plan, cause)
    sheet.say(tr("A cause is the best guess from the numbers. Check it against the field book or on the ground."))


def _tell(sheet: Sheet, cause: Cause) -> None:
    sheet.say(str(cause.message), cites_lines=cause.source is None)
    sheet.remedies(cause.remedies)


def _draw(sheet: Sheet, plan: Plan, cause: Cause) -> None:
    if figure := cause_figure(plan, cause):
        sheet.figures(figure)


def _compare(sheet: Sheet, causes: Sequence[Cause]) -> None:
    rows: list[list[str | Cell]] = [
        [
            Cell(str(cause.label), strong=not rank or cause.is_tied),
            f"{_ratio(cause.ratio_before)} → {_ratio(cause.ratio_after)}",
            cause.size_shown,
            tr("as likely") if cause.is_tied else tr("less likely") if rank else tr("likeliest"),
            tr_in("explains", "all") if cause.explains_all else tr_in("explains", "a part"),
            line_cell(cause.line or 0) if cause.source is None else str(cause.line or ""),
        ]
        for rank, cause in enumerate(causes)
    ]
    headers = [tr("Cause"), tr("σ₀ ratio"), tr("Size"), tr("Rank"), tr("Explains"), tr_in("of a text", "Line")]
    sheet.grid(tr("The fit of all observations before and after each is mended"), headers, rows, text_columns=5)


def _ratio(ratio: float | None) -> str:
    if ratio is None:
        return "?"
    return f"{ratio:.2f}" if ratio < 100 else f"{ratio:,.0f}"


def _why_none(sheet: Sheet, result: Result) -> None:
    test, use = result.global_test, result.statistics.use
    explaining = explaining_problems(result)
    doubts = [problem for problem in result.problems if problem.doubt and not problem.cause]
    if explaining:
        sheet.say(tr("This explains the fit better than a mistake in one place would:"))
    elif (test and test.too_large) or result.outliers.any() or (use >= Use.SET_ASIDE).any():
        sheet.warn(tr("The fit is bad, but no single mistake explains it."))
        sheet.say(
            tr(
                "There may be several mistakes, which a robust run under Blunders can find. "
                "Or the stated standard deviations are too hopeful: Fit shows for which kind of observation."
            )
        )
    elif (use == Use.LEFT_OUT).any():
        sheet.warn(tr("Some observations are left out, and no mistake explains that. Problems says what is missing."))
    elif test is None:
        sheet.warn(tr("No measurement is redundant, so a mistake would not show. Add an observation as a check."))
    else:
        sheet.say(tr("The observations fit, so there is no cause to look for."))
        sheet.say(tr("A mistake can still hide in an observation that nothing checks. Reliability shows where."))
    _quote(sheet, explaining)
    if doubts:
        sheet.say(tr("Whatever the fit, this is in doubt:"))
        _quote(sheet, doubts)


def _quote(sheet: Sheet, problems: list[Problem]) -> None:
    for problem in problems[:_MOST_QUOTED]:
        sheet.say(str(problem), cites_lines=problem.source is None)
        sheet.remedies(problem.remedies)
