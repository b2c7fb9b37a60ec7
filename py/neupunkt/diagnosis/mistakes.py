"""Mistakes that spoil a whole project, such as a wrong unit. Each is undone on trial, to see if all then fits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.attempts import POOR_FIT, Attempt
from neupunkt.diagnosis.screening import attempt_afresh, reconsidered
from neupunkt.geodesy.angles import DEGREE, GON, signed_angle, unpacked_degrees
from neupunkt.messages import Coded, coded, msg
from neupunkt.model.kinds import COORDINATE, IS_ANGULAR, IS_HORIZONTAL_ANGLE, IS_POSITION, IS_VERTICAL_ANGLE
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem
from neupunkt.model.units import EAST, METRES_PER, NORTH

_MOST_ROWS = 150_000
# With this much well-fitting redundancy for each gross error, the project as a whole is sound.
_AMPLE_DOF = 20
_LEAST_GAIN = 10

_AXES_SWAPPED = coded(
    "axes-swapped",
    "The observations do not fit, but they would if east and north were swapped. "
    "Check the order of the coordinates, and the sense of the angles.",
)
_DEGREES = coded(
    "angles-seem-degrees",
    "The observations do not fit, but they would if the angles were degrees and not gon. Check the angle unit.",
)
_GON = coded(
    "angles-seem-gon",
    "The observations do not fit, but they would if the angles were gon and not degrees. Check the angle unit.",
)
_PACKED = coded(
    "angles-seem-packed",
    "The observations do not fit, but they would if the angles were packed degrees, minutes and seconds. "
    "Write 317.0449 as 317-04-49.",
)
_FEET = coded(
    "lengths-seem-feet",
    "The observations do not fit, but they would if the measured lengths were in feet and the coordinates in metres. "
    "Check the length unit.",
)
_METRES = coded(
    "lengths-seem-metres",
    "The observations do not fit, but they would if the measured lengths were in metres and the coordinates in feet. "
    "Check the length unit.",
)


def second_look(network: Network, rows: Ints, attempt: Attempt) -> tuple[Attempt, list[Problem]]:
    """The attempt or a better one, and the mistake that explains its trouble. An error among them forbids a result."""
    if attempt.is_troubled and (mistake := _in_the_project(network, rows, attempt)):
        is_ruined = len(attempt.set_aside) > 0 or attempt.estimate is None
        return attempt, [replace(mistake, severity="error") if is_ruined else mistake]
    return reconsidered(network, rows, attempt), []


def _in_the_project(network: Network, rows: Ints, attempt: Attempt) -> Problem | None:
    if mixed := _mixed_faces(network, rows):
        return mixed
    dof = attempt.solution.dof if attempt.solution else 0
    mostly_fits = attempt.sigma0_ratio < POOR_FIT and dof > _AMPLE_DOF * max(len(attempt.set_aside), 1)
    if len(rows) <= _MOST_ROWS and not mostly_fits:
        for message, mended in _project_variants(network):
            if _explains(mended, rows, attempt):
                return Problem(message, severity="warning", cause=msg("the units or the axes"))
    return None


def _mixed_faces(network: Network, rows: Ints) -> Problem | None:
    """Which reading of a pair is face two cannot be told from the directions, and a wrong guess may go unchecked."""
    observations = network.observations
    rows = rows[observations.setup[rows] >= 0]
    rows = rows[np.lexsort((observations.target[rows], observations.setup[rows]))]
    same = (np.diff(observations.setup[rows]) == 0) & (np.diff(observations.target[rows]) == 0)
    opposite = rows[1:][same & (np.abs(signed_angle(np.diff(observations.value[rows]) - np.pi)) < 0.01)]
    if not len(opposite):
        return None
    row = int(opposite.min())
    message = coded(
        "faces-mixed",
        "The {observation} is half a circle from an earlier one in its set. "
        "Add 'face 2' to each direction that was read in face two, or give those a set of their own.",
        observation=network.describe(row),
    )
    return network.row_problem(row, message)


def _explains(mended: Network, rows: Ints, attempt: Attempt) -> bool:
    trial = attempt_afresh(mended, rows)
    if trial is None or trial.solution is None or trial.lost_count > attempt.lost_count or trial.solution.dof < 1:
        return False
    # Shrinking all lengths shrinks a loop's misclosure too, so a small gain proves nothing.
    is_far_better = len(attempt.set_aside) > 0 or trial.sigma0_ratio < attempt.sigma0_ratio / _LEAST_GAIN
    return is_far_better and trial.sigma0_ratio < POOR_FIT / 2


def _project_variants(network: Network) -> Iterator[tuple[Coded, Network]]:
    observations, units = network.observations, network.settings.units

    def with_values(chosen: Flags, values: Floats) -> Network:
        return replace(network, observations=replace(observations, value=np.where(chosen, values, observations.value)))

    angular = IS_ANGULAR[observations.kind]
    if IS_HORIZONTAL_ANGLE[observations.kind].any():
        yield _AXES_SWAPPED, with_axes_swapped(network, np.ones(len(network.points), dtype=bool))
    if angular.any() and units.angle == "gon":
        # A reading in face two was taken from the full circle when it was read.
        face_two = IS_VERTICAL_ANGLE[observations.kind] & (observations.value > 130 * GON)
        in_degrees = np.where(face_two, observations.value - 40 * GON, observations.value) * DEGREE / GON
        yield _DEGREES, with_values(angular, in_degrees)
    if angular.any() and units.angle == "deg":
        yield _GON, with_values(angular, observations.value * 0.9)
    if angular.any() and units.angle != "dms":
        yield _PACKED, with_values(angular, unpacked_degrees(observations.value / units.angle_rad) * DEGREE)
    lengths = ~angular & ~IS_POSITION[observations.kind]
    if lengths.any():
        yield _FEET, with_values(lengths, observations.value * METRES_PER["ft"])
        yield _METRES, with_values(lengths, observations.value * (1 / METRES_PER["ft"]))


def with_axes_swapped(network: Network, chosen: Flags) -> Network:
    """For these points, in their given and in their observed coordinates."""
    observations = network.observations
    points = tuple(
        replace(point, coordinates=(point.coordinates[1], point.coordinates[0], point.coordinates[2]))
        if swap
        else point
        for point, swap in zip(network.points, chosen.tolist(), strict=True)
    )
    kinds = observations.kind.copy()
    for axis, other in ((EAST, NORTH), (NORTH, EAST)):
        kinds[chosen[observations.station] & (observations.kind == COORDINATE[axis].code)] = COORDINATE[other].code
    return replace(network, points=points, observations=replace(observations, kind=kinds))
