"""What a number would be if two neighbouring digits had changed places, as the project writes it."""

import math
import re

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.geodesy.angles import DEGREE, signed_angle
from neupunkt.model.kinds import IS_ANGULAR, written_signs
from neupunkt.model.network import Network
from neupunkt.model.units import Units, dms


def transposed_lengths(metres: float, units: Units) -> Floats:
    return np.array([float(text) * units.length_m for text in _transposed(f"{metres / units.length_m:.4f}")])


def transposed_readings(network: Network, row: int) -> Floats:
    units, kind, value = network.settings.units, network.observations.kind[row], float(network.observations.value[row])
    if not IS_ANGULAR[kind]:
        return transposed_lengths(value, units)
    sign = written_signs(units)[kind]
    written = sign * value % math.tau
    if units.angle == "dms":
        parts = np.array([text.split("-") for text in _transposed(dms(written))], dtype=float).reshape(-1, 3)
        angles = parts[(parts[:, 1:] < 60).all(axis=1)] @ (DEGREE / 60.0 ** np.arange(3))
    else:
        angles = np.array([float(text) for text in _transposed(f"{written / units.angle_rad:.5f}")]) * units.angle_rad
    # As near to the reading as whole turns allow.
    transposed: Floats = value + signed_angle(sign * (angles[angles < math.tau] - written))
    return transposed


def _transposed(text: str) -> list[str]:
    places = (match.start() for match in re.finditer(r"(\d)(?=\d)(?!\1)", text))
    return [text[:at] + text[at + 1] + text[at] + text[at + 2 :] for at in places]
