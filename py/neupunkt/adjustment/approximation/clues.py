"""Finds one point from its ties to points that are already placed."""

import math
from cmath import phase
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from neupunkt.adjustment.approximation import loci
from neupunkt.adjustment.approximation.loci import Locus
from neupunkt.adjustment.approximation.ties import middle_angle

# Misfits are in radians or shares of a length. Beyond this a tie is broken.
TOLERANCE = 0.02
# Fits that differ by less than this cannot be told apart.
NOISE = 3e-4
# A misfit of so many standard deviations of the least precise tie refutes a position without more ado.
REFUTING_SDS = 8.0
_MOST_PAIRS = 40
_NEAREST_M = 1e-4


class Location(NamedTuple):
    position: complex
    broken: int
    # The ties that hold, beyond the two that are needed, and their root mean square misfit.
    checks: int
    misfit: float
    # From 0 for a glancing cut to 1 for a square one.
    strength: float
    sight_m: float


@dataclass(slots=True)
class Clues:
    """Rays (origin, unit heading), circles (centre, radius), and fans of (target, unit reading) seen from the point."""

    rays: list[tuple[complex, complex]] = field(default_factory=list)
    circles: list[tuple[complex, float]] = field(default_factory=list)
    fans: list[list[tuple[complex, complex]]] = field(default_factory=list)
    # As `Ties.noise`, for this point.
    noise: Callable[[float], float] = lambda _sight_m: 0.0

    @property
    def count(self) -> int:
        return len(self.rays) + len(self.circles) + sum(len(fan) - 1 for fan in self.fans)

    def locate(self) -> list[Location]:
        """No fit, the one that is best, or two of which neither is clearly wrong."""
        count = self.count
        if count < 2:
            return []
        best: list[Location] = []
        for candidates in islice(self._candidates(), _MOST_PAIRS):
            fits = [fit for position in candidates if (fit := self._fit(position, count)) and fit.checks >= 0]
            if len(fits) == 2:
                fits = self._survivors(*sorted(fits, key=_rank))
            if fits and (not best or _rank(fits[0]) < _rank(best[0])):
                best = fits
            if best and (not best[0].broken or best[0].checks > best[0].broken + 1):
                break
        return best

    def _survivors(self, better: Location, worse: Location) -> list[Location]:
        if abs(better.position - worse.position) < 1e-3 * better.sight_m:
            return [better]
        margin = REFUTING_SDS * self.noise(better.sight_m)
        if worse.broken > better.broken:
            refuted = margin < TOLERANCE or self._holding(worse, margin) < self._holding(better, margin)
        else:
            refuted = worse.misfit > 4 * better.misfit + NOISE + margin
        return [better] if refuted else [better, worse]

    def _holding(self, fit: Location, margin: float) -> int:
        terms = self._terms(fit.position, 2 * margin)
        return len(terms[0]) if terms else 0

    def _candidates(self) -> Iterator[list[complex]]:
        radii = dict(self.circles)
        for start, heading in self.rays:
            if start in radii:
                yield [start + heading * radii[start]]
        # Around a nearby origin, because squares of grid coordinates would lose the millimetres.
        origin = (self.rays or self.circles or self.fans[0])[0][0]
        found: list[Locus] = []
        for locus in self._loci(origin):
            for other in found[:-5:-1]:
                yield [origin + crossing for crossing in loci.crossings(other, locus)]
            found.append(locus)

    def _loci(self, origin: complex) -> Iterator[Locus]:
        yield from (loci.circle(centre - origin, radius) for centre, radius in self.circles)
        yield from (loci.line(start - origin, heading) for start, heading in self.rays)
        for fan in self.fans:
            for index in range(len(fan) if len(fan) > 2 else 1):
                (first, first_reading), (second, second_reading) = fan[index - 1], fan[index]
                if abs(second - first) > _NEAREST_M:
                    yield loci.arc(first - origin, second - origin, second_reading / first_reading)

    def _fit(self, position: complex, count: int) -> Location | None:
        """Moves the position by least squares on the ties that nearly hold, until it settles."""
        for attempt in range(8):
            terms = self._terms(position, 5 * TOLERANCE if attempt == 0 and count > 2 else TOLERANCE)
            if terms is None or len(terms[0]) < 2:
                return None
            rows, spent = terms
            trace = squares = 0.0
            skew = pull = 0j
            sight_m = math.inf
            for gradient, misfit, length in rows:
                trace += length * (gradient.real**2 + gradient.imag**2)
                skew += length * gradient * gradient
                pull -= length * misfit * gradient
                squares += misfit * misfit
                sight_m = min(sight_m, length)
            damped = trace * (1 + 1e-9)
            step = 2 * (damped * pull - skew * pull.conjugate()) / (damped**2 - abs(skew) ** 2) if trace else 0j
            reach = abs(step) / sight_m
            if reach < TOLERANCE / 10 and (attempt or squares < TOLERANCE**2):
                position += step
                squares = sum((misfit + loci.dot(gradient, step)) ** 2 for gradient, misfit, _ in rows)
                break
            position += step if reach < 0.1 else step * 0.1 / reach
        held = len(rows) - spent
        strength = math.sqrt(max(trace - abs(skew), 0.0) / (trace + abs(skew))) if trace else 0.0
        return Location(position, count - held, held - 2, math.sqrt(squares / max(held - 2, 1)), strength, sight_m)

    def _terms(self, position: complex, tolerance: float) -> tuple[list[tuple[complex, float, float]], int] | None:
        """Gradient, misfit and sight length of the ties that hold, and how many of them go into orienting fans."""
        rows = []
        for start, heading in self.rays:
            offset = position - start
            if (length := abs(offset)) < _NEAREST_M:
                return None
            if abs(misfit := phase(offset / heading)) < tolerance:
                rows.append((1j / offset.conjugate(), misfit, length))
        for centre, radius in self.circles:
            offset = position - centre
            if abs(misfit := abs(offset) / radius - 1) < tolerance:
                rows.append((offset / (abs(offset) * radius), misfit, radius))
        spent = 0
        for fan in self.fans:
            offsets = [target - position for target, _ in fan]
            if min(map(abs, offsets)) < _NEAREST_M:
                return None
            turns = [phase(offset / reading) for offset, (_, reading) in zip(offsets, fan, strict=True)]
            zero = middle_angle(turns)
            misfits = ((turn - zero + math.pi) % math.tau - math.pi for turn in turns)
            holding = [
                (-1j / o.conjugate(), m, abs(o)) for o, m in zip(offsets, misfits, strict=True) if abs(m) < tolerance
            ]
            total = sum(length for _, _, length in holding)
            mean_gradient = sum(gradient * length for gradient, _, length in holding) / total
            mean_misfit = sum(misfit * length for _, misfit, length in holding) / total
            rows += [(gradient - mean_gradient, misfit - mean_misfit, length) for gradient, misfit, length in holding]
            spent += 1
        return rows, spent


def _rank(fit: Location) -> tuple[int, float]:
    return fit.broken, fit.misfit
