"""What an imported survey needs but its files cannot say."""

from dataclasses import replace

import numpy as np

from neupunkt.formats.npt.notation import precision_word
from neupunkt.messages import Coded, coded, listing
from neupunkt.model.formulas import EARTH_RADIUS_M
from neupunkt.model.kinds import IS_RANGED, IS_VERTICAL_ANGLE
from neupunkt.model.network import Network
from neupunkt.model.precision import DEFAULTS
from neupunkt.model.problems import Problem
from neupunkt.model.settings import USUAL_REFRACTION

_NOTICEABLE_M = 0.001


def with_flat_earth_stated(network: Network) -> Network:
    """With a warning, if the earth's curvature would show in the heights."""
    observations = network.observations
    if network.settings.refraction is not None or not IS_VERTICAL_ANGLE[observations.kind].any():
        return network
    longest_m = float(np.nan_to_num(observations.value[IS_RANGED[observations.kind]]).max(initial=0))
    drop_m = (1 - USUAL_REFRACTION) * longest_m**2 / (2 * EARTH_RADIUS_M)
    if drop_m < _NOTICEABLE_M:
        return network
    message = coded(
        "flat-earth-assumed",
        "The earth is taken as flat. On the longest sight, curvature and refraction make {drop_mm:.0f} mm of "
        "height. If the zenith angles are as measured, add the line 'curvature on' to the project text.",
        drop_mm=drop_m * 1e3,
    )
    return _warned(network, message)


def with_defaults_written(network: Network, program: str) -> Network:
    """The assumed standard deviations become lines of the project text, in place of those that `program` keeps."""
    settings = network.settings
    needed = {default.key for _, default, _ in network.observations.by_default()}
    assumed = [default for key, default in DEFAULTS.items() if key in needed and not settings.precision(key)]
    if not assumed:
        return network
    sizes = [
        f"{default.key} {precision_word(default.assumed, settings.units, angular=default.angular)}"
        for default in assumed
    ]
    message = coded(
        "defaults-outside-file",
        "{program} keeps default standard errors and centring outside the data file. Assumed: {defaults}. "
        "Put your own, and any centring errors, into the 'sd' lines of the project text.",
        program=program,
        defaults=listing(sizes, None),
    )
    precisions = {**settings.precisions, **{default.key: default.assumed for default in assumed}}
    return _warned(replace(network, settings=replace(settings, precisions=precisions)), message)


def _warned(network: Network, message: Coded) -> Network:
    return replace(network, problems=(*network.problems, Problem(message, severity="warning")))
