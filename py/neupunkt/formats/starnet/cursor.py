"""Where the reading stands, and what all records that measure have in common."""

from collections.abc import Sequence

from neupunkt.formats.starnet.measures import Measure, read_measures
from neupunkt.formats.starnet.options import Options
from neupunkt.formats.starnet.survey import Entry, Place, Survey
from neupunkt.messages import BadValueError, coded, msg, quoted
from neupunkt.model import kinds
from neupunkt.model.kinds import Kind

ADD_THE_END = msg("Add it, and check that the file is whole.")


class Cursor:
    def __init__(self, options: Options, survey: Survey, is_3d_at_first: bool) -> None:
        self.options, self.survey = options, survey
        self.is_3d_at_first = is_3d_at_first
        # Whether a line depended on that.
        self.needed_layout = False
        self.place: Place = (0, 0)
        # The line's description.
        self.label = ""

    def is_3d(self) -> bool:
        self.needed_layout |= self.options.is_3d is None
        return self.is_3d_at_first if self.options.is_3d is None else self.options.is_3d

    def distance_and_vertical(self) -> list[Kind]:
        if not self.is_3d():
            return [kinds.DISTANCE]
        return [kinds.DISTANCE, kinds.LEVELLED] if self.options.is_delta else [kinds.SLOPE, kinds.ZENITH]

    def measures(self, wanted: Sequence[Kind], words: list[str]) -> list[Measure]:
        is_3d = (not all(kind.horizontal_angle for kind in wanted) or "/" in "".join(words)) and self.is_3d()
        return read_measures(wanted, words, self.options, is_3d=is_3d)

    def add(
        self,
        measures: Sequence[Measure],
        station: str,
        target: str,
        backsight: str | float | None = None,
        *,
        place: Place | None = None,
        set_number: int = 0,
    ) -> None:
        """`place` is for what was measured on an earlier line."""
        for measure in measures:
            is_angle = measure.kind.form == "angle"
            # A distance to the backsight itself is written with an angle of zero.
            if not (is_angle and backsight == target and measure.value == 0 and len(measures) > 1):
                entry = Entry(
                    place or self.place, measure, station, target, backsight if is_angle else None, set_number
                )
                self.survey.entries.append(entry)


def nothing_more(words: list[str]) -> None:
    if words:
        raise BadValueError(
            coded(
                "starnet-item-count",
                "{item} is one item too many. Remove it, or put a # before it.",
                item=quoted(words[0]),
            )
        )
