"""The conventions and assumptions that the numbers of a result follow, a sentence for each."""

from neupunkt.adjustment.reductions import is_reduced, usual_height_m
from neupunkt.adjustment.result import Result
from neupunkt.adjustment.significance import DETECTION_LEVEL, DETECTION_POWER
from neupunkt.figures.network_map import ellipse_statement
from neupunkt.geodesy.projection import Projection
from neupunkt.messages import msg, tr
from neupunkt.model.settings import Settings
from neupunkt.model.units import AXIS_LABELS, Units

_LENGTH_UNITS = {"m": msg("metres"), "ft": msg("international feet"), "usft": msg("US survey feet")}
_ANGLE_UNITS = {"gon": msg("gon"), "deg": msg("degrees"), "dms": msg("degrees, minutes and seconds")}


def conventions(result: Result) -> list[str]:
    settings, units = result.network.settings, result.network.settings.units
    lines = [
        *_units(units),
        tr("A residual is the adjusted value minus the observed one."),
        tr("Standard deviations of results are one sigma, a posteriori: multiplied by the σ₀ ratio.")
        if result.is_scaled
        else tr("Standard deviations of results are one sigma, a priori: as the stated errors give them."),
        tr("{ellipses} are shown.", ellipses=ellipse_statement(result)),
        tr(
            "A test at the level of {level:.1%} finds a detectable error (the minimal detectable bias) {power:.0%} "
            "of the time.",
            level=DETECTION_LEVEL,
            power=DETECTION_POWER,
        ),
        _earth(settings),
    ]
    if settings.projection:
        lines.append(_grid(result, settings.projection))
    elif settings.level_m is not None:
        lines.append(tr("Lengths are reduced to the height {height}.", height=units.show_length(settings.level_m, 1)))
    if settings.hidden_lines == "directions":
        lines.append(tr("Hidden lines enter without their correlations, and without their distances."))
    elif settings.hidden_lines != "rigorous":
        lines.append(tr("Hidden lines enter without their correlations."))
    if result.has_control_errors:
        lines.append(tr("The stated errors of fixed points are propagated into the results, and are not scaled."))
    if settings.tolerance_m:
        tolerance = units.show_small_length(settings.tolerance_m)
        lines.append(tr("The tolerance on the standard major semi-axis is {tolerance}.", tolerance=tolerance))
    return lines


def _units(units: Units) -> list[str]:
    first, second = (AXIS_LABELS[axis] for axis in units.axes)
    length, angle = _LENGTH_UNITS[units.length], _ANGLE_UNITS[units.angle]
    return [
        tr(
            "Coordinates are {first_axis} and {second_axis} in {unit}.",
            first_axis=first,
            second_axis=second,
            unit=length,
        ),
        tr("Angles are in {unit}, clockwise. Bearings count from north.", unit=angle)
        if units.clockwise
        else tr("Angles are in {unit}, anticlockwise. Bearings count from north.", unit=angle),
    ]


def _earth(settings: Settings) -> str:
    if settings.refraction is not None:
        return tr(
            "Zenith angles allow for the earth's curvature, with a refraction of {coefficient:g}.",
            coefficient=settings.refraction,
        )
    return tr("Zenith angles take the earth as flat.") if is_reduced(settings) else tr("The earth is taken as flat.")


def _grid(result: Result, projection: Projection) -> str:
    units = result.network.settings.units
    return tr(
        "The grid is {projection}. Sights are reduced to the ellipsoid and the grid, with {height} for a point that "
        "has no height, and heights counted from {geoid_height} above the ellipsoid.",
        projection=projection.describe(),
        height=units.show_length(usual_height_m(projection, result.linear_model.coordinates), 0),
        geoid_height=units.show_length(projection.geoid_m, 1),
    )
