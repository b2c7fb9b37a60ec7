"""Files that another file names, and reads itself."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from neupunkt.formats.decoding import check_size, decode
from neupunkt.formats.import_context import ImportContext
from neupunkt.messages import BadValueError, coded, quoted


def base_name(path: str) -> str:
    return re.split(r"[\\/]", path.strip().strip('"'))[-1].casefold()


@dataclass(frozen=True)
class Includes:
    """`given` holds the texts of the files that the user chose, by name."""

    given: Mapping[str, str]
    on_disk: bool = False

    def open(self, written: str, including: str | None, context: ImportContext) -> tuple[str, str]:
        """The file's name and text. A data file reaches only those beside it, whatever path it writes."""
        wanted = base_name(written)
        for name, text in self.given.items():
            if base_name(name) == wanted:
                return name, text
        if self.on_disk and including:
            for path in Path(including).parent.iterdir():
                if path.name.casefold() == wanted and path.is_file():
                    check_size(path.stat().st_size, str(path))
                    return str(path), decode(path.read_bytes(), context)
        raise BadValueError(
            coded(
                "included-file-missing",
                "The included file {file} was not found. Open it together with this one.",
                file=quoted(written),
            )
        )
