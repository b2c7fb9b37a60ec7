"""Arguments of messages: lists, and pieces of the user's input."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal

from neupunkt.messages.marking import tr, tr_n


@dataclass(frozen=True)
class Listing:
    """`str` gives 'A, B and C' in the language in force. `more` counts the items that are not named."""

    items: tuple[Hashable, ...]
    more: int
    last: Literal["and", "or", ",", ";"]

    def __str__(self) -> str:
        words, separator = list(map(str, self.items)), "; " if self.last == ";" else ", "
        if self.more:
            named = separator.join(words)
            if self.last == "or":
                return tr_n("{named} or {count} more", "{named} or {count} more", self.more, named=named)
            return tr_n("{named} and {count} more", "{named} and {count} more", self.more, named=named)
        if len(words) < 2 or self.last in ",;":
            return separator.join(words)
        if self.last == "or":
            return tr("{others} or {last}", others=", ".join(words[:-1]), last=words[-1])
        return tr("{others} and {last}", others=", ".join(words[:-1]), last=words[-1])

    def __len__(self) -> int:
        return len(self.items) + self.more


def listing(items: Iterable[Hashable], most: int | None = 8, last: Literal["and", "or", ",", ";"] = "and") -> Listing:
    """Of names or messages, cut short after `most`."""
    everything = tuple(items)
    named = everything[:most]
    return Listing(named, len(everything) - len(named), last)


def quoted(text: str) -> str:
    """A piece of the user's input, short and on one line."""
    shown = "".join(character if character.isprintable() else "?" for character in text[:40])
    return f"'{shown}{'…' if len(text) > len(shown) else ''}'"
