"""A problem as one line of a terminal."""

from typing import TYPE_CHECKING, Protocol

from neupunkt.messages import msg

if TYPE_CHECKING:
    from neupunkt.model.problems import Severity

_LABELS = {"error": msg("error"), "warning": msg("warning"), "note": msg("note")}


class AnyProblem(Protocol):
    """The engine's, or that of the Python interface."""

    @property
    def severity(self) -> "Severity": ...


def with_severity(problem: AnyProblem) -> str:
    return f"{_LABELS[problem.severity]}: {problem}"
