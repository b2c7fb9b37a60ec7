"""The element <cov-mat>: the upper band of its group's covariance, by rows."""

from neupunkt.formats.gama.vocabulary import Attributes
from neupunkt.formats.values import parse_number
from neupunkt.messages import BadValueError, coded_n
from neupunkt.model.builder import NetworkBuilder


def read_covariance(builder: NetworkBuilder, attributes: Attributes, words: list[str], units: list[float]) -> None:
    """`units` has the signed size of one unit for each row of the group."""
    size, band = (int(parse_number(attributes[key])) for key in ("dim", "band"))
    if size != len(units):
        raise BadValueError(
            coded_n(
                "gama-covariance-size-differs",
                "<cov-mat> has dim {size}, but its group has {count} value. Correct dim.",
                "<cov-mat> has dim {size}, but its group has {count} values. Correct dim.",
                len(units),
                size=size,
            )
        )
    widths = [min(band + 1, size - row) for row in range(size)]
    if band < 0 or len(words) != sum(widths):
        raise BadValueError(
            coded_n(
                "gama-covariance-count-differs",
                "<cov-mat> needs {count} number for its dim and band, but has {found}.",
                "<cov-mat> needs {count} numbers for its dim and band, but has {found}.",
                sum(widths),
                found=len(words),
            )
        )
    builder.correlate_band([parse_number(word) for word in words], widths, units)
