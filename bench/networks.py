"""Synthetic networks of any size, as Gama XML so that the peer reads the same bytes. All are seeded."""

import math
import random
from cmath import phase, rect
from collections.abc import Callable, Iterable

DIRECTION_SD_GON, DISTANCE_SD_M, LEVELLING_SD_M = 0.001, 0.003, 0.001
_ORIGIN = complex(5_400_000, 600_000)


class _Survey:
    """True positions are north + i east, and points are numbered."""

    def __init__(self, positions: Iterable[complex], draw: random.Random) -> None:
        self.positions = [_ORIGIN + position for position in positions]
        self.draw = draw
        self.stations: list[str] = []

    def observe(self, station: int, sighted: Iterable[int], measured: Iterable[int]) -> None:
        at, zero, gauss = self.positions[station], self.draw.uniform(0, 400), self.draw.gauss
        lines = [f'<obs from="P{station}">']
        for target in sighted:
            reading = gauss(phase(self.positions[target] - at) * 200 / math.pi - zero, DIRECTION_SD_GON) % 400
            lines.append(f'<direction to="P{target}" val="{reading:.5f}"/>')
        for target in measured:
            length = gauss(abs(self.positions[target] - at), DISTANCE_SD_M)
            lines.append(f'<distance to="P{target}" val="{length:.4f}"/>')
        self.stations.append("\n".join([*lines, "</obs>"]))

    def xml(self, fixed: set[int], *, approximate: bool, shuffled: bool) -> str:
        points = []
        for index, at in enumerate(self.positions):
            at += 0 if index in fixed else rect(self.draw.uniform(0, 0.06), self.draw.uniform(0, math.tau))
            place = f' x="{at.real:.4f}" y="{at.imag:.4f}"' if approximate or index in fixed else ""
            points.append(f'<point id="P{index}"{place} {"fix" if index in fixed else "adj"}="xy"/>')
        if shuffled:
            self.draw.shuffle(points)
            self.draw.shuffle(self.stations)
        return _document([*points, *self.stations])


def _document(lines: list[str]) -> str:
    defaults = f'direction-stdev="{DIRECTION_SD_GON * 1e4:g}" distance-stdev="{DISTANCE_SD_M * 1e3:g}"'
    return (
        '<?xml version="1.0"?>\n<gama-local xmlns="http://www.gnu.org/software/gama/gama-local"><network>\n'
        f"<points-observations {defaults}>\n" + "\n".join(lines) + "\n</points-observations></network></gama-local>\n"
    )


def _lattice(count: int, width: int, *, approximate: bool, shuffled: bool) -> str:
    """Directions to the eight neighbours, each line measured once, and one point in fifty fixed."""
    draw = random.Random(count)
    survey = _Survey(
        (200 * complex(*divmod(n, width)) + rect(draw.uniform(0, 55), draw.uniform(0, 7)) for n in range(count)), draw
    )
    for station in range(count):
        around = [
            station + up * width + right
            for up in (-1, 0, 1)
            for right in (-1, 0, 1)
            if 0 <= station % width + right < width
        ]
        targets = [target for target in around if target != station and 0 <= target < count]
        survey.observe(station, targets, [target for target in targets if target > station])
    fixed = {0, 1, count - 1, *draw.sample(range(count), count // 50)}
    return survey.xml(fixed, approximate=approximate, shuffled=shuffled)


def grid(count: int, *, approximate: bool = True, shuffled: bool = False) -> str:
    return _lattice(count, math.isqrt(count - 1) + 1, approximate=approximate, shuffled=shuffled)


def corridor(count: int) -> str:
    """Three points wide, with no approximate coordinates."""
    return _lattice(count, 3, approximate=False, shuffled=True)


def side_shots(count: int) -> str:
    """One free station, with no approximate coordinates."""
    draw = random.Random(count)
    survey = _Survey([0, *(rect(draw.uniform(10, 400), draw.uniform(0, math.tau)) for _ in range(count - 1))], draw)
    survey.observe(0, range(1, count), range(1, count))
    return survey.xml({1, 2, 3, 4}, approximate=False, shuffled=True)


def levelling(count: int) -> str:
    """A mesh of loops with no plan coordinates, and three benchmarks."""
    draw, width = random.Random(count), math.isqrt(count)
    sd_mm = LEVELLING_SD_M * 1e3
    heights = [draw.uniform(100, 140) for _ in range(count)]
    points = [
        f'<point id="P{n}" z="{heights[n]:.5f}" fix="z"/>'
        if n in (0, count // 2, count - 1)
        else f'<point id="P{n}" adj="z"/>'
        for n in range(count)
    ]
    pairs = [
        (n, n + step) for n in range(count) for step in (1, width) if n + step < count and (step > 1 or (n + 1) % width)
    ]
    rises = [
        f'<dh from="P{a}" to="P{b}" val="{draw.gauss(heights[b] - heights[a], LEVELLING_SD_M):.5f}" stdev="{sd_mm:g}"/>'
        for a, b in pairs
    ]
    draw.shuffle(points)
    draw.shuffle(rises)
    return _document([*points, "<height-differences>", *rises, "</height-differences>"])


SHAPES: dict[str, Callable[[int], str]] = {
    "grid, shuffled": lambda count: grid(count, shuffled=True),
    "grid, shuffled, no approximate coordinates": lambda count: grid(count, approximate=False, shuffled=True),
    "corridor": corridor,
    "levelling": levelling,
    "side shots": side_shots,
}
