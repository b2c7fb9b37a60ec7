"""The view of a point's error over the area."""

from support.study_sheets import EXAMPLES, IN_LINE, actions, labels, pictures, shown, texts
from support.surveys import solved


def test_only_a_planned_point_can_be_moved_from_the_heat_map():
    def edits(example, at):
        return [action.edit for action in actions(shown("planning", solved(EXAMPLES[example]), at=at)) if action.edit]

    assert edits("planning", [1500, 2200]) == [{"op": "move-point", "name": "P", "x": 1500, "y": 2200}]
    assert edits("jordan-station", [7e3, 5e3]) == []


def test_on_the_danger_circle_the_point_has_no_ellipse():
    sheet = shown("planning", solved(IN_LINE.format("500 500", "300 200")), at=[0, 500])
    assert "P: ∞ m" in labels(pictures(sheet)[0])
    assert " mm" not in texts(sheet)[0].partition("500.00")[2]
