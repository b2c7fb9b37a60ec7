"""What the page's forms need to know of the project."""

from collections.abc import Sequence

from neupunkt.bridge.encoding import Json
from neupunkt.formats.npt.entries import further_lengths
from neupunkt.formats.npt.sight_lines import SIGHT_KINDS
from neupunkt.model.kinds import ANGLE, LEVELLED, ZENITH, Kind
from neupunkt.model.units import AngleUnit, LengthUnit, Units

_MOST_NAMES = 2000
_LENGTH_UNITS: dict[LengthUnit, str] = {"m": "metres", "ft": "feet", "usft": "US survey feet"}
_ANGLE_UNITS: dict[AngleUnit, str] = {"gon": "gon", "deg": "degrees", "dms": "deg-min-sec"}


def form_hints(units: Units, names: Sequence[str]) -> Json:
    lengths = [
        {"id": unit, "label": label, "small": Units(length=unit).small_length} for unit, label in _LENGTH_UNITS.items()
    ]
    angles = [
        {"id": unit, "label": label, "small": Units(angle=unit).small_angle} for unit, label in _ANGLE_UNITS.items()
    ]
    return {
        "axes": units.axes,
        "units": {"length": units.length, "angle": units.angle},
        "unitChoices": {"length": lengths, "angle": angles},
        "names": names[:_MOST_NAMES],
        "kinds": list(map(_kind, SIGHT_KINDS.values())),
    }


def _kind(kind: Kind) -> Json:
    if kind.angular:
        decimal, sexagesimal = ("98.7654", "89-12-30") if kind is ZENITH else ("123.4567", "123-45-06")
        examples = {"gon": decimal, "deg": decimal, "dms": sexagesimal}
    else:
        examples = dict.fromkeys(_LENGTH_UNITS, "-1.204" if kind is LEVELLED else "251.306")
    return {
        "keyword": kind.keyword,
        "label": str(kind.label),
        "dimension": "angle" if kind.angular else "length",
        "backsight": kind is ANGLE,
        "lengths": further_lengths(kind),
        "examples": examples,
    }
