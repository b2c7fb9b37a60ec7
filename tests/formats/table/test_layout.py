"""Which column holds what."""

import pytest

from support.problems import refused, the, values
from support.samples import DEGREE, places, read, rows


@pytest.mark.parametrize(
    "text",
    [
        "station target direction distance\nA B 317 04 49 10.5\nA C 0 00 00 7\n",
        "station  target  direction   distance\nA        B       317 04 49   10.5\n         C         0 00 00    7\n",
        "station,target,deg,min,sec,distance\nA,B,317,4,49,10.5\nA,C,0,0,0,7\n",
        "kind,from,to,value\ndir,A,B,317-04-49\ndistance,A,B,10.5\nRichtung,A,C,0-00-00\nStrecke,A,C,7\n",
    ],
)
def test_layouts_of_one_set(text):
    expected = [("dir", "A B", 317.0802778), ("dist", "A B", 10.5), ("dir", "A C", 0), ("dist", "A C", 7)]
    assert rows(read(text), DEGREE) == expected


@pytest.mark.parametrize(
    "text",
    [
        "name,X,Y,Z\n01,10.5,−20.25,3\n02,1,2,\n",
        "01,10.5,-20.25,3,iron pin\n02,1,2,,\n",
        "01, 10.5, -20.25, 3\n02, 1, 2\n",
        "Vertex,X,Y,Z\n01,10.5,-20.25,3\n02,1,2,\n",
        "Control\n01 10,5 -20,25 3 iron pin\n02 1 2 peg\n",
    ],
)
def test_the_order_of_coordinates_is_asked(text):
    with refused("table-axis-order-unstated") as problems:
        read(text)
    assert str(values(problems[0])["option"]) == "--order east-north|north-east"
    assert places(read(text, order="east-north")) == {"01": (10.5, -20.25, 3), "02": (1, 2, None)}
    assert places(read(text, order="north-east"))["01"] == (-20.25, 10.5, 3)


def test_headers_that_depend_on_their_neighbours():
    assert places(read("Nr;R;H\n1;4.500.000,25;5 300 000,5\n"))["1"] == (4500000.25, 5300000.5, None)
    assert places(read("Pt,E,N,H\n1,1,2,3\n"))["1"] == (1, 2, 3)
    assert places(read("Pt,X (north),Y (east)\n1,1,2\n"))["1"] == (2, 1, None)
    assert rows(read("at,from,to,angle [gon]\nA,B,C,50\n")) == [("angle", "A B C", 50)]
    network = read("Stn,Pt,Hz [gon],V [gon],SD,hi,ht\nA,B,10,99,50,1.5,1.3\n,B,210,301,50,,1.4\n")
    assert rows(network) == [("dir", "A B", 10), ("zenith", "A B", 99), ("slope", "A B", 50)] * 2
    assert network.observations.instrument_height[-1] == 1.5 and network.observations.target_height[-1] == 1.4
    assert read("from,to,dh,length [km]\nA,B,-1.2,0.4\n").observations.length[0] == 400


def test_a_distance_beside_a_zenith_angle_is_asked():
    text = "from,to,zenith [gon],Dist\nA,B,90,50\n"
    with refused("table-column-ambiguous", column="'Dist'") as problems:
        read(text)
    assert str(values(problems[0])["option"]) == '--column "Dist=slope|distance"'
    assert rows(read(text, **{"column=Dist": "slope"}))[1] == ("slope", "A B", 50)


def test_an_unknown_column_is_named_and_can_be_assigned():
    text = "from,to,dir [gon],Weite\nA,B,1,50\n"
    assert values(the(read(text).problems, "table-column-unknown"))["column"] == "'Weite'"
    assert rows(read(text, **{"column=Weite": "distance"}))[1] == ("dist", "A B", 50)
