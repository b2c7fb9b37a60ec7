"""The functions that mark English for the catalogue. Their templates must be literals, or extraction misses them."""

from collections.abc import Hashable

from neupunkt.messages.language import translated, translated_for
from neupunkt.messages.message import Coded, Message


def msg(template: str, /, **arguments: Hashable) -> Message:
    return Message(template, tuple(arguments.items()))


def msg_n(singular: str, plural: str, count: int, /, **arguments: Hashable) -> Message:
    """Both forms may use `{count}`."""
    return Message(singular, (("count", int(count)), *arguments.items()), plural)


def msg_in(context: str, template: str, /, **arguments: Hashable) -> Message:
    """For a word or two that another language may render differently elsewhere, such as 'line' or 'scale'."""
    return Message(template, tuple(arguments.items()), context=context)


def coded(code: str, template: str, /, **arguments: Hashable) -> Coded:
    return Coded(template, tuple(arguments.items()), code=code)


def coded_n(code: str, singular: str, plural: str, count: int, /, **arguments: Hashable) -> Coded:
    return Coded(singular, (("count", int(count)), *arguments.items()), plural, code=code)


def tr(template: str, /, **arguments: object) -> str:
    return translated(template).format_map(arguments)


def tr_n(singular: str, plural: str, count: int, /, **arguments: object) -> str:
    return translated_for(int(count), singular, plural).format(count=int(count), **arguments)


def tr_in(context: str, template: str, /, **arguments: object) -> str:
    return translated(template, context).format_map(arguments)


def verbatim(text: str) -> Message:
    """For where a message is needed and the text has no language: a user's header, a unit, a keyword."""
    return Message("{text}", (("text", text),))
