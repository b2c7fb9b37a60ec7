"""Adds the point or the observation of a form to a project text."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from neupunkt.formats.npt.context import Context
from neupunkt.formats.npt.form_fields import FieldError, Fields
from neupunkt.formats.npt.lines import (
    OBSERVATIONS,
    after_header,
    end_of,
    errors_of,
    find,
    insert,
    place_for_point,
    words_of,
)
from neupunkt.formats.npt.reader import conventions, read_npt
from neupunkt.formats.npt.sight_lines import SIGHT_KINDS
from neupunkt.formats.npt.unit_choice import adopt_unit
from neupunkt.formats.npt.words import as_word
from neupunkt.model.kinds import ANGLE, DISTANCE, LEVELLED, SLOPE, ZENITH, Kind
from neupunkt.model.problems import ProblemError

_COORDINATES = ("first", "second", "height")


def further_lengths(kind: Kind) -> tuple[str, ...]:
    """What an observation of this kind may have beside its value. Each is a field's key and a word of the text."""
    return ("length",) if kind is LEVELLED else ("hi", "ht") if kind.spatial else ()


def add_point(lines: list[str], edit: Mapping[str, Any]) -> int:
    fields = Fields(edit, conventions("\n".join(lines)))
    name, is_fixed = fields.name("name", "the point's name"), edit.get("role") == "fixed"
    given = {key: metres for key in _COORDINATES if not math.isnan(metres := fields.length(key))}
    if ("first" in given) != ("second" in given):
        raise FieldError("second" if "first" in given else "first", "Give both coordinates, or neither.")
    if is_fixed and not given:
        raise FieldError("first", "Fixed control needs its coordinates, or a height. Otherwise make it a new point.")
    if given:
        adopt_unit(lines, fields.units.length)
    index = place_for_point(lines)
    there = _conventions_at(lines, index)
    by_axis = {axis: (key, sign) for key, (axis, sign) in zip(_COORDINATES, fields.units.columns, strict=True)}
    values = [
        fields.length_word(key, sign * by_axis[axis][1] * given[key], there)
        for axis, sign in there.units.columns
        if (key := by_axis[axis][0]) in given
    ]
    words = [f"point {as_word(name)}", *["height"] * (len(values) == 1), *values, *["fixed"] * is_fixed]
    insert(lines, index, "  ".join(words) + _as_typed(fields, given, there))
    if _contradicts_earlier(lines, index, name):
        raise FieldError("name", f"The project has a point {name} already, with other values. Choose another name.")
    return index


def _contradicts_earlier(lines: list[str], index: int, name: str) -> bool:
    mentions = sorted([*find(lines, "units", "order"), *find(lines, "point", name=name)])
    before = errors_of("\n".join(lines[at] for at in mentions if at != index))
    return len(errors_of("\n".join(lines[at] for at in mentions))) > len(before)


def add_observation(lines: list[str], edit: Mapping[str, Any]) -> int:
    fields, kind = Fields(edit, conventions("\n".join(lines))), SIGHT_KINDS[edit["kind"]]
    station, *sighted = _names(fields, kind)
    value = _value(fields, kind)
    lengths = {
        key: metres for key in further_lengths(kind) if not math.isnan(metres := fields.length(key, with_unit=True))
    }
    if lengths.get("length", 1) <= 0:
        raise FieldError("length", "The length of the run must be above zero. Leave it empty if it is not known.")
    sd, precision = fields.precision("sd", angular=kind.angular)
    is_planned = math.isnan(value)
    if is_planned and precision and precision.ppm:
        raise FieldError("sd", "A planned length has no value for the ppm to act on. Give a plain length, or none.")
    if kind is LEVELLED and fields.text("sdPerKm"):
        if sd:
            raise FieldError("sdPerKm", "Give this or the standard deviation of the run, not both.")
        sd = _sd_of_run(lines, fields, lengths.get("length"))
    typed_lengths = [*["value"] * (not kind.angular and not is_planned), *lengths]
    if typed_lengths:
        adopt_unit(lines, fields.units.length)
    if kind.angular and not is_planned:
        adopt_unit(lines, fields.units.angle)

    def line_at(index: int) -> str:
        there = _conventions_at(lines, index)
        if is_planned:
            word = "?"
        else:
            word = (
                fields.angle_word("value", value, kind, there)
                if kind.angular
                else fields.length_word("value", value, there)
            )
        options = [f"{key} {fields.length_word(key, metres, there)}" for key, metres in lengths.items()]
        words = [f"  {kind.keyword:<6} {' '.join(map(as_word, sighted))}", word, *options, *[f"sd {sd}"] * bool(sd)]
        return "  ".join(words) + _as_typed(fields, typed_lengths, there)

    return _insert_sight(lines, station, kind, line_at, is_planned=is_planned)


def _names(fields: Fields, kind: Kind) -> list[str]:
    names: dict[str, str] = {}
    for key in ("station", "backsight", "target") if kind is ANGLE else ("station", "target"):
        name = fields.name(key, f"the {key}")
        if name in names:
            raise FieldError(key, f"{name} is the {names[name]} already. Name another point.")
        names[name] = key
    return list(names)


def _value(fields: Fields, kind: Kind) -> float:
    """NaN for a planned one."""
    if fields.text("value", "the value, or ? for a planned one") == "?":
        return math.nan
    value = fields.angle("value", kind) if kind.angular else fields.length("value")
    if kind in (DISTANCE, SLOPE) and value < 1e-6:
        raise FieldError("value", f"A {kind.label} must be above zero.")
    if kind is ZENITH and value < 0:
        raise FieldError("value", "A zenith angle lies between zero and a full circle. Is this an elevation angle?")
    return value


def _sd_of_run(lines: list[str], fields: Fields, length_m: float | None) -> str:
    """From that of 1 km, which becomes the project's if it has none. Empty if the project's default gives it."""
    word, per_km = fields.precision("sdPerKm", angular=False)
    if per_km is None or per_km.ppm:
        raise FieldError("sdPerKm", "Give a plain length, such as 2 mm.")
    if length_m is None:
        raise FieldError("length", "Fill in the length of the run, since its standard deviation follows from it.")
    stated = [words for index in find(lines, "sd") if "levelling" in (words := words_of(lines[index].lower()))]
    if not stated:
        insert(lines, after_header(lines), f"sd     levelling {word}")
    is_default = all(words[words.index("levelling") + 1 :][:1] == [word.lower()] for words in stated)
    return "" if is_default else f"{1e3 * per_km.constant * math.sqrt(length_m / 1e3):.4g}mm"


def _conventions_at(lines: list[str], index: int) -> Context:
    return conventions("\n".join(lines), "\n".join(lines[:index]))


def _as_typed(fields: Fields, keys: Iterable[str], there: Context) -> str:
    """A comment that keeps converted lengths as they stand in the field book."""
    typed = [fields.text(key) for key in keys if not fields.text(key)[-1].isalpha()]
    is_converted = typed and fields.units.length != there.units.length
    return f"  # typed as {'  '.join(typed)} {fields.units.length}" if is_converted else ""


def _insert_sight(
    lines: list[str], station: str, kind: Kind, line_at: Callable[[int], str], *, is_planned: bool
) -> int:
    """Under the station's last `station` line, so that a direction joins the set that is there."""
    stations = find(lines, "station")
    visits = [
        (start, next((other for other in stations if other > start), len(lines)))
        for start in find(lines, "station", name=station)
    ]
    if is_planned:
        # A sight from an eccentric set-up cannot be planned.
        visits = [(start, end) for start, end in visits if not find(lines[start:end], r"eccentric\s+station")]
    with_directions = [(start, end) for start, end in visits if kind.keyword == "dir" and find(lines[start:end], "dir")]
    for start, end in (with_directions or visits)[-1:]:
        index = start + 1 + max(find(lines[start + 1 : end], *OBSERVATIONS), default=-1) + 1
        for place in (index, start + 1):
            if _keeps_covariances(lines, place, line := line_at(place)):
                return insert(lines, place, line)
    return insert(lines, end_of(lines), f"station {as_word(station)}", line_at(end_of(lines)))


def _keeps_covariances(lines: list[str], index: int, line: str) -> bool:
    """A covariance counts values back from its own line, so a new value in their midst would shift it."""
    if not find(lines[index:], "covariance"):
        return True
    try:
        before, after = read_npt("\n".join(lines)), read_npt("\n".join([*lines[:index], line, *lines[index:]]))
    except ProblemError:
        return False
    return np.array_equal(
        before.observations.sd, after.observations.sd[after.observations.line != index + 1], equal_nan=True
    )
