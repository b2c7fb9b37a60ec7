"""Lines and circles in one form, so that one intersection serves polar, forward, resection and arc section."""

import math
from typing import NamedTuple


class Locus(NamedTuple):
    """The points z with bend |z|² + Re(conj(normal) z) + constant = 0. Near it, the left side is the distance."""

    bend: float
    normal: complex
    constant: float


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def line(origin: complex, heading: complex) -> Locus:
    return Locus(0.0, 1j * heading, -dot(1j * heading, origin))


def circle(centre: complex, radius: float) -> Locus:
    return Locus(0.5 / radius, -centre / radius, (abs(centre) ** 2 - radius**2) / (2 * radius))


def arc(first: complex, second: complex, turn: complex) -> Locus:
    """From where the second point is seen `turn` (a unit number) on from the first, or half a circle more."""
    back = turn.conjugate() / abs(second - first)
    return Locus(back.imag, 1j * (back * second - back.conjugate() * first), (back * second * first.conjugate()).imag)


def crossings(first: Locus, second: Locus) -> list[complex]:
    """Where they cross. If they miss each other, the place where they come nearest."""
    if abs(first.bend) < abs(second.bend):
        first, second = second, first
    share = second.bend / first.bend if first.bend else 0.0
    normal, constant = second.normal - share * first.normal, second.constant - share * first.constant
    if abs(normal) < 1e-9:
        return []
    foot, along = -constant * normal / abs(normal) ** 2, 1j * normal / abs(normal)
    linear = dot(first.normal, along)
    at_foot = first.bend * abs(foot) ** 2 + dot(first.normal, foot) + first.constant
    discriminant = linear**2 - 4 * first.bend * at_foot
    if discriminant <= 1e-18:
        return [foot - along * linear / (2 * first.bend)] if first.bend else []
    # The form of the roots that stays exact as a circle flattens into a line.
    half = -(linear + math.copysign(math.sqrt(discriminant), linear)) / 2
    return [foot + along * at_foot / half, *([foot + along * half / first.bend] if first.bend else [])]
