"""One channel in its rectangle."""

import time
from array import array
from typing import TYPE_CHECKING

from shelltool.layers.text.output.rows import Cells, RowEncoder
from shelltool.layers.text.splits.rectangle import RectanglePainter
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.layers.tiling import Rect
from ttysw.pty.channel import Channel
from ttysw.view.row_order import row_order, row_orders
from ttysw.view.selection import Selection
from ttysw.view.viewport import Viewport
from ttysw.vt import modes

if TYPE_CHECKING:
    from shelltool.layers.text.images.overlay import Overlay
    from ttysw.view.keyboard_mode import KeyboardMode

_LONGEST_UPDATE = 0.25  # seconds for which a synchronized update may hold back the drawing


class Pane:
    """`area` is the layer's place in the layout, of which a terminal that is too small shows only a part."""

    def __init__(self, channel: Channel, terminal: RealTerminal, capabilities: Capabilities) -> None:
        self.channel = channel
        self.screen = channel.terminal
        self.viewport = Viewport(self.screen)
        self.selection = Selection(self.screen)
        self.mode: KeyboardMode | None = None  # hints or copy mode
        self.area = Rect(0, 0, 0, 0)
        self.label = ""
        self._capabilities = capabilities
        self._encoder = RowEncoder(self.screen, capabilities)
        self._generation = self.screen.reader.generation
        self._painter = RectanglePainter(capabilities, self.area, 0, 0)
        self._updating_since: float | None = None
        self._terminal = terminal
        self._overlay: Overlay | None = None
        self._out: list[str] = []

    @property
    def top_line(self) -> int:
        """The line in the first row. Of a screen that is too tall, the part with the cursor is shown."""
        if self.mode or not self.viewport.following:
            return self.viewport.top
        return self.screen.top_line + max(0, self.screen.cursor.y - self.area.lines + 1)

    @property
    def caption(self) -> str:
        if self.mode:
            return self.mode.status
        back = self.screen.top_line - self.viewport.top
        return f"{self.label} [-{back}]" if back else self.label

    @property
    def cursor(self) -> tuple[int, int] | None:
        """Its row and column on the terminal, unless it is out of sight."""
        screen = self.screen
        line, column = screen.top_line + screen.cursor.y, min(screen.cursor.x, screen.columns - 1)
        if self.mode:
            if self.mode.cursor is None:
                return None
            line, column = self.mode.cursor
        row = self.area.top + line - self.top_line
        order = row_order(screen.buffers, line)
        column = self.area.left + (order.place_of(column, 1) if order else column)
        return (row, column) if self._painter.area.contains(row, column) else None

    def is_updating(self) -> bool:
        """Whether the program has asked us to wait for the rest of a picture, not too long ago."""
        if modes.SYNCHRONIZED not in self.screen.modes:
            self._updating_since = None
            return False
        self._updating_since = self._updating_since or time.monotonic()
        return time.monotonic() - self._updating_since < _LONGEST_UPDATE

    def start_afresh(self, lines: int, columns: int) -> None:
        """The terminal has been cleared. It has this size from now on."""
        self._painter = RectanglePainter(self._capabilities, self.area, lines, columns)
        if self._overlay:
            self._overlay.forget()

    def rows(self) -> list[Cells]:
        """In visual order, since the terminal would reorder text across the borders."""
        top, reader = self.top_line, self.screen.reader
        rows = [reader.line(top + y).cells for y in range(self._painter.area.lines)]
        if self.mode:
            from shelltool.layers.text.splits.mode_marks import mark_rows

            mark_rows(rows, top, self.mode, self.selection)
        for line, order in row_orders(self.screen.buffers, top, top + len(rows)).items():
            if 0 <= line - top < len(rows):
                row = rows[line - top]
                row.extend([0] * (len(order.levels) - len(row)))
                order.arrange(row, 0, array("q", row))
        return rows

    def draw(self, covered_from: int) -> str:
        if self._generation != self.screen.reader.generation:
            self._generation = self.screen.reader.generation
            self._painter.invalidate_rich_cells()
        if self.screen.images or self._overlay:
            return self._draw_with_images(covered_from)
        return self._painter.draw(self.rows(), self._encoder.encode, covered_from)

    def _draw_with_images(self, covered_from: int) -> str:
        if self._overlay is None:
            from shelltool.layers.text.images.overlay import Overlay

            self._overlay = Overlay(self._terminal, self._capabilities, self._out)
        screen, area = self.screen, self._painter.area
        visible = self.rows()[: max(0, covered_from - area.top)]
        rows = [(row, screen.reader.line_flags(line)) for line, row in enumerate(visible, self.top_line)]
        rows = self._overlay.prepare(screen.images, rows, area.columns, screen.alternate)
        self._out.clear()
        self._painter.draw_with_images(rows, self._encoder.encode, covered_from, self._overlay, self._out)
        return "".join(self._out)
