"""The three-point resection in closed form, on seeded random layouts."""

import cmath
import random
import re

import pytest

from neupunkt.methods.resection import resection_of
from support.study_networks import assert_same, covariance
from support.study_oracles import resect
from support.surveys import Survey, scattered, solved


@pytest.mark.parametrize("seed", range(24))
def test_ackerls_closed_form_agrees_with_the_engine(seed):
    true, draw = scattered(4, seed), random.Random(seed)
    a, m, b = draw.sample(["P0", "P1", "P2"], 3)
    survey = Survey(true, ["P0", "P1", "P2"], seed)
    if seed % 3:
        survey.angle("P3", a, m).angle("P3", m, b)
    if seed % 3 != 1:
        survey.directions("P3", [a, m, b])
    role = "weighted" if seed % 2 and seed % 3 != 2 else "fixed"
    text = re.sub(
        " fixed$", lambda _: f" {role} ellipse 30mm 8mm {draw.uniform(0, 200)}", survey.text(), flags=re.MULTILINE
    )
    result = solved(text)
    resection = resection_of(result, result.network.index_of("P3"))
    assert_same(resection.covariance, covariance(result, "P3"), 1e-4)
    assert cmath.isclose(resect(*resection.control, *resection.angles), resection.place, abs_tol=1e-6)
    assert seed % 3 != 1 or resection.names[1] == m
