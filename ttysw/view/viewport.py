"""Which lines of the screen and its history a view shows."""

from ttysw.buffer.cells import OUTPUT_END, OUTPUT_START, PROMPT
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position, Span


class Viewport:
    """It follows the output until it is scrolled back, and then stays on the same text."""

    def __init__(self, screen: Terminal) -> None:
        self._screen = screen
        self._top: int | None = None
        self._layout = screen.layout
        self._overhang = 0

    @property
    def top(self) -> int:
        screen = self._screen
        if self._top is None or self._layout != screen.layout:
            return screen.top_line
        return min(max(self._top, screen.first_line), screen.top_line + self._overhang)

    @property
    def following(self) -> bool:
        return self.top == self._screen.top_line

    def scroll_to(self, line: int) -> None:
        self._top = line if line < self._screen.top_line else None
        self._layout, self._overhang = self._screen.layout, 0

    def hold(self, line: int, overhang: int = 0) -> None:
        """Stay on this text even at the end. A view that is `overhang` rows short goes further."""
        self._top = min(line, self._screen.top_line + overhang)
        self._layout, self._overhang = self._screen.layout, overhang

    def reveal(self, line: int) -> None:
        if not self.top <= line < self.top + self._screen.lines:
            self.scroll_to(line - self._screen.lines // 2)

    def jump_to_prompt(self, *, backward: bool) -> None:
        screen = self._screen
        if backward:
            prompt = self._marked(PROMPT, range(self.top - 1, screen.first_line - 1, -1))
            self.scroll_to(self.top if prompt is None else prompt)
        else:
            prompt = self._marked(PROMPT, range(self.top + 1, screen.top_line))
            self.scroll_to(screen.top_line if prompt is None else prompt)

    def command_output(self, line: int | None = None) -> Span | None:
        """The output of the command at a line: by default the top one if scrolled back, else the last."""
        screen = self._screen
        end = screen.top_line + screen.lines
        if line is None and not self.following:
            line = self.top
        if line is None:
            start = self._last_output(end)
        else:
            start = self._marked(PROMPT | OUTPUT_START, range(line, screen.first_line - 1, -1))
            if start is not None and screen.reader.line_flags(start) & PROMPT:
                start = self._marked(PROMPT | OUTPUT_START, range(start + 1, end))
        if start is None or not self._has_output(start):
            return None
        stop = self._marked(PROMPT | OUTPUT_END, range(start + 1, end))
        last = screen.top_line + screen.cursor.y if stop is None else stop - 1
        return Span(Position(start, 0), Position(last, len(screen.reader.line(last).cells)))

    def _last_output(self, end: int) -> int | None:
        return next(filter(self._has_output, range(end - 1, self._screen.first_line - 1, -1)), None)

    def _has_output(self, line: int) -> bool:
        """A command that prints nothing leaves its mark on the row of the next prompt."""
        return self._screen.reader.line_flags(line) & (OUTPUT_START | PROMPT) == OUTPUT_START

    def _marked(self, marks: int, lines: range) -> int | None:
        return next((line for line in lines if self._screen.reader.line_flags(line) & marks), None)
