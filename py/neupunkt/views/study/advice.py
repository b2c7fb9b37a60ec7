"""The view of where to measure next."""

import cmath
import math

from neupunkt.figures.close_up import major_of
from neupunkt.messages import listing
from neupunkt.methods.advice import NEAREST, Advice, Candidate, advice_for
from neupunkt.methods.direction_vectors import polygon_of
from neupunkt.methods.equivalence import Polygon
from neupunkt.methods.surroundings import Surroundings, surroundings, unit_sd
from neupunkt.model.problems import ProblemError, counted
from neupunkt.model.units import Units
from neupunkt.views.sheet import Action, Cell, Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.advice_figures import best_next, circle_radius, closing_ray
from neupunkt.views.study.equivalence import CITATION
from neupunkt.views.study.optimal_layouts import show_layouts

_MOST_ROWS = 12
_CAPTIONS = (
    "The ellipse is longest where the observations say least.",
    "Try each sight that is not yet measured. This one shortens the major axis most.",
    "With it the ellipse would be the green one.",
    (
        "One more ray turns the ellipse into a circle if it closes the vector polygon, r² = −E. It runs along the "
        "minor axis, from either of two places."
    ),
)


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "Which one observation would do most for this point? The table ranks those not yet made by how much they "
        "shorten the major axis. Neupunkt does not know which sights are clear."
    )
    sheet.citation = f"The circle and the optimal layouts: {CITATION}"
    result, point = sheet.result, sheet.point
    units, here = result.network.settings.units, surroundings(result, point)
    wording.require_error(here)
    if sheet.choice("show", "Show", {"next": "What to measure next", "layouts": "Optimal layouts"}) == "layouts":
        show_layouts(sheet)
        return
    advice = advice_for(result, point)
    step = sheet.steps(_CAPTIONS)
    best = best_next(sheet, here, advice.candidates[0] if advice.candidates else None, units, step)
    try:
        polygon = polygon_of(result, point)
    except ProblemError:
        sheet.figures(best)
        _ranking(sheet, here, advice, units)
        raise
    sd = unit_sd(result, point)
    sheet.figures(best, closing_ray(here, polygon, sd, units, step))
    _ranking(sheet, here, advice, units)
    _say_closing_ray(sheet, here, polygon, sd, units)


def _ranking(sheet: Sheet, here: Surroundings, advice: Advice, units: Units) -> None:
    before, rows = major_of(here.covariance), []
    for candidate in advice.candidates[:_MOST_ROWS]:
        after = major_of(candidate.covariance)
        cells: list[str | Cell] = [
            Cell("", action=Action("Plan it", edit=candidate.edit)),
            candidate.description,
            units.show_small(candidate.sd, angular=candidate.kind.angular),
            wording.error(units, after),
            wording.signed(100 * (after / before - 1), 1) + " %",
            wording.error(units, math.sqrt(max(candidate.covariance.trace(), 0.0))),
        ]
        rows.append(cells)
    if rows:
        among = f" to the {NEAREST} nearest points" * advice.is_limited
        caption = (
            f"{f'The best {len(rows)} of ' * (len(rows) < len(advice.candidates))}"
            f"{counted(len(advice.candidates), 'further observation')}{among}. Now the major semi-axis is "
            f"{wording.error(units, before)}, and the point error "
            f"{wording.error(units, math.sqrt(here.covariance.trace()))}"
        )
        sheet.grid(caption, ["", "Observation", "With sd", "Major semi-axis", "Change", "Point error"], rows, 2)
        _say_assumptions(sheet, advice.candidates[:_MOST_ROWS])
    else:
        sheet.say(f"There is nothing left to rank for {here.name}. Add a point, or repeat an observation.")
    if advice.changing_the_datum:
        sheet.say(
            f"Not ranked: {counted(advice.changing_the_datum, 'observation')} that would take a freedom, such as the "
            "scale, from this free network. Its ellipses before and after would be in different datums."
        )


def _say_assumptions(sheet: Sheet, shown: list[Candidate]) -> None:
    result, sentences = sheet.result, []
    unstated = {
        str(own.kind.label)
        for own in shown
        if not (own.stated_sd or result.network.settings.precision(own.kind.default.key))
    }
    if unstated:
        sentences.append(
            f"The project states no sd for {listing(f'{label}s' for label in sorted(unstated))}, so it is assumed."
        )
    if result.is_scaled:
        sentences.append(f"Like all others, each sd is multiplied by the σ₀ ratio of {result.sigma0_ratio:.2f}.")
    if sentences:
        sheet.say(" ".join(sentences))


def _say_closing_ray(sheet: Sheet, here: Surroundings, polygon: Polygon, sd: float, units: Units) -> None:
    sheet.heading("One more ray for a circle")
    if polygon.is_circle:
        sheet.say(f"The ellipse of {here.name} is a circle already.")
        return
    offset = 1 / polygon.closing_vector().conjugate()
    nearly = ", or nearly so, since the adjustment does not weigh stated errors of fixed control"
    sheet.say(
        f"A bearing with an sd of {units.show_small_angle(here.direction_sd)} from a fixed point at X or X′, "
        f"{wording.distance(units, abs(offset))} away, would make the ellipse a circle of radius "
        f"{wording.error(units, circle_radius(polygon.length + polygon.gap, sd))}"
        f"{nearly * bool(len(sheet.result.cofactors.control[0]))}."
    )
    rows = [
        [name, wording.bearing(units, cmath.phase(own)), *wording.coordinates(units, here.place + own)]
        for name, own in (("X", offset), ("X′", -offset))
    ]
    sheet.grid("", ["Place", f"Bearing from {here.name}", *wording.coordinate_headers(units)], rows)
