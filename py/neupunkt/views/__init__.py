"""The views: each shows one method on the project, as a sheet that the page or the report renders.

A group's package lists its views in `VIEWS`. Each names a module with a function `fill(sheet)`, which is loaded when
first needed. Ids and the names of settings travel in links, so they never change.
"""

from collections.abc import Mapping
from importlib import import_module

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.figures.drawing import Picture
from neupunkt.messages import BadValueError, coded, listing, quoted
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.views import quality, study, tools
from neupunkt.views.sheet import Figures, Sheet

VIEWS = study.VIEWS | quality.VIEWS | tools.VIEWS


class PointStudy(Sheet):
    """The sheet of a view that is about the selected point, where other views only start from it."""


def show(
    view: str, result: Result | None, point: str | None = None, settings: Mapping[str, object] | None = None
) -> Sheet:
    """A view that does not apply raises ProblemError or BadValueError in `fill`, and the sheet then ends with why."""
    if view not in VIEWS:
        known = listing(VIEWS, None, "or")
        raise ProblemError(
            coded("unknown-view", "There is no view {name}. Use {views}.", name=quoted(view), views=known)
        )
    entry = VIEWS[view]
    sheet_type = PointStudy if entry.group == "study" else Sheet
    sheet = sheet_type(str(entry.title), result, point, settings or {})
    try:
        with np.errstate(all="ignore"):
            import_module(f"{__name__}.{entry.group}.{entry.module}").fill(sheet)
    except (ProblemError, BadValueError) as error:
        sheet.refusal = error.problems if isinstance(error, ProblemError) else (Problem(error.message),)
        for problem in sheet.refusal:
            sheet.warn(str(problem))
    return sheet


def pictures_of(sheet: Sheet) -> list[Picture]:
    return [picture for block in sheet.blocks if isinstance(block, Figures) for picture in block.pictures]
