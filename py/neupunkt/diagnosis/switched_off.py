"""The observations that are switched off, and that what is undetermined could do with."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.datum import Freedom
from neupunkt.arrays import Flags, Ints
from neupunkt.messages import msg
from neupunkt.model.kinds import IS_FROM_NORTH, IS_HORIZONTAL_ANGLE, IS_POSITION, IS_RANGED, USES_AXIS
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, Remedy
from neupunkt.model.units import EAST, HEIGHT

_MOST_NAMED = 3
# The kinds that supply a freedom from within a part.
_SUPPLIED_BY: dict[Freedom, Flags] = {
    "position": IS_POSITION & ~USES_AXIS[:, HEIGHT],
    "height": IS_POSITION & USES_AXIS[:, HEIGHT],
    "rotation": IS_FROM_NORTH,
    "scale": IS_RANGED,
    "tilt": USES_AXIS[:, HEIGHT] & ~IS_RANGED,
}


class SwitchedOff:
    """Names each such row once."""

    def __init__(self) -> None:
        self._named: set[int] = set()

    def added_to(
        self, problem: Problem, network: Network, lost: Flags, freedoms: tuple[Freedom, ...] | None = None
    ) -> Problem:
        """`lost` marks all coordinates that were not found. A part that only lacks a datum has `freedoms`."""
        observations = network.observations
        if not observations.off.any() or not problem.points:
            return problem
        message, remedies = problem.message, list(problem.remedies)
        wanted = _wanted(network, [network.indices[name] for name in problem.points], lost, freedoms).tolist()
        for row in [row for row in wanted if row not in self._named][:_MOST_NAMED]:
            self._named.add(row)
            line, described = int(observations.line[row]), network.describe(row)
            message = message.then(
                msg("The {observation} on line {line} is switched off.", observation=described, line=line)
            )
            label = msg("Switch the {observation} on", observation=described)
            remedies.append(Remedy(label, {"op": "switch", "line": line, "off": False}))
        return replace(problem, message=message, remedies=tuple(remedies))


def _wanted(network: Network, points: list[int], lost: Flags, freedoms: tuple[Freedom, ...] | None) -> Ints:
    observations, here = network.observations, np.zeros_like(lost)
    kind, ends = observations.kind, observations.ends
    here[points] = lost[points]
    touches = (USES_AXIS[kind][:, None, :] & here[ends]).any(axis=2)
    is_wanted, is_link = touches.any(axis=1), ~touches.all(axis=1)
    if freedoms is not None:
        is_wanted &= is_link | np.any([_SUPPLIED_BY[freedom][kind] for freedom in freedoms], axis=0)
    # The backsight of a set that sights them, if the set has no other.
    is_direction, in_plan = IS_HORIZONTAL_ANGLE[kind] & (observations.setup >= 0), ~lost[:, EAST]
    to_known = is_direction & in_plan[ends].all(axis=1)
    needs_one = np.zeros(observations.setup_count + 1, dtype=bool)
    needs_one[observations.setup[is_direction & here[observations.target, EAST] & ~observations.off]] = True
    needs_one[observations.setup[to_known & ~observations.off]] = False
    is_wanted |= to_known & needs_one[observations.setup]
    # A free adjustment switches the observed coordinates off by itself.
    is_wanted &= observations.off & ~(IS_POSITION[kind] & (network.settings.datum == "free"))
    rows = np.flatnonzero(is_wanted)
    return rows[np.argsort(~is_link[rows], kind="stable")]
