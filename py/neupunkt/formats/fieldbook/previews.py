"""What the previews of a field book share."""

import math

from neupunkt.messages.numbers import trimmed

MOST_ROWS = 500


def cell(value: float, decimals: int, at_least: int = 0) -> str:
    return "" if math.isnan(value) else trimmed(value, decimals, at_least)
