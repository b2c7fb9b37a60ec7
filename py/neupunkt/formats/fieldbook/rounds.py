"""The shots of one set-up, reduced to a mean for each sight."""

import math
from dataclasses import dataclass, field
from statistics import fmean, median

from neupunkt.formats.fieldbook.faces import Faces
from neupunkt.geodesy.angles import DEGREE, signed_angle

QUANTITIES = ("direction", "zenith", "slope", "distance", "dh")
ANGULAR = ("direction", "zenith")

# Shots that differ by more are not averaged. Between the faces, the instrument's own errors are allowed for too.
_APART_RAD, _APART_M, _APART_FACES_RAD = DEGREE / 60, 0.01, DEGREE / 10
# At a short range, pointing is no better than this.
_POINTING_M = 0.002


@dataclass
class Shot:
    """`values` lacks what was not measured, and holds angles in face one."""

    line: int
    target: str
    values: dict[str, float]
    instrument_height_m: float
    target_height_m: float
    is_face_two: bool = False


@dataclass(frozen=True)
class Mean:
    """Face one less face two, and the range of the rounds; NaN where there is nothing to compare."""

    value: float
    face_difference: float
    spread: float


@dataclass
class Sight:
    """Shots to one target that agree."""

    shots: list[Shot]
    # Whether another sight of the set has the same target and contradicts this one.
    is_apart: bool = False

    def mean(self, quantity: str) -> Mean | None:
        shots = [shot for shot in self.shots if quantity in shot.values]
        if not shots:
            return None
        first = shots[0].values[quantity]
        faces = [
            [_difference(quantity, shot.values[quantity], first) for shot in shots if shot.is_face_two == face]
            for face in (False, True)
        ]
        faces = [face for face in faces if face]
        # The faces count alike even if one was shot more often, so that the instrument's errors cancel.
        means = list(map(fmean, faces))
        rounds = [fmean(pair) for pair in zip(*faces, strict=False)]
        return Mean(
            first + fmean(means),
            means[0] - means[1] if len(means) == 2 else math.nan,
            max(rounds) - min(rounds) if len(rounds) > 1 else math.nan,
        )


@dataclass
class Setup:
    station: str
    line: int
    shots: list[Shot] = field(default_factory=list)

    def sets(self) -> list[list[Sight]]:
        """More than one if the circle was turned between rounds."""
        sets: list[list[Shot]] = [[]]
        seen: dict[str, Shot] = {}
        for shots in self._rounds():
            if _is_turned(shots, seen):
                sets.append([])
                seen = {}
            sets[-1] += shots
            seen = {shot.target: shot for shot in shots if "direction" in shot.values} | seen
        return [_sights(shots) for shots in sets if shots]

    def _rounds(self) -> list[list[Shot]]:
        """Runs of rounds on one circle setting. One ends where a target returns with another direction."""
        rounds: list[list[Shot]] = [[]]
        taken: dict[str, Shot] = {}
        for shot in self.shots:
            earlier = taken.get(shot.target)
            if earlier and abs(_turn(earlier, shot)) > _APART_FACES_RAD:
                rounds.append([])
                taken = {}
            rounds[-1].append(shot)
            taken.setdefault(shot.target, shot)
        return rounds


def _difference(quantity: str, value: float, other: float) -> float:
    return signed_angle(value - other) if quantity in ANGULAR else value - other


def _turn(first: Shot, second: Shot) -> float:
    turn = signed_angle(second.values.get("direction", math.nan) - first.values.get("direction", math.nan))
    # Without a zenith angle, half a circle is a change of face.
    return turn if "zenith" in second.values else signed_angle(2 * turn) / 2


def _is_turned(shots: list[Shot], seen: dict[str, Shot]) -> bool:
    """Whether two or more targets have all moved round by the same angle."""
    turns = {shot.target: _turn(seen[shot.target], shot) for shot in shots[::-1] if shot.target in seen}
    known = [turn for turn in turns.values() if not math.isnan(turn)]
    if len(known) < 2:
        return False
    offsets = [signed_angle(turn - known[0]) for turn in known]
    common = median(offsets)
    alike = sum(abs(offset - common) < _APART_RAD for offset in offsets)
    return abs(signed_angle(known[0] + common)) > _APART_FACES_RAD and 2 * alike > len(known)


def _agree(first: Shot, second: Shot) -> bool:
    length_m = next(
        (own.values[key] for own in (first, second) for key in ("slope", "distance") if key in own.values), 0
    )
    angle = _APART_RAD if first.is_face_two == second.is_face_two else _APART_FACES_RAD
    angle = max(angle, _POINTING_M / length_m) if length_m else angle
    return all(
        abs(_difference(key, value, second.values[key])) <= (angle if key in ANGULAR else _APART_M)
        for key, value in first.values.items()
        if key in second.values
    )


def _sights(shots: list[Shot]) -> list[Sight]:
    sights: list[Sight] = []
    by_target: dict[tuple[str, float, float], list[Sight]] = {}
    faces = Faces()
    for shot in shots:
        if "direction" in shot.values and "zenith" not in shot.values:
            read = shot.values["direction"]
            shot.values["direction"] = faces.in_face_one(shot.target, read, math.nan)
            shot.is_face_two = shot.values["direction"] != read
        others = by_target.setdefault((shot.target, shot.instrument_height_m, shot.target_height_m), [])
        own = next((sight for sight in others if _joins(sight, shot)), None)
        if own is None:
            sights.append(Sight([shot], is_apart=bool(others)))
            others.append(sights[-1])
        else:
            own.shots.append(shot)
    return sights


def _joins(sight: Sight, shot: Shot) -> bool:
    same_face = next((own for own in sight.shots if own.is_face_two == shot.is_face_two), sight.shots[0])
    with_length = next((own for own in sight.shots if own.values.keys() - set(ANGULAR)), same_face)
    return _agree(same_face, shot) and _agree(with_length, shot)
