"""A line of a GSI file as words of fixed width, and each word's value."""

import math
import re

from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.values import parse_number, parse_packed
from neupunkt.geodesy.angles import DEGREE, GON
from neupunkt.messages import BadValueError, coded, quoted
from neupunkt.model.units import METRES_PER, AngleUnit, LengthUnit, Units

# By the unit digit: what one step of the last place is.
_METRES = {"0": 1e-3, "6": 1e-4, "8": 1e-5}
_FEET = {"1": 1e-3, "7": 1e-4}
_RADIANS = {"2": GON / 1e5, "3": DEGREE / 1e5, "5": math.tau / 6400 / 1e4}
_PACKED = "4"
_HEAD = re.compile(r"\d\d[\d.]{4}[+-]")
_DIGITS = re.compile(r"[0-9]+")
# In these, a running number follows the index.
_NUMBERED = ("11", "41")

# Each word by its index.
Record = dict[int, str]


def split_record(line: str) -> Record:
    width = 23 if line.startswith("*") else 15
    line = line.removeprefix("*")
    record: Record = {}
    for start in range(0, len(line), width + 1):
        word = line[start : start + width]
        if len(word) < width:
            raise BadValueError(
                coded(
                    "gsi-word-cut-short",
                    "The word {word} is cut short. Check that the file was copied whole.",
                    word=quoted(word),
                )
            )
        if not _HEAD.match(word) or line[start + width : start + width + 1].strip():
            raise BadValueError(
                coded(
                    "gsi-malformed-word",
                    "{word} is not a GSI word. Each has {width} characters, with its sign in the seventh place.",
                    word=quoted(word),
                    width=width,
                )
            )
        index = int(word[: 3 if word[2] != "." and word[:2] not in _NUMBERED else 2])
        if index in record:
            raise BadValueError(
                coded("gsi-word-twice", "Word {index} stands twice on this line. Is a line end missing?", index=index)
            )
        record[index] = word
    return record


def text_of(word: str) -> str:
    return word[7:].strip().lstrip("0") or "0"


def is_in_metres(record: Record, index: int) -> bool:
    return index in record and record[index][5] in _METRES


def is_in_feet(record: Record, index: int) -> bool:
    return index in record and record[index][5] in _FEET


class Values:
    """Metres and radians, NaN for a word that is absent or dashed out. It keeps the first units that it meets."""

    def __init__(self, context: ImportContext) -> None:
        self.context = context
        self.line = 0
        self._length_unit: LengthUnit | None = None
        self._angle_unit: AngleUnit | None = None

    @property
    def units(self) -> Units:
        return Units(self._length_unit or "m", self._angle_unit or "gon")

    def length(self, record: Record, index: int) -> float:
        if (count := _count(record, index)) is None:
            return math.nan
        digit = record[index][5]
        if digit not in _METRES and digit not in _FEET:
            raise BadValueError(
                coded(
                    "gsi-wrong-unit-digit",
                    "Word {index} is a length, but its unit digit is {digit}. Check the line.",
                    index=index,
                    digit=quoted(digit),
                )
            )
        unit = "m" if digit in _METRES else self.context.foot(self.line)
        self._length_unit = self._length_unit or unit
        return count * (_METRES | _FEET)[digit] * METRES_PER[unit]

    def angle(self, record: Record, index: int) -> float:
        if (count := _count(record, index)) is None:
            return math.nan
        digit = record[index][5]
        if digit == _PACKED:
            radians = math.copysign(parse_packed("{}.{:05d}".format(*divmod(abs(count), 100_000))), count)
        elif digit in _RADIANS:
            radians = count * _RADIANS[digit]
        else:
            raise BadValueError(
                coded(
                    "gsi-wrong-unit-digit",
                    "Word {index} is an angle, but its unit digit is {digit}. Check the line.",
                    index=index,
                    digit=quoted(digit),
                )
            )
        if abs(radians) > math.tau + 1e-9:
            raise BadValueError(
                coded(
                    "angle-beyond-full-circle",
                    "Word {index} is more than a full circle. Check its digits and its unit digit.",
                    index=index,
                )
            )
        self._angle_unit = self._angle_unit or ("dms" if digit == _PACKED else "deg" if digit == "3" else "gon")
        return radians

    def coded_height(self, record: Record, index: int) -> float:
        """A height typed into a code record: thousandths, unless it has a decimal point."""
        word = record.get(index, "-")
        if word.endswith("-"):
            return math.nan
        if word[5] != ".":
            return self.length(record, index)
        value = parse_number(word[6] + text_of(word), decimal_comma=True)
        return value if "." in word[7:] or "," in word[7:] else value / 1e3


def _count(record: Record, index: int) -> int | None:
    word = record.get(index, "-")
    if word.endswith("-"):
        return None
    if not _DIGITS.fullmatch(word[7:].lstrip()):
        raise BadValueError(
            coded(
                "gsi-not-digits",
                "Word {index} should hold digits, but holds {content}. Check the line.",
                index=index,
                content=quoted(word[7:]),
            )
        )
    return int(word[6] + word[7:].lstrip())
