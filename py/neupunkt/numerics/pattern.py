"""Where a sparse Cholesky factor is not zero. Found once, it serves every iteration and the inverse."""

from dataclasses import dataclass, field

import numpy as np

from neupunkt.arrays import Floats, Ints
from neupunkt.numerics.dissection import dissect
from neupunkt.numerics.graph import distinct, groups

# The matrix, its factor and the inverse are held together, and a front takes a few copies of itself to work on.
_PANEL_COPIES, _FRONT_COPIES = 3, 4


class TooDenseError(MemoryError):
    """The factor would not fit in the memory allowed."""


@dataclass(slots=True)
class Front:
    """Unknowns `start` to `end` of the elimination order, with the later ones they touch.

    Its panel has a row for each of both and a column for each of the first, and lies at `offset` by rows.
    """

    start: int
    end: int
    boundary: Ints
    offset: int
    # Each child front, with the rows here that its boundary falls on.
    children: list[tuple[int, Ints]] = field(default_factory=list)

    def panel(self, values: Floats) -> Floats:
        width = self.end - self.start
        return values[self.offset : self.offset + (width + len(self.boundary)) * width].reshape(-1, width)


class Pattern:
    """Unknowns belong to nodes, and `edges` joins the nodes whose unknowns meet in the matrix."""

    def __init__(self, node_of: Ints, edges: Ints, places: Floats, max_bytes: float = np.inf) -> None:
        self.count = len(node_of)
        front_of_node = dissect(edges, places)
        node_order = np.argsort(front_of_node, kind="stable")
        node_rank = np.argsort(node_order)
        self.order: Ints = np.argsort(node_rank[node_of], kind="stable")
        self.rank: Ints = np.argsort(self.order)
        self.fronts: list[Front] = []
        self.size = 0
        node_sizes = np.bincount(node_of, minlength=len(places))[node_order]
        self._find_fronts(front_of_node[node_order], node_sizes, node_rank[edges], max_bytes)
        self._index_rows()

    def _find_fronts(self, front_of: Ints, sizes: Ints, edges: Ints, max_bytes: float) -> None:
        """Nodes are numbered here in the order of elimination."""
        count = int(front_of.max(initial=-1)) + 1
        starts = np.concatenate([[0], np.cumsum(sizes)])
        bounds = np.searchsorted(front_of, np.arange(count + 1)).tolist()
        later = edges.max(axis=1)
        touched = [[later[edge_rows]] for edge_rows in groups(front_of[edges.min(axis=1)], count)]
        children: list[list[int]] = [[] for _ in range(count)]
        for index in range(count):
            nodes = distinct(np.concatenate(touched[index]))
            nodes = nodes[nodes >= bounds[index + 1]]
            widths = sizes[nodes]
            boundary = np.repeat(starts[nodes] - np.cumsum(widths) + widths, widths) + np.arange(widths.sum())
            front = Front(int(starts[bounds[index]]), int(starts[bounds[index + 1]]), boundary, self.size)
            rows = np.concatenate([np.arange(front.start, front.end), boundary])
            front.children = [(child, np.searchsorted(rows, self.fronts[child].boundary)) for child in children[index]]
            self.fronts.append(front)
            self.size += len(rows) * (front.end - front.start)
            if 8 * (_PANEL_COPIES * self.size + _FRONT_COPIES * len(rows) ** 2) > max_bytes:
                raise TooDenseError
            if len(nodes):
                parent = front_of[nodes[0]]
                touched[parent].append(nodes)
                children[parent].append(index)

    def _index_rows(self) -> None:
        widths = np.array([front.end - front.start for front in self.fronts], dtype=np.intp)
        self._front_of = np.repeat(np.arange(len(widths)), widths)
        keys, row_offsets = [np.zeros(0, dtype=np.int64)], [np.zeros(0, dtype=np.intp)]
        for index, front in enumerate(self.fronts):
            rows = np.concatenate([np.arange(front.start, front.end), front.boundary])
            keys.append(rows.astype(np.int64) + index * self.count)
            row_offsets.append(front.offset - front.start + np.arange(len(rows)) * (front.end - front.start))
        self._keys, self._row_offsets = np.concatenate(keys), np.concatenate(row_offsets)
        self.diagonal = self.positions(np.arange(self.count), np.arange(self.count))

    def positions(self, first: Ints, second: Ints) -> Ints:
        """Where the entries lie in an array of `size + 1` values. The last is for entries with a negative index."""
        positions = np.full(first.shape, self.size, dtype=np.int32)
        real = (first >= 0) & (second >= 0)
        first, second = self.rank[first[real]], self.rank[second[real]]
        column = np.minimum(first, second)
        keys = self._front_of[column].astype(np.int64) * self.count + np.maximum(first, second)
        found = np.searchsorted(self._keys, keys)
        if not np.array_equal(self._keys.take(found, mode="clip"), keys):
            raise IndexError("an entry lies outside the pattern")
        positions[real] = self._row_offsets[found] + column
        return positions
