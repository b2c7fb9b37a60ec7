"""Jordan's tables for an intersection by angles from fixed sides."""

import math

import numpy as np

from neupunkt.figures.close_up import CloseUp, error_ellipse, joined, major_of
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.lettering import short
from neupunkt.methods.fixed_rays import AngleRays
from neupunkt.methods.sum_equation import Equations, estimate
from neupunkt.methods.surroundings import Surroundings, surroundings
from neupunkt.model.units import Units
from neupunkt.views.sheet import Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.oriented_set import Notation

_SIZE = (340, 300)
_CAPTIONS = (
    "The fixed sides join known points, so their bearings follow from the coordinates.",
    "Each angle, laid off clockwise from its fixed side, gives an observed bearing to the new point.",
    "Magnified, the observed rays miss each other. Each gives one equation v = a dx + b dy + l.",
    "The adjusted point makes the weighted squares of the residuals least.",
)


def show_angles(sheet: Sheet, rays: AngleRays) -> None:
    units, here = sheet.result.network.settings.units, surroundings(sheet.result, sheet.point)
    notation, step, equations = Notation(units), sheet.steps(_CAPTIONS), rays.equations
    sheet.figures(_plan(here, rays, units, step), _close(here, rays, units, step))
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


def _plan(here: Surroundings, rays: AngleRays, units: Units, step: int) -> Drawing:
    stations, references = rays.station_offsets, rays.reference_offsets
    description = f"The fixed sides, the angles and the rays to {here.name}."
    panel = CloseUp("The intersection", description, [0j, *stations, *references], step, _SIZE, bars=1)
    panel.map_scales(units)
    panel.line(joined(stations, references), "ink", 1.5)
    known = dict(zip([*rays.stations, *rays.references], [*stations.tolist(), *references.tolist()], strict=True))
    panel.points(list(known.values()), symbol="triangle-up", size=10)
    for name, place in known.items():
        panel.name(place, name, side=place)
    panel.step = 2
    panel.line(joined(stations, 0j), "blue", 1.5, "dash")
    panel.new_point(here.name, side=-complex(stations.sum()))
    for index, station in enumerate(stations):
        radius = panel.pixel * (20 + 8 * rays.stations[:index].count(rays.stations[index]))
        arc = station + radius * np.exp(1j * (rays.fixed_bearings[index] + np.linspace(0, rays.angles[index], 40)))
        onwards = 1j * (arc[-1] - station) / radius
        panel.line(arc, "purple", 1.2)
        panel.line([arc[-1] - 9 * panel.pixel * onwards, arc[-1]], "purple", 1.2, arrow=True)
    return panel


def _close(here: Surroundings, rays: AngleRays, units: Units, step: int) -> Drawing:
    along = np.exp(1j * (np.angle(-rays.station_offsets) - rays.residuals))
    feet = 1j * along * (rays.station_offsets / along).imag
    reach = 1.3 * max(major_of(here.covariance), float(np.abs(feet).max()), abs(rays.approximate), 1e-6)
    description = f"The observed rays as they pass {here.name}, and its error ellipse."
    panel = CloseUp("At the point, magnified", description, reach * np.array([-1 - 1j, 1 + 1j]), step, _SIZE, bars=1)
    panel.scale_bar(units.small_length_m, units.small_length)
    panel.step = 3
    panel.line(joined(feet - 0.95 * reach * along, feet + 0.95 * reach * along), "ink", 1.2)
    for start, way, station in zip((feet - 0.95 * reach * along).tolist(), along.tolist(), rays.stations, strict=True):
        panel.label(start, f"from {short(station)}", side=-way)
    if rays.approximate:
        panel.points([rays.approximate], ["approximate"], "muted", "x", away_from=0j)
    panel.step = 4
    panel.line(error_ellipse(here.covariance), "blue", 1.8, filled=True)
    panel.new_point(here.name)
    return panel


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
