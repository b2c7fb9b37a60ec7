"""Runs the `neupunkt` command in this process."""

import io
import shlex
from contextlib import chdir, redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest import mock

from neupunkt import cli


class Outcome(NamedTuple):
    """`problems` are those that were printed among the `errors`, where they show no code."""

    status: int
    output: str
    errors: str
    problems: list


def command(line, catalogue=None):
    with (
        redirect_stdout(io.StringIO()) as output,
        redirect_stderr(io.StringIO()) as errors,
        mock.patch.object(cli, "with_severity", wraps=cli.with_severity) as printed,
    ):
        try:
            status = cli.main(shlex.split(line), catalogue)
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, output.getvalue(), errors.getvalue(), [call.args[0] for call in printed.call_args_list])


def command_in(folder, files, line):
    """With these files, by name and text, in the working folder."""
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    with chdir(folder):
        return command(line)
