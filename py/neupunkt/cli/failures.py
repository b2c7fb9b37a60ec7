"""Whatever stops a command, as problems to tell the user."""

from collections.abc import Sequence

from neupunkt.messages import BadValueError, coded
from neupunkt.model.problems import Problem, ProblemError

_PATH_FAULTS = {
    FileNotFoundError: coded("path-unusable", "No such file or directory. Check the path."),
    PermissionError: coded("path-unusable", "Permission denied. Check the path."),
    IsADirectoryError: coded("path-unusable", "This is a directory. Check the path."),
}


def problems_of(error: Exception) -> Sequence[Problem]:
    if isinstance(error, ProblemError):
        return error.problems
    if isinstance(error, BadValueError):
        return [Problem(error.message)]
    if isinstance(error, OSError):
        # Any rarer reason stays in the words of the operating system.
        message = _PATH_FAULTS.get(type(error)) or coded(
            "path-unusable", "{reason}. Check the path.", reason=error.strerror
        )
        return [Problem(message, source=error.filename and str(error.filename))]
    if isinstance(error, MemoryError):
        return [Problem(coded("out-of-memory", "There is not enough memory. Split the network."))]
    message = coded(
        "program-fault",
        "Neupunkt failed on this input ({error}). That is a fault in the program; please report it.",
        error=repr(error),
    )
    return [Problem(message)]
