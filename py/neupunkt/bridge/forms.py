"""What the page's forms need to know of the project."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from neupunkt.formats.npt.entries import further_lengths
from neupunkt.formats.npt.sight_lines import SIGHT_KINDS
from neupunkt.messages import Message, msg, verbatim
from neupunkt.model.kinds import Kind
from neupunkt.model.units import AXIS_LABELS, AngleUnit, LengthUnit, Units

if TYPE_CHECKING:
    from neupunkt.bridge import protocol

_MOST_NAMES = 2000
_LENGTH_UNITS: dict[LengthUnit, Message] = {"m": msg("metres"), "ft": msg("feet"), "usft": msg("US survey feet")}
_ANGLE_UNITS: dict[AngleUnit, Message] = {"gon": verbatim("gon"), "deg": msg("degrees"), "dms": msg("deg-min-sec")}


def form_hints(units: Units, names: Sequence[str]) -> protocol.FormHints:
    first, second = (str(AXIS_LABELS[axis]) for axis in units.axes)
    return {
        "axes": (first, second),
        "units": {"length": units.length, "angle": units.angle},
        "unitChoices": {
            "length": [
                {"id": unit, "label": str(label), "small": Units(length=unit).small_length}
                for unit, label in _LENGTH_UNITS.items()
            ],
            "angle": [
                {"id": unit, "label": str(label), "small": Units(angle=unit).small_angle}
                for unit, label in _ANGLE_UNITS.items()
            ],
        },
        "names": names[:_MOST_NAMES],
        "kinds": list(map(_kind, SIGHT_KINDS.values())),
    }


def _kind(kind: Kind) -> protocol.KindHint:
    return {
        "keyword": kind.keyword,
        "label": str(kind.label),
        "dimension": "angle" if kind.angular else "length",
        "backsight": kind.form == "angle",
        "lengths": further_lengths(kind),
        "examples": _examples(kind),
    }


def _examples(kind: Kind) -> Mapping[str, str]:
    if not kind.angular:
        return dict.fromkeys(_LENGTH_UNITS, "251.306" if kind.ranged else "-1.204")
    decimal, sexagesimal = ("123.4567", "123-45-06") if kind.horizontal_angle else ("98.7654", "89-12-30")
    return {"gon": decimal, "deg": decimal, "dms": sexagesimal}
