"""Sorts the staff readings of a digital level into runs and set-ups."""

from neupunkt.formats.fieldbook.book import LevelRun, LevelSetup, StaffReading

BACK, FORE, INTERMEDIATE, SET_OUT, SECOND_BACK, SECOND_FORE = 331, 332, 333, 334, 335, 336
STAFF_WORDS = (BACK, FORE, INTERMEDIATE, SET_OUT, SECOND_BACK, SECOND_FORE)


class Levelling:
    """The readings of a set-up may come in any order. It ends when one of its back or fore readings comes again."""

    def __init__(self, runs: list[LevelRun]) -> None:
        self.runs = runs
        # The back and fore readings of the present set-up, by their word.
        self._taken: dict[int, StaffReading] = {}
        self._has_complete_setup = False

    @property
    def has_begun(self) -> bool:
        """Whether the level has anything to derive heights from."""
        return bool(self._taken) or self._has_complete_setup

    def begin_run(self) -> None:
        self.runs.append(LevelRun())
        self._taken = {}

    def add(self, index: int, reading: StaffReading) -> None:
        if not self.runs:
            self.begin_run()
        setups = self.runs[-1].setups
        if not setups or index in self._taken:
            setups.append(LevelSetup())
            self._taken = {}
        setup = setups[-1]
        if index in (INTERMEDIATE, SET_OUT):
            setup.intermediates.append(reading)
        else:
            self._taken[index] = reading
            setup.backsights = [self._taken[word] for word in (BACK, SECOND_BACK) if word in self._taken]
            setup.foresights = [self._taken[word] for word in (FORE, SECOND_FORE) if word in self._taken]
        self._has_complete_setup |= setup.is_complete
