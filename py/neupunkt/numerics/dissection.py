"""Nested dissection: an order of elimination that keeps the Cholesky factor sparse."""

import numpy as np

from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.numerics.graph import distinct

LEAF_NODES = 16
# The halves are sides 0 and 1.
_SEPARATOR = 2


def dissect(edges: Ints, places: Floats) -> Ints:
    """The front of each node, numbered in the order of elimination.

    All regions of a level are halved at once, each along the column of `places` that gives the smallest separator.
    """
    count = len(places)
    # The way to a node in base 3, which sorts both halves before their separator.
    path = np.zeros(count, dtype=np.int64)
    region = np.zeros(count, dtype=np.intp)
    sorted_along = [np.argsort(column, kind="stable") for column in places.T]
    first, second = edges[:, 0], edges[:, 1]
    while True:
        sizes = np.bincount(region[region >= 0], minlength=1)
        splitting = (region >= 0) & (sizes[region] > LEAF_NODES)
        if not splitting.any():
            return np.searchsorted(distinct(path), path)
        region = np.where(splitting, region, -1)
        inside = splitting[first] & splitting[second]
        first, second = first[inside], second[inside]
        sides = np.zeros(count, dtype=np.intp)
        smallest = np.full(len(sizes), count + 1)
        for order in sorted_along:
            right = _upper_halves(order[splitting[order]], region, sizes)
            for separator in _separators(first, second, right):
                size = np.bincount(region[separator], minlength=len(sizes))
                better = splitting & (size < smallest)[region]
                sides[better] = np.where(separator, _SEPARATOR, right)[better]
                smallest = np.minimum(smallest, size)
        path = 3 * path + sides
        region = np.where(splitting & (sides != _SEPARATOR), 2 * region + sides, -1)


def _upper_halves(nodes: Ints, region: Ints, sizes: Ints) -> Flags:
    nodes = nodes[np.argsort(region[nodes], kind="stable")]
    regions = region[nodes]
    starts = np.searchsorted(regions, np.arange(len(sizes)))
    right = np.zeros(len(region), dtype=bool)
    right[nodes] = np.arange(len(nodes)) - starts[regions] >= sizes[regions] // 2
    return right


def _separators(first: Ints, second: Ints, right: Flags) -> list[Flags]:
    """Three covers of the cut edges: their left ends, their right ends, and their busier ends, which finds hubs."""
    cut = right[first] != right[second]
    first, second = first[cut], second[cut]
    lefts, rights = np.where(right[first], second, first), np.where(right[first], first, second)
    degree = np.bincount(np.concatenate([lefts, rights]), minlength=len(right))
    busier = np.where(degree[lefts] >= degree[rights], lefts, rights)
    return [np.bincount(ends, minlength=len(right)) > 0 for ends in (lefts, rights, busier)]
