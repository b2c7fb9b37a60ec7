"""Settings from a program or a command line, where a wrong one must be told and not replaced by the default."""

import json
from collections.abc import Mapping

from neupunkt.adjustment.result import Result
from neupunkt.figures.drawing import Drawing
from neupunkt.messages import Coded, coded, listing, msg, quoted
from neupunkt.model.problems import Problem
from neupunkt.views import pictures_of, show
from neupunkt.views.controls import Control
from neupunkt.views.sheet import Sheet

_TAKING_TEXT = ("choice", "text", "lines")


def from_words(view: str, result: Result | None, point: str | None, words: Mapping[str, str]) -> dict[str, object]:
    """Numbers, switches and places are read as JSON. Only the view knows which settings those are."""
    settings = {key: _value(word) for key, word in words.items()}
    # A choice may bring up further controls, so this goes on until none is left to learn of.
    while unsure := [key for key in words if settings[key] != words[key]]:
        controls = show(view, result, point, settings).controls
        texts = {control["id"] for control in controls if control["type"] in _TAKING_TEXT}.intersection(unsure)
        if not texts:
            break
        settings |= {key: words[key] for key in texts}
    return settings


def ignored(sheet: Sheet) -> list[Problem]:
    """A problem for each setting that the view did not take as it was given."""
    controls = {control["id"]: control for control in sheet.controls}
    handles = [
        handle.id for picture in pictures_of(sheet) if isinstance(picture, Drawing) for handle in picture.handles
    ]
    faults = []
    for key, value in sheet.settings.items():
        if key in handles and sheet.dragged(key):
            continue
        if key not in controls:
            faults.append(_without_effect(key, [*controls, *handles]))
        elif controls[key]["value"] != value:
            faults.append(_not_allowed(controls[key], value))
    return list(map(Problem, faults))


def _without_effect(key: str, effective: list[str]) -> Coded:
    message = coded("view-setting-unused", "The setting {key} has no effect here.", key=quoted(key))
    if not effective:
        return message.then(msg("Those that have are: none."))
    return message.then(msg("Those that have are: {keys}.", keys=listing(effective, None)))


def _not_allowed(control: Control, value: object) -> Coded:
    message = coded("bad-view-setting", "{key} cannot be {value}.", key=control["id"], value=quoted(str(value)))
    if control["type"] == "slider":
        return message.then(msg("Use {lowest:g} to {highest:g}.", lowest=control["min"], highest=control["max"]))
    if control["type"] == "choice":
        choices = listing((option["value"] for option in control["options"]), 12, "or")
        return message.then(msg("Use {choices}.", choices=choices))
    return message


def _value(word: str) -> object:
    try:
        value = json.loads(word)
    except (ValueError, RecursionError):
        return word
    return value if isinstance(value, int | float | list) and word != "NaN" else word
