"""A geodesist finds each thing by the word of a textbook, and approximate coordinates go by one name."""

import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
GLOSSARY = DOCS / "glossary.md"
REQUIRED = (
    "a posteriori", "a priori", "additive constant", "approximate coordinates", "arc-to-chord", "auxiliary traverse",
    "chi-square", "cofactor", "confidence ellipse", "convergence", "curvature and refraction", "danger circle",
    "data snooping", "datum defect", "design matrix", "external reliability", "face", "global test",
    "helmert transformation", "indirect observation", "inner constraints", "inseparable observations",
    "internal reliability", "minimal detectable bias", "normal equations", "orientation unknown", "pope's tau test",
    "redundancy number", "relative ellipse", "resection", "s-transformation", "set of directions", "standard ellipse",
    "standardized residual", "variance component", "variance factor",
)  # fmt: skip
OTHER_NAMES = re.compile(
    r"\b(?:start(?:ing)?|rough|provisional|initial) (?:coordinates?|values?|heights?|positions?)\b"
)


def words_of(text):
    """In lower case and on one line, also across the lines of a comment or of a literal."""
    return " ".join(re.sub(r"[*#\"]|//", " ", text.lower()).split())


def entries():
    """By heading: the meaning, and where it shows."""
    found = re.findall(
        r"^### ([^\n]*)\n\n(.*?)\n\n(.*?)(?:\n\n|\Z)", GLOSSARY.read_text("utf-8"), re.MULTILINE | re.DOTALL
    )
    return {heading: (meaning, where) for heading, meaning, where in found}


def section(page, anchor):
    """Down to the next heading of its rank or above. Without an anchor, the whole page."""
    text = re.sub(r"^```.*?^```", "", (DOCS / page).read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    for heading in re.finditer(r"^(#+) (.*)", text, re.MULTILINE):
        if not anchor or anchor == re.sub(r"[^\w -]", "", heading[2].lower()).replace(" ", "-"):
            return heading[0] + re.split(rf"^#{{1,{len(heading[1])}}} ", text[heading.end() :], flags=re.MULTILINE)[0]
    return ""


def test_the_glossary_has_the_terms_of_the_textbooks():
    headings = words_of(", ".join(entries()))
    assert [term for term in REQUIRED if not re.search(rf"\b{term}\b", headings)] == []


@pytest.mark.parametrize("heading", entries())
def test_an_entry_has_its_german_and_leads_to_a_section_of_the_help_that_uses_the_term(heading):
    meaning, where = entries()[heading]
    assert re.match(r"\*[^*]+\* \S", meaning)
    ((page, anchor),) = re.findall(r"\]\(([^)#]+)#?([^)]*)\)", where)
    left_out = tomllib.loads((ROOT / "web/src/learn/help.toml").read_text("utf-8"))["left-out"]
    assert not {"glossary", page.removesuffix(".md")} & set(left_out) and page != GLOSSARY.name
    explanation = words_of(section(page, anchor))
    assert [term for term in heading.lower().split(", ") if term not in explanation] == []


def test_only_the_glossary_has_other_names_for_approximate_coordinates():
    suffixes = (".md", ".py", ".npt", ".ts", ".tsx", ".toml")
    folders = (DOCS, ROOT / "web/src", ROOT / "py/neupunkt")
    files = [ROOT / "README.md", *(file for folder in folders for file in folder.rglob("*") if file.suffix in suffixes)]
    found = {
        file.relative_to(ROOT).as_posix(): names
        for file in files
        if (names := OTHER_NAMES.findall(words_of(file.read_text("utf-8"))))
    }
    assert {"starting values", "starting coordinates", "rough coordinates"} <= set(found.pop("docs/glossary.md"))
    assert found == {}
