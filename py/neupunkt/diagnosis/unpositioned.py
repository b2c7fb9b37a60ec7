"""Points that serve with no position: azimuth marks, distant backsights, and points that are only levelled."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.arrays import Flags, Ints
from neupunkt.model.kinds import IS_FROM_NORTH, IS_HORIZONTAL_ANGLE, IS_RANGED, IS_VERTICAL_ANGLE, USES_AXIS
from neupunkt.model.network import Role
from neupunkt.model.units import EAST, HEIGHT
from neupunkt.numerics.graph import components, distinct


@dataclass(frozen=True)
class Unpositioned:
    """Points that do what they were observed for with no position. That is no failure."""

    network: PartialNetwork
    marks: Flags
    levelled: Flags
    # The rows to levelled points that lack their zenith angle or their length.
    incomplete: Ints


def unpositioned(network: PartialNetwork, rows: Ints, in_use: Ints, no_plan: Flags, adjusted: Flags) -> Unpositioned:
    """Those of the points with no plan of which no observation shows that a position was wanted."""
    observations, own, lines = network.observations, network.detachment, network.lines
    kind, ends = observations.kind, observations.ends

    def touched_by(chosen: Flags) -> Flags:
        touched = np.zeros_like(no_plan)
        touched[ends[chosen]] = True
        return touched

    is_used, is_tried = (np.bincount(some, minlength=len(kind)) > 0 for some in (in_use, rows))
    is_left_out, has_length = is_tried & ~is_used & USES_AXIS[kind, EAST], touched_by(is_used & own.length)
    # A direction or a distance shows that even when it is switched off.
    marks = no_plan & touched_by(is_used & own.bearing.any(axis=1)) & ~touched_by(is_left_out | IS_RANGED[kind])
    # A mark is sighted from placed stations, and is no station itself but for a reverse azimuth.
    marks[observations.station[is_tried & ~IS_FROM_NORTH[kind] & ~own.idle & USES_AXIS[kind, EAST]]] = False
    marks &= ~touched_by(is_used & network.lacking[ends[:, :2], EAST].all(axis=1))
    marks &= touched_by(is_used & IS_FROM_NORTH[kind]) | _linking(network, in_use)

    is_for_plan = USES_AXIS[kind, EAST] & ~IS_RANGED[kind] & ~IS_VERTICAL_ANGLE[kind] & ~own.idle
    levelled = no_plan & ~touched_by(is_for_plan | observations.planned)
    levelled &= ~_shots_among_directions(network, in_use, adjusted)
    sighted = lines.ends[lines.has_length]
    # Lengths to three positions should have given one.
    levelled &= np.bincount(sighted.ravel(), ~network.lacking[sighted[:, ::-1].ravel(), EAST], len(no_plan)) < 3
    sighted = lines.ends[lines.has_length | lines.has_zenith]
    run = components(sighted[levelled[sighted].all(axis=1)], len(no_plan))
    levelled &= np.bincount(run, levelled & has_length)[run] > 0
    is_incomplete = (lines.has_length != lines.has_zenith)[lines.of_rows[:, 0]] & levelled[ends].any(axis=1)
    return Unpositioned(network, marks, levelled, np.flatnonzero(is_left_out & is_incomplete))


def _shots_among_directions(network: PartialNetwork, in_use: Ints, adjusted: Flags) -> Flags:
    """New points that hang on one sight from a station which reads directions to others: theirs was forgotten."""
    observations, count = network.observations, len(network.points)
    reads_directions = np.zeros(count, dtype=bool)
    is_attached = ~network.detachment.is_special[in_use]
    reads_directions[observations.station[in_use[is_attached & IS_HORIZONTAL_ANGLE[observations.kind[in_use]]]]] = True
    shots = in_use[network.detachment.length[in_use] & ~network.plumb_lines[network.lines.of_rows[in_use, 0]]]
    is_shot = np.zeros(count, dtype=bool)
    is_shot[observations.target[shots[reads_directions[observations.station[shots]]]]] = True
    neighbours = np.bincount(network.lines.ends[distinct(network.lines.of_rows[in_use, 0])].ravel(), minlength=count)
    forgotten: Flags = is_shot & (neighbours == 1) & adjusted[:, HEIGHT]
    return forgotten


def _linking(network: PartialNetwork, in_use: Ints) -> Flags:
    """The points whose sights join sets or angles that have no placed target in common."""
    observations, lines, own = network.observations, network.lines, network.detachment
    rows = in_use[IS_HORIZONTAL_ANGLE[observations.kind[in_use]] & ~own.idle[in_use]]
    setups, north = observations.setup[rows], len(lines)
    fore, back = lines.of_rows[rows].T
    back = np.where(setups >= 0, north + 1 + setups, np.where(IS_FROM_NORTH[observations.kind[rows]], north, back))
    is_own = own.bearing[rows] & lines.is_real[rows]
    group = components(np.column_stack([fore, back])[~is_own.any(axis=1)], north + 1 + observations.setup_count)
    detached = np.concatenate([fore[is_own[:, 0]], back[is_own[:, 1]]])
    beside = group[np.concatenate([back[is_own[:, 0]], fore[is_own[:, 1]]])]
    one_of_them = np.zeros(north, dtype=np.intp)
    one_of_them[detached] = beside
    joins, is_needed = np.zeros(north, dtype=bool), np.zeros(north, dtype=bool)
    joins[detached[beside != one_of_them[detached]]] = True
    # Sets that each see control have no need of a link.
    sees_control = (
        np.bincount(group[:north], (network.roles[lines.ends, EAST] == Role.FIXED).all(axis=1), len(group)) > 0
    )
    is_needed[detached[~sees_control[beside]]] = True
    linking = np.zeros(len(network.points), dtype=bool)
    linking[lines.ends[joins & is_needed]] = True
    return linking
