from support.field_books import book, network_of, previews_of, setup
from support.problems import the, values

TWO_ROUNDS = setup(
    "S",
    ("T", 399.9990, 99.001, 50.001),
    ("U", 80.0000, 100.000, 30.000),
    ("U", 280.0010, 299.997, 30.000),
    ("T", 200.0030, 301.001, 50.003),
    ("T", 399.9994, 99.001, 50.001),
    ("T", 200.0034, 301.001, 50.003),
    ("V", 120),
)


def sizes(listed):
    return [(values(item)["size"], values(item)["sight"]) for item in listed]


def test_the_preview_has_the_face_differences_and_spreads_of_each_sight():
    [preview] = previews_of(book(TWO_ROUNDS))
    assert preview.rows == [
        ["S", "T", "4", "-4.00", "0.40", "2.00", "0.00", "-2.0", "0.0"],
        ["S", "U", "2", "-1.00", "", "-3.00", "", "0.0", ""],
        ["S", "V", "1", "", "", "", "", "", ""],
    ]
    assert len(preview.headers) == 9


def test_the_note_names_the_largest_of_each():
    told = values(the(network_of(book(TWO_ROUNDS)).problems, "shots-meaned"))
    assert (told["shots"], told["count"]) == (7, 3)
    assert sizes(told["face_differences"]) == [("4.00 mgon", "S → T"), ("3.00 mgon", "S → U"), ("2.0 mm", "S → T")]
    assert sizes(told["spreads"]) == [("0.40 mgon", "S → T"), ("0.00 mgon", "S → T"), ("0.0 mm", "S → T")]


def test_one_face_has_no_face_difference():
    told = values(the(network_of(book(setup("S", ("T", 1), ("T", 1.002)))).problems, "shots-meaned"))
    assert "face_differences" not in told and sizes(told["spreads"]) == [("2.00 mgon", "S → T")]


def test_a_long_preview_is_cut():
    [preview] = previews_of(book(setup("S", *((f"P{number}", number / 2) for number in range(501)))))
    assert len(preview.rows) == 500 and "501" in preview.caption and "500" in preview.caption
