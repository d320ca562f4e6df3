"""A message and a prompt, which cover the last rows of the terminal."""

from shelltool.layers.text.output.rows import RowEncoder, cropped, text_rows
from shelltool.layers.text.output.shown_lines import open_line
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.buffer.cells import DIM, Ink
from ttysw.vt.terminal import Terminal


class Footer:
    """`prompt` is a screen of which the line with the cursor is shown, below the message.

    The hint goes at the right of that line, if there is room.
    """

    def __init__(self, capabilities: Capabilities) -> None:
        self._capabilities = capabilities
        self.message = ""
        self.hint = ""
        self.prompt: Terminal | None = None

    def rows(self, columns: int) -> list[str]:
        """Each is ready to be sent."""
        capabilities, result = self._capabilities, []
        room = max(1, columns - capabilities.wraps_at_once)  # writing the last cell would scroll
        if self.message:
            rows, encode = text_rows(self.message, room, capabilities)
            result += [encode(row.cells) for row in rows]
        if screen := self.prompt:
            encode = RowEncoder(screen, capabilities).encode
            lines = range(open_line(screen), screen.top_line + screen.cursor.y + 1)
            result += [encode(cropped(screen.reader.line(line).cells, room)) for line in lines]
            if self.hint and (gap := room - screen.cursor.x - len(self.hint) - 1) > 0:
                result[-1] += " " * gap + capabilities.style(DIM, Ink()) + self.hint + capabilities.plain
        return result
