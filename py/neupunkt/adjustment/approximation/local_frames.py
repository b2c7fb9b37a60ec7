"""Where nothing can be found from the control, solves pieces in frames of their own and joins them on."""

from cmath import phase, rect
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from neupunkt.adjustment.approximation.clues import NOISE, REFUTING_SDS, TOLERANCE, Clues
from neupunkt.adjustment.approximation.frame import Frame
from neupunkt.adjustment.approximation.growth import grow, grow_from
from neupunkt.adjustment.approximation.helmert import Helmert, fit_helmert
from neupunkt.adjustment.approximation.mirrors import review_guesses, settle_by_consequence, unfold
from neupunkt.adjustment.approximation.ties import NORTH_MARK, Ties, middle, reachable

_ARBITRARY_LENGTH_M = 100.0
# A Helmert transformation takes about as long as locating so many points.
_FITTING_TRIALS = 3
_ARBITRARY_ORIGIN = 1000 + 1000j


class LocalFrames:
    def __init__(self, world: Frame) -> None:
        self.world = world
        # Both by the identity of the frame.
        self.waiting: dict[int, Frame] = {}
        self._frames_of: dict[int, dict[int, Frame]] = {}

    def join_to_control(self) -> bool:
        """Makes frames around the unplaced points and joins those that share enough with the world."""
        size = len(self.world.positions)
        for frame in list(self.waiting.values()):
            self._offer(frame)
        ties = self.world.ties
        for frame in takewhile(lambda _: not (ties.is_hopeless or ties.is_spent), self._seeds()):
            frame.outer = self.world.positions
            _complete(frame)
            review_guesses(frame, {}, self.world.positions.keys())
            self.waiting[id(frame)] = frame
            if not self._offer(frame):
                self._absorb_neighbours(frame)
        return len(self.world.positions) > size

    def join_to_hints(self, hints: dict[int, complex]) -> bool:
        """Lays the largest frame of each part that can be so placed on its points' given coordinates."""
        targets, neighbours = hints | self.world.positions, self.world.ties.neighbours
        # The rest of such a part may follow by surer means.
        reached: set[int] = set()
        for frame in self._by_size() if hints else ():
            if not reached.isdisjoint(frame.positions):
                continue
            if (move := _move_between(frame, targets, self.world.north, decisive=False)) is not None:
                pins = [point for point in frame.positions if point in self.world.positions]
                if len(pins) == 1:
                    move = move._replace(shift=move.shift + targets[pins[0]] - move(frame.positions[pins[0]]))
                reached |= reachable(neighbours, frame.positions, lambda _: True)
                self._join(frame, move)
        return bool(reached)

    def place_anywhere(self, hints: dict[int, complex], held: set[int]) -> list[Frame]:
        """Puts down the largest frame of each part that nothing holds, to be adjusted free or have its datum named."""
        placed, neighbours = self.world.positions, self.world.ties.spatial_neighbours()
        held, put_down = set(held), []
        east_m = max((abs(at.imag) + _ARBITRARY_LENGTH_M for at in placed.values()), default=0.0)
        for frame in self._by_size():
            pins = [point for point in frame.positions if point in placed or point in hints]
            unplaced = {point for point in frame.positions if point not in placed}
            if unplaced and unplaced.isdisjoint(held):
                part = reachable(neighbours, unplaced, lambda point: point not in placed)
                if len({other for point in part for other in neighbours[point] if other in placed}) > 1:
                    held |= part
                    continue
                if not frame.scaled and len(unplaced) == 1 and len(frame.positions) == 2:
                    # A single ray from a placed station, on which any place would be made up.
                    continue
                zeros = self.world.orientations
                shared = [zeros[index] - zero for index, zero in frame.orientations.items() if index in zeros]
                turn = rect(1, shared[0] if shared else -(frame.north or 0.0))
                if pins:
                    shift = (placed if pins[0] in placed else hints)[pins[0]] - turn * frame.positions[pins[0]]
                else:
                    shift = _ARBITRARY_ORIGIN + 1j * east_m
                self._join(frame, Helmert(turn, shift))
                east_m = max(east_m, *(abs(placed[point].imag) + _ARBITRARY_LENGTH_M for point in unplaced))
                # The rest of the part may follow by surer means.
                held |= part
                put_down.append(frame)
        return put_down

    def _by_size(self) -> list[Frame]:
        placed = self.world.positions.keys()
        self.waiting = {key: frame for key, frame in self.waiting.items() if not frame.positions.keys() <= placed}
        return sorted(self.waiting.values(), key=lambda frame: (-len(frame.positions), not frame.scaled))

    def _offer(self, frame: Frame) -> bool:
        move = _link(frame, self.world)
        if move is not None:
            self._join(frame, move)
        return move is not None

    def _join(self, frame: Frame, move: Helmert) -> None:
        del self.waiting[id(frame)]
        _add_moved(self.world, frame, move)

    def _absorb_neighbours(self, frame: Frame) -> None:
        """The smaller of two goes into the larger, so that no point is moved often."""
        met = {id(other): other for point in frame.positions for other in self._frames_of.get(point, {}).values()}
        self._register(frame, frame.positions)
        gained: list[int] = []
        for other in met.values():
            small, large = sorted((other, frame), key=lambda one: len(one.positions))
            is_waiting = id(other) in self.waiting and other.handed == frame.handed
            if is_waiting and (move := _link(small, large)) is not None:
                del self.waiting[id(small)]
                for point in small.positions:
                    del self._frames_of[point][id(small)]
                size, frame = len(large.positions), large
                _add_moved(frame, small, move)
                _take_scale(frame)
                added = list(islice(reversed(frame.positions), len(frame.positions) - size))
                self._register(frame, added)
                gained += [*added, *small.positions]
        placed, neighbours = self.world.positions.keys(), self.world.ties.neighbours
        if any(point in placed or not placed.isdisjoint(neighbours[point]) for point in gained):
            self._offer(frame)

    def _register(self, frame: Frame, points: Iterable[int]) -> None:
        for point in points:
            self._frames_of.setdefault(point, {})[id(frame)] = frame

    def _could_gain(self, point: int) -> bool:
        """A point that has only distances, and only to placed points, is found from them or not at all."""
        placed, ties = self.world.positions, self.world.ties
        if point in placed:
            return False
        return bool(ties.bundles_at[point] or ties.bundles_onto[point]) or not placed.keys() >= ties.neighbours[point]

    def _is_new(self, first: int, second: int, *, scaled: bool) -> bool:
        if not (self._could_gain(first) or self._could_gain(second)):
            return False
        frames = self._frames_of.get(first, {}).values()
        return not any(second in frame.positions and (scaled or len(frame.positions) > 2) for frame in frames)

    def _seeds(self) -> Iterator[Frame]:
        """Two points with a direction and a distance; then with a direction only; then triangles of distances."""
        ties = self.world.ties
        busiest = sorted(ties.bundles, key=lambda bundle: -len(bundle.readings))
        for scaled in (True, False):
            for bundle in busiest:
                station = bundle.station
                for target, reading in bundle.readings.items():
                    length_m = ties.distances[station].get(target)
                    usable = length_m is not None if scaled else target != NORTH_MARK and ties.bundles_at[target]
                    if usable and self._is_new(station, target, scaled=scaled):
                        heading = rect(length_m or _ARBITRARY_LENGTH_M, reading)
                        yield Frame(ties, {station: 0j, target: heading}, scaled=length_m is not None)
        for first, lengths in enumerate(ties.distances):
            for second in lengths:
                if self._is_new(first, second, scaled=False) and (triangle := _triangle(ties, first, second)):
                    yield Frame(ties, triangle, handed=False)
        for first, others in enumerate(ties.neighbours):
            for second in others:
                if self._is_new(first, second, scaled=True):
                    length_m = ties.distances[first].get(second)
                    ends = {first: 0j, second: complex(length_m or _ARBITRARY_LENGTH_M)}
                    yield Frame(ties, ends, scaled=length_m is not None)


def _triangle(ties: Ties, first: int, second: int) -> dict[int, complex] | None:
    base = complex(ties.distances[first][second])
    for third in ties.distances[first].keys() & ties.distances[second].keys():
        fits = Clues(circles=[(0j, ties.distances[first][third]), (base, ties.distances[second][third])]).locate()
        if fits and fits[0].strength > 0.1:
            return {first: 0j, second: base, third: fits[0].position}
    return None


def _complete(frame: Frame) -> None:
    frame.anchors = frozenset(frame.positions)
    grow_from(frame, dict(frame.positions))
    _take_scale(frame)
    while settle_by_consequence(frame) or (not frame.handed and unfold(frame)):
        pass


def _take_scale(frame: Frame) -> None:
    """Gives a frame of directions its true size once it holds both ends of a distance."""
    positions = frame.positions
    ratios = [
        length_m / abs(positions[other] - at)
        for point, at in (() if frame.scaled else positions.items())
        for other, length_m in frame.ties.distances[point].items()
        if other in positions and positions[other] != at
    ]
    if ratios:
        frame.scaled, ratio = True, middle(ratios)
        grow_from(frame, {point: at * ratio for point, at in positions.items()})


def _add_moved(target: Frame, frame: Frame, move: Helmert) -> None:
    moved = {point: move(at) for point, at in frame.positions.items() if point not in target.positions}
    target.guessed |= {point: base for point, base in frame.guessed.items() if point in moved}
    # A frame that is put down freely keeps its proven core, which is then the datum of the rest.
    proven = move.proven and frame.unproven <= moved.keys()
    doubts = frame.unproven & moved.keys()
    if frame.handed:
        turned = {index: zero + phase(move.factor) for index, zero in frame.orientations.items()}
        target.orientations = turned | target.orientations
    target.unproven |= doubts if proven and not target.unproven else moved.keys()
    target.positions |= moved
    grow(target, moved)


def _link(frame: Frame, target: Frame) -> Helmert | None:
    """The move of one frame onto another, through shared points or through a tie across the gap."""
    shared = [point for point in frame.positions if point in target.positions]
    frame.ties.trials += len(frame.positions) // 100 + (len(shared) > 1) * _FITTING_TRIALS
    if not shared:
        return None
    move = _move_between(frame, target.positions, target.north, decisive=True, true_size=target.scaled)
    if move is not None or not (frame.scaled and target.scaled and frame.handed and len(shared) == 1):
        return move
    # Hinged on one point, each frame knows how far the other's points are from the hinge.
    hinge, neighbours = shared[0], frame.ties.neighbours
    swinging = [point for point in frame.positions if point != hinge]
    beyond = {
        other for point in swinging for other in neighbours[point] if other in target.positions and other != hinge
    }
    near = [point for point in swinging if neighbours[point] & beyond]
    for point, home, away in [*((p, target, frame) for p in beyond), *((p, frame, target) for p in near)]:
        clues = away.clues(point)
        frame.ties.trials += 1
        radius = abs(home.positions[point] - home.positions[hinge])
        clues.circles.append((away.positions[hinge], radius or 1e-3))
        fits = clues.locate()
        if len(fits) == 1 and not fits[0].broken and fits[0].strength > 0.01:
            pair = (fits[0].position, home.positions[point])
            pairs = [(frame.positions[hinge], target.positions[hinge]), pair if away is frame else pair[::-1]]
            move = fit_helmert(pairs, rigid=True)
            return move and move._replace(proven=not frame.unproven)
    return None


def _move_between(
    frame: Frame, targets: dict[int, complex], north: float | None, *, decisive: bool, true_size: bool = True
) -> Helmert | None:
    """With `decisive`, a frame that may be mirrored is moved only if its side is clear."""
    pairs = [(at, targets[point]) for point, at in frame.positions.items() if point in targets]
    rigid = frame.scaled and true_size
    if len(pairs) == 1 and rigid and frame.north is not None and north is not None:
        turn = rect(1, north - frame.north)
        return Helmert(turn, pairs[0][1] - turn * pairs[0][0])
    if len(pairs) < (2 if frame.handed else 3):
        return None
    move = fit_helmert(pairs, rigid=rigid)
    mirrored = None if frame.handed else fit_helmert(pairs, rigid=rigid, mirrored=True)
    if move is None or mirrored is None:
        return move
    better, worse = sorted((move, mirrored), key=lambda fit: fit.misfit)
    if not decisive:
        return better
    spread_m = sum(abs(at - pairs[0][1]) for _, at in pairs) / len(pairs)
    noise = max(frame.ties.noise(point, spread_m) for point in frame.positions if point in targets)
    if worse.misfit < 4 * better.misfit + NOISE + REFUTING_SDS / 2 * noise:
        return None
    return better._replace(proven=worse.misfit > 10 * better.misfit + TOLERANCE)
