"""Changes single words of a line of the project text, and leaves its comment and its columns where they are."""

from neupunkt.formats.npt.context import Context
from neupunkt.formats.npt.lines import find, words_of
from neupunkt.formats.npt.reader import conventions, read_npt
from neupunkt.formats.npt.words import spans
from neupunkt.messages import BadValueError, coded


def line_changed(number: int) -> BadValueError:
    return BadValueError(
        coded("line-changed", "Line {line} has changed since the result was computed. Try again.", line=number)
    )


def line_of(lines: list[str], number: int, keywords: tuple[str, ...]) -> tuple[int, list[str]]:
    """The index and the words of a line that a result has named."""
    index = number - 1
    words = words_of(lines[index]) if 0 <= index < len(lines) else []
    if not words or words[0] not in keywords:
        raise line_changed(number)
    return index, words


def context_at(lines: list[str], index: int) -> Context:
    """The units and axes that hold on this line."""
    return conventions("\n".join(lines), "\n".join(lines[:index]))


def written(line: str) -> list[str]:
    """The words with their quotes and their case."""
    return [line[start:end] for start, end in spans(line)]


def with_word(line: str, position: int, word: str) -> str:
    """A run of blanks after the word gives way, so that the next column stays in its place."""
    start, end = spans(line)[position]
    rest = line[end:].lstrip(" ")
    gap = len(line) - end - len(rest)
    if gap > 1 and rest.strip():
        gap = max(gap + end - start - len(word), 2)
    return f"{line[:start]}{word}{' ' * gap}{rest}"


def with_words(line: str, first: int, stop: int, words: str = "") -> str:
    """In place of those from `first` to before `stop`. The keyword cannot be among them."""
    places = spans(line)
    if first == stop or not words:
        return f"{line[: places[first - 1][1]]}{'  ' if words else ''}{words}{line[places[stop - 1][1] :]}"
    return f"{line[: places[first][0]]}{words}{line[places[stop - 1][1] :]}"


def appended(line: str, words: str) -> str:
    """After the last word, and before any comment."""
    count = len(spans(line))
    return with_words(line, count, count, words)


def indent_of(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def commented_out(line: str) -> str:
    return f"{indent_of(line)}# {line.lstrip()}"


def is_under_covariance(lines: list[str], index: int) -> bool:
    """Whether a `covariance` counts back to the values of this line, so that none of them may go."""
    below = next((found for found in find(lines, "covariance") if found > index), None)
    if below is None:
        return False
    numbers = read_npt("\n".join(lines)).observations.line
    between = int(((numbers > index + 1) & (numbers <= below)).sum())
    return context_at(lines, below).number(words_of(lines[below])[1]) > between
