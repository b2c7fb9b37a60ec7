"""Standard deviations that nobody stated."""

from dataclasses import replace

import numpy as np

from neupunkt.arrays import Ints
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, counted
from neupunkt.model.settings import ANGULAR_DEFAULTS, ASSUMED_PRECISIONS


def assumed_precision_warnings(network: Network, used_rows: Ints) -> list[Problem]:
    observations, settings = network.observations, network.settings
    unstated = used_rows[np.isnan(observations.sd[used_rows])]
    rows_by_key: dict[str, list[int]] = {}
    for kind, rows in observations.take(unstated).by_kind():
        by_length = ~np.isnan(observations.length[unstated[rows]])
        for key, own in ((kind.default_key, rows[~by_length]), ("levelling", rows[by_length])):
            if len(own) and settings.precision(key) is None:
                rows_by_key.setdefault(key, []).extend(unstated[own].tolist())
    problems = []
    for key, lacking in rows_by_key.items():
        assumed = ASSUMED_PRECISIONS[key]
        size = settings.units.show_small(assumed.constant, angular=key in ANGULAR_DEFAULTS).replace(" ", "")
        size += f"+{assumed.ppm:g}ppm" if assumed.ppm else ""
        message = (
            f"No standard deviation is stated for {counted(len(lacking), f'{key} value')}, so {size} is assumed. "
            f"State your own with a line such as: sd {key} {size}"
        )
        problems.append(replace(network.row_problem(min(lacking), message), points=()))
    return problems
