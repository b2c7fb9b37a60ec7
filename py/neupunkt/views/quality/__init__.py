"""The views of how well the network fits and is checked."""

from neupunkt.messages import msg, msg_in
from neupunkt.views.entry import ViewEntry, by_id

VIEWS = by_id(
    ViewEntry("fit", msg_in("view", "Fit"), "quality", module="fit"),
    ViewEntry("causes", msg_in("view", "Causes"), "quality", module="causes"),
    ViewEntry("blunders", msg_in("view", "Blunders"), "quality", module="blunders"),
    ViewEntry("reliability", msg_in("view", "Reliability"), "quality", module="reliability"),
    ViewEntry("relative", msg("Relative ellipses"), "quality", module="relative"),
)
