"""The warning that names the likeliest cause, and its place among the warnings that explain a fit too."""

from collections.abc import Sequence
from dataclasses import replace

from neupunkt.adjustment.result import Result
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


def reconciled(result: Result, of_the_grid: list[Problem], neglected: list[Problem]) -> tuple[Result, list[Problem]]:
    """Only one account of a bad fit is given.

    What the model neglects has no free size, and so prevails over any mistake that mimics it. A grid is suspected from
    a scale, which a disturbed point or a prism constant gives too, so that suspicion yields to a better cause.
    """
    causes = result.causes
    scales = [cause for cause in causes if cause.kind == "distance_scale" and (cause is causes[0] or cause.is_tied)]
    if causes and causes[0].explains_all and not scales:
        of_the_grid = [problem for problem in of_the_grid if not problem.cause]
    if any(problem.cause for problem in neglected):
        causes = tuple(replace(cause, is_tied=False) for cause in scales)
    elif scales and any(problem.cause for problem in of_the_grid):
        causes = (*scales, *(cause for cause in causes if cause not in scales))
    return replace(result, causes=causes), [*of_the_grid, *neglected]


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
