"""Standard deviations that nobody stated, and what the model simplifies in indirect observations."""

import math
from dataclasses import replace

import numpy as np

from neupunkt.arrays import Ints
from neupunkt.messages import Message, coded, coded_n, msg
from neupunkt.model.indirect import AuxiliaryTraverse
from neupunkt.model.network import Network
from neupunkt.model.precision import Default
from neupunkt.model.problems import Problem
from neupunkt.model.units import Units


def assumed_precision_warnings(network: Network, used_rows: Ints) -> list[Problem]:
    observations, settings = network.observations, network.settings
    unstated = used_rows[np.isnan(observations.sd[used_rows])]
    rows_by_default: dict[Default, list[int]] = {}
    for _, default, rows in observations.take(unstated).by_default():
        if settings.precision(default.key) is None:
            rows_by_default.setdefault(default, []).extend(unstated[rows].tolist())
    problems = []
    for default, lacking in rows_by_default.items():
        size = _size(default, settings.units)
        message = coded_n(
            "sd-assumed",
            "No standard deviation is stated for {count:,} {key} value, so {size} is assumed.",
            "No standard deviation is stated for {count:,} {key} values, so {size} is assumed.",
            len(lacking),
            key=default.key,
            size=size,
        )
        problems.append(replace(network.row_problem(min(lacking), message.then(_state_it(default, size))), points=()))
    return problems


def indirect_warnings(network: Network) -> list[Problem]:
    settings = network.settings
    problems: dict[str, Problem] = {}
    for indirect in network.indirect:
        if network.observations.off[indirect.first : indirect.first + indirect.size].all():
            continue
        for kind, _, sd, line in indirect.readings:
            if math.isnan(sd) and settings.precision(kind.default.key) is None and kind.name not in problems:
                size = _size(kind.default, settings.units)
                message = coded(
                    "sd-assumed",
                    "No standard deviation is stated for this {kind}, so {size} is assumed.",
                    kind=kind.label,
                    size=size,
                ).then(_state_it(kind.default, size))
                problems[kind.name] = replace(network.row_problem(indirect.first, message), line=line, points=())
        if settings.estimate_offset and isinstance(indirect, AuxiliaryTraverse):
            message = coded(
                "offset-once-on-hidden-line",
                "The estimated offset is applied once to this hidden line, and not to each of its sides. "
                "To estimate it rightly, enter the traverse with its break points.",
            )
            problems.setdefault("offset", network.row_problem(indirect.first, message))
    return list(problems.values())


def _size(default: Default, units: Units) -> str:
    """As the project text writes it."""
    size = units.show_small(default.assumed.constant, angular=default.angular).replace(" ", "")
    return f"{size}+{default.assumed.ppm:g}ppm" if default.assumed.ppm else size


def _state_it(default: Default, size: str) -> Message:
    return msg("State your own with a line such as: sd {key} {size}", key=default.key, size=size)
