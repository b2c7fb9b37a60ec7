"""Half-typed and broken networks, as project texts with no approximate coordinates. All are seeded."""

import math
import random
from cmath import phase, rect
from collections.abc import Callable

SIDE = 28
_HEAD = ["units m gon", "order east north", "sd direction 1mgon zenith 1mgon distance 3mm dh 1mm"]


class _Job:
    """Points are numbered, and a position is north + i east."""

    def __init__(self) -> None:
        self.draw = random.Random(SIDE)
        self.positions: list[complex] = []
        self.heights: list[float] = []
        self.lines = list(_HEAD)

    def point(self, near: complex, reach_m: float, *, fixed: bool = False) -> int:
        at = near + rect(reach_m * self.draw.uniform(0.3, 1), self.draw.uniform(0, math.tau))
        self.positions.append(at)
        self.heights.append(self.draw.uniform(100, 130))
        if fixed:
            self.lines.append(
                f"point P{len(self.heights) - 1} {at.imag:.4f} {at.real:.4f} {self.heights[-1]:.4f} fixed"
            )
        return len(self.heights) - 1

    def observe(self, station: int, sights: list[tuple[str, int]], error: float = 0.0) -> None:
        """One set-up, with a keyword and a target for each reading. All are wrong by `error`."""
        zero = self.draw.uniform(0, 400)
        self.lines += [f"station P{station}"] if sights else []
        for keyword, target in sights:
            plan, rise = self.positions[target] - self.positions[station], self.heights[target] - self.heights[station]
            value, sd = {
                "dir": ((phase(plan) * 200 / math.pi - zero) % 400, 0.001),
                "dist": (abs(plan), 0.003),
                "slope": (math.hypot(abs(plan), rise), 0.003),
                "zenith": (math.atan2(abs(plan), rise) * 200 / math.pi, 0.001),
            }[keyword]
            self.lines.append(f"  {keyword} P{target} {self.draw.gauss(value + error, sd):.5f}")

    def grid(self, side: int, share: float = 1.0, keywords: tuple[str, ...] = ("dir", "dist")) -> range:
        """Each station sights its eight neighbours, and this share of the readings was typed."""
        stations = range(side * side)
        for n in stations:
            self.point(200 * complex(*divmod(n, side)), 50, fixed=n in (0, 1, side, stations[-1]))
        for n in stations:
            around = [
                n + up * side + right for up in (-1, 0, 1) for right in (-1, 0, 1) if 0 <= n % side + right < side
            ]
            sights = [(word, m) for m in around for word in keywords if m in stations and (m > n or word == "dir")]
            self.observe(n, [(word, m) for word, m in sights if m != n and self.draw.random() < share])
        return stations

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"


def _marks(*keywords: tuple[str, ...]) -> str:
    """A sound grid, and beside each station a mark. These readings reach it from that station and from the next."""
    job = _Job()
    for station in job.grid(SIDE)[: -len(keywords)]:
        mark = job.point(job.positions[station], 120)
        for step, words in enumerate(keywords):
            backsight = [("dir", station + 1)] if "dir" in words else []
            job.observe(station + step, [*backsight, *((word, mark) for word in words)])
    return job.text()


def _thinned(side: int, share: float, keywords: tuple[str, ...]) -> str:
    job = _Job()
    job.grid(side, share, keywords)
    return job.text()


def _gross_error() -> str:
    job = _Job()
    job.grid(SIDE)
    job.observe(400, [("dist", 401)], 90.0)
    return job.text()


def _free_parts() -> str:
    job = _Job()
    job.lines.append("datum free")
    for n in range(SIDE**2 // 3):
        station, *others = (job.point(500 * n + 100j * corner, 30) for corner in range(3))
        job.observe(station, [(word, target) for target in others for word in ("dir", "dist")])
    return job.text()


SHAPES: dict[str, Callable[[], str]] = {
    "marks on a single distance": lambda: _marks(("dist",)),
    "marks on a single ray": lambda: _marks(("dir",)),
    "marks on two distances": lambda: _marks(("dist",), ("dist",)),
    "shots with no zenith angle": lambda: _marks(("dir", "slope")),
    "a quarter of the readings": lambda: _thinned(SIDE, 0.25, ("dir", "dist")),
    "distances alone, two thirds of them": lambda: _thinned(SIDE, 0.67, ("dist",)),
    "16 points in space, a third of the readings": lambda: _thinned(4, 0.35, ("dir", "slope", "zenith")),
    "a gross error": _gross_error,
    "free parts of three points": _free_parts,
}
