"""The lines above each pane and between panes, with each pane's caption in the one above it."""

from collections.abc import Sequence
from itertools import groupby

from shelltool.layers.text.output.rows import text_rows
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.tiling import Rect
from ttysw.buffer.cells import BOLD, REVERSE, Ink

_Cell = tuple[int, int]  # row and column

# By which neighbours are in a border too: 1 left, 2 right, 4 above, 8 below.
_LINES = "────│┘└┴│┐┌┬│┤├┼"
_FOCUS_INK = Ink(fg=3)  # green


def draw_borders(
    captions: Sequence[tuple[Rect, str]], focus: Rect | None, screen: Rect, capabilities: Capabilities
) -> str:
    """Those within `screen`. The border around the focus is green, and its caption is in reverse video."""
    cells = _border_cells([place for place, _ in captions])
    around = Rect(focus.top - 1, focus.left - 1, focus.lines + 2, focus.columns + 2) if focus else None

    def run_of(numbered: tuple[int, _Cell]) -> tuple[int, int, bool]:
        index, (y, x) = numbered
        return y, x - index, around is not None and around.contains(y, x)

    out = []
    shown = sorted(cell for cell in cells if screen.contains(*cell))
    for (_, _, focused), numbered in groupby(enumerate(shown), run_of):
        run = [cell for _, cell in numbered]
        text = capabilities.transliterate("".join(_line_at(y, x, cells) for y, x in run))
        styled = capabilities.style(0, _FOCUS_INK) + text + capabilities.plain if focused else text
        out += [capabilities.move(*run[0]), styled]
    for place, caption in captions:
        room = min(place.columns, screen.columns - place.left) - 1
        if room > 1 and place.top <= screen.lines:
            style = capabilities.style(REVERSE | BOLD, Ink()) if place == focus else ""
            out.append(draw_label(caption, Rect(place.top - 1, place.left + 1, 1, room), style, capabilities))
    return "".join(out)


def draw_label(text: str, room: Rect, style: str, capabilities: Capabilities) -> str:
    """As much of the text as fits in one row."""
    rows, encode = text_rows(f" {text} ", room.columns, capabilities)
    return capabilities.move(room.top, room.left) + style + encode(rows[0].cells) + capabilities.plain


def _border_cells(places: Sequence[Rect]) -> set[_Cell]:
    cells: set[_Cell] = set()
    for top, left, lines, columns in places:
        cells.update((top - 1, x) for x in range(left, left + columns))
        if left:
            cells.update((y, left - 1) for y in range(top - 1, top + lines))
    return cells


def _line_at(y: int, x: int, cells: set[_Cell]) -> str:
    neighbours = ((y, x - 1), (y, x + 1), (y - 1, x), (y + 1, x))
    return _LINES[sum(1 << bit for bit, cell in enumerate(neighbours) if cell in cells)]
