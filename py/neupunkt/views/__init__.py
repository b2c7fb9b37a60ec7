"""The views: each shows one method on the project, as a sheet that the page or the report renders.

A group's package lists its views in `VIEWS`. Each names a module with a function `fill(sheet)`, which is loaded when
first needed. Ids and the names of settings travel in links, so they never change.
"""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.messages import BadValueError, coded, listing, quoted
from neupunkt.model.problems import ProblemError
from neupunkt.views import quality, study, tools
from neupunkt.views.sheet import Sheet

VIEWS = study.VIEWS | quality.VIEWS | tools.VIEWS
GROUPS = {
    group: {entry.id: str(entry.title) for entry in VIEWS.values() if entry.group == group}
    for group in ("study", "quality", "tools")
}


def show(
    view: str, result: Result | None, point: str | None = None, settings: Mapping[str, Any] | None = None
) -> Sheet:
    """A view that does not apply raises ProblemError or BadValueError in `fill`, and the sheet then ends with why."""
    if view not in VIEWS:
        known = listing(VIEWS, None, "or")
        raise ProblemError(
            coded("unknown-view", "There is no view {name}. Use {views}.", name=quoted(view), views=known)
        )
    entry = VIEWS[view]
    sheet = Sheet(str(entry.title), result, point, settings or {})
    try:
        with np.errstate(all="ignore"):
            import_module(f"{__name__}.{entry.group}.{entry.module}").fill(sheet)
    except (ProblemError, BadValueError) as error:
        sheet.refusal = str(error)
        for line in str(error).splitlines():
            sheet.warn(line)
    return sheet
