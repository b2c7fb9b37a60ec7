"""What the user is told when something is wrong, assumed or left out."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from neupunkt.messages import Coded, Message, tr
from neupunkt.model.edits import Edit

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Remedy:
    """A change to the project text that would mend a problem."""

    label: Message
    edit: Edit


@dataclass(frozen=True)
class Problem:
    """One message in a surveyor's words, with the line and the points it concerns."""

    message: Coded
    line: int | None = None
    severity: Severity = "error"
    source: str | None = None
    points: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    # If it explains a bad fit better than any one observation does: a few words for the verdict.
    cause: Message | None = None
    # If it may leave points wrong although all tests pass: a few words for the verdict, which is then not green.
    doubt: Message | None = None

    @property
    def code(self) -> str:
        return self.message.code

    def __str__(self) -> str:
        return placed(str(self.message), self.source, self.line)


class ProblemError(ValueError):
    """Input that cannot be read or adjusted. `problems` holds everything that was found."""

    def __init__(self, problems: Coded | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, Coded):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def placed(text: str, source: str | None, line: int | None) -> str:
    """Such as 'job.npt, line 12: text'."""
    place = ", ".join(filter(None, (source, tr("line {line}", line=line) if line else None)))
    return f"{place}: {text}" if place else text
