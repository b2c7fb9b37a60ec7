"""The report as HTML."""

import re
from html import escape

import neupunkt
from neupunkt.figures.network_map import ellipse_statement
from neupunkt.messages.language import speaking
from neupunkt.report.conventions import conventions
from neupunkt.report.document import network_report, report_html
from neupunkt.views import VIEWS, show
from neupunkt.views.sheet import Grid
from support.pseudo_language import circled, pseudo_language
from support.small_projects import TRILATERATION
from support.surveys import mesh, solved


def headings(html):
    return re.findall("<h2>(.*?)</h2>", html)


def test_it_holds_the_conventions_the_map_the_chosen_pairs_and_the_input():
    text = mesh(6, 1).text("title Yard", "relative P3 P4", "# kept as typed")
    result = solved(text)
    html = report_html(result, text)
    chosen = next(block for block in show("relative", result).blocks if isinstance(block, Grid))
    assert chosen.rows[0][:2] == ["P3", "P4"]
    for part in (*conventions(result), str(ellipse_statement(result)), chosen.caption, "kept as typed"):
        assert escape(part) in html
    assert "<svg" in html and f"Neupunkt {neupunkt.__version__}" in html and "<script" not in html


def test_the_conventions_follow_the_project():
    usual = conventions(solved(TRILATERATION))
    for old, new in [("apriori", "aposteriori"), ("m gon", "m deg"), ("m gon", "m gon\nellipses 95%")]:
        changed = conventions(solved(TRILATERATION.replace(old, new)))
        assert len(changed) == len(usual) and len(set(changed) - set(usual)) == 1


def test_only_a_point_study_is_headed_by_its_point():
    found = headings(network_report(solved(TRILATERATION).network, [("budget", "P"), ("reliability", "P")]))
    assert {f"{VIEWS['budget'].title}: P", str(VIEWS["reliability"].title)} <= set(found)


def test_what_the_user_wrote_is_escaped():
    text = (
        TRILATERATION.replace("station P", "title <b>Yard\nnote <b>Wet\nstation <b>P") + "station A\ndist <b>Lost 5\n"
    )
    html = network_report(solved(text).network, [("budget", "<b>P")])
    assert "<b>" not in html and all(f"&lt;b&gt;{word}" in html for word in ("Yard", "Wet", "P", "Lost"))


def test_the_language_comes_from_the_catalogue():
    result = solved(TRILATERATION)
    assert '<html lang="en">' in report_html(result, TRILATERATION)
    with speaking(pseudo_language()):
        html = report_html(result, TRILATERATION)
    assert f'<html lang="{circled("en")}">' in html and not re.search("[A-Za-z]", "".join(headings(html)))
