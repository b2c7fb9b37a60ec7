"""The Helmert transformation of the plane and its affine extension, by least squares. Places are north + i east."""

import cmath
from dataclasses import dataclass

import numpy as np

from neupunkt.messages import BadValueError, coded
from neupunkt.methods.polygons import Places

# The values of the option `fit`, which are public.
FITS = NO_FIT, HELMERT, AFFINE = ("none", "similarity", "affine")
_THINNEST = 1e-4


@dataclass(frozen=True)
class PlaneTransformation:
    """new_centre + turn z + shear conj(z), z being counted from the old centre. Helmert's has no shear."""

    old_centre: complex = 0j
    new_centre: complex = 0j
    turn: complex = 1 + 0j
    shear: complex = 0j

    def __call__(self, places: Places) -> Places:
        offsets = places - self.old_centre
        return np.asarray(self.new_centre + self.turn * offsets + self.shear * offsets.conj())

    @property
    def rotation(self) -> float:
        """Clockwise."""
        return cmath.phase(self.turn)


def fitted(fit: str, old: Places, new: Places) -> PlaneTransformation:
    if fit == NO_FIT:
        return PlaneTransformation()
    return _helmert_transformation(old, new) if fit == HELMERT else _affine_transformation(old, new)


def _helmert_transformation(old: Places, new: Places) -> PlaneTransformation:
    """A shift, a rotation and one scale."""
    if len(old) < 2:
        raise BadValueError(
            coded("too-few-identical-points", "The Helmert transformation needs 2 points that are in both lists.")
        )
    source, target = old - old.mean(), new - new.mean()
    turn = complex((source.conj() * target).sum()) / float((np.abs(source) ** 2).sum())
    return PlaneTransformation(old.mean(), new.mean(), turn)


def _affine_transformation(old: Places, new: Places) -> PlaneTransformation:
    if len(old) < 2:
        raise BadValueError(coded("too-few-identical-points", "The affine fit needs 3 points that are in both lists."))
    source, target = old - old.mean(), new - new.mean()
    size, skew = float((np.abs(source) ** 2).sum()), complex((source**2).sum())
    if size - abs(skew) < _THINNEST**2 * size:
        raise BadValueError(
            coded(
                "identical-points-collinear",
                "The affine fit needs 3 points that are in both lists and do not lie on one line.",
            )
        )
    along, across = complex((source.conj() * target).sum()), complex((source * target).sum())
    determinant = size**2 - abs(skew) ** 2
    turn, shear = size * along - skew.conjugate() * across, size * across - skew * along
    return PlaneTransformation(old.mean(), new.mean(), turn / determinant, shear / determinant)
