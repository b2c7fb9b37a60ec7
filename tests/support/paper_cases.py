"""The reference cases in tests/methods/papers/ that have inputs, expected values and tolerances."""

import json
from pathlib import Path

import numpy as np

_PAPERS = Path(__file__).parents[1] / "methods" / "papers"


def case_names(paper):
    return list(_cases(paper))


def case(paper, name):
    """Its inputs, its expected values and its tolerances."""
    found = _cases(paper)[name]
    return found["inputs"], found["expected"], found["tolerance"]


def near(found, wanted, absolute=0.0, relative=0.0):
    np.testing.assert_allclose(found, wanted, rtol=relative, atol=absolute)


def _cases(paper):
    return json.loads((_PAPERS / f"{paper}.json").read_bytes())["cases"]
