"""Starkl's layouts that give a point an error circle."""

import math
from dataclasses import replace

from neupunkt.figures.close_up import TURN, CloseUp, indexed
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.equivalence_planes import fictitious_rays
from neupunkt.messages import msg, tr, tr_in
from neupunkt.methods.direction_vectors import polygon_of
from neupunkt.methods.equivalence import Equivalent, Polygon
from neupunkt.methods.equivalent_project import equivalent_text, target_names
from neupunkt.methods.surroundings import surroundings, unit_sd
from neupunkt.model.units import Units
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording

_CAPTIONS = (
    msg("Of all ellipses with the same strength L, the circle has the shortest major axis. Its vector polygon closes."),
    msg("In an intersection, equally long rays that divide half a turn evenly will do."),
    msg("A resection needs a regular polygon of vectors, but not of targets. Drag the first, and the others follow."),
)


def show_layouts(sheet: Sheet) -> None:
    sheet.intro = tr(
        "An error circle is the best that a given effort can buy. These layouts of control points give one, "
        "with the strength that this point has now."
    )
    result, point = sheet.result, sheet.point
    units, here = result.network.settings.units, surroundings(result, point)
    closed = Polygon(polygon_of(result, point).length, 0j)
    rays, step = round(sheet.slider("rays", tr("Rays s"), 3, 2, 12, 1)), wording.steps(sheet, _CAPTIONS)
    intersection, resection = Equivalent(closed, "intersection", rays), Equivalent(closed, "resection", max(rays, 3))
    if (dragged := sheet.dragged("target")) and 0.1 < math.hypot(*dragged) < 100:
        resection = replace(resection, centroid=resection.semi_axes[0] * (1 / complex(dragged[1], -dragged[0]) - 1))
    sheet.figures(*(_layout(here.name, layout, units, step) for layout in (intersection, resection)))
    comparison = tr(
        "{point} now has the standard ellipse {ellipse}. The same strength, in one of these layouts, gives a circle "
        "of radius {radius}.",
        point=here.name,
        ellipse=wording.ellipse(units, here.covariance),
        radius=wording.error(units, unit_sd(result, point) * math.sqrt(2 / closed.length)),
    )
    rule = tr("With three targets A, B and C the rule is PA · BC = PB · CA = PC · AB.") if resection.rays == 3 else ""
    sheet.say(wording.paragraph(comparison, rule))
    if resection.at_infinity.any():
        sheet.warn(tr("One target of the resection has gone to infinity, where it only orients the set."))
    sheet.buttons(
        Action(tr("Open the intersection as project"), open=equivalent_text(result, point, intersection, optimal=True)),
        Action(tr("Open the resection as project"), open=equivalent_text(result, point, resection, optimal=True)),
    )


def _layout(name: str, layout: Equivalent, units: Units, step: int) -> Drawing:
    """In units of the rays of the regular layout."""
    strength, is_resection, letter = layout.semi_axes[0], layout.kind == "resection", target_names(name, 1)[0][0]
    description = tr("A layout of control points that gives {point} an error circle.", point=name)
    title = tr("Resection") if is_resection else tr("Intersection")
    panel = CloseUp(title, description, 1.5 * TURN, step, (340, 340), bars=1)
    panel.scale_bar(strength * units.length_m, units.length, tr_in("scale bar", "map"))
    panel.line(24 * panel.pixel * TURN, "blue", 1.8, filled=True)
    panel.new_point(name, side=-1j)
    panel.step = 3 if is_resection else 2
    first = complex(panel.cut_short(0j, layout.offsets[:1] * strength)[0])
    fictitious_rays(panel, layout, letter, strength)
    if is_resection:
        panel.handle("target", first, tr("The target {target}", target=indexed(letter, 1)))
    return panel
