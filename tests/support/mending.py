"""Causes as a user meets them: which is named, and what its click makes of the text."""

from neupunkt.formats.npt.edit import apply_edit


def is_the(cause, wanted):
    """`wanted` has a kind, and points that must be among those of the cause."""
    return cause.kind == wanted["kind"] and set(wanted["points"]) <= set(cause.points)


def clicked(text, told):
    """After the first remedy of a cause, a problem or a verdict."""
    return apply_edit(text, told.remedies[0].edit).text
