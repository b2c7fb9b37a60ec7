"""Cells as lengths and angles, and the questions about their units."""

import math

import pytest

from support.samples import (
    DEGREE,
    GON,
    OBSERVATIONS,
    POINTS,
    places,
    read,
    refusal,
    rows,
    said,
)


@pytest.mark.parametrize(
    ("header", "cell", "degrees"),
    [
        *(
            ("direction", cell, 317 + 4 / 60 + 49 / 3600)
            for cell in [
                "317-04-49",
                "317 04 49",
                "317°04'49\"",
                "317°04′49″",
                "317° 04’ 49”",
                "317º04'49''",
                "317:4:49,0",
            ]
        ),
        ("direction [d.mmss]", "317.0449", 317 + 4 / 60 + 49 / 3600),
        ("direction (DMS)", "10.3", 10.5),
        ("direction [°]", "317.0449", 317.0449),
        ("Hz_gon", "100", 90),
        ("direction", "100 gon", 90),
        ("bearing", "S45-00-00W", 225),
        ("bearing", "N 10°30'00\" W", 349.5),
        ("azimuth [deg]", "S45.5E", 134.5),
    ],
)
def test_angles(header, cell, degrees):
    assert rows(read(f"from\tto\t{header}\nA\tB\t{cell}\n"), DEGREE)[0][2] == pytest.approx(degrees, abs=1e-7)


@pytest.mark.parametrize(
    ("text", "option", "answer", "expected"),
    [
        ("from,to,direction\nA,B,10.3000\n", "angle_unit", "gon", 10.3 * GON),
        ("from,to,direction\nA,B,10.3000\n", "angle_unit", "packed", 10.5 * DEGREE),
        ("von,nach,Richtung [Grad]\nA,B,10.3\n", "angle_unit", "deg", 10.3 * DEGREE),
        ("from,to,dir [deg]\n" + "".join(f"A,B{n},1{n}.3\n" for n in range(5)), "angle_unit", "packed", 10.5 * DEGREE),
        ("from,to,distance [ft]\nA,B,3937\n", "foot", "us", 1200),
        ("from,to,distance [ft]\nA,B,1000\n", "foot", "international", 304.8),
        ("from\tto\tdistance [m]\nA\tB\t1,234\n", "decimal", "point", 1234),
        ("from\tto\tdistance [m]\nA\tB\t1,234\n", "decimal", "comma", 1.234),
        ("from;to;distance [m]\nA;B;1.234\nA;C;12,5\n", "decimal", "comma", 1234),
    ],
)
def test_a_doubt_names_its_option_and_the_option_settles_it(text, option, answer, expected):
    assert f"--{option.replace('_', '-')} " in refusal(text)
    assert read(text, **{option: answer}).observations.value[0] == pytest.approx(expected)


def test_standard_deviations_without_a_unit_are_asked():
    text = "from,to,direction [gon],sd,distance [m],sd\nA,B,1,5,10,2\n"
    assert "--sd-angle-unit" in refusal(text) and "--sd-length-unit" in refusal(text)
    assert read(text, sd_angle_unit="cc", sd_length_unit="mm").observations.sd == pytest.approx([5e-4 * GON, 0.002])


def test_metres_are_not_assumed_beside_feet():
    feet = "from,to,distance [usft]\nA,P,100\n"
    assert "--length-unit" in refusal(POINTS, feet)
    assert places(read(POINTS, feet, length_unit="usft"))["A"][0] == pytest.approx(1000 * 1200 / 3937)


def test_an_option_that_settles_nothing_is_reported():
    assert "--angle-unit deg was not used" in said(read(OBSERVATIONS, angle_unit="deg"))


def test_units_on_a_row_of_their_own():
    assert rows(read("from,to,dir,dist\n[-],[-],[gon],[km]\nA,B,100,5\n")) == [
        ("dir", "A B", 100),
        ("dist", "A B", 5000),
    ]


def test_a_planned_value():
    assert math.isnan(read("from,to,dist\nA,B,?\n").observations.value[0])
