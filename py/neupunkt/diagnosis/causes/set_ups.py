"""Which observations were booked together, and so share a slip in a name or a height."""

from dataclasses import dataclass, field

import numpy as np

from neupunkt.arrays import Ints
from neupunkt.model.kinds import IS_POSITION
from neupunkt.model.network import Network


@dataclass(frozen=True)
class SetUp:
    station: int
    rows: tuple[int, ...] = field(repr=False)

    @property
    def array(self) -> Ints:
        return np.array(self.rows, dtype=np.intp)


class SetUps:
    """A set-up is a run of rows at one station, up to the next set. A slip may also run through all its set-ups."""

    def __init__(self, network: Network, rows: Ints) -> None:
        observations = self._observations = network.observations
        is_direct = ~IS_POSITION[observations.kind]
        for indirect in network.indirect:
            is_direct[indirect.first : indirect.first + indirect.size] = False
        rows = self._rows = rows[is_direct[rows]]
        self._stations, sets = observations.station[rows], observations.setup[rows]
        begins = np.diff(self._stations, prepend=-1) != 0
        visit, directions = np.cumsum(begins), np.flatnonzero(sets >= 0)
        begins[directions[1:]] |= (np.diff(sets[directions]) != 0) & (np.diff(visit[directions]) == 0)
        self._labels = np.cumsum(begins)

    def __len__(self) -> int:
        return int(self._labels.max(initial=0))

    def of_rows(self, rows: Ints) -> list[SetUp]:
        """Those that hold the rows, in their order. Each is followed by all of its station together."""
        places = np.searchsorted(self._rows, rows)
        places = places[np.append(self._rows, -1)[places] == rows]
        found: list[SetUp] = []
        for label, station in dict(
            zip(self._labels[places].tolist(), self._stations[places].tolist(), strict=True)
        ).items():
            both = (self._labels == label, self._stations == station)
            found += (SetUp(station, tuple(self._rows[chosen].tolist())) for chosen in both)
        return list(dict.fromkeys(found))

    def sighting(self, point: int) -> Ints:
        """The rows that have it as target or backsight."""
        sighted = self._observations.ends[self._rows, 1:] == point
        rows: Ints = self._rows[sighted.any(axis=1) & (self._stations != point)]
        return rows
