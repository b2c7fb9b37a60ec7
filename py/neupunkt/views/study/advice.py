"""The view of where to measure next."""

import cmath
import math

from neupunkt.figures.close_up import major_of
from neupunkt.messages import listing, msg, tr, tr_n
from neupunkt.methods.advice import NEAREST, Advice, Candidate, advice_for
from neupunkt.methods.direction_vectors import polygon_of
from neupunkt.methods.equivalence import Polygon
from neupunkt.methods.surroundings import Surroundings, surroundings, unit_sd
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import Units, plan_headers
from neupunkt.views.sheet import Action, Cell, Sheet
from neupunkt.views.study import wording
from neupunkt.views.study.advice_figures import best_next, circle_radius, closing_ray
from neupunkt.views.study.equivalence import CITATION
from neupunkt.views.study.optimal_layouts import show_layouts

_MOST_ROWS = 12
# By the key of their default precision.
_PLURALS = {"angle": msg("angles"), "direction": msg("directions"), "distance": msg("distances")}
_CAPTIONS = (
    msg("The ellipse is longest where the observations say least."),
    msg("Try each sight that is not yet measured. This one shortens the major axis most."),
    msg("With it the ellipse would be the green one."),
    msg(
        "One more ray turns the ellipse into a circle if it closes the vector polygon, r² = −E. It runs along the "
        "minor axis, from either of two places."
    ),
)


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "Which one observation would do most for this point? The table ranks those not yet made by how much "
        "they shorten the major axis. Neupunkt does not know which sights are clear."
    )
    sheet.citation = tr("The circle and the optimal layouts: {citation}", citation=CITATION)
    result, point = sheet.result, sheet.point
    units, here = result.network.settings.units, surroundings(result, point)
    wording.require_error(here)
    if (
        sheet.choice("show", tr("Show"), {"next": tr("What to measure next"), "layouts": tr("Optimal layouts")})
        == "layouts"
    ):
        show_layouts(sheet)
        return
    advice = advice_for(result, point)
    step = wording.steps(sheet, _CAPTIONS)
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
            Cell("", action=Action(tr("Plan it"), edit=candidate.edit)),
            str(candidate.description),
            units.show_small(candidate.sd, angular=candidate.kind.angular),
            wording.error(units, after),
            wording.signed(100 * (after / before - 1), 1) + " %",
            wording.error(units, math.sqrt(max(candidate.covariance.trace(), 0.0))),
        ]
        rows.append(cells)
    if rows:
        now = tr(
            "Now the major semi-axis is {major}, and the point error {point_error}",
            major=wording.error(units, before),
            point_error=wording.error(units, math.sqrt(here.covariance.trace())),
        )
        headers = ["", tr("Observation"), tr("With sd"), tr("Major semi-axis"), tr("Change"), tr("Point error")]
        sheet.grid(wording.caption(_what_is_ranked(advice), now), headers, rows, 2)
        _say_assumptions(sheet, advice.candidates[:_MOST_ROWS])
    else:
        sheet.say(
            tr("There is nothing left to rank for {point}. Add a point, or repeat an observation.", point=here.name)
        )
    if advice.changing_the_datum:
        sheet.say(
            tr_n(
                "Not ranked: {count:,} observation that would take a freedom, such as the scale, from this free "
                "network. Its ellipses before and after would be in different datums.",
                "Not ranked: {count:,} observations that would take a freedom, such as the scale, from this free "
                "network. Its ellipses before and after would be in different datums.",
                advice.changing_the_datum,
            )
        )


def _what_is_ranked(advice: Advice) -> str:
    count = len(advice.candidates)
    if count > _MOST_ROWS and advice.is_limited:
        return tr_n(
            "The best {shown} of {count:,} further observation to the {nearest} nearest points",
            "The best {shown} of {count:,} further observations to the {nearest} nearest points",
            count,
            shown=_MOST_ROWS,
            nearest=NEAREST,
        )
    if count > _MOST_ROWS:
        return tr_n(
            "The best {shown} of {count:,} further observation",
            "The best {shown} of {count:,} further observations",
            count,
            shown=_MOST_ROWS,
        )
    if advice.is_limited:
        return tr_n(
            "{count:,} further observation to the {nearest} nearest points",
            "{count:,} further observations to the {nearest} nearest points",
            count,
            nearest=NEAREST,
        )
    return tr_n("{count:,} further observation", "{count:,} further observations", count)


def _say_assumptions(sheet: Sheet, shown: list[Candidate]) -> None:
    result, sentences = sheet.result, []
    defaults = {candidate.kind.default.key for candidate in shown if not candidate.stated_sd}
    if unstated := [_PLURALS[key] for key in sorted(defaults) if not result.network.settings.precision(key)]:
        sentences.append(tr("The project states no sd for {kinds}, so it is assumed.", kinds=listing(unstated)))
    if result.is_scaled:
        sentences.append(
            tr("Like all others, each sd is multiplied by the σ₀ ratio of {ratio:.2f}.", ratio=result.sigma0_ratio)
        )
    if sentences:
        sheet.say(" ".join(sentences))


def _say_closing_ray(sheet: Sheet, here: Surroundings, polygon: Polygon, sd: float, units: Units) -> None:
    sheet.heading(tr("One more ray for a circle"))
    if polygon.is_circle:
        sheet.say(tr("The ellipse of {point} is a circle already.", point=here.name))
        return
    offset = 1 / polygon.closing_vector().conjugate()
    ray_sd, away = units.show_small_angle(here.direction_sd), wording.distance(units, abs(offset))
    radius = wording.error(units, circle_radius(polygon.length + polygon.gap, sd))
    if sheet.result.has_control_errors:
        said = tr(
            "A bearing with an sd of {sd} from a fixed point at X or X′, {distance} away, would make the ellipse a "
            "circle of radius {radius}, or nearly so, since the adjustment does not weigh stated errors of fixed "
            "control.",
            sd=ray_sd,
            distance=away,
            radius=radius,
        )
    else:
        said = tr(
            "A bearing with an sd of {sd} from a fixed point at X or X′, {distance} away, would make the ellipse a "
            "circle of radius {radius}.",
            sd=ray_sd,
            distance=away,
            radius=radius,
        )
    sheet.say(said)
    rows = [
        [name, wording.bearing(units, cmath.phase(way)), *wording.coordinates(units, here.place + way)]
        for name, way in (("X", offset), ("X′", -offset))
    ]
    sheet.grid("", [tr("Place"), tr("Bearing from {point}", point=here.name), *plan_headers(units)], rows)
