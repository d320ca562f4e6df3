"""pyte's streams. They call a screen's methods as pyte would, so that a subclass can override them."""

from ttysw.compat.screen import Screen
from ttysw.vt.controls import editing, margins, mode_changes, motion, rendition, reports, window_ops
from ttysw.vt.dispatcher import Dispatcher
from ttysw.vt.sequences import SUN, XTERM, Action, Control, Dialect

# The parser does the work of these itself, unless a subclass of Screen has its own version of one.
_BYPASSED = (
    *("draw", "carriage_return", "linefeed", "index", "backspace", "tab", "select_graphic_rendition"),
    *("cursor_position", "cursor_up", "cursor_down", "cursor_forward", "cursor_back"),
    *("cursor_to_column", "cursor_to_line", "erase_in_line", "erase_in_display", "erase_characters"),
    *("insert_lines", "delete_lines", "insert_characters", "delete_characters", "set_margins"),
)

# pyte's name for each control that takes the same parameters as ours.
_METHODS: dict[Action, str] = {
    window_ops.bell: "bell",
    motion.backspace: "backspace",
    motion.tab: "tab",
    motion.linefeed: "linefeed",
    motion.carriage_return: "carriage_return",
    rendition.shift_out: "shift_out",
    rendition.shift_in: "shift_in",
    motion.index: "index",
    motion.set_tab_stop: "set_tab_stop",
    motion.reverse_index: "reverse_index",
    reports.report_features: "report_device_attributes",
    mode_changes.reset: "reset",
    editing.alignment_display: "alignment_display",
    editing.insert_characters: "insert_characters",
    motion.up: "cursor_up",
    motion.down: "cursor_down",
    motion.forward: "cursor_forward",
    motion.back: "cursor_back",
    motion.down_to_margin: "cursor_down1",
    motion.up_to_margin: "cursor_up1",
    motion.to_column: "cursor_to_column",
    motion.to_position: "cursor_position",
    editing.erase_in_display: "erase_in_display",
    editing.erase_in_line: "erase_in_line",
    editing.insert_lines: "insert_lines",
    editing.delete_lines: "delete_lines",
    editing.delete_characters: "delete_characters",
    editing.erase_characters: "erase_characters",
    motion.to_line: "cursor_to_line",
    motion.clear_tab_stop: "clear_tab_stop",
    rendition.select: "select_graphic_rendition",
    reports.report_status: "report_device_status",
    margins.set_region: "set_margins",
}


def _through_methods(screen: Screen, dialect: Dialect) -> Dialect:
    """The dialect, with calls of the screen's methods in place of the controls that pyte has too."""

    def method(name: str, *first: object, **keywords: object) -> Action:
        return lambda _, *parameters: getattr(screen, name)(*first, *parameters, **keywords)

    def next_line(_: object) -> None:
        screen.index()
        screen.carriage_return()

    def tab_forward(_: object, count: int) -> None:
        for _ in range(min(count or 1, screen.columns)):
            screen.tab()

    actions: dict[Action, Action] = {
        **{action: method(name) for action, name in _METHODS.items()},
        editing.erase_in_display_selectively: method("erase_in_display", private=True),
        editing.erase_in_line_selectively: method("erase_in_line", private=True),
        motion.next_line: next_line,
        motion.tab_forward: tab_forward,
    }

    def replaced(key: str, control: Control) -> Control:
        if control.name == "SCS" and key[0] in "()*+":
            return control._replace(action=method("define_charset", key[1], key[0]))
        return control._replace(action=actions[control.action]) if control.action in actions else control

    return Dialect(*({key: replaced(key, control) for key, control in table.items()} for table in dialect))


class _ScreenDispatcher(Dispatcher):
    def __init__(self, screen: Screen) -> None:
        super().__init__(screen._vt, _through_methods(screen, SUN if screen._vt.sun else XTERM))
        self._screen = screen
        self.parser.direct = all(
            getattr(type(screen), name) is getattr(Screen, name) and name not in vars(screen)
            for name in _BYPASSED
        )

    def text(self, text: str) -> None:
        self._screen.draw(text)


class ByteStream:
    """In place of `pyte.ByteStream`, for a `ttysw.Screen`. There is no window, so requests do nothing."""

    def __init__(self, screen: Screen | None = None, strict: bool = True) -> None:
        self.listener: Screen | None = None
        self.use_utf8 = True
        if screen is not None:
            self.attach(screen)

    def attach(self, screen: Screen) -> None:
        if not isinstance(screen, Screen):
            raise TypeError(f"this stream needs a ttysw.Screen, not a {type(screen).__name__} of pyte's")
        self.listener = screen
        self._parser = _ScreenDispatcher(screen).parser

    def detach(self, screen: Screen) -> None:
        if screen is self.listener:
            self.listener = None

    def select_other_charset(self, code: str) -> None:
        """`@` for Latin-1, `G` or `8` for UTF-8. Only the host may choose: `ESC %` in output is ignored."""
        if code in ("@", "G", "8"):
            self.use_utf8 = code != "@"

    def feed(self, data: bytes) -> None:
        if self.listener is None:
            raise RuntimeError("no screen is attached to this stream")
        self._parser.utf8 = self.use_utf8
        data, at = bytes(data), 0
        while at < len(data):
            at = self._parser.parse(data, at)
        self.listener._vt.events.clear()


class Stream(ByteStream):
    """In place of `pyte.Stream`: the same, for text."""

    def feed(self, data: str) -> None:  # type: ignore[override]
        super().feed(data.encode("utf-8" if self.use_utf8 else "latin-1", "replace"))
