"""Seeded surveys of everyday kinds, with their truth.

The sparse kinds, the trilaterations and the tape ties are sometimes singular or have two solutions, as real ones do.
"""

import math
import random
from dataclasses import dataclass
from itertools import combinations, pairwise

GON = math.pi / 200
EAST, NORTH = 1000, 5000
ANGULAR = ("dir", "angle", "azimuth", "zenith")
PLAN, SPACE = ("dir", "dist"), ("dir", "zenith", "slope")
HEAD = """units m gon
order east north
sd direction 1mgon angle 1.4mgon azimuth 1mgon zenith 1mgon distance {:g}mm+2ppm dh 1mm"""


@dataclass
class Reading:
    kind: str
    target: str
    value: float
    ht: float = 0.0
    back: str = ""


@dataclass
class Setup:
    station: str
    hi: float
    readings: list[Reading]


def sd_of(kind, value, length_sd=0.002):
    """In gon or metres, as HEAD states them."""
    return length_sd + 2e-6 * value if kind in ("dist", "slope") else 0.0014 if kind == "angle" else 0.001


class Survey(random.Random):
    """True points, which of their coordinates are held ("en", "h" or "enh"), and what was read."""

    def __init__(self, seed):
        super().__init__(seed)
        self.truth, self.held, self.setups, self.length_sd = {}, {}, [], 0.002

    def point(self, east, north, height=100.0, held=""):
        name = f"{'F' if held else 'P'}{len(self.truth) + 1}"
        self.truth[name] = (round(EAST + east, 4), round(NORTH + north, 4), round(height, 4))
        self.held[name] = held
        return name

    def scatter(self, count, size, relief=0.0, fixed=0, held="en"):
        places = []
        while len(places) < count:
            place = self.uniform(0, size), self.uniform(0, size)
            if all(math.dist(place, other) > 0.4 * size / count**0.5 for other in places):
                places.append(place)
        return [self.point(*at, 100 + self.uniform(0, relief), held * (i < fixed)) for i, at in enumerate(places)]

    def nearest(self, name, among, count):
        return sorted((n for n in among if n != name), key=lambda n: math.dist(self.truth[n], self.truth[name]))[:count]

    def observe(self, station, targets, kinds):
        """One set-up. Angles are counted from the first target."""
        hi, zero, readings = round(self.uniform(1.4, 1.7), 3), self.uniform(0, 400), []
        bearings = []
        for index, target in enumerate(targets):
            ht = self.choice((0.1, 1.3, 1.5, 1.8))
            east, north, rise = (b - a for a, b in zip(self.truth[station], self.truth[target], strict=True))
            plan, bearing = math.hypot(east, north), math.atan2(east, north) / GON
            bearings.append(bearing)
            exact = {
                "dir": bearing - zero, "angle": bearing - bearings[0], "azimuth": bearing, "dist": plan, "dh": rise,
                "slope": math.hypot(plan, rise + ht - hi), "zenith": math.atan2(plan, rise + ht - hi) / GON,
            }  # fmt: skip
            for kind in (kind for kind in kinds if index or kind != "angle"):
                value = self.gauss(exact[kind], sd_of(kind, exact[kind], self.length_sd))
                value = round(value % 400, 5) if kind in ANGULAR else round(value, 4)
                readings.append(Reading(kind, target, value, ht, targets[0] * (kind == "angle")))
        self.setups.append(Setup(station, hi, readings))

    def walk(self, count, step, bend, held, relief=0.0):
        """A line of points. `held` gives the control by its place in the line."""
        east, north, height, heading, names = 0.0, 0.0, 100.0, self.uniform(0, math.tau), []
        for index in range(count):
            names.append(self.point(east, north, height, held.get(index, held.get(index - count, ""))))
            heading, length = heading + self.uniform(-bend, bend), step * self.uniform(0.5, 1.5)
            east, north = east + length * math.sin(heading), north + length * math.cos(heading)
            height += self.uniform(-relief, relief)
        return names

    def traverse(self, names, kinds=None):
        kinds = kinds or self.choice((PLAN, ("angle", "dist")))
        for back, station, fore in zip(names, names[1:], names[2:], strict=False):
            self.observe(station, [back, fore], kinds)

    def text(self, start=False):
        kinds = {reading.kind for setup in self.setups for reading in setup.readings}
        axes = "en" * (kinds != {"dh"}) + "h" * bool(kinds & {"dh", "slope", "zenith"})
        lines = [HEAD.format(1000 * self.length_sd)]
        for name, (east, north, height) in self.truth.items():
            for part, words, numbers in (("en", "east north", f"{east} {north}"), ("h", "height", f"height {height}")):
                if part in axes and (start or part in self.held[name]):
                    lines.append(f"point {name} {numbers}" + f" fixed {words}" * (part in self.held[name]))
        for setup in self.setups:
            spatial = [reading.kind in ("slope", "zenith") for reading in setup.readings]
            lines.append(f"station {setup.station}" + f" hi {setup.hi}" * any(spatial))
            for reading, high in zip(setup.readings, spatial, strict=True):
                ends = f"{reading.back} {reading.target}".strip()
                lines.append(f"  {reading.kind} {ends} {reading.value:.5f}" + f" ht {reading.ht}" * high)
        return "\n".join(lines) + "\n"


def free_stations(survey, kinds=PLAN, relief=0.0, held="en"):
    """Each station shares three marks or more with an earlier one, and need not see control."""
    marks, seen = survey.scatter(survey.randint(7, 30), 300, relief, survey.randint(3, 5), held), set()
    while len(seen) < len(marks):
        near = survey.choice(sorted(seen or marks))
        east, north, height = survey.truth[near]
        east += survey.uniform(10, 60) * survey.choice((-1, 1))
        station = survey.point(east - EAST, north - NORTH + survey.uniform(-60, 60), height)
        fresh = survey.nearest(
            station, [mark for mark in marks if mark not in seen], survey.randint(2, 4) if seen else 5
        )
        survey.observe(station, survey.nearest(station, sorted(seen), survey.randint(3, 4)) + fresh, kinds)
        seen.update(fresh)


def closed_traverse(survey):
    count = survey.randint(4, 14)
    turns = [math.tau * (index + survey.uniform(-0.3, 0.3)) / count for index in range(count)]
    places = [(survey.uniform(200, 300) * math.sin(turn), survey.uniform(200, 300) * math.cos(turn)) for turn in turns]
    ring = [survey.point(*place, held="" if index else "en") for index, place in enumerate(places)]
    survey.traverse([ring[-1], *ring, ring[0]])
    survey.observe(ring[0], [survey.point(survey.uniform(-900, 900), 1200, held="en"), ring[1]], ("dir",))


def traverse_net(survey):
    """Nodes joined by traverses, to each other and to control that has no backsight."""
    ends = survey.randint(3, 5)
    corners = survey.scatter(ends + survey.randint(1, 5), 1500, fixed=ends)
    nodes, sights = corners[ends:], {}
    lines = {tuple(sorted((node, other))) for node in nodes for other in survey.nearest(node, corners, 3)}
    lines |= {(end, survey.nearest(end, nodes, 1)[0]) for end in corners[:ends]} | set(pairwise(nodes))
    for first, last in sorted({tuple(sorted(line)) for line in lines}):
        (e1, n1, _), (e2, n2, _), legs = survey.truth[first], survey.truth[last], survey.randint(2, 4)
        places = [(e1 - EAST + (e2 - e1) * i / legs, n1 - NORTH + (n2 - n1) * i / legs) for i in range(1, legs)]
        between = [
            survey.point(east + survey.uniform(-25, 25), north + survey.uniform(-25, 25)) for east, north in places
        ]
        survey.traverse([first, *between, last], PLAN)
        sights.setdefault(first, []).append(between[0])
        sights.setdefault(last, []).append(between[-1])
    for node in nodes:
        survey.observe(node, sights[node], PLAN)


def two_stations(survey, control):
    """Hansen's problem with two control points, Marek's with four."""
    *known, p, q = survey.scatter(control + 2, 1500, fixed=control)
    survey.observe(p, [q, *known[:2]], ("dir",))
    survey.observe(q, [p, *known[-2:]], ("dir",))


def mesh(survey, kinds, size, neighbours, relief=0.0, fixed=3, held="en", most=25):
    """Every point sights its nearest neighbours. Distances alone are measured one way, all else both ways."""
    names = survey.scatter(survey.randint(fixed + 3, most), size, relief, fixed, held)
    pairs = {frozenset((name, other)) for name in names for other in survey.nearest(name, names, neighbours)}
    for index, name in enumerate(names):
        if targets := [other for other in names[0 if "dir" in kinds else index :] if frozenset((name, other)) in pairs]:
            survey.observe(name, targets, kinds)
    return names


def ranging(survey):
    """Slope distances from new points to control that lies at much the same height."""
    known = survey.scatter(survey.randint(4, 6), 200, survey.choice((0.5, 3, 20)), 6, "enh")
    for _ in range(survey.randint(1, 4)):
        survey.observe(
            survey.point(survey.uniform(0, 200), survey.uniform(0, 200), 100 + survey.uniform(-40, 40)),
            known,
            ("slope",),
        )


def tape_ties(survey):
    """A point taped from three marks along a wall or a kerb, which are in line to a few centimetres."""
    survey.length_sd, bow = 0.01, survey.choice((0, 0.02, 0.05))
    marks = [survey.point(along + survey.uniform(-2, 2), survey.uniform(-bow, bow), held="en") for along in (0, 8, 16)]
    survey.observe(
        survey.point(survey.uniform(0, 16), survey.choice((-1, 1)) * survey.uniform(3, 12)), marks, ("dist",)
    )


def tunnel(survey):
    """Free stations zig-zag between pairs of wall brackets. Control is at the portal only."""

    def bracket(i, across):
        return survey.point(
            across + 0.072 * i**2, i * 60 + survey.uniform(-3, 3), 101 + survey.uniform(0, 3), "enh" * (i < 2)
        )

    rings = [[bracket(i, -4), bracket(i, 4)] for i in range(survey.randint(4, 16))]
    for i in range(1, len(rings) - 1):
        station = survey.point(3 * (-1) ** i + 0.072 * i**2, i * 60 + 25)
        survey.observe(station, [name for ring in rings[i - 1 : i + 2] for name in ring], SPACE)


def monitoring(survey, size=200, relief=15):
    """Two or three stations, reference prisms around them, and object points, some without a prism."""
    known = survey.scatter(survey.randint(3, 6), size, relief, 6, "enh")
    objects = [
        survey.point(size * survey.uniform(0.3, 0.7), size * survey.uniform(0.8, 0.9), 100 + survey.uniform(0, relief))
        for _ in range(survey.randint(3, 15))
    ]
    bare = survey.sample(objects, len(objects) // 3)
    for index in range(survey.randint(2, 3)):
        survey.observe(
            survey.point(size * (0.1 + 0.35 * index), size * survey.uniform(0.2, 0.5)), known + objects, SPACE
        )
        survey.setups[-1].readings = [
            reading for reading in survey.setups[-1].readings if reading.kind != "slope" or reading.target not in bare
        ]


def mixed(survey):
    """A 3D mesh with levelling, from which a third of the readings is missing."""
    names = mesh(survey, SPACE, 500, 4, 40, held="enh", most=18)
    for setup in survey.setups:
        setup.readings = [reading for reading in setup.readings if survey.random() > 0.33]
    for first, second in survey.sample(list(combinations(names, 2)), len(names) // 3):
        survey.observe(first, [second], ("dh",))


def sparse(survey, kinds, share, size=1000):
    """A mesh of which only this share was measured."""
    mesh(survey, kinds, size, 4, 30 * (kinds == SPACE), held="enh" if kinds == SPACE else "en", most=14)
    for setup in survey.setups:
        setup.readings = [reading for reading in setup.readings if survey.random() < share]


def large_coordinates(survey):
    survey.choice((free_stations, traverse_net, monitoring))(survey)
    survey.truth = {
        name: (round(e + 32_510_000, 4), round(n + 5_400_000, 4), h) for name, (e, n, h) in survey.truth.items()
    }


def partial_control(survey):
    """One point and an azimuth, or two points, hold the plan. Others hold the height."""
    _, second, *rest = mesh(survey, SPACE, 400, 4, 30, fixed=1, most=15)
    survey.held[survey.choice(rest)] = "h"
    if survey.random() < 0.5:
        survey.held[second] = "en"
    else:
        survey.observe(second, [survey.choice(rest)], ("azimuth",))


ENDS = (0, 1, -2, -1)
KINDS = {
    "free-stations": free_stations,
    "free-stations-3d": lambda survey: free_stations(survey, SPACE, 12, "enh"),
    "open-traverse": lambda survey: survey.traverse(survey.walk(survey.randint(4, 15), 150, 1.0, {0: "en", 1: "en"})),
    "tied-traverse": lambda survey: survey.traverse(
        survey.walk(survey.randint(6, 16), 150, 0.8, dict.fromkeys(ENDS, "en"))
    ),
    "closed-traverse": closed_traverse,
    "unoriented-traverse": lambda survey: survey.traverse(
        survey.walk(survey.randint(4, 20), 150, 0.8, {0: "en", -1: "en"})
    ),
    "traverse-3d": lambda survey: survey.traverse(
        survey.walk(survey.randint(6, 14), 100, 0.8, dict.fromkeys(ENDS, "enh"), 8), SPACE
    ),
    "traverse-net": traverse_net,
    "hansen": lambda survey: two_stations(survey, 2),
    "marek": lambda survey: two_stations(survey, 4),
    "trilateration": lambda survey: mesh(survey, ("dist",), 1500, survey.randint(4, 6), fixed=survey.randint(3, 4)),
    "trilateration-3d": lambda survey: mesh(survey, ("slope",), 200, survey.randint(6, 8), 80, 4, "enh", 14),
    "ranging-3d": ranging,
    "tape-ties": tape_ties,
    "triangulation": lambda survey: mesh(survey, ("dir",), 5000, survey.randint(3, 5), fixed=survey.randint(2, 4)),
    "sparse-directions": lambda survey: sparse(survey, ("dir",), 0.75),
    "sparse-plane": lambda survey: sparse(survey, PLAN, 0.4),
    "sparse-3d": lambda survey: sparse(survey, SPACE, 0.35, 300),
    "plane-mesh": lambda survey: mesh(survey, PLAN, 800, 4, fixed=4, most=16),
    "tunnel": tunnel,
    "monitoring": monitoring,
    "steep": lambda survey: monitoring(survey, 30, 120),
    "levelling": lambda survey: mesh(survey, ("dh",), 3000, 4, 60, survey.randint(1, 3), "h", 40),
    "mixed-3d": mixed,
    "large-coordinates": large_coordinates,
    "partial-control": partial_control,
}


def generate(kind, seed):
    survey = Survey(f"{kind} {seed}")
    KINDS[kind](survey)
    return survey
