import copy

import numpy as np
import pytest

from neupunkt.formats.fieldbook.rounds import sets_of
from neupunkt.model.kinds import DIRECTION, SLOPE, ZENITH
from neupunkt.model.units import Units
from support.field_books import GON, book, network_of, placed, setup
from support.problems import the, values
from support.samples import rows


def only_sight(*shots):
    [[sight]] = sets_of(setup("S", *shots).shots)
    return sight


def test_collimation_and_index_errors_cancel_and_show_as_face_differences():
    direction, zenith, collimation, index_error = 123.4567, 97.6543, 0.003, -0.002
    face_one = ("T", direction + collimation, zenith + index_error, 80.001)
    face_two = ("T", direction + 200 - collimation, 400 - zenith + index_error, 79.999)
    # Face one three times: a plain mean would keep half of each error.
    sight = only_sight(face_one, face_two, face_one, face_one)
    for kind, value, error in [(DIRECTION, direction, collimation), (ZENITH, zenith, index_error)]:
        mean = sight.mean(kind)
        assert (mean.value / GON, mean.face_difference / GON) == pytest.approx((value, 2 * error), abs=1e-10)
    assert sight.mean(SLOPE).value == pytest.approx(80, abs=1e-10)
    assert [pointing.shot.line for pointing in sight.pointings if pointing.is_face_two] == [3]


@pytest.mark.parametrize("direction", [0, 77, 200, 321])
def test_rounds_give_the_textbooks_means(direction):
    noise = np.random.default_rng(direction).normal(0, 0.001, (4, 6))
    hz_one, hz_two = (direction + noise[0]) % 400, (direction + 200 + noise[1]) % 400
    v_one, v_two = 95 + noise[2], 305 + noise[3]
    rounds = zip(hz_one, v_one, hz_two, v_two, strict=True)
    sight = only_sight(*(shot for row in rounds for shot in (("T", *row[:2]), ("T", *row[2:]))))
    # As unit vectors, directions need no care at zero.
    vectors = np.exp(1j * hz_one * GON) - np.exp(1j * hz_two * GON)
    zeniths = (v_one + 400 - v_two) / 2
    assert sight.mean(DIRECTION).value == pytest.approx(np.angle(vectors.sum()) % (400 * GON), abs=1e-12)
    assert sight.mean(DIRECTION).spread == pytest.approx(np.ptp(np.angle(vectors / vectors[0])), abs=1e-12)
    assert sight.mean(ZENITH).value / GON == pytest.approx(zeniths.mean(), abs=1e-10)
    assert sight.mean(ZENITH).spread / GON == pytest.approx(np.ptp(zeniths), abs=1e-10)
    assert sight.mean(SLOPE) is None


def test_a_single_shot_in_face_two():
    network = network_of(book(setup("S", ("T", 350, 310, 20, (1.5, 1.3)))))
    assert rows(network) == [("dir", "S T", 150), ("zenith", "S T", 90), ("slope", "S T", 20)]
    assert network.observations.instrument_height.tolist() == [0, 1.5, 1.5]
    assert network.observations.target_height.tolist() == [0, 1.3, 1.3]
    assert network.observations.line.tolist() == [2, 2, 2] and not network.problems


def test_without_zenith_angles_the_directions_tell_the_face_and_the_book_stays_as_read():
    field_book = book(setup("S", ("A", 10), ("B", 50), ("B", 250.002), ("A", 210.004)))
    as_read = [copy.copy(shot.readings) for shot in field_book.setups[0].shots]
    assert rows(network_of(field_book)) == [("dir", "S A", 10.002), ("dir", "S B", 50.001)]
    assert [shot.readings for shot in field_book.setups[0].shots] == as_read


@pytest.mark.parametrize(
    ("length_m", "second", "is_meaned"),
    [
        (100, (10.018, 100, 100), True),
        (100, (10.019, 100, 100), False),
        (100, (210.11, 300, 100), True),
        (100, (210.12, 300, 100), False),
        (100, (10, 100.019, 100), False),
        (100, (10, 100, 100.009), True),
        (100, (10, 100, 100.011), False),
        (2, (10.06, 100, 2), True),
        (2, (10.07, 100, 2), False),
    ],
)
def test_shots_are_meaned_within_a_minute_six_between_the_faces_a_centimetre_or_2_mm_across(
    length_m, second, is_meaned
):
    network = network_of(book(setup("S", ("T", 10, 100, length_m), ("T", *second))))
    assert len(network.observations) == (3 if is_meaned else 6)
    assert placed(network.problems) == [
        ("shots-meaned", 1, "note") if is_meaned else ("shot-contradicts-earlier", 3, "warning")
    ]


def test_another_target_height_is_another_sight_and_no_contradiction():
    network = network_of(book(setup("S", ("T", 10, 100, 50, (1.5, 1.3)), ("T", 10, 99, 50, (1.5, 2.1)))))
    assert len(network.observations) == 6 and not network.problems


def test_a_turned_circle_begins_a_set_and_so_does_a_new_setup():
    first = setup("S", ("A", 0), ("B", 50), ("A", 100), ("B", 150.001))
    network = network_of(book(first, setup("S", ("A", 100), ("B", 150), line=6)))
    assert network.observations.setup.tolist() == [0, 0, 1, 1, 2, 2]
    assert placed(network.problems) == [("circle-turned", 4, "note")]
    assert values(the(network.problems, "circle-turned")) == {"station": "S"}


@pytest.mark.parametrize(("angle", "step_gon"), [("gon", 1e-7), ("deg", 1e-7 / 0.9), ("dms", 1e-3 / 3240)])
def test_means_are_rounded_in_the_books_units(angle, step_gon):
    network = network_of(book(setup("S", ("T", 10), ("T", 10), ("T", 10.001)), units=Units("m", angle)))
    assert network.settings.units.angle == angle
    assert network.observations.value[0] / GON / step_gon == pytest.approx(round(30.001 / 3 / step_gon), abs=1e-4)
