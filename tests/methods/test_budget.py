"""A point's error budget, on seeded random networks."""

import numpy as np
import pytest

from neupunkt.methods.budget import budget_of
from support.study_networks import assert_same, every_sort, studied
from support.surveys import mesh, solved


@every_sort
def test_the_budget_adds_up_to_the_covariance(sort):
    for result, point in studied(sort):
        budget = budget_of(result, point)
        assert_same(budget.covariances.sum(axis=0), result.covariances[point, :2, :2], 1e-9)
        assert (np.diff(budget.variances) <= 0).all()
        assert np.count_nonzero(budget.points >= 0) == 2 * (sort in ("fixed with errors", "weighted"))


def test_a_share_is_the_square_of_what_one_sd_of_that_source_moves_the_point():
    text = mesh(9, 3, noise=0).text("scaling apriori").replace(" fixed\n", " fixed sd 5mm\n", 1)
    result, lines = solved(text), text.split("\n")
    point = result.network.index_of("P5")
    budget = budget_of(result, point)

    def moved(line, word, by):
        words = lines[line - 1].split()
        words[word] = str(float(words[word]) + by)
        again = solved("\n".join([*lines[: line - 1], " ".join(words), *lines[line:]]))
        return ((again.coordinates[point, :2] - result.coordinates[point, :2]) ** 2).sum()

    for row, variance in list(zip(budget.rows, budget.variances, strict=True))[:8]:
        if row >= 0:
            line = result.network.observations.line[row]
            assert moved(line, -1, 0.002 if lines[line - 1].startswith("dist") else 0.001) == pytest.approx(
                variance, rel=1e-3
            )
    line = result.network.points[0].line
    assert moved(line, 2, 0.005) + moved(line, 3, 0.005) == pytest.approx(
        budget.variances[budget.points == 0][0], rel=1e-3
    )
