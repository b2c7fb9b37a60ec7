"""A language in which every letter is circled, so that English that bypassed the catalogue stands out."""

import gettext
import io
import re
import string
from functools import cache

from babel.messages.mofile import write_mo

from buildkit.catalogue import template

_CIRCLED = str.maketrans(string.ascii_uppercase + string.ascii_lowercase, "".join(map(chr, range(0x24B6, 0x24EA))))


def circled(text):
    """Placeholders stay as they are."""
    pieces = re.split(r"(\{[^{}]*\}|%\(\w+\)s)", text)
    return "".join(piece if index % 2 else piece.translate(_CIRCLED) for index, piece in enumerate(pieces))


@cache
def pseudo_language():
    """Made the way of a real one: extracted, translated, compiled, and loaded by gettext."""
    catalogue, compiled = template(), io.BytesIO()
    for message in catalogue:
        if message.id:
            message.string = tuple(map(circled, message.id)) if message.pluralizable else circled(message.id)
    write_mo(compiled, catalogue)
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
