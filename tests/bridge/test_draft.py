"""A project that is still being entered."""

import pytest

import neupunkt
from support.bridge import MAP, ask, column, labels, numbers, reply, traces, view
from support.problems import codes

CONTROL = "units m gon\norder north east\npoint A 0 0 fixed\npoint B 10 400 fixed\npoint C 500 150 fixed\n"


def severities(answer):
    return {problem["severity"] for problem in answer["problems"]}


def test_control_alone_is_drawn_and_listed_and_is_no_error():
    answer = ask("compute", text=CONTROL, fresh=True)
    assert severities(answer) == {"note"} and answer["shown"]["verdict"]["status"] == "draft"
    assert codes(answer["problems"]) == ["no-observations"]
    assert column(answer["shown"], "points", "east") == [0, 400, 150]
    drawn = ask("map", **MAP)
    [control] = traces(drawn, "points")
    assert numbers(control["x"]).tolist() == [0, 400, 150] and control["marker"]["symbol"] == "triangle-up"
    assert {"A", "B", "C"} <= set(labels(drawn["figure"]))


@pytest.mark.parametrize(
    "text",
    [
        "point A",
        "point A 5 5 fixed",
        "point A height 3 fixed",
        "station A\ndh B 1",
        CONTROL + "station P\ndir A 0",
        CONTROL + "station P\ndir A 0\ndir B 290",
        CONTROL + "point P 90 90\nstation P\ndist A ?",
        CONTROL + "station A\ndist B 400 off",
    ],
)
def test_too_few_observations_are_work_in_progress_in_the_page_only(text):
    answer = ask("compute", text=text)
    assert severities(answer) == {"note"} and answer["shown"]["verdict"]["status"] == "draft"
    assert "A" in [label.partition("<")[0] for label in labels(ask("map", **MAP)["figure"])]
    with pytest.raises(neupunkt.NeupunktError) as refusal:
        neupunkt.parse(text).adjust()
    assert refusal.value.problems[-1].severity == "error"


@pytest.mark.parametrize(
    "text",
    [
        CONTROL + "point A 1 1",
        CONTROL + "station P\ndist A 10\ndist B 10",
        "station A\ndh B 1\nstation B\ndh C 1\ndh A -1\nstation C\ndh A -2",
    ],
    ids=["contradiction", "circles that miss", "no datum"],
)
def test_what_is_wrong_stays_an_error(text):
    answer = ask("compute", text=text)
    assert answer["shown"] is None and "error" in severities(answer)


def test_an_empty_project_is_no_error():
    answer = ask("compute", text="units m gon", fresh=True)
    assert answer["shown"] is None and severities(answer) == {"note"}
    assert codes(answer["problems"]) == ["project-empty"]


def test_a_draft_gives_nothing_of_an_earlier_result():
    ask("compute", text=CONTROL + "station A\ndir B 0\ndir P 20\ndist P 50\ndist P 50.001")
    ask("compute", text=CONTROL)
    assert reply("export", id="json")["code"] == "result-needed"
    assert [block["type"] for block in view("reliability")] == ["text"]
