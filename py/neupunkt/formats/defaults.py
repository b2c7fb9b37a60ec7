"""Standard deviations that the user gives beside the files. They replace the files' own defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from neupunkt.formats.values import parse_precision, parse_quantity
from neupunkt.messages import BadValueError, listing, quoted
from neupunkt.model.indirect_weights import weighed
from neupunkt.model.network import Network
from neupunkt.model.precision import DEFAULTS, Precision

GROWING = ("distance", "slope", "vector")
_CENTRING = {"centring-instrument": "centring_instrument_m", "centring-target": "centring_target_m"}
KEYS = (*DEFAULTS, *_CENTRING)


@dataclass(frozen=True)
class Defaults:
    precisions: dict[str, Precision] = field(default_factory=dict)
    # By the name of the setting.
    centring_m: dict[str, float] = field(default_factory=dict)

    @classmethod
    def parse(cls, texts: Mapping[str, str]) -> Self:
        """From such as {"distance": "1mm+1ppm"}."""
        defaults = cls()
        for key, text in texts.items():
            if key in _CENTRING:
                error_m = defaults.centring_m[_CENTRING[key]] = parse_quantity(str(text), angular=False)
                if not 0 <= error_m < 1e3:
                    raise BadValueError("A centring error is zero or a small length, such as 1mm.")
            elif key in DEFAULTS:
                precision = defaults.precisions[key] = parse_precision(str(text), angular=DEFAULTS[key].angular)
                if precision.ppm and key not in GROWING:
                    raise BadValueError(f"Only distances and vectors take a part in ppm. Give {key} a plain length.")
            else:
                raise BadValueError(
                    f"There is no standard deviation for {quoted(key)}. Use {listing(KEYS, None, 'or')}."
                )
        return defaults

    def applied(self, network: Network) -> Network:
        changes: dict[str, Any] = {"precisions": {**network.settings.precisions, **self.precisions}, **self.centring_m}
        settings = replace(network.settings, **changes)
        return network if settings == network.settings else weighed(replace(network, settings=settings))
