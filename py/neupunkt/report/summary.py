"""A result in words: the verdict, the statistics, and the conventions that its numbers follow."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.adjustment.reductions import usual_height_m
from neupunkt.adjustment.result import Result, Use
from neupunkt.adjustment.significance import DETECTION_LEVEL, DETECTION_POWER
from neupunkt.diagnosis.remedies import switch_off
from neupunkt.figures.network_map import ellipse_statement
from neupunkt.messages import listing, tr, tr_n
from neupunkt.messages.numbers import trimmed
from neupunkt.model.problems import Remedy, counted
from neupunkt.model.units import HEIGHT

_USES = ("used", "planned", "switched off", "left out", "set aside", "rejected")
_LENGTH_UNITS = {"m": "metres", "ft": "international feet", "usft": "US survey feet"}
_ANGLE_UNITS = {"gon": "gon", "deg": "degrees", "dms": "degrees, minutes and seconds"}


@dataclass(frozen=True)
class Verdict:
    status: Literal["passed", "failed", "unchecked"]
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


def statistics(result: Result) -> list[tuple[str, str]]:
    settings, solution, test = result.network.settings, result.solution, result.global_test
    uses = np.bincount(result.statistics.use).tolist()
    adjusted = result.adjusted.any(axis=1)
    fixed = np.count_nonzero(result.fixed.any(axis=1) & ~adjusted)
    freedoms = listing(dict.fromkeys(freedom for defect in solution.defects for freedom in defect.freedoms))
    confidence = f"{trimmed(100 * settings.confidence, 3)} %"
    lines = [
        ("Points", f"{np.count_nonzero(adjusted):,} adjusted, {fixed:,} fixed"),
        ("Observations", ", ".join(f"{count:,} {name}" for count, name in zip(uses, _USES, strict=False) if count)),
        ("Unknowns", f"{solution.system.normals.count:,}"),
        ("Datum", f"free, with a defect of {result.defect}: {freedoms}" if result.defect else "given by the control"),
        ("Degrees of freedom", f"{result.dof:,}"),
    ]
    if test:
        outcome = "passed" if test.passed else "failed, too large" if test.too_large else "below the bounds"
        lines.append(("σ₀ ratio", f"{test.ratio:.3f}, a posteriori over a priori"))
        lines.append(("Global test", f"{outcome}: the {confidence} bounds are {test.lower:.3f} and {test.upper:.3f}"))
    if outliers := result.outlier_test:
        flagged = counted(int(np.count_nonzero(result.outliers)), "outlier")
        lines.append(
            (f"{outliers.name}'s test", f"{flagged} beyond {outliers.critical:.2f}, at {confidence} for all together")
        )
    for name, (value, sd) in result.calibration.items():
        show = settings.units.show_small_length if name == "offset" else lambda share: f"{share * 1e6:.1f} ppm"
        lines.append((f"Distance {name}", f"{show(value)} ± {show(sd)}, by which the measured lengths are too long"))
    return lines


def conventions(result: Result) -> list[str]:
    settings, units = result.network.settings, result.network.settings.units
    scaling = (
        "a posteriori: multiplied by the σ₀ ratio" if result.is_scaled else "a priori: as the stated errors give them"
    )
    sense = "clockwise" if units.clockwise else "anticlockwise"
    earth = "Zenith angles take the earth as flat." if settings.projection else "The earth is taken as flat."
    if settings.refraction is not None:
        earth = f"Zenith angles allow for the earth's curvature, with a refraction of {settings.refraction:g}."
    lines = [
        f"Coordinates are {units.axes[0]} and {units.axes[1]} in {_LENGTH_UNITS[units.length]}.",
        f"Angles are in {_ANGLE_UNITS[units.angle]}, {sense}. Bearings count from north.",
        "A residual is the adjusted value minus the observed one.",
        f"Standard deviations of results are one sigma, {scaling}.",
        f"{ellipse_statement(result)} are shown.",
        f"A test at the level of {DETECTION_LEVEL:.1%} finds a detectable error {DETECTION_POWER:.0%} of the time.",
        earth,
    ]
    if settings.projection:
        height = units.show_length(usual_height_m(settings.projection, result.solution.coordinates), 0)
        lines.append(
            f"The grid is {settings.projection.describe()}. Sights are reduced to the ellipsoid and the grid, with "
            f"{height} for a point that has no height, and heights counted from "
            f"{units.show_length(settings.projection.geoid_m, 1)} above the ellipsoid."
        )
    if settings.hidden_lines != "rigorous":
        distances = ", and without their distances" if settings.hidden_lines == "directions" else ""
        lines.append(f"Hidden lines enter without their correlations{distances}.")
    if len(result.cofactors.control[0]):
        lines.append("The stated errors of fixed points are propagated into the results, and are not scaled.")
    if settings.tolerance_m:
        lines.append(
            f"The tolerance on the standard major semi-axis is {units.show_small_length(settings.tolerance_m)}."
        )
    return lines
