"""Looks for every solution of a small group: from random starts, and then from changes to the best that are known."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.approximation.clues import NOISE, TOLERANCE
from neupunkt.adjustment.approximation.descent import Figure
from neupunkt.adjustment.approximation.flips import flipped, mirror_shifts
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.model.units import HEIGHT

_MOST_ROUNDS = 10
_MOST_KEPT = 48
_FEW_SPARE, _STARTS_ALONE, _MOST_ALONE = 2, 32, 4
# A best misfit beyond this comes of wrong data, such as a wrong unit, more often than of bad luck.
_HOPELESS = 0.03
_DAMPING, _PATIENCE = 0.05, 0.03
# In shares of the figure's size: places that count as one, and a place that has run off along its rays.
_ALIKE, _ASTRAY = 1e-4, 100.0
_MOST_BLUR = 0.005
# How likely a neighbour is to join a cluster, and how far clusters are thrown, in shares of the size.
_EAGERNESS = np.array([0, 0, 0.2, 0.4, 0.7])
_THROWS = np.array([[0.2, 0.2, 0.1], [0.6, 0.6, 0.1], [1.5, 1.5, 0.5]])


class _Dice:
    """Seeded, and the same on every platform."""

    def __init__(self) -> None:
        self._draw = random.Random(0)

    def uniform(self, *shape: int) -> Floats:
        whole = np.frombuffer(self._draw.randbytes(4 * int(np.prod(shape))), dtype="<u4")
        uniform: Floats = (whole.reshape(shape) + 0.5) / 2.0**32
        return uniform

    def normal(self, *shape: int) -> Floats:
        normal: Floats = np.sqrt(-2 * np.log(self.uniform(*shape))) * np.cos(2 * np.pi * self.uniform(*shape))
        return normal

    def choice(self, options: int, count: int) -> Ints:
        return (self.uniform(count) * options).astype(np.intp)

    def ranked(self, preferred: Flags) -> Ints:
        """For each row its columns in random order, the preferred ones first."""
        return np.argsort(self.uniform(*preferred.shape) - preferred, axis=1)


@dataclass(frozen=True)
class Structure:
    """What the rows of a figure fix wherever its points may be."""

    determined: Flags
    # The rows that others check, and with them those that help to fix the determined coordinates.
    checked: Flags
    needed: Flags
    redundancy: int

    @classmethod
    def of(cls, figure: Figure) -> "Structure":
        scattered = figure.centre + figure.size_m * _Dice().normal(1, *figure.free.shape)
        design = figure.linearise(figure.states(np.where(figure.free, scattered, figure.given)))[1][0]
        design = design / np.linalg.norm(design, axis=1, keepdims=True).clip(min=1e-300)
        left, sizes, right = np.linalg.svd(design, full_matrices=False)
        rank = int(np.count_nonzero(sizes > 1e-10 * sizes[0]))
        left, sizes, right = left[:, :rank], sizes[:rank], right[:rank]
        is_fixed = ((right**2).sum(axis=0) > 1 - 1e-12) & (figure.unknowns < figure.free.size)
        determined = figure.by_point(is_fixed * 1.0) > 0
        influence = np.abs((left / sizes) @ right[:, is_fixed]).max(axis=1, initial=0.0)
        checked = (left**2).sum(axis=1) < 1 - 1e-12
        return cls(determined, checked, checked | (influence > 1e-8), len(design) - rank)


class Search:
    """`noise` is the misfit, in radians or shares of a length, that the precision of the rows could explain."""

    def __init__(self, figure: Figure, determined: Flags, noise: float, hints: Floats) -> None:
        self.figure, self.determined, self.noise = figure, determined, noise
        self.hints = np.where(determined, hints, np.nan)
        self.dice = _Dice()
        self.moving: Flags = np.asarray(figure.free.any(axis=1))
        self.adjacent = np.zeros((len(figure.points),) * 2, dtype=bool)
        self.adjacent[figure.ends[:, :1], figure.ends] = self.adjacent[figure.ends, figure.ends[:, :1]] = True
        np.fill_diagonal(self.adjacent, False)
        # For each point, its rows less its unknowns.
        self.spare = (figure.ends[:, :, None] == np.arange(len(self.moving))).any(axis=1).sum(axis=0)
        self.spare -= figure.free.sum(axis=1)
        self.blur_m = np.zeros(figure.free.shape)
        # The distinct minima so far, the best first.
        self.places, self.misfits = np.zeros((0, *figure.free.shape)), np.zeros(0)

    def from_starts(self, starts: Floats) -> Floats:
        """The places of the points in each solution that may fit, the best first."""
        self._descend(starts)
        return self._solutions()

    def everywhere(self, seeds: Floats, redundancy: int) -> Floats:
        """As `from_starts`. The seeds may have gaps."""
        figure, points = self.figure, int(np.count_nonzero(self.moving))
        count = min(16 + 12 * points, 96)
        whole = ~(np.isnan(seeds) & figure.free).any(axis=(1, 2))
        starts = self._scattered(count)
        part = starts[: count // 2]
        filled = seeds[np.arange(len(part)) % len(seeds)]
        np.copyto(part, filled, where=~np.isnan(filled))
        self._descend(np.vstack([seeds[whole], starts[count // 2 if whole.all() else 0 :]]))
        # The less is redundant and the more points there are, the likelier is a solution that few starts reach.
        patience = 1 if redundancy > points else 1 + (points > 2) + (points > 5)
        seen, quiet, searched_alone = self._variety(), 0, None
        for round_ in range(_MOST_ROUNDS):
            if figure.budget.left < 0 or quiet >= patience + min(self._unease(), points - 1):
                break
            starts = self._changed(count) if len(self.places) else self._scattered(count)
            if points > 1 and self._fitting().any() and searched_alone != seen[:2]:
                images = flipped(figure, self._favourite(), self.adjacent)
                starts, searched_alone = np.vstack([starts, images, *self._moved_alone()]), seen[:2]
            self._descend(starts)
            if len(self.misfits) and self.misfits[0] > _HOPELESS and round_ >= (points > 5):
                break
            before, seen = seen, self._variety()
            quiet = quiet + 1 if seen == before else 0
        return self._solutions()

    def _unease(self) -> int:
        """Further rounds, for a best solution that fits poorly or has others close behind."""
        best, second = [*self.misfits[:2].tolist(), np.inf, np.inf][:2]
        return 3 if best > self.noise else 1 if second < 30 * self.noise else 0

    def _moved_alone(self) -> Iterator[Floats]:
        """The favourite with one weakly tied point at its other solutions, which show best with all else held."""
        figure, favourite = self.figure, self._favourite()
        coordinates = np.full((figure.points[-1] + 1, 3), np.nan)
        coordinates[figure.points] = favourite
        for index in np.flatnonzero(self.moving & (self.spare <= _FEW_SPARE)).tolist():
            free = np.zeros(coordinates.shape, dtype=bool)
            free[figure.points[index]] = figure.free[index] & self.determined[index]
            if free.any() and figure.budget.left > 0:
                own = figure.rows_of(index)
                alone = Figure(figure.observations.take(own), coordinates, free, figure.budget)
                search = Search(alone, alone.free, self.noise, alone.given)
                others = search.from_starts(search._scattered(_STARTS_ALONE))[:_MOST_ALONE]
                starts = np.repeat(favourite[None], len(others), axis=0)
                starts[:, index] = np.where(free.any(axis=0), others[:, alone.free.any(axis=1)][:, 0], favourite[index])
                yield starts

    def _scattered(self, count: int) -> Floats:
        figure = self.figure
        spreads = np.resize([[0.5, 0.5, 0.1], [1, 1, 0.3], [0.5, 0.5, 0.5], [1, 1, 1], [2, 2, 0.3]], (count, 1, 3))
        scattered = figure.centre + figure.size_m * spreads * self.dice.normal(count, *figure.free.shape)
        return np.where(figure.free, scattered, figure.given)

    def _changed(self, count: int) -> Floats:
        """Known solutions in which a point, or a cluster around it, is mirrored or thrown elsewhere."""
        figure, dice, every = self.figure, self.dice, np.arange(count)
        others = self.places[: max(np.count_nonzero(self._fitting()), 4)]
        starts = np.where((every % 5 < 3)[:, None, None], self._favourite(), others[dice.choice(len(others), count)])
        cluster = np.zeros((count, len(self.moving)), dtype=bool)
        centres = np.repeat(np.arange(len(self.moving)), self.moving * (4 - self.spare // 2).clip(1, 4))
        cluster[every, centres[every * len(centres) // count]] = True
        eagerness = _EAGERNESS[dice.choice(len(_EAGERNESS), count), None]
        for _ in range(3):
            cluster |= (cluster @ self.adjacent) & self.moving & (dice.uniform(*cluster.shape) < eagerness)
        beside = dice.ranked((cluster @ self.adjacent) & ~cluster)
        first, second, third = (starts[every, beside[:, min(n, beside.shape[1] - 1)]] for n in range(3))
        upright = np.cross(second - first, [0.0, 0.0, 1.0])
        normals = upright
        if figure.free[:, HEIGHT].any():
            level = np.broadcast_to([0.0, 0.0, 1.0], upright.shape)
            planes = np.stack([upright, upright, level, np.cross(second - first, third - first)])
            normals = planes[dice.choice(len(planes), count), every]
        mirrored = mirror_shifts(starts, first, normals)
        reach = figure.size_m * _THROWS[dice.choice(len(_THROWS), count)]
        thrown, shifted = (reach[:, None] * dice.normal(count, width, 3) for width in (len(self.moving), 1))
        move = dice.uniform(count, 1, 1)
        changed: Floats = starts + np.where(move < 0.45, mirrored, np.where(move < 0.8, thrown, shifted)) * (
            cluster[:, :, None] & figure.free
        )
        return changed

    def _descend(self, starts: Floats) -> None:
        figure = self.figure
        states, squares = figure.descend(figure.states(starts), figure.by_shape, _DAMPING, _PATIENCE)
        places = figure.places(states)
        # Any angle fits where a station has fallen onto its target.
        ends = figure.ends[figure.angular]
        sights = np.abs(places[:, ends[:, 1:]] - places[:, ends[:, :1]]).max(axis=3)[:, ends[:, 1:] != ends[:, :1]]
        shortest_m = min(1e-3 * figure.size_m, 0.3 * figure.lengths.min(initial=np.inf))
        real = np.isfinite(squares) & (sights.min(axis=1, initial=np.inf) > shortest_m)
        real &= (np.abs(places - figure.centre) * self.determined).max(axis=(1, 2)) < _ASTRAY * figure.size_m
        places = np.vstack([self.places, places[real]])
        misfits = np.append(self.misfits, np.sqrt(squares[real] / len(figure.values)))
        order = np.argsort(misfits, kind="stable")
        if len(order):
            self.blur_m = self._blur_m(places[order[0]])
        flat = places[order][:, self.determined]
        # The descent to a poor minimum was broken off early, so its starts ended further apart.
        reach = np.where(misfits[order] > 10 * self.noise, 10 * misfits[order], _ALIKE).clip(max=0.1) * figure.size_m
        alike = (np.abs(flat[:, None] - flat) - self.blur_m[self.determined]).max(axis=2, initial=0.0) < reach[:, None]
        order = order[~np.tril(alike, -1).any(axis=1)]
        self.places, self.misfits = places[order], misfits[order]
        if len(order) > _MOST_KEPT:
            kept = np.sort(np.argsort(~self._telling(), kind="stable")[:_MOST_KEPT])
            self.places, self.misfits = self.places[kept], self.misfits[kept]

    def _blur_m(self, places: Floats) -> Floats:
        """About half a standard deviation of each coordinate. Starts end all along a flat valley, and count as one."""
        figure = self.figure
        normal = figure.normals(figure.states(places[None]), figure.by_shape)[0][0]
        variances = np.linalg.inv(normal + (1e-9 + 1e-14 * normal.trace()) * np.eye(len(normal))).diagonal()
        return figure.by_point((np.sqrt(np.abs(variances)) * self.noise / 6).clip(max=_MOST_BLUR) * figure.size_m)

    def _fitting(self) -> Flags:
        best = self.misfits.min(initial=np.inf)
        fitting: Flags = (self.misfits < 4 * best + NOISE + self.noise) & (best < max(TOLERANCE / 2, self.noise))
        return fitting

    def _favourite(self) -> Floats:
        """The solution that is nearest to the given coordinates, or else the best."""
        favourite: Floats = self.places[self._favourite_index()]
        return favourite

    def _favourite_index(self) -> int:
        gaps = np.nansum((self.places - self.hints) ** 2, axis=(1, 2))
        return int(np.argmin(np.where(self._fitting(), gaps, np.inf)))

    def _news(self) -> Flags:
        """For each minimum that fits, the points that it puts where no better one does."""
        places = self.places * self.determined
        alike = (np.abs(places[:, None] - places) - 3 * self.blur_m).max(axis=3) < 30 * _ALIKE * self.figure.size_m
        earlier = np.tri(len(places), k=-1, dtype=bool)[:, :, None]
        news: Flags = ~(alike & earlier).any(axis=1) & self._fitting()[:, None]
        return news

    def _telling(self) -> Flags:
        telling = np.asarray(self._news().any(axis=1))
        telling[self._favourite_index()] = True
        return telling

    def _variety(self) -> tuple[int, ...]:
        """Changes when a round finds what matters: a far better fit, or a point's second or third place."""
        if not len(self.misfits):
            return ()
        off_hints = np.nansum(np.abs(self._favourite() - self.hints)) / self.figure.size_m
        level = np.log(max(self.misfits[0], self.noise))
        return round(level), round(100 * off_hints), *self._news().sum(axis=0).clip(max=3).tolist()

    def _solutions(self) -> Floats:
        return self.places[self._fitting()]
