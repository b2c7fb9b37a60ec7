"""The view of equivalent intersections and resections."""

import cmath
import math
from dataclasses import replace

import numpy as np

from neupunkt.figures.close_up import indexed, significant
from neupunkt.figures.equivalence_planes import angle_symbol, map_panel, real_reduction, squared_panel, vector_panel
from neupunkt.messages import msg, tr, tr_in, tr_n
from neupunkt.methods.direction_vectors import RealVectors, polygon_of, real_vectors
from neupunkt.methods.equivalence import FEWEST_RAYS, Equivalent, Fix
from neupunkt.methods.equivalent_project import equivalent_text, target_names
from neupunkt.methods.surroundings import Surroundings, surroundings, unit_sd
from neupunkt.model.units import Units, plan_headers
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording

CITATION = msg(
    "L. Starkl, Über eine allgemeine Äquivalenztheorie bei der trigonometrischen Einzelpunkteinschaltung. "
    "Österreichische Zeitschrift für Vermessungswesen 46 (1958), no. 3, pp. 75–85."
)
# Of the larger circle's radius. A hand could never hit a tip exactly, so the auxiliary point jumps to one this near.
_SNAP = 0.04
_FARTHEST_DRAG = 10.0


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "Whatever fixed this point, a plain intersection or resection could have given it the same error "
        "ellipse. Move the sliders: the fictitious control (red) wanders, and the ellipse (blue) stays put."
    )
    sheet.citation = str(CITATION)
    result, point = sheet.result, sheet.point
    units, here, polygon = result.network.settings.units, surroundings(result, point), polygon_of(result, point)
    options = {"intersection": tr("Intersection"), "resection": tr("Resection")}
    kind: Fix = "resection" if sheet.choice("kind", tr("Replace by"), options) == "resection" else "intersection"
    rays = round(sheet.slider("rays", tr("Rays s"), FEWEST_RAYS[kind], FEWEST_RAYS[kind], 12, 1))
    phase = sheet.slider("phase", tr("Phase φ"), 120, 0, 360 if kind == "intersection" else 720, 1, "°")
    limacon = sheet.toggle("limacon", tr("Limaçon"))
    step = sheet.steps(_captions(here.name, kind))
    equivalent = _with_auxiliary(Equivalent(polygon, kind, rays, math.radians(phase)), sheet.dragged("auxiliary"))
    real, letter = real_vectors(result, point), target_names(here.name, 1)[0][0]
    sheet.figures(
        map_panel(here, equivalent, letter, units, step),
        vector_panel(equivalent, units, step),
        squared_panel(equivalent, real, units, step, limacon=limacon),
    )
    for index in np.flatnonzero(equivalent.at_infinity).tolist():
        sheet.warn(
            tr(
                "{target} has gone to infinity, since the auxiliary point lies on {tip}. It may be on any bearing, "
                "and only orients the set.",
                target=indexed(letter, index + 1),
                tip=indexed("E", index + 1),
            )
        )
    sd = unit_sd(result, point)
    statement = _statement(here, equivalent, sd, units)
    sheet.say(wording.paragraph(statement, _of_the_real_polygon(here, equivalent, real)))
    sheet.buttons(Action(tr("Open as project"), open=equivalent_text(result, point, equivalent)))
    _targets(sheet, here, equivalent, letter, units)
    _readings(sheet, equivalent, sd, units)


def _with_auxiliary(equivalent: Equivalent, dragged: tuple[float, float] | None) -> Equivalent:
    if dragged is None or equivalent.kind != "resection":
        return equivalent
    place, radius = complex(dragged[1], dragged[0]), equivalent.semi_axes[0]
    place *= radius * min(1, _FARTHEST_DRAG / (abs(place) or 1))
    tips = equivalent.reduced
    nearest = complex(tips[np.abs(tips - place).argmin()])
    return replace(equivalent, centroid=-(nearest if abs(nearest - place) < _SNAP * radius else place))


def _statement(here: Surroundings, equivalent: Equivalent, sd: float, units: Units) -> str:
    error = significant(sd / units.small_angle_rad) + (" mgon" if units.angle == "gon" else "″")
    ellipse = wording.ellipse(units, here.covariance)
    if equivalent.kind == "intersection":
        rays = tr_n("{count} ray to {point}", "{count} rays to {point}", equivalent.rays, point=here.name)
    else:
        rays = tr_n("{count} direction at {point}", "{count} directions at {point}", equivalent.rays, point=here.name)
    if equivalent.is_total:
        return tr(
            "Total equivalence: {rays}, each with an error of m = {error}, give the same standard ellipse: {ellipse}.",
            rays=rays,
            error=error,
            ellipse=ellipse,
        )
    return tr(
        "Partial equivalence: {rays}, each with an error of m = {error}, give the same standard ellipse: {ellipse}.",
        rays=rays,
        error=error,
        ellipse=ellipse,
    )


def _of_the_real_polygon(here: Surroundings, equivalent: Equivalent, real: RealVectors | None) -> str:
    if real is None:
        return tr("The real observations are too many to draw their polygon.")
    if real.give_the_ellipse:
        return tr("The polygon of the real observations has the same length L as theirs, and the same end E.")
    reduction = real_reduction(equivalent.polygon, real)
    if reduction > 1:
        held = tr(
            "The polygon of the real observations, drawn {reduction} times smaller, describes {point} with its "
            "neighbours held, so it need not end at E.",
            reduction=reduction,
            point=here.name,
        )
    else:
        held = tr(
            "The polygon of the real observations describes {point} with its neighbours held, so it need not end at E.",
            point=here.name,
        )
    return wording.paragraph(held, tr("The ellipse and the fictitious rays take in the errors of the whole network."))


def _targets(sheet: Sheet, here: Surroundings, equivalent: Equivalent, letter: str, units: Units) -> None:
    rows = []
    for number, offset in enumerate(equivalent.offsets.tolist(), start=1):
        cells = [tr_in("bearing", "any"), "∞", "", ""]
        if not cmath.isnan(offset):
            sight = [wording.bearing(units, cmath.phase(offset)), wording.distance(units, abs(offset))]
            cells = [*sight, *wording.coordinates(units, here.place + offset)]
        rows.append([indexed(letter, number), *cells])
    headers = [
        tr("Target"),
        tr("Bearing from {point}", point=here.name),
        tr("Distance"),
        *plan_headers(units),
    ]
    sheet.grid(tr("The fictitious control"), headers, rows)


def _readings(sheet: Sheet, equivalent: Equivalent, sd: float, units: Units) -> None:
    polygon, unit = equivalent.polygon, (units.small_angle_rad / units.length_m) ** 2
    lengths = (
        (tr("p₂, to the south"), polygon.focal_radius(math.pi), tr("error in north")),
        (tr("p₁, to the north"), polygon.focal_radius(0), tr("error in east")),
        ("AH = (L − W)/2", (polygon.length - polygon.gap) / 2, tr("major semi-axis")),
        ("AF = (L + W)/2", (polygon.length + polygon.gap) / 2, tr("minor semi-axis")),
    )
    rows = [
        [name, gives, significant(length / unit, 4), wording.error(units, sd / math.sqrt(length))]
        for name, length, gives in lengths
    ]
    caption = tr(
        "Readings in the squared plane, where L = {length} and W = {gap}",
        length=significant(polygon.length / unit, 4),
        gap=significant(polygon.gap / unit * (not polygon.is_circle), 4),
    )
    headers = [tr("Length"), tr("Gives"), f"[({angle_symbol(units)}/{units.length})²]", tr("m / √length")]
    sheet.grid(caption, headers, rows, 2)


def _captions(name: str, kind: Fix) -> list[str]:
    division = {
        "intersection": tr(
            "Divide half of the turn into s equal parts, beginning where the phase says. That gives the points A and B."
        ),
        "resection": tr(
            "Divide the whole of the turn into s equal parts, beginning where the phase says. That gives the points "
            "A and B."
        ),
    }
    vectors = {
        "intersection": tr("The arrows from S to the points E are the fictitious direction vectors r."),
        "resection": tr(
            "The fictitious direction vectors r run from any auxiliary point P₀′ to the points E. Drag it."
        ),
    }
    return [
        tr(
            "Map: {point} with its real sights, its error ellipse, and the pedal curve (purple), which gives the "
            "error on each bearing.",
            point=name,
        ),
        tr(
            "Squared plane: square each real direction vector, which doubles its bearing, and lay them head to "
            "tail. The length L and the end point E decide the ellipse."
        ),
        tr(
            "A halves P₀′E, whose length is W. The circle of radius L/2 about P₀′ gives F, H and K; AH and AF are "
            "the weights along the two axes."
        ),
        tr(
            "The ellipse through K with foci P₀′ and E cuts the north axis at p₁ and p₂. They read crosswise: p₁ "
            "gives the error in east, and p₂ that in north."
        ),
        tr("Vector plane: draw two circles about S, with radii a = √((L + W)/s) and b = √((L − W)/s)."),
        division[kind],
        tr(
            "Go from each A along the minor axis and from its B along the major. They meet at E, on the "
            "equivalence ellipse, which has the shape of the error ellipse."
        ),
        vectors[kind],
        tr(
            "Their squares, taken from S, lie on one ellipse. Laid head to tail they too have the length L and end "
            "at E."
        ),
        tr("Map: each vector points at a fictitious control point, and the longer the vector, the nearer the point."),
    ]
