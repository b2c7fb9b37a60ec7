"""A sentence with its arguments, not yet in any language."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, Self

from neupunkt.messages.language import translated, translated_for


@dataclass(frozen=True)
class Message:
    """`str` renders it in the language in force. With a `plural`, the argument `count` chooses the form."""

    template: str
    arguments: tuple[tuple[str, Hashable], ...] = ()
    plural: str = ""
    context: str = ""
    sequel: tuple["Message", ...] = ()

    def __str__(self) -> str:
        arguments: dict[str, Any] = dict(self.arguments)
        if self.plural:
            template = translated_for(arguments["count"], self.template, self.plural)
        else:
            template = translated(self.template, self.context)
        return " ".join([template.format_map(arguments), *map(str, self.sequel)])

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def then(self, *sentences: "Message | None") -> Self:
        """With further whole sentences after it. None adds nothing."""
        return replace(self, sequel=(*self.sequel, *filter(None, sentences)))


@dataclass(frozen=True)
class Coded(Message):
    """The message of a problem. A released code keeps its meaning, whatever becomes of the wording."""

    code: str = ""
