"""A direction that its zenith angle shows to be in the other face."""

import pytest

from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.reader import read_npt
from support.problems import the
from support.surveys import solved

CODE = "direction-face-unmarked"
HEAD = "units m gon\norder east north\npoint S 0 0 10 fixed\npoint A 0 100 10 fixed\nstation S\n"
ONE = "dir A 0\nzenith A 100\ndir Q 50\nzenith Q 100\nslope Q 30\n"
TWO = "dir A 200\nzenith A 300\ndir Q 250\nzenith Q 300\nslope Q 30\n"


@pytest.mark.parametrize("sights", [ONE + "dir P 300\nzenith P 300\n", TWO + "dir P 100\nzenith P 100\n"])
def test_the_odd_sight_is_told_and_turned(sights):
    text = HEAD + sights + "slope P 20\n"
    problem = the(read_npt(text).problems, CODE)
    assert problem.doubt and problem.line == 11
    result = solved(apply_edit(text, problem.remedies[0].edit).text)
    assert result.coordinates[result.network.indices["P"]] == pytest.approx([20, 0, 10])
    assert not result.network.problems


@pytest.mark.parametrize(
    "sights",
    [
        TWO,
        ONE + "station S\n" + TWO,
        ONE + "dir P 300 face 2\nzenith P 300",
        ONE + "dir P 100 face 1\nzenith P 300",
        ONE + "dir Q 50.001\nzenith Q 300",
        ONE + "zenith Q 300",
    ],
)
def test_faces_that_are_stated_or_agree_are_not_told(sights):
    assert not read_npt(HEAD + sights).problems
