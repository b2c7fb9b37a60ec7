import math

import pytest
from scipy import stats

from neupunkt.numerics import quantiles

LEVELS = [0.6, 0.9, 0.975, 0.9995, 1 - 1e-8]
DOFS = [2, 3, 8, 29, 500, 20_000, 900_000]


@pytest.mark.parametrize("level", LEVELS)
def test_quantiles_equal_scipys(level):
    assert quantiles.normal(level) == pytest.approx(stats.norm.ppf(level), rel=1e-8)
    assert quantiles.ellipse_factor(level) == pytest.approx(math.sqrt(stats.chi2.ppf(level, 2)), rel=1e-8)
    for dof in [1, *DOFS]:
        assert quantiles.chi_square(level, dof) == pytest.approx(stats.chi2.ppf(level, dof), rel=1e-7)
        assert quantiles.student(level, dof) == pytest.approx(stats.t.ppf(level, dof), rel=1e-6)
        assert quantiles.ellipse_factor(level, dof) == pytest.approx(
            math.sqrt(2 * stats.f.ppf(level, 2, dof)), rel=1e-6
        )
    for dof in DOFS:
        # Tau squared over the degrees of freedom follows a beta distribution.
        expected = math.sqrt(dof * stats.beta.ppf(2 * level - 1, 0.5, (dof - 1) / 2))
        assert quantiles.tau(level, dof) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("dof", [1, *DOFS])
def test_lower_chi_square_quantiles(dof):
    for level in (0.0005, 0.025):
        assert quantiles.chi_square(level, dof) == pytest.approx(stats.chi2.ppf(level, dof), rel=1e-7)
