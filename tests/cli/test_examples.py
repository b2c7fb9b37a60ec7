"""`neupunkt examples`"""

import neupunkt
from support.command import command_in
from support.problems import codes


def test_examples_are_written_and_never_over_a_changed_file(tmp_path):
    assert command_in(tmp_path, {}, "examples out").status == 0
    paths = list((tmp_path / "out").glob("*.npt"))
    for author in ("jordan", "starkl", "gotthardt", "ackerl", "rinner", "hristow", "hallert", "embacher", "schneider"):
        assert any(author in path.name for path in paths)
    for path in paths:
        assert neupunkt.read(path).adjust().points
    paths[0].write_text("mine")
    outcome = command_in(tmp_path, {}, "examples out")
    assert (outcome.status, codes(outcome.problems)) == (1, ["example-file-changed"])
    assert paths[0].read_text() == "mine"
