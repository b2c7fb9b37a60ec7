"""Whole processes: `neupunkt adjust --json` against the peer, and against itself at ten times the size."""

import compileall
import importlib.util
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bench import broken, networks
from bench.figures import Figure, against_peer

MOST_GROWTH, MOST_MEGABYTES, MOST_WHEN_BROKEN = 15, 600, 5
# A child inherits its parent's peak memory, so a small process in between starts it and takes its measure.
_METER = """
import subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[2:], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
assert 0 <= done.returncode <= int(sys.argv[1]) and b"Traceback" not in done.stderr, done.stderr
print(time.perf_counter() - start)
if sys.platform != "win32":
    import resource
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float


def timed(command: list[str | Path], runs: int, *, may_refuse: bool = False) -> Run:
    """The median time. The memory is NaN where the system does not tell it."""
    readings, meter = [], [sys.executable, "-c", _METER, str(int(may_refuse))]
    for _ in range(runs):
        output = subprocess.run([*meter, *command], capture_output=True, text=True, check=True)
        readings.append([*map(float, output.stdout.split()), float("nan")])
    return Run(statistics.median(reading[0] for reading in readings), max(reading[1] for reading in readings) / 1e6)


def compile_packages() -> None:
    """As `pip install` does for users. The development set-up leaves it out, and Python may be told never to do it."""
    for package in ("numpy", "neupunkt"):
        spec = importlib.util.find_spec(package)
        assert spec and spec.origin
        compileall.compile_dir(Path(spec.origin).parent, quiet=1)


def ours(network: Path, runs: int = 5, *, may_refuse: bool = False) -> Run:
    return timed([sys.executable, "-m", "neupunkt", "adjust", network, "--json"], runs, may_refuse=may_refuse)


def peer_seconds(peer: Path | None, network: Path) -> float | None:
    """Its text report holds the ellipses and redundancy numbers, as our JSON does."""
    if peer is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        command: list[str | Path] = [peer, network, "--algorithm", "envelope", "--text", Path(folder) / "report.txt"]
        first = timed(command, 1).seconds
        return first if first > 5 else timed(command, 5).seconds


def compared(work: str, network: Path, seconds_of_peer: float | None, at_least: float) -> Figure:
    return against_peer(f"Command line, {work}", ours(network).seconds, seconds_of_peer, at_least)


def growth(folder: Path) -> Iterator[Figure]:
    for shape, make in networks.SHAPES.items():
        small, large = (ours(_saved(folder, make(count)), 3) for count in (1000, 10_000))
        ratio = large.seconds / small.seconds
        yield Figure(
            f"10,000 points against 1,000: {shape}",
            f"{large.seconds:.2f} s against {small.seconds:.2f} s: {ratio:.1f} times; {large.megabytes:.0f} MB",
            f"at most {MOST_GROWTH} times and {MOST_MEGABYTES} MB",
            ratio <= MOST_GROWTH and not large.megabytes > MOST_MEGABYTES,
        )


def when_broken(folder: Path) -> Iterator[Figure]:
    sound = ours(_saved(folder, networks.grid(broken.SIDE**2))).seconds
    for shape, make in broken.SHAPES.items():
        path = folder / "broken.npt"
        path.write_text(make())
        seconds = ours(path, 3, may_refuse=True).seconds
        yield Figure(
            f"Broken against sound, {broken.SIDE**2} points: {shape}",
            f"{seconds:.2f} s against {sound:.2f} s: {seconds / sound:.1f} times",
            f"at most {MOST_WHEN_BROKEN} times",
            seconds <= MOST_WHEN_BROKEN * sound,
        )


def largest(folder: Path) -> Figure:
    run = ours(_saved(folder, networks.grid(100_000, shuffled=True)), 1)
    return Figure("Command line, 100,000 points", f"{run.seconds:.0f} s; {run.megabytes:.0f} MB")


def _saved(folder: Path, xml: str) -> Path:
    path = folder / "sized.gkf"
    path.write_text(xml)
    return path
