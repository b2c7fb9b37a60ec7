"""What an imported survey needs but its files cannot say."""

from dataclasses import replace

import numpy as np

from neupunkt.formats.npt.notation import precision_word
from neupunkt.messages import listing
from neupunkt.model.formulas import EARTH_RADIUS_M
from neupunkt.model.kinds import DISTANCE, SLOPE, ZENITH
from neupunkt.model.network import Network
from neupunkt.model.precision import DEFAULTS
from neupunkt.model.problems import Problem
from neupunkt.model.settings import USUAL_REFRACTION

_NOTICEABLE_M = 0.001


def with_assumptions_stated(network: Network, *, write_defaults: bool) -> Network:
    """With `write_defaults`, the assumed standard deviations become lines of the project text."""
    network = _with_defaults(network) if write_defaults else network
    observations = network.observations
    lengths = observations.value[np.isin(observations.kind, (SLOPE.code, DISTANCE.code))]
    longest_m = float(np.nan_to_num(lengths).max(initial=0))
    drop_m = (1 - USUAL_REFRACTION) * longest_m**2 / (2 * EARTH_RADIUS_M)
    if network.settings.refraction is not None or drop_m < _NOTICEABLE_M or ZENITH.code not in observations.kind:
        return network
    message = (
        f"The earth is taken as flat. On the longest sight, curvature and refraction make {drop_m * 1e3:.0f} mm of "
        "height. If the zenith angles are as measured, add the line 'curvature on' to the project text."
    )
    return replace(network, problems=(*network.problems, Problem(message, severity="warning")))


def _with_defaults(network: Network) -> Network:
    observations, settings = network.observations, network.settings
    needed = set()
    for kind, rows in observations.take(np.isnan(observations.sd)).by_kind():
        lengths = observations.length[np.isnan(observations.sd)][rows]
        needed |= {kind.default.key if np.isnan(length) else "levelling" for length in np.unique(lengths)}
    assumed = {
        key: own
        for key, own in ((key, default.assumed) for key, default in DEFAULTS.items())
        if key in needed and not settings.precision(key)
    }
    if not assumed:
        return network
    sizes = [
        f"{key} {precision_word(own, settings.units, angular=DEFAULTS[key].angular)}" for key, own in assumed.items()
    ]
    message = (
        f"STAR*NET keeps default standard errors and centring outside the data file. Assumed: {listing(sizes, None)}. "
        "Put your own, and any centring errors, into the 'sd' lines of the project text."
    )
    settings = replace(settings, precisions={**settings.precisions, **assumed})
    return replace(network, settings=settings, problems=(*network.problems, Problem(message, severity="warning")))
