"""Faults in Gama XML, and what is read but not applied."""

import pytest

from support.problems import refused, the, values
from support.samples import GAMA, read


@pytest.mark.parametrize(
    ("old", "new", "code", "line", "expected"),
    [
        (GAMA[400:], "", "broken-xml", 9, {}),
        ("<gama-local>", '<!DOCTYPE x [<!ENTITY a "b">]><gama-local>', "xml-entity-declared", 2, {}),
        ("9 2 16", "9 20 16", "covariance-not-positive-definite", 14, {}),
        ("9 2 16", "9 2", "gama-covariance-count-differs", 14, {"count": 5, "found": 4}),
        ('dim="3"', 'dim="2"', "gama-covariance-size-differs", 14, {"size": 2, "count": 3}),
        ('"234.309"', '"NaN"', "not-a-number", 10, {}),
        ('stdev="3"', 'stdev="0"', "implausible-sd", 9, {}),
        ("254-05", "254-61", "dms-out-of-range", 9, {"minutes": 61}),
        ('stdev="3"', 'sd="3"', "gama-unknown-attribute", 9, {"element": "direction", "attribute": "'sd'"}),
        ('<distance to="A"', "<distance", "gama-attribute-missing", 10, {"attribute": "'to'"}),
        (' band="1"', "", "gama-attribute-missing", 14, {"element": "cov-mat", "attribute": "'band'"}),
        ("<distance", "<length", "gama-unknown-element", 10, {"element": "'length'"}),
        ('axes-xy="en"', 'axes-xy="ee"', "gama-unknown-choice", 2, {"attribute": "axes-xy", "value": "'ee'"}),
        ("0.95", "95", "gama-confidence-out-of-range", 3, {}),
        ('"2 2"', '"2 2 1 1"', "gama-distance-default-too-long", 4, {}),
        ('fix="xy"', 'fix="en"', "gama-unknown-axis", 6, {"found": "'en'"}),
        ('id="B"', 'id="A"', "point-coordinate-differs", 6, {"point": "A", "line": 5}),
        ("</network>", "</network><network/>", "gama-second-network", 15, {}),
    ],
)
def test_a_fault_is_reported_at_its_line(old, new, code, line, expected):
    with refused(code, **expected) as problems:
        read(GAMA.replace(old, new))
    assert the(problems, code).line == line


def test_a_network_without_anything():
    with refused("file-without-data"):
        read("<gama-local><network/></gama-local>")


@pytest.mark.parametrize(
    ("old", "new", "code", "switched_off"),
    [
        ('<direction to="B"', '<direction to="b"', "gama-point-undeclared", 1),
        ('adj="xyz"', 'adj="xy"', "gama-coordinates-unlisted", 2),
        ("<parameters", '<parameters latitude="50"', "gama-ellipsoid-not-applied", 0),
        ("<vec ", '<vec to_dh="2" ', "gama-antenna-heights-not-applied", 0),
    ],
)
def test_what_is_not_used_is_warned_about(old, new, code, switched_off):
    network = read(GAMA.replace(old, new))
    assert values(the(network.problems, code)).get("count", 0) == network.observations.off.sum() == switched_off
