"""Jordan's tables for an intersection by angles from fixed sides."""

import math

from neupunkt.methods.fixed_rays import AngleRays
from neupunkt.methods.sum_equation import Equations, estimate
from neupunkt.methods.surroundings import surroundings
from neupunkt.views.sheet import Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.book_notation import Notation
from neupunkt.views.study.oriented_figures import intersection_figure, rays_at_the_point

_CAPTIONS = (
    "The fixed sides join known points, so their bearings follow from the coordinates.",
    "Each angle, laid off clockwise from its fixed side, gives an observed bearing to the new point.",
    "Magnified, the observed rays miss each other. Each gives one equation v = a dx + b dy + l.",
    "The adjusted point makes the weighted squares of the residuals least.",
)


def show_angles(sheet: Sheet, rays: AngleRays) -> None:
    units, here = sheet.result.network.settings.units, surroundings(sheet.result, sheet.point)
    notation, step, equations = Notation(units), sheet.steps(_CAPTIONS), rays.equations
    sheet.figures(intersection_figure(here, rays, units, step), rays_at_the_point(here, rays, units, step))
    rows = [
        [
            f"{rays.stations[index]}, from {rays.references[index]}",
            *(notation.angle(part[index]) for part in (rays.fixed_bearings, rays.angles, rays.bearings)),
            *map(notation.coefficient, equations.design[index]),
            notation.deviation(equations.absolute[index]),
            f"{equations.weights[index]:.2f}",
            notation.deviation(rays.residuals[index]),
        ]
        for index in range(len(rays.stations))
    ]
    about = "given" if rays.approximate else "adjusted"
    caption = (
        f"The equations at the {about} coordinates of {here.name}: a and b in {units.small_angle} per {notation.step}, "
        f"l and v in {units.small_angle}"
    )
    sheet.grid(caption, ["Angle at", "Fixed bearing", "Angle", "Bearing", "a", "b", "l", "p", "v"], rows)
    sheet.say(
        "An angle is a set with one fixed ray, s = 1, so it has half the weight of a single direction: s/(s + 1) = 1/2."
    )
    if rays.is_planned:
        sheet.say("The angles are only planned, so there are no residuals and no estimate of their error.")
    elif equations.unknowns is None:
        sheet.say(f"These angles alone do not fix {here.name}, so they give no estimate of their error.")
    else:
        _estimates(sheet, here.name, rays, notation)


def _estimates(sheet: Sheet, name: str, rays: AngleRays, notation: Notation) -> None:
    def row(title: str, equations: Equations) -> list[str]:
        unknowns, cofactors, redundancy = equations.unknowns, equations.cofactors, len(equations.weights) - 2
        if unknowns is None or cofactors is None:
            return [title, *[""] * 5]
        sd = estimate(equations.square_sum(unknowns), redundancy)
        errors = [
            "" if sd is None else wording.error(notation.units, sd * math.sqrt(own)) for own in cofactors.diagonal()
        ]
        return [title, notation.square(equations.square_sum(unknowns)), str(redundancy), notation.sd(sd), *errors]

    rows = [row("every angle", rays.equations)]
    caption = "The error of an angle" + ", from these angles alone" * (not rays.are_all_observations)
    if len(set(rays.stations)) < len(rays.stations):
        rows.append(row("one mean ray from each station", rays.merged))
        caption += f". Both ways give the same {name}; merging only hides a check"
    sheet.grid(caption, ["From", "[pvv]", "Redundancy", f"m [{notation.small}]", "Error in x", "Error in y"], rows)
