"""Copy mode: a cursor that moves, searches and selects in the screen and its history."""

from collections.abc import Callable, Iterator
from functools import partial

from ttysw.view.copy_keys import commands_by_key
from ttysw.view.keyboard_mode import CANCEL_KEYS, KeyboardMode, Outcome
from ttysw.view.motions import Motions
from ttysw.view.search import Pattern
from ttysw.view.selection import Selection, Unit, row_ranges
from ttysw.view.viewport import Viewport
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position

_MAX_COUNT = 9999
_SELECTING = {"select": "Select", "select_lines": "Lines", "select_block": "Block", "set_mark": "Mark"}
_SEARCHES = ("search", "search_back")


class CopyMode(KeyboardMode):
    """It keeps `selection` up to date, for the front end to draw."""

    def __init__(
        self,
        screen: Terminal,
        viewport: Viewport,
        selection: Selection,
        style: str = "",
        height: int | None = None,
    ) -> None:
        super().__init__(screen, viewport, height)
        self._selection = selection
        self._commands = commands_by_key(style)
        self._motions = Motions(screen)
        self._steps = _steps(self._motions)
        self._at = Position(0, 0)
        self._count = 0
        self._finding = ""  # the command that waits for its character
        self._typed: str | None = None  # the text to search for, while it is being typed
        self._last_text = ""
        self._pattern: Pattern | None = None
        self._backward = True
        self._message = ""
        self._start()

    @property
    def cursor(self) -> Position:
        return Position(self._at.line, min(self._at.column, self._screen.columns - 1))

    @property
    def status(self) -> str:
        if self._typed is not None:
            return f"Search {'up' if self._backward else 'down'}: {self._typed}  {self._message}".rstrip()
        screen = self._screen
        place = f"{self._at.line - screen.first_line + 1}/{self._motions.last_line - screen.first_line + 1}"
        advice = "y: copy  Esc: clear" if self._selecting else "v: select  ?: search  q: quit"
        return f"{_SELECTING.get(self._selecting, 'Copy mode')} {place}  {self._message or advice}"

    def highlights(self) -> Iterator[tuple[int, int, int]]:
        try:
            spans = self._pattern.matches_in(self._screen, self.lines) if self._pattern else []
        except TimeoutError:
            spans, self._pattern = [], None
        for span in spans:
            yield from row_ranges(span, self.lines, self._screen.columns)

    def press(self, key: str) -> Outcome | None:
        if self._layout != self._screen.layout:  # the lines have new numbers
            self._start()
        self._message = ""
        line = min(max(self._at.line, self.lines.start), self.lines[-1])  # the wheel may have left it behind
        self._at = self._motions.nearest(line, self._at.column)
        outcome = self._obey(key) if self._typed is None else self._edit_search(key, self._typed)
        if self._at.line not in self.lines:
            distance = self._at.line - min(max(self._at.line, self.lines.start), self.lines[-1])
            near = abs(distance) < self.height // 2
            self._hold(self.lines.start + distance if near else self._at.line - self.height // 2)
        self._select()
        return outcome

    def close(self) -> None:
        self._selection.clear()
        super().close()

    def _start(self) -> None:
        screen = self._screen
        self._layout = screen.layout
        self._hold(self.lines.start)
        line = screen.top_line + screen.cursor.y
        self._go(Position(line, screen.cursor.x) if line in self.lines else Position(self.lines[-1], 0))
        self._anchor = self._search_origin = self._at
        self._selecting = ""
        self._selection.clear()

    def _go(self, to: Position) -> None:
        self._at = self._motions.nearest(*to)
        self._goal = self._at.column  # kept across shorter lines

    def _obey(self, key: str) -> Outcome | None:
        if not self._finding and key in tuple("0123456789") and (key != "0" or self._count):
            self._count = min(self._count * 10 + int(key), _MAX_COUNT)
            return None
        command = self._commands.get(key, "")
        if not self._finding and command in ("find", "find_back", "till", "till_back"):
            self._finding = command
            return None
        count, self._count = self._count, 0
        if self._finding:
            self._find_character(key, count or 1)
        elif command == "quit" or (key in CANCEL_KEYS and not self._selecting):
            return Outcome("cancel")
        elif key in CANCEL_KEYS:
            self._selecting = ""
        elif command in ("copy", "copy_line"):
            return self._copy(whole_lines=command == "copy_line")
        elif command in _SELECTING:
            if not self._selecting or command == "set_mark":
                self._anchor = self._at
            self._selecting = "" if command == self._selecting != "set_mark" else command
        elif command == "other_end" and self._selecting:
            self._anchor, other = self._at, self._anchor
            self._go(other)
        elif command in _SEARCHES:
            self._typed, self._backward, self._search_origin = "", command == "search_back", self._at
        elif command in ("next_match", "previous_match"):
            self._repeat(partial(self._match, backward=self._backward == (command == "next_match")), count)
        elif step := self._steps.get(command):
            self._repeat(step, count)
        else:
            self._move_vertically(command, count)
        return None

    def _repeat(self, step: Callable[[Position], Position], count: int) -> None:
        start = self._at
        for _ in range(count or 1):
            before = self._at
            self._go(step(before))
            if self._at in (before, start):
                break

    def _find_character(self, character: str, count: int) -> None:
        command, self._finding, before = self._finding, "", self._at
        backward = command.endswith("back")
        self._repeat(partial(self._motions.find, character=character, backward=backward), count)
        if command.startswith("till") and self._at != before:
            self._go(self._motions.character(self._at, not backward))

    def _move_vertically(self, command: str, count: int) -> None:
        lines, page, half = self.lines, max(1, self.height - 1), max(1, self.height // 2)
        screen, line, times = self._screen, self._at.line, count or 1
        scrolls = {"page_up": -page, "page_down": page, "half_up": -half, "half_down": half}
        jumps = {"top": lines[0], "middle": lines[len(lines) // 2], "bottom": lines[-1]}
        jumps |= {"up": line - times, "down": line + times, "first_line": screen.first_line + times - 1}
        jumps["last_line"] = jumps["first_line"] if count else screen.top_line + screen.cursor.y
        if command in scrolls:
            self._hold(lines.start + scrolls[command] * times)
            line += scrolls[command] * times
        elif command in ("scroll_up", "scroll_down"):
            self._hold(lines.start + (times if command == "scroll_down" else -times))
            line = min(max(line, self.lines.start), self.lines[-1])
        elif command in ("first_line", "last_line"):
            self._goal = 0
        self._at = self._motions.nearest(jumps.get(command, line), self._goal)

    def _edit_search(self, key: str, typed: str) -> Outcome | None:
        command = self._commands.get(key, "") if len(key) > 1 else ""
        if key in CANCEL_KEYS:
            self._typed = self._pattern = None
            self._go(self._search_origin)
        elif command in _SEARCHES:
            self._backward = command == "search_back"
            self._look_for(typed or self._last_text, self._at)
        elif len(key) == 1 or key in ("BackSpace", "Ctrl+h", "Ctrl+u"):
            text = typed + key if len(key) == 1 else "" if key == "Ctrl+u" else typed[:-1]
            self._look_for(text, self._search_origin)
        else:
            if key == "Return" and not typed:
                self._look_for(self._last_text, self._at)
            self._last_text, self._typed = self._typed or self._last_text, None
            return None if key == "Return" else self._obey(key)
        return None

    def _look_for(self, text: str, origin: Position) -> None:
        self._typed = text
        self._pattern = Pattern(text, literal=True, ignore_case=text == text.lower()) if text else None
        self._go(self._match(origin, self._backward))

    def _match(self, origin: Position, backward: bool) -> Position:
        if self._pattern is None:
            return origin
        try:
            span = self._pattern.nearest_match(self._screen, origin, backward=backward)
        except TimeoutError:
            self._message, self._pattern = "The search took too long", None
            return origin
        self._message = "" if span else "Not found"
        return span.start if span else origin

    def _select(self) -> None:
        selection, (first, last) = self._selection, sorted((self._anchor, self._at))
        if not self._selecting:
            selection.clear()
        elif self._selecting == "select_lines":
            selection.begin(first, Unit.LINE)
            selection.extend(last)
        elif self._selecting == "select_block":
            left, right = sorted((first.column, last.column))
            selection.begin(Position(first.line, left), rectangle=True)
            selection.extend(Position(last.line, right + 1))
        else:  # vi takes the character under the cursor, and emacs does not
            selection.begin(first)
            selection.extend(Position(last.line, last.column + (self._selecting == "select")))

    def _copy(self, whole_lines: bool) -> Outcome:
        if not self._selecting:
            self._anchor = self._at
        if whole_lines or not self._selecting:
            self._selecting = "select_lines"
        self._select()
        text = self._selection.text()
        return Outcome("copy", text) if text else Outcome("cancel")


def _steps(motions: Motions) -> dict[str, Callable[[Position], Position]]:
    return {
        "left": partial(motions.character, backward=True),
        "right": partial(motions.character, backward=False),
        "next_word": partial(motions.next_word, big=False),
        "next_big_word": partial(motions.next_word, big=True),
        "previous_word": partial(motions.word_edge, backward=True, big=False),
        "previous_big_word": partial(motions.word_edge, backward=True, big=True),
        "word_end": partial(motions.word_edge, backward=False, big=False),
        "big_word_end": partial(motions.word_edge, backward=False, big=True),
        "after_word": motions.after_word,
        "line_start": motions.line_start,
        "indentation": motions.indentation,
        "line_end": motions.line_end,
        "after_line": partial(motions.line_end, past=True),
        "previous_paragraph": partial(motions.paragraph, backward=True),
        "next_paragraph": partial(motions.paragraph, backward=False),
        "previous_prompt": partial(motions.prompt, backward=True),
        "next_prompt": partial(motions.prompt, backward=False),
    }
