"""Programs meet one error, NeupunktError, and problems that are plain data."""

import dataclasses
import json
import pickle

import pytest

import neupunkt
from neupunkt.messages.language import speaking
from support.problems import codes, the
from support.pseudo_language import pseudo_language
from support.small_projects import POLAR

# Mast is left out, and the standard deviations are assumed.
RESULT = neupunkt.parse(POLAR + "dir Mast 5\n").adjust()
GRID = neupunkt.Grid("utm32n")
REFUSALS = [
    ("not-a-number", lambda: neupunkt.parse(POLAR + "dist P x")),
    ("unknown-sd-key", lambda: neupunkt.parse(POLAR, sd={"length": "1mm"})),
    ("bad-import-option", lambda: neupunkt.read(__file__, foot="flat")),
    ("unknown-example", lambda: neupunkt.example("none")),
    ("single-ray", lambda: neupunkt.parse(POLAR.replace("dist", "#")).adjust()),
    ("unknown-point", lambda: RESULT.covariance("Z")),
    ("point-not-adjusted", lambda: RESULT.covariance("Mast")),
    ("point-not-adjusted", lambda: RESULT.relative_ellipse("A", "Mast")),
    ("point-is-fixed", lambda: RESULT.equivalent("A")),
    ("ray-count-out-of-range", lambda: RESULT.equivalent("P", rays=1)),
    ("point-is-fixed", lambda: RESULT.explain("A")),
    ("point-not-in-plan", lambda: RESULT.advise("Mast")),
    ("unknown-colouring", lambda: RESULT.figure(colouring="red")),
    ("unknown-view", lambda: RESULT.view("none")),
    ("no-fit-to-judge", lambda: RESULT.view("fit")),
    ("point-needed", lambda: RESULT.view("budget")),
    ("view-setting-unused", lambda: RESULT.view("relative", third="A")),
    ("bad-view-setting", lambda: RESULT.view("equivalence", "P", rays=1000)),
    ("unknown-view", lambda: RESULT.report(("none", "P"))),
    ("unknown-point", lambda: RESULT.report(("budget", "Z"))),
    ("unknown-export", lambda: RESULT.export("pdf")),
    ("geojson-without-projection", lambda: RESULT.export("geojson")),
    ("result-needed", lambda: neupunkt.view("fit")),
    ("unknown-view", lambda: neupunkt.view("none")),
    ("unknown-projection", lambda: neupunkt.Grid("nowhere")),
    ("place-outside-grid", lambda: GRID.to_grid(0, 100)),
    ("place-outside-grid", lambda: GRID.to_geographic(9e9, 0)),
    ("place-outside-grid", lambda: GRID.inverse(5e5, 5e6, 9e9, 0)),
    ("geodesic-length-out-of-range", lambda: GRID.direct(5e5, 5e6, 0, -1)),
    ("no-identical-points", lambda: neupunkt.transform({"A": (0, 0)}, {"B": (0, 0)}, fit="none")),
]


def assert_plain(problem):
    assert type(problem) is neupunkt.Problem and problem.code
    assert {type(text) for text in (problem.message, problem.cause, problem.code, *problem.points)} == {str}
    assert json.loads(json.dumps(dataclasses.asdict(problem)))["message"] == problem.message
    assert pickle.loads(pickle.dumps(problem)) == problem


@pytest.mark.parametrize(("code", "call"), REFUSALS, ids=[code for code, _ in REFUSALS])
def test_every_refusal_is_the_public_error(code, call):
    with pytest.raises(neupunkt.NeupunktError) as caught:
        call()
    error = caught.value
    assert the(error.problems, code).message in str(error)
    for problem in error.problems:
        assert_plain(problem)
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), copy.problems, str(copy)) == (neupunkt.NeupunktError, error.problems, str(error))


def test_warnings_and_notes_are_plain_with_their_remedies():
    blunder = neupunkt.example("blunder-hunt").adjust().warnings
    read = neupunkt.parse("point,east,north,fixed\nA,1,2,yes\n").problems
    assert read and RESULT.warnings and any(problem.remedies for problem in blunder)
    for problem in [*blunder, *read, *RESULT.warnings]:
        assert_plain(problem)


def test_changing_a_remedy_does_not_change_the_result():
    result = neupunkt.example("blunder-hunt").adjust()
    the(result.warnings, "likeliest-blunder").remedies[0].edit.clear()
    assert the(result.warnings, "likeliest-blunder").remedies[0].edit["op"] == "switch"


def test_each_wrong_setting_is_a_problem():
    with pytest.raises(neupunkt.NeupunktError) as caught:
        RESULT.view("equivalence", "P", rays=1000, colour="red")
    assert codes(caught.value.problems) == ["bad-view-setting", "view-setting-unused"]


def test_a_message_keeps_the_language_in_which_it_was_raised():
    with speaking(pseudo_language()), pytest.raises(neupunkt.NeupunktError) as caught:
        RESULT.view("fit")
    [problem] = caught.value.problems
    assert problem.code == "no-fit-to-judge" and not any(
        letter.isascii() and letter.isalpha() for letter in str(problem)
    )


def test_a_program_can_raise_the_error_itself():
    error = neupunkt.NeupunktError("Mine.")
    error.add_note("Kept.")
    assert isinstance(error, ValueError)
    assert (str(error), error.args, error.problems) == ("Mine.", ("Mine.",), (neupunkt.Problem("Mine."),))
    assert pickle.loads(pickle.dumps(error)).__notes__ == ["Kept."]
    placed = neupunkt.Problem("Mine.", 3, source="job.npt")
    assert str(neupunkt.NeupunktError(placed)) == "job.npt, line 3: Mine."
    assert neupunkt.NeupunktError(iter([placed, placed])).problems == (placed, placed)
