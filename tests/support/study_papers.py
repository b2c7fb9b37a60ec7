"""The cases of the point studies' papers. A place there is [north, east], and a value that is not computed fails."""

import json
from pathlib import Path

import numpy as np
import pytest

from neupunkt.model.ellipse import Ellipse

_FOLDER = Path(__file__).parents[1] / "methods" / "papers"


def every_case(paper):
    cases = json.loads((_FOLDER / f"{paper}.json").read_text("utf-8"))["cases"]
    return pytest.mark.parametrize("case", cases, ids=[case["id"] for case in cases])


def check(case, got):
    for expected in case["expected"]:
        compare(got, expected["values"], expected["tolerance"], case["id"])


def compare(got, expected, tolerance, where):
    if isinstance(expected, dict):
        for key, value in expected.items():
            compare(got[key], value, tolerance, f"{where}: {key}")
    elif expected is None:
        assert got is None or np.isnan(got), where
    elif isinstance(expected, list):
        parts = [got.real, got.imag] if isinstance(got, complex) else got
        for part, value in zip(parts, expected, strict=True):
            compare(part, value, tolerance, where)
    else:
        assert abs(float(got) - expected) <= tolerance["abs"] + tolerance["rel"] * abs(expected), (where, got, expected)


def swapped(covariance):
    """From north and east to east and north, and back."""
    return None if covariance is None else np.array(covariance)[::-1, ::-1]


def axes(covariance):
    ellipse = Ellipse.of(covariance)
    return {"semi_major": ellipse.major, "semi_minor": ellipse.minor, "theta_deg": ellipse.bearing_deg}
