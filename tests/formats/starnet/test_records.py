"""What each record and inline option is read as."""

import pytest

import neupunkt
from support.samples import DEGREE, STARNET, STARNET_HEAD, places, read, rows


def in_degrees(text, **answers):
    return rows(read(STARNET_HEAD + text, **answers), DEGREE)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A S-B-T -90-00-00", [("angle", "S B T", 270)]),
        (".ORDER FromAtTo\nA B-S-T 90-0-0", [("angle", "S B T", 90)]),
        (
            "B S-T S45-00-00W\nBM S-T 10-30-00 5",
            [("azimuth", "S T", 225), ("azimuth", "S T", 10.5), ("dist", "S T", 5)],
        ),
        ("M S-B-T ? 5 'pin # here\nm S-B-B 0-00-00 7", [("dist", "S T", 5), ("dist", "S B", 7)]),
        (".3D\nD S-T 5\nV S-T 270-00-00", [("slope", "S T", 5), ("zenith", "S T", 90)]),
        (".3D\n.DE ON\nDV S-T 5 -1 1.5/1.2", [("dist", "S T", 5), ("dh", "S T", -0.7)]),
        (".SEP :\n.MULT 2\nD S-1:T 5\n.MULT\nD S-1:T 5", [("dist", "S-1 T", 10), ("dist", "S-1 T", 5)]),
        (".U FeetUS\nD S-T 3937\n.U FeetInt\nD S-T 100", [("dist", "S T", 1200), ("dist", "S T", 30.48)]),
        ("DB S\nDN T 10-00-00\nDN T 190-00-00\nDE", [("dir", "S T", 10)] * 2),
        (
            ".3D\nDB S\nDM T 190-00-00 5 271-00-00\nDE",
            [("dir", "S T", 10), ("slope", "S T", 5), ("zenith", "S T", 89)],
        ),
        (
            "TB R\nT A 90-00-00 10\nD X-Y 3\nT B 180-00-00 20\nTE C 45-00-00 Z",
            [
                *(("dist", "X Y", 3), ("angle", "A R B", 90), ("dist", "A B", 10)),
                *(("angle", "B A C", 180), ("dist", "B C", 20), ("angle", "C B Z", 45)),
            ],
        ),
        ("TB N10-00-00W\nT A 90-00-00 10\nTE B", [("azimuth", "A B", 80), ("dist", "A B", 10)]),
        (".MAPMODE ON\nTB\nT A S10-00-00E 10\nTE B", [("azimuth", "A B", 170), ("dist", "A B", 10)]),
        (
            "B A-MARK 30-00-00 !\nA A-MARK-B 40-00-00\nA A-C-MARK 10-00-00",
            [("azimuth", "A B", 70), ("azimuth", "A C", 20)],
        ),
    ],
)
def test_records(text, expected):
    assert in_degrees(text) == expected


def test_coordinates_are_free_unless_marked():
    network = read(
        STARNET_HEAD + "C A 1 2\nC B 1 2 !!\nC C 1 2 0.01 *\n.3D\n.ORDER EN\nC D 1 2 3 !!* 'Bolt 7\nE F 9 !\n"
    )
    assert places(network)["A"] == (2, 1, None) and places(network)["D"] == (1, 2, 3)
    assert network.roles.tolist() == [[0, 0, 0], [1, 1, 0], [0, 0, 0], [1, 1, 0], [0, 0, 1]]
    assert rows(network) == [("coordinates", "C", 1)] and network.observations.sd[0] == 0.01
    assert network.points[3].label == "Bolt 7"


def test_sideshots_leave_the_network_alone():
    text = (
        STARNET_HEAD
        + "C A 0 0 ! !\nC B 0 100 ! !\nM A-B-P 90-00-00 50\nSS A-B-P 90-00-00 51\nSS A-B-Q 0-0-0 1\nSS A-B-Q 0-0-0 2\n"
    )
    adjustment = neupunkt.parse(text).adjust()
    norths = {name: round(point.north + point.east, 6) for name, point in adjustment.points.items()}
    assert norths == {"P": -50, "P(2)": -51, "Q": 1, "Q(2)": 2} and adjustment.dof == 0


def test_a_planning_file_has_no_values():
    network = read(STARNET_HEAD + "DB A\nDM 103\nDE\nA A-B-C\n")
    assert network.observations.planned.tolist() == [True] * 3


def test_a_file_of_every_kind_of_record_adjusts():
    point = neupunkt.parse(STARNET).adjust().points["P"]
    assert (point.east, point.north, point.height) == pytest.approx((1180, 2150, 51), abs=0.01)


def test_each_set_has_its_own_orientation():
    one_set = "DB A\nDN B 0-0-0\nD A-B 5\nDN C 10-0-0\nDE\n"
    assert read(STARNET_HEAD + 2 * one_set).observations.setup.tolist() == [0, -1, 0, 1, -1, 1]


def test_a_leg_keeps_the_line_on_which_it_was_measured():
    network = read(STARNET_HEAD + "TB R\nT A 90-00-00 10\n\nTE B 45-00-00 Z\n")
    assert network.observations.line.tolist() == [5, 5, 7]
