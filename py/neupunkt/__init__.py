"""Least-squares adjustment of survey observations."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"
__all__ = [
    "Adjustment",
    "Cause",
    "Ellipse",
    "Figure",
    "Grid",
    "NeupunktError",
    "Observation",
    "Point",
    "Problem",
    "Project",
    "Share",
    "Suggestion",
    "View",
    "example",
    "parse",
    "read",
    "transform",
    "view",
]
# Between them they hold all of the above.
_API_MODULES = ("problems", "adjustment", "project", "tools")

if TYPE_CHECKING:
    from neupunkt.api.adjustment import Adjustment, Cause, Observation, Point, Share, Suggestion, View
    from neupunkt.api.figure import Figure
    from neupunkt.api.problems import NeupunktError, Problem
    from neupunkt.api.project import Project, example, parse, read
    from neupunkt.api.tools import Grid, transform, view
    from neupunkt.model.ellipse import Ellipse
else:

    def __getattr__(name: str) -> object:
        """The interface is loaded on first use, so that the command and the page load only what they need."""
        if name not in __all__:
            raise AttributeError(f"module 'neupunkt' has no attribute {name!r}")
        modules = (import_module(f"neupunkt.api.{module}") for module in _API_MODULES)
        return next(getattr(module, name) for module in modules if hasattr(module, name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
