"""Jordan's tables for an intersection by angles from fixed sides."""

import math

from neupunkt.messages import msg, tr, tr_in
from neupunkt.methods.fixed_rays import AngleRays
from neupunkt.methods.sum_equation import Equations, estimate
from neupunkt.methods.surroundings import surroundings
from neupunkt.views.sheet import Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.book_notation import Notation
from neupunkt.views.study.oriented_figures import intersection_figure, rays_at_the_point

_CAPTIONS = (
    msg("The fixed sides join known points, so their bearings follow from the coordinates."),
    msg("Each angle, laid off clockwise from its fixed side, gives an observed bearing to the new point."),
    msg("Magnified, the observed rays miss each other. Each gives one equation v = a dx + b dy + l."),
    msg("The adjusted point makes the weighted squares of the residuals least."),
)


def show_angles(sheet: Sheet, rays: AngleRays) -> None:
    units, here = sheet.result.network.settings.units, surroundings(sheet.result, sheet.point)
    notation, step, equations = Notation(units), wording.steps(sheet, _CAPTIONS), rays.equations
    sheet.figures(intersection_figure(here, rays, units, step), rays_at_the_point(here, rays, units, step))
    rows = [
        [
            tr("{station}, from {reference}", station=rays.stations[index], reference=rays.references[index]),
            *(notation.angle(part[index]) for part in (rays.fixed_bearings, rays.angles, rays.bearings)),
            *map(notation.coefficient, equations.design[index]),
            notation.deviation(equations.absolute[index]),
            f"{equations.weights[index]:.2f}",
            notation.deviation(rays.residuals[index]),
        ]
        for index in range(len(rays.stations))
    ]
    headers = [tr("Angle at"), tr("Fixed bearing"), tr("Angle"), tr("Bearing"), "a", "b", "l", "p", "v"]
    sheet.grid(_of_the_equations(here.name, rays, notation), headers, rows)
    sheet.say(
        tr(
            "An angle is a set with one fixed ray, s = 1, so it has half the weight of a single direction: s/(s + "
            "1) = 1/2."
        )
    )
    if rays.is_planned:
        sheet.say(tr("The angles are only planned, so there are no residuals and no estimate of their error."))
    elif equations.unknowns is None:
        sheet.say(
            tr("These angles alone do not fix {point}, so they give no estimate of their error.", point=here.name)
        )
    else:
        _estimates(sheet, here.name, rays, notation)


def _of_the_equations(name: str, rays: AngleRays, notation: Notation) -> str:
    unit = notation.units.small_angle
    if rays.approximate:
        return tr(
            "The equations at the given coordinates of {point}: a and b in {angle_unit} per {length_unit}, l "
            "and v in {angle_unit}",
            point=name,
            angle_unit=unit,
            length_unit=notation.step,
        )
    return tr(
        "The equations at the adjusted coordinates of {point}: a and b in {angle_unit} per {length_unit}, l and "
        "v in {angle_unit}",
        point=name,
        angle_unit=unit,
        length_unit=notation.step,
    )


def _estimates(sheet: Sheet, name: str, rays: AngleRays, notation: Notation) -> None:
    def row(title: str, equations: Equations) -> list[str]:
        unknowns, cofactors, redundancy = equations.unknowns, equations.cofactors, len(equations.weights) - 2
        if unknowns is None or cofactors is None:
            return [title, *[""] * 5]
        sd = estimate(equations.square_sum(unknowns), redundancy)
        errors = [
            "" if sd is None else wording.error(notation.units, sd * math.sqrt(cofactor))
            for cofactor in cofactors.diagonal()
        ]
        return [title, notation.square(equations.square_sum(unknowns)), str(redundancy), notation.sd(sd), *errors]

    rows = [row(tr("every angle"), rays.equations)]
    sentences = [
        tr("The error of an angle")
        if rays.are_all_observations
        else tr("The error of an angle, from these angles alone")
    ]
    if len(set(rays.stations)) < len(rays.stations):
        rows.append(row(tr("one mean ray from each station"), rays.merged))
        sentences.append(tr("Both ways give the same {point}; merging only hides a check", point=name))
    headers = [
        tr_in("estimate", "From"),
        "[pvv]",
        tr("Redundancy"),
        f"m [{notation.small}]",
        tr("Error in x"),
        tr("Error in y"),
    ]
    sheet.grid(wording.caption(*sentences), headers, rows)
