"""The shots of one set-up, sorted into sets and sights, with the mean of each sight."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean, median

from neupunkt.formats.fieldbook.book import Shot
from neupunkt.formats.fieldbook.faces import Faces
from neupunkt.geodesy.angles import DEGREE, signed_angle
from neupunkt.model.kinds import DIRECTION, Kind

# Shots that differ by more are not averaged. Between the faces, the instrument's own errors are allowed for too.
_APART_RAD, _APART_M, _APART_FACES_RAD = DEGREE / 60, 0.01, DEGREE / 10
# At a short range, pointing is no better than this.
_POINTING_M = 0.002


@dataclass(frozen=True)
class Pointing:
    """A shot with the `values` that it would have given in face one."""

    shot: Shot
    values: Mapping[Kind, float]
    # None while none of its readings tells.
    is_face_two: bool | None


@dataclass(frozen=True)
class Mean:
    """Face one less face two, and the range of the rounds; NaN where there is nothing to compare."""

    value: float
    face_difference: float
    spread: float


@dataclass
class Sight:
    """Pointings to one target that agree."""

    pointings: list[Pointing]
    # Whether another sight of the set has the same target and contradicts this one.
    is_apart: bool = False

    @property
    def first_shot(self) -> Shot:
        return self.pointings[0].shot

    def mean(self, kind: Kind) -> Mean | None:
        pointings = [pointing for pointing in self.pointings if kind in pointing.values]
        if not pointings:
            return None
        first = pointings[0].values[kind]
        faces = [
            [_difference(kind, pointing.values[kind], first) for pointing in pointings if pointing.is_face_two == face]
            for face in (False, True)
        ]
        faces = [face for face in faces if face]
        # The faces count alike even if one was shot more often, so that the instrument's errors cancel.
        means = list(map(fmean, faces))
        rounds = [fmean(pair) for pair in zip(*faces, strict=False)]
        value = first + fmean(means)
        return Mean(
            value % math.tau if kind.horizontal_angle else value,
            means[0] - means[1] if len(means) == 2 else math.nan,
            max(rounds) - min(rounds) if len(rounds) > 1 else math.nan,
        )


def in_face_one(shot: Shot) -> Pointing:
    faces = [kind.is_face_two(reading) for kind, reading in shot.readings.items() if kind.tells_face]
    if not any(faces):
        return Pointing(shot, shot.readings, False if faces else None)
    # Only a mean is brought back into the circle: a zenith angle just past a full one must not become a valid one.
    values = {
        kind: kind.face_rule.sign * reading + kind.face_rule.turn if kind.face_rule else reading
        for kind, reading in shot.readings.items()
    }
    return Pointing(shot, values, True)


def sets_of(shots: Iterable[Shot]) -> list[list[Sight]]:
    """The sights of one set-up. They form more than one set if the circle was turned between rounds."""
    sets: list[list[Pointing]] = [[]]
    seen: dict[str, Pointing] = {}
    for pointings in _runs_of_rounds(map(in_face_one, shots)):
        if _is_turned(pointings, seen):
            sets.append([])
            seen = {}
        sets[-1] += pointings
        seen = {pointing.shot.target: pointing for pointing in pointings if DIRECTION in pointing.values} | seen
    return [_sights(pointings) for pointings in sets if pointings]


def _runs_of_rounds(pointings: Iterable[Pointing]) -> list[list[Pointing]]:
    """Each is on one circle setting. It ends where a target returns with another direction."""
    runs: list[list[Pointing]] = [[]]
    taken: dict[str, Pointing] = {}
    for pointing in pointings:
        earlier = taken.get(pointing.shot.target)
        if earlier and abs(_turn(earlier, pointing)) > _APART_FACES_RAD:
            runs.append([])
            taken = {}
        runs[-1].append(pointing)
        taken.setdefault(pointing.shot.target, pointing)
    return runs


def _difference(kind: Kind, value: float, other: float) -> float:
    return signed_angle(value - other) if kind.angular else value - other


def _turn(first: Pointing, second: Pointing) -> float:
    turn = signed_angle(second.values.get(DIRECTION, math.nan) - first.values.get(DIRECTION, math.nan))
    # While the face is not known, half a circle is a change of face.
    return signed_angle(2 * turn) / 2 if second.is_face_two is None else turn


def _is_turned(pointings: list[Pointing], seen: dict[str, Pointing]) -> bool:
    """Whether two or more targets have all moved round by the same angle."""
    firsts = {pointing.shot.target: pointing for pointing in pointings[::-1]}
    turns = [_turn(seen[target], pointing) for target, pointing in firsts.items() if target in seen]
    known = [turn for turn in turns if not math.isnan(turn)]
    if len(known) < 2:
        return False
    offsets = [signed_angle(turn - known[0]) for turn in known]
    common = median(offsets)
    alike = sum(abs(offset - common) < _APART_RAD for offset in offsets)
    return abs(signed_angle(known[0] + common)) > _APART_FACES_RAD and 2 * alike > len(known)


def _sights(pointings: list[Pointing]) -> list[Sight]:
    sights: list[Sight] = []
    by_target: dict[tuple[str, float, float], list[Sight]] = {}
    faces = Faces()
    for untold in pointings:
        pointing, shot = _with_face(untold, faces), untold.shot
        others = by_target.setdefault((shot.target, shot.instrument_height_m, shot.target_height_m), [])
        if agreeing := next((sight for sight in others if _joins(sight, pointing)), None):
            agreeing.pointings.append(pointing)
        else:
            sights.append(Sight([pointing], is_apart=bool(others)))
            others.append(sights[-1])
    return sights


def _with_face(pointing: Pointing, faces: Faces) -> Pointing:
    """Where the readings do not tell the face, the earlier directions of the set do."""
    if pointing.is_face_two is not None:
        return pointing
    if (read := pointing.values.get(DIRECTION)) is None:
        return Pointing(pointing.shot, pointing.values, False)
    direction = faces.in_face_one(pointing.shot.target, read, math.nan)
    return Pointing(pointing.shot, {**pointing.values, DIRECTION: direction}, direction != read)


def _joins(sight: Sight, pointing: Pointing) -> bool:
    earlier = sight.pointings
    same_face = next((other for other in earlier if other.is_face_two == pointing.is_face_two), earlier[0])
    with_length = next((other for other in earlier if not all(kind.angular for kind in other.values)), same_face)
    return _agree(same_face, pointing) and _agree(with_length, pointing)


def _agree(first: Pointing, second: Pointing) -> bool:
    lengths = (value for pointing in (first, second) for kind, value in pointing.values.items() if kind.ranged)
    angle = _APART_RAD if first.is_face_two == second.is_face_two else _APART_FACES_RAD
    if length_m := next(lengths, 0):
        angle = max(angle, _POINTING_M / length_m)
    return all(
        abs(_difference(kind, value, second.values[kind])) <= (angle if kind.angular else _APART_M)
        for kind, value in first.values.items()
        if kind in second.values
    )
