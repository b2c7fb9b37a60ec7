"""Tells what is loose from what merely lacks a datum, in a part of the network that can move as a whole."""

import numpy as np

from neupunkt.adjustment.datum import Defect
from neupunkt.adjustment.iteration import Solution, System
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.kinds import IS_POSITION, IS_RANGED, IS_SPATIAL, USES_AXIS
from neupunkt.model.network import Role
from neupunkt.model.units import EAST, HEIGHT, NORTH
from neupunkt.numerics.graph import distinct, groups

# Motions are the same within this share of the largest.
_ALIKE = 1e-6


def mistaken_for_datum(system: System, defect: Defect) -> Flags | None:
    """The coordinates, if any, that a defect moves on their own.

    Among a few points the trial motions add up to any motion at all, such as that of one point along its ray.
    """
    normals, parameters, freedoms = system.normals, system.parameters, set(defect.freedoms)
    if freedoms - {"height"} == {"position", "rotation"} and defect.size == 3 + ("height" in freedoms):
        # Two shifts and a turn are those of a free part as a whole.
        return None
    is_coordinate = normals.is_coordinate[defect.columns]
    coordinates = normals.parameter_of[defect.columns[is_coordinate]]
    points, basis = parameters.point_of(coordinates), np.linalg.qr(defect.null_space[is_coordinate])[0]
    moving = _moving_alone(system, defect, points, basis)
    if not moving.any() and not defect.is_settled:
        moving = _moving_about_a_new_point(system, defect, coordinates, basis)
    if not moving.any():
        return None
    loose = np.zeros(len(parameters), dtype=bool)
    loose[coordinates[moving]] = True
    return parameters.by_point(loose)


def _moving_alone(system: System, defect: Defect, points: Ints, basis: Floats) -> Flags:
    moving = np.zeros(len(points), dtype=bool)
    shares = np.bincount(points - points[0], (basis**2).sum(axis=1))
    candidates = points[0] + np.flatnonzero(shares > 1 - 1e-9)
    for point in candidates.tolist():
        directions, sizes, _ = np.linalg.svd(basis[points == point], full_matrices=False)
        moving[points == point] = np.abs(directions[:, sizes > 1 - 1e-9]).max(axis=1, initial=0.0) > 1e-4
    if moving.any():
        # A line turns about one end by moving the other alone, and so does a triangle in space about a side.
        observations = system.equations.observations.take(defect.rows)
        places = np.nan_to_num(system.parameters.by_point(system.approximate)[distinct(observations.ends)])
        is_spatial = bool((IS_SPATIAL & IS_RANGED)[observations.kind].all())
        if len({tuple(place) for place in places[:, :HEIGHT].round(2).tolist()}) <= 2 + is_spatial:
            moving[:] = False
    return moving


def _moving_about_a_new_point(system: System, defect: Defect, coordinates: Ints, basis: Floats) -> Flags:
    """Where a point that the control determines stays in plan while others move, they hang on it."""
    parameters, observations = system.parameters, system.equations.observations
    points, in_plan = parameters.point_of(coordinates), parameters.axis_of(coordinates) != HEIGHT
    moving = in_plan & (np.abs(basis).max(axis=1) > _ALIKE)
    stays = np.zeros(parameters.point_count, dtype=bool)
    stays[points[in_plan]] = True
    stays[points[moving]] = False
    stays[observations.station[defect.rows[IS_POSITION[observations.kind[defect.rows]]]]] = False
    hanging: Flags = moving & stays.any()
    return hanging


def beside_the_rigid_body(solution: Solution, loose: Flags, change: Floats) -> Flags:
    """In a free part, what moves against its largest rigid body, and not against whichever unknowns were held."""
    system = solution.system
    loose, motions = loose.copy(), system.parameters.by_point(change)
    for defect in solution.defects:
        members = np.zeros(len(system.parameters), dtype=bool)
        members[system.normals.parameter_of[defect.columns]] = True
        in_part = system.parameters.by_point(members)
        # Heights have their turn once the plan is firm.
        axes = [EAST, NORTH] if (loose & in_part)[:, :HEIGHT].any() else [HEIGHT]
        is_free = "height" in defect.freedoms if HEIGHT in axes else not {"height"} >= set(defect.freedoms)
        if is_free and (loose & in_part).any() and (body := _largest_body(solution, defect, motions, axes)).any():
            loose &= ~in_part
            loose[:, axes] |= in_part[:, axes] & ~body[:, None]
    return loose


def _largest_body(solution: Solution, defect: Defect, motions: Floats, axes: list[int]) -> Flags:
    """Its points. The lines of one body share their shift, and in plan their turn and stretch as well."""
    system = solution.system
    observations, roles = system.equations.observations, system.network.roles[:, axes]
    ends = observations.ends[defect.rows[USES_AXIS[observations.kind[defect.rows], axes[0]]]]
    lines = np.vstack([ends[:, :2], ends[:, ::2]])
    lines = lines[(lines[:, 0] != lines[:, 1]) & np.isfinite(solution.coordinates[lines][:, :, axes]).all(axis=(1, 2))]
    lines, signatures = _signatures(lines, solution.coordinates, motions, axes)
    best, body = (0, 0, 0), np.zeros(len(roles), dtype=bool)
    if not len(lines):
        return body
    order = np.argsort(signatures)
    labels = np.cumsum(np.diff(signatures[order], prepend=signatures.min()) > _ALIKE * np.abs(motions).max())
    fixed = np.count_nonzero((roles[distinct(lines)] == Role.FIXED).any(axis=1))
    # Where the user chose some datum points, the body that has most of them is the one that is meant.
    is_chosen = (roles == Role.DATUM).any(axis=1)
    is_chosen &= not (roles[distinct(lines)] != Role.NEW).all()
    for members in groups(labels, int(labels[-1]) + 1):
        points = distinct(lines[order[members]])
        rank = int(is_chosen[points].sum()), len(members), len(points)
        if rank > best and np.count_nonzero((roles[points] == Role.FIXED).any(axis=1)) == fixed:
            best, body[:] = rank, False
            body[points] = True
    # In space a figure of distances may also tilt, which is no motion of this kind.
    is_found = best[2] > (2 if "tilt" in defect.freedoms else 0) and not body[lines].all()
    return body & is_found


def _signatures(lines: Ints, coordinates: Floats, motions: Floats, axes: list[int]) -> tuple[Ints, Floats]:
    """The lines that have a motion, each with a number in metres that is the same for equal motions."""
    if HEIGHT in axes:
        rises = motions[lines, HEIGHT]
        is_level = np.abs(rises[:, 1] - rises[:, 0]) <= _ALIKE * np.abs(motions).max()
        return lines[is_level], rises[is_level, 0]
    places, shifts = (array[:, NORTH] + 1j * array[:, EAST] for array in (coordinates, motions))
    lines = lines[np.abs(places[lines[:, 1]] - places[lines[:, 0]]) > 0.05]
    if not len(lines):
        return lines, np.zeros(0)
    places, shifts = places[lines] - places[lines].mean(), shifts[lines]
    turns = (shifts[:, 1] - shifts[:, 0]) / (places[:, 1] - places[:, 0])
    # Irrational shares keep different motions from getting the same number.
    signatures = (shifts[:, 0] - turns * places[:, 0]) * np.exp(1j) + turns * np.abs(places).mean() * np.exp(2.5j)
    return lines, signatures.real
