"""Closed forms from the papers of the point studies that the package itself has no use for."""

import cmath
import math

import numpy as np

from neupunkt.methods.surroundings import cross


def polygon_covariance(polygon, unit_sd):
    """Of east and north, after Starkl. None if the polygon is flat."""
    if polygon.determinant <= 1e-13 * polygon.length**2:
        return None
    length, end = polygon.length, polygon.end
    matrix = np.array([[length - end.real, end.imag], [end.imag, length + end.real]])
    return matrix * unit_sd**2 / (2 * polygon.determinant)


def resect(a, m, b, alpha, beta):
    """The foot of the perpendicular from M on CD, Ackerl's (21) without its cotangents. None on the danger circle."""
    c, d = (a - m) * -1j * cmath.rect(1, alpha), (b - m) * 1j * cmath.rect(1, -beta)
    chord = d * math.sin(alpha) - c * math.sin(beta)
    if abs(chord) <= 1e-9 * (abs(c) + abs(d)):
        return None
    return m - 1j * chord * cross(c, d) / abs(chord) ** 2
