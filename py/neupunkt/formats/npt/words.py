"""A line of the project text as words, and a name as a word."""

import re
from collections.abc import Collection

from neupunkt.messages import BadValueError, listing, quoted
from neupunkt.model.spelling import lookalikes

# A quote or a hash counts only at the start of a word, so that 3" and PT#1 need no care.
_WORD = re.compile(r'(#.*)|"((?:[^"]|"")*)"(?=\s|$)|(\S+)')
_PLAIN_NAME = re.compile(r'[^\s#"]\S*')


def split(line: str) -> list[str]:
    if '"' not in line and "#" not in line:
        return line.split()
    words = []
    for comment, in_quotes, plain in _WORD.findall(line):
        if plain.startswith('"'):
            raise BadValueError(f"The quotation mark before {quoted(plain[1:])} is not closed. Add one after the name.")
        if not comment:
            words.append(plain or in_quotes.replace('""', '"'))
    return words


def spans(line: str) -> list[tuple[int, int]]:
    """Where each word begins and ends."""
    return [match.span() for match in _WORD.finditer(line) if not match[1]]


def as_word(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else '"' + name.replace('"', '""') + '"'


def unknown_word(word: str, allowed: Collection[str], place: str) -> BadValueError:
    alike = lookalikes(word, allowed) or [
        known for known in allowed if len(word) > 2 and word.lower().startswith(known)
    ]
    remedy = f"Did you mean '{alike[0]}'?" if alike else f"Expected {listing(allowed, None, 'or')}."
    return BadValueError(f"{quoted(word)} is not known {place}. {remedy}")


class Words:
    """The words after a line's keyword, taken from left to right."""

    def __init__(self, words: list[str], example: str) -> None:
        self.words = words
        self.example = example
        self.position = 1

    def __bool__(self) -> bool:
        return self.position < len(self.words)

    def peek(self, ahead: int = 0) -> str:
        position = self.position + ahead
        return self.words[position] if position < len(self.words) else ""

    def take(self, what: str) -> str:
        if self.position >= len(self.words):
            raise BadValueError(f"The line ends where {what} should follow. Write it like this: {self.example}")
        self.position += 1
        return self.words[self.position - 1]

    def choose(self, allowed: Collection[str]) -> str:
        word = self.take(listing(allowed, None, "or"))
        if word.lower() not in allowed:
            raise BadValueError(f"{unknown_word(word, allowed, 'here')} The line goes like this: {self.example}")
        return word.lower()

    def accept(self, word: str) -> bool:
        found = self.peek().lower() == word
        self.position += found
        return found

    def at_value(self) -> bool:
        """Whether a number follows, or the dash of a missing one, or the ? of a planned one."""
        word = self.peek()
        return bool(word) and word[0] in "0123456789+-−–.,?"

    def end(self) -> None:
        if self:
            raise BadValueError(f"{quoted(self.peek())} is one word too many. The line goes like this: {self.example}")
