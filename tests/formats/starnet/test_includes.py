"""The option .INCLUDE."""

import pytest

import neupunkt
from neupunkt.formats.reading import read_files
from neupunkt.model.problems import ProblemError
from support.problems import codes, refused, the
from support.samples import STARNET_HEAD, read, rows

MAIN, CONTROL = STARNET_HEAD + '.INCLUDE "C:\\job\\Control.dat"\nD A-B 10\n', "C A 1 2 ! !\nD A-C 5\n"


def test_a_file_that_is_given_and_included_is_read_once():
    network = read_files([("control.dat", CONTROL.encode()), ("main.dat", MAIN.encode())])
    assert rows(network) == [("dist", "A C", 5), ("dist", "A B", 10)]
    assert (network.sources[network.observations.source[0]], network.observations.line[0]) == ("control.dat", 2)


def test_a_missing_file_is_named_at_its_line():
    with refused("included-file-missing") as problems:
        read(MAIN)
    assert the(problems, "included-file-missing").line == 4


def test_a_file_on_disk_includes_its_neighbours(tmp_path):
    (tmp_path / "main.dat").write_text(MAIN)
    (tmp_path / "control.dat").write_text(CONTROL)
    assert "point A" in neupunkt.read(tmp_path / "main.dat").text
    (tmp_path / "control.dat").write_text(".INCLUDE main.dat\n")
    with refused("file-included-twice"):
        neupunkt.read(tmp_path / "main.dat")


def test_given_files_that_include_each_other_are_refused():
    with pytest.raises(ProblemError) as caught:
        read_files([("main.dat", MAIN.encode()), ("control.dat", b".INCLUDE main.dat\n")])
    assert set(codes(caught.value.problems)) == {"file-included-twice"}
