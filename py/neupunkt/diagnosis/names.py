"""The clues of a slip in a name."""

from neupunkt.arrays import Ints
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem


def name_doubts(network: Network, rows: Ints, attempt: Attempt) -> list[Problem]:
    """They are told with a result, and with a refusal too."""
    return []
