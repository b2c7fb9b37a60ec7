"""Hidden lines and eccentric set-ups while their lines are being read.

Their rows are correlated and so must be consecutive. They are therefore added after all others, at the end of the text.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from neupunkt.messages import BadValueError, coded
from neupunkt.model import limits
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.indirect import AuxiliaryTraverse, EccentricSetup, IndirectObservation, Measurement, Sight
from neupunkt.model.kinds import DIRECTION, DISTANCE, Kind

# A chord this short against the way round has no direction worth the name.
_SHORTEST_SHARE = 1e-3


@dataclass
class HiddenDraft:
    """One `hidden` line. Without legs it is the far end of another."""

    station: str
    target: str
    setup: object
    line: int
    direction: Measurement | None = None
    off: bool = False
    traverse: list[Measurement] = field(default_factory=list)


@dataclass
class EccentricDraft:
    station: str
    setup: object
    instrument: tuple[Measurement, Measurement] | None = None
    signals: dict[str, tuple[Measurement, Measurement]] = field(default_factory=dict)
    # The target of each reading, and whether it is off.
    sights: list[tuple[str, Measurement, bool]] = field(default_factory=list)

    def concerns(self, *targets: str | None) -> bool:
        return self.instrument is not None or any(target in self.signals for target in targets)


def add_indirect_observations(
    builder: NetworkBuilder, drafts: list[HiddenDraft | EccentricDraft]
) -> tuple[IndirectObservation, ...]:
    far_ends: dict[tuple[str, str], list[HiddenDraft]] = defaultdict(list)
    for draft in drafts:
        if isinstance(draft, HiddenDraft) and not draft.traverse:
            far_ends[draft.target, draft.station].append(draft)
    indirect: list[IndirectObservation] = []
    for draft in drafts:
        try:
            if isinstance(draft, EccentricDraft):
                indirect.append(_eccentric(builder, draft))
            elif draft.traverse:
                waiting = far_ends[draft.station, draft.target]
                indirect.append(_hidden(builder, draft, waiting.pop(0) if waiting else None))
        except BadValueError as error:
            builder.report(error)
    for draft in (draft for waiting in far_ends.values() for draft in waiting):
        message = coded(
            "hidden-line-without-legs",
            "This hidden line has no legs. Put lines such as 'leg 246.983 233.2993' below it, or below "
            "'hidden {station}' at station {target}.",
            station=draft.station,
            target=draft.target,
        )
        builder.report(message, line=draft.line)
    return tuple(indirect)


def _observe(builder: NetworkBuilder, draft: HiddenDraft, kind: Kind, value: float, *, off: bool) -> None:
    builder.line = draft.line
    builder.new_setup(draft.setup)
    builder.observe(kind, draft.station, draft.target, value, off=off)


def _hidden(builder: NetworkBuilder, near: HiddenDraft, far: HiddenDraft | None) -> AuxiliaryTraverse:
    builder.line = near.traverse[-1].line
    if near.traverse[-1].kind.angular:
        raise BadValueError(
            coded(
                "last-leg-with-angle",
                "The last leg ends at {target}, so it has no angle. Remove it, or add the next leg.",
                target=near.target,
            )
        )
    builder.line = far.line if far else near.line
    if far and far.direction is None:
        raise BadValueError(
            coded(
                "far-end-without-direction",
                "The far end of a hidden line gives the direction read to the last break point. Add it.",
            )
        )
    ends = [(end, end.direction) for end in (near, far) if end and end.direction]
    readings = (*near.traverse, *(direction for _, direction in ends))
    hidden = AuxiliaryTraverse(builder.row_count, readings, near.direction is not None, far is not None, near.off)
    builder.line = near.line
    if hidden.chord.length < _SHORTEST_SHARE * sum(side.value for side in near.traverse[::2]):
        raise BadValueError(
            coded("legs-return-to-start", "These legs lead back to where they began. Check their angles.")
        )
    length, *directions = hidden.derived()[0].tolist()
    _observe(builder, near, DISTANCE, length, off=near.off)
    for (end, _), direction in zip(ends, directions, strict=True):
        _observe(builder, end, DIRECTION, direction, off=near.off or end.off)
    return hidden


def _eccentric(builder: NetworkBuilder, draft: EccentricDraft) -> EccentricSetup:
    readings = [reading for _, reading, _ in draft.sights] + list(draft.instrument or ())
    found: dict[tuple[str, Kind], int] = {}
    for index, (target, reading, off) in enumerate(draft.sights):
        known = found.setdefault((target, reading.kind), index)
        if draft.sights[known][2] and not off:
            found[target, reading.kind] = index
    signals = {}
    for target, eccentricity in draft.signals.items():
        builder.line, signals[target] = eccentricity[0].line, len(readings)
        if (target, DIRECTION) not in found and (target, DISTANCE) not in found:
            raise BadValueError(
                coded(
                    "eccentric-target-unsighted",
                    "Nothing is measured to {target} below this line. Put its 'dir' and 'dist' there.",
                    target=target,
                )
            )
        readings += eccentricity
    builder.line = readings[len(draft.sights)].line
    if not 0 < len(draft.sights) <= limits.MAX_CORRELATED:
        raise BadValueError(
            coded(
                "eccentric-sight-count",
                "An eccentric station needs from 1 to {most:,} sights below this line.",
                most=limits.MAX_CORRELATED,
            )
        )
    sights = []
    for index, (target, reading, _) in enumerate(draft.sights):
        builder.line = reading.line
        if (target, DISTANCE) not in found:
            raise BadValueError(
                coded(
                    "centring-needs-distance",
                    "Centring this direction needs the distance to {target}. If none was measured, add a rough one "
                    "that takes no other part, such as: dist {target} 1480 sd 1m off",
                    target=target,
                )
            )
        if (target, DIRECTION) not in found:
            raise BadValueError(
                coded(
                    "centring-needs-direction",
                    "Centring this distance needs the direction to {target}. Add its 'dir' line.",
                    target=target,
                )
            )
        pair = {kind: index if kind is reading.kind else found[target, kind] for kind in (DIRECTION, DISTANCE)}
        sights.append(Sight(pair[DIRECTION], pair[DISTANCE], signals.get(target)))
    setup = EccentricSetup(builder.row_count, tuple(readings), tuple(sights), draft.instrument is not None)
    for sight in sights:
        builder.line, steps = readings[sight.distance].line, [step for step, _, _ in setup.legs(sight)]
        if abs(sum(steps)) < _SHORTEST_SHARE * sum(map(abs, steps)):
            raise BadValueError(
                coded(
                    "eccentric-sight-to-own-mark",
                    "This sight ends at the station's own mark, which the 'eccentric' line gives already.",
                )
            )
    builder.new_setup(draft.setup)
    for (target, reading, off), value in zip(draft.sights, setup.derived()[0].tolist(), strict=True):
        builder.line = reading.line
        builder.observe(reading.kind, draft.station, target, value, off=off)
    return setup
