"""A network in which some points have no position or no height, and what its sights still say.

A sight to such a point is *detached*: its bearing, its length in plan or its rise is an unknown of its own. So an
azimuth mark orients a set, and trigonometric levelling gives heights, with no coordinates made up for the purpose.
"""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.kinds import (
    IS_HORIZONTAL_ANGLE,
    IS_RANGED,
    IS_VERTICAL_ANGLE,
    USES_AXIS,
    ZENITH,
)
from neupunkt.model.network import NO_POINT, Network, Role
from neupunkt.model.units import EAST, HEIGHT, PLAN
from neupunkt.numerics.graph import components, distinct

# A sight is plumb within so many standard deviations of its zenith angle. A direction makes use of a smaller tilt.
_PLUMB_SDS, _PLUMB_SDS_WITH_DIRECTION = 4.0, 1.0
_MOST_PLUMB_TILT = 1e-3


class Lines:
    """The pairs of points that the measured rows join, numbered, and what was measured along each."""

    def __init__(self, network: Network) -> None:
        observations, count = network.observations, len(network.points)
        station, others = observations.ends[:, :1], observations.ends[:, 1:]
        keys = np.minimum(station, others).astype(np.int64) * count + np.maximum(station, others)
        known = distinct(keys)
        # The lower number comes first. A point with itself stands for the side that a row does not have.
        self.ends: Ints = np.column_stack([known // count, known % count]).astype(np.intp)
        # For each row, the lines to its target and to its backsight.
        self.of_rows: Ints = np.searchsorted(known, keys)
        self.is_real: Flags = np.column_stack([observations.target, observations.backsight]) != NO_POINT
        self.is_measured: Flags = ~observations.off & ~observations.planned
        kind = observations.kind
        self.has_direction = self.with_any(IS_HORIZONTAL_ANGLE[kind])
        self.has_zenith = self.with_any(IS_VERTICAL_ANGLE[kind])
        self.has_length = self.with_any(IS_RANGED[kind])

    def __len__(self) -> int:
        return len(self.ends)

    def with_any(self, rows: Flags) -> Flags:
        """The lines along which one of these rows was measured."""
        marked = np.zeros(len(self), dtype=bool)
        marked[self.of_rows[self.is_real & (rows & self.is_measured)[:, None]]] = True
        return marked


@dataclass(frozen=True)
class Detachment:
    """For each row, what it has of its own in place of coordinates."""

    # To its target and to its backsight.
    bearing: Flags
    length: Flags
    rise: Flags
    # It says nothing of any point, as the direction of a plumb sight. Its value is its unknown.
    idle: Flags
    # The zenith angle of a plumb sight between two positions. It holds them above each other in east and in north.
    plumb: Flags

    @cached_property
    def in_plan(self) -> Flags:
        """For its station, target and backsight, whether the row does without that point's position."""
        sides = self.bearing | (self.length | self.idle)[:, None]
        return np.column_stack([sides.all(axis=1), sides])

    @cached_property
    def is_special(self) -> Flags:
        special: Flags = self.in_plan.any(axis=1) | self.rise | self.plumb
        return special


@dataclass(frozen=True, eq=False, repr=False)
class PartialNetwork(Network):
    """`lacking` marks the coordinates that are no parameters."""

    lacking: Flags = field(kw_only=True)

    @classmethod
    def of(cls, network: Network, lacking: Flags) -> "PartialNetwork":
        parts = {part.name: getattr(network, part.name) for part in fields(Network) if part.init}
        return cls(**parts, lacking=lacking)

    @cached_property
    def lines(self) -> Lines:
        return Lines(self)

    @cached_property
    def lines_without_plan(self) -> Flags:
        return np.asarray(self.lacking[self.lines.ends, :HEIGHT].any(axis=(1, 2)))

    @cached_property
    def lines_without_height(self) -> Flags:
        return np.asarray(self.lacking[self.lines.ends, HEIGHT].any(axis=1))

    @cached_property
    def plumb_lines(self) -> Flags:
        tilts, lines = _tilts_in_sds(self), self.lines
        limits = np.where(lines.has_direction[lines.of_rows[:, 0]], _PLUMB_SDS_WITH_DIRECTION, _PLUMB_SDS)
        return lines.with_any(tilts <= limits)

    @cached_property
    def detachment(self) -> Detachment:
        observations, lines = self.observations, self.lines
        kind, line = observations.kind, lines.of_rows[:, 0]
        no_plan = self.lines_without_plan
        no_rise = self.lines_without_height[line] & USES_AXIS[kind, HEIGHT] & lines.is_real[:, 0]
        is_horizontal, is_zenith = IS_HORIZONTAL_ANGLE[kind], IS_VERTICAL_ANGLE[kind]
        idle = is_horizontal & self.plumb_lines[lines.of_rows].any(axis=1)
        idle |= is_zenith & (no_plan & ~lines.has_length)[line]
        # A row with no backsight has its station there, which is detached along with the target.
        sides = np.where(lines.is_real, lines.of_rows, line[:, None])
        # A zenith angle far from plumb on such a line is a mistake, and is left to show as one.
        is_upright = np.abs(np.sin(observations.value)) < _MOST_PLUMB_TILT
        return Detachment(
            bearing=no_plan[sides] & (is_horizontal & ~idle)[:, None],
            length=no_plan[line] & USES_AXIS[kind, EAST] & (is_zenith | IS_RANGED[kind]) & ~idle,
            rise=no_rise & ~idle,
            idle=idle,
            plumb=is_zenith & is_upright & (self.plumb_lines & ~no_plan)[line],
        )

    def uses(self, rows: Ints) -> Flags:
        """For each of the rows, on which coordinates of its station, target and backsight it depends."""
        own = self.detachment
        uses = np.repeat(USES_AXIS[self.observations.kind[rows]][:, None, :], 3, axis=1)
        uses[:, :, :HEIGHT] &= ~own.in_plan[rows, :, None]
        uses[:, :, HEIGHT] &= ~(own.rise | own.idle)[rows, None]
        return uses

    def equation_rows(self, rows: Ints) -> Ints:
        """With the zenith angle of each plumb sight twice, since it gives two equations."""
        rows = distinct(rows)
        return np.repeat(rows, 1 + self.detachment.plumb[rows])

    def plumbed(self, coordinates: Floats, rows: Ints) -> Floats:
        """With the points of each plumb line among these rows above each other. Fixed coordinates stay."""
        ends = self.observations.ends[rows[self.detachment.plumb[rows]], :2]
        if not len(ends):
            return coordinates
        line, placed = components(ends, len(coordinates)), coordinates.copy()
        for axis in PLAN:
            is_fixed = self.roles[:, axis] == Role.FIXED
            surest_last = np.lexsort((is_fixed, np.isfinite(coordinates[:, axis])))
            leader = np.zeros(len(line), dtype=np.intp)
            np.maximum.at(leader, line[surest_last], np.arange(len(line)))
            placed[~is_fixed, axis] = coordinates[surest_last[leader[line]], axis][~is_fixed]
        return placed


def with_plumb_sights(network: Network) -> Network:
    """The network itself, unless it has a plumb sight."""
    if isinstance(network, PartialNetwork) or not (_tilts_in_sds(network) <= _PLUMB_SDS).any():
        return network
    return PartialNetwork.of(network, np.zeros(network.given.shape, dtype=bool))


def telling_rows(network: Network, rows: Ints) -> Ints:
    """Without those that say nothing of any point, such as the direction of a plumb sight."""
    return rows[~network.detachment.idle[rows]] if isinstance(network, PartialNetwork) else rows


def _tilts_in_sds(network: Network) -> Floats:
    """How far each zenith angle is from the plumb line. Infinite for other rows, and for those far from it."""
    observations = network.observations
    tilts = np.full(len(observations), np.inf)
    rows = np.flatnonzero(observations.kind == ZENITH.code)
    sines = np.abs(np.sin(observations.value[rows]))
    rows, sines = rows[sines < _MOST_PLUMB_TILT], sines[sines < _MOST_PLUMB_TILT]
    usual = network.settings.precision_or_assumed(ZENITH.default).constant
    tilts[rows] = sines / np.where(np.isnan(observations.sd[rows]), usual, observations.sd[rows])
    return tilts
