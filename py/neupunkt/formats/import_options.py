"""What a file leaves open, and how the user settles it: in a dialog, by an option or by a keyword argument."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from neupunkt.messages import listing, quoted
from neupunkt.model.problems import Problem, ProblemError, Severity
from neupunkt.model.units import LengthUnit


class ImportOption(NamedTuple):
    """`options` maps each answer to its label."""

    summary: str
    options: Mapping[str, str]


# Each key is also an option of the command line and a keyword of `read`.
IMPORT_OPTIONS = {
    "angle_unit": ImportOption(
        "what decimal angles without a unit are; packed is d.mmss",
        {"gon": "Gon", "deg": "Decimal degrees", "packed": "Packed d.mmss"},
    ),
    "length_unit": ImportOption(
        "what lengths without a unit are", {"m": "Metres", "ft": "International feet", "usft": "US survey feet"}
    ),
    "foot": ImportOption(
        "which foot a file in feet means",
        {"international": "International foot (0.3048 m)", "us": "US survey foot (1200/3937 m)"},
    ),
    "order": ImportOption(
        "where X and Y, or the first and second coordinate, point",
        {"east-north": "East, then north", "north-east": "North, then east"},
    ),
    "sd_angle_unit": ImportOption(
        "the unit of a table's angular standard deviations",
        {"mgon": "mgon", "cc": "cc (0.1 mgon)", "arcsec": "Arc seconds", "gon": "Gon", "deg": "Degrees"},
    ),
    "sd_length_unit": ImportOption(
        "the unit of a table's linear standard deviations", {"mm": "mm", "cm": "cm", "m": "m", "ft": "Feet"}
    ),
    "decimal": ImportOption(
        "the decimal mark of a table", {"comma": "A comma: 1,234 is about one", "point": "A point: 1,234 is 1234"}
    ),
    "listed_points": ImportOption(
        "what the points of a list without a column 'fixed' are",
        {"fixed": "Fixed control", "weighted": "Weighted control", "start": "Starting values only"},
    ),
    "gsi_points": ImportOption(
        "what the station coordinates and stored points of a GSI file are",
        {"start": "Starting values only", "fixed": "Fixed control", "ignore": "Leave them out"},
    ),
    "gsi_repeats": ImportOption(
        "which coordinates count when a GSI file stores a point more than once",
        {"first": "The first", "last": "The last"},
    ),
    "starnet_layout": ImportOption(
        "the layout of a STAR*NET file that has neither .2D nor .3D", {"2d": "2D", "3d": "3D"}
    ),
    "starnet_angles": ImportOption(
        "the order of an angle's stations in a STAR*NET file without .ORDER",
        {"at-from-to": "At, from, to", "from-at-to": "From, at, to"},
    ),
    "encoding": ImportOption(
        "the code page of a file that is not Unicode",
        {
            "cp1252": "Western European",
            "cp1250": "Central European",
            "cp1251": "Cyrillic",
            "cp1253": "Greek",
            "cp1254": "Turkish",
            "cp1257": "Baltic",
            "cp850": "DOS",
        },
    ),
}
# The answer for a table's column stands under this prefix and the column's header.
COLUMN = "column="


@dataclass(frozen=True)
class Question:
    """It stops the reading unless it has an `answer` or an `assumed` one."""

    key: str
    source: str | None
    line: int | None
    text: str
    options: Mapping[str, str]
    answer: str | None
    assumed: str | None
    severity: Severity

    @property
    def id(self) -> str:
        """An answer under this id holds for this file, and one under `key` for all."""
        return f"{self.key}@{self.source or ''}"

    @property
    def is_open(self) -> bool:
        return self.answer is None and self.assumed is None


class Preview(NamedTuple):
    """A table that shows how a file was understood. The first `text_columns` are words."""

    caption: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


@dataclass
class ImportContext:
    """One reading of some files: the user's answers, the questions that came up, and what was understood."""

    answers: Mapping[str, str] = field(default_factory=dict)
    asker: Literal["page", "command", "python"] = "python"
    # The file being read.
    source: str | None = None
    questions: dict[str, Question] = field(default_factory=dict)
    previews: list[Preview] = field(default_factory=list)
    # Answers that follow from the purpose of the reading, and are never asked for.
    settled: Mapping[str, str] = field(default_factory=dict)
    reports_unused: bool = True

    def __post_init__(self) -> None:
        for key, answer in self.answers.items():
            if key in IMPORT_OPTIONS and answer not in IMPORT_OPTIONS[key].options:
                allowed = listing(IMPORT_OPTIONS[key].options, None, "or")
                raise ProblemError(f"{key} cannot be {quoted(str(answer))}. Use {allowed}.")

    def ask(
        self,
        key: str,
        text: str,
        line: int | None = None,
        *,
        among: Mapping[str, str] | Iterable[str] | None = None,
        assumed: str | None = None,
        severity: Severity = "warning",
    ) -> str:
        """The answer. While there is none, the first option stands in, so that one pass finds all questions."""
        if key in self.settled:
            return self.settled[key]
        identifier = f"{key}@{self.source or ''}"
        question = self.questions.get(identifier)
        if question is None or (assumed is None and question.assumed is not None):
            if isinstance(among, Mapping):
                options = dict(among)
            else:
                options = {value: IMPORT_OPTIONS[key].options[value] for value in among or IMPORT_OPTIONS[key].options}
            given = self.given(key)
            answer = given if given in options else None
            question = Question(key, self.source, line, text, options, answer, assumed, severity)
            self.questions[identifier] = question
        return question.answer or question.assumed or next(iter(question.options))

    def is_open(self, key: str) -> bool:
        question = self.questions.get(f"{key}@{self.source or ''}")
        return question is not None and question.is_open

    def given(self, key: str) -> str | None:
        return self.answers.get(f"{key}@{self.source or ''}") or self.answers.get(key)

    def foot(self, line: int | None) -> LengthUnit:
        if self.given("foot") is None and self.given("length_unit") in ("ft", "usft"):
            return self.length_unit(line)
        text = "Lengths are in feet, but the file does not say which foot. The two differ by 2 mm in a kilometre."
        return "usft" if self.ask("foot", text, line) == "us" else "ft"

    def length_unit(self, line: int | None, severity: Severity = "note") -> LengthUnit:
        """For lengths that state no unit."""
        answer = self.ask("length_unit", "No unit of length is stated.", line, assumed="m", severity=severity)
        return "m" if answer == "m" else "ft" if answer == "ft" else "usft"

    def problem(self, question: Question) -> Problem | None:
        """What to tell the user of a question that has no answer."""
        if question.answer is not None:
            return None
        if question.assumed is None:
            message = f"{question.text} {self._remedy('Settle it with', question.key, question.options)}"
            return Problem(message.strip(), question.line, "error", question.source)
        others = [value for value in question.options if value != question.assumed]
        label = question.options[question.assumed]
        message = f"{question.text} Assumed: {label}. {self._remedy('If not, use', question.key, others)}"
        return Problem(message.strip(), question.line, question.severity, question.source)

    def unused_answers(self) -> list[Problem]:
        """An option that changes nothing may leave its user believing that it did."""
        asked = {question.key for question in self.questions.values() if question.answer is not None}
        if "length_unit" in asked:
            asked.add("foot")
        return [
            Problem(f"{self._spelled(key, [answer])} was not used: no file leaves that open.", severity="warning")
            for key, answer in self.answers.items()
            if key not in asked and self.asker != "page" and self.reports_unused
        ]

    def _remedy(self, opening: str, key: str, values: Iterable[str]) -> str:
        return "" if self.asker == "page" else f"{opening} {self._spelled(key, list(values))}."

    def _spelled(self, key: str, values: list[str]) -> str:
        header = key.removeprefix(COLUMN)
        if self.asker == "command":
            choices = "|".join(values)
            return f'--column "{header}={choices}"' if header != key else f"--{key.replace('_', '-')} {choices}"
        choices = listing(map(repr, values), None, "or")
        return f"columns={{{header!r}: {choices}}}" if header != key else f"{key}={choices}"
