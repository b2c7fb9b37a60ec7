"""Names that may be slips of the pen."""

from collections.abc import Iterable
from os.path import commonprefix

from neupunkt.messages import Message, listing, msg

# Among numbered points, many names are one digit apart, and that says nothing.
_MOST_HINTED = 3


def lookalikes(name: str, names: Iterable[str]) -> list[str]:
    """Those that differ only in case, or failing that, in one character or one swap."""
    folded = name.casefold()
    others = [other for other in names if other != name and abs(len(other) - len(name)) <= 1]
    same_letters = [other for other in others if other.casefold() == folded]
    if same_letters or len(name) < 2:
        return same_letters
    return [other for other in others if _one_slip_apart(folded, other.casefold())]


def spelling_hint(name: str, names: Iterable[str]) -> Message | None:
    """A sentence to follow a message, if there are a few lookalikes."""
    alike = lookalikes(name, names)
    if not 0 < len(alike) <= _MOST_HINTED:
        return None
    return msg("Is {name} a slip for {others}?", name=name, others=listing(alike, None, "or"))


def _one_slip_apart(first: str, second: str) -> bool:
    same = len(commonprefix([first, second]))  # noqa: RUF071
    first, second = first[same:], second[same:]
    swapped = first[:2] == second[1::-1] and first[2:] == second[2:]
    return swapped or first[1:] in (second[1:], second) or first == second[1:]
