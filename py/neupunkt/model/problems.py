"""What the user is told when something is wrong, assumed or left out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Remedy:
    """A change to the project text that would mend a problem; see `formats.npt.edit`."""

    label: str
    edit: Mapping[str, object]


@dataclass(frozen=True)
class Problem:
    """One message in a surveyor's words, with the line and the points it concerns."""

    message: str
    line: int | None = None
    severity: Severity = "error"
    source: str | None = None
    points: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    # If it explains a bad fit better than any one observation does: a few words for the verdict.
    cause: str = ""

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.source, f"line {self.line}" if self.line else None) if part)
        return f"{place}: {self.message}" if place else self.message


class ProblemError(ValueError):
    """Input that cannot be read or adjusted. `problems` holds everything that was found."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[type["ProblemError"], tuple[tuple[Problem, ...]]]:
        return ProblemError, (self.problems,)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


NeupunktError = ProblemError
