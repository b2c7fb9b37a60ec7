"""Planned observations give precision, and nothing else."""

import numpy as np
import pytest

from support.surveys import Survey, mesh, solved


def test_planned_observations_give_the_precision_of_measured_ones_and_pull_on_nothing():
    true = {"A": (0, 0), "B": (400, 30), "C": (150, 500), "P": (260, 180)}
    survey = Survey(true, "ABC").directions("P", "ABC").distances("P", "A")
    before = solved(survey.text("scaling apriori"))
    planned = solved(survey.text("scaling apriori") + "dist B ?\ndist C ?")
    measured = solved(survey.distances("P", "BC").text("scaling apriori"))
    assert np.allclose(planned.covariances, measured.covariances, rtol=1e-3, atol=1e-12)
    assert np.allclose(planned.coordinates, before.coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert (planned.dof, planned.sigma0_ratio) == (1, pytest.approx(before.sigma0_ratio, rel=1e-4))


def test_a_planned_point_stays_where_it_was_given():
    survey = mesh(6, 2)
    given = {name: (east + 2, north - 1) for name, (east, north) in list(survey.true.items())[3:]}
    result = solved(survey.text(given=given | {"New": (500, 500)}) + "dir New ?\ndist New ?")
    assert result.coordinates[result.network.indices["New"], :2] == pytest.approx([500, 500], abs=1e-6)


def test_a_very_precise_planned_observation_does_not_count_as_measured():
    text = mesh(6, 2).text()
    before, planned = solved(text), solved(text + "dist P3 ? sd 0.0001mm")
    assert (planned.dof, planned.sigma0_ratio) == (before.dof, pytest.approx(before.sigma0_ratio, rel=1e-3))
