"""Standard deviations that the user gives beside the files. They replace the files' own defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from neupunkt.formats.values import checked_default, parse_centring_error, parse_precision
from neupunkt.messages import BadValueError, coded, listing, quoted
from neupunkt.model.indirect_weights import weighed
from neupunkt.model.network import Network
from neupunkt.model.precision import DEFAULTS, Precision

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
                defaults.centring_m[_CENTRING[key]] = parse_centring_error(str(text))
            elif default := DEFAULTS.get(key):
                defaults.precisions[key] = checked_default(default, parse_precision(str(text), angular=default.angular))
            else:
                raise BadValueError(
                    coded(
                        "unknown-sd-key",
                        "There is no standard deviation for {key}. Use {keys}.",
                        key=quoted(key),
                        keys=listing(KEYS, None, "or"),
                    )
                )
        return defaults

    def applied(self, network: Network) -> Network:
        changes: dict[str, Any] = {"precisions": {**network.settings.precisions, **self.precisions}, **self.centring_m}
        settings = replace(network.settings, **changes)
        return network if settings == network.settings else weighed(replace(network, settings=settings))
