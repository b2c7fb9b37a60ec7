"""The tools: classical methods that concern lines, lists and whole projects rather than one point."""

from neupunkt.messages import msg
from neupunkt.views.entry import ViewEntry, by_id

VIEWS = by_id(
    ViewEntry("hidden-lines", msg("Hidden lines"), "tools", module="hidden_lines"),
    ViewEntry("reductions", msg("Grid reductions"), "tools", module="reductions"),
    ViewEntry("grid", msg("Grid coordinates"), "tools", module="grid"),
    ViewEntry("working", msg("Show the working"), "tools", module="working"),
    ViewEntry("mixed-weights", msg("Mixed weights"), "tools", module="mixed_weights"),
    ViewEntry("transform", msg("Join an old network"), "tools", module="transform"),
)
