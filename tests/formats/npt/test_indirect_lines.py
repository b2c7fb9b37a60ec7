"""Faults in the lines of hidden lines and eccentric set-ups."""

import pytest

from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.kinds import ZENITH
from support.problems import refused


@pytest.mark.parametrize(
    ("lines", "line", "code", "expected"),
    [
        ("leg 10 200", 3, "leg-without-hidden-line", {}),
        ("hidden A 1", 3, "same-point-twice", {"point": "A"}),
        ("hidden B 1", 3, "hidden-line-without-legs", {"station": "A", "target": "B"}),
        ("hidden B 1\nleg 10\nleg 10", 4, "leg-without-angle", {}),
        ("hidden B 1\nleg 10 200", 4, "last-leg-with-angle", {"target": "B"}),
        ("hidden B 1\nleg 10 0\nleg 10", 3, "legs-return-to-start", {}),
        ("hidden B 1\nleg 0", 4, "implausible-length", {}),
        ("hidden B ?\nleg 10", 3, "planned-indirect-observation", {}),
        ("hidden B 1\nleg 10 sd 1mgon", 4, "sd-fits-no-value", {"text": "'1mgon'"}),
        ("hidden B 1\nleg 10\nstation B\nhidden A", 6, "far-end-without-direction", {}),
        pytest.param("hidden B 1" + "\nleg 10 200" * 501, 504, "too-many-legs", {"most": 500}, id="501 legs"),
        ("eccentric station 2 30\nhidden B 1", 4, "hidden-line-eccentric", {}),
        ("eccentric station 2 30\ndir B 1", 4, "centring-needs-distance", {"target": "B"}),
        ("eccentric station 2 30\ndist B 100", 4, "centring-needs-direction", {"target": "B"}),
        ("eccentric station 2 30\nzenith B 100", 4, "kind-cannot-be-centred", {"kind": ZENITH.label}),
        ("eccentric station 2 30", 3, "eccentric-sight-count", {}),
        ("eccentric station 2 30\neccentric station 2 31", 4, "eccentricity-given-twice", {}),
        ("eccentric station 2 30\ndir B 30\ndist B 2", 5, "eccentric-sight-to-own-mark", {}),
        ("dir B 1\neccentric target B 2 30", 4, "eccentricity-after-sights", {}),
        ("eccentric target B 2 30\ndir C 1", 3, "eccentric-target-unsighted", {"target": "B"}),
        ("dir C 1\ndir D 2\nhidden B 1\nleg 10\ncovariance 2 mgon\n1 0\n1", 7, "covariance-exceeds-values", {}),
    ],
)
def test_faults_are_named_with_their_line(lines, line, code, expected):
    with refused(code, **expected) as problems:
        read_npt(f"units m gon\nstation A\n{lines}\n")
    assert (problems[0].code, problems[0].line) == (code, line)
