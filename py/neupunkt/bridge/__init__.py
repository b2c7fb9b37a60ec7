"""The page's door to the engine. web/src/engine/protocol.ts describes the calls and their answers."""

import json
import traceback
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from neupunkt.bridge.session import Session
from neupunkt.messages.language import speaking
from neupunkt.model.problems import ProblemError

if TYPE_CHECKING:
    from gettext import NullTranslations

# An error's message may quote what it was given, and a bug report must not hold the project.
_LONGEST_ENTRY = 200
_MOST_FRAMES = 40

_session = Session()


def handle(
    call: str, argument_json: str, progress: Callable[[str], None], catalogue: "NullTranslations | None" = None
) -> str:
    """Never raises. Without a catalogue it speaks English."""
    with speaking(catalogue):
        return _reply(call, argument_json, progress)


def _reply(call: str, argument_json: str, progress: Callable[[str], None]) -> str:
    """A fault in the program gives a sentence for the user and a traceback for a bug report."""
    try:
        with np.errstate(all="ignore"):
            return json.dumps({"answer": _session.answer(call, json.loads(argument_json), progress)}, allow_nan=False)
    except ProblemError as error:
        return json.dumps({"failure": str(error)})
    except MemoryError:
        return json.dumps({"failure": "The browser ran out of memory. Split the network, or use the command line."})
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name == "openpyxl":
            return json.dumps({"needs": error.name})
        message = (
            f"Neupunkt failed on this ({type(error).__name__}). That is a fault in the program, and your text is safe."
        )
        return json.dumps({"failure": message, "traceback": _traceback(error)})


def _traceback(error: Exception) -> str:
    entries = traceback.format_exception(error, limit=-_MOST_FRAMES)
    return "".join(entry if len(entry) <= _LONGEST_ENTRY else f"{entry[:_LONGEST_ENTRY]}…\n" for entry in entries)
