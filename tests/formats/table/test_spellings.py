"""One network, written in all the ways that people and programs write tables."""

import pytest

from neupunkt.model.network import Role
from support.problems import the, values
from support.samples import GON, OBSERVATIONS, POINTS, places, read, rows, site_workbook

PLACES = {"A": (1000, 2000, None), "007": (1400, 2000, None), "Tür 3": (1350, 2400, None), "P": (None, None, None)}


ROWS = [
    ("dir", "P A", 0),
    ("dist", "P A", 234.309),
    ("dir", "P 007", 282.3255),
    ("dist", "P 007", 266.268),
    ("dir", "P Tür 3", 182.2465),
]


def german(text):
    for english, word in [
        ("point", "Punktnummer"),
        ("east", "Rechtswert (m)"),
        ("north", "HOCHWERT in m"),
        ("fixed", "fest"),
        ("yes", "ja"),
        (",no", ",nein"),
        ("station", "Standpunkt"),
        ("target", "Zielpunkt"),
        ("sd ", "σ "),
        ("direction", "Richtung"),
        ("distance", "Strecke"),
    ]:
        text = text.replace(english, word)
    return text.replace(",", ";").replace(".", ",")


def in_columns(text, align):
    return "".join("  ".join(align(cell, 20) for cell in line.split(",")).rstrip() + "\n" for line in text.splitlines())


SPELLINGS = {
    "plain": lambda text: text,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "bare CR": lambda text: text.replace("\n", "\r").rstrip(),
    "german": german,
    "declared separator": lambda text: "sep=;\n" + text.replace(",", ";"),
    "title and empty rows": lambda text: "Yard, east part\n\n# 3 May\n" + text.replace("\n", "\n,,,\n\n"),
    "quoted": lambda text: "".join('"' + line.replace(",", '", "') + '"\n' for line in text.splitlines()),
    "station once": lambda text: text.replace("\nP,007", "\n,007").replace("\nP,Tür", "\n,Tür"),
    "empty margins": lambda text: "".join(f",{line},,\n" for line in text.splitlines()),
    "left-aligned": lambda text: in_columns(text, str.ljust),
    "right-aligned": lambda text: in_columns(text, str.rjust),
    "markdown": lambda text: "".join(f"| {line.replace(',', ' | ')} |\n" for line in text.splitlines()),
    "capitals": lambda text: text.split("\n")[0].upper().replace(" ", "_") + "\n" + text.partition("\n")[2],
}


def assert_is_the_yard(network):
    assert places(network) == PLACES
    assert rows(network) == ROWS
    assert network.observations.sd == pytest.approx([GON / 1e3, 0.003] * 2 + [GON / 1e3])
    assert network.observations.setup_count == 1
    assert [point.roles[0] for point in network.points] == [Role.FIXED] * 3 + [Role.NEW]


@pytest.mark.parametrize("spelled", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_network(spelled):
    assert_is_the_yard(read(spelled(POINTS), spelled(OBSERVATIONS)))


def test_both_lists_in_one_text_or_workbook():
    assert_is_the_yard(read(POINTS + "\n" + OBSERVATIONS))
    assert_is_the_yard(read(site_workbook()))


def test_another_code_page():
    data = "point,east,north,fixed\nKříž,1,2,yes\n".encode("cp1250")
    assert "--encoding" in str(values(the(read(data).problems, "encoding-unstated"))["option"])
    assert read(data, encoding="cp1250").names == ["Kříž"]
