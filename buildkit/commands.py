"""The command line of build.py."""

import argparse
import sys
import threading
import webbrowser
from collections.abc import Callable

from buildkit import browsers, checks, site, tools
from buildkit.common import DIST, BuildError, say
from buildkit.serving import Server

USAGE = """\
usage: python3 build.py [COMMAND]

Every command first sets up what it needs.

  (none)                        build dist/: the site and the single file neupunkt.html
  serve [--port N] [--no-open]  build, serve on loopback, and open the browser
  test [PYTEST ARGUMENTS]       build, lint, check types, and run the tests
  bench [--peer PATH]           build and run the benchmark
  lint                          only lint and check types
  format                        format all code and apply safe fixes
  messages                      extract the marked sentences to dist/neupunkt.pot
  setup                         only install the development tools
  lock [--upgrade]              renew buildkit/locks/ from pyproject.toml
  npm ARGUMENTS                 run the pinned npm

docs/development.md lists the settings.
"""

# The browser keeps projects per origin, so the port should be the same each time.
DEFAULT_PORT = 8417


def main(arguments: list[str]) -> int:
    name, *rest = arguments or ["build"]
    if name in ("-h", "--help"):
        print(USAGE, end="")
        return 0
    try:
        if name in WITH_ARGUMENTS:
            return WITH_ARGUMENTS[name](rest)
        if name in PLAIN and not rest:
            return PLAIN[name]()
    except BuildError as error:
        print(f"build.py: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    print(USAGE, end="", file=sys.stderr)
    return 2


def build() -> int:
    address = site.configured_address()
    tools.set_up_for_building()
    site.build(DIST, address)
    say(f"Built {DIST}")
    return 0


def serve(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="build.py serve")
    parser.add_argument("--port", type=int, default=DEFAULT_PORT)
    parser.add_argument("--no-open", action="store_true", help="do not open a browser")
    options = parser.parse_args(arguments)
    build()
    try:
        server = Server(DIST, port=options.port)
    except (OSError, OverflowError) as error:
        say(f"Port {options.port} is not available ({error}). Projects kept in the browser will not show on another")
        server = Server(DIST)
    say(f"Neupunkt is at {server.url} (Ctrl+C stops it)")
    if not options.no_open:
        # With some browsers this call returns only when they are closed.
        threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
    with server:
        server.serve_forever()
    return 0


def test(arguments: list[str]) -> int:
    _prepare_for_browser_runs()
    failed = checks.lint()
    status = checks.pytest(arguments)
    if failed:
        say(f"FAILED before the tests: {', '.join(failed)}")
    return status or int(bool(failed))


def bench(arguments: list[str]) -> int:
    _prepare_for_browser_runs()
    return checks.python_module("bench", arguments)


def lint() -> int:
    setup()
    failed = checks.lint()
    say(f"FAILED: {', '.join(failed)}" if failed else "All checks passed")
    return int(bool(failed))


def format_sources() -> int:
    setup()
    return 0 if checks.format_sources() else 1


def messages() -> int:
    setup()
    return checks.python_module("buildkit.catalogue", [])


def setup() -> int:
    tools.set_up_for_developing()
    return 0


def lock(arguments: list[str]) -> int:
    setup()
    tools.renew_locks(arguments)
    return 0


def npm(arguments: list[str]) -> int:
    tools.set_up_for_building()
    tools.npm(*arguments)
    return 0


def _prepare_for_browser_runs() -> None:
    setup()
    browsers.set_up_chromium()
    build()


PLAIN: dict[str, Callable[[], int]] = {
    "build": build,
    "lint": lint,
    "format": format_sources,
    "messages": messages,
    "setup": setup,
}
WITH_ARGUMENTS: dict[str, Callable[[list[str]], int]] = {
    "serve": serve,
    "test": test,
    "bench": bench,
    "lock": lock,
    "npm": npm,
}
