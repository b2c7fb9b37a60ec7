"""Lists what programs can rely on, one fact to a line. It uses only the front doors, so it runs on any release.

To freeze a release: `PYTHONPATH=RELEASE/py:tests python -m support.surface > tests/released/surface-COMMIT.txt`
"""

import argparse
import dataclasses
import inspect
import io
import json
import tempfile
import typing
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest import mock

import neupunkt
from neupunkt.cli import main
from support.bridge import ask

# Between them these have every kind of observation, every fate of one, and every optional field.
TROUBLED = """
units m gon
order east north
sd direction 1mgon
sd distance 2mm
sd slope 2mm
sd zenith 1mgon
sd azimuth 1mgon
sd dh 1mm
sd vector 5mm
sd coordinates 5mm
estimate scale
estimate offset
point A 0 0 10 fixed
point B 100 0 10 fixed
point C 0 100 10 fixed
coordinates P 100 100 10
station A
  dir B 100
  dir C 0
  dir P 50
  dist P 141.421
  dist B 100.001
  dist C 160
  dist C 100 off
  dist P ?
  slope P 141.422
  zenith P 100
  azimuth P 50
  angle C P 50
  dh P 0.001
  vector P 100 100 0
station B
  dist P 100.060
  dist C 141.421
station C
  dist P 100
  dist Lost 10
"""
FILES = {
    "troubled.npt": TROUBLED,
    "robust.npt": f"robust on\nscaling apriori\n{TROUBLED}",
    "more.npt": "units m gon\nstation P\n  dist A 141.42\n  dist Q 5\n",
    "side-shot.npt": "units m gon\nstation A\n  dir B 100\n  dir Side 7\n  dist Side 20\n",
    "old.csv": "point,east,north\nA,0,0\nB,100,0\nC,0,100\nD,100,100\nE,50,50\n",
    "new.csv": "point,east,north\nA,10,10\nB,110,10.01\nC,10,110\nD,110.02,110\nF,1,1\n",
}
JSON_CALLS = [
    "adjust troubled.npt more.npt",
    "adjust troubled.npt side-shot.npt",
    "adjust robust.npt",
    "adjust blunder-hunt.npt",
    "adjust site-3d.npt",
    "adjust hristow-utm.npt",
    "explain gotthardt-tolerance.npt P",
    "explain troubled.npt P",
    "grid --projection utm32n --to-grid 50 9",
    "grid --projection utm32n --inverse 500000 5500000 510000 5510000",
    "grid --projection utm32n --direct 500000 5500000 30 1000",
    "transform old.csv new.csv --fit similarity",
]
# Fields whose values are words that a program compares, and fields whose keys are the user's names.
ENUMERATED = {"use", "kind", "scaling", "name", "format"}
BY_NAME = {"points", "residuals"}
VIEWED = ["jordan-intersection", "jordan-station", "ackerl-resection", "hristow-utm", "rinner-hidden-line", "planning"]


def surface():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        printed("examples .")
        for name, text in FILES.items():
            Path(name).write_text(text, "utf-8")
        examples = {f"example {path.stem}" for path in Path().glob("*.npt") if path.name not in FILES}
        return examples | {*python_facts(), *command_facts(), *json_facts(), *view_facts()}


def printed(command):
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()) as errors:
        assert main(command.split()) == 0, errors.getvalue()
    return output.getvalue()


def python_facts():
    grid = neupunkt.Grid("utm32n")
    remedies = [one for problem in neupunkt.parse(TROUBLED).adjust().warnings for one in problem.remedies]
    # A program meets these too, though it cannot import them.
    returned = [
        grid.to_grid(50, 9),
        grid.direct(5e5, 5e6, 0, 1),
        neupunkt.transform(*[{"A": (0, 0), "B": (1, 0), "C": (0, 1)}] * 2, fit="none"),
        remedies[0],
    ]
    for thing in [*(getattr(neupunkt, name) for name in neupunkt.__all__), *map(type, returned)]:
        yield from (f"python {fact}" for fact in (_class_facts if inspect.isclass(thing) else _parameters)(thing))
    yield from (f"python edit {remedy.edit['op']} {key}" for remedy in remedies for key in remedy.edit)
    [options] = typing.get_args(typing.get_type_hints(neupunkt.read)["options"])
    for key, hint in typing.get_type_hints(options).items():
        values = typing.get_args(hint) if typing.get_origin(hint) is typing.Literal else [""]
        yield from (f"python read option {key} {value}".strip() for value in values)


def _class_facts(cls):
    yield from (f"{cls.__name__} is {base.__name__}" for base in cls.__mro__ if base.__module__ == "builtins")
    if dataclasses.is_dataclass(cls):
        yield from (f"{cls.__name__} field {at} {field.name}" for at, field in enumerate(dataclasses.fields(cls)))
    for name, member in vars(cls).items():
        if not name.startswith("_") or (name == "__init__" and cls is neupunkt.Grid):
            yield f"{cls.__name__}.{name}"
            yield from _parameters(member) if inspect.isfunction(member) else ()


def _parameters(function):
    for at, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD) else at
        yield f"{function.__qualname__} {place} {parameter.replace(annotation=parameter.empty)}"


def command_facts():
    for command in _subcommands([]):
        parser = _subcommands([command])[command]
        arguments = [action for action in parser._actions if not action.option_strings]
        for action in parser._actions:
            for name in action.option_strings or [f"argument {arguments.index(action)}"]:
                yield f"command {command} {name} takes {action.nargs} default {action.default} {action.required=}"
                yield from (f"command {command} {name} {choice}" for choice in action.choices or ())


def _subcommands(argv):
    stopped = mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit)
    with stopped as parse, suppress(SystemExit):
        main(argv)
    return parse.call_args.args[0]._subparsers._group_actions[0].choices


def json_facts():
    for call in JSON_CALLS:
        yield from _paths(f"json {call.split()[0]} ", json.loads(printed(f"{call} --json")))


def _paths(path, value, key=""):
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _paths(f"{path}.{'*' if key in BY_NAME else name}", inner, "" if key in BY_NAME else name)
    elif isinstance(value, list):
        for inner in value:
            yield from _paths(f"{path}[]", inner)
    elif value is not None:
        kind = "number" if type(value) in (int, float) else type(value).__name__
        yield f"{path} {value if key in ENUMERATED else kind}"


def view_facts():
    catalogue = ask("catalogue")
    yield from (f"export {export['id']}" for export in catalogue["exports"])
    yield from (f"view {view['id']} in {view['group']}" for view in catalogue["views"])
    for example in VIEWED:
        ask("compute", text=neupunkt.example(example).text)
        point = next(iter(neupunkt.example(example).adjust().points))
        for view in catalogue["views"]:
            yield from _settings(view["id"], point, {}, set())


def _settings(view, point, settings, seen):
    """Each choice is tried, since it may bring up further controls."""
    shown = ask("view", id=view, point=point, settings=settings, theme="light")
    figures = [figure for block in shown["blocks"] for figure in block.get("figures", ())]
    yield from (f"view {view} handle {handle['id']}" for figure in figures for handle in figure["handles"])
    for control in shown["controls"]:
        key = control["id"]
        yield f"view {view} {control['type']} {key}"
        values = [option["value"] for option in control.get("options", ())]
        yield from (f"view {view} option {key} {value}" for value in values)
        for value in [True, False] if control["type"] == "toggle" else values:
            if value != control["value"] and (key, value) not in seen:
                seen.add((key, value))
                yield from _settings(view, point, settings | {key: value}, seen)


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
