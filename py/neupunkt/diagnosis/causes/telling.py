"""A finding in a surveyor's words, with the click that mends it."""

import math
from dataclasses import replace

import numpy as np

from neupunkt.arrays import Floats, Ints
from neupunkt.diagnosis.causes import hypotheses
from neupunkt.diagnosis.causes.findings import Finding
from neupunkt.diagnosis.causes.telling_control import control_cause, swapped_axes_cause
from neupunkt.diagnosis.remedies import switch_off
from neupunkt.messages import coded, listing, msg
from neupunkt.model.causes import Cause
from neupunkt.model.edits import RenameSights, SetHeight
from neupunkt.model.kinds import IS_ANGULAR, KINDS, written_signs
from neupunkt.model.network import Network
from neupunkt.model.problems import Remedy
from neupunkt.numerics.graph import distinct

_ALL_ELSE_FITS = msg("With that mended, all else fits.")
_NOT_ALL_FITS = msg("That explains only part of the misfit, so something else is wrong too.")


def cause_of(network: Network, finding: Finding, ratio_before: float | None, *, is_tied: bool) -> Cause:
    fit, cause = finding.fit, _described(network, finding)
    explains_all = finding.explains_all(network)
    outcome = (_ALL_ELSE_FITS if fit.dof else msg("Nothing else checks that.")) if explains_all else _NOT_ALL_FITS
    return replace(
        cause,
        message=cause.message.then(outcome),
        ratio_before=ratio_before,
        ratio_after=fit.ratio,
        explains_all=explains_all,
        is_tied=is_tied,
        rows=tuple(finding.hypothesis.spoiled_rows(network).tolist()),
    )


def _described(network: Network, finding: Finding) -> Cause:
    match hypothesis := finding.hypothesis:
        case hypotheses.WrongReadings((row,), (sd,)):
            return _reading(network, row, float(finding.bias.size[0] * sd), finding.usual_size, sd)
        case hypotheses.WrongReadings(rows):
            return _sight(network, np.array(rows))
        case hypotheses.WrongControl():
            return control_cause(network, hypothesis, finding)
        case hypotheses.SwappedAxes(point):
            return swapped_axes_cause(network, point)
        case hypotheses.WrongHeight():
            return _height(network, hypothesis, finding)
        case hypotheses.DistanceScale():
            return _scale(float(finding.bias.size[0]))
        case hypotheses.DistanceOffset():
            return _offset(network, float(finding.bias.size[0]))
        case hypotheses.OtherFace(row):
            return _face(network, row)
        case hypotheses.WrongName():
            return _names(network, hypothesis)
    raise NotImplementedError(hypothesis)


def _at_row(network: Network, row: int, cause: Cause) -> Cause:
    problem = network.row_problem(row, cause.message)
    return replace(cause, points=cause.points or problem.points, line=problem.line, source=problem.source)


def _lines(network: Network, rows: Ints) -> list[int]:
    return [int(line) for line in distinct(network.observations.line[rows])]


def _reading(network: Network, row: int, error: float, transposition: Floats | None, sd: float) -> Cause:
    units, kind, observation = network.settings.units, network.observations.kind[row], network.describe(row)
    sign, is_angular = written_signs(units)[kind], bool(IS_ANGULAR[kind])
    shown = units.show_small(abs(error), angular=is_angular)
    if error * sign > 0:
        message = coded(
            "cause-reading", "The {observation} seems about {size} too large.", observation=observation, size=shown
        )
    else:
        message = coded(
            "cause-reading", "The {observation} seems about {size} too small.", observation=observation, size=shown
        )
    if transposition is not None:
        right = sign * (network.observations.value[row] - transposition[0] * sd)
        written = units.show_angle(right % math.tau) if is_angular else units.show_length(right)
        message = message.then(msg("With two digits exchanged it would be {value}, which fits.", value=written))
    label = msg("{observation}, {size} off", observation=observation, size=shown)
    cause = Cause("observation", message, label, size=error, size_shown=shown, remedies=switch_off(network, row))
    return _at_row(network, row, cause)


def _sight(network: Network, rows: Ints) -> Cause:
    ends = network.observations.ends[rows]
    sighted = next(end for end in ends[0, 1:] if (ends[:, 1:] == end).any(axis=1).all())
    station, target = network.names[ends[0, 0]], network.names[sighted]
    message = coded(
        "cause-sight",
        "The whole sight {station} → {target} seems wrong: its {kinds}. Check that the target stood on that mark.",
        station=station,
        target=target,
        kinds=listing(dict.fromkeys(KINDS[kind].label for kind in network.observations.kind[rows])),
    )
    label = msg("the whole sight {station} → {target}", station=station, target=target)
    remedy = Remedy(msg("Switch the sight off"), {"op": "switch-off", "lines": _lines(network, rows)})
    return _at_row(network, int(rows[0]), Cause("observation", message, label, (station, target), remedies=(remedy,)))


def _height(network: Network, hypothesis: hypotheses.WrongHeight, finding: Finding) -> Cause:
    units, rows, booked = network.settings.units, hypothesis.spoiled_rows(network), hypothesis.booked(network)
    error = float((finding.bias.size if finding.usual_size is None else finding.usual_size)[0])
    right = round((booked - error) / units.length_m, 3) * units.length_m
    station, target = (network.names[end] for end in network.observations.ends[rows[0], :2])
    as_booked, as_found = units.show_length(booked, 3), units.show_length(right, 3)
    edit: SetHeight = {"op": "set-height", "field": "hi", "lines": _lines(network, rows), "metres": right}
    if isinstance(hypothesis, hypotheses.InstrumentHeight):
        message = coded(
            "cause-instrument-height",
            "The instrument height at {station} is booked as {booked}, and seems to have been {height}.",
            station=station,
            booked=as_booked,
            height=as_found,
        )
        label = msg(
            "instrument height at {station}, {height} for {booked}", station=station, height=as_found, booked=as_booked
        )
        points: tuple[str, ...] = (station,)
    else:
        message = coded(
            "cause-target-height",
            "The target height {station} → {target} is booked as {booked}, and seems to have been {height}.",
            station=station,
            target=target,
            booked=as_booked,
            height=as_found,
        )
        label = msg(
            "target height {station} → {target}, {height} for {booked}",
            station=station,
            target=target,
            height=as_found,
            booked=as_booked,
        )
        points, edit["field"] = (station, target), "ht"
    remedy = Remedy(msg("Set it to {height}", height=as_found), edit)
    shown = units.show_small_length(abs(error))
    cause = Cause(hypothesis.kind, message, label, points, size=error, size_shown=shown, remedies=(remedy,))
    return _at_row(network, int(rows[0]), cause)


def _offset(network: Network, error: float) -> Cause:
    shown = network.settings.units.show_small_length(abs(error))
    if error > 0:
        message = coded(
            "cause-distance-offset", "All distances seem {size} too long. Check the prism constant.", size=shown
        )
    else:
        message = coded(
            "cause-distance-offset", "All distances seem {size} too short. Check the prism constant.", size=shown
        )
    remedy = Remedy(msg("Estimate the constant"), {"op": "set", "line": "estimate offset"})
    label = msg("prism constant, {size} off", size=shown)
    return Cause("distance_offset", message, label, size=error, size_shown=shown, remedies=(remedy,))


def _scale(error: float) -> Cause:
    shown = f"{abs(error) * 1e6:.0f} ppm"
    if error > 0:
        message = coded("cause-distance-scale", "All distances seem {size} too long.", size=shown)
    else:
        message = coded("cause-distance-scale", "All distances seem {size} too short.", size=shown)
    message = message.then(msg("Check the reduction from ground to grid, and the instrument's ppm setting."))
    remedy = Remedy(msg("Estimate the scale"), {"op": "set", "line": "estimate scale"})
    label = msg("scale of the distances, {size} off", size=shown)
    return Cause("distance_scale", message, label, size=error, size_shown=shown, remedies=(remedy,))


def _face(network: Network, row: int) -> Cause:
    observation = network.describe(row)
    message = coded(
        "cause-face", "The {observation} is half a circle off, as if it was read in face two.", observation=observation
    )
    remedy = Remedy(msg("Turn it to face one"), {"op": "turn-face", "lines": _lines(network, np.array([row]))})
    label = msg("{observation}, read in face two", observation=observation)
    return _at_row(network, row, Cause("face", message, label, remedies=(remedy,)))


def _names(network: Network, hypothesis: hypotheses.WrongName) -> Cause:
    names, rows = network.names, hypothesis.spoiled_rows(network)
    points = station, booked, right = (
        names[hypothesis.set_up.station],
        names[hypothesis.booked],
        names[hypothesis.right],
    )
    edit: RenameSights = {
        "op": "rename-sights",
        "lines": _lines(network, rows),
        "names": [names[point] for point in hypothesis.renaming],
        "to": [names[point] for point in hypothesis.renaming.values()],
    }
    if isinstance(hypothesis, hypotheses.SwappedNames):
        message = coded(
            "cause-swapped-names",
            "At {station} the names {first} and {second} seem to be swapped.",
            station=station,
            first=booked,
            second=right,
        )
        label = msg("names {first} and {second} swapped at {station}", station=station, first=booked, second=right)
        remedy = Remedy(msg("Swap the names"), edit)
    else:
        message = coded(
            "cause-wrong-name",
            "At {station} the sight that is booked as {booked} seems to have gone to {right}.",
            station=station,
            booked=booked,
            right=right,
        )
        label = msg("{right} booked as {booked} at {station}", station=station, booked=booked, right=right)
        remedy = Remedy(msg("Rename it to {right}", right=right), edit)
    return _at_row(network, int(rows[0]), Cause(hypothesis.kind, message, label, points, remedies=(remedy,)))
