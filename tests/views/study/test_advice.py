"""The view of where to measure next."""

from support.study_sheets import EXAMPLES, ROUND, grids, labels, pictures, shown
from support.surveys import solved


def test_one_more_ray_is_offered_unless_the_ellipse_is_round_already():
    _, places = grids(shown("advice", solved(EXAMPLES["planning"])))
    assert [row[0] for row in places.rows] == ["X", "X′"]
    sheet = shown("advice", solved(ROUND))
    assert len(grids(sheet)) == 1 and "X" not in labels(pictures(sheet)[1]) and not sheet.refusal
