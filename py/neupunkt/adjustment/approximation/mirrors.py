"""Chooses between the two positions that an arc section leaves."""

from collections.abc import Set

from neupunkt.adjustment.approximation.clues import NOISE, REFUTING_SDS, TOLERANCE
from neupunkt.adjustment.approximation.frame import Frame
from neupunkt.adjustment.approximation.growth import grow_from
from neupunkt.adjustment.approximation.ties import NORTH_MARK, reachable

# A ring of six triangles closes after four choices.
_DEPTH = 4
_HORIZON = 12
_MOST_FAILURES = 30
_MOST_REVIEWED = 300


def settle_by_consequence(frame: Frame) -> bool:
    """Follows both positions of a point a few steps on, and takes one if only the other ends in a contradiction."""
    settled, failures = False, 0
    tried: set[int] = set()
    while failures < _MOST_FAILURES and frame.ties.may_look_ahead:
        point = next((point for point in frame.ambiguous if point not in tried and _leads_on(frame, point)), None)
        if point is None:
            break
        tried.add(point)
        options = frame.ambiguous[point]
        misfits = [_least_misfit(frame, point, position, _DEPTH) for position in options]
        sight_m = min(frame.ties.distances[point].values(), default=abs(options[1] - options[0]))
        margin = 3 * NOISE + REFUTING_SDS * frame.ties.noise(point, sight_m)
        if min(misfits) < TOLERANCE and max(misfits) > 10 * min(misfits) + margin:
            is_plain = max(misfits) > max(TOLERANCE, 10 * margin) and min(misfits) < NOISE
            grow_from(frame, {point: options[misfits.index(min(misfits))]}, proven=is_plain)
            settled, failures = True, 0
            frame.ties.choices += 1
        else:
            failures += 1
    return settled


def settle_by_hints(frame: Frame, hints: dict[int, complex], doubtful: list[int]) -> bool:
    """Adds to `doubtful` the points whose hint is near neither of their positions."""
    settled = False
    while (point := next((point for point in frame.ambiguous if point in hints), None)) is not None:
        options = frame.ambiguous[point]
        gaps = [abs(position - hints[point]) for position in options]
        if min(gaps) > abs(options[1] - options[0]) / 3:
            doubtful.append(point)
        grow_from(frame, {point: options[gaps.index(min(gaps))]}, proven=False)
        settled = True
    return settled


def unfold(frame: Frame) -> bool:
    """Lays a chain of triangles out flat. Kept only if it then meets a check, as at the control at its far end."""
    trial = frame.copy()
    trial.ambiguous = dict(frame.ambiguous)
    guessed: dict[int, tuple[int, int]] = {}
    confirmed = None
    while not frame.ties.is_spent and (choice := _unfolded(trial)) is not None:
        point, position, guessed[point] = choice
        growth = grow_from(trial, {point: position})
        if growth.conflicts or growth.worst_misfit > 10 * NOISE:
            break
        if growth.checks:
            confirmed = dict(trial.positions), dict(guessed)
    if confirmed:
        frame.guessed |= confirmed[1]
        laid_out = {point: at for point, at in confirmed[0].items() if point not in frame.positions}
        grow_from(frame, laid_out, proven=False)
    return confirmed is not None


def review_guesses(frame: Frame, hints: dict[int, complex], control: Set[int]) -> None:
    """A flap that hangs by distances on a base line alone fits on either side. Hints decide, or it is taken off."""
    neighbours, positions = frame.ties.neighbours, frame.positions
    for guess, (first, second) in list(frame.guessed.items())[:_MOST_REVIEWED]:
        if first not in positions or second not in positions or positions[first] == positions[second]:
            continue
        start, along = positions[first], positions[second] - positions[first]
        for flap in _flaps(frame, first, second, control):
            flipped = {point: start + ((positions[point] - start) / along).conjugate() * along for point in flap}
            if hinted := flap & hints.keys():
                if (
                    sum(abs(flipped[point] - hints[point]) - abs(positions[point] - hints[point]) for point in hinted)
                    < 0
                ):
                    positions |= flipped
            else:
                frame.ambiguous |= {
                    point: [positions[point], flipped[point]] for point in flap if first in neighbours[point]
                }
                for point in flap:
                    del positions[point]
            frame.guessed.pop(guess, None)


def _flaps(frame: Frame, first: int, second: int, control: Set[int]) -> list[set[int]]:
    neighbours, sides = frame.ties.neighbours, []
    inner = frame.positions.keys() - {first, second}
    unseen = neighbours[first] & inner
    while unseen:
        side = reachable(neighbours, [unseen.pop()], inner.__contains__)
        unseen -= side
        if not side.isdisjoint(neighbours[second]):
            sides.append(side)
    if all(control.isdisjoint(side) for side in sides):
        sides = sorted(sides, key=len)[:-1]
    return [side for side in sides if control.isdisjoint(side) and not any(_has_angle(frame, point) for point in side)]


def _has_angle(frame: Frame, point: int) -> bool:
    ties, positions = frame.ties, frame.positions
    bundles = (ties.bundles[index] for index in (*ties.bundles_at[point], *ties.bundles_onto[point]))
    return frame.handed and any(
        bundle.station in positions and sum(end in positions or end == NORTH_MARK for end in bundle.readings) > 1
        for bundle in bundles
    )


def _leads_on(frame: Frame, point: int) -> bool:
    neighbours = frame.ties.neighbours
    return any(other not in frame.positions and len(neighbours[other]) > 1 for other in neighbours[point])


def _least_misfit(frame: Frame, point: int, position: complex, depth: int) -> float:
    trial = frame.copy()
    growth = grow_from(trial, {point: position}, _HORIZON)
    if growth.conflicts:
        return 1.0
    if depth == 0 or not trial.ambiguous or growth.checks > 1:
        return growth.worst_misfit
    # Next the point whose neighbours are nearest to being checked.
    neighbours, positions = frame.ties.neighbours, trial.positions
    following = max(
        trial.ambiguous,
        key=lambda near: max(
            (len(neighbours[other] & positions.keys()) for other in neighbours[near] if other not in positions),
            default=0,
        ),
    )
    least = min(_least_misfit(trial, following, option, depth - 1) for option in trial.ambiguous[following])
    return max(growth.worst_misfit, least)


def _unfolded(frame: Frame) -> tuple[int, complex, tuple[int, int]] | None:
    """A point, its position on the far side from the triangle that stands on its base line already, and that line."""
    neighbours, positions = frame.ties.neighbours, frame.positions
    for point, options in frame.ambiguous.items():
        base = [other for other in neighbours[point] if other in positions]
        if len(base) == 2 and _leads_on(frame, point):
            for opposite in neighbours[base[0]] & neighbours[base[1]] & positions.keys():
                gaps = [abs(option - positions[opposite]) for option in options]
                return point, options[gaps.index(max(gaps))], (base[0], base[1])
    return None
