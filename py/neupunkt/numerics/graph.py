"""Undirected graphs, given as an array of edges with two columns."""

from itertools import pairwise

import numpy as np

from neupunkt.arrays import Floats, Ints


def distinct(values: Ints) -> Ints:
    """Sorted, without repeats. `np.unique` is slower, and loads the masked-array package on first use."""
    ordered = np.sort(values, axis=None)
    keep = np.ones(len(ordered), dtype=bool)
    keep[1:] = ordered[1:] != ordered[:-1]
    return ordered[keep]


def groups(labels: Ints, count: int) -> list[Ints]:
    """For each label from 0 to count - 1, the places where it stands."""
    order = np.argsort(labels, kind="stable")
    bounds = np.searchsorted(labels[order], np.arange(count + 1)).tolist()
    return [order[start:end] for start, end in pairwise(bounds)]


def simple_edges(first: Ints, second: Ints, count: int) -> Ints:
    """Each edge once, lower node first. Loops and edges with a negative end are dropped."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    real = (low >= 0) & (low != high)
    keys = distinct(low[real].astype(np.int64) * count + high[real])
    return np.column_stack([keys // count, keys % count]).astype(np.intp)


def components(edges: Ints, count: int) -> Ints:
    """A label for each node, counting the connected parts from 0."""
    root = np.arange(count)
    first, second = edges[:, 0], edges[:, 1]
    while True:
        first, second = root[first], root[second]
        apart = first != second
        if not apart.any():
            labels: Ints = (np.cumsum(root == np.arange(count)) - 1)[root].astype(np.intp)
            return labels
        first, second = first[apart], second[apart]
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second))
        while (root[root] != root).any():
            root = root[root]


def neighbour_lists(edges: Ints, count: int) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for first, second in edges.tolist():
        neighbours[first].append(second)
        neighbours[second].append(first)
    return neighbours


def layout(edges: Ints, count: int) -> Floats:
    """Stand-ins for coordinates: hops from three far-apart nodes, and a tree order that cuts branches cheaply."""
    neighbours = neighbour_lists(edges, count)
    first, _ = _search(neighbours, np.argsort(-_search(neighbours, np.arange(count))[0], kind="stable"))
    second, tree_order = _search(neighbours, np.argsort(-first, kind="stable"))
    third, _ = _search(neighbours, np.argsort(-np.minimum(first, second), kind="stable"))
    return np.column_stack([first, second, third, tree_order]).astype(float)


def _search(neighbours: list[list[int]], starts: Ints) -> tuple[Ints, Ints]:
    """Breadth first: each node's hops from the first start in its part, and its depth-first rank in that tree."""
    hops, rank = [-1] * len(neighbours), [0] * len(neighbours)
    ranked = 0
    for start in starts.tolist():
        if hops[start] >= 0:
            continue
        hops[start] = 0
        queue = [start]
        children = {}
        for node in queue:
            children[node] = [other for other in neighbours[node] if hops[other] < 0]
            for child in children[node]:
                hops[child] = hops[node] + 1
            queue += children[node]
        stack = [start]
        while stack:
            node = stack.pop()
            rank[node] = ranked
            ranked += 1
            stack += children[node]
    return np.array(hops), np.array(rank)
