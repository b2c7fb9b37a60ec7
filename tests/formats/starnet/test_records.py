import math

import pytest

import neupunkt
from neupunkt.formats.reading import read_files
from neupunkt.geodesy.angles import ARCSEC
from support.samples import DEGREE, GON, STARNET, places, read, refusal, rows, said

HEAD = ".2D\n.UNITS Meters DMS\n.ORDER NE AtFromTo\n"


def in_degrees(text, **answers):
    return rows(read(HEAD + text, **answers), DEGREE)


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
    network = read(HEAD + "C A 1 2\nC B 1 2 !!\nC C 1 2 0.01 *\n.3D\n.ORDER EN\nC D 1 2 3 !!* 'Bolt 7\nE F 9 !\n")
    assert places(network)["A"] == (2, 1, None) and places(network)["D"] == (1, 2, 3)
    assert network.roles.tolist() == [[0, 0, 0], [1, 1, 0], [0, 0, 0], [1, 1, 0], [0, 0, 1]]
    assert rows(network) == [("coordinates", "C", 1)] and network.observations.sd[0] == 0.01
    assert network.points[3].label == "Bolt 7"


def test_standard_errors_and_markers():
    text = ".3D\nM S-B-T 1-0-0 5 90-0-0 2 0.003 * 1.5/1.2\n.UNITS GONS\nM S-B-T 1 5 100 & & 50\nL S-T 1 250 0.002\n"
    observations = read(HEAD + text).observations
    expected = [2 * ARCSEC, 0.003, math.nan, math.nan, math.nan, 0.05 * GON, 0.002]
    assert observations.sd == pytest.approx(expected, nan_ok=True)
    assert observations.off.tolist() == [False, False, True, False, False, False, False]
    assert (observations.instrument_height[1], observations.target_height[1], observations.length[6]) == (1.5, 1.2, 250)


def test_defaults_follow_the_weighting_rules():
    text = HEAD + "C A 0 0 ! !\nC B 0 100 ! !\nC P 200 0\nD A-P 200\nD B-P 223.607 0.004\nA A-P-B 90-00-00\n"
    text += "DB A\nDN B 0-0-0\nDN P 270-0-0\nDE\nE A 0 !\nL A-P 1 250\n"
    sd = {"distance": "1mm+5ppm", "angle": '2"', "direction": '1"', "levelling": "4mm", "centring-instrument": "1mm"}
    adjustment = neupunkt.parse(text, sd=sd).adjust()
    angle = math.hypot(2 * ARCSEC, 0.001 * math.hypot(100, 200) / (100 * 200))
    directions = [math.hypot(ARCSEC, 0.001 / length) for length in (100, 200)]
    expected = [math.hypot(0.002, 0.001), 0.004, angle, *directions, 0.002]
    assert [own.sd for own in adjustment.observations] == pytest.approx(expected, rel=1e-4)


def test_a_held_bearing_orients_the_network_exactly():
    text = HEAD + "C A 0 0 ! !\nB A-B N90-00-00E !\nD A-B 400 !\nD A-P 500.01\nD B-P 300\nA B-A-P 90-00-05\n"
    adjustment = neupunkt.parse(text).adjust()
    assert (adjustment.points["B"].east, adjustment.points["B"].north) == pytest.approx((400, 0), abs=1e-6)
    assert adjustment.dof == 1


def test_sideshots_leave_the_network_alone():
    text = (
        HEAD
        + "C A 0 0 ! !\nC B 0 100 ! !\nM A-B-P 90-00-00 50\nSS A-B-P 90-00-00 51\nSS A-B-Q 0-0-0 1\nSS A-B-Q 0-0-0 2\n"
    )
    adjustment = neupunkt.parse(text).adjust()
    norths = {name: round(point.north + point.east, 6) for name, point in adjustment.points.items()}
    assert norths == {"P": -50, "P(2)": -51, "Q": 1, "Q(2)": 2} and adjustment.dof == 0


def test_a_planning_file_has_no_values():
    network = read(HEAD + "DB A\nDM 103\nDE\nA A-B-C\n")
    assert network.observations.planned.tolist() == [True] * 3


def test_what_was_assumed_stands_in_the_converted_text():
    text = neupunkt.parse("C A 1 2 ! !\nM A-B-C 10-00-00 5\n").text
    for words in ["units  m dms", "order  north east", "sd     distance 2mm+2ppm", "sd     angle", "scaling apriori"]:
        assert f"\n{words}" in text
    for words in ["Assumed: Metres", "Assumed: North, then east", "Assumed: At, from, to", "fit 2D best"]:
        assert words in text


def test_what_cannot_be_assumed_is_asked():
    assert "--angle-unit" in refusal("A A-B-C 10.3\n")
    assert "--foot" in refusal(".UNITS Feet\nD A-B 10\n")
    assert "--starnet-layout" in refusal("D A-B 10\n")
    assert rows(read("D A-B 10\n", starnet_layout="3d")) == [("slope", "A B", 10)]


def test_included_files(tmp_path):
    main, control = HEAD + '.INCLUDE "C:\\job\\Control.dat"\nD A-B 10\n', "C A 1 2 ! !\nD A-C 5\n"
    network = read_files([("control.dat", control.encode()), ("main.dat", main.encode())])
    assert rows(network) == [("dist", "A C", 5), ("dist", "A B", 10)]
    assert str(network.row_problem(0, "")).startswith("control.dat, line 2")
    assert "line 4: The included file" in refusal(main)
    (tmp_path / "main.dat").write_text(main)
    (tmp_path / "control.dat").write_text(control)
    assert "point A" in neupunkt.read(tmp_path / "main.dat").text
    (tmp_path / "control.dat").write_text(".INCLUDE main.dat\n")
    with pytest.raises(neupunkt.NeupunktError, match="a second time"):
        neupunkt.read(tmp_path / "main.dat")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        *((f".{name} 1", f"'.{name}' is not supported") for name in ("DATA", "SCALE", "CURVE", "ALIAS", "GPS", "FOO")),
        (".D ON", "could be"),
        ("P A 48-00-00 11-00-00", "Latitudes"),
        ("G1 A-B 1 2 3", "GNSS"),
        ("I TS 1 2", "'I' is not known"),
        ("V A-B 90-00-00", "only in 3D"),
        ("M A-B-C 1-00-00 5 2", "It has 3 items"),
        ("C A 1 2 3 ! ! !", "It has 6 items"),
        ("A A-B-C 1-61-00", "61 minutes"),
        ("D A-B 5 0", "above zero"),
        ("D A-B nan", "Expected a number"),
        ("DB A", "no DE"),
        ("TB A", "no TE"),
        ("DN A 0-0-0", "DB station"),
    ],
)
def test_nothing_is_skipped_in_silence(line, words):
    message = refusal(f"{HEAD}{line}\nD X-Y 5\n")
    assert "line 4: " in message and words in message


def test_options_without_effect_are_named():
    remarks = said(read(HEAD + ".INST TS16\n.REL A-B\nD A-B 5\n"))
    assert "line 4: The standard errors of the instrument 'TS16'" in remarks and "line 5: .RELATIVE" in remarks


def test_a_file_of_every_kind_of_record_adjusts():
    point = neupunkt.parse(STARNET).adjust().points["P"]
    assert (point.east, point.north, point.height) == pytest.approx((1180, 2150, 51), abs=0.01)
