"""The build in a folder with an awkward name, and on a system that is too old."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from buildkit import site, system, tools
from buildkit.common import CACHE, NODE_MODULES, ROOT, BuildError
from buildkit.system import System

AWKWARD_NAME = "neupunkt-main (1) [ä] 100% %20 #2 & 'x' 测"
CURRENT = System("glibc", "2.36", "x86_64")


def test_a_build_in_a_folder_with_an_awkward_name(tmp_path: Path) -> None:
    checkout, temporary = tmp_path / AWKWARD_NAME, tmp_path / f"{AWKWARD_NAME} tmp"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "dist", "node_modules"))
    # Real copies, since Node would follow a link back to a plain path.
    shutil.copytree(NODE_MODULES, checkout / "node_modules", symlinks=True, ignore=shutil.ignore_patterns("@biomejs"))
    shutil.copytree(CACHE / "wheels", checkout / ".cache/wheels")
    shutil.copytree(tools.node().parent, checkout / tools.node().parent.relative_to(ROOT))
    temporary.mkdir()
    script = "from buildkit import common, site; site.build(common.DIST, None)"
    env = {**os.environ, "NEUPUNKT_CACHE": "", "TMPDIR": str(temporary)}
    subprocess.run([sys.executable, "-c", script], cwd=checkout, env=env, check=True)
    assert (checkout / "dist" / site.SINGLE_FILE).exists()


def test_a_folder_that_python_cannot_use_is_named(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(tools, "ROOT", tmp_path / f"a{os.pathsep}b")
    monkeypatch.setattr(tools, "VENV", tools.ROOT / ".venv")
    with pytest.raises(BuildError, match="Rename"):
        tools.set_up_for_building()


@pytest.mark.parametrize(
    ("here", "words"),
    [
        (System("glibc", "2.17", "x86_64"), "needs glibc 2.28 or later .* This is glibc 2.17 on x86_64"),
        (System("glibc", "2.9", "aarch64"), "needs glibc 2.28 or later"),
        (System("macOS", "13.4.1", "arm64"), "needs macOS 13.5 or later"),
        (System("Windows", "6.3.9600", "amd64"), "needs Windows 10 or later"),
        (System("Windows", "10.0.19045", "win32"), "needs a 64-bit Python"),
        (System("glibc", "2.36", "armv7l"), "needs a 64-bit Python"),
        (System("macOS", "13.5", "arm64"), "no ready-made wheel for Python 3.* with macOS 13.5 on arm64"),
        (CURRENT, "no ready-made wheel for Python 3.* with glibc 2.36 on x86_64"),
    ],
    ids=str,
)
def test_without_a_wheel_nothing_is_compiled_and_the_lack_is_named(
    here: System, words: str, pip_index: Path, monkeypatch: pytest.MonkeyPatch, capfd: pytest.CaptureFixture[str]
) -> None:
    with tarfile.open(pip_index / "sample-1.0.tar.gz", "w:gz") as sources:
        sources.addfile(tarfile.TarInfo("sample-1.0/setup.py"), io.BytesIO())
    lock = pip_index / "lock.txt"
    lock.write_text("sample==1.0\n")
    monkeypatch.setattr(system, "this_system", lambda: here)
    with pytest.raises(BuildError, match=words):
        tools.install_wheels(lock)
    assert "No matching distribution found for sample" in capfd.readouterr().err


def test_a_node_that_does_not_start_is_explained(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    tools.check_node()
    (tmp_path / "node").write_bytes(b"for another system")
    monkeypatch.setattr(tools, "node", lambda: tmp_path / "node")
    monkeypatch.setattr(system, "this_system", lambda: CURRENT)
    with pytest.raises(BuildError, match=r"does not start with glibc 2\.36"):
        tools.check_node()
