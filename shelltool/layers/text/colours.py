"""The real terminal's colours, for the emulators that answer in its place: vim picks its theme by them."""

import re
from dataclasses import replace

from ttysw.palette import SCHEMES, Scheme, parse_colour

QUESTION = b"\x1b]10;?\x1b\\\x1b]11;?\x1b\\"
_ANSWER = re.compile(rb"\x1b\]1([01]);([ -~]{1,40})(?:\x07|\x1b\\)")


def take_answers(typed: bytes, scheme: Scheme) -> tuple[bytes, Scheme]:
    """The input without the terminal's answers to QUESTION, and the scheme with what they said."""
    for which, text in _ANSWER.findall(typed):
        colour = parse_colour(text.decode())
        if colour is not None and which == b"0":
            scheme = replace(scheme, foreground=colour, cursor=colour)
        elif colour is not None:
            scheme = replace(scheme, background=colour)
    return _ANSWER.sub(b"", typed), scheme


def likely_scheme(term: str) -> Scheme:
    return SCHEMES["light" if term.startswith("sun") else "dark"]
