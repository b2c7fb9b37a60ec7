"""Puts the means of each set-up into the network."""

import math

from neupunkt.formats.fieldbook.agreement import MeanedSight, preview, summary
from neupunkt.formats.fieldbook.book import SHOT_KINDS, Setup
from neupunkt.formats.fieldbook.rounds import Sight, in_face_one, sets_of
from neupunkt.formats.import_context import Preview
from neupunkt.messages import BadValueError, coded
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.kinds import ZENITH, Kind
from neupunkt.model.units import Units

# Means keep two places more than the finest instrument records, so that the project text stays readable.
_ANGLE_PLACES, _SECOND_PLACES, _LENGTH_PLACES = 7, 3, 6


def usable_setups(setups: list[Setup], builder: NetworkBuilder) -> list[Setup]:
    """Without the shots that can give no observation, and the set-ups that have no others."""
    usable = []
    for setup in setups:
        shots = []
        for shot in setup.shots:
            if setup.can_use(shot):
                shots.append(shot)
            elif shot.readings:
                message = coded(
                    "shot-to-own-station",
                    "This shot has the name of its own station, {station}, so it is left out.",
                    station=setup.station,
                )
                builder.report(message, "warning", shot.line)
            else:
                message = coded("shot-without-reading", "This shot holds no reading, so it is left out.")
                builder.report(message, "warning", shot.line)
        if shots:
            usable.append(Setup(setup.line, setup.station, shots))
    return usable


def add_setups(setups: list[Setup], builder: NetworkBuilder) -> list[Preview]:
    meaned = []
    for setup in setups:
        for number, sights in enumerate(sets_of(setup.shots)):
            builder.new_setup()
            if number:
                message = coded(
                    "circle-turned",
                    "The circle was turned at {station}, so a new set of directions begins here.",
                    station=setup.station,
                )
                builder.report(message, "note", sights[0].first_shot.line)
            meaned += [_add_sight(setup.station, sight, builder) for sight in sights]
    if any(sight.shot_count > 1 for sight in meaned):
        builder.report(summary(meaned, builder.settings.units), "note", setups[0].line)
    return [preview(meaned, len(setups), builder.source, builder.settings.units)] if meaned else []


def check_zeniths(setups: list[Setup], builder: NetworkBuilder) -> None:
    zeniths = [in_face_one(shot).values[ZENITH] for setup in setups for shot in setup.shots if ZENITH in shot.readings]
    if len(zeniths) > 2 and all(math.sin(zenith) < 0.5 for zenith in zeniths):
        message = coded(
            "zeniths-near-zero", "All vertical readings are near zero, so they look like elevation angles. Check that."
        )
        builder.report(message, "warning", 1)


def _add_sight(station: str, sight: Sight, builder: NetworkBuilder) -> MeanedSight:
    first, shot_count = sight.first_shot, len(sight.pointings)
    builder.line = first.line
    if sight.is_apart:
        message = coded(
            "shot-contradicts-earlier",
            "This shot from {station} to {target} contradicts an earlier one, so it is kept apart from their "
            "mean. Check whether it is a blunder, or another point of the same name.",
            station=station,
            target=first.target,
        )
        builder.report(message, "warning")
    means = {kind: mean for kind in SHOT_KINDS if (mean := sight.mean(kind))}
    try:
        for kind, mean in means.items():
            builder.observe(
                kind,
                station,
                first.target,
                _rounded(kind, mean.value, builder.settings.units) if shot_count > 1 else mean.value,
                instrument_height=first.instrument_height_m if kind.spatial else 0.0,
                target_height=first.target_height_m if kind.spatial else 0.0,
            )
    except BadValueError as error:
        builder.report(error)
    return MeanedSight(station, first.target, shot_count, means)


def _rounded(kind: Kind, value: float, units: Units) -> float:
    if not kind.angular:
        unit, places = units.length_m, _LENGTH_PLACES
    elif units.angle == "dms":
        unit, places = units.small_angle_rad, _SECOND_PLACES
    else:
        unit, places = units.angle_rad, _ANGLE_PLACES
    return round(value / unit, places) * unit
