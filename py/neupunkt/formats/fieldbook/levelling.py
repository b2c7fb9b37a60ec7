"""The staff readings of a level, as height differences."""

from statistics import fmean
from typing import NamedTuple

from neupunkt.formats.fieldbook.book import LevelRun, LevelSetup, StaffReading
from neupunkt.formats.fieldbook.previews import MOST_ROWS, cell
from neupunkt.formats.import_context import Preview, file_label
from neupunkt.messages import BadValueError, coded, listing, tr, tr_n
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.kinds import LEVELLED
from neupunkt.model.units import Units

# The two height differences of one set-up should agree far better than this.
_APART_M = 0.002


class HeightDifference(NamedTuple):
    back: str
    fore: str
    dh_m: float
    length_m: float
    # NaN unless both staves were read twice.
    first_less_second_m: float


def add_level_setups(setups: list[LevelSetup], builder: NetworkBuilder) -> list[HeightDifference]:
    differences: list[HeightDifference] = []
    for setup in setups:
        builder.line = setup.readings[0].line
        if not setup.is_complete:
            if setup.backsights:
                message = coded(
                    "level-without-foresight", "This set-up of the level has no foresight, so it is left out."
                )
            else:
                message = coded(
                    "level-without-backsight", "This set-up of the level has no backsight, so it is left out."
                )
            builder.report(message, "warning")
            continue
        sighted = filter(None, [setup.foresights, *([reading] for reading in setup.intermediates)])
        try:
            differences.extend(_add_difference(setup.backsights, fores, builder) for fores in sighted)
        except BadValueError as error:
            builder.report(error)
    return differences


def check_shared_points(runs: list[LevelRun], builder: NetworkBuilder) -> None:
    """Levels number the turning points of each run afresh."""
    first_run: dict[str, int] = {}
    shared = dict.fromkeys(
        reading.point
        for number, run in enumerate(runs)
        for setup in run.setups
        for reading in setup.readings
        if first_run.setdefault(reading.point, number) != number
    )
    if shared:
        message = coded(
            "level-runs-share-points",
            "Several levelling lines pass through {points}. Each name is taken as one point. "
            "Rename turning points that only share a number.",
            points=listing(shared),
        )
        builder.report(message, "warning", 1)


def level_preview(differences: list[HeightDifference], source: str | None, units: Units) -> Preview:
    rows = [
        [
            difference.back,
            difference.fore,
            cell(difference.dh_m / units.length_m, 5, 5),
            cell(difference.length_m / units.length_m, 1, 1),
            cell(difference.first_less_second_m / units.small_length_m, units.small_length_decimals + 1),
        ]
        for difference in differences[:MOST_ROWS]
    ]
    headers = [
        tr("From"),
        tr("To"),
        tr("dh [{unit}]", unit=units.length),
        tr("Length [{unit}]", unit=units.length),
        tr("First − second [{unit}]", unit=units.small_length),
    ]
    caption = tr_n(
        "{file}: {count:,} levelled height difference",
        "{file}: {count:,} levelled height differences",
        len(differences),
        file=file_label(source),
    )
    return Preview(caption, headers, rows, 2)


def _add_difference(backs: list[StaffReading], fores: list[StaffReading], builder: NetworkBuilder) -> HeightDifference:
    for readings in (backs, fores):
        if readings[0].point != readings[-1].point:
            raise BadValueError(
                coded(
                    "staff-readings-name-two-points",
                    "The two readings of one staff name {first} and {second}. Is a line missing, or a name wrong?",
                    first=readings[0].point,
                    second=readings[-1].point,
                )
            )
    dh_m = fmean(reading.staff_m for reading in backs) - fmean(reading.staff_m for reading in fores)
    length_m = fmean(reading.sight_m for reading in backs) + fmean(reading.sight_m for reading in fores)
    apart_m = NAN
    if len(backs) == len(fores) == 2:
        apart_m = (backs[0].staff_m - fores[0].staff_m) - (backs[1].staff_m - fores[1].staff_m)
    if abs(apart_m) > _APART_M:
        message = coded(
            "level-readings-disagree",
            "The two height differences of this set-up differ by {size}. Check them.",
            size=builder.settings.units.show_small_length(abs(apart_m)),
        )
        builder.report(message, "warning")
    builder.observe(LEVELLED, backs[0].point, fores[0].point, dh_m, length=length_m if length_m > 0 else NAN)
    return HeightDifference(backs[0].point, fores[0].point, dh_m, length_m, apart_m)
