"""The views of one selected point."""

from neupunkt.messages import msg, msg_in
from neupunkt.views.entry import ViewEntry, by_id

VIEWS = by_id(
    ViewEntry("equivalence", msg_in("view", "Equivalence"), "study", module="equivalence"),
    ViewEntry("circle", msg_in("view", "Circle"), "study", module="circle"),
    ViewEntry("budget", msg("Error budget"), "study", module="budget"),
    ViewEntry("resection", msg_in("view", "Resection"), "study", module="resection"),
    ViewEntry("fixed-rays", msg("Fixed rays"), "study", module="fixed_rays"),
    ViewEntry("planning", msg_in("view", "Planning"), "study", module="planning"),
    ViewEntry("advice", msg_in("view", "Advice"), "study", module="advice"),
)
