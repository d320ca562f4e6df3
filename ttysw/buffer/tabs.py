"""Giving back the tabs that `Grid.mark_tab` has noted in the cells."""

import re

from ttysw.buffer.cells import TAB_FILL, TAB_START, WIDEST_TAB

_MARKED = re.compile(f"[{chr(TAB_START + 1)}-{chr(TAB_START + WIDEST_TAB)}]{chr(TAB_FILL)}*")


def restore_tabs(text: str) -> str:
    """Turn the codes of tabs' cells into tabs. A tab that was cut or written over becomes blanks."""
    return _MARKED.sub(_tab_or_blanks, text).replace(chr(TAB_FILL), " ")


def _tab_or_blanks(match: re.Match[str]) -> str:
    width, found = ord(match[0][0]) - TAB_START, len(match[0])
    if found < width:
        return " " * found
    return "\t" if width == WIDEST_TAB else "\t" + " " * (found - width)
