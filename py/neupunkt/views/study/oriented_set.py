"""Jordan's tables for one set of directions."""

import math

import numpy as np

from neupunkt.figures.close_up import significant
from neupunkt.messages import msg, tr, tr_in, tr_n
from neupunkt.methods.fixed_rays import StationSet
from neupunkt.methods.sum_equation import new_ray_weight, orienting_weight, reduced
from neupunkt.views.sheet import Cell, Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.book_notation import Notation
from neupunkt.views.study.oriented_figures import station_figure, weight_chart

_CAPTIONS = (
    msg("The fixed rays go to known points, so their bearings φ follow from the coordinates."),
    msg("Each gives a value φ − R for the orientation. Their mean is Z, and what is left over on each ray is its δ."),
    msg("Reading plus Z is the oriented direction of a new ray."),
    msg(
        "It has the error of its own reading and that of Z, so with s fixed rays its weight is s/(s + 1), and less "
        "if the fixed bearings are uncertain too."
    ),
)


def show_set(sheet: Sheet, rays: StationSet) -> None:
    notation, fixed_count = Notation(sheet.result.network.settings.units), len(rays.fixed_weights)
    most = max(3, math.ceil(rays.uncertainty))
    uncertainty = sheet.slider("mu", tr("Error of the fixed bearings μ/m"), round(rays.uncertainty, 2), 0, most, 0.01)
    step = wording.steps(sheet, _CAPTIONS)
    sheet.figures(station_figure(rays, notation, step), weight_chart(fixed_count, uncertainty, step))
    if not fixed_count:
        sheet.warn(
            tr(
                "The set at {station} has no fixed ray, which needs a fixed station and a fixed target. So it has "
                "no Z of its own, and a lone new ray would have no weight. The sum equation holds all the same.",
                station=rays.station,
            )
        )
    if rays.is_planned:
        sheet.say(tr("The set is only planned, so it has weights and coefficients but no readings."))
    elif fixed_count:
        _orientation_table(sheet, rays, notation)
    if rays.left_out:
        sheet.say(
            tr_n(
                "Left out, for lack of a reading: {count:,} planned direction.",
                "Left out, for lack of a reading: {count:,} planned directions.",
                rays.left_out,
            )
        )
    if fixed_count:
        _weight_table(sheet, rays, uncertainty)
    if len(rays.new_rays.weights):
        _equations(sheet, rays, notation)
    if not rays.is_planned:
        _estimates(sheet, rays, notation)


def _orientation_table(sheet: Sheet, rays: StationSet, notation: Notation) -> None:
    assert rays.orientation is not None
    differences, rows = iter(rays.orientation.differences.tolist()), []
    # Where the circle was set near the bearings, as in the book, the differences are a few seconds.
    is_small = abs(rays.orientation.turn) < 3e-3
    turn = notation.deviation if is_small else notation.angle
    for index, target in enumerate(rays.targets):
        reading, oriented = notation.angle(rays.readings[index]), notation.angle(rays.oriented[index])
        if rays.is_fixed[index]:
            known = [notation.angle(rays.bearings[index]), turn(next(differences))]
            rows.append([target, reading, *known, oriented, notation.deviation(rays.absolute[index])])
        else:
            rows.append([target, reading, tr_in("ray", "new"), "", oriented, ""])
    in_small = f" [{notation.small}]"
    headers = [
        tr("Ray to"),
        tr("Reading R"),
        tr("Fixed bearing φ"),
        "φ − R" + in_small * is_small,
        tr("Oriented R + Z"),
        f"δ{in_small}",
    ]
    unit = (" mgon" if is_small else " gon") if notation.small == "mgon" else "″" * is_small
    z, sd = turn(rays.orientation.turn) + unit, rays.orientation.unit_sd
    if sd is None:
        caption = tr("Orientation: Z = {z}, unchecked", z=z)
    else:
        m = notation.sd(sd) + " " * (notation.small == "mgon") + notation.small
        square_sum = notation.square(rays.fixed_square_sum)
        caption = tr("Orientation: Z = {z}, [pδδ] = {square_sum}, m = {m}", z=z, square_sum=square_sum, m=m)
    sheet.grid(caption, headers, rows)


def _weight_table(sheet: Sheet, rays: StationSet, uncertainty: float) -> None:
    fixed, new_weight = rays.fixed_weights, float(rays.new_rays.weights.sum())
    cases = (
        (tr_in("If the fixed bearings", "are exact"), "s/(s + 1)", 0.0),
        (tr_in("If the fixed bearings", "are as uncertain as a reading"), "s/(s + 2)", 1.0),
        (tr_in("If the fixed bearings", "have μ/m = {ratio:.2f}", ratio=uncertainty), "s/(s + 1 + μ²/m²)", uncertainty),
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
    if np.allclose(fixed, 1):
        sentences = [tr("The weight of a new ray, with s = {count}", count=len(fixed))]
    else:
        sentences = [
            tr_n(
                "The weight of a new ray, with s = {count} fixed ray whose weight is {total}",
                "The weight of a new ray, with s = {count} fixed rays whose weights add up to {total}",
                len(fixed),
                total=significant(float(fixed.sum())),
            )
        ]
    if rays.uncertainty:
        sentences.append(tr("The stated errors of the control make μ/m about {ratio:.2f}", ratio=rays.uncertainty))
    headers = [tr("If the fixed bearings"), tr("Formula"), tr("Weight"), tr("Weight of the sum equation")]
    sheet.grid(wording.caption(*sentences), headers, rows, 2)


def _equations(sheet: Sheet, rays: StationSet, notation: Notation) -> None:
    without_z, shift = reduced(rays.new_rays, float(rays.fixed_weights.sum())), rays.shift
    new_rows, nothing = iter(rays.new_rays.design), np.zeros(0)
    rows: list[list[str | Cell]] = []
    for target, is_fixed, weight, absolute in zip(
        rays.targets, rays.is_fixed, rays.weights, rays.absolute, strict=True
    ):
        coefficients = nothing if is_fixed else next(new_rows)
        term, residual = (None, "") if rays.is_planned else (absolute, notation.deviation(absolute + shift))
        full = notation.equation("v = z", coefficients, rays.unknowns, term)
        short_form = "" if is_fixed else notation.equation("v′ =", coefficients, rays.unknowns, term)
        rows.append([target, full, short_form, f"{weight:.3f}", residual])
    term = None if rays.is_planned else without_z.absolute[-1]
    total = notation.equation("[pv′] =", without_z.design[-1], rays.unknowns, term)
    sum_weight = Cell(wording.signed(without_z.weights[-1], 3), strong=True)
    rows.append([Cell(tr("Sum"), strong=True), "", total, sum_weight, ""])
    caption = tr(
        "The equations at the adjusted coordinates, in {angle_unit}, with dx and dy in {length_unit}",
        angle_unit=notation.units.small_angle,
        length_unit=notation.step,
    )
    headers = [tr("Ray to"), tr_in("equation", "Full"), tr_in("equation", "Reduced"), tr("Weight p"), "v"]
    sheet.grid(caption, headers, rows, 3)
    formula = "z = −[pv′]/[p]"
    if not rays.is_planned:
        formula += f" = {notation.deviation(shift)} {notation.small}".replace(" ″", "″")
    sentences = [
        tr(
            "The reduced equations have no z, and give the same coordinates and cofactors as the full ones. "
            "Afterwards {formula}.",
            formula=formula,
        )
    ]
    if len(rays.new_rays.weights) == 1:
        weight = new_ray_weight(rays.fixed_weights, 0.0, float(rays.new_rays.weights[0]))
        sentences.append(
            tr(
                "With one new ray, the two reduced equations are that ray alone with the weight {weight:.3f}.",
                weight=weight,
            )
        )
    sheet.say(wording.paragraph(*sentences))


def _estimates(sheet: Sheet, rays: StationSet, notation: Notation) -> None:
    first, second = rays.estimates
    fewer = max(len(rays.fixed_weights) - 1, 0)
    rows = [
        ["m₁", tr("all residuals"), notation.square(rays.square_sum), str(rays.redundancy), notation.sd(first)],
        [
            "m₂",
            tr("the reduced equations, without [pδδ]"),
            notation.square(rays.square_sum - rays.fixed_square_sum),
            str(rays.redundancy - fewer),
            notation.sd(second),
        ],
    ]
    caption = tr(
        "The error of a reading, from the whole network; a priori {sd}. Both are unbiased, and m₁ is the one to report",
        sd=notation.units.show_small_angle(rays.unit_sd),
    )
    headers = [tr("Estimate"), tr_in("estimate", "From"), "[pvv]", tr("Redundancy"), f"m [{notation.small}]"]
    sheet.grid(caption, headers, rows, 2)
