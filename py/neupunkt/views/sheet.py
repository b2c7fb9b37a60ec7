"""A view as it is being filled: its controls, and its text, figures and tables from top to bottom."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from neupunkt.adjustment.result import Result
from neupunkt.diagnosis.selection import plan_point
from neupunkt.figures.drawing import Picture
from neupunkt.messages import coded, tr_in
from neupunkt.model.edits import Edit
from neupunkt.model.problems import Problem, ProblemError, Remedy
from neupunkt.views.controls import Choice, Control, Entry, Json, Option, Slider, Steps, Toggle


@dataclass(frozen=True)
class Download:
    name: str
    mime: str
    content: bytes


@dataclass(frozen=True)
class Action:
    """A button. It edits the text, opens a project text, saves a file or changes settings."""

    label: str
    edit: Edit | None = None
    open: str | None = None
    download: Download | None = None
    settings: Mapping[str, Json] | None = None


@dataclass(frozen=True)
class Cell:
    """Pointing at it shows the explanation, and lights up the cells at `sources` (row, column)."""

    text: str
    explanation: str = ""
    sources: Sequence[tuple[int, int]] = ()
    action: Action | None = None
    strong: bool = False
    # The text is the number of a line of the project text, or names one as 'line 12'. The page links it.
    cites_lines: bool = False


def line_cell(line: int) -> str | Cell:
    """Empty for what has no line."""
    return Cell(str(line), cites_lines=True) if line else ""


@dataclass(frozen=True)
class Text:
    text: str
    tone: Literal["heading", "plain", "warning", "code"] = "plain"
    # As for a cell.
    cites_lines: bool = False


@dataclass(frozen=True)
class Figures:
    pictures: Sequence[Picture]


@dataclass(frozen=True)
class Grid:
    """The first `text_columns` are words, and the rest numbers."""

    caption: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    text_columns: int = 1


@dataclass(frozen=True)
class Buttons:
    actions: Sequence[Action]


Block = Text | Figures | Grid | Buttons


@dataclass
class Sheet:
    """Each control returns its value. Settings may come from a stranger's link, so a bad one gives the default."""

    title: str
    last_result: Result | None
    point_name: str | None = None
    settings: Mapping[str, object] = field(default_factory=dict)
    intro: str = ""
    citation: str = ""
    controls: list[Control] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    # Why the view could not be completed, for callers that must fail then.
    refusal: tuple[Problem, ...] = ()

    @property
    def result(self) -> Result:
        if self.last_result is None:
            raise ProblemError(
                coded("result-needed", "This needs an adjusted project. The list of problems says what is missing.")
            )
        return self.last_result

    @property
    def point(self) -> int:
        """The selected point, which must have an ellipse."""
        if self.point_name is None:
            raise ProblemError(coded("point-needed", "Select an adjusted point on the map or in the table."))
        return plan_point(self.result, self.point_name)

    def slider(
        self, key: str, label: str, default: float, low: float, high: float, step: float, unit: str = ""
    ) -> float:
        value = _number(self.settings.get(key))
        value = min(max(default if value is None else value, low), high)
        self.controls.append(
            Slider(type="slider", id=key, label=label, value=value, min=low, max=high, step=step, unit=unit)
        )
        return value

    def choice(self, key: str, label: str, options: Mapping[str, str], default: str | None = None) -> str:
        """`options` maps each value to its label. The first is the default unless another is named."""
        given = self.settings.get(key)
        value = given if isinstance(given, str) and given in options else default or next(iter(options))
        listed = [Option(value=option, label=text) for option, text in options.items()]
        self.controls.append(Choice(type="choice", id=key, label=label, value=value, options=listed))
        return value

    def toggle(self, key: str, label: str, *, default: bool = False) -> bool:
        given = self.settings.get(key)
        value = given if isinstance(given, bool) else default
        self.controls.append(Toggle(type="toggle", id=key, label=label, value=value))
        return value

    def entry(self, key: str, label: str, default: str = "", placeholder: str = "", *, lines: bool = False) -> str:
        given = self.settings.get(key)
        value = given if isinstance(given, str) else default
        self.controls.append(
            Entry(type="lines" if lines else "text", id=key, label=label, value=value, placeholder=placeholder)
        )
        return value

    def steps(self, captions: Sequence[str], key: str = "step") -> int:
        """The step of a construction, counted from 1. At first it is complete."""
        value = int(min(max(_number(self.settings.get(key)) or len(captions), 1), len(captions)))
        label = tr_in("drawing", "Construction")
        self.controls.append(Steps(type="steps", id=key, label=label, value=value, captions=list(captions)))
        return value

    def dragged(self, key: str) -> tuple[float, float] | None:
        """Where the handle of this setting was dragged, if it was."""
        given = self.settings.get(key)
        x, y = map(_number, given) if isinstance(given, list | tuple) and len(given) == 2 else (None, None)
        return None if x is None or y is None else (x, y)

    def heading(self, text: str) -> None:
        self.blocks.append(Text(text, "heading"))

    def say(self, text: str, *, cites_lines: bool = False) -> None:
        self.blocks.append(Text(text, cites_lines=cites_lines))

    def warn(self, text: str) -> None:
        self.blocks.append(Text(text, "warning"))

    def code(self, text: str) -> None:
        self.blocks.append(Text(text, "code"))

    def figures(self, *pictures: Picture) -> None:
        """Side by side where there is room."""
        self.blocks.append(Figures(pictures))

    def grid(
        self, caption: str, headers: Sequence[str], rows: Sequence[Sequence[str | Cell]], text_columns: int = 1
    ) -> None:
        self.blocks.append(Grid(caption, headers, rows, text_columns))

    def buttons(self, *actions: Action) -> None:
        self.blocks.append(Buttons(actions))

    def remedies(self, remedies: Sequence[Remedy]) -> None:
        if remedies:
            self.buttons(*(Action(str(remedy.label), remedy.edit) for remedy in remedies))


def _number(value: object) -> float | None:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    # False for NaN too.
    return float(value) if abs(value) < 1e15 else None
