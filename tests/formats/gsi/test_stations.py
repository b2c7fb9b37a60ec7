import pytest

from support.gsi_records import STATION, book_of, directions, station_at
from support.problems import the, values
from support.samples import gsi, read, shot


@pytest.mark.parametrize(
    "station",
    [
        STATION,
        gsi(("410001", 21), ("42....", "S"), ("43....", "1.538"), width=8),
        station_at("S", 1000, 2000),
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
    problem = the(network.problems, "gsi-shots-without-station")
    assert (problem.line, values(problem)) == (1, {"station": "station-file0"})


def test_target_heights_hold_until_the_next():
    station = gsi(("410001", 2), ("42....", "S"), ("43....", 1538), ("44....", 1300))
    text = station + shot("A", 1) + gsi(("410002", 3), ("42....", 2000)) + shot("B", 2)
    network = read(text + shot("C", 3, 100, 5, ("87..10", 100)) + shot("D", 4))
    assert network.observations.target_height[2::3] == pytest.approx([1.3, 2, 0.1, 0.1])


def test_a_stored_point_with_an_instrument_height_is_no_station():
    stored = gsi(("110002", "Q"), ("81..10", 1), ("82..10", 2), ("88..10", 1538))
    assert directions(read(STATION + stored + shot("T", 1))) == [("S T", 1)]


def test_a_station_record_may_hold_a_circle_reading():
    station = gsi(("110001", "S"), ("21.322", 0), ("84..10", 1), ("85..10", 2))
    assert read(station + shot("T", 1) + station + shot("T", 9)).observations.setup_count == 2


def test_a_station_on_two_lines_is_one_setup():
    [setup] = book_of(STATION + station_at("S", 1000, 2000) + shot("T", 1)).setups
    assert (setup.line, setup.station, [one.line for one in setup.shots]) == (1, "S", [3])


def test_heights_in_a_code_record_are_in_the_files_feet():
    network = read(STATION + gsi(("110002", "T"), ("22.322", 10000000), ("31..01", 5000)), foot="international")
    assert network.observations.instrument_height[0] == pytest.approx(1.538 * 0.3048)
