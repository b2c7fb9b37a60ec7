"""Splits what is still unknown into groups that can be solved apart from each other."""

from typing import NamedTuple

import numpy as np

from neupunkt.arrays import Flags, Ints
from neupunkt.model.kinds import IS_FROM_NORTH, USES_AXIS
from neupunkt.model.network import Observations
from neupunkt.model.units import EAST
from neupunkt.numerics.graph import components, distinct, groups

_MOST_UNKNOWNS = 60
_MOST_ROWS = 400
_MOST_PEELINGS = 20
_ORIENTING_ROWS = 3


class Group(NamedTuple):
    points: Ints
    # Those that lack nothing else, and a few that orient the sets they are in.
    rows: Ints
    # With the side shots and the like that hang on the points, and tell nothing of them.
    reach: Ints


def small_groups(observations: Observations, unknown: Flags, usable: Flags | None = None) -> list[Group]:
    """Of the points with `unknown` coordinates, as the `usable` rows tie them together."""
    count, setup = len(unknown), observations.setup
    uses = USES_AXIS[observations.kind]
    lacking = (uses[:, None, :] & unknown[observations.ends]).any(axis=2)
    lacking[:, 1:] &= observations.ends[:, 1:] != observations.ends[:, :1]
    usable = np.ones(len(setup), dtype=bool) if usable is None else usable
    is_open = lacking.any(axis=1)
    settled, rows = np.flatnonzero(usable & ~is_open & (setup >= 0)), np.flatnonzero(usable & is_open)
    is_oriented = np.ones(observations.setup_count + 1, dtype=bool)
    is_oriented[:-1] = np.bincount(setup[settled], minlength=observations.setup_count) > 0
    # A set whose orientation is unknown joins its targets as a point does.
    nodes = np.column_stack([np.where(lacking, observations.ends, -1), np.where(is_oriented[setup], -1, count + setup)])
    node_count = count + len(is_oriented)

    hanging = _labels(nodes[rows], node_count)[:count]
    rows = _peeled(observations, unknown, nodes, rows, node_count)
    label = _labels(nodes[rows], node_count)
    involved = distinct(nodes[rows, :3][lacking[rows]])
    sizes = np.bincount(label[involved], unknown[involved].sum(axis=1))
    small = np.flatnonzero((sizes > 0) & (sizes <= _MOST_UNKNOWNS)).tolist()
    if not small:
        return []
    rows_of, points_of = groups(label[nodes[rows].max(axis=1)], len(sizes)), groups(label[involved], len(sizes))
    orienting, reaches = groups(setup[settled], observations.setup_count), groups(hanging, node_count)
    # A large group may hang on the same side shots, and must not be found anew.
    in_large = np.zeros(node_count, dtype=bool)
    in_large[hanging[involved[sizes[label[involved]] > _MOST_UNKNOWNS]]] = True
    found = []
    for index in small:
        tying, points = rows[rows_of[index]], involved[points_of[index]]
        unknowns = np.count_nonzero(unknown[points] & uses[tying].any(axis=0))
        # Too few rows for the whole, and no part that could do with fewer.
        is_short = len(tying) < unknowns and (len(points) == 1 or len(tying) <= 2)
        if len(tying) <= _MOST_ROWS and not is_short:
            more = (settled[orienting[one][:_ORIENTING_ROWS]] for one in sorted(set(setup[tying].tolist()) - {-1}))
            reach = points if in_large[hanging[points[0]]] else reaches[hanging[points[0]]]
            found.append(Group(points, np.concatenate([tying, *more]), reach))
    return found


def _labels(nodes: Ints, count: int) -> Ints:
    anchor = nodes.max(axis=1)
    return components(np.vstack([np.column_stack([anchor, end])[end >= 0] for end in nodes.T]), count)


def _peeled(observations: Observations, unknown: Flags, nodes: Ints, rows: Ints, node_count: int) -> Ints:
    """Without the rows of sets and points that have just one, and of points that a single unknown station sights."""
    count = len(unknown)
    has_plan = np.zeros(node_count + 1, dtype=bool)
    has_plan[:count] = ~unknown[:, EAST]
    for _ in range(_MOST_PEELINGS):
        ends, own = observations.ends[rows], nodes[rows]
        idle = (np.bincount(own[own >= 0], minlength=node_count + 1) == 1) & ~has_plan
        partners = np.column_stack([ends[:, 1], ends[:, 0], ends[:, 0]])
        lowest, highest = np.full(count, count), np.full(count, -1)
        is_end = own[:, :3] >= 0
        np.minimum.at(lowest, ends[is_end], partners[is_end])
        np.maximum.at(highest, ends[is_end], partners[is_end])
        is_shot = (lowest == highest) & unknown[:, EAST] & unknown[highest, EAST]
        # A bearing orients the station, a known height gives it its own, and the station of an angle has two partners.
        is_shot[ends[IS_FROM_NORTH[observations.kind[rows]]]] = False
        is_shot[ends[(USES_AXIS[observations.kind[rows]][:, None, :] & ~unknown[ends]).any(axis=2)]] = False
        is_shot[ends[observations.backsight[rows] >= 0, 0]] = False
        idle[:count] |= is_shot
        kept = ~idle[own].any(axis=1)
        if kept.all():
            break
        rows = rows[kept]
    return rows
