"""A result in words: the verdict, the statistics, and the conventions that its numbers follow."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.adjustment.reductions import usual_height_m
from neupunkt.adjustment.result import Result, Use
from neupunkt.adjustment.significance import DETECTION_LEVEL, DETECTION_POWER
from neupunkt.arrays import Flags
from neupunkt.diagnosis.remedies import switch_off
from neupunkt.figures.network_map import ellipse_statement
from neupunkt.messages import listing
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


def verdict(result: Result) -> Verdict:
    test, use = result.global_test, result.statistics.use
    facts = [f"σ₀ ratio {test.ratio:.2f}", f"{result.dof:,} redundant"] if test else []
    if worst := _worst_point(result):
        facts.append(worst)
    faults = {
        "Gross error": _count(use == Use.SET_ASIDE, "observation", "set aside"),
        "Incomplete": _count(use == Use.LEFT_OUT, "observation", "left out"),
        "Outlier": _count(result.outliers, "observation", "flagged"),
        "Over tolerance": _count(result.over_tolerance, "point", "over tolerance"),
    }
    facts += [fault for fault in (*faults.values(), _count(use == Use.REJECTED, "observation", "rejected")) if fault]
    suspect, cause = result.suspect, next((problem.cause for problem in result.problems if problem.cause), "")
    remedies: tuple[Remedy, ...] = ()
    if suspect and use[suspect.row] != Use.REJECTED:
        if suspect.inseparable and not cause:
            cause = f"one of {len(suspect.inseparable) + 1:,} observations"
        facts.append(f"suspect: {cause or result.network.describe(suspect.row)}")
        remedies = () if cause else switch_off(result.network, suspect.row)
    head = "Test failed" if test and test.too_large else next((head for head, fault in faults.items() if fault), "")
    if head:
        return Verdict("failed", f"{head}: {', '.join(facts)}", remedies)
    if test:
        return Verdict("passed", f"{'Passed' if test.passed else 'Fits better than stated'}: {', '.join(facts)}")
    opening = "Planned: precision from the stated errors" if (use == Use.PLANNED).any() else "Unchecked: no redundancy"
    return Verdict("unchecked", ", ".join([opening, *facts]))


def _count(flags: Flags, noun: str, state: str) -> str:
    return f"{counted(int(np.count_nonzero(flags)), noun)} {state}" if flags.any() else ""


def _worst_point(result: Result) -> str:
    in_plan = result.in_plan.any()
    sizes = result.ellipses[0] * result.ellipse_factor if in_plan else result.sds[:, HEIGHT]
    among = result.in_plan if in_plan else result.adjusted[:, HEIGHT]
    if not among.any():
        return ""
    point = int(np.argmax(np.where(among, sizes, -1)))
    size = result.network.settings.units.show_small_length(sizes[point])
    name = result.network.names[point]
    # Two numbers in a row would read as one.
    return f"worst {'point' if in_plan else 'height'} {name} {'with ' * name.isdecimal()}{size}"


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
