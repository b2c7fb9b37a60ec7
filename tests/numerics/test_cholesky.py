"""The sparse solver on its own."""

import numpy as np
import pytest

from neupunkt.numerics.cholesky import Factor
from neupunkt.numerics.graph import components, simple_edges
from neupunkt.numerics.pattern import Pattern


def laplacian(count, seed):
    random = np.random.default_rng(seed)
    places = random.uniform(size=(count, 2))
    near = np.argsort(((places[:, None] - places) ** 2).sum(axis=2), axis=1)[:, 1:5]
    edges = simple_edges(np.repeat(np.arange(count), 4), near.ravel(), count)
    matrix = np.zeros((count, count))
    matrix[edges[:, 0], edges[:, 1]] = matrix[edges[:, 1], edges[:, 0]] = -random.uniform(0.5, 2, len(edges))
    return matrix - np.diag(matrix.sum(axis=1)), edges, Pattern(np.arange(count), edges, places)


def factorised(matrix, pattern):
    rows, columns = np.nonzero(np.tril(matrix))
    values = np.zeros(pattern.size + 1)
    values[pattern.positions(rows, columns)] = matrix[rows, columns]
    return Factor(pattern, values, matrix.diagonal(), np.zeros(len(matrix), dtype=bool), 1e-11), rows, columns


@pytest.mark.parametrize("count", [6, 40, 300])
def test_solution_and_selected_inverse_equal_dense_ones(count):
    matrix, _, pattern = laplacian(count, count)
    matrix += 0.01 * np.eye(count)
    factor, rows, columns = factorised(matrix, pattern)
    inverse = np.linalg.inv(matrix)
    assert np.allclose(factor.solve(np.arange(count) * 1.0), inverse @ np.arange(count))
    assert np.allclose(factor.selected_inverse()[pattern.positions(rows, columns)], inverse[rows, columns])


def test_one_pivot_vanishes_for_each_free_part():
    matrix, edges, pattern = laplacian(300, 1)
    assert sorted(components(edges, 300)[factorised(matrix, pattern)[0].vanished]) == sorted(
        set(components(edges, 300))
    )


def test_positions_stay_right_where_a_product_of_indices_passes_32_bits():
    count = 150_000
    nodes = np.arange(count // 3)
    pattern = Pattern(np.repeat(nodes, 3), np.column_stack([nodes[:-1], nodes[1:]]), nodes[:, None] * 1.0)
    positions = pattern.positions(np.arange(3, count), np.arange(count - 3))
    assert len(set(positions.tolist()) | set(pattern.diagonal.tolist())) == 2 * count - 3
