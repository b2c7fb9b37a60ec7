"""The weights of the rows that hidden lines and eccentric set-ups stand for."""

import math
from dataclasses import replace

import numpy as np

from neupunkt.messages import BadValueError, coded
from neupunkt.model.builder import require_positive_definite
from neupunkt.model.indirect import AuxiliaryTraverse, IndirectObservation, derived_covariance
from neupunkt.model.network import CovarianceBlock, Network
from neupunkt.model.problems import ProblemError
from neupunkt.model.settings import Settings


def weighed(network: Network) -> Network:
    """They follow from the settings, so this is called again whenever the defaults or `hidden_lines` change."""
    if not network.indirect:
        return network
    settings, observations = network.settings, network.observations
    sd, off, firsts = observations.sd.copy(), observations.off.copy(), {indirect.first for indirect in network.indirect}
    blocks = [block for block in network.blocks if block.first not in firsts]
    for indirect in network.indirect:
        block = CovarianceBlock(indirect.first, derived_covariance(indirect, settings))
        try:
            require_positive_definite(block.matrix)
        except BadValueError:
            message = coded(
                "indirect-sds-too-unequal",
                "The standard deviations of these readings differ too much to be combined. Check them.",
            )
            raise ProblemError(network.row_problem(indirect.first, message, "error")) from None
        sd[block.rows] = np.sqrt(block.matrix.diagonal())
        if isinstance(indirect, AuxiliaryTraverse):
            off[indirect.first] = indirect.off or settings.hidden_lines == "directions"
        if indirect.size > 1 and (settings.hidden_lines == "rigorous" or not isinstance(indirect, AuxiliaryTraverse)):
            blocks.append(block)
    blocks.sort(key=lambda block: block.first)
    return replace(network, observations=replace(observations, sd=sd, off=off), blocks=tuple(blocks))


def moved_indirect(indirect: IndirectObservation, rows: int, before: Settings, joined: Settings) -> IndirectObservation:
    """For a joined project, in which it keeps the defaults of its own file."""
    readings = []
    for reading in indirect.readings:
        precision = before.precision(reading.kind.default.key)
        differs = math.isnan(reading.sd) and precision != joined.precision(reading.kind.default.key)
        readings.append(reading._replace(sd=precision.at(reading.value)) if precision and differs else reading)
    return replace(indirect, first=indirect.first + rows, readings=tuple(readings))
