"""Multifrontal Cholesky factorisation of a semi-definite matrix, and its inverse on the factor's pattern."""

import numpy as np

from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.numerics.pattern import Pattern

_DIRECT_INVERSE_SIZE = 24


class Factor:
    """L Lᵀ of a symmetric matrix whose lower triangle lies in `values` at the pattern's positions.

    Unknowns in `held` are kept at zero. So is any whose pivot falls below `tolerance` times its `reference`;
    `vanished` lists those, and each stands for one direction in which the matrix is singular.
    """

    def __init__(self, pattern: Pattern, values: Floats, reference: Floats, held: Flags, tolerance: float) -> None:
        self.pattern = pattern
        self.smallest_pivot = np.inf
        self._tolerance = tolerance
        self._reference = np.where(reference > 0, reference, 1.0)[pattern.order]
        self._held = held[pattern.order]
        # For each front: the inverse of its diagonal block of L, and the block below that.
        self._blocks: list[tuple[Floats, Floats]] = []
        updates: dict[int, Floats] = {}
        for index, front in enumerate(pattern.fronts):
            width = front.end - front.start
            size = width + len(front.boundary)
            matrix = np.zeros((size, size))
            matrix[:, :width] = front.panel(values)
            for child, rows in front.children:
                matrix.ravel()[(rows[:, None] * size + rows).ravel()] += updates.pop(child).ravel()
            inverse = self._invert_root(matrix[:width, :width], slice(front.start, front.end))
            below = matrix[width:, :width] @ inverse.T
            updates[index] = matrix[width:, width:] - below @ below.T
            self._blocks.append((inverse, below))
        self.vanished: Ints = np.flatnonzero(self._held[pattern.rank] & ~held)

    def _invert_root(self, block: Floats, span: slice) -> Floats:
        held, reference = self._held[span], self._reference[span]
        root = None if held.any() else _regular_root(block, self._tolerance * reference)
        if root is None:
            root = _root_holding(block, self._tolerance * reference, held)
        inverse = _lower_inverse(root)
        inverse[held] = 0.0
        self.smallest_pivot = (root.diagonal() ** 2 / reference).min(initial=self.smallest_pivot, where=~held)
        return inverse

    def solve(self, right_side: Floats) -> Floats:
        """For one vector, or for each column of a matrix."""
        work = right_side[self.pattern.order]
        steps = list(zip(self.pattern.fronts, self._blocks, strict=True))
        for front, (inverse, below) in steps:
            solved = work[front.start : front.end] = inverse @ work[front.start : front.end]
            work[front.boundary] -= below @ solved
        for front, (inverse, below) in reversed(steps):
            work[front.start : front.end] = inverse.T @ (work[front.start : front.end] - below.T @ work[front.boundary])
        return work[self.pattern.rank]

    def selected_inverse(self) -> Floats:
        """The inverse at the pattern's positions, by Takahashi's recurrence from the root down."""
        values = np.zeros(self.pattern.size + 1)
        handed_down: dict[int, Floats] = {}
        for index in reversed(range(len(self._blocks))):
            front, (inverse, below) = self.pattern.fronts[index], self._blocks[index]
            width = front.end - front.start
            outer = handed_down.pop(index, np.zeros((0, 0)))
            reach = below @ inverse
            panel = front.panel(values)
            panel[width:] = -(outer @ reach)
            panel[:width] = inverse.T @ inverse - reach.T @ panel[width:]
            if front.children:
                whole = np.empty((len(panel), len(panel)))
                whole[:, :width], whole[:width, width:], whole[width:, width:] = panel, panel[width:].T, outer
                for child, rows in front.children:
                    handed_down[child] = whole.take(rows, axis=0).take(rows, axis=1)
        return values


def _regular_root(block: Floats, floors: Floats) -> Floats | None:
    try:
        root = np.linalg.cholesky(block).astype(float, copy=False)
    except np.linalg.LinAlgError:
        return None
    return root if (root.diagonal() ** 2 > floors).all() else None


def _root_holding(block: Floats, floors: Floats, held: Flags) -> Floats:
    """Column by column, marking in `held` the pivots that vanish. A held unknown gets a unit row and column."""
    root = np.zeros_like(block)
    for index in range(len(block)):
        column = block[index:, index] - root[index:, :index] @ root[index, :index]
        if held[index] or not column[0] > floors[index]:
            held[index] = True
            root[index, :index] = 0.0
            root[index, index] = 1.0
        else:
            root[index:, index] = column / np.sqrt(column[0])
    return root


def _lower_inverse(lower: Floats) -> Floats:
    """By halves, since numpy can only invert a triangle as if it were full."""
    if len(lower) <= _DIRECT_INVERSE_SIZE:
        # The transpose needs no row exchanges, so zeros stay zeros.
        return np.linalg.inv(lower.T).T.astype(float, order="C")
    half = len(lower) // 2
    inverse = np.zeros_like(lower)
    top = inverse[:half, :half] = _lower_inverse(lower[:half, :half])
    bottom = inverse[half:, half:] = _lower_inverse(lower[half:, half:])
    inverse[half:, :half] = -(bottom @ (lower[half:, :half] @ top))
    return inverse
