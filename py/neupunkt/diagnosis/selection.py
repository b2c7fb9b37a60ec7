"""Why a point that the user chose has no ellipse to study."""

from neupunkt.adjustment.result import Result
from neupunkt.messages import coded
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import HEIGHT


def plan_point(result: Result, name: str) -> int:
    """The index of a point whose position was adjusted, or an error that says why it has none."""
    point = result.network.index_of(name)
    if result.in_plan[point]:
        return point
    if result.fixed[point, :HEIGHT].all():
        raise ProblemError(
            coded(
                "point-is-fixed",
                "{point} is fixed, so the adjustment gives it no ellipse. Choose a new point.",
                point=name,
            )
        )
    raise ProblemError(
        coded(
            "point-not-in-plan",
            "{point} has no adjusted position in plan. Choose a point that has an ellipse.",
            point=name,
        )
    )
