"""What a group of points lacks towards the rest: a second tie, a zenith angle or a direction."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from neupunkt.arrays import Flags, Ints
from neupunkt.messages import coded, coded_n, msg_n
from neupunkt.model.kinds import (
    IS_FROM_NORTH,
    IS_HORIZONTAL_ANGLE,
    IS_LINEAR,
    IS_RANGED,
    IS_SPATIAL,
    IS_VERTICAL_ANGLE,
    USES_AXIS,
)
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem
from neupunkt.model.units import EAST
from neupunkt.numerics.graph import components, distinct

_MOST_GROUPS = 20


def explain_groups(network: Network, rows: Ints, no_plan: Flags, has_height: Flags) -> Iterator[Problem]:
    """For each group of points with no position that is tied to just one point which has one."""
    observations = network.observations
    rows = rows[USES_AXIS[observations.kind[rows], EAST] & ~observations.planned[rows]]
    ends = observations.ends[rows]
    lines = np.vstack([ends[:, :2], ends[:, ::2]])
    label = np.where(no_plan, components(lines[no_plan[lines].all(axis=1)], len(no_plan)), -1)
    for number in distinct(label[no_plan])[:_MOST_GROUPS].tolist():
        group = _Group(network, rows, label == number, has_height)
        if len(group.anchors) == 1 and (problem := group.lacking_in_its_shot() or group.hinged()):
            yield problem


class _Group:
    def __init__(self, network: Network, rows: Ints, members: Flags, has_height: Flags) -> None:
        self.network, self.all_rows, self.members, self.has_height = network, rows, members, has_height
        self.points: list[int] = np.flatnonzero(members).tolist()
        inside = members[network.observations.ends[rows]]
        self.rows = rows[inside.any(axis=1)]
        ends = network.observations.ends[self.rows]
        crosses = members[ends[:, 1:]] != members[ends[:, :1]]
        # The rows with a sight between the group and the rest, and the ends of those sights.
        self.links = self.rows[crosses.any(axis=1)]
        linked = distinct(np.concatenate([ends[crosses.any(axis=1), 0], ends[:, 1:][crosses]]))
        self.anchors, self.heads = linked[~members[linked]], linked[members[linked]]

    def _links_of(self, kinds: Flags) -> Ints:
        links: Ints = self.links[kinds[self.network.observations.kind[self.links]]]
        return links

    def lacking_in_its_shot(self) -> Problem | None:
        """Where the group hangs on one sight, of which the zenith angle or the direction is missing."""
        network, slopes = self.network, self._links_of(IS_RANGED & IS_SPATIAL)
        lengths, zeniths, directions = map(self._links_of, (IS_RANGED, IS_VERTICAL_ANGLE, IS_HORIZONTAL_ANGLE))
        if len(self.heads) != 1 or not len(lengths):
            return None
        head, row = int(self.heads[0]), int(lengths[0])
        name, other, line = network.names[head], network.names[self.anchors[0]], int(network.observations.line[row])
        if len(directions) and len(slopes) == len(lengths) and not len(zeniths) and not self._has_both_heights:
            message = coded(
                "zenith-angle-missing",
                "{point} cannot be determined: the {observation} on line {line} has no zenith angle. "
                "Add that or a height difference, or give the distance as a horizontal one.",
                point=name,
                observation=network.describe(row),
                line=line,
            )
        elif len(zeniths) and not len(directions):
            message = coded(
                "direction-missing",
                "{point} has no position: the {observation} on line {line} has no direction. "
                "Add one from {station}, in a set with a known point.",
                point=name,
                observation=network.describe(row),
                line=line,
                station=other,
            )
        else:
            return None
        if others := [point for point in self.points if point != head]:
            message = message.then(
                msg_n("{points} depends on it.", "{points} depend on it.", len(others), points=network.listed(others))
            )
        names = tuple(network.names[point] for point in (head, *others))
        return replace(network.row_problem(row, message), points=names)

    @property
    def _has_both_heights(self) -> bool:
        return bool(self.has_height[self.heads[0]] and self.has_height[self.anchors[0]])

    def hinged(self) -> Problem | None:
        is_lone = len(self.points) == 1 and not all(len(self._links_of(it)) for it in (IS_RANGED, IS_HORIZONTAL_ANGLE))
        if is_lone or self._is_oriented:
            return None
        message = coded_n(
            "hangs-on-one-point",
            "{points} has no position: it hangs on {hinge} alone, and can turn about it. "
            "Add a backsight at {hinge}, or a sight to a second point of the network.",
            "{points} have no position: they hang on {hinge} alone, and can turn about it. "
            "Add a backsight at {hinge}, or a sight to a second point of the network.",
            len(self.points),
            points=self.network.listed(self._heads_first),
            hinge=self.network.names[self.anchors[0]],
        )
        return self.network.point_problem(self._heads_first, message)

    @cached_property
    def _heads_first(self) -> list[int]:
        return list(dict.fromkeys([*self.heads.tolist(), *self.points]))

    @property
    def _is_oriented(self) -> bool:
        """By an azimuth or a vector, or from the anchor by an angle or a set that has another target."""
        observations = self.network.observations
        if (IS_FROM_NORTH | IS_LINEAR)[observations.kind[self.rows]].any():
            return True
        outward = self.links[~self.members[observations.station[self.links]]]
        angles = outward[observations.backsight[outward] >= 0]
        is_aimed = np.zeros(observations.setup_count + 1, dtype=bool)
        is_aimed[observations.setup[outward]] = True
        is_aimed[-1] = False
        in_sets = self.all_rows[is_aimed[observations.setup[self.all_rows]]]
        return not (
            self.members[observations.target[in_sets]].all() and self.members[observations.ends[angles, 1:]].all()
        )
