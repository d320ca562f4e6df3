"""Finding out how the real terminal shows images. It is asked when the first one is to be drawn."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from shelltool.layers.text.terminal.capabilities import Capabilities

PROTOCOLS = ("kitty", "iterm", "sixel", "none")

_ASK_KITTY = b"\x1b_Gi=31,a=q,f=24,s=1,v=1;AAAA\x1b\\"
_ASK_NAME_AND_SIZES = b"\x1b[>q\x1b[?1;1;0S\x1b[?2;4;0S\x1b[16t"
_ATTRIBUTES = rb"\x1b\[\?([0-9;]*)c"
ASK_LAST, LAST_ANSWER = b"\x1b[c", re.compile(_ATTRIBUTES)  # every terminal answers this
ANSWER = re.compile(rb"\x1b(?:_Gi=31;|P>\|)[ -~]*\x1b\\|\x1b\[(?:\?[0-9;]*S|6;[0-9;]*t)|" + _ATTRIBUTES)
_VT340_CELL = 10, 20


class Graphics(NamedTuple):
    protocol: str = "none"
    colours: int = 256  # these two are a sixel's limits
    largest: tuple[int, int] = (4096, 4096)
    cell: tuple[int, int] | None = None  # as reported, for a terminal whose pty has no size in pixels


def detect_graphics(capabilities: Capabilities, ask: Callable[[bytes], bytes]) -> Graphics:
    """`ask` sends queries, and returns the answers."""
    chosen, term = os.environ.get("SHL_IMAGES", ""), capabilities.term
    if chosen == "none" or capabilities.exact_sun or not capabilities.up(1):
        return Graphics()
    if capabilities.dialect:
        # tmux takes an APC string for a title, and Apple's Terminal prints it.
        takes_apc = not term.startswith("tmux") and os.environ.get("TERM_PROGRAM") != "Apple_Terminal"
        answers = ask(_ASK_KITTY * takes_apc + _ASK_NAME_AND_SIZES)
    else:
        answers = ask(b"") if capabilities.up(1).startswith("\x1b[") else b""
    graphics = Graphics(chosen if chosen in PROTOCOLS else _best_protocol(answers))
    if term.startswith("vt"):
        graphics = graphics._replace(colours=16, cell=_VT340_CELL)
    if match := re.search(rb"\[\?1;0;([1-9]\d{0,5})S", answers):
        graphics = graphics._replace(colours=max(2, int(match[1])))
    if match := re.search(rb"\[\?2;0;([1-9]\d{0,5});([1-9]\d{0,5})S", answers):
        graphics = graphics._replace(largest=(int(match[1]), int(match[2])))
    if match := re.search(rb"\[6;([1-9]\d{0,2});([1-9]\d{0,2})t", answers):
        graphics = graphics._replace(cell=(int(match[2]), int(match[1])))
    return graphics


def _best_protocol(answers: bytes) -> str:
    if re.search(rb">\|(?:iTerm2|WezTerm|mintty)", answers):
        return "iterm"
    if b"_Gi=31;OK" in answers:
        return "kitty"
    attributes = LAST_ANSWER.search(answers)
    return "sixel" if attributes and b"4" in attributes[1].split(b";")[1:] else "none"
