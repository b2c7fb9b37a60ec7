"""The types of `neupunkt.bridge` and of protocol.ts are the same. The pinned TypeScript compiler is the judge."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from buildkit import tools
from neupunkt.bridge import protocol
from neupunkt.examples import example_texts
from support.bridge import MAP, ask, imported, reply
from support.typescript import JSON, typescript

ROOT = Path(__file__).parents[2]
PATHS, PROTOCOL = "tests/web/paths.ts", "web/src/engine/protocol.ts"
SOURCES = {
    "page": (ROOT / PROTOCOL).read_text(encoding="utf-8"),
    "python": f"""{JSON}
        export type Calls = {typescript(protocol.Calls)};
        export type Reply<_> = {typescript(protocol.Reply)};""",
}
# The compiler's complaint about the last line lists the paths that only one side has.
COMPARISON = f"""
import type {{ Paths }} from "../{PATHS}";
import type * as page from "./page.ts";
import type * as python from "./python.ts";
type Page = Paths<page.Calls> | Paths<page.Reply<page.Json>, "reply">;
type Python = Paths<python.Calls> | Paths<python.Reply<page.Json>, "reply">;
declare const differences: `only in the page ${{Exclude<Page, Python>}}` | `only in python ${{Exclude<Python, Page>}}`;
export const none: never = differences;
"""

# The side, what is replaced there and by what, and one of the differences that must then be reported.
MUTATIONS = {
    "field added": ("page", "mime: string;", "mime: string; size: number;", "the page .export.1.size: number"),
    "optional field added": ("page", "strong?: boolean;", "strong?: boolean; x?: null;", "rows[][].x?: null"),
    "field removed": ("page", "citation: string;", "", "python .view.1.citation: string"),
    "field renamed": ("python", '"isFree"', '"is_free"', "python .import.1.is_free: true"),
    "made optional": ("page", "bdata: string", "bdata?: string", "columns[](type dms).values.bdata?: string"),
    "made required": ("python", '"fresh"?', '"fresh"', "python .compute.0.fresh: true"),
    "another type": ("page", '"release"; line: number', '"release"; line: string', "(op release).line: string"),
    "made nullable": ("python", '"html": string', '"html": string | null', "python .report.1.html: null"),
    "widened": ("page", 'dtype: "f8" | "i4"', "dtype: string", "points.x.dtype: string"),
    "made any": ("page", "version: string", "version: any", "the page .catalogue.1.version: any"),
    "longer tuple": ("page", "axes: [string, string]", "axes: [string, string, string]", "hints.axes.2: string"),
    "call added": ("page", "interface Calls {", "interface Calls { ping: [null, null];", "the page .ping.0: null"),
    "call renamed": ("python", '"report":', '"print":', "python .print.1.html: string"),
    "op removed": ("page", '| { op: "release"; line: number }', "", "python .edit.0.edit(op release): object"),
    "control added": ("python", '"text" | "lines"', '"text" | "lines" | "date"', "controls[](type date): object"),
    "field of another member": ("page", "{ needs: string }", "{ needs: string; code: string }", "reply(needs).code"),
}


def complaints(folder, files):
    """What the compiler says of these files, by the folder that each is in."""
    for name in (PATHS, PROTOCOL):
        (folder / name).parent.mkdir(parents=True)
        shutil.copy(ROOT / name, folder / name)
    options = {"strict": True, "noEmit": True, "allowImportingTsExtensions": True, "noErrorTruncation": True}
    for name, text in (files | {"tsconfig.json": json.dumps({"compilerOptions": options | {"types": []}})}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    command = [*tools.npm_tool("typescript", "tsc"), "--pretty", "false"]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    found = {}
    for name, complaint in re.findall(r"^([^/\s][^/\n]*)/\S+ (error .*)", done.stdout, re.MULTILINE):
        found[name] = found.get(name, "") + complaint.replace('" | "', "\n")
    assert bool(found) == bool(done.returncode) and set(found) <= {Path(name).parent.name for name in files}, done
    return found


@pytest.fixture(scope="module")
def differences(tmp_path_factory):
    versions = {"as it is": SOURCES}
    for name, (side, old, new, _) in MUTATIONS.items():
        versions[name] = SOURCES | {side: SOURCES[side].replace(old, new)}
    files = {
        f"{name}/{stem}.ts": text
        for name, sources in versions.items()
        for stem, text in (sources | {"comparison": COMPARISON}).items()
    }
    return complaints(tmp_path_factory.mktemp("protocol"), files)


def test_both_sides_have_the_same_types(differences):
    assert "as it is" not in differences, differences["as it is"]


@pytest.mark.parametrize("name", MUTATIONS)
def test_a_difference_is_noticed(differences, name):
    assert MUTATIONS[name][3] in differences[name]


def real_answers():
    yield "catalogue", ask("catalogue")
    yield "import", imported({"job.csv": "station,target,direction,distance\nA,B,0,100\nA,C,50,70\n"})
    yield "edit", ask("edit", text="", edit={"op": "add-point"})
    for text in ("point A 1 2 fixed", "nonsense", example_texts()["jordan-intersection"]):
        yield "compute", ask("compute", text=text)
        yield "map", ask("map", **MAP)
    yield "export", ask("export", id="json")
    yield "report", ask("report", studies=[])
    for entry in ask("catalogue")["views"]:
        yield "view", ask("view", id=entry["id"], point="P", settings={}, theme="light")


def test_real_answers_have_these_types(tmp_path):
    """mypy takes on trust what comes from numpy as Any, and what is cast."""
    answers = list(real_answers())
    assert {call for call, _ in answers} == set(protocol.Calls.__annotations__)
    lines = [
        f'import type {{ Calls, Reply }} from "../{PROTOCOL}";',
        f"({json.dumps(reply('view', id='none', point=None, settings={}, theme='light'))}) satisfies Reply<never>;",
        *(f'({json.dumps(answer)}) satisfies Calls["{call}"][1];' for call, answer in answers),
    ]
    assert complaints(tmp_path, {"real/answers.ts": "\n".join(lines)}) == {}
