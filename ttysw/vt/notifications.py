"""What a terminal keeps of OSC 9, 777 and 99: its progress, and a notification that is coming in chunks."""

import re
from typing import Final, NamedTuple

MAX_TITLE: Final = 256  # characters
MAX_BODY: Final = 2048
MAX_DRAFT: Final = 4 * MAX_BODY  # of a title or a body whose chunks are still coming, in bytes
OCCASIONS: Final = ("always", "unfocused", "invisible")
PROGRESS_STATES: Final = ("", "running", "failed", "busy", "paused")  # by their numbers in OSC 9;4

_ID = r"[A-Za-z0-9_+.-]{0,128}"  # these two are compiled at first use
# Controls, lone surrogates, and the overrides with which text could pose as other text.
_UNSAFE = "[\0-\t\v-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]"


class Progress(NamedTuple):
    state: str = ""  # one of PROGRESS_STATES
    percent: int | None = None


def checked_progress(state: object, percent: object) -> Progress:
    if state not in PROGRESS_STATES or not (
        percent is None or (type(percent) is int and 0 <= percent <= 100)
    ):
        raise ValueError("the progress has no such state or percentage")
    return Progress(str(state), percent)


def checked_id(text: str) -> str:
    """An id is repeated in replies, so one that could be anything else counts as none."""
    return text if re.fullmatch(_ID, text) else ""


def plain_title(text: str) -> str:
    return plain_body(text[:MAX_TITLE]).replace("\n", " ")


def plain_body(text: str) -> str:
    return re.sub(_UNSAFE, "", text[:MAX_BODY].replace("\t", " ")).strip()
