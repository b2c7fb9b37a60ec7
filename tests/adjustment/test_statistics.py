"""Reliability and variance components."""

import numpy as np
import pytest

from neupunkt.adjustment.variance_components import variance_components
from support.surveys import mesh, solved, with_errors


def test_the_minimal_detectable_bias_is_what_the_test_just_finds():
    survey = mesh(8, 1, noise=0.0)
    clean = solved(survey.text("scaling apriori"))
    row = len(clean.statistics.use) - 2
    result = solved(
        with_errors(survey, {("P7", 7): clean.statistics.minimal_detectable_bias[row]}, "scaling apriori")[0]
    )
    assert result.statistics.standardized_residual[row] == pytest.approx(-(3.2905 + 0.8416), abs=1e-3)
    assert result.statistics.computed[row] - clean.statistics.computed[row] == pytest.approx(
        clean.external_reliability_m[row], rel=1e-3
    )


def test_variance_components_find_the_kind_whose_precision_is_overstated():
    text = mesh(60, 1).text().replace("angle 0.001gon", "angle 0.0005gon")
    ratios = {fit.kind.name: fit.ratio for fit in variance_components(solved(text))}
    assert ratios["angle"] > 1.4 and np.allclose([ratios["direction"], ratios["distance"]], 1, atol=0.2)
