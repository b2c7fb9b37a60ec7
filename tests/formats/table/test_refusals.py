"""Tables that cannot be read."""

import pytest

from neupunkt.model.kinds import ZENITH
from support.problems import refused, the
from support.samples import OBSERVATIONS, read


@pytest.mark.parametrize(
    ("text", "code", "line", "expected"),
    [
        ("point,east,north\nA,NaN,2\n", "not-a-number", 2, {}),
        ("point east north\nA inf 2\n", "not-a-number", 2, {}),
        ("point,east,north\nA,1e999,2\n", "not-a-number", 2, {}),
        ("point,east,north\nA,1,2\nA,1,3\n", "point-coordinate-differs", 3, {"point": "A", "line": 2}),
        ("point,east,north\nA,1,\n", "table-plan-coordinate-missing", 2, {"point": "A"}),
        ("point,east,north\nA,1,5,2,5\n", "table-too-many-cells", 2, {"columns": 3}),
        ("point,east,north,fixed\nA,1,2,perhaps\n", "table-role-unknown", 2, {"word": "'perhaps'"}),
        ("point,east,north,fixed\nA,,,yes\n", "table-control-without-coordinates", 2, {"point": "A"}),
        ("point,east,north,easting\nA,1,2,3\n", "table-column-twice", 1, {"first": "'east'", "second": "'easting'"}),
        ("point,lat,lon\nA,48.1,11.5\n", "table-geographic-coordinates", 1, {}),
        ("point,east,north\n", "table-no-rows", 1, {}),
        ("1000.125,2000.125,5\n", "table-no-point-names", None, {}),
        ("point,east,north\nA,1,2\nB;3;4\n", "table-row-in-one-cell", 3, {"cell": "'B;3;4'"}),
        ('point,east,north\n"A,1,2\nB,3,4\nC,5,6\n', "table-quote-not-closed", 2, {}),
        ("from,to,distance [yd]\nA,B,3\n", "table-unit-unknown", 1, {"unit": "'yd'"}),
        ("from,to,distance [gon]\nA,B,3\n", "table-unit-does-not-fit", 2, {"unit": "gon"}),
        ("from,to,dir\nA,B,10-61-00\n", "dms-out-of-range", 2, {"minutes": 61}),
        ("from,to,dir [dms]\nA,B,10.6100\n", "dms-out-of-range", 2, {"minutes": 61}),
        ("from,to,dir [deg]\nA,B,380\n", "angle-beyond-full-circle", 2, {}),
        ("from,to,dist,sd dist [mm]\nA,B,10,0\n", "implausible-sd", 2, {}),
        ("from,to,dist,sd dist [mm]\nA,B,10,-1\n", "implausible-sd", 2, {}),
        ("from,to,dist\nA,B,1e-320\n", "length-not-positive", 2, {}),
        ("from,to,dist\n,B,10\n", "table-row-without-station", 2, {}),
        ("from,to,vertical angle [deg]\nA,B,1.5\n", "zeniths-near-zero", 1, {}),
        ("kind,from,to,angle [gon]\nzenith angle,A,B,99\n", "table-kind-contradicts-column", 2, {"kind": ZENITH.label}),
        ("from to dist dh\nA B 10\nLongName OtherName 1 2\n", "table-columns-not-aligned", 2, {"count": 4}),
        (OBSERVATIONS[:-12], "table-last-row-cut", 4, {}),
    ],
)
def test_bad_tables(text, code, line, expected):
    with refused(code, **expected) as problems:
        read(text)
    assert the(problems, code).line == line
