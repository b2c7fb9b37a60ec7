"""A set's equations without its orientation unknown, against the adjustment."""

import random
import re

import numpy as np
import pytest

from neupunkt.methods.fixed_rays import sets_near, station_set
from neupunkt.methods.sum_equation import reduced
from support.study_networks import assert_same
from support.surveys import mesh, solved


@pytest.mark.parametrize("seed", range(4))
def test_the_reduced_equations_are_as_good_as_the_full_ones(seed):
    """With unequal weights, and at stations with several, one or no fixed ray."""
    draw, text = random.Random(seed), mesh(9, seed, fixed=5).text()
    result = solved(
        re.sub("^dir .*", lambda line: f"{line[0]} sd {draw.uniform(0.5, 2)}mgon", text, flags=re.MULTILINE)
    )
    sets = sets_near(result, result.network.index_of("P6"))
    assert len(sets) == 9
    for number in sets:
        rays, rows = station_set(result, number), result.network.observations.setup == number
        assert rays.absolute + rays.shift == pytest.approx(result.statistics.residual[rows], abs=1e-9)
        full = np.zeros((len(rays.targets), 1 + len(rays.unknowns)))
        full[:, 0], full[~rays.is_fixed, 1:] = 1, rays.new_rays.design
        normal, short = full.T * rays.weights @ full, reduced(rays.new_rays, rays.fixed_weights.sum())
        assert_same(short.normal_matrix, normal[1:, 1:] - np.outer(normal[0, 1:], normal[0, 1:]) / normal[0, 0])
        residuals = rays.weights @ result.statistics.residual[rows] ** 2
        assert short.square_sum(np.zeros(len(rays.unknowns))) + rays.fixed_square_sum == pytest.approx(
            residuals, rel=1e-4
        )
        assert rays.estimates[0] == pytest.approx(result.sigma0_ratio * rays.unit_sd)
