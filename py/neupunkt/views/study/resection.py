"""The view of a three-point resection from uncertain control."""

import math
from dataclasses import replace

import numpy as np

from neupunkt.figures.close_up import significant
from neupunkt.figures.resection_figure import at_the_point, construction, named
from neupunkt.messages import listing, msg, tr, tr_in
from neupunkt.methods.resection import Resection, resection_of
from neupunkt.methods.surroundings import Surroundings, surroundings
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import Units
from neupunkt.views.sheet import Action, Sheet
from neupunkt.views.study import wording

CITATION = msg(
    "F. Ackerl, Die Fehlerellipse des Neupunktes beim Rückwärtseinschnitt aus fehlerhaften Festpunkten. "
    "Schweizerische Zeitschrift für Vermessung, Kulturtechnik und Photogrammetrie 47 (1949), no. 5."
)
_CAPTIONS = (
    msg("P sees A and M under the angle α, and M and B under the angle β."),
    msg("Each angle puts P on a circle through M. C and D lie opposite M on the two circles."),
    msg("P is the foot of the perpendicular from M on CD. P′ is M mirrored in that line."),
    msg("O is the centre of the third circle, through A, B and P."),
    msg("Of a control point's error only the part R across its ray counts. Moving it along the ray changes nothing."),
    msg(
        "An error of A or its ray moves P at right angles to P′D, one of B at right angles to P′C, and one of M at "
        "right angles to PO."
    ),
    msg("The squares of the three bars add up to the square of the point error, and together they give the ellipse."),
    msg(
        "On the danger circle through A, M and B the three circles become one, and the point is lost. Drag P to it, "
        "well away from the control."
    ),
)


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "A three-point resection has no check, so its accuracy must be predicted. Each control point and its "
        "ray can move the new point along one line only. Drag P to try another place; the project does not "
        "change."
    )
    sheet.citation = str(CITATION)
    result, point = sheet.result, sheet.point
    units, here, adjusted = result.network.settings.units, surroundings(result, point), resection_of(result, point)
    step, shown = wording.steps(sheet, _CAPTIONS), adjusted
    if (dragged := sheet.dragged("at")) and min(abs(complex(*dragged[::-1]) - at) for at in adjusted.control) > 1e-3:
        shown = replace(adjusted, place=complex(*dragged[::-1]))
    figure = construction(adjusted, shown, here.name, units, step)
    try:
        warning = wording.danger_warning(units, shown, here.name)
    except ProblemError:
        sheet.figures(figure, at_the_point(None, units, step))
        raise
    sheet.figures(figure, at_the_point(shown, units, step))
    if warning:
        sheet.warn(warning)
    away = wording.distance(units, shown.from_danger_circle)
    ellipse = wording.ellipse(units, shown.covariance)
    if shown is adjusted:
        where = tr("{point} is {distance} from the danger circle.", point=here.name, distance=away)
        sheet.say(wording.paragraph(where, _comparison(here, adjusted, ellipse, units)))
    else:
        sheet.say(
            tr(
                "In this trial place, {distance} from the danger circle, the standard ellipse would be {ellipse}.",
                distance=away,
                ellipse=ellipse,
            )
        )
        sheet.buttons(Action(tr("Back to where {point} is", point=here.name), settings={"at": None}))
    if lost := [name for name, place in shown.auxiliary_points.items() if place is None]:
        sheet.say(
            tr(
                "{points}: at infinity, since P is in line with two control points. That does no harm.",
                points=listing(lost),
            )
        )
    _coefficients(sheet, shown, units)
    _derivatives(sheet, shown, units)


def _comparison(here: Surroundings, resection: Resection, ellipse: str, units: Units) -> str:
    if np.abs(resection.covariance - here.covariance).max() <= 1e-3 * here.covariance.trace():
        return tr("The closed form gives the standard ellipse {ellipse}, and so does the adjustment.", ellipse=ellipse)
    return tr(
        "The closed form gives the standard ellipse {ellipse}. It takes the three points as independent of each "
        "other and of {point}, which here they are not; the true ellipse is {true_ellipse}.",
        ellipse=ellipse,
        point=here.name,
        true_ellipse=wording.ellipse(units, here.covariance),
    )


def _coefficients(sheet: Sheet, resection: Resection, units: Units) -> None:
    def small(squares: list[float]) -> list[str]:
        return [significant(math.sqrt(square) / units.small_length_m) if square >= 0 else "" for square in squares]

    signed, shares = resection.signed_factors, resection.control_shares + resection.angle_shares
    columns = (
        named(resection),
        [wording.distance(units, length) for length in resection.distances.tolist()],
        [wording.signed(factor, 3) for factor in signed]
        if signed is not None
        else [f"{factor:.3f}" for factor in resection.factors],
        small((resection.cross_errors**2).tolist()),
        small(resection.control_shares.tolist()),
        small(resection.angle_shares.tolist()),
        small(shares.tolist()),
    )
    alpha, beta = (units.show_angle(angle) for angle in resection.angles)
    from_angles = tr("μ of α, β") if not resection.direction_variances[1] else tr("μ of the direction")
    headers = [f"{name} [{units.small_length}]" for name in ("R", "μ = f R", from_angles, tr_in("in a figure", "Bar"))]
    caption = tr("Coefficients for α = {alpha} and β = {beta}, clockwise", alpha=alpha, beta=beta)
    headers = [tr_in("point", "Control"), tr("Distance"), tr("Factor f"), *headers]
    sheet.grid(caption, headers, list(zip(*columns, strict=True)))


def _derivatives(sheet: Sheet, resection: Resection, units: Units) -> None:
    per_unit = np.array([1.0] * 6 + [units.small_angle_rad / units.small_length_m] * 2)
    values = resection.derivatives * per_unit
    inputs = [tr("{axis} of {point}", axis=axis, point=letter) for letter in "ABM" for axis in "xy"] + ["α", "β"]
    rows = [
        [name, *(wording.signed(value, 3) for value in part.tolist())]
        for name, part in (("K", values.real), ("L", values.imag))
    ]
    caption = tr(
        "The derivatives K and L of P's x (north) and y (east). Those by angles are in {length_unit} per {angle_unit}",
        length_unit=units.small_length,
        angle_unit=units.small_angle,
    )
    sheet.grid(caption, ["", *inputs], rows)
