"""The exit status, and what is printed when something is wrong."""

import subprocess
import sys

import pytest

from neupunkt.cli import COMMANDS
from support.command import command, command_in
from support.problems import codes, the
from support.small_projects import POLAR


@pytest.mark.parametrize(
    ("text", "line", "status", "code", "opening"),
    [
        (POLAR + "dir Mast 5", "adjust job.npt", 0, "single-ray", "warning: job.npt, line 8: Mast "),
        (POLAR + "dist P x", "adjust job.npt --json", 1, "not-a-number", "error: job.npt, line 8: "),
        (POLAR.replace("dist", "#"), "adjust job.npt", 1, "single-ray", "error: job.npt, line 6: P "),
        (POLAR, "adjust absent.npt", 1, "path-unusable", "error: absent.npt: "),
        (POLAR, "view fit job.npt", 1, "no-fit-to-judge", "error: "),
        (POLAR, "view budget job.npt", 1, "point-needed", "error: "),
        (POLAR, "grid --projection utm32n --to-geographic 9e9 0", 1, "place-outside-grid", "error: "),
    ],
)
def test_a_problem_is_printed_with_its_severity_and_place(tmp_path, text, line, status, code, opening):
    outcome = command_in(tmp_path, {"job.npt": text}, line)
    assert (outcome.status, bool(outcome.output)) == (status, status == 0)
    problem = the(outcome.problems, code)
    [printed] = [said for said in outcome.errors.splitlines() if said.endswith(str(problem.message))]
    assert printed.startswith(opening) and "Traceback" not in outcome.errors


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("adjust job.npt --sd-distance 2", "--sd-distance"),
        ("adjust job.npt --report job.npt", "--report"),
        ("adjust job.npt --study budget P", "--report"),
        ("export job.npt --to points-csv --output job.npt", "--output"),
        ("view relative job.npt --set third=A", "'third'"),
        ("grid --projection nowhere --to-grid 50 9", "'nowhere'"),
        ("", "COMMAND"),
    ],
)
def test_a_wrong_call_names_what_is_wrong_and_changes_nothing(tmp_path, line, named):
    outcome = command_in(tmp_path, {"job.npt": POLAR}, line)
    assert (outcome.status, outcome.output) == (2, "")
    assert "usage: " in outcome.errors and named in outcome.errors.splitlines()[-1]
    assert (tmp_path / "job.npt").read_text("utf-8") == POLAR


@pytest.mark.parametrize(("error", "code"), [(MemoryError, "out-of-memory"), (ZeroDivisionError, "program-fault")])
def test_a_fault_of_the_program_is_told_without_a_traceback(monkeypatch, error, code):
    def fail(_):
        raise error

    monkeypatch.setattr("neupunkt.cli.examples.run", fail)
    outcome = command("examples out")
    assert (outcome.status, codes(outcome.problems)) == (1, [code])


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_its_help(name):
    outcome = command(f"{name} --help")
    assert outcome.status == 0 and outcome.output.startswith(f"usage: neupunkt {name}")


def test_starting_loads_neither_numpy_nor_the_python_interface():
    """numpy must load after the command has limited its threads."""
    script = "import neupunkt.cli, sys; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "neupunkt.api"} & set(loaded)
