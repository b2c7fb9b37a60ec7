"""Tables that cannot be read."""

import pytest

from support.samples import (
    OBSERVATIONS,
    refusal,
)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("point,east,north\nA,NaN,2\n", "line 2: Expected a number"),
        ("point east north\nA inf 2\n", "line 2: Expected a number"),
        ("point,east,north\nA,1e999,2\n", "line 2: Expected a number"),
        ("point,east,north\nA,1,2\nA,1,3\n", "line 3: Point A was given before, on line 2"),
        ("point,east,north\nA,1,\n", "only one of its two"),
        ("point,east,north\nA,1,5,2,5\n", "more cells"),
        ("point,east,north,fixed\nA,1,2,perhaps\n", "'perhaps'"),
        ("point,east,north,fixed\nA,,,yes\n", "lacks the coordinates"),
        ("point,east,north,easting\nA,1,2,3\n", "both hold"),
        ("point,lat,lon\nA,48.1,11.5\n", "Latitudes"),
        ("point,east,north\n", "no rows"),
        ("1000.125,2000.125,5\n", "not names"),
        ("point,east,north\nA,1,2\nB;3;4\n", "line 3: 'B;3;4' stands in one cell"),
        ('point,east,north\n"A,1,2\nB,3,4\nC,5,6\n', "line 2: A quotation mark"),
        ("from,to,distance [yd]\nA,B,3\n", "'yd'"),
        ("from,to,distance [gon]\nA,B,3\n", "no unit of length"),
        ("from,to,dir\nA,B,10-61-00\n", "61 minutes"),
        ("from,to,dir [dms]\nA,B,10.6100\n", "61 minutes"),
        ("from,to,dir [deg]\nA,B,380\n", "more than a full circle"),
        ("from,to,dist,sd dist [mm]\nA,B,10,0\n", "above zero"),
        ("from,to,dist,sd dist [mm]\nA,B,10,-1\n", "above zero"),
        ("from,to,dist\nA,B,1e-320\n", "above zero"),
        ("from,to,dist\n,B,10\n", "no station"),
        ("from,to,vertical angle [deg]\nA,B,1.5\n", "elevation angles"),
        ("kind,from,to,angle [gon]\nzenith angle,A,B,99\n", "called a zenith angle"),
        ("from to dist dh\nA B 10\nLongName OtherName 1 2\n", "not aligned"),
        (OBSERVATIONS[:-12], "seems cut"),
    ],
)
def test_bad_tables(text, words):
    assert words in refusal(text)
