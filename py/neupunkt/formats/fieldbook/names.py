"""Gives names back the leading zeros that a format of fixed width loses."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from neupunkt.formats.fieldbook.book import FieldBook, LevelRun, LevelSetup, Setup, StaffReading
from neupunkt.messages import coded_n
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem


def with_leading_zeros(book: FieldBook, other_networks: Sequence[Network]) -> FieldBook:
    """7 becomes 007 if the other files have that name, and neither 7 nor 07."""
    names = {name for other in other_networks for name in other.names}
    spellings = Counter(name.lstrip("0") for name in names)
    padded = {
        bare: name
        for name in names
        if (bare := name.lstrip("0")) != name and spellings[bare] == 1 and bare in book.unpadded_names
    }
    if not padded:
        return book
    lines = {line for bare in padded for line in book.unpadded_names[bare]}
    message = coded_n(
        "leading-zeros-restored",
        "{format} cannot tell leading zeros from padding, so names take them from the other files ({count:,} line).",
        "{format} cannot tell leading zeros from padding, so names take them from the other files ({count:,} lines).",
        len(lines),
        format=book.format_name,
    )
    return replace(_renamed(book, padded), remarks=[Problem(message, min(lines), "note", book.source), *book.remarks])


def _renamed(book: FieldBook, new_names: Mapping[str, str]) -> FieldBook:
    def named(name: str) -> str:
        return new_names.get(name, name)

    def staves(readings: list[StaffReading]) -> list[StaffReading]:
        return [replace(reading, point=named(reading.point)) for reading in readings]

    def setup_renamed(setup: Setup) -> Setup:
        shots = [replace(shot, target=named(shot.target)) for shot in setup.shots]
        return replace(setup, station=named(setup.station), shots=shots)

    def run_renamed(run: LevelRun) -> LevelRun:
        setups = [
            LevelSetup(staves(setup.backsights), staves(setup.foresights), staves(setup.intermediates))
            for setup in run.setups
        ]
        return replace(run, setups=setups)

    return replace(
        book,
        setups=list(map(setup_renamed, book.setups)),
        level_runs=list(map(run_renamed, book.level_runs)),
        positions=[replace(position, name=named(position.name)) for position in book.positions],
    )
