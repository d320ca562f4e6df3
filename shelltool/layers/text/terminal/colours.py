"""The real terminal's colours, for the emulators that answer in its place: vim picks its theme by them."""

import re
from dataclasses import replace

from ttysw.palette import SCHEMES, Scheme, parse_colour

QUESTION = b"\x1b]10;?\x1b\\\x1b]11;?\x1b\\"
ANSWER = re.compile(rb"\x1b\]1([01]);([ -~]{1,40})(?:\x07|\x1b\\)")
UNFINISHED_ANSWER = re.compile(rb"\x1b\](?:1(?:[01](?:;[ -~]{0,40}\x1b?)?)?)?\Z")


def with_answer(scheme: Scheme, answer: bytes) -> Scheme:
    """The scheme with what one of the terminal's answers to QUESTION says."""
    match = ANSWER.match(answer)
    colour = parse_colour(match[2].decode()) if match else None
    if match is None or colour is None:
        return scheme
    if match[1] == b"0":
        return replace(scheme, foreground=colour, cursor=colour)
    return replace(scheme, background=colour)


def likely_scheme(term: str) -> Scheme:
    return SCHEMES["light" if term.startswith("sun") else "dark"]
