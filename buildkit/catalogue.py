"""Gathers the marked sentences of the package into a gettext catalogue."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog
from babel.messages.pofile import write_po

from buildkit.common import PACKAGE, ROOT, BuildError, say

TEMPLATE = ROOT / "dist" / "neupunkt.pot"
# What the leading arguments of each function in neupunkt.messages.marking are.
MARKERS = {
    "msg": ("text",),
    "msg_n": ("text", "plural"),
    "msg_in": ("context", "text"),
    "coded": ("code", "text"),
    "coded_n": ("code", "text", "plural"),
    "tr": ("text",),
    "tr_n": ("text", "plural"),
    "tr_in": ("context", "text"),
}


class Marked(NamedTuple):
    path: str
    call: ast.Call
    text: str
    plural: str = ""
    context: str = ""
    code: str = ""

    @property
    def place(self) -> str:
        return f"{self.path}:{self.call.lineno}"


def marked_in(source: Path, tree: ast.AST) -> Iterator[Marked]:
    """Babel's own extractor would pass over a template that is no literal, and knows nothing of codes."""
    path = source.relative_to(PACKAGE).as_posix()
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and (roles := MARKERS.get(call.func.id)):
            literals = [node.value for node in call.args[: len(roles)] if isinstance(node, ast.Constant)]
            if len(literals) < len(roles):
                raise BuildError(f"{path}:{call.lineno}: {call.func.id} needs literal strings, or extraction fails.")
            yield Marked(path, call, **dict(zip(roles, map(str, literals), strict=True)))


def all_marked() -> list[Marked]:
    return [
        one for source in sorted(PACKAGE.rglob("*.py")) for one in marked_in(source, ast.parse(source.read_bytes()))
    ]


def template() -> Catalog:
    catalogue = Catalog(project="Neupunkt", charset="utf-8", header_comment="# The sentences of Neupunkt.")
    for one in all_marked():
        message = catalogue.add(
            (one.text, one.plural) if one.plural else one.text,
            locations=[(one.path, one.call.lineno)],
            auto_comments=[f"Problem {one.code}"] if one.code else [],
            context=one.context or None,
        )
        # Babel takes '95 % of' for a placeholder.
        message.flags.discard("python-format")
    return catalogue


if __name__ == "__main__":
    TEMPLATE.parent.mkdir(exist_ok=True)
    with TEMPLATE.open("wb") as file:
        write_po(file, gathered := template(), width=120)
    say(f"Wrote {len(gathered):,} messages to {TEMPLATE}")
