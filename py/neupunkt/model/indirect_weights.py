"""The weights of the rows that hidden lines and eccentric set-ups stand for."""

import math
from dataclasses import replace

import numpy as np

from neupunkt.messages import BadValueError
from neupunkt.model.builder import require_positive_definite
from neupunkt.model.indirect import AuxiliaryTraverse, IndirectObservation, derived_covariance
from neupunkt.model.network import CovarianceBlock, Network
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.model.settings import ASSUMED_PRECISIONS, Settings


def weighed(network: Network) -> Network:
    """They follow from the settings, so this is called again whenever the defaults or `hidden_lines` change."""
    if not network.indirect:
        return network
    settings, observations = network.settings, network.observations
    sd, off, firsts = observations.sd.copy(), observations.off.copy(), {detour.first for detour in network.indirect}
    blocks = [block for block in network.blocks if block.first not in firsts]
    for detour in network.indirect:
        block = CovarianceBlock(detour.first, derived_covariance(detour, settings))
        try:
            require_positive_definite(block.matrix)
        except BadValueError:
            message = "The standard deviations of these readings differ too much to be combined. Check them."
            raise ProblemError(network.row_problem(detour.first, message, "error")) from None
        sd[block.rows] = np.sqrt(block.matrix.diagonal())
        if isinstance(detour, AuxiliaryTraverse):
            off[detour.first] = detour.off or settings.hidden_lines == "directions"
        if detour.size > 1 and (settings.hidden_lines == "rigorous" or not isinstance(detour, AuxiliaryTraverse)):
            blocks.append(block)
    blocks.sort(key=lambda block: block.first)
    return replace(network, observations=replace(observations, sd=sd, off=off), blocks=tuple(blocks))


def moved_indirect(detour: IndirectObservation, rows: int, own: Settings, joined: Settings) -> IndirectObservation:
    """For a joined project, in which it keeps the defaults of its own file."""
    readings = []
    for reading in detour.readings:
        precision = own.precision(reading.kind.name)
        differs = math.isnan(reading.sd) and precision != joined.precision(reading.kind.name)
        readings.append(reading._replace(sd=precision.at(reading.value)) if precision and differs else reading)
    return replace(detour, first=detour.first + rows, readings=tuple(readings))


def indirect_warnings(network: Network) -> list[Problem]:
    settings, problems = network.settings, {}
    for detour in network.indirect:
        if network.observations.off[detour.first : detour.first + detour.size].all():
            continue
        for kind, _, sd, line in detour.readings:
            if math.isnan(sd) and settings.precision(kind.name) is None and kind.name not in problems:
                assumed = ASSUMED_PRECISIONS[kind.name]
                size = settings.units.show_small(assumed.constant, angular=kind.angular).replace(" ", "")
                size += f"+{assumed.ppm:g}ppm" if assumed.ppm else ""
                message = (
                    f"No standard deviation is stated for this {kind.label}, so {size} is assumed. "
                    f"State your own with a line such as: sd {kind.name} {size}"
                )
                problems[kind.name] = replace(network.row_problem(detour.first, message), line=line, points=())
        if settings.estimate_offset and isinstance(detour, AuxiliaryTraverse):
            message = (
                "The estimated offset is applied once to this hidden line, and not to each of its sides. "
                "To estimate it rightly, enter the traverse with its break points."
            )
            problems.setdefault("offset", network.row_problem(detour.first, message))
    return list(problems.values())
