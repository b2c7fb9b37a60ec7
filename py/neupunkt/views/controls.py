"""The inputs of a view, as the page reads them. A change goes into the view's settings under `id`."""

from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

Json: TypeAlias = "bool | float | str | Sequence[Json] | Mapping[str, Json] | None"


class Option(TypedDict):
    value: str
    label: str


class Slider(TypedDict):
    type: Literal["slider"]
    id: str
    label: str
    value: float
    min: float
    max: float
    step: float
    unit: str


class Choice(TypedDict):
    type: Literal["choice"]
    id: str
    label: str
    value: str
    options: list[Option]


class Toggle(TypedDict):
    type: Literal["toggle"]
    id: str
    label: str
    value: bool


class Entry(TypedDict):
    """One line of text, or several."""

    type: Literal["text", "lines"]
    id: str
    label: str
    value: str
    placeholder: str


class Steps(TypedDict):
    """Back and forth through a construction. `value` counts from 1."""

    type: Literal["steps"]
    id: str
    label: str
    value: int
    captions: list[str]


Control = Slider | Choice | Toggle | Entry | Steps
