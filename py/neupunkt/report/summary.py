"""A result in one line: the verdict."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.diagnosis.explanations import explaining_problems
from neupunkt.messages import listing, tr, tr_n
from neupunkt.model.problems import Remedy
from neupunkt.model.units import HEIGHT

Status = Literal["passed", "doubtful", "failed", "unchecked"]
_Closing = tuple[str, tuple[Remedy, ...]]


@dataclass(frozen=True)
class Verdict:
    status: Status
    text: str
    remedies: tuple[Remedy, ...] = ()
    # The last clause of the text, if it names a cause or a doubt. The page keeps it in view.
    closing: str = ""


def verdict(result: Result, *, free: bool = False) -> Verdict:
    """With `free` it says first that the network is free, since the page folds a long verdict."""
    test, uses = result.global_test, np.bincount(result.statistics.use, minlength=len(Use)).tolist()
    outliers, over_tolerance = int(result.outliers.sum()), int(result.over_tolerance.sum())
    facts = [tr("free network")] if free else []
    if test:
        facts.append(tr("σ₀ ratio {ratio:.2f}", ratio=test.ratio))
        facts.append(tr_n("{count:,} redundant", "{count:,} redundant", result.dof))
    else:
        facts.append(tr("precision from the stated errors") if uses[Use.PLANNED] else tr("no redundancy"))
    if test and (count := int(result.rests_on_unchecked.sum())):
        facts.append(tr_n("{count:,} point unchecked", "{count:,} points unchecked", count))
    facts += _worst_point(result) + _faults(uses, outliers, over_tolerance)
    misgiving = _cause(result) or _doubt(result)
    closing, remedies = misgiving or _suspect(result) or ("", ())
    stated = ", ".join(filter(None, [*facts, closing]))
    status, text = _outcome(result, uses, stated, is_in_doubt=misgiving is not None)
    return Verdict(status, text, remedies[:1], closing)


def _outcome(result: Result, uses: list[int], facts: str, *, is_in_doubt: bool) -> tuple[Status, str]:
    test = result.global_test
    if test and test.too_large:
        return "failed", tr("Test failed: {facts}", facts=facts)
    if uses[Use.SET_ASIDE]:
        return "failed", tr("Gross error: {facts}", facts=facts)
    if uses[Use.LEFT_OUT]:
        return "failed", tr("Incomplete: {facts}", facts=facts)
    if result.outliers.any():
        return "failed", tr("Outlier: {facts}", facts=facts)
    if result.over_tolerance.any():
        return "failed", tr("Over tolerance: {facts}", facts=facts)
    if is_in_doubt:
        return "doubtful", tr("In doubt: {facts}", facts=facts)
    if test and test.passed:
        return "passed", tr("Passed: {facts}", facts=facts)
    if test:
        return "passed", tr("Fits better than stated: {facts}", facts=facts)
    if uses[Use.PLANNED]:
        return "unchecked", tr("Planned: {facts}", facts=facts)
    return "unchecked", tr("Unchecked: {facts}", facts=facts)


def _worst_point(result: Result) -> list[str]:
    in_plan = result.in_plan.any()
    sizes = result.ellipses[0] * result.ellipse_factor if in_plan else result.sds[:, HEIGHT]
    among = result.in_plan if in_plan else result.adjusted[:, HEIGHT]
    if not among.any():
        return []
    point = int(np.argmax(np.where(among, sizes, -1)))
    size = result.network.settings.units.show_small_length(sizes[point])
    name = result.network.names[point]
    # Two numbers in a row would read as one.
    if name.isdecimal():
        if in_plan:
            return [tr("worst point {point} with {size}", point=name, size=size)]
        return [tr("worst height {point} with {size}", point=name, size=size)]
    if in_plan:
        return [tr("worst point {point} {size}", point=name, size=size)]
    return [tr("worst height {point} {size}", point=name, size=size)]


def _faults(uses: list[int], outliers: int, over_tolerance: int) -> list[str]:
    faults = []
    if count := uses[Use.SET_ASIDE]:
        faults.append(tr_n("{count:,} observation set aside", "{count:,} observations set aside", count))
    if count := uses[Use.LEFT_OUT]:
        faults.append(tr_n("{count:,} observation left out", "{count:,} observations left out", count))
    if outliers:
        faults.append(tr_n("{count:,} observation flagged", "{count:,} observations flagged", outliers))
    if over_tolerance:
        faults.append(tr_n("{count:,} point over tolerance", "{count:,} points over tolerance", over_tolerance))
    if count := uses[Use.REJECTED]:
        faults.append(tr_n("{count:,} observation rejected", "{count:,} observations rejected", count))
    return faults


def _cause(result: Result) -> _Closing | None:
    if explaining := explaining_problems(result):
        return tr("likeliest cause: {cause}", cause=explaining[0].cause), explaining[0].remedies
    first = next(iter(result.causes), None)
    if first is None or (first.kind == "observation" and (result.statistics.use[[*first.rows]] == Use.REJECTED).all()):
        return None
    if not first.is_tied:
        return tr("likeliest cause: {cause}", cause=first.label), first.remedies
    # Among equals of one kind, such as the lines of a loop, a button would choose by lot.
    has_equal = any(rival.is_tied and rival.kind == first.kind for rival in result.causes[1:])
    closing = tr("likeliest cause, though others fit as well: {cause}", cause=first.label)
    return closing, () if has_equal else first.remedies


def _doubt(result: Result) -> _Closing | None:
    doubts = [problem for problem in result.problems if problem.doubt]
    if not doubts:
        return None
    # Of several remedies each is one choice, and a single button would make it.
    remedies = doubts[0].remedies if len(doubts[0].remedies) == 1 else ()
    return tr("check: {doubts}", doubts=listing((problem.doubt for problem in doubts), 1)), remedies


def _suspect(result: Result) -> _Closing | None:
    """The worst observation, where no mistake is evident. That is too little for a button."""
    suspect = result.suspect
    if not suspect or result.statistics.use[suspect.row] == Use.REJECTED:
        return None
    if suspect.inseparable:
        count = len(suspect.inseparable) + 1
        return tr_n("suspect: one of {count:,} observation", "suspect: one of {count:,} observations", count), ()
    return tr("suspect: {cause}", cause=result.network.describe(suspect.row)), ()
