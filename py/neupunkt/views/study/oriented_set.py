"""Jordan's tables for one set of directions."""

import math

import numpy as np

from neupunkt.figures.close_up import significant
from neupunkt.methods.fixed_rays import StationSet
from neupunkt.methods.sum_equation import new_ray_weight, orienting_weight, reduced
from neupunkt.model.problems import counted
from neupunkt.views.sheet import Cell, Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.book_notation import Notation
from neupunkt.views.study.oriented_figures import station_figure, weight_chart

_CAPTIONS = (
    "The fixed rays go to known points, so their bearings φ follow from the coordinates.",
    "Each gives a value φ − R for the orientation. Their mean is Z, and what is left over on each ray is its δ.",
    "Reading plus Z is the oriented direction of a new ray.",
    (
        "It has the error of its own reading and that of Z, so with s fixed rays its weight is s/(s + 1), and less if "
        "the fixed bearings are uncertain too."
    ),
)


def show_set(sheet: Sheet, own: StationSet) -> None:
    notation, fixed_count = Notation(sheet.result.network.settings.units), len(own.fixed_weights)
    most = max(3, math.ceil(own.uncertainty))
    uncertainty = sheet.slider("mu", "Error of the fixed bearings μ/m", round(own.uncertainty, 2), 0, most, 0.01)
    step = sheet.steps(_CAPTIONS)
    sheet.figures(station_figure(own, notation, step), weight_chart(fixed_count, uncertainty, step))
    if not fixed_count:
        sheet.warn(
            f"The set at {own.station} has no fixed ray, which needs a fixed station and a fixed target. So it has "
            "no Z of its own, and a lone new ray would have no weight. The sum equation holds all the same."
        )
    if own.is_planned:
        sheet.say("The set is only planned, so it has weights and coefficients but no readings.")
    elif fixed_count:
        _orientation_table(sheet, own, notation)
    if own.left_out:
        sheet.say(f"Left out, for lack of a reading: {counted(own.left_out, 'planned direction')}.")
    if fixed_count:
        _weight_table(sheet, own, uncertainty)
    if len(own.new_rays.weights):
        _equations(sheet, own, notation)
    if not own.is_planned:
        _estimates(sheet, own, notation)


def _orientation_table(sheet: Sheet, own: StationSet, notation: Notation) -> None:
    assert own.orientation is not None
    differences, rows = iter(own.orientation.differences.tolist()), []
    # Where the circle was set near the bearings, as in the book, the differences are a few seconds.
    is_small = abs(own.orientation.turn) < 3e-3
    turn = notation.deviation if is_small else notation.angle
    for index, target in enumerate(own.targets):
        reading, oriented = notation.angle(own.readings[index]), notation.angle(own.oriented[index])
        if own.is_fixed[index]:
            known = [notation.angle(own.bearings[index]), turn(next(differences))]
            rows.append([target, reading, *known, oriented, notation.deviation(own.absolute[index])])
        else:
            rows.append([target, reading, "new", "", oriented, ""])
    in_small = f" [{notation.small}]"
    headers = [
        "Ray to",
        "Reading R",
        "Fixed bearing φ",
        "φ − R" + in_small * is_small,
        "Oriented R + Z",
        f"δ{in_small}",
    ]
    unit = (" mgon" if is_small else " gon") if notation.small == "mgon" else "″" * is_small
    check = f"[pδδ] = {notation.square(own.fixed_square_sum)}, m = {notation.sd(own.orientation.unit_sd)}"
    check = (
        check + " " * (notation.small == "mgon") + notation.small
        if own.orientation.unit_sd is not None
        else "unchecked"
    )
    sheet.grid(f"Orientation: Z = {turn(own.orientation.turn)}{unit}, {check}", headers, rows)


def _weight_table(sheet: Sheet, own: StationSet, uncertainty: float) -> None:
    fixed, new_weight = own.fixed_weights, float(own.new_rays.weights.sum())
    cases = (
        ("are exact", "s/(s + 1)", 0.0),
        ("are as uncertain as a reading", "s/(s + 2)", 1.0),
        (f"have μ/m = {uncertainty:.2f}", "s/(s + 1 + μ²/m²)", uncertainty),
    )
    rows = [
        [
            case,
            formula,
            f"{new_ray_weight(fixed, ratio):.3f}",
            wording.signed(-1 / (orienting_weight(fixed, ratio) + new_weight), 3),
        ]
        for case, formula, ratio in cases
    ]
    caption = f"The weight of a new ray, with s = {len(fixed)}"
    if not np.allclose(fixed, 1):
        caption += f" fixed rays whose weights add up to {significant(float(fixed.sum()))}"
    if own.uncertainty:
        caption += f". The stated errors of the control make μ/m about {own.uncertainty:.2f}"
    headers = ["If the fixed bearings", "Formula", "Weight", "Weight of the sum equation"]
    sheet.grid(caption, headers, rows, 2)


def _equations(sheet: Sheet, own: StationSet, notation: Notation) -> None:
    without_z, shift = reduced(own.new_rays, float(own.fixed_weights.sum())), own.shift
    new_rows, nothing = iter(own.new_rays.design), np.zeros(0)
    rows: list[list[str | Cell]] = []
    for target, is_fixed, weight, absolute in zip(own.targets, own.is_fixed, own.weights, own.absolute, strict=True):
        coefficients = nothing if is_fixed else next(new_rows)
        term, residual = (None, "") if own.is_planned else (absolute, notation.deviation(absolute + shift))
        full = notation.equation("v = z", coefficients, own.unknowns, term)
        short_form = "" if is_fixed else notation.equation("v′ =", coefficients, own.unknowns, term)
        rows.append([target, full, short_form, f"{weight:.3f}", residual])
    term = None if own.is_planned else without_z.absolute[-1]
    total = notation.equation("[pv′] =", without_z.design[-1], own.unknowns, term)
    rows.append([Cell("Sum", strong=True), "", total, Cell(wording.signed(without_z.weights[-1], 3), strong=True), ""])
    caption = (
        f"The equations at the adjusted coordinates, in {notation.units.small_angle}, with dx and dy in {notation.step}"
    )
    sheet.grid(caption, ["Ray to", "Full", "Reduced", "Weight p", "v"], rows, 3)
    lone, value = "", f" = {notation.deviation(shift)} {notation.small}".replace(" ″", "″")
    if len(own.new_rays.weights) == 1:
        weight = new_ray_weight(own.fixed_weights, 0.0, float(own.new_rays.weights[0]))
        lone = f" With one new ray, the two reduced equations are that ray alone with the weight {weight:.3f}."
    sheet.say(
        "The reduced equations have no z, and give the same coordinates and cofactors as the full ones. Afterwards "
        f"z = −[pv′]/[p]{value * (not own.is_planned)}.{lone}"
    )


def _estimates(sheet: Sheet, own: StationSet, notation: Notation) -> None:
    first, second = own.estimates
    fewer = max(len(own.fixed_weights) - 1, 0)
    rows = [
        ["m₁", "all residuals", notation.square(own.square_sum), str(own.redundancy), notation.sd(first)],
        [
            "m₂",
            "the reduced equations, without [pδδ]",
            notation.square(own.square_sum - own.fixed_square_sum),
            str(own.redundancy - fewer),
            notation.sd(second),
        ],
    ]
    caption = (
        f"The error of a reading, from the whole network; a priori {notation.units.show_small_angle(own.unit_sd)}. "
        "Both are unbiased, and m₁ is the one to report"
    )
    sheet.grid(caption, ["Estimate", "From", "[pvv]", "Redundancy", f"m [{notation.small}]"], rows, 2)
