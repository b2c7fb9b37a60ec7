"""What is known of a view before its module is loaded."""

from typing import Literal, NamedTuple

from neupunkt.messages import Message

Group = Literal["study", "quality", "tools"]


class ViewEntry(NamedTuple):
    """The id travels in links, so it never changes. `module` lies in the package of the group, and may be renamed."""

    id: str
    title: Message
    group: Group
    module: str


def by_id(*entries: ViewEntry) -> dict[str, ViewEntry]:
    return {entry.id: entry for entry in entries}
