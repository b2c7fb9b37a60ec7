"""Problems by their codes and values. The wording is free to change."""

from contextlib import contextmanager

import pytest

from neupunkt import NeupunktError
from neupunkt.messages import BadValueError, Listing, Message
from neupunkt.model.problems import Problem, ProblemError


def code_of(problem):
    """Of the engine's problem, the Python interface's, or one in JSON."""
    return problem["code"] if isinstance(problem, dict) else problem.code


def codes(problems):
    return list(map(code_of, problems))


def the(problems, code):
    """The one problem with this code."""
    found = [problem for problem in problems if code_of(problem) == code]
    assert len(found) == 1, f"{code} in {codes(problems)}"
    return found[0]


def values(told):
    """The arguments of one of the engine's problems or messages, with those of the sentences that follow it."""
    message = told if isinstance(told, Message) else told.message
    later = {name: value for sentence in message.sequel for name, value in values(sentence).items()}
    return later | {name: _plain(value) for name, value in message.arguments}


def _plain(value):
    return list(map(_plain, value.items)) if isinstance(value, Listing) else value


@contextmanager
def refused(code, **expected):
    """The block must fail with one problem of this code, and these values. It yields a list, filled with all."""
    problems = []
    with pytest.raises((ProblemError, NeupunktError, BadValueError)) as caught:
        yield problems
    error = caught.value
    problems += [Problem(error.message)] if isinstance(error, BadValueError) else error.problems
    problem = the(problems, code)
    assert {name: values(problem)[name] for name in expected} == expected
