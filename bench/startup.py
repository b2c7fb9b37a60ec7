"""The first visit: its time against a stock Pyodide's, and its download."""

import gzip
import hashlib
import io
import json
import shutil
import statistics
import zipfile
from pathlib import Path

from playwright.sync_api import BrowserType

from bench import tab
from bench.figures import Figure
from buildkit import runtime, wheels
from buildkit.common import DIST, write_tree
from buildkit.serving import Server

MOST_RATIO, MOST_MEGABYTES = 0.8, 12

_STOCK_PAGE = b"""<!doctype html><body><script>
new Worker("worker.js", { type: "module" }).onmessage = () => { document.body.dataset.state = "ready"; };
</script></body>"""
_STOCK_WORKER = b"""
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packages: ["numpy"] });
pyodide.runPython("import numpy");
postMessage("ready");
"""


def first_result(chromium: BrowserType, folder: Path, runs: int = 5) -> Figure:
    """From the start of navigation. Medians of alternating runs, each in a new browser."""
    stock_site = _stock_site(folder / "stock")
    pairs = [(_seconds(chromium, DIST), _seconds(chromium, stock_site)) for _ in range(runs)]
    ours, stock = map(statistics.median, zip(*pairs, strict=True))
    return Figure(
        "First visit to first result, on loopback",
        f"{ours:.2f} s against {stock:.2f} s: {ours / stock:.2f}",
        f"at most {MOST_RATIO} of a stock Pyodide importing numpy",
        ours / stock <= MOST_RATIO,
    )


def download(chromium: BrowserType) -> Figure:
    """Everything sent until the page says that it is ready for offline use, counted as gzip would send it."""
    with Server(DIST).running() as server, tab.visit(chromium, server) as page:
        page.wait_for_selector("[data-offline=ready]")
    sent = [(DIST / (path or "index.html")).read_bytes() for path in server.sent]
    compressed = sum(min(len(content), len(gzip.compress(content, 6))) for content in sent) / 1e6
    return Figure(
        "First visit's download, with the offline copy",
        f"{compressed:.1f} MB; {sum(map(len, sent)) / 1e6:.1f} MB from a server that does not compress",
        f"at most {MOST_MEGABYTES} MB",
        compressed <= MOST_MEGABYTES,
    )


def _stock_site(folder: Path) -> Path:
    shutil.copytree(wheels.PYODIDE, folder)
    numpy = _without_tests(wheels.content(wheels.NUMPY))
    # Named in the lock file, numpy is fetched while the interpreter starts, as in Pyodide's own distribution.
    lock = json.loads((folder / "pyodide-lock.json").read_bytes())
    lock["packages"]["numpy"] |= {"file_name": wheels.NUMPY.file_name, "sha256": hashlib.sha256(numpy).hexdigest()}
    write_tree(folder, {"index.html": _STOCK_PAGE, "worker.js": _STOCK_WORKER})
    write_tree(folder, {"pyodide-lock.json": json.dumps(lock).encode(), wheels.NUMPY.file_name: numpy})
    return folder


def _without_tests(wheel: bytes) -> bytes:
    """Pyodide's distribution leaves them out too, so unpacking them would flatter our ratio."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in wheels.unzip(wheel).items():
            if not runtime.NUMPY_TESTS.search(name):
                archive.writestr(name, content)
    return packed.getvalue()


def _seconds(chromium: BrowserType, site: Path) -> float:
    with Server(site).running() as server, tab.visit(chromium, server) as page:
        return tab.wait_until_drawn(page)
