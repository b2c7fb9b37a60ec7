"""Which rows still serve when some points have no position or no height."""

from collections import defaultdict

import numpy as np

from neupunkt.adjustment.control import needs_any
from neupunkt.adjustment.partial import Lines, PartialNetwork
from neupunkt.arrays import Flags, Ints
from neupunkt.model.kinds import IS_FROM_NORTH, IS_RANGED, IS_SPATIAL, IS_VERTICAL_ANGLE, LEVELLED, USES_AXIS
from neupunkt.model.network import Network, Role
from neupunkt.model.units import EAST, HEIGHT
from neupunkt.numerics.graph import components, neighbour_lists

_GROUND = -1


def serving_rows(network: PartialNetwork, rows: Ints) -> Ints:
    """Those that need no lacking coordinate, or that say something of the other points without it."""
    own, lines, kind = network.detachment, network.lines, network.observations.kind[rows]
    is_whole = ~needs_any(network, rows, network.lacking)
    line, length, rise = lines.of_rows[rows, 0], own.length[rows], own.rise[rows]
    in_use = np.zeros(len(network.observations), dtype=bool)
    in_use[rows] = True
    kinds = network.observations.kind
    has_zenith, has_length, has_slope, is_levelled = (
        lines.with_any(in_use & chosen)
        for chosen in (
            IS_VERTICAL_ANGLE[kinds],
            IS_RANGED[kinds],
            IS_RANGED[kinds] & IS_SPATIAL[kinds],
            kinds == LEVELLED.code,
        )
    )
    for_height = has_zenith & has_length & ~network.lines_without_height
    for_plan = has_slope & (has_zenith | is_levelled) & ~network.lines_without_plan
    serves = length & for_height[line]
    serves |= rise & for_plan[line] & (IS_SPATIAL[kind] | (kind == LEVELLED.code))
    turning = np.flatnonzero(own.bearing[rows].any(axis=1) & lines.is_measured[rows])
    if len(turning):
        serves[turning] = _carry_orientation(network, rows[turning], rows[is_whole & ~own.idle[rows]])
    # What is read along with a sight that serves is not left out for saying nothing.
    in_use[rows] = serves
    serves |= own.idle[rows] & lines.with_any(in_use)[lines.of_rows[rows]].any(axis=1)
    kept: Ints = rows[is_whole | (serves & lines.is_measured[rows])]
    return kept


def _carry_orientation(network: PartialNetwork, rows: Ints, attached: Ints) -> Flags:
    """For each horizontal angle with a detached side, whether it lies on a chain between two known orientations.

    A row is an edge between two of: north, a set, and the bearing of a line.
    """
    observations, lines = network.observations, network.lines
    setups, north = observations.setup[rows], len(lines)
    fore, back = lines.of_rows[rows].T
    back = np.where(setups >= 0, north + 1 + setups, np.where(IS_FROM_NORTH[observations.kind[rows]], north, back))
    is_known = np.zeros(north + 1 + observations.setup_count, dtype=bool)
    is_known[:north] = ~network.lines_without_plan
    is_known[north + 1 + observations.setup[attached]] = True
    is_known[north] = True
    usable = np.ones(len(rows), dtype=bool)
    if (projection := network.settings.projection) is not None and not projection.grid_azimuths:
        # The convergence of the meridians is not known where the station is not.
        usable = (back != north) | ~network.lacking[observations.station[rows], :HEIGHT].any(axis=1)
    pairs = np.sort(np.column_stack([fore, back]), axis=1)
    edges = list(dict.fromkeys(map(tuple, pairs[usable].tolist())))
    known: list[bool] = is_known.tolist()
    kept: set[tuple[int, ...]] = set()
    for block in _blocks_at_ground([tuple(_GROUND if known[node] else node for node in edge) for edge in edges]):
        if len(block) > 1 and any(known[node] and node != north for index in block for node in edges[index]):
            kept.update(edges[index] for index in block)
    carries: Flags = np.array([tuple(pair) in kept for pair in pairs.tolist()], dtype=bool) & usable
    return carries


def _blocks_at_ground(edges: list[tuple[int, ...]]) -> list[list[int]]:
    """The edges of each biconnected block that holds the ground, by Hopcroft and Tarjan's search."""
    around: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for index, (first, second) in enumerate(edges):
        around[first].append((second, index))
        around[second].append((first, index))
    depth, lowest = {_GROUND: 0}, {_GROUND: 0}
    # Each node on the way, the edge by which it was entered, where that is in `passed`, and what is left to visit.
    path = [(_GROUND, -1, 0, iter(around[_GROUND]))]
    passed: list[int] = []
    blocks = []
    while path:
        node, entry, start, waiting = path[-1]
        for other, index in waiting:
            if other not in depth:
                depth[other] = lowest[other] = len(path)
                path.append((other, index, len(passed), iter(around[other])))
                passed.append(index)
                break
            if index != entry and depth[other] < depth[node]:
                lowest[node] = min(lowest[node], depth[other])
                passed.append(index)
        else:
            path.pop()
            if path:
                parent = path[-1][0]
                lowest[parent] = min(lowest[parent], lowest[node])
                if lowest[node] >= depth[parent]:
                    if parent == _GROUND:
                        blocks.append(passed[start:])
                    del passed[start:]
    return blocks


def with_levelling_sights_only(network: Network, rows: Ints) -> Flags:
    """The points whose every sight has a zenith angle and a length, and nothing else."""
    observations = network.observations
    kind, ends = observations.kind[rows], observations.ends[rows]
    points = np.zeros(len(network.points), dtype=bool)
    if IS_VERTICAL_ANGLE[kind].any():
        points[ends[IS_VERTICAL_ANGLE[kind]]] = True
        is_other = USES_AXIS[kind, EAST] & ~IS_VERTICAL_ANGLE[kind] & ~IS_RANGED[kind] | observations.planned[rows]
        points[ends[is_other]] = False
    if points.any():
        lines = Lines(network)
        points[lines.ends[lines.has_zenith != lines.has_length]] = False
    return points


def levelled_only(network: Network, rows: Ints) -> Flags:
    """The points of trigonometric levelling of which the lines alone show that they have no position."""
    candidates = with_levelling_sights_only(network, rows)
    candidates &= np.isnan(network.given[:, :HEIGHT]).all(axis=1)
    if not candidates.any():
        return candidates
    lines = Lines(network)
    edges = lines.ends[lines.has_zenith | lines.has_length]
    part = components(edges, len(candidates))
    # In a free network, triangles of such sights have a shape.
    may_have_plan = ~candidates | (network.roles[:, :HEIGHT] == Role.DATUM).any(axis=1)
    levelled: Flags = candidates & (np.bincount(part, may_have_plan)[part] == 0)
    if isinstance(network, PartialNetwork):
        candidates[lines.ends[network.plumb_lines & ~candidates[lines.ends].all(axis=1)]] = False
    return levelled | _in_chains(edges, candidates & ~levelled)


def _in_chains(edges: Ints, candidates: Flags) -> Flags:
    """The candidates that hang on one length, or on two whose far ends are not held against each other."""
    neighbours = [set(others) for others in neighbour_lists(edges, len(candidates))]
    chained, waiting = np.zeros_like(candidates), np.flatnonzero(candidates).tolist()
    while waiting:
        point = waiting.pop()
        others = list(neighbours[point])
        is_braced = len(others) == 2 and (others[0] in neighbours[others[1]] or not candidates[others].any())
        if candidates[point] and not chained[point] and len(others) <= 2 and not is_braced:
            chained[point] = True
            for other in others:
                neighbours[other].remove(point)
            waiting += others
    return chained
