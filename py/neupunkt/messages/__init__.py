"""What the user is told, apart from its language. docs/architecture.md says how to add a message.

`msg` and `coded` mark a sentence and keep it with its arguments, to be rendered when it is shown. `tr` marks one and
renders it at once, for what is made anew for each request: views, figures, reports and the command's output.
"""

from neupunkt.messages.errors import BadValueError
from neupunkt.messages.marking import coded, coded_n, msg, msg_in, msg_n, tr, tr_in, tr_n, verbatim
from neupunkt.messages.message import Coded, Message
from neupunkt.messages.phrases import Listing, listing, quoted

__all__ = [
    "BadValueError",
    "Coded",
    "Listing",
    "Message",
    "coded",
    "coded_n",
    "listing",
    "msg",
    "msg_in",
    "msg_n",
    "quoted",
    "tr",
    "tr_in",
    "tr_n",
    "verbatim",
]
