"""What a column can hold, and what that is called."""

from dataclasses import dataclass
from typing import NamedTuple

from neupunkt.messages import Message, msg, msg_in
from neupunkt.model import kinds
from neupunkt.model.units import AXIS_LABELS

SINGLE_KINDS = {
    "direction": kinds.DIRECTION,
    "angle": kinds.ANGLE,
    "azimuth": kinds.AZIMUTH,
    "zenith": kinds.ZENITH,
    "distance": kinds.DISTANCE,
    "slope": kinds.SLOPE,
    "dh": kinds.LEVELLED,
}
KIND_OF = SINGLE_KINDS | dict(zip(("vector-east", "vector-north", "vector-height"), kinds.VECTOR, strict=True))
ANGULAR = tuple(meaning for meaning, kind in KIND_OF.items() if kind.angular)
MEASURED = (*KIND_OF, "value")
AXES = ("east", "north", "height", "west", "south")
NUMERIC = (*MEASURED, *AXES, "length", "hi", "ht")
FEET = ("feet", "ft", "usft")

# What a user may say that a column holds. These words are public, as answers to `--column`.
POINT_COLUMNS = ("point", "east", "north", "height", "fixed", "label")
OBSERVATION_COLUMNS = ("station", "target", "backsight", *SINGLE_KINDS, "length", "hi", "ht", "set")
ANSWERS = (*POINT_COLUMNS, *OBSERVATION_COLUMNS, "sd", "ignore")


class _Name(NamedTuple):
    """As it stands alone, and as it stands within a sentence."""

    heading: Message
    noun: Message


_NAMES = {
    "point": _Name(msg_in("column", "Point"), msg_in("column", "point")),
    "east": _Name(msg_in("column", "East"), AXIS_LABELS["east"]),
    "north": _Name(msg_in("column", "North"), AXIS_LABELS["north"]),
    "west": _Name(msg_in("column", "West"), AXIS_LABELS["west"]),
    "south": _Name(msg_in("column", "South"), AXIS_LABELS["south"]),
    "height": _Name(msg_in("column", "Height"), AXIS_LABELS["height"]),
    "fixed": _Name(msg_in("column", "Fixed"), msg_in("column", "fixed")),
    "label": _Name(msg_in("column", "Label"), msg_in("column", "label")),
    "station": _Name(msg_in("column", "Station"), msg_in("column", "station")),
    "target": _Name(msg_in("column", "Target"), msg_in("column", "target")),
    "backsight": _Name(msg("Backsight"), msg("backsight")),
    "direction": _Name(msg_in("column", "Direction"), kinds.DIRECTION.label),
    "angle": _Name(msg_in("column", "Angle"), kinds.ANGLE.label),
    "azimuth": _Name(msg_in("column", "Azimuth"), kinds.AZIMUTH.label),
    "zenith": _Name(msg("Zenith angle"), kinds.ZENITH.label),
    "distance": _Name(msg("Horizontal distance"), msg("horizontal distance")),
    "slope": _Name(msg("Slope distance"), kinds.SLOPE.label),
    "dh": _Name(msg("Height difference"), kinds.LEVELLED.label),
    "vector-east": _Name(msg("Vector east"), KIND_OF["vector-east"].label),
    "vector-north": _Name(msg("Vector north"), KIND_OF["vector-north"].label),
    "vector-height": _Name(msg("Vector height"), KIND_OF["vector-height"].label),
    "length": _Name(msg("Length of the levelling line"), msg("length of the levelling line")),
    "hi": _Name(msg("Instrument height"), msg("instrument height")),
    "ht": _Name(msg("Target height"), msg("target height")),
    "set": _Name(msg_in("column", "Set"), msg_in("column", "set")),
    "type": _Name(msg_in("column", "Type"), msg_in("column", "type")),
    "value": _Name(msg_in("column", "Value"), msg_in("column", "value")),
    "unit": _Name(msg_in("column", "Unit"), msg_in("column", "unit")),
}
_UNKNOWN = _Name(msg_in("column", "Unknown"), msg_in("column", "unknown"))
HEADINGS = {meaning: name.heading for meaning, name in _NAMES.items()} | {
    "sd": msg("Standard deviation"),
    "ignore": msg("Not used"),
}


@dataclass
class Column:
    """`meaning` is empty for a column that is not used. For a standard deviation, it is that of its value."""

    index: int
    text: str
    meaning: str
    unit: str = ""
    is_sd: bool = False

    @property
    def heading(self) -> Message:
        if self.is_sd and self.meaning:
            return self.noun
        return HEADINGS.get(self.meaning or "ignore", _UNKNOWN.heading)

    @property
    def noun(self) -> Message:
        noun = _NAMES.get(self.meaning, _UNKNOWN).noun
        return msg("sd {quantity}", quantity=noun) if self.is_sd else noun
