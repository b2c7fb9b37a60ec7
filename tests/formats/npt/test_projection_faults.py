"""Faults in the line that names a projection."""

import pytest

from neupunkt.formats.npt.projection_line import parse_projection
from support.problems import refused


@pytest.mark.parametrize(
    ("text", "code", "expected"),
    [
        ("", "line-ends-early", {}),
        ("utm61n", "unknown-projection", {"name": "'utm61n'"}),
        ("utm32n height 1 height 2", "projection-option-twice", {"option": "height"}),
        ("utm32n height 20km", "implausible-projection-height", {}),
        ("utm32n east 1e10", "false-origin-too-large", {}),
        ("utm32n ellipsoid 6378 298", "implausible-ellipsoid", {}),
        ("tm", "projection-needs-meridian", {"name": "tm"}),
        ("tm meridian 400", "degrees-out-of-range", {"most": 360}),
        ("tm meridian 9 origin 91", "degrees-out-of-range", {"most": 90}),
        ("tm meridian 9 scale 2", "implausible-projection-scale", {}),
        ("lambert meridian 3", "projection-needs-parallels", {}),
        ("lambert parallels 44 90", "degrees-out-of-range", {"most": 89}),
        ("lambert parallels 44 49 meridian 3", "projection-needs-origin", {}),
        ("lambert parallels 44 origin -90 meridian 3", "projection-origin-at-far-pole", {}),
    ],
)
def test_an_impossible_projection_is_refused(text, code, expected):
    with refused(code, **expected):
        parse_projection(text)
