"""Drawing rows into one rectangle of the terminal, sending only the cells that have changed."""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING

from shelltool.layers.text.output.alignment import encode_aligned, has_doubtful
from shelltool.layers.text.output.painter import EncodeRow, Row
from shelltool.layers.text.output.rows import Cells, cropped
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.tiling import Rect
from ttysw.view.changed_cells import UNKNOWN, changed_columns, without_numbered

if TYPE_CHECKING:
    from shelltool.layers.text.images.overlay import Overlay

_BLANK = array("q")


class RectanglePainter:
    """The terminal has just been cleared. `area` is the part of the place that is on it."""

    def __init__(self, capabilities: Capabilities, place: Rect, lines: int, columns: int) -> None:
        self._capabilities = capabilities
        self.area = area = place._replace(
            lines=max(0, min(place.lines, lines - place.top)),
            columns=max(0, min(place.columns, columns - place.left)),
        )
        at_edge = area.left + area.columns == columns
        self._terminal_width = columns
        self._erase_line = capabilities.erase_line if at_edge else ""
        self._widths = [area.columns] * area.lines
        if at_edge and capabilities.wraps_at_once and area.lines and area.top + area.lines == lines:
            self._widths[-1] -= 1  # writing the bottom right cell would scroll the terminal
        self._shown: list[Cells] = [_BLANK] * area.lines

    def invalidate_rich_cells(self) -> None:
        self._shown = [without_numbered(row) for row in self._shown]

    def draw_with_images(
        self, rows: Sequence[Row], encode: EncodeRow, covered_from: int, overlay: "Overlay", out: list[str]
    ) -> None:
        """As `draw`, for rows that the overlay has prepared. It writes to `out` too."""

        def move(y: int, x: int) -> None:
            out.append(self._capabilities.move(self.area.top + y, self.area.left + x))

        overlay.erase(self._shown, [(cropped(row, self.area.columns), 0) for row, _ in rows], move)
        out.append(self.draw([row for row, _ in rows], encode, covered_from))
        overlay.draw(len(rows), move)

    def draw(self, rows: Sequence[Cells], encode: EncodeRow, covered_from: int) -> str:
        """What makes it show these rows, down to a row of the terminal. It leaves the cursor anywhere."""
        area, out = self.area, []
        for y, (old, width) in enumerate(zip(self._shown, self._widths, strict=True)):
            if area.top + y >= covered_from:
                self._shown[y] = array("q", [UNKNOWN]) * width
                continue
            row = cropped(rows[y], width)
            if row == old or not (changed := changed_columns(old, row)):
                continue
            self._shown[y] = row
            out.append(self._capabilities.move(area.top + y, area.left + changed.start))
            if has_doubtful(text := encode(row[changed.start : changed.stop])):
                changed = range(changed.start, width)  # the terminal may spoil the rest of the row
                left, limit = area.left + changed.start, area.left + width
                at_edge = limit == self._terminal_width
                text = encode_aligned(
                    row[changed.start :], left, limit, encode, self._capabilities, at_edge=at_edge
                )
            out.append(text)
            if (blanks := changed.stop - max(changed.start, len(row))) > 0:
                out.append(self._erase_line or " " * blanks)
        return "".join(out)
