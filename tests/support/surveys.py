"""Simulated surveys as project texts, with formulas of their own so that they also check the engine's."""

import math
import random

from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.reader import read_npt

GON = math.pi / 200
SD_GON, SD_M = 0.001, 0.002
TRIANGLE = {"A": (0, 0), "B": (400, 30), "P": (260, 380)}
# P lies on the danger circle of the others.
RING = {
    name: (500 * math.sin(turn), 500 * math.cos(turn)) for name, turn in zip("ABCP", (0.3, 1.4, 2.6, 4.5), strict=True)
}


def solved(text):
    return adjust(read_npt(text))


class Survey:
    """`true` maps names to east, north and perhaps height. Each observation is a line under its station."""

    def __init__(self, true, fixed=(), seed=0, noise=1.0):
        self.true, self.fixed, self.noise = dict(true), list(fixed), noise
        self.draw = random.Random(seed)
        self.stations = {}
        self.zeros = {name: self.draw.uniform(0, 400) for name in self.true}

    def bearing(self, station, target):
        east, north = (b - a for a, b in zip(self.true[station][:2], self.true[target][:2], strict=True))
        return math.atan2(east, north) / GON

    def _add(self, station, words, value, sd, *, turn=False, more=""):
        value += self.noise * self.draw.gauss(0, sd)
        self.stations.setdefault(station, []).append(f"{words} {value % 400 if turn else value:.9f}{more}")
        return self

    def directions(self, station, targets, error=0.0):
        for target in targets:
            self._add(
                station, f"dir {target}", self.bearing(station, target) - self.zeros[station] + error, SD_GON, turn=True
            )
        return self

    def distances(self, station, targets, error=0.0):
        for target in targets:
            self._add(station, f"dist {target}", math.dist(self.true[station][:2], self.true[target][:2]) + error, SD_M)
        return self

    def polar(self, station, targets):
        return self.directions(station, targets).distances(station, targets)

    def angle(self, station, back, fore, error=0.0):
        value = self.bearing(station, fore) - self.bearing(station, back) + error
        return self._add(station, f"angle {back} {fore}", value, SD_GON, turn=True)

    def azimuth(self, station, target):
        return self._add(station, f"azimuth {target}", self.bearing(station, target), SD_GON, turn=True)

    def spatial(self, station, targets, kinds=("slope", "zenith"), hi=1.5, ht=1.3):
        for target in targets:
            plan = math.dist(self.true[station][:2], self.true[target][:2])
            rise = self.true[target][2] + ht - self.true[station][2] - hi
            values = {"slope": (math.hypot(plan, rise), SD_M), "zenith": (math.atan2(plan, rise) / GON, SD_GON)}
            for kind in kinds:
                self._add(station, f"{kind} {target}", *values[kind], more=f" hi {hi} ht {ht}")
        return self

    def level(self, station, target):
        return self._add(station, f"dh {target}", self.true[target][2] - self.true[station][2], SD_M)

    def text(self, *settings, given=None):
        """`given` maps new points to approximate coordinates."""
        sds = [f"{key} {SD_GON}gon" for key in ("direction", "angle", "azimuth", "zenith")]
        lines = ["units m gon", "order east north", f"sd {' '.join(sds)} distance {SD_M}m dh {SD_M}m", *settings]
        places = {name: self.true[name] for name in self.fixed} | (given or {})
        for name, at in places.items():
            lines.append(f"point {name} {' '.join(f'{value:.9f}' for value in at)}{' fixed' * (name in self.fixed)}")
        for station, observed in self.stations.items():
            lines += [f"station {station}", *observed]
        return "\n".join(lines) + "\n"

    def worst_miss(self, result):
        """The largest gap of a coordinate from its true value; infinite if one is missing."""
        gaps = [
            abs(got - true)
            for name, index in result.network.indices.items()
            for got, true in zip(result.coordinates[index], self.true[name], strict=False)
        ]
        return math.inf if any(map(math.isnan, gaps)) else max(gaps)


def scattered(count, seed, size=1000.0, heights=False):
    """Points that keep their distance from each other."""
    draw, points = random.Random(seed), []
    while len(points) < count:
        at = (draw.uniform(0, size), draw.uniform(0, size), *([draw.uniform(100, 160)] * heights))
        if all(math.dist(at[:2], other[:2]) > 0.4 * size / math.sqrt(count) for other in points):
            points.append(at)
    return {f"P{index}": at for index, at in enumerate(points)}


def nearest(true, name, count):
    return sorted(true, key=lambda other: math.dist(true[name][:2], true[other][:2]))[1 : count + 1]


def corridor(stations):
    """As along a railway: free stations that each sight eight marks. The names have 12 digits and differ at the end."""
    marks = {f"0581000{index:05d}": (12.0 * (index % 2), 30.0 * (index // 2)) for index in range(4 * stations + 4)}
    setups = {f"0582000{index:05d}": (5.0, 60.0 * index + 40) for index in range(stations)}
    names = list(marks)
    survey = Survey(marks | setups, [*names[:2], *names[-2:]])
    for index, name in enumerate(setups):
        survey.polar(name, names[4 * index : 4 * index + 8])
    return survey


def mesh(count, seed, fixed=3, heights=False, noise=1.0):
    """A well-checked network in which each point measures to its five nearest."""
    true = scattered(count, seed, heights=heights)
    survey = Survey(true, list(true)[:fixed], seed, noise)
    for name in true:
        targets = nearest(true, name, 5)
        survey.directions(name, targets)
        if heights:
            survey.spatial(name, targets[:3]).level(name, targets[3])
        else:
            survey.distances(name, targets[:3]).angle(name, targets[0], targets[4])
    return survey


def with_errors(survey, errors, *settings):
    """`errors` maps a station and the place of its line to what is added to the value."""
    for (station, index), error in errors.items():
        *words, value = survey.stations[station][index].split()
        survey.stations[station][index] = (
            f"{' '.join(words)} {(float(value) + error) % (1e9 if words[0] == 'dist' else 400)}"
        )
    text = survey.text(*settings)
    return text, [text.split("\n").index(survey.stations[station][index]) + 1 for station, index in errors]
