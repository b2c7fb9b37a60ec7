"""The view that joins an old network to new control."""

import neupunkt
from neupunkt.views import show
from support.problems import refused
from support.tool_sheets import tables


def test_lists_without_a_header_ask_for_their_order():
    lists = {"old_list": "A 1 2\nB 3 4", "new_list": "A 1 2\nB 3 4"}
    with refused("list-order-not-chosen"):
        neupunkt.view("transform", **lists)
    assert not show("transform", None, None, lists | {"order": "east-north", "spread": "nowhere"}).refusal


def test_residuals_and_corrections_are_listed_in_the_order_of_the_lists():
    lists = {"old_list": "A 0 0\nB 0 100", "new_list": "A 0.01 0.02\nB 0.01 100.02", "spread": "everywhere"}
    for order in ("east-north", "north-east"):
        statistics, residuals, listed = tables(show("transform", None, None, lists | {"order": order}))
        assert statistics[0][1:3] == residuals[0][2:4] == ["10.0", "20.0"]
        assert listed[1][:5] == ["B", "0.0100", "100.0200", "+10.0", "+20.0"]
