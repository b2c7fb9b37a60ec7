"""Free networks in the page: an import without control starts as one, and none stays one without saying so."""

from dataclasses import replace

from neupunkt.adjustment.control import has_control
from neupunkt.adjustment.result import Result
from neupunkt.diagnosis.datum import freedoms_named
from neupunkt.formats.npt.lines import find
from neupunkt.messages import coded, msg
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, Remedy

_HOLD = (Remedy(msg("Use only the control"), {"op": "set", "line": "datum control"}),)
NOW_HELD = Problem(
    coded("datum-now-control", "The project has control now, so it is no longer adjusted as a free network."),
    severity="note",
)
RELEASED = Problem(
    coded(
        "control-released",
        "The control is not held, because the line 'datum free' releases it. Remove that line to hold it.",
    ),
    severity="warning",
)
NO_CONTROL = Problem(
    coded(
        "free-without-control",
        "There is no control, so the network is adjusted free ('datum auto') and its coordinates are local. "
        "To tie it down, add a point list or fixed points.",
    ),
    severity="note",
)


def freed(network: Network) -> Network | None:
    """The same as a free network, if it has observations and nothing to give them a datum."""
    if not len(network.observations) or network.settings.datum != "control" or has_control(network):
        return None
    return replace(network, settings=replace(network.settings, datum="auto"))


def datum_problems(result: Result, text: str) -> list[Problem]:
    """What the `datum` line does to this result."""
    network = result.network
    if network.settings.datum == "control" or not result.defect:
        return []
    line = next((index + 1 for index in find(text.split("\n"), "datum")), None)
    if not has_control(network):
        return [replace(NO_CONTROL, line=line)] if network.settings.datum == "auto" else []
    if network.settings.datum == "free":
        return [replace(RELEASED, line=line, remedies=_HOLD)]
    message = coded(
        "control-insufficient",
        "The control does not give the {freedoms} of every part of the network, and 'datum auto' chooses freely "
        "there. Add control, and check that its names are those of the observations.",
        freedoms=freedoms_named(result),
    )
    return [Problem(message, line, "warning", remedies=_HOLD)]
