"""The views: each shows one method on the project, as a sheet that the page or the report renders.

A group's package lists its views in `VIEWS`, from id to title. The module of that name (with _ for -) has a function
`fill(sheet)`, and is loaded when first needed. Ids and the names of settings travel in links, so they never change.
"""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.messages import BadValueError, listing, quoted
from neupunkt.model.problems import ProblemError
from neupunkt.views import quality, study, tools
from neupunkt.views.sheet import Sheet

GROUPS = {"study": study.VIEWS, "quality": quality.VIEWS, "tools": tools.VIEWS}


def show(
    view: str, result: Result | None, point: str | None = None, settings: Mapping[str, Any] | None = None
) -> Sheet:
    """A view that does not apply raises ProblemError or BadValueError in `fill`, and the sheet then ends with why."""
    group = next((group for group, views in GROUPS.items() if view in views), None)
    if group is None:
        known = listing((own for views in GROUPS.values() for own in views), None, "or")
        raise ProblemError(f"There is no view {quoted(view)}. Use {known}.")
    sheet = Sheet(GROUPS[group][view], result, point, settings or {})
    try:
        with np.errstate(all="ignore"):
            import_module(f"{__name__}.{group}.{view.replace('-', '_')}").fill(sheet)
    except (ProblemError, BadValueError) as error:
        sheet.refusal = str(error)
        for line in str(error).splitlines():
            sheet.warn(line)
    return sheet
