"""The causes that lie in the control."""

from dataclasses import replace

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.diagnosis.causes.findings import Finding
from neupunkt.diagnosis.causes.hypotheses import AllControl, WrongControl, control_coordinates
from neupunkt.messages import Coded, Message, coded, msg
from neupunkt.model.causes import Cause
from neupunkt.model.edits import ReleaseControl
from neupunkt.model.kinds import IS_FROM_NORTH, VECTOR
from neupunkt.model.network import Network
from neupunkt.model.problems import Remedy
from neupunkt.model.units import AXIS_LABELS, EAST, HEIGHT, PLAN

_RELEASE_ALL = Remedy(msg("Adjust free"), {"op": "set", "line": "datum free"})


def control_cause(network: Network, hypothesis: WrongControl, finding: Finding) -> Cause:
    errors = np.zeros_like(network.given)
    errors[hypothesis.points, hypothesis.axes] = finding.bias.size
    points = list(dict.fromkeys(hypothesis.points))
    seen = (control_coordinates(network) - errors)[points].tolist()
    size = float(np.linalg.norm(errors, axis=1).max())
    shown = network.settings.units.show_small_length(size)
    if isinstance(hypothesis, AllControl):
        message = coded(
            "cause-control",
            "The observations fit each other, but not the control, which is up to {size} off. "
            "Check where its coordinates come from, or adjust free.",
            size=shown,
        )
        cause = Cause(
            "control", message, msg("the control as a whole, up to {size} off", size=shown), remedies=(_RELEASE_ALL,)
        )
    else:
        cause = _one_point(network, hypothesis, finding, shown)
    return replace(cause, size=size, size_shown=shown, seen_at=tuple(zip(points, map(tuple, seen), strict=True)))


def swapped_axes_cause(network: Network, point: int) -> Cause:
    name = network.names[point]
    message = coded("point-axes-swapped", "East and north of {point} seem to be swapped.", point=name)
    remedy = Remedy(msg("Swap east and north"), {"op": "swap-axes", "name": name})
    label = msg("east and north of {point} swapped", point=name)
    return _at_point(network, point, Cause("swapped_axes", message, label, remedies=(remedy,)))


def _one_point(network: Network, hypothesis: WrongControl, finding: Finding, shown: str) -> Cause:
    point, axes = hypothesis.points[0], hypothesis.axes
    name = network.names[point]
    if axes == (HEIGHT,):
        message = _height_off(name, float(finding.bias.size[0]), shown)
    elif finding.bias.rank < len(axes):
        message = coded(
            "cause-control-point",
            "Control point {point} seems at least {size} from its given place.",
            point=name,
            size=shown,
        )
    else:
        message = coded(
            "cause-control-point", "Control point {point} seems {size} from its given place.", point=name, size=shown
        )
    if finding.usual_size is not None:
        message = message.then(_transposed(network, hypothesis, finding.usual_size))
    edit: ReleaseControl = {
        "op": "release-control",
        "name": name,
        "part": "height" if axes == (HEIGHT,) else "all" if HEIGHT in axes else "plan",
    }
    remedy = Remedy(msg("Release {point}", point=name), edit) if _can_be_spared(network, hypothesis) else _RELEASE_ALL
    label = msg("control point {point}, {size} off", point=name, size=shown)
    return _at_point(network, point, Cause("control_point", message, label, remedies=(remedy,)))


def _height_off(name: str, error: float, shown: str) -> Coded:
    if error > 0:
        return coded(
            "cause-control-point", "Control point {point} seems {size} below its given height.", point=name, size=shown
        )
    return coded(
        "cause-control-point", "Control point {point} seems {size} above its given height.", point=name, size=shown
    )


def _transposed(network: Network, hypothesis: WrongControl, errors: Floats) -> Message:
    units, column = network.settings.units, int(np.argmax(np.abs(errors)))
    place = [axis for axis, _ in units.columns].index(hypothesis.axes[column])
    value = (hypothesis.given(network) - errors)[column] * units.columns[place][1]
    return msg(
        "With two digits exchanged its {axis} would be {value}, which fits.",
        axis=AXIS_LABELS[[*units.axes, "height"][place]],
        value=units.show_length(value, 3),
    )


def _can_be_spared(network: Network, hypothesis: WrongControl) -> bool:
    """Whether the other control still holds the network in plan."""
    others = np.isfinite(control_coordinates(network)[:, PLAN].sum(axis=1))
    others[hypothesis.points[0]] = False
    kinds = network.observations.kind[~network.observations.off]
    knows_north = (IS_FROM_NORTH[kinds] | (kinds == VECTOR[EAST].code)).any()
    return hypothesis.axes == (HEIGHT,) or bool(np.count_nonzero(others) + knows_north >= 2)


def _at_point(network: Network, point: int, cause: Cause) -> Cause:
    problem = network.point_problem([point], cause.message)
    return replace(cause, points=problem.points, line=problem.line, source=problem.source)
