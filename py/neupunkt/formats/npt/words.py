"""A line of the project text as words."""

import re
from collections.abc import Collection

from neupunkt.messages import BadValueError, Listing, Message, coded, listing, msg, quoted
from neupunkt.model.phrasing import as_word as as_word
from neupunkt.model.spelling import lookalikes

# A quote or a hash counts only at the start of a word, so that 3" and PT#1 need no care.
_WORD = re.compile(r'(#.*)|"((?:[^"]|"")*)"(?=\s|$)|(\S+)')


def split(line: str) -> list[str]:
    if '"' not in line and "#" not in line:
        return line.split()
    words = []
    for comment, in_quotes, plain in _WORD.findall(line):
        if plain.startswith('"'):
            raise BadValueError(
                coded(
                    "unclosed-quotation",
                    "The quotation mark before {text} is not closed. Add one after the name.",
                    text=quoted(plain[1:]),
                )
            )
        if not comment:
            words.append(plain or in_quotes.replace('""', '"'))
    return words


def spans(line: str) -> list[tuple[int, int]]:
    """Where each word begins and ends."""
    return [match.span() for match in _WORD.finditer(line) if not match[1]]


def hint(word: str, allowed: Collection[str]) -> Message:
    """The sentence that follows the refusal of an unknown word."""
    alike = lookalikes(word, allowed) or [
        known for known in allowed if len(word) > 2 and word.lower().startswith(known)
    ]
    if alike:
        return msg("Did you mean '{meant}'?", meant=alike[0])
    return msg("Expected {allowed}.", allowed=listing(allowed, None, "or"))


class Words:
    """The words after a line's keyword, taken from left to right."""

    def __init__(self, words: list[str], example: str | Message) -> None:
        self.words = words
        self.example = example
        self.position = 1

    def __bool__(self) -> bool:
        return self.position < len(self.words)

    def peek(self, ahead: int = 0) -> str:
        position = self.position + ahead
        return self.words[position] if position < len(self.words) else ""

    def take(self, expected: Message) -> str:
        """`expected` is a noun phrase, for the case that the line has ended."""
        if self.position >= len(self.words):
            raise self._ended_before(expected)
        self.position += 1
        return self.words[self.position - 1]

    def take_values(self, most: int) -> list[str]:
        """As many as follow, which may be none."""
        first = self.position
        while self.position - first < most and self.at_value():
            self.position += 1
        return self.words[first : self.position]

    def choose(self, allowed: Collection[str]) -> str:
        if self.position >= len(self.words):
            raise self._ended_before(listing(allowed, None, "or"))
        word = self.words[self.position]
        if word.lower() not in allowed:
            message = coded("unknown-word", "{word} is not known here.", word=quoted(word))
            raise BadValueError(message.then(hint(word, allowed), self._pattern()))
        self.position += 1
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
            message = coded("surplus-word", "{word} is one word too many.", word=quoted(self.peek()))
            raise BadValueError(message.then(self._pattern()))

    def _pattern(self) -> Message:
        return msg("The line goes like this: {example}", example=self.example)

    def _ended_before(self, expected: Message | Listing) -> BadValueError:
        return BadValueError(
            coded(
                "line-ends-early",
                "The line ends where {expected} should follow. Write it like this: {example}",
                expected=expected,
                example=self.example,
            )
        )
