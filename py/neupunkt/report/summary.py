"""A result in one line: the verdict."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.diagnosis.remedies import switch_off
from neupunkt.messages import tr, tr_n
from neupunkt.model.problems import Remedy
from neupunkt.model.units import HEIGHT


@dataclass(frozen=True)
class Verdict:
    status: Literal["passed", "doubtful", "failed", "unchecked"]
    text: str
    remedies: tuple[Remedy, ...] = ()


def verdict(result: Result, *, free: bool = False) -> Verdict:
    """With `free` it says first that the network is free, since the page folds a long verdict."""
    test, uses = result.global_test, np.bincount(result.statistics.use, minlength=len(Use)).tolist()
    outliers, over_tolerance = int(result.outliers.sum()), int(result.over_tolerance.sum())
    opening = [tr("free network")] if free else []
    facts = []
    if test:
        facts.append(tr("σ₀ ratio {ratio:.2f}", ratio=test.ratio))
        facts.append(tr_n("{count:,} redundant", "{count:,} redundant", result.dof))
    facts += _worst_point(result) + _faults(uses, outliers, over_tolerance)
    suspected, remedies = _suspect(result)
    stated = ", ".join(opening + facts + suspected)
    if test and test.too_large:
        return Verdict("failed", tr("Test failed: {facts}", facts=stated), remedies)
    if uses[Use.SET_ASIDE]:
        return Verdict("failed", tr("Gross error: {facts}", facts=stated), remedies)
    if uses[Use.LEFT_OUT]:
        return Verdict("failed", tr("Incomplete: {facts}", facts=stated), remedies)
    if outliers:
        return Verdict("failed", tr("Outlier: {facts}", facts=stated), remedies)
    if over_tolerance:
        return Verdict("failed", tr("Over tolerance: {facts}", facts=stated), remedies)
    if test and test.passed:
        return Verdict("passed", tr("Passed: {facts}", facts=stated))
    if test:
        return Verdict("passed", tr("Fits better than stated: {facts}", facts=stated))
    if uses[Use.PLANNED]:
        stated = ", ".join([*opening, tr("precision from the stated errors"), *facts, *suspected])
        return Verdict("unchecked", tr("Planned: {facts}", facts=stated))
    stated = ", ".join([*opening, tr("no redundancy"), *facts, *suspected])
    return Verdict("unchecked", tr("Unchecked: {facts}", facts=stated))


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


def _suspect(result: Result) -> tuple[list[str], tuple[Remedy, ...]]:
    """There is a remedy only where one observation is to blame."""
    suspect = result.suspect
    if not suspect or result.statistics.use[suspect.row] == Use.REJECTED:
        return [], ()
    if cause := next((problem.cause for problem in result.problems if problem.cause), None):
        return [tr("suspect: {cause}", cause=cause)], ()
    if suspect.inseparable:
        count = len(suspect.inseparable) + 1
        return [tr_n("suspect: one of {count:,} observation", "suspect: one of {count:,} observations", count)], ()
    cause = result.network.describe(suspect.row)
    return [tr("suspect: {cause}", cause=cause)], switch_off(result.network, suspect.row)
