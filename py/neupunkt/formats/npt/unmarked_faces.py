"""Directions whose zenith angle shows another face than the rest of their set, with no word to say so."""

from bisect import bisect
from collections import defaultdict
from dataclasses import replace

import numpy as np

from neupunkt.formats.npt.context import Context
from neupunkt.messages import coded, msg
from neupunkt.model.kinds import IS_ORIENTED, IS_VERTICAL_ANGLE
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, Remedy

_MOST_TOLD = 10
# Noise alone may carry a plumb sight into the other face.
_NEAR_PLUMB = 1e-3


def unmarked_faces(context: Context, network: Network) -> list[Problem]:
    observations = network.observations
    lines, targets = observations.line.tolist(), observations.target.tolist()

    def sight(row: int) -> tuple[int, int]:
        return bisect(context.station_lines, lines[row]), targets[row]

    zenith_faces: dict[tuple[int, int], set[bool]] = defaultdict(set)
    is_telling = IS_VERTICAL_ANGLE[observations.kind] & (np.abs(np.sin(observations.value)) > _NEAR_PLUMB)
    for row in np.flatnonzero(is_telling).tolist():
        zenith_faces[sight(row)].add(lines[row] in context.face_two_lines)
    sets: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row in np.flatnonzero(IS_ORIENTED[observations.kind] & ~observations.off & ~observations.planned).tolist():
        sets[int(observations.setup[row])][targets[row]].append(row)

    odd: list[int] = []
    for by_target in sets.values():
        # Several directions to one target show by themselves whether they agree.
        single = [rows[0] for rows in by_target.values() if len(rows) == 1]
        unmarked = [row for row in single if lines[row] not in context.face_stated_lines]
        in_one, in_two = ([row for row in unmarked if zenith_faces[sight(row)] == {face}] for face in (False, True))
        odd += in_one if 2 * len(in_two) > len(by_target) else in_two
    return [_problem(network, row) for row in sorted(odd)[:_MOST_TOLD]]


def _problem(network: Network, row: int) -> Problem:
    observation = network.describe(row)
    message = coded(
        "direction-face-unmarked",
        "By its zenith angle, the {observation} was read in the other face than the rest of its set, and is half a "
        "circle off. Add 'face 2' to turn it, or 'face 1' if it is turned already.",
        observation=observation,
    )
    turn = Remedy(msg("Turn it by half a circle"), {"op": "turn-face", "lines": [int(network.observations.line[row])]})
    doubt = msg("the face of the {observation}", observation=observation)
    return replace(network.row_problem(row, message, remedies=(turn,)), doubt=doubt)
