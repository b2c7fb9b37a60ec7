"""The lines of a project text that hold hidden lines, and eccentric stations and targets."""

import math
from collections.abc import Callable

from neupunkt.formats.npt.context import Context
from neupunkt.formats.npt.indirect_drafts import EccentricDraft, HiddenDraft
from neupunkt.formats.npt.words import Words
from neupunkt.formats.values import parse_precision
from neupunkt.messages import BadValueError, Message, coded, msg, quoted
from neupunkt.model import limits
from neupunkt.model.builder import NAN
from neupunkt.model.indirect import Measurement
from neupunkt.model.kinds import ANGLE, DIRECTION, DISTANCE, Kind

_MOST_LEGS = 500
_SHORTEST_M = 1e-4


def read_hidden(context: Context, words: Words) -> None:
    station, target = context.require_station(), words.take(msg("the far end"))
    draft = context.hidden = HiddenDraft(station, target, context.builder.setup_key, context.builder.line)
    _require_other(context, target)
    if context.eccentric and context.eccentric.concerns(target):
        raise BadValueError(
            coded(
                "hidden-line-eccentric",
                "A hidden line runs from mark to mark. Enter the eccentricity as one more leg of it.",
            )
        )
    readings = [_reading(context, words, DIRECTION)] if words.at_value() else []
    while words:
        if words.choose(("sd", "off") if readings else ("off",)) == "off":
            draft.off = True
        else:
            readings = _with_sds(context, words, readings)
    draft.direction = next(iter(readings), None)
    context.sighted.add(target)
    context.drafts.append(draft)
    context.written.clear()


def read_leg(context: Context, words: Words) -> None:
    if context.hidden is None:
        raise BadValueError(
            coded(
                "leg-without-hidden-line",
                "A leg belongs to a hidden line. Put a line such as 'hidden B 123.4567' above it.",
            )
        )
    traverse = context.hidden.traverse
    readings = [_reading(context, words, DISTANCE)]
    readings += [_reading(context, words, ANGLE)] if words.at_value() else []
    if words.accept("sd"):
        readings = _with_sds(context, words, readings)
    if traverse and not traverse[-1].kind.angular:
        message = coded(
            "leg-without-angle",
            "Another leg follows, so this one needs the angle at its end, such as: leg 246.983 233.2993",
        )
        context.builder.report(message, line=traverse[-1].line)
    if len(traverse) >= 2 * _MOST_LEGS:
        raise BadValueError(
            coded(
                "too-many-legs",
                "A hidden line has at most {most} legs. Name one of its break points, and split it.",
                most=_MOST_LEGS,
            )
        )
    traverse += readings


def read_eccentric(context: Context, words: Words) -> None:
    station = context.require_station()
    target = words.take(msg("the target")) if words.choose(("station", "target")) == "target" else None
    readings = [_reading(context, words, DISTANCE), _reading(context, words, DIRECTION if target is None else ANGLE)]
    length, angle = _with_sds(context, words, readings) if words.accept("sd") else readings
    if context.sighted and (target is None or target in context.sighted):
        raise BadValueError(
            coded(
                "eccentricity-after-sights",
                "This line holds for the sights below it. Move it up, to just below the 'station' line.",
            )
        )
    if context.eccentric is None:
        context.eccentric = EccentricDraft(station, context.builder.setup_key)
        context.drafts.append(context.eccentric)
    draft = context.eccentric
    if draft.instrument if target is None else target in draft.signals:
        raise BadValueError(
            coded(
                "eccentricity-given-twice",
                "This set-up has that eccentricity already. Begin a new one with a 'station' line.",
            )
        )
    if target is None:
        draft.instrument = length, angle
    else:
        _require_other(context, target)
        draft.signals[target] = length, angle


def take_eccentric_sight(context: Context, target: str, reading: Measurement, *, off: bool) -> None:
    """In place of a row, for a sight from an eccentric station or to an eccentric target."""
    assert context.eccentric is not None
    if reading.kind not in (DIRECTION, DISTANCE):
        raise BadValueError(
            coded(
                "kind-cannot-be-centred",
                "Only 'dir' and 'dist' can be centred, not this {kind}. Give the eccentric place a name "
                "of its own, and tie it to the mark by a direction and a distance.",
                kind=reading.kind.label,
            )
        )
    _require_other(context, target)
    context.eccentric.sights.append((target, _checked(reading), off))
    # A covariance counts rows back from its own line, and must not reach across these.
    context.written.clear()


def _require_other(context: Context, target: str) -> None:
    if target == context.station:
        raise BadValueError(
            coded("same-point-twice", "This line names {point} twice. Its points must differ.", point=target)
        )
    context.builder.index(target)


def _reading(context: Context, words: Words, kind: Kind) -> Measurement:
    if words.accept("?"):
        value = NAN
    else:
        value = (
            context.units.sense * context.angle(words)
            if kind.angular
            else context.length(words.take(msg("the length")))
        )
    return _checked(Measurement(kind, value, context.override_sd(kind.default, value), context.builder.line))


def _checked(reading: Measurement) -> Measurement:
    if math.isnan(reading.value):
        raise BadValueError(
            coded(
                "planned-indirect-observation",
                "A hidden or eccentric line cannot be planned. Plan its break points as ordinary points.",
            )
        )
    if not reading.kind.angular and not _SHORTEST_M <= reading.value <= limits.MAX_LENGTH_M:
        raise BadValueError(
            coded("implausible-length", "A length must be above zero and of a plausible size. Correct it.")
        )
    return reading


def _with_sds(context: Context, words: Words, readings: list[Measurement]) -> list[Measurement]:
    """One for the length, one for the angle, or both. Their units tell them apart."""
    changed: dict[int, Measurement] = {}
    while not changed or words.at_value():
        word = words.take(msg("the standard deviation"))
        for index, reading in enumerate(readings):
            try:
                sd = parse_precision(word, angular=reading.kind.angular).at(reading.value)
            except BadValueError:
                continue
            if index not in changed:
                changed[index] = reading._replace(sd=sd)
                break
        else:
            example = " ".join("1mgon" if reading.kind.angular else "5mm" for reading in readings)
            raise BadValueError(
                coded(
                    "sd-fits-no-value",
                    "{text} does not fit here. Give each value at most one, such as: sd {example}",
                    text=quoted(word),
                    example=example,
                )
            )
    return [changed.get(index, reading) for index, reading in enumerate(readings)]


INDIRECT_LINES: dict[str, tuple[Callable[[Context, Words], None], str | Message]] = {
    "hidden": (read_hidden, "hidden B 123.4567"),
    "leg": (read_leg, "leg 246.983 233.2993"),
    "eccentric": (
        read_eccentric,
        msg(
            "{example}, or: {other_example}",
            example="eccentric station 3.250 123.4567",
            other_example="eccentric target B 0.420 73.5",
        ),
    ),
}
