import math

import pytest

import neupunkt
from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.reading import read_files
from neupunkt.model.network import Role
from support.samples import DEGREE, GSI, POINTS, gsi, places, read, refusal, rows, said, shot

STATION = gsi(("410001", 2), ("42....", "S"), ("43....", 1538))


def directions(network):
    return [(names, value) for kind, names, value in rows(network) if kind == "dir"]


def at(name, east, north):
    return gsi(("110001", name), ("84..10", east), ("85..10", north), ("86..10", "-"), ("88..10", 1538))


@pytest.mark.parametrize("width", [8, 16])
@pytest.mark.parametrize(
    ("digit", "data", "degrees"),
    [("2", 16901313, 152.111817), ("3", 24971751, 249.71751), ("4", 24943030, 249.7175), ("5", 16000000, 90)],
)
def test_units_of_angle(digit, data, degrees, width):
    network = read(STATION + gsi(("110002", "T"), (f"21.32{digit}", data), width=width))
    assert rows(network, DEGREE) == [("dir", "S T", degrees)]


@pytest.mark.parametrize(("digit", "metres"), [("0", 393.7), ("6", 39.37), ("8", 3.937), ("1", 120), ("7", 12)])
def test_units_of_length(digit, metres):
    text = STATION + gsi(("110002", "T"), (f"32..0{digit}", 393700))
    assert rows(read(text, foot="us")) == [("dist", "S T", metres)]
    assert digit not in "17" or "--foot" in refusal(text)


@pytest.mark.parametrize(
    "station",
    [
        STATION,
        gsi(("410001", 21), ("42....", "S"), ("43....", "1.538"), width=8),
        at("S", 1000, 2000),
        gsi(("110001", "S"), ("88..10", 1538)),
        gsi(("16....", "S"), ("88..10", 1538)),
    ],
)
def test_each_way_to_begin_a_station(station):
    network = read(station + shot("T", 10) + station + shot("T", 20))
    assert directions(network) == [("S T", 10), ("S T", 20)]
    assert network.observations.setup_count == 2
    assert network.observations.instrument_height[1] == pytest.approx(1.538)


def test_shots_without_a_station_and_with_word_88_on_each():
    network = read(shot("A", 1, 100, 5, ("88..10", 1500)) + shot("0", 2, 100, 5, ("88..10", 1500)))
    assert directions(network) == [("station-file0 A", 1), ("station-file0 0", 2)]
    assert "line 1: No record names the station" in said(network)


def test_target_heights_hold_until_the_next():
    station = gsi(("410001", 2), ("42....", "S"), ("43....", 1538), ("44....", 1300))
    text = station + shot("A", 1) + gsi(("410002", 3), ("42....", 2000)) + shot("B", 2)
    network = read(text + shot("C", 3, 100, 5, ("87..10", 100)) + shot("D", 4))
    assert network.observations.target_height[2::3] == pytest.approx([1.3, 2, 0.1, 0.1])


def test_faces_and_rounds_are_meaned_across_zero_and_shown():
    readings = [
        (399.9990, 99.001, 50.001),
        (200.0030, 301.001, 50.003),
        (399.9994, 99.001, 50.001),
        (200.0034, 301.001, 50.003),
    ]
    context = ImportContext()
    network = read_files([("job", (STATION + "".join(shot("T", *own) for own in readings)).encode())], context)
    assert rows(network) == [("dir", "S T", 0.0012), ("zenith", "S T", 99), ("slope", "S T", 50.002)]
    assert context.previews[0].rows == [["S", "T", "4", "-4.00", "0.40", "2.00", "0.00", "-2.0", "0.0"]]
    assert "face difference: direction 4.00 mgon" in said(network) and "rounds: direction 0.40 mgon" in said(network)


def test_a_shot_that_contradicts_the_others_is_not_averaged_in():
    network = read(
        STATION + shot("A", 10) + shot("B", 50) + shot("A", 10.5) + shot("B", 50) + shot("A", 10) + shot("B", 50)
    )
    assert directions(network) == [("S A", 10), ("S B", 50), ("S A", 10.5)]
    assert "line 4: This shot from S to A contradicts" in said(network)


def test_a_turned_circle_begins_a_new_set():
    network = read(STATION + shot("A", 0) + shot("B", 50) + shot("A", 100) + shot("B", 150))
    assert network.observations.setup[::3].tolist() == [0, 0, 1, 1]


def test_one_measurement_counts_once_and_a_distance_of_zero_not_at_all():
    network = read(STATION + shot("A", 0, 90, 10, ("32..00", 9877), ("33..00", 1564)) + shot("B", 5, 100, 0))
    assert [kind for kind, _, _ in rows(network)] == ["dir", "zenith", "slope", "dir", "zenith"]


def test_coordinates_are_control_only_on_the_users_word():
    text = at("S", 1000, 2000) + shot("T", 0, 100, 5, ("81..00", 1000), ("82..00", 7000))
    assert places(read(text)) == {"S": (1, 2, None), "T": (1, 7, None)}
    assert not read(text).roles.any() and "--gsi-points" in said(read(text))
    assert read(text, gsi_points="fixed").roles.tolist() == [[Role.FIXED, Role.FIXED, Role.NEW], [0, 0, 0]]


def test_placeholder_coordinates_and_those_of_another_frame_are_left_out():
    assert places(read(at("S", 5, 5) + shot("T", 0) + at("T", 5, 5) + shot("S", 0)))["S"] == (None,) * 3
    assert places(read(at("A", 5, 5) + shot("P", 0), POINTS))["A"] == (1000, 2000, None)


def test_names_take_their_leading_zeros_from_a_point_list():
    assert directions(read(STATION + shot("007", 1), POINTS)) == [("S 007", 1)]


def test_a_stored_point_with_an_instrument_height_is_no_station():
    stored = gsi(("110002", "Q"), ("81..10", 1), ("82..10", 2), ("88..10", 1538))
    assert directions(read(STATION + stored + shot("T", 1))) == [("S T", 1)]


def test_a_station_record_may_hold_a_circle_reading():
    station = gsi(("110001", "S"), ("21.322", 0), ("84..10", 1), ("85..10", 2))
    assert read(station + shot("T", 1) + station + shot("T", 9)).observations.setup_count == 2


def test_a_point_stored_twice():
    text = "".join(gsi(("110001", "9"), ("81..10", east), ("82..10", -2000), ("83..10", "-")) for east in (1000, 1004))
    assert places(read(text)) == {"9": (1, -2, None)} and "9 by 4.0 mm" in said(read(text))
    assert "--gsi-repeats" in refusal(text, gsi_points="fixed")
    assert places(read(text, gsi_points="fixed", gsi_repeats="last")) == {"9": (1.004, -2, None)}


def test_levelling_in_any_order_with_intermediate_sights():
    readings = [("G", 331, 150000), ("1", 332, 100000), ("1", 336, 100002), ("G", 335, 150000), ("X", 333, 50000)]
    readings += [("2", 332, 120000), ("1", 331, 110000)]
    lines = [
        gsi(("110001", name), ("32...8", 2000000), (f"{word}.08", staff), width=8) for name, word, staff in readings
    ]
    network = read(gsi(("410001", "?......4"), width=8) + "".join(lines))
    assert rows(network) == [("dh", "G 1", 0.49999), ("dh", "G X", 1), ("dh", "1 2", -0.1)]
    assert network.observations.length.tolist() == [40, 40, 40]


def test_what_is_not_used_is_named():
    network = read(STATION + gsi(("410002", 77), ("42....", "Q")) + shot("T", 0, 100, 5, ("99....", 1)))
    assert "line 2: Code records other than 2, 21 and 3 are not used: 77" in said(network)
    assert "line 3: Words that are not known, and so not used: 99" in said(network)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GSI[:-8], "line 9: The word"),
        (STATION + gsi(("110002", "T"), ("21.324", 1061000)), "61 minutes"),
        (STATION + gsi(("110002", "T"), ("21.320", 5)), "unit digit"),
        (STATION + gsi(("110002", "T"), ("21.322", "12x4")), "should hold digits"),
        (STATION, "no shots"),
    ],
)
def test_bad_files(text, words):
    assert words in refusal(text)


def test_each_line_of_the_real_network_lies_within_5_mm_of_its_own_shots(shared):
    path = shared / "samples/gsi/network.GSI"
    points = neupunkt.read(path).adjust(free=True).points
    assert len(points) == 22
    misses = []
    for words in map(str.split, path.read_text().splitlines()):
        if words[0].startswith("*41"):
            station, instrument = points[words[1][7:].lstrip("0")], int(words[2][7:]) / 1e3
            continue
        target, zenith, slope = (
            points[words[0][8:].lstrip("0")],
            int(words[2][7:]) * math.pi / 2e7,
            int(words[3][7:]) / 1e3,
        )
        plan = math.hypot(target.east - station.east, target.north - station.north)
        rise = target.height + int(words[5][7:]) / 1e3 - station.height - instrument
        misses += [plan - slope * abs(math.sin(zenith)), math.hypot(plan, rise) - slope]
    assert len(misses) == 2800 and max(map(abs, misses)) < 0.005


def test_the_other_real_files(shared):
    def sample(name, **answers):
        return read((shared / "samples/gsi" / name).read_bytes(), **answers)

    assert rows(sample("dna_data.gsi")) == [("dh", "G 1", 0.109045)]
    assert len(sample("coords.gsi").points) == 40 and len(sample("RILIEVO.gsi").observations) == 67
    # One target in every unit.
    for kind, _, value in rows(sample("tps_data.gsi", foot="international"), DEGREE):
        assert value == pytest.approx({"dir": 249.7175, "zenith": 83.6066, "slope": 7.3493}[kind], abs=2e-4)
