"""A message keeps its template and arguments, and gets its language when it is shown."""

import pickle

import pytest

from neupunkt.messages import coded, coded_n, listing, msg, quoted, tr, tr_n, verbatim
from neupunkt.messages.language import speaking
from neupunkt.model.problems import Problem, ProblemError
from support.problems import the
from support.pseudo_language import circled, pseudo_language
from support.surveys import mesh, solved


def test_arguments_are_text_whatever_they_hold():
    name = "{point} %s {0.__class__}"
    assert str(msg("Is {name} there?", name=name)) == tr("Is {name} there?", name=name) == f"Is {name} there?"
    assert str(verbatim(name)) == name


@pytest.mark.parametrize(("count", "expected"), [(0, "0 men"), (1, "1 man"), (1200, "1,200 men")])
def test_the_count_chooses_the_form(count, expected):
    forms = "{count:,} man", "{count:,} men"
    assert str(coded_n("a-code", *forms, count)) == tr_n(*forms, count) == expected


def test_further_sentences_keep_the_code():
    message = coded("a-code", "One.").then(None, msg("Two {n}.", n=2)).then(msg("Three."))
    assert (message.code, str(message)) == ("a-code", "One. Two 2. Three.")


@pytest.mark.parametrize(
    ("items", "options", "expected"),
    [
        ("", (), ""),
        ("A", (), "A"),
        ("ABC", (), "A, B and C"),
        ("ABC", (None, "or"), "A, B or C"),
        ("ABC", (None, ","), "A, B, C"),
        ("ABCD", (2,), "A, B and 2 more"),
    ],
)
def test_listings(items, options, expected):
    assert (str(listing(items, *options)), len(listing(items, *options))) == (expected, len(items))


def test_a_quoted_input_is_short_and_on_one_line():
    assert quoted("a\nb" + "c" * 50) == f"'a?b{'c' * 37}…'"


def test_one_result_is_told_in_any_language_and_back():
    problem = the(solved(mesh(6, 1).text() + "dir Mast 12").problems, "single-ray")
    english = str(problem)
    with speaking(pseudo_language()):
        assert str(problem) == circled(english).replace(circled("Mast"), "Mast").replace(circled("P5"), "P5")
    assert str(problem) == english


def test_an_error_can_cross_to_another_process():
    error = ProblemError(Problem(coded("a-code", "See {names}.", names=listing("AB")), 3))
    assert pickle.loads(pickle.dumps(error)).problems == error.problems
