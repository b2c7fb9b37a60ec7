"""Puts the means of each set-up into the network, and shows how well its faces and rounds agree."""

import math

from neupunkt.formats.fieldbook.rounds import ANGULAR, QUANTITIES, Mean, Setup, Sight
from neupunkt.formats.import_context import Preview
from neupunkt.messages import BadValueError
from neupunkt.messages.numbers import trimmed
from neupunkt.model import kinds
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.problems import counted
from neupunkt.model.units import Units

_KINDS = dict(
    zip(QUANTITIES, (kinds.DIRECTION, kinds.ZENITH, kinds.SLOPE, kinds.DISTANCE, kinds.LEVELLED), strict=True)
)
_COMPARED = ("direction", "zenith", "distance")
_MOST_PREVIEW_ROWS = 500
# Means keep two places more than the finest word has, so that the project text stays readable.
_ANGLE_PLACES, _LENGTH_PLACES = 7, 6


def add_setups(setups: list[Setup], builder: NetworkBuilder) -> Preview:
    units, rows = builder.settings.units, []
    compared: list[tuple[str, list[Mean | None]]] = []
    for setup in setups:
        for number, sights in enumerate(setup.sets()):
            builder.new_setup()
            if number:
                message = f"The circle was turned at {setup.station}, so a new set of directions begins here."
                builder.report(message, "note", sights[0].shots[0].line)
            for sight in sights:
                means = _add_sight(setup.station, sight, builder)
                own = [means["direction"], means["zenith"], means["slope"] or means["distance"]]
                compared.append((f"{setup.station} → {sight.shots[0].target}", own))
                rows.append(_row(setup.station, sight, own, builder))
    if len(compared) < (shot_count := sum(len(setup.shots) for setup in setups)):
        builder.report(_summary(shot_count, compared, units), "note", setups[0].line)
    small = (units.small_angle, units.small_angle, units.small_length)
    headers = [
        f"{name} {what} [{unit}]"
        for name, unit in zip(("Hz", "V", "Distance"), small, strict=True)
        for what in ("I − II", "spread")
    ]
    caption = f"{builder.source or 'The text'}: {counted(len(rows), 'sight')} from {counted(len(setups), 'set-up')}"
    caption += ". I − II is the difference of the faces, and the spread is the range of the rounds"
    caption += f". The first {_MOST_PREVIEW_ROWS} are shown" * (len(rows) > _MOST_PREVIEW_ROWS)
    return Preview(caption, ["Station", "Target", "Shots", *headers], rows[:_MOST_PREVIEW_ROWS], 2)


def _add_sight(station: str, sight: Sight, builder: NetworkBuilder) -> dict[str, Mean | None]:
    first, units = sight.shots[0], builder.settings.units
    builder.line = first.line
    if sight.is_apart:
        builder.report(
            f"This shot from {station} to {first.target} contradicts an earlier one, so it is kept apart from their "
            "mean. Check whether it is a blunder, or another point of the same name.",
            "warning",
        )
    means = {quantity: sight.mean(quantity) for quantity in QUANTITIES}
    try:
        for quantity, mean in means.items():
            if mean is None:
                continue
            kind = _KINDS[quantity]
            unit, places = (units.angle_rad, _ANGLE_PLACES) if kind.angular else (units.length_m, _LENGTH_PLACES)
            if kind.angular and units.angle == "dms":
                unit, places = units.small_angle_rad, 3
            value = mean.value % math.tau if quantity == "direction" else mean.value
            builder.observe(
                kind,
                station,
                first.target,
                round(value / unit, places) * unit if len(sight.shots) > 1 else value,
                instrument_height=first.instrument_height_m if kind.spatial else 0.0,
                target_height=first.target_height_m if kind.spatial else 0.0,
            )
    except BadValueError as error:
        builder.report(error)
    return means


def _row(station: str, sight: Sight, means: list[Mean | None], builder: NetworkBuilder) -> list[str]:
    units, cells = builder.settings.units, [station, sight.shots[0].target, str(len(sight.shots))]
    for quantity, mean in zip(_COMPARED, means, strict=True):
        unit = units.small_angle_rad if quantity in ANGULAR else units.small_length_m
        places = (2 if units.angle == "gon" else 1) if quantity in ANGULAR else units.small_length_decimals
        values = (mean.face_difference, mean.spread) if mean else (math.nan, math.nan)
        cells += ["" if math.isnan(value) else trimmed(value / unit, places, places) for value in values]
    return cells


def _summary(shot_count: int, compared: list[tuple[str, list[Mean | None]]], units: Units) -> str:
    sentences = [f"{counted(shot_count, 'shot')} are meaned to {counted(len(compared), 'sight')}."]
    for title, name in (("Largest face difference", "face_difference"), ("Largest spread of the rounds", "spread")):
        parts = []
        for index, quantity in enumerate(_COMPARED):
            sizes = [(abs(getattr(means[index], name, math.nan)), sight) for sight, means in compared]
            if known := [own for own in sizes if not math.isnan(own[0])]:
                size, sight = max(known)
                parts.append(f"{quantity} {units.show_small(size, angular=quantity in ANGULAR)} ({sight})")
        sentences += [f"{title}: {', '.join(parts)}."] * bool(parts)
    return " ".join([*sentences, "The preview lists every sight."])
