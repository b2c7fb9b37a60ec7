"""A seeded survey with one field mistake in it. Each mistake returns the points that its cause must name."""

import math
import random
from collections import Counter

from support.seeded_surveys import ANGULAR, generate

PLANE = ("free-stations", "tied-traverse", "traverse-net", "plane-mesh", "closed-traverse")
SPATIAL = ("free-stations-3d", "traverse-3d", "monitoring", "tunnel")


def readings(survey):
    return [(setup, reading) for setup in survey.setups for reading in setup.readings]


def checked_sight(survey, rng, kinds=()):
    """A sight to a point that something else reaches too."""
    seen = Counter(name for setup in survey.setups for name in {setup.station, *(r.target for r in setup.readings)})
    return rng.choice(
        [
            (s, r)
            for s, r in readings(survey)
            if (not kinds or r.kind in kinds) and (seen[r.target] > 1 or survey.held[r.target])
        ]
    )


def rename(setup, names):
    for reading in setup.readings:
        reading.target, reading.back = names.get(reading.target, reading.target), names.get(reading.back, reading.back)


def observation(survey, rng):
    """Two digits are transposed."""
    while True:
        setup, reading = checked_sight(survey, rng)
        text = f"{reading.value:.5f}"
        at = rng.randrange(text.index(".") + 2)
        if text[at] != text[at + 1] and "." not in text[at : at + 2] and "-" not in text:
            value = float(text[:at] + text[at + 1] + text[at] + text[at + 2 :])
            if value > 0 and not (reading.kind in ANGULAR and value >= (200 if reading.kind == "zenith" else 400)):
                reading.value = value
                return [setup.station, reading.target]


def control_point(survey, rng):
    name = rng.choice([name for name in survey.truth if survey.held[name]])
    (east, north, height), turn, shift = survey.truth[name], rng.uniform(0, math.tau), rng.uniform(0.05, 0.1)
    survey.truth[name] = (round(east + shift * math.sin(turn), 4), round(north + shift * math.cos(turn), 4), height)
    return [name]


def instrument_height(survey, rng):
    setup = rng.choice(survey.setups)
    setup.hi = round(setup.hi + rng.choice((-1, 1)) * rng.choice((0.05, 0.1, 0.18)), 3)
    return [setup.station]


def target_height(survey, rng):
    setup, sight = checked_sight(survey, rng, ["zenith"])
    wrong = rng.choice([height for height in (0.1, 1.3, 1.5, 1.8) if height != sight.ht])
    for reading in setup.readings:
        reading.ht = wrong if reading.target == sight.target else reading.ht
    return [setup.station, sight.target]


def distance_offset(survey, rng):
    constant = rng.choice((0.0344, -0.0344, 0.03, 0.0175))
    for _, reading in readings(survey):
        reading.value += constant * (reading.kind in ("dist", "slope"))
    return []


def swapped_names(survey, rng):
    setup, reading = checked_sight(survey, rng)
    first, second = reading.target, rng.choice(sorted({r.target for r in setup.readings} - {reading.target}))
    rename(setup, {first: second, second: first})
    return [setup.station, first, second]


def wrong_name(survey, rng):
    """The backsight is booked under the name of a neighbour."""
    setup = rng.choice([s for s in survey.setups if survey.held[s.readings[0].target]] or survey.setups)
    unseen = [name for name in survey.truth if name != setup.station and name not in {r.target for r in setup.readings}]
    right = setup.readings[0].target
    booked = survey.nearest(right, [name for name in unseen if survey.held[name]] or unseen, 1)[0]
    rename(setup, {right: booked})
    return [setup.station, booked, right]


def face(survey, rng):
    setup, sight = checked_sight(survey, rng, ["dir", "angle"])
    sight.value = (sight.value + 200) % 400
    for reading in setup.readings:
        if reading.kind == "zenith" and reading.target == sight.target:
            reading.value = 400 - reading.value
    return [setup.station, sight.target]


def distance_scale(survey, rng):
    scale = rng.choice((-400e-6, -200e-6, 200e-6, 400e-6))
    for _, reading in readings(survey):
        reading.value *= 1 + scale * (reading.kind in ("dist", "slope"))
    return []


def swapped_axes(survey, rng):
    name = rng.choice([name for name in survey.truth if survey.held[name]])
    east, north, height = survey.truth[name]
    survey.truth[name] = (north, east, height)
    return [name]


def control(survey, rng):
    """All of it was scaled from a map."""
    for name, (east, north, height) in survey.truth.items():
        if survey.held[name]:
            survey.truth[name] = (round(rng.gauss(east, 0.5), 1), round(rng.gauss(north, 0.5), 1), height)
    return []


MISTAKES = {
    mistake.__name__: (mistake, kinds)
    for mistake, kinds in (
        (observation, PLANE + SPATIAL),
        (control_point, PLANE + SPATIAL),
        (instrument_height, ("traverse-3d", "partial-control")),
        (target_height, SPATIAL),
        (distance_offset, PLANE + SPATIAL),
        (swapped_names, PLANE + SPATIAL),
        (wrong_name, PLANE + SPATIAL[:2]),
        (face, PLANE + SPATIAL),
        (distance_scale, PLANE + SPATIAL),
        (swapped_axes, PLANE + SPATIAL),
        (control, ("free-stations", "plane-mesh", "free-stations-3d", "monitoring")),
    )
}


def spoiled(name, seed):
    mistake, kinds = MISTAKES[name]
    survey = generate(kinds[seed % len(kinds)], seed)
    points = mistake(survey, random.Random(f"{name} {seed}"))
    return survey, {"kind": name, "points": points}
