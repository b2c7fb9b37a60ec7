"""The coordinates in a GSI file. They are control only if the user says so."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.formats.import_context import ImportContext, Preview
from neupunkt.messages import BadValueError, listing
from neupunkt.messages.numbers import trimmed
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import counted
from neupunkt.model.units import HEIGHT

Origin = Literal["station", "stored", "shot"]

_SAME_M = 1e-6
_PREVIEW_ROWS = 8


@dataclass(frozen=True)
class Position:
    """Of a station, of a stored point, or as the instrument computed it from a shot."""

    line: int
    name: str
    coordinates: tuple[float, ...]
    origin: Origin


def add_positions(
    positions: list[Position], builder: NetworkBuilder, context: ImportContext, others: Sequence[Network]
) -> list[Preview]:
    positions = [position for position in positions if not all(map(math.isnan, position.coordinates))]
    stated = [position for position in positions if position.origin != "shot"]
    use = "start"
    if stated:
        text = f"The file states coordinates for {listing(dict.fromkeys(own.name for own in stated), 4)}."
        use = context.ask("gsi_points", text, stated[0].line, assumed="start")
    if use == "ignore" or not positions:
        return []
    unusable = _why_no_starting_values(positions, others)
    if unusable and use == "start":
        builder.report(f"{unusable}, so the coordinates of stations and shots are left out.", "note", positions[0].line)
        stated = [position for position in stated if position.origin == "stored"]
    if use == "start":
        elsewhere = {point.name for other in others for point in other.points if not np.isnan(point.coordinates).all()}
        stated = [position for position in stated if position.name not in elsewhere]
    chosen = _one_each(stated, builder, context, is_control=use == "fixed")
    for position in positions if not unusable else ():
        chosen.setdefault(position.name, position)
    for position in chosen.values():
        builder.line = position.line
        is_fixed = use == "fixed" and position.origin != "shot"
        roles = [Role.FIXED if is_fixed and not math.isnan(value) else Role.NEW for value in position.coordinates]
        try:
            builder.declare(position.name, position.coordinates, roles)
        except BadValueError as error:
            builder.report(error)
    return [_preview(list(chosen.values()), builder)] * bool(chosen)


def _why_no_starting_values(positions: list[Position], others: Sequence[Network]) -> str:
    """Starting values in the wrong frame do more harm than none."""
    if all(position.origin == "stored" for position in positions):
        return ""
    if any(not np.isnan(other.given).all() for other in others):
        return "Another file gives coordinates"
    names_at: dict[tuple[float, ...], set[str]] = {}
    for position in positions:
        if position.origin == "station" and not math.isnan(position.coordinates[0]):
            names_at.setdefault(position.coordinates[:HEIGHT], set()).add(position.name)
    alike = next((names for names in names_at.values() if len(names) > 1), None)
    return f"The stations {listing(sorted(alike))} stand at the same placeholder coordinates" if alike else ""


def _one_each(
    stated: list[Position], builder: NetworkBuilder, context: ImportContext, *, is_control: bool
) -> dict[str, Position]:
    by_name: dict[str, list[Position]] = {}
    for position in stated:
        by_name.setdefault(position.name, []).append(position)
    apart = {}
    for name, own in by_name.items():
        axes = [
            [value for value in axis if not math.isnan(value)]
            for axis in zip(*(one.coordinates for one in own), strict=True)
        ]
        if (size_m := max(max(axis) - min(axis) for axis in axes if axis)) > _SAME_M:
            apart[name] = size_m
    takes_last = False
    if apart:
        sizes = [f"{name} by {builder.settings.units.show_small_length(size_m)}" for name, size_m in apart.items()]
        text = f"Points are stored more than once, and their coordinates differ: {listing(sizes)}."
        line = by_name[next(iter(apart))][1].line
        takes_last = context.ask("gsi_repeats", text, line, assumed=None if is_control else "first") == "last"
    chosen = {}
    for name, own in by_name.items():
        ordered = own[::-1] if takes_last else own
        coordinates = tuple(
            next((value for value in axis if not math.isnan(value)), NAN)
            for axis in zip(*(one.coordinates for one in ordered), strict=True)
        )
        chosen[name] = Position(ordered[0].line, name, coordinates, ordered[0].origin)
    return chosen


def _preview(positions: list[Position], builder: NetworkBuilder) -> Preview:
    units = builder.settings.units
    rows = [
        [own.name, *("" if math.isnan(value) else trimmed(value / units.length_m, 5, 3) for value in own.coordinates)]
        for own in positions[:_PREVIEW_ROWS]
    ]
    headers = ["Point", *(f"{axis} [{units.length}]" for axis in ("East", "North", "Height"))]
    return Preview(f"{builder.source or 'The text'}: coordinates of {counted(len(positions), 'point')}", headers, rows)
