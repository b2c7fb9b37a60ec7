"""Measures every target in one run, and prints a table. It exits with 1 if one is missed."""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench import browser, command_line, networks
from bench.figures import Figure
from buildkit.common import ROOT

RAILWAYS = {
    "railway survey": ("railway-survey.gkf", 20.0),
    "railway survey with approximate coordinates": ("railway-survey-with-aproximate-xy.gkf", 1.5),
}


def figures(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    network = options.network or folder / "grid.gkf"
    if not options.network:
        network.write_text(networks.grid(2500))
    peer_seconds = command_line.peer_seconds(options.peer, network)
    if options.only != "browser":
        command_line.compile_packages()
        yield command_line.compared("2,500 points", network, peer_seconds, 12)
        for work, (name, at_least) in RAILWAYS.items():
            if (path := options.railway / name).exists():
                yield command_line.compared(work, path, command_line.peer_seconds(options.peer, path), at_least)
            else:
                yield Figure(f"Command line, {work}", f"not run: --railway names no folder with {name}")
        yield from command_line.growth(folder)
        yield from command_line.when_broken(folder)
        if options.large:
            yield command_line.largest(folder)
    if options.only != "command":
        yield from browser.figures(network, peer_seconds, options.large)


def main() -> int:
    parser = argparse.ArgumentParser(prog="build.py bench", description=__doc__)
    parser.add_argument("--peer", type=Path, metavar="PATH", help="GNU Gama's gama-local, to measure beside Neupunkt")
    parser.add_argument("--network", type=Path, metavar="FILE", help="a network of 2,500 points in place of our own")
    parser.add_argument(
        "--railway",
        type=Path,
        default=ROOT.parent / "shared/reference",
        metavar="FOLDER",
        help="with Gama's railway survey",
    )
    parser.add_argument("--large", action="store_true", help="also 100,000 points, and 50,000 in the browser")
    parser.add_argument("--only", choices=["command", "browser"])
    options = parser.parse_args()
    if options.peer and not os.access(options.peer, os.X_OK):
        parser.error(f"{options.peer} is not a program that can be run")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|", flush=True)
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for figure in figures(options, Path(folder)):
            print(figure, flush=True)
            missed |= figure.met is False
    return int(missed)


sys.exit(main())
