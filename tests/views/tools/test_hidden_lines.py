"""The view of hidden lines."""

import numpy as np

from neupunkt.views import show
from support.tool_sheets import grids, result_of


def test_the_hidden_line_view_shows_the_shift_that_the_choice_makes():
    rigorous, chosen = (result_of("rinner-hidden-line", more) for more in ("", "hidden-lines directions\n"))
    shift_mm = 1e3 * np.nanmax(np.hypot(*(chosen.coordinates - rigorous.coordinates)[:, :2].T))
    for result, in_use in ((rigorous, 0), (chosen, 2)):
        rows = grids(show("hidden-lines", result))[0].rows
        assert rows[2][1] == f"{shift_mm:.2f}"
        assert [number for number, row in enumerate(rows) if row[0].strong] == [in_use]
        assert [number for number, row in enumerate(rows) if isinstance(row[-1], str) and row[-1]] == [in_use]
