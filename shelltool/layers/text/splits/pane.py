"""One channel in its rectangle."""

import time
from array import array

from shelltool.layers.text.output.rows import Cells, RowEncoder
from shelltool.layers.text.splits.rectangle import RectanglePainter
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.tiling import Rect
from ttysw.pty.channel import Channel
from ttysw.view.row_order import row_order, row_orders
from ttysw.view.viewport import Viewport
from ttysw.vt import modes

_LONGEST_UPDATE = 0.25  # seconds for which a synchronized update may hold back the drawing


class Pane:
    """`area` is the layer's place in the layout, of which a terminal that is too small shows only a part."""

    def __init__(self, channel: Channel, capabilities: Capabilities) -> None:
        self.channel = channel
        self.screen = channel.terminal
        self.viewport = Viewport(self.screen)
        self.area = Rect(0, 0, 0, 0)
        self.label = ""
        self._capabilities = capabilities
        self._encoder = RowEncoder(self.screen, capabilities)
        self._generation = self.screen.reader.generation
        self._painter = RectanglePainter(capabilities, self.area, 0, 0)
        self._updating_since: float | None = None

    @property
    def top_line(self) -> int:
        """The line in the first row. Of a screen that is too tall, the part with the cursor is shown."""
        if not self.viewport.following:
            return self.viewport.top
        return self.screen.top_line + max(0, self.screen.cursor.y - self.area.lines + 1)

    @property
    def caption(self) -> str:
        back = self.screen.top_line - self.viewport.top
        return f"{self.label} [-{back}]" if back else self.label

    @property
    def cursor(self) -> tuple[int, int] | None:
        """Its row and column on the terminal, unless it is out of sight."""
        screen = self.screen
        row = self.area.top + screen.top_line + screen.cursor.y - self.top_line
        column = min(screen.cursor.x, screen.columns - 1)
        order = row_order(screen.buffers, screen.top_line + screen.cursor.y)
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

    def rows(self) -> list[Cells]:
        """In visual order, since the terminal would reorder text across the borders."""
        top, reader = self.top_line, self.screen.reader
        rows = [reader.line(top + y).cells for y in range(self._painter.area.lines)]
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
        return self._painter.draw(self.rows(), self._encoder.encode, covered_from)
