"""Sorts a network's rows into the groups of Gama XML. A covariance cannot reach from one group into another."""

from dataclasses import dataclass, field

from neupunkt.formats.gama.vocabulary import GROUP_OF
from neupunkt.messages import coded
from neupunkt.model.kinds import KINDS, Kind
from neupunkt.model.network import Network
from neupunkt.model.problems import ProblemError


@dataclass
class Group:
    """Each record is one element: a row, or the components of a vector or of observed coordinates."""

    element: str
    records: list[list[int]] = field(default_factory=list)


def groups_of(network: Network, rows: list[int]) -> list[Group]:
    observations = network.observations
    kinds = [KINDS[code] for code in observations.kind.tolist()]
    stations, setups, ends = observations.station.tolist(), observations.setup.tolist(), observations.ends.tolist()
    block_of = {row: block.first for block in network.blocks for row in block.rows.tolist()}
    key_of_block = _block_keys(network, kinds, set(rows))
    groups: dict[object, Group] = {}
    last_key: dict[str, object] = {}
    key: object
    for position, row in enumerate(rows):
        kind, element = kinds[row], GROUP_OF[kinds[row]]
        earlier = groups[last_key[element]].records[-1] if element in last_key else [-1]
        if element in ("vectors", "coordinates"):
            is_same = earlier[-1] == rows[position - 1] and ends[earlier[0]] == ends[row]
            if is_same and all(kinds[component] is not kind for component in earlier):
                earlier.append(row)
                continue
            is_tied = row in block_of and block_of[row] in map(block_of.get, earlier)
            key = last_key[element] if is_tied else row
        elif row in block_of:
            key = key_of_block[block_of[row]]
        elif kind.oriented:
            key = ("set", setups[row])
        elif element == "obs":
            key = last_key[element] if earlier[0] >= 0 and stations[earlier[0]] == stations[row] else row
        else:
            key = element
        groups.setdefault(key, Group(element)).records.append([row])
        last_key[element] = key
    return list(groups.values())


def _block_keys(network: Network, kinds: list[Kind], kept: set[int]) -> dict[int, object]:
    keys: dict[int, object] = {}
    for block in network.blocks:
        rows = [row for row in block.rows.tolist() if row in kept]
        setups = {int(network.observations.setup[row]) for row in rows if kinds[row].oriented}
        if len(setups) > 1 or len({GROUP_OF[kinds[row]] for row in rows}) > 1:
            message = coded(
                "gama-covariance-across-groups",
                "Gama XML cannot say that the {observation} is correlated with another set or kind. "
                "For a hidden line, add 'hidden-lines uncorrelated'. Otherwise remove the covariance.",
                observation=network.describe(rows[0]),
            )
            raise ProblemError(network.row_problem(rows[0], message, "error"))
        keys[block.first] = ("set", *setups) if setups else block.first
    return keys
