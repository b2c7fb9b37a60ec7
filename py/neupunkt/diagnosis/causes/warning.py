"""The warning that names the likeliest cause."""

from collections.abc import Sequence

from neupunkt.messages import Message, listing, msg, msg_n
from neupunkt.model.causes import Cause
from neupunkt.model.problems import Problem

_MOST_NAMED = 4


def cause_warning(causes: Sequence[Cause], set_aside: int = 0) -> Problem:
    """`set_aside` counts the rows that the likeliest spoils and that took no part."""
    first, rivals = causes[0], [cause.label for cause in causes[1:] if cause.is_tied]
    message = first.message.then(
        _without(set_aside) if set_aside else None, told_apart(rivals, is_excluded=set_aside > 0)
    )
    return Problem(message, first.line, "warning", first.source, first.points, first.remedies, cause=first.label)


def told_apart(rivals: Sequence[Message], *, is_excluded: bool) -> Message | None:
    if not rivals:
        return None
    return msg(
        "It cannot be told apart from these, so check them too, or measure more: {others}.",
        others=listing(rivals, _MOST_NAMED, ";"),
    ).then(msg("Until then their points may be wrong.") if is_excluded else None)


def _without(count: int) -> Message:
    return msg_n(
        "Until it is mended, {count:,} observation is set aside.",
        "Until it is mended, {count:,} observations are set aside.",
        count,
    )
