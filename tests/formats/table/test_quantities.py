"""Cells as lengths and angles, and the questions about their units."""

import math

import pytest

from neupunkt.model.problems import ProblemError
from support.problems import codes, refused, the, values
from support.samples import DEGREE, GON, OBSERVATIONS, POINTS, places, read, rows


def options_of(problems):
    return [str(values(problem)["option"]).split()[0] for problem in problems]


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
    ("text", "code", "option", "answer", "expected"),
    [
        ("from,to,direction\nA,B,10.3000\n", "angle-unit-unstated", "angle_unit", "gon", 10.3 * GON),
        ("from,to,direction\nA,B,10.3000\n", "angle-unit-unstated", "angle_unit", "packed", 10.5 * DEGREE),
        ("von,nach,Richtung [Grad]\nA,B,10.3\n", "angle-unit-unstated", "angle_unit", "deg", 10.3 * DEGREE),
        (
            "from,to,dir [deg]\n" + "".join(f"A,B{n},1{n}.3\n" for n in range(5)),
            "table-degrees-look-packed",
            "angle_unit",
            "packed",
            10.5 * DEGREE,
        ),
        ("from,to,distance [ft]\nA,B,3937\n", "foot-unstated", "foot", "us", 1200),
        ("from,to,distance [ft]\nA,B,1000\n", "foot-unstated", "foot", "international", 304.8),
        ("from\tto\tdistance [m]\nA\tB\t1,234\n", "table-decimal-mark-ambiguous", "decimal", "point", 1234),
        ("from\tto\tdistance [m]\nA\tB\t1,234\n", "table-decimal-mark-ambiguous", "decimal", "comma", 1.234),
        ("from;to;distance [m]\nA;B;1.234\nA;C;12,5\n", "table-decimal-mark-ambiguous", "decimal", "comma", 1234),
    ],
)
def test_a_question_names_its_option_and_the_option_settles_it(text, code, option, answer, expected):
    with refused(code) as problems:
        read(text)
    assert options_of(problems) == [f"--{option.replace('_', '-')}"]
    assert read(text, **{option: answer}).observations.value[0] == pytest.approx(expected)


def test_standard_deviations_without_a_unit_are_asked():
    text = "from,to,direction [gon],sd,distance [m],sd\nA,B,1,5,10,2\n"
    with pytest.raises(ProblemError) as caught:
        read(text)
    assert codes(caught.value.problems) == ["table-sd-unit-unstated"] * 2
    assert options_of(caught.value.problems) == ["--sd-angle-unit", "--sd-length-unit"]
    assert read(text, sd_angle_unit="cc", sd_length_unit="mm").observations.sd == pytest.approx([5e-4 * GON, 0.002])


def test_metres_are_not_assumed_beside_feet():
    feet = "from,to,distance [usft]\nA,P,100\n"
    with refused("length-unit-unstated") as problems:
        read(POINTS, feet)
    assert options_of(problems) == ["--length-unit"]
    assert places(read(POINTS, feet, length_unit="usft"))["A"][0] == pytest.approx(1000 * 1200 / 3937)


def test_an_option_that_settles_nothing_is_reported():
    unused = the(read(OBSERVATIONS, angle_unit="deg").problems, "import-option-unused")
    assert str(values(unused)["option"]) == "--angle-unit deg"


def test_units_on_a_row_of_their_own():
    assert rows(read("from,to,dir,dist\n[-],[-],[gon],[km]\nA,B,100,5\n")) == [
        ("dir", "A B", 100),
        ("dist", "A B", 5000),
    ]


def test_a_planned_value():
    assert math.isnan(read("from,to,dist\nA,B,?\n").observations.value[0])


def test_each_unit_in_one_column_is_settled_apart():
    network = read("kind,from,to,value,unit\ndist,A,B,2,km\ndist,A,C,3,m\ndir,A,B,90,deg\ndir,A,C,50,gon\n")
    assert [value for _, _, value in rows(network)] == [2000, 3, 100, 50]
