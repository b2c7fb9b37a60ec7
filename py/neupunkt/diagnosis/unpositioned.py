"""Points that serve with no position: azimuth marks, distant backsights, and points that are only levelled."""

import numpy as np

from neupunkt.adjustment.partial import PartialNetwork
from neupunkt.arrays import Flags, Ints
from neupunkt.model.kinds import IS_FROM_NORTH, IS_HORIZONTAL_ANGLE, USES_AXIS
from neupunkt.model.network import Network, Role
from neupunkt.model.units import EAST, HEIGHT
from neupunkt.numerics.graph import components, distinct


def content_without_position(
    network: Network, rows: Ints, in_use: Ints, no_plan: Flags, adjusted: Flags
) -> tuple[Flags, Flags]:
    """The marks and the levelled points among those with no plan. All their rows are in use, and none asks for more."""
    if not isinstance(network, PartialNetwork):
        return np.zeros_like(no_plan), np.zeros_like(no_plan)
    observations, own = network.observations, network.detachment
    kind, ends = observations.kind, observations.ends

    def touched_by(chosen: Flags) -> Flags:
        touched = np.zeros_like(no_plan)
        touched[ends[chosen]] = True
        return touched

    is_used, is_tried = (np.bincount(some, minlength=len(kind)) > 0 for some in (in_use, rows))
    content = no_plan & ~touched_by(is_tried & ~is_used & USES_AXIS[kind, EAST])
    has_height = adjusted[:, HEIGHT] | (network.roles[:, HEIGHT] == Role.FIXED)
    is_levelled = touched_by(is_used & own.length)
    # A direction that is switched off shows that a position was wanted.
    has_direction = touched_by(IS_HORIZONTAL_ANGLE[kind] & ~own.idle)
    levelled = content & is_levelled & has_height & ~has_direction & ~_shots_among_directions(network, in_use, adjusted)
    # Lengths to three positions should have given one.
    sighted = network.lines.ends[distinct(network.lines.of_rows[is_used & own.length, 0])]
    levelled &= np.bincount(sighted.ravel(), ~network.lacking[sighted[:, ::-1].ravel(), EAST], len(no_plan)) < 3
    marks = content & ~is_levelled & touched_by(is_used & own.bearing.any(axis=1))
    marks &= ~touched_by(observations.off & USES_AXIS[kind, EAST] & ~IS_HORIZONTAL_ANGLE[kind])
    return marks & (touched_by(is_used & IS_FROM_NORTH[kind]) | _linking(network, in_use)), levelled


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
    linking = np.zeros(len(network.points), dtype=bool)
    linking[lines.ends[detached[beside != one_of_them[detached]]]] = True
    return linking
