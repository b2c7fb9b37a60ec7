"""Settings from a program or a command line, where a wrong one must be told and not replaced by the default."""

import json
from collections.abc import Mapping
from typing import Any

from neupunkt.adjustment.result import Result
from neupunkt.figures.drawing import Drawing
from neupunkt.messages import listing, quoted
from neupunkt.views import show
from neupunkt.views.sheet import Figures, Sheet

_TAKING_TEXT = ("choice", "text", "lines")


def from_words(view: str, result: Result | None, point: str | None, words: Mapping[str, str]) -> dict[str, Any]:
    """Numbers, switches and places are read as JSON. Only the view knows which settings those are."""
    settings = {key: _value(word) for key, word in words.items()}
    # A choice may bring up further controls, so this goes on until none is left to learn of.
    while unsure := [key for key in words if settings[key] != words[key]]:
        controls = show(view, result, point, settings).controls
        texts = {own["id"] for own in controls if own["type"] in _TAKING_TEXT}.intersection(unsure)
        if not texts:
            break
        settings |= {key: words[key] for key in texts}
    return settings


def ignored(sheet: Sheet) -> list[str]:
    """A sentence for each setting that the view did not take as it was given."""
    controls = {control["id"]: control for control in sheet.controls}
    pictures = [own for block in sheet.blocks if isinstance(block, Figures) for own in block.pictures]
    handles = [handle.id for own in pictures if isinstance(own, Drawing) for handle in own.handles]
    faults = []
    for key, value in sheet.settings.items():
        control = controls.get(key)
        if key in handles and sheet.dragged(key):
            continue
        if control is None:
            known = listing([*controls, *handles], None) or "none"
            faults.append(f"The setting {quoted(key)} has no effect here. Those that have are: {known}.")
        elif control["value"] != value:
            allowed = listing((option["value"] for option in control.get("options", ())), 12, "or")
            allowed = f"{control['min']:g} to {control['max']:g}" if "min" in control else allowed
            faults.append(f"{key} cannot be {quoted(str(value))}.{f' Use {allowed}.' if allowed else ''}")
    return faults


def _value(word: str) -> object:
    try:
        value = json.loads(word)
    except (ValueError, RecursionError):
        return word
    return value if isinstance(value, int | float | list) and word != "NaN" else word
