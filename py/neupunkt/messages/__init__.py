"""What the user is told."""

from collections.abc import Iterable


class BadValueError(ValueError):
    """A fault whose line the raiser does not know. The reader catches it and adds the line."""


def listing(words: Iterable[str], most: int | None = 8, last: str = "and") -> str:
    """'A, B and C', cut short after `most`."""
    items = list(words)
    if most is not None and len(items) > most:
        return f"{', '.join(items[:most])} {last} {len(items) - most} more"
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def quoted(text: str) -> str:
    """A piece of the user's input for a message, short and on one line."""
    shown = "".join(character if character.isprintable() else "?" for character in text[:40])
    return f"'{shown}{'…' if len(text) > len(shown) else ''}'"
