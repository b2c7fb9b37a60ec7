"""Runs esbuild on the TypeScript in web/."""

import json
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from buildkit import tools, wheels
from buildkit.common import PACKAGE, Files, read_tree, run

COMMON_OPTIONS = ["--bundle", "--log-level=warning", "--target=es2022", "--legal-comments=none"]
PAGE_OPTIONS = [
    "--format=esm",
    "--minify",
    "--loader:.npt=text",
    "--loader:.md=text",
    "--loader:.svg=dataurl",
    "--loader:.png=dataurl",
    # Plotly's sources expect Node's `global`, and name the styles of a map library that we do not use.
    "--define:global=globalThis",
    "--alias:maplibre-gl/dist/maplibre-gl.css=./buildkit/empty.css",
]


@dataclass(frozen=True)
class Bundle:
    files: Files
    outputs: dict[str, Any]
    """esbuild's description of each file, by name."""

    def text(self, ending: str) -> str:
        """The one file with that ending, or nothing."""
        return "".join(content.decode() for name, content in self.files.items() if name.endswith(ending))

    def chunk_of(self, source: str) -> str:
        return next(name for name, output in self.outputs.items() if output.get("entryPoint") == source)

    def styles_of(self, chunk: str) -> list[str]:
        styles = self.outputs[chunk].get("cssBundle")
        return [Path(styles).name] if styles else []

    def with_imports(self, chunk: str) -> list[str]:
        """The chunk and those it cannot run without."""
        imports = [entry for entry in self.outputs[chunk]["imports"] if entry["kind"] == "import-statement"]
        return [chunk, *(name for entry in imports for name in self.with_imports(Path(entry["path"]).name))]

    def sources(self) -> set[str]:
        """The files that gave code to the bundle."""
        inputs = (item for output in self.outputs.values() for item in output["inputs"].items())
        return {path for path, share in inputs if share["bytesInOutput"]}


def page(*, single_file: bool, site_address: str | None) -> Bundle:
    settings = _define("BUILD_SETTINGS", {"singleFile": single_file, "siteAddress": site_address})
    chunks = [] if single_file else ["--splitting", "--entry-names=[name]-[hash]", "--chunk-names=[name]-[hash]"]
    return _bundle("web/src/start.ts", *PAGE_OPTIONS, settings, _define("VERSIONS", _versions()), *chunks)


def engine_worker() -> Bundle:
    # Pyodide is minified already, and needs these imports only under Node.
    return _bundle(
        "web/src/engine/worker.ts", "--format=esm", "--minify-whitespace", "--external:node:*", "--external:ws"
    )


def browser_check() -> Bundle:
    return _bundle(
        "web/src/offline/browser-check.ts", "--minify-whitespace", "--target=es2015", "--supported:arrow=false"
    )


def service_worker(release: dict[str, Any]) -> Bundle:
    return _bundle("web/src/offline/service-worker/sw.ts", _define("RELEASE", release))


def _versions() -> dict[str, str]:
    # Not imported, since the build's own Python has no numpy.
    [own] = re.findall(r'^__version__ = "(.+)"', (PACKAGE / "__init__.py").read_text("utf-8"), re.MULTILINE)
    return {"neupunkt": own, "pyodide": wheels.pyodide_version(), "numpy": wheels.NUMPY.version}


def _define(name: str, value: object) -> str:
    return f"--define:{name}={json.dumps(value)}"


def _bundle(entry: str, *options: str) -> Bundle:
    with tempfile.TemporaryDirectory() as temporary:
        folder, description = Path(temporary) / "out", Path(temporary) / "meta.json"
        places = [f"--outdir={folder}", f"--metafile={description}"]
        run(*tools.npm_tool("esbuild", "esbuild"), entry, *COMMON_OPTIONS, *options, *places)
        outputs = json.loads(description.read_bytes())["outputs"]
        return Bundle(read_tree(folder), {Path(path).name: output for path, output in outputs.items()})
