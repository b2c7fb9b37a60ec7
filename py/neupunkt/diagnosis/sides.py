"""Points that are in the result although a second solution for them is not ruled out."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.result import Result
from neupunkt.messages import Coded, coded, listing, msg
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem

_POOR_RATIO = 1.5


def side_warnings(result: Result, approximation: Approximation) -> list[Problem]:
    return [_in_doubt(result.network, points, message) for points, message in _doubts(result, approximation)]


def _in_doubt(network: Network, points: list[int], message: Coded) -> Problem:
    doubt = msg("a second solution for {points}", points=listing((network.names[point] for point in points), 3))
    return replace(network.point_problem(points, message), doubt=doubt)


def _doubts(result: Result, approximation: Approximation) -> Iterator[tuple[list[int], Coded]]:
    network = result.network

    def shown(points: Iterable[int]) -> list[int]:
        return [point for point in dict.fromkeys(points) if result.adjusted[point].any()]

    if points := [point for point in approximation.guessed if result.in_plan[point]]:
        message = coded(
            "side-guessed",
            "Distances alone do not prove on which side of their base lines these lie: {points}. "
            "The triangles were laid out flat, and fit. Check the map, or give approximate coordinates.",
            points=network.listed(points),
        )
        yield points, message
    if points := shown(approximation.doubtful):
        message = coded(
            "near-neither-solution",
            "There are two solutions for {points}, and the given coordinates are near neither. "
            "The nearer was taken. Check the map, and give better ones.",
            points=network.listed(points),
        )
        yield points, message
    if (points := shown(approximation.contested)) and (result.sigma0_ratio or 0.0) > _POOR_RATIO:
        message = coded(
            "side-unproven",
            "The best solution that was found for {points} fits too badly to rule out another. "
            "Check the observations there, or give approximate coordinates.",
            points=network.listed(points),
        )
        yield points, message
    if points := shown(approximation.overruled):
        message = coded(
            "side-against-given",
            "There are two solutions for {points}. The one at the given coordinates fits worse, so the other was "
            "taken. Check the map, or add an observation.",
            points=network.listed(points),
        )
        yield points, message
    if points := shown(approximation.narrow):
        message = coded(
            "side-narrowly-decided",
            "Another position for {points} fits only a little too badly to be offered. "
            "Check the map, or give approximate coordinates.",
            points=network.listed(points),
        )
        yield points, message
    for row in dict.fromkeys(approximation.witnessed.values()):
        if points := shown(point for point, witness in approximation.witnessed.items() if witness == row):
            message = coded(
                "side-from-unused-observation",
                "There are two solutions for {points}. The one was taken that fits the {observation}, which is "
                "switched off. Check the map, or give approximate coordinates.",
                points=network.listed(points),
                observation=network.describe(row),
            )
            yield points, message
    if points := [point for point in shown(approximation.mirrored) if result.in_plan[point]]:
        message = coded(
            "figure-may-be-mirrored",
            "Distances alone fix a figure only up to its mirror image, and one of the two was chosen. "
            "Give approximate coordinates for three points, or add an angle.",
        )
        yield points, message
