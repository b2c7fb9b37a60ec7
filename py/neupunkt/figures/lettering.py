"""How much room a text takes in a figure, and how a long one is made to fit."""

import textwrap
import unicodedata
from functools import cache

from neupunkt.figures.palette import FONT_PX

LINE_PX = 1.3 * FONT_PX

_LONGEST_NAME = 32
# Shares of the font's size, in DejaVu Sans: the widest of the fonts that a system may choose.
_WIDTHS = {" .,:;'|Iijl": 0.32, "()-/frt": 0.41, "MWmw%@": 0.98}


def short(name: str) -> str:
    """Only a very long name is cut, and in the middle, since the names of a job differ at one of their ends."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"


def wrapped(phrase: str, characters: int) -> str:
    """In lines of about this length, and with no name broken."""
    words = " ".join(map(short, phrase.split()))
    return textwrap.fill(words, characters, break_long_words=False, break_on_hyphens=False)


def text_size(text: str) -> tuple[float, float]:
    """Width and height in pixels."""
    lines = text.split("\n")
    return FONT_PX * max(sum(map(_width, line)) for line in lines), LINE_PX * len(lines)


@cache
def _width(character: str) -> float:
    usual = 1.0 if unicodedata.east_asian_width(character) in "WF" else 0.74 if character.isupper() else 0.64
    return next((width for characters, width in _WIDTHS.items() if character in characters), usual)
