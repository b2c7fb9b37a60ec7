"""What is said of azimuth marks, levelled points and plumb sights."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.iteration import Solution
from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.arrays import Flags, Ints
from neupunkt.diagnosis.attempts import MarksContradicted
from neupunkt.diagnosis.unpositioned import Unpositioned
from neupunkt.messages import coded, coded_n, listing, msg
from neupunkt.model.kinds import IS_VERTICAL_ANGLE
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem
from neupunkt.model.units import HEIGHT
from neupunkt.numerics.graph import distinct

_MOST_NAMED = 10


def explain_unpositioned(content: Unpositioned, adjusted: Flags) -> list[Problem]:
    network = content.network
    problems = [_incomplete_sight(network, row) for row in content.incomplete[:_MOST_NAMED].tolist()]
    if marks := np.flatnonzero(content.marks).tolist():
        message = coded_n(
            "orientation-mark",
            "{points} gets no position, and serves for orientation only.",
            "{points} get no position, and serve for orientation only.",
            len(marks),
            points=network.listed(marks),
        )
        problems.append(network.point_problem(marks, message, "note"))
    has_height = adjusted[:, HEIGHT] | (network.roles[:, HEIGHT] == Role.FIXED)
    if levelled := np.flatnonzero(content.levelled & has_height).tolist():
        message = coded_n(
            "height-only",
            "{points} has a height only. Its zenith angles and distances give no position.",
            "{points} have heights only. Their zenith angles and distances give no position.",
            len(levelled),
            points=network.listed(levelled),
        )
        problems.append(network.point_problem(levelled, message, "note"))
    return problems


def _incomplete_sight(network: Network, row: int) -> Problem:
    if IS_VERTICAL_ANGLE[network.observations.kind[row]]:
        message = coded(
            "distance-missing",
            "The {observation} has no distance, so it gives no height and is left out.",
            observation=network.describe(row),
        )
    else:
        message = coded(
            "zenith-angle-missing",
            "The {observation} has no zenith angle, so it gives no height and is left out.",
            observation=network.describe(row),
        )
    return network.row_problem(row, message)


def explain_contradicted_marks(marks: MarksContradicted) -> Problem:
    network = marks.network
    message = coded(
        "mark-contradicted",
        "The sights to {points} disagree grossly with the rest in their orientation, and are left out. "
        "Check the {observations}.",
        points=network.listed(marks.points),
        observations=listing(map(network.describe, marks.rows), 4),
    )
    if marks.rivals:
        sentence = msg(
            "If they are right, the error lies in the sights to {rivals}, and the whole network is turned by it.",
            rivals=network.listed(marks.rivals),
        )
        message = message.then(sentence)
    names = tuple(network.names[point] for point in (*marks.points, *marks.rivals))
    return replace(network.row_problem(int(marks.rows[0]), message), points=names)


def plumb_sights_without_length(network: Network, rows: Ints, no_height: Flags) -> list[Problem]:
    if not isinstance(network, PartialNetwork):
        return []
    observations, line = network.observations, network.lines.of_rows[rows, 0]
    is_bare = (network.plumb_lines & ~network.lines.has_length)[line] & IS_VERTICAL_ANGLE[observations.kind[rows]]
    problems = []
    for row in dict(zip(line[is_bare].tolist(), rows[is_bare].tolist(), strict=True)).values():
        if points := [end for end in observations.ends[row, :2].tolist() if no_height[end]]:
            message = coded(
                "distance-missing",
                "The {observation} is plumb, but does not say how far. Add a slope distance or a height difference.",
                observation=network.describe(row),
            )
            problems.append(
                replace(network.row_problem(row, message), points=tuple(network.names[at] for at in points))
            )
    return problems[:_MOST_NAMED]


def explain_plumb_sights(network: PartialNetwork, solution: Solution) -> list[Problem]:
    rows = distinct(solution.system.rows[network.detachment.plumb[solution.system.rows]])
    if not len(rows):
        return []
    message = coded_n(
        "plumb-sight",
        "The {observations} is taken as plumb. It counts twice, in east and in north, "
        "and a direction along it not at all.",
        "The {observations} are taken as plumb. Each counts twice, in east and in north, "
        "and a direction along it not at all.",
        len(rows),
        observations=listing(map(network.describe, rows), 3),
    )
    return [network.row_problem(int(rows[0]), message, "note"), *_reversed(network, rows, solution)]


def _reversed(network: Network, rows: Ints, solution: Solution) -> list[Problem]:
    """A plumb sight holds a point on its line, whether above or below, so no residual shows the wrong side."""
    sights, heights = network.observations.take(rows), solution.coordinates[:, HEIGHT]
    rises_m = heights[sights.target] + sights.target_height - heights[sights.station] - sights.instrument_height
    problems = []
    for row in rows[rises_m * np.cos(sights.value) < 0][:_MOST_NAMED].tolist():
        message = coded(
            "plumb-sight-reversed",
            "The {observation} points the other way than the heights say: up for down, or down for up. "
            "Check it, and the sign of the height difference.",
            observation=network.describe(row),
        )
        problems.append(replace(network.row_problem(row, message), doubt=msg("up or down of a plumb sight")))
    return problems
