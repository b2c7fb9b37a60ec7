"""Small changes to a project text, as a form, a button or a drag asks for them. All other lines stay as they are."""

import math
from typing import NamedTuple

from neupunkt.formats.npt.entries import add_observation, add_point
from neupunkt.formats.npt.lines import (
    OBSERVATIONS,
    after_header,
    errors_of,
    find,
    insert,
    place_for_point,
    words_of,
)
from neupunkt.formats.npt.reader import KEYWORDS, conventions
from neupunkt.formats.npt.unit_choice import adopt_unit, state_unit
from neupunkt.formats.npt.words import Words, as_word, spans
from neupunkt.messages import BadValueError, coded, quoted
from neupunkt.messages.numbers import trimmed
from neupunkt.model.edits import ChooseUnit, Edit, MovePoint, PlacePoint, ReleasePoint, SetLine, SwitchObservation
from neupunkt.model.problems import Problem, ProblemError

_DECIMALS = 2


class Edited(NamedTuple):
    """The new text, and the line that changed, if one did."""

    text: str
    line: int | None


def apply_edit(text: str, edit: Edit) -> Edited:
    """Raises ProblemError if the change cannot be made, or would bring an error into the text."""
    lines = text.split("\n")
    try:
        index = _change(lines, edit)
    except BadValueError as error:
        raise ProblemError(error.message) from None
    if index is None:
        return Edited(text, None)
    changed = "\n".join(lines)
    # A drag comes many times a second, and writes only numbers of its own.
    if edit["op"] != "move-point" and (faults := errors_of(changed)):
        known = {problem.message for problem in errors_of(text)}
        if new := [Problem(fault.message) for fault in faults if fault.line == index + 1 or fault.message not in known]:
            raise ProblemError(new[:1])
    return Edited(changed, index + 1)


def _change(lines: list[str], edit: Edit) -> int | None:
    """Returns the index of the line that changed, if one did."""
    match edit["op"]:
        case "add-point":
            return add_point(lines, edit)
        case "add-observation":
            return add_observation(lines, edit)
        case "move-point":
            return _move_point(lines, edit)
        case "place":
            return _place(lines, edit)
        case "switch":
            return _switch(lines, edit)
        case "release":
            return _release(lines, edit)
        case "set":
            return _set(lines, edit)
        case "unit":
            return _choose_unit(lines, edit)


def _put_at(lines: list[str], name: str, at: list[float | None]) -> int:
    """Gives the point these east, north and height. None leaves one as it is written."""
    found = find(lines, "point", name=name)
    with_values = [index for index in found if Words(words_of(lines[index])[1:], "").at_value()]
    if not found:
        found = [insert(lines, place_for_point(lines), f"point {as_word(name)}")]
    for index in with_values or found[:1]:
        above, line = "\n".join(lines[:index]), lines[index]
        units = conventions("\n".join(lines), above).units
        words, places = Words(words_of(line)[1:], ""), spans(line)
        old = words.take_values(3)
        new = [
            written if (value := at[axis]) is None else trimmed(sign * value / units.length_m, _DECIMALS, _DECIMALS)
            for (axis, sign), written in zip(units.columns, [*old, "-", "-", "-"], strict=False)
        ]
        values = "  ".join(new[:2] if new[2] == "-" else new)
        lines[index] = f"{line[: places[1][1]]}  {values}{line[places[1 + len(old)][1] :]}"
    return index


def _move_point(lines: list[str], edit: MovePoint) -> int:
    if not math.isfinite(edit["x"] + edit["y"]):
        raise BadValueError(coded("place-off-map", "That place is off the map."))
    return _put_at(lines, edit["name"], [edit["x"], edit["y"], None])


def _place(lines: list[str], edit: PlacePoint) -> int:
    if len(edit["at"]) != 3:
        raise BadValueError(coded("malformed-edit", "A place must be given as east, north and height."))
    return _put_at(lines, edit["name"], edit["at"])


def _line_of(lines: list[str], number: int, keywords: tuple[str, ...]) -> tuple[int, list[str]]:
    index = number - 1
    words = words_of(lines[index]) if 0 <= index < len(lines) else []
    if not words or words[0] not in keywords:
        raise BadValueError(
            coded("line-changed", "Line {line} has changed since the result was computed. Try again.", line=number)
        )
    return index, words


def _switch(lines: list[str], edit: SwitchObservation) -> int | None:
    index, words = _line_of(lines, edit["line"], (*OBSERVATIONS, "hidden"))
    line, places = lines[index], spans(lines[index])
    # The names come first, and a point may be called off.
    first_option = {"angle": 4, "hidden": 2}.get(words[0], 3)
    marks = [position for position in range(first_option, len(words)) if words[position].lower() == "off"]
    if bool(marks) == edit["off"]:
        return None
    for position in reversed(marks):
        line = line[: places[position - 1][1]] + line[places[position][1] :]
    end = spans(line)[-1][1]
    lines[index] = f"{line[:end]}  off{line[end:]}" if edit["off"] else line
    return index


def _release(lines: list[str], edit: ReleasePoint) -> int:
    """Makes a weighted point a new one. What is taken off its line stays there as a comment."""
    index, words = _line_of(lines, edit["line"], ("point",))
    marks = [position for position in range(2, len(words)) if words[position].lower() in ("weighted", "sd", "ellipse")]
    if marks:
        start = spans(lines[index])[marks[0]][0]
        lines[index] = f"{lines[index][:start]}# {lines[index][start:]}"
    return index


def _set(lines: list[str], edit: SetLine) -> int | None:
    """Puts in a setting's line, in place of the lines with that keyword unless there may be many."""
    line = edit["line"]
    keyword = next(iter(words_of(line)), "")
    if keyword not in KEYWORDS or "\n" in line:
        raise BadValueError(coded("malformed-edit", "{text} is not one line of a project text.", text=quoted(line)))
    found = find(lines, keyword)
    if keyword in ("relative", "sd", "estimate"):
        is_there = any(words_of(lines[index]) == words_of(line) for index in found)
        return None if is_there else insert(lines, after_header(lines), line)
    for index in found:
        lines[index] = line + lines[index][spans(lines[index])[-1][1] :]
    return found[0] if found else insert(lines, after_header(lines), line)


def _choose_unit(lines: list[str], edit: ChooseUnit) -> int | None:
    if not edit.get("reread"):
        return adopt_unit(lines, edit["unit"])
    before = len(errors_of("\n".join(lines)))
    index = state_unit(lines, edit["unit"])
    if len(errors_of("\n".join(lines))) > before:
        raise BadValueError(
            coded(
                "numbers-not-in-unit",
                "Some of the project's numbers cannot be in {unit}, so its unit stays as it is.",
                unit=edit["unit"],
            )
        )
    return index
