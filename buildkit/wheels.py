"""Gets the wheels that run inside the browser. Whatever its source, a wheel counts only with the right sha256."""

import hashlib
import io
import json
import os
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

from buildkit import tools
from buildkit.common import NODE_MODULES, BuildError, Files, cached, run, say

PYODIDE = NODE_MODULES / "pyodide"
SOURCE_SETTING = "NEUPUNKT_WHEEL_SOURCE"
SOURCES_THAT_MEAN_PIP = ("", "cdn", "registry")


@dataclass(frozen=True)
class Wheel:
    file_name: str
    sha256: str

    @property
    def version(self) -> str:
        return self.file_name.split("-")[1]

    @property
    def requirement(self) -> str:
        return "==".join(self.file_name.split("-")[:2])

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


NUMPY = Wheel(
    "numpy-2.6.0rc1-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
    "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
)
MICROPIP = Wheel("micropip-0.11.1-py3-none-any.whl", "768de165adb8e66906039d8fec4127a57f522dfdf8e6fbff877a4616941ecfd3")
# web/src/engine/python.ts installs these by name.
OPTIONAL_WHEELS = [
    Wheel("et_xmlfile-2.0.0-py3-none-any.whl", "7a91720bc756843502c3b7504c77b8fe44217c85c537d85037f0f536151b2caa"),
    Wheel("geographiclib-2.1-py3-none-any.whl", "e2a873b9b9e7fc38721ad73d5f4e6c9ed140d428a339970f505c07056997d40b"),
    Wheel("openpyxl-3.1.5-py2.py3-none-any.whl", "5282c12b107bffeef825f4617dc029afaf41d0ea60823bbb665ef3079dc79de2"),
]


def pyodide_version() -> str:
    return str(json.loads((PYODIDE / "package.json").read_bytes())["version"])


def python_version() -> str:
    """That of the Python inside Pyodide, such as 3.14."""
    return _interpreter()["python"].rpartition(".")[0]


def content(wheel: Wheel) -> bytes:
    # Pyodide's own builds have the same file names as PyPI's, and a cache may hold both.
    path = cached(f"wheels/{wheel.sha256[:16]}-{wheel.file_name}", lambda: _from_folder(wheel) or _from_pip(wheel))
    kept = path.read_bytes()
    if not wheel.matches(kept):
        raise BuildError(f"The cache's copy of {wheel.file_name} is damaged. Delete {path} and build again.")
    return kept


def unzip(archive: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {entry.filename: opened.read(entry) for entry in opened.infolist() if not entry.is_dir()}


def _interpreter() -> dict[str, str]:
    description: dict[str, str] = json.loads((PYODIDE / "pyodide-lock.json").read_bytes())["info"]
    return description


def _from_folder(wheel: Wheel) -> bytes | None:
    source = os.environ.get(SOURCE_SETTING, "")
    if source in SOURCES_THAT_MEAN_PIP:
        return None
    found = _pinned_file(wheel, Path(source))
    if found is None:
        say(f"{source} ({SOURCE_SETTING}) has no {wheel.file_name} with the pinned sha256, so pip fetches it")
    return found


def _from_pip(wheel: Wheel) -> bytes:
    say(f"Downloading {wheel.file_name}")
    platform = f"pyemscripten_{_interpreter()['abi_version']}_wasm32"
    options = [*tools.PIP_OPTIONS, tools.ONLY_WHEELS, f"--python-version={python_version()}", f"--platform={platform}"]
    with tempfile.TemporaryDirectory() as folder:
        run(tools.PYTHON, "-m", "pip", "download", *options, "--dest", folder, wheel.requirement)
        found = _pinned_file(wheel, Path(folder))
    if found is None:
        raise BuildError(
            f"For {wheel.requirement}, pip gave another file than {wheel.file_name} with the sha256 {wheel.sha256}, "
            f"which is pinned. It was not used. Check pip's index, or set {SOURCE_SETTING} to a folder with that wheel."
        )
    return found


def _pinned_file(wheel: Wheel, folder: Path) -> bytes | None:
    try:
        found = (folder / wheel.file_name).read_bytes()
    except OSError:
        return None
    return found if wheel.matches(found) else None
