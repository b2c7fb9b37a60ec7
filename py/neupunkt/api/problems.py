"""Problems as programs get them: plain data, with the sentences rendered."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from typing import Self

from neupunkt.messages import BadValueError
from neupunkt.model import problems as inner


@dataclass(frozen=True)
class Remedy:
    """A change to the project text that the page offers as a button."""

    label: str
    edit: Mapping[str, object]


@dataclass(frozen=True)
class Problem:
    """One message, with the line and the points it concerns. `code` says which, and outlasts the wording."""

    message: str
    line: int | None = None
    severity: inner.Severity = "error"
    source: str | None = None
    points: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    # If it explains a bad fit better than any one observation does: a few words for the verdict.
    cause: str = ""
    code: str = ""

    def __str__(self) -> str:
        return inner.placed(self.message, self.source, self.line)


class NeupunktError(ValueError):
    """Input that cannot be read or adjusted. `problems` holds everything that was found."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[Problem, ...]], dict[str, object]]:
        return type(self), (self.problems,), vars(self)


def rendered(problems: Iterable[inner.Problem]) -> list[Problem]:
    return [
        Problem(
            str(problem.message),
            # It may come out of an array, and JSON takes no numpy integer.
            None if problem.line is None else int(problem.line),
            problem.severity,
            problem.source,
            problem.points,
            tuple(Remedy(str(remedy.label), deepcopy(remedy.edit)) for remedy in problem.remedies),
            str(problem.cause or ""),
            problem.code,
        )
        for problem in problems
    ]


@contextmanager
def public_errors() -> Iterator[None]:
    """Decorates whatever a program calls, so that it meets no error but NeupunktError."""
    try:
        yield
    except inner.ProblemError as error:
        raise NeupunktError(rendered(error.problems)) from None
    except BadValueError as error:
        raise NeupunktError(rendered([inner.Problem(error.message)])) from None
