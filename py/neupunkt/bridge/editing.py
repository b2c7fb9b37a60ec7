"""Edits from the page. They are checked against their types first, since they change the user's text."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Literal, cast, get_args, get_origin, get_type_hints

from neupunkt.bridge.encoding import problems_json
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.form_fields import FieldError
from neupunkt.messages import coded, listing, quoted
from neupunkt.model.edits import Edit
from neupunkt.model.problems import ProblemError

if TYPE_CHECKING:
    from neupunkt.bridge import protocol


def edit_text(request: protocol.EditRequest) -> protocol.Edited:
    try:
        text, line = apply_edit(request["text"], _checked(request.get("edit")))
    except ProblemError as error:
        problems = problems_json(error.problems)
        if isinstance(error, FieldError):
            problems[0]["field"] = error.field
        return {"text": None, "line": None, "problems": problems}
    return {"text": text, "line": line, "problems": []}


def _checked(edit: object) -> Edit:
    if not isinstance(edit, dict) or not isinstance(op := edit.get("op"), str) or op not in _shapes():
        raise ProblemError(
            coded("malformed-edit", "The page asked for a change that Neupunkt does not know. Reload the page.")
        )
    types, required = _shapes()[op]
    # An unknown field is refused too, or what was typed into it would be dropped without a word.
    wrong = [key for key, value in edit.items() if key not in types or not _is_of(types[key], value)]
    if faulty := [*wrong, *sorted(required - edit.keys())]:
        message = coded(
            "malformed-edit",
            "The page asked for the change {op} with a fault in {fields}. Reload the page.",
            op=quoted(op),
            fields=listing(map(quoted, faulty)),
        )
        raise ProblemError(message)
    return cast("Edit", edit)


@cache
def _shapes() -> dict[str, tuple[dict[str, object], frozenset[str]]]:
    """For each op, the types of its fields, and which of them it must have."""
    shapes = [(get_type_hints(shape), shape.__required_keys__) for shape in get_args(Edit)]
    return {op: (types, required) for types, required in shapes for op in get_args(types["op"])}


def _is_of(annotation: object, value: object) -> bool:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is None:
        # JSON has one type of number, and writes a whole one without its point.
        return type(value) is annotation or (annotation is float and type(value) is int)
    if origin is Literal:
        return value in arguments
    if origin is list:
        return isinstance(value, list) and all(_is_of(arguments[0], item) for item in value)
    return any(_is_of(member, value) for member in arguments)
