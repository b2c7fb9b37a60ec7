"""What one more observation would do for a point's ellipse. Each answer is that of adjusting again with it."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.formats.npt.notation import size_word
from neupunkt.methods.remembering import remembered
from neupunkt.methods.surroundings import as_vectors, control_points, rows_in_use, surroundings
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.edits import AddObservation
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.indirect import AuxiliaryTraverse
from neupunkt.model.kinds import ANGLE, DIRECTION, DISTANCE, IS_HORIZONTAL_ANGLE, IS_RANGED, KINDS, SLOPE, Kind
from neupunkt.model.network import NO_POINT, Observations
from neupunkt.model.units import EAST, HEIGHT, NORTH, PLAN

NEAREST = 30
_NEAREST_FOR_ANGLES = 8
_NO_SET = -1
_SHORTEST_SIGHT_M, _STEEPEST = 0.1, 10.0

# Kind, station, target, backsight and set.
_Sight = tuple[Kind, int, int, int, int]


@dataclass(frozen=True)
class Candidate:
    kind: Kind
    station: str
    target: str
    backsight: str | None
    # A priori, and as the project text must state it; empty where the project's default applies.
    sd: float
    stated_sd: str
    # Of east and north, once it is measured.
    covariance: Floats

    @property
    def description(self) -> str:
        return str(self.kind.describe(self.station, self.target, self.backsight))

    @property
    def edit(self) -> AddObservation:
        """Adds it to the text as planned."""
        return AddObservation(
            op="add-observation",
            kind=self.kind.keyword,
            station=self.station,
            target=self.target,
            backsight=self.backsight or "",
            value="?",
            sd=self.stated_sd,
        )


@dataclass(frozen=True)
class Advice:
    # The smallest major axis first.
    candidates: list[Candidate]
    # Whether there are more points than were tried.
    is_limited: bool
    # Those that would take a freedom from a free network, so that before and after could not be compared.
    changing_the_datum: int


@remembered
def advice_for(result: Result, point: int) -> Advice:
    places, names, settings = as_vectors(result.coordinates), result.network.names, result.network.settings
    distances = np.abs(places - places[point])
    others = np.flatnonzero(_can_sight(result, point))
    others = others[np.argsort(distances[others], kind="stable")]
    sights = _unmeasured(result, point, others[:NEAREST].tolist())
    if not sights:
        return Advice([], len(others) > NEAREST, 0)
    planned, model = _planned(result, sights), result.linear_model
    rows = model.design_of(planned)
    parameters, sds = rows.parameters_after(model.parameters.of_points(point, PLAN)), rows.sds
    design = rows.dense(parameters)
    covariances = _updated(result, parameters, design, sds)
    comparable = ~model.changes_datum(design, parameters)
    major = ellipse_axes(covariances)[0]
    # Where no single observation shortens the major axis, as in a circle, the smaller ellipse wins.
    rounded = np.round(major / (major.max() or 1.0), 7)
    order = np.lexsort((np.trace(covariances, axis1=1, axis2=2), rounded))
    candidates = []
    for index in order[comparable[order]].tolist():
        kind, station, target, backsight, _ = sights[index]
        stated = "" if np.isnan(planned.sd[index]) else size_word(sds[index], settings.units, angular=kind.angular)
        back = None if backsight == NO_POINT else names[backsight]
        candidates.append(
            Candidate(kind, names[station], names[target], back, float(sds[index]), stated, covariances[index])
        )
    return Advice(candidates, len(others) > NEAREST, int(np.count_nonzero(~comparable)))


def _can_sight(result: Result, station: int) -> Flags:
    """The points that are neither on top of the station nor all but plumb above or below it."""
    offsets = result.coordinates - result.coordinates[station]
    shortest = np.fmax(_SHORTEST_SIGHT_M, np.abs(offsets[:, HEIGHT]) / _STEEPEST)
    clear: Flags = np.hypot(offsets[:, EAST], offsets[:, NORTH]) > shortest
    return clear


def _unmeasured(result: Result, point: int, nearest: list[int]) -> list[_Sight]:
    """A lone direction fixes nothing, so a station without a set gets an angle instead."""
    tying = rows_in_use(result).take(surroundings(result, point).rows)
    ranged = set(tying.ends[IS_RANGED[tying.kind]].ravel().tolist())
    aimed = tying.ends[IS_HORIZONTAL_ANGLE[tying.kind]].tolist()
    rays = {(station, end) for station, *ends in aimed for end in ends}
    open_sets, control, places = _open_sets(result), control_points(result), as_vectors(result.coordinates)
    sights: list[_Sight] = [(DISTANCE, point, other, NO_POINT, _NO_SET) for other in nearest if other not in ranged]
    if open_sets[point] != _NO_SET:
        unseen = [other for other in nearest if (point, other) not in rays]
        sights += [(DIRECTION, point, other, NO_POINT, int(open_sets[point])) for other in unseen]
    else:
        pairs = combinations(nearest[:_NEAREST_FOR_ANGLES], 2)
        sights += [(ANGLE, point, fore, back, _NO_SET) for back, fore in pairs if {(point, back), (point, fore)} - rays]
    for other in nearest:
        backsights = np.array(nearest)[_can_sight(result, other)[nearest]].tolist()
        if (other, point) in rays:
            continue
        if open_sets[other] != _NO_SET:
            sights.append((DIRECTION, other, point, NO_POINT, int(open_sets[other])))
        elif backsights:
            # The longest sight to control orients best.
            best = max((bool(control[back]), abs(places[back] - places[other]), back) for back in backsights)
            sights.append((ANGLE, other, point, best[2], _NO_SET))
    return sights


def _open_sets(result: Result) -> Ints:
    """For each point, the set that a new direction line would join: its last, if that is in use."""
    everything, sets = result.network.observations, np.full(len(result.coordinates), _NO_SET)
    is_line, usable = everything.setup >= 0, set(rows_in_use(result).setup.tolist())
    for indirect in result.network.indirect:
        rows = slice(indirect.first, indirect.first + indirect.size)
        if isinstance(indirect, AuxiliaryTraverse):
            is_line[rows] = False
        elif indirect.instrument_is_eccentric:
            # A sight cannot be planned from there.
            usable -= set(everything.setup[rows].tolist())
    directions = np.flatnonzero(is_line)
    directions = directions[np.argsort(everything.line[directions], kind="stable")]
    sets[everything.station[directions]] = everything.setup[directions]
    return np.where(np.isin(sets, list(usable)), sets, _NO_SET)


def _planned(result: Result, sights: list[_Sight]) -> Observations:
    builder = NetworkBuilder()
    builder.observe(DISTANCE, "from", "to", np.nan, np.nan)
    blank = vars(builder.build().observations.take(np.zeros(len(sights), dtype=np.intp)))
    kind = np.array([sight[0].code for sight in sights])
    station, target, backsight, setup = np.array([sight[1:] for sight in sights], dtype=np.intp).T
    usual = {code: _usual_sd(result, KINDS[code]) for code in set(kind.tolist())}
    sd = np.array([usual[code] for code in kind.tolist()])
    ends = {"station": station, "target": target, "backsight": backsight}
    return Observations(**blank | ends | {"kind": kind, "setup": setup, "sd": sd})


def _usual_sd(result: Result, kind: Kind) -> float:
    """NaN if the project has a default, or nothing to go by. Otherwise the median of the like that state their own."""
    if result.network.settings.precision(kind.default.key):
        return np.nan
    used, root_2 = rows_in_use(result), 2**0.5
    alike = {
        DISTANCE: ((DISTANCE, 1.0), (SLOPE, 1.0)),
        DIRECTION: ((DIRECTION, 1.0), (ANGLE, 1 / root_2)),
        ANGLE: ((ANGLE, 1.0), (DIRECTION, root_2)),
    }
    for other, factor in alike[kind]:
        if len(sds := np.sort(used.sd[(used.kind == other.code) & ~np.isnan(used.sd)])):
            return float(f"{factor * sds[len(sds) // 2]:.9g}")
    return np.nan


def _updated(result: Result, parameters: Ints, design: Floats, sds: Floats) -> Floats:
    """The covariance of the first two parameters after each single row, with the errors of fixed control."""
    cofactors, effects = result.linear_model.cofactors(parameters), result.linear_model.control_errors(parameters)[1]
    seen = design @ cofactors
    gains = seen[:, :2] / (sds**2 + (seen * design).sum(axis=1))[:, None]
    moved = effects[:2] - gains[:, :, None] * (design @ effects)[:, None, :]
    left = cofactors[:2, :2] - gains[:, :, None] * seen[:, None, :2]
    covariances: Floats = result.covariance_scale * left + moved @ moved.mT
    return covariances
