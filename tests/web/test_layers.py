"""The folders of web/src have an order, and none imports one above or beside it."""

import re
from pathlib import Path

SOURCE = Path(__file__).parents[2] / "web/src"

# From the top down. "" stands for the entry points, which lie in no folder.
LAYERS = [
    {""},
    {"shell"},
    {"learn"},
    {"dialogs", "report"},
    {"editor", "map", "tables", "views"},
    {"plot"},
    {"feedback"},
    {"files"},
    {"workspace"},
    {"links", "keeping"},
    {"project"},
    {"widgets", "offline"},
    {"basics"},
    {"engine"},
    {"styles"},
]
DEPTH = {folder: depth for depth, layer in enumerate(LAYERS) for folder in layer}

RELATIVE_IMPORT = re.compile(r"""\b(?:from|import)\s*\(?\s*["'](\.[^"']*)["']""")


def folder_of(path, root):
    parts = path.relative_to(root).parts
    return parts[0] if len(parts) > 1 else ""


def offences(root):
    for path in sorted(root.rglob("*.ts*")):
        for name in RELATIVE_IMPORT.findall(path.read_text(encoding="utf-8")):
            target = (path.parent / name).resolve()
            if not target.is_relative_to(root):
                continue
            importer, imported = folder_of(path, root), folder_of(target, root)
            if importer != imported and DEPTH[importer] >= DEPTH[imported]:
                yield f"{path.relative_to(root).as_posix()} imports {name}"


def test_every_folder_has_its_layer():
    assert {folder_of(path, SOURCE) for path in SOURCE.rglob("*") if path.is_file()} == set(DEPTH)


def test_no_folder_imports_one_above_or_beside_it():
    assert list(offences(SOURCE.resolve())) == []


def test_each_way_of_importing_is_noticed(tmp_path):
    (tmp_path / "map").mkdir()
    (tmp_path / "map/a.ts").write_text(
        'import type { A } from "../shell/a.ts";\nimport "../tables/b.css";\nawait import("../learn/c.ts");\n'
        'import { d } from "../plot/d.ts";\n'
    )
    assert len(list(offences(tmp_path.resolve()))) == 3
