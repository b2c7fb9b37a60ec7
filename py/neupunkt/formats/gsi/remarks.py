"""What is said once of a GSI file, however many of its lines it concerns."""

from collections.abc import Callable
from dataclasses import dataclass, field

from neupunkt.formats.fieldbook.book import FieldBook
from neupunkt.messages import Coded, coded, coded_n, listing


def coordinates_may_be_cut(line_count: int) -> Coded:
    return coded_n(
        "gsi-coordinates-may-be-cut",
        "GSI-8 has room for eight digits, so large coordinates may have lost their first ones ({count:,} line).",
        "GSI-8 has room for eight digits, so large coordinates may have lost their first ones ({count:,} lines).",
        line_count,
    )


def corrections_taken_as_applied(line_count: int) -> Coded:
    return coded_n(
        "gsi-corrections-taken-as-applied",
        "The ppm and the prism constant are taken to be in the distances already ({count:,} line).",
        "The ppm and the prism constant are taken to be in the distances already ({count:,} lines).",
        line_count,
    )


@dataclass
class Remarks:
    # For each of the notes above, the lines that it concerns.
    notes: dict[Callable[[int], Coded], set[int]] = field(default_factory=dict)
    # Each with its first line.
    unknown_codes: dict[str, int] = field(default_factory=dict)
    unknown_words: dict[int, int] = field(default_factory=dict)

    def note(self, message_for: Callable[[int], Coded], line: int) -> None:
        self.notes.setdefault(message_for, set()).add(line)

    def write_into(self, book: FieldBook) -> None:
        for message_for, lines in self.notes.items():
            book.remark(message_for(len(lines)), min(lines), "note")
        if self.unknown_codes:
            message = coded(
                "gsi-unknown-codes",
                "Code records other than 2, 21 and 3 are not used: {codes}. "
                "If one of them begins a station, change its word 41 to 21.",
                codes=listing(self.unknown_codes),
            )
            book.remark(message, min(self.unknown_codes.values()), "warning")
        if self.unknown_words:
            message = coded(
                "gsi-unknown-words",
                "Words that are not known, and so not used: {words}.",
                words=listing(sorted(self.unknown_words)),
            )
            book.remark(message, min(self.unknown_words.values()), "warning")
