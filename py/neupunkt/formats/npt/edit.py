"""Small changes to a project text, as a form, a button or a drag asks for them. All other lines stay as they are."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from neupunkt.formats.npt.lines import OBSERVATIONS, after_header, end_of, find, insert, insert_point, words_of
from neupunkt.formats.npt.reader import conventions, read_npt
from neupunkt.formats.npt.words import Words, as_word, spans
from neupunkt.model.problems import BadValueError, NeupunktError, Problem, quoted
from neupunkt.model.units import trimmed

Edit = Mapping[str, Any]


class Edited(NamedTuple):
    """The new text, and the line that changed."""

    text: str
    line: int


def apply_edit(text: str, edit: Edit) -> Edited:
    """Raises NeupunktError if the change cannot be made, or would bring an error into the text."""
    lines = text.split("\n")
    try:
        index = _EDITS[edit["op"]](lines, edit)
    except BadValueError as error:
        raise NeupunktError(str(error)) from None
    changed = "\n".join(lines)
    # A drag comes many times a second, and writes only numbers of its own.
    if edit["op"] != "move-point" and (faults := _errors(changed)):
        known = {problem.message for problem in _errors(text)}
        if new := [Problem(fault.message) for fault in faults if fault.line == index + 1 or fault.message not in known]:
            raise NeupunktError(new[:1])
    return Edited(changed, index + 1)


def _errors(text: str) -> list[Problem]:
    try:
        read_npt(text)
    except NeupunktError as error:
        return [problem for problem in error.problems if problem.severity == "error"]
    return []


def _field(edit: Edit, key: str, needed: str = "") -> str:
    value = " ".join(str(edit.get(key) or "").split())
    if needed and not value:
        raise BadValueError(f"Fill in {needed}.")
    return value


def _number_field(edit: Edit, key: str) -> str:
    value = _field(edit, key)
    if " " in value or "#" in value or (value and not Words(["", value], "").at_value()):
        raise BadValueError(f"Expected a number such as 12.345, but found {quoted(value)}.")
    return value


def _add_point(lines: list[str], edit: Edit) -> int:
    name = _field(edit, "name", "the point's name")
    first, second, height = (_number_field(edit, key) for key in ("first", "second", "height"))
    if bool(first) != bool(second):
        raise BadValueError("Give both coordinates, or neither.")
    values = [first, second, height] if first else ["height", height] * bool(height)
    words = [f"point {as_word(name)}", *values, "fixed" * (edit.get("role") == "fixed")]
    return insert_point(lines, "  ".join(word for word in words if word))


def _add_observation(lines: list[str], edit: Edit) -> int:
    """Under the station's last `station` line, so that a direction joins the set that is there."""
    kind, station = edit["kind"], _field(edit, "station", "the station")
    names = [_field(edit, "backsight", "the backsight")] if kind == "angle" else []
    names.append(_field(edit, "target", "the target"))
    value, sd = _field(edit, "value", "the value, or ? for a planned one"), _field(edit, "sd").replace(" ", "")
    line = f"  {kind:<6} {' '.join(map(as_word, names))}  {value}" + (f"  sd {sd}" if sd else "")
    stations = find(lines, "station")
    visits = [
        (start, next((other for other in stations if other > start), len(lines)))
        for start in find(lines, "station", name=station)
    ]
    if value == "?":
        # A sight from an eccentric set-up cannot be planned.
        visits = [(start, end) for start, end in visits if not find(lines[start:end], r"eccentric\s+station")]
    with_directions = [(start, end) for start, end in visits if kind == "dir" and find(lines[start:end], "dir")]
    for start, end in (with_directions or visits)[-1:]:
        index = start + 1 + max(find(lines[start + 1 : end], *OBSERVATIONS), default=-1) + 1
        for place in (index, start + 1):
            if _keeps_covariances(lines, place, line):
                return insert(lines, place, line)
    return insert(lines, end_of(lines), f"station {as_word(station)}", line)


def _keeps_covariances(lines: list[str], index: int, line: str) -> bool:
    """A covariance counts values back from its own line, so a new value in their midst would shift it."""
    if not find(lines[index:], "covariance"):
        return True
    try:
        before, after = read_npt("\n".join(lines)), read_npt("\n".join([*lines[:index], line, *lines[index:]]))
    except NeupunktError:
        return False
    return np.array_equal(
        before.observations.sd, after.observations.sd[after.observations.line != index + 1], equal_nan=True
    )


def _put_at(lines: list[str], name: str, at: list[float | None], decimals: int) -> int:
    """Gives the point these east, north and height. None leaves one as it is written."""
    found = find(lines, "point", name=name)
    with_values = [index for index in found if Words(words_of(lines[index])[1:], "").at_value()]
    if not found:
        found = [insert_point(lines, f"point {as_word(name)}")]
    for index in with_values or found[:1]:
        above, line = "\n".join(lines[:index]), lines[index]
        units = conventions("\n".join(lines), above).units
        words, places = Words(words_of(line)[1:], ""), spans(line)
        old = [words.take("") for _ in range(3) if words.at_value()]
        new = [
            written if (value := at[axis]) is None else trimmed(sign * value / units.length_m, decimals, decimals)
            for (axis, sign), written in zip(units.columns, [*old, "-", "-", "-"], strict=False)
        ]
        values = "  ".join(new[:2] if new[2] == "-" else new)
        lines[index] = f"{line[: places[1][1]]}  {values}{line[places[1 + len(old)][1] :]}"
    return index


def _move_point(lines: list[str], edit: Edit) -> int:
    if not math.isfinite(edit["x"] + edit["y"]):
        raise BadValueError("That place is off the map.")
    return _put_at(lines, edit["name"], [edit["x"], edit["y"], None], 2)


def _line_of(lines: list[str], edit: Edit, keywords: tuple[str, ...]) -> tuple[int, list[str]]:
    index = int(edit["line"]) - 1
    words = words_of(lines[index]) if 0 <= index < len(lines) else []
    if not words or words[0] not in keywords:
        raise BadValueError(f"Line {index + 1} has changed since the result was computed. Try again.")
    return index, words


def _switch(lines: list[str], edit: Edit) -> int:
    index, words = _line_of(lines, edit, (*OBSERVATIONS, "hidden"))
    line, places = lines[index], spans(lines[index])
    # The names come first, and a point may be called off.
    first_option = {"angle": 4, "hidden": 2}.get(words[0], 3)
    for position in reversed(range(first_option, len(words))):
        if words[position].lower() == "off":
            line = line[: places[position - 1][1]] + line[places[position][1] :]
    end = spans(line)[-1][1]
    lines[index] = f"{line[:end]}  off{line[end:]}" if edit["off"] else line
    return index


def _release(lines: list[str], edit: Edit) -> int:
    """Makes a weighted point a new one. What is taken off its line stays there as a comment."""
    index, words = _line_of(lines, edit, ("point",))
    marks = [position for position in range(2, len(words)) if words[position].lower() in ("weighted", "sd", "ellipse")]
    if marks:
        start = spans(lines[index])[marks[0]][0]
        lines[index] = f"{lines[index][:start]}# {lines[index][start:]}"
    return index


def _set(lines: list[str], edit: Edit) -> int:
    """Puts in a setting's line, in place of the lines with that keyword unless there may be many."""
    line = _field(edit, "line", "the setting")
    keyword = line.split()[0]
    found = [] if keyword in ("relative", "sd", "estimate") else find(lines, keyword)
    for index in found:
        lines[index] = line + lines[index][spans(lines[index])[-1][1] :]
    return found[0] if found else insert(lines, after_header(lines), line)


_EDITS: dict[str, Callable[[list[str], Edit], int]] = {
    "add-point": _add_point,
    "add-observation": _add_observation,
    "move-point": _move_point,
    "place": lambda lines, edit: _put_at(lines, edit["name"], edit["at"], 2),
    "switch": _switch,
    "release": _release,
    "set": _set,
}
