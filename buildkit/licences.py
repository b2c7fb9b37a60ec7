"""Gathers the licence notices of everything in dist/ that others wrote."""

import json
import re
from pathlib import Path

from buildkit import wheels
from buildkit.common import NODE_MODULES, ROOT, BuildError, Files

LICENCE_NAME = re.compile(r"(?i)licen[cs]e|copying|notice")
INTRODUCTION = "Neupunkt contains the following software by others. Each part stays under its own licence."

PYODIDE_NOTICE = """\
Pyodide is used unchanged, under the Mozilla Public License 2.0, whose text follows.
Its source code is at https://github.com/pyodide/pyodide/tree/{version}.
It is built with Emscripten and its C library musl (both MIT):
https://github.com/emscripten-core/emscripten/blob/main/LICENSE
"""
CPYTHON_NOTICE = """\
Copyright (c) 2001 Python Software Foundation. All rights reserved.
This is Pyodide's build of CPython. Changes made for Neupunkt: the standard library is compiled to bytecode without its
docstrings, and unused modules are left out. The notices of the libraries inside CPython, among them expat, libffi,
libmpdec, zlib and zstd, are at https://docs.python.org/{version}/license.html.
"""
NUMPY_NOTICE = """\
Changes made for Neupunkt: NumPy is compiled to bytecode without its docstrings, and its tests and unused modules are
left out. Its licence file also names libraries in numpy.libs/ (OpenBLAS with its LAPACK, libgfortran, libquadmath).
Those are not in its WebAssembly wheel, and so not in Neupunkt.
"""


def notices(bundled_sources: set[str]) -> str:
    """`bundled_sources` are the paths, from the checkout's root, of all files that went into the JavaScript."""
    shipped = [wheels.NUMPY, wheels.MICROPIP, *wheels.OPTIONAL_WHEELS]
    texts = {wheel.requirement: _wheel_licences(wheel) for wheel in shipped}
    sections = _interpreter_sections({name: text for files in texts.values() for name, text in files.items()})
    for requirement, files in texts.items():
        parts = [f"[{name.partition('/')[2]}]\n{text.decode()}" for name, text in files.items()]
        preface = [NUMPY_NOTICE] if requirement == wheels.NUMPY.requirement else []
        sections[requirement.replace("==", " ")] = "\n\n".join([*preface, *parts])
    folders = {match[0] for path in bundled_sources if (match := re.match(r".*node_modules/(@[^/]+/)?[^/]+", path))}
    sections |= dict(_npm_section(ROOT / folder) for folder in sorted(folders - {"node_modules/pyodide"}))
    rule = "=" * 100
    chapters = [f"{rule}\n{title}\n{rule}\n\n{text.strip()}" for title, text in sections.items()]
    return "\n\n\n".join([INTRODUCTION, *chapters]) + "\n"


def _wheel_licences(wheel: wheels.Wheel) -> Files:
    files = wheels.unzip(wheels.content(wheel))
    return {name: text for name, text in files.items() if ".dist-info/" in name and LICENCE_NAME.search(name)}


def _interpreter_sections(wheel_licences: Files) -> dict[str, str]:
    """Pyodide's npm package has no licence files, but two of the wheels carry the texts that it needs."""

    def text_with(phrase: bytes) -> str:
        return next(text for text in wheel_licences.values() if phrase in text).decode()

    version = wheels.pyodide_version()
    python = wheels.python_version()
    mozilla = text_with(b"Mozilla Public License Version 2.0")
    python_foundation = text_with(b"PYTHON SOFTWARE FOUNDATION LICENSE VERSION 2")
    return {
        f"Pyodide {version}": f"{PYODIDE_NOTICE.format(version=version)}\n{mozilla}",
        f"CPython {python}": f"{CPYTHON_NOTICE.format(version=python)}\n{python_foundation}",
    }


def _npm_section(folder: Path) -> tuple[str, str]:
    package = json.loads((folder / "package.json").read_bytes())
    title = f"{package['name']} {package['version']}"
    paths = sorted(path for path in folder.iterdir() if path.is_file() and LICENCE_NAME.search(path.name))
    if paths:
        return title, "\n\n".join(path.read_text(encoding="utf-8", errors="replace") for path in paths)
    if "license" not in package:
        raise BuildError(f"The npm package {title} is bundled but states no licence. Find its terms, or drop it.")
    author = package.get("author", "its authors")
    name = author["name"] if isinstance(author, dict) else author
    statement = f"By {name}, under the licence {package['license']}. The package has no licence file."
    return title, f"{statement}\n\n{_mit_terms()}" if package["license"] == "MIT" else statement


def _mit_terms() -> str:
    text = (NODE_MODULES / "preact" / "LICENSE").read_text(encoding="utf-8")
    return text[text.index("Permission is hereby granted") :]
