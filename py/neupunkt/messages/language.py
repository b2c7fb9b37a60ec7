"""The language in force. A front door sets it for the length of one request."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gettext import NullTranslations as Catalogue

# None is the English of the source, which needs no catalogue and so no gettext.
_catalogue: ContextVar["Catalogue | None"] = ContextVar("catalogue", default=None)


@contextmanager
def speaking(catalogue: "Catalogue | None") -> Iterator[None]:
    token = _catalogue.set(catalogue)
    try:
        yield
    finally:
        _catalogue.reset(token)


def translated(template: str, context: str = "") -> str:
    if (catalogue := _catalogue.get()) is None:
        return template
    return catalogue.pgettext(context, template) if context else catalogue.gettext(template)


def translated_for(count: int, singular: str, plural: str) -> str:
    if (catalogue := _catalogue.get()) is None:
        return singular if count == 1 else plural
    return catalogue.ngettext(singular, plural, count)
