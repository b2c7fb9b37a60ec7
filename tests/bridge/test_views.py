"""The views as the page gets them."""

import json
import re

import pytest

from support.bridge import MAP, ask
from support.bridge import view as blocks_of
from support.surveys import mesh

LEVELLING = "point A height 10 fixed\nsd dh 1mm\nstation A\ndh B 1\ndh C 2\nstation B\ndh C 1.002"


@pytest.mark.parametrize("name", ["<b>x</b>", "<a href=javascript:alert(1)>y</a>", "</style><script>"])
def test_markup_in_names_stays_text_in_every_figure_and_the_report(name):
    ask("compute", text=mesh(6, 1).text(f"title {name}", f"note {name}").replace("P4", f'"{name}"'))
    views = [ask("view", id=view["id"], point=name, settings={}, theme="dark") for view in ask("catalogue")["views"]]
    figures = [ask("map", **MAP)["figure"]]
    figures += [figure for view in views for block in view["blocks"] for figure in block.get("figures", ())]
    plotted = json.dumps([(figure["data"], figure["layout"]) for figure in figures])
    studies = [{"id": view["id"], "point": name, "settings": {}} for view in ask("catalogue")["views"]]
    for output in (plotted, ask("report", studies=studies)["html"]):
        assert name not in output and name.replace("<", "&lt;").replace(">", "&gt;") in output


@pytest.mark.parametrize("text", [LEVELLING, "point A 0 0 fixed\npoint B 3 4 fixed\nstation A\ndist B 5", "nonsense"])
def test_every_view_answers_or_says_why_not_whatever_its_settings(text):
    ask("compute", text=text, fresh=True)
    for entry in ask("catalogue")["views"]:
        view = ask("view", id=entry["id"], point="B", settings={}, theme="light")
        assert view["blocks"]
        for junk in (1e300, [None, "x"], "\0", {}):
            settings = {control["id"]: junk for control in view["controls"]}
            assert ask("view", id=entry["id"], point="B", settings=settings, theme="light")["blocks"]


@pytest.mark.parametrize("view_id", ["blunders", "reliability", "budget", "fixed-rays", "working"])
def test_a_view_marks_every_line_that_it_cites(view_id):
    survey = mesh(6, 1, fixed=4)
    text = survey.text() + "\n".join(["station P4", *survey.stations["P4"][:3], "dist P0 5 off"])
    ask("compute", text=text)
    blocks, pieces = blocks_of(view_id, "P4", station="0"), []
    for block in blocks:
        pieces += [("", block)] * (block["type"] == "text")
        pieces += [pair for row in block.get("rows", ()) for pair in zip(block["headers"], row, strict=True)]
    cited = []
    for header, piece in pieces:
        piece = piece if isinstance(piece, dict) else {"text": piece}
        if lines := re.findall(r"\d+" if header == "Line" else r"\bline (\d+)", piece["text"]):
            assert piece.get("citesLines"), piece
            cited += lines
    assert cited and {text.split("\n")[int(line) - 1].split()[0] for line in cited} <= {"dir", "dist", "angle"}
