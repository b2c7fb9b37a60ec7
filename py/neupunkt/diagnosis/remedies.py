"""The one-click changes to the project text that problems offer."""

from neupunkt.model.kinds import IS_POSITION
from neupunkt.model.network import Network
from neupunkt.model.problems import Remedy


def switch_off(network: Network, row: int) -> tuple[Remedy, ...]:
    observations = network.observations
    line = int(observations.line[row])
    if IS_POSITION[observations.kind[row]] and line == network.points[observations.station[row]].line:
        return (Remedy(f"Release {network.names[observations.station[row]]}", {"op": "release", "line": line}),)
    return (Remedy("Switch it off", {"op": "switch", "line": line, "off": True}),)
