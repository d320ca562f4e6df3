"""Feeding a screen: the parser joined to the dialect's tables, under the names that pyte uses."""

from ttysw.events import OptionChanged, WindowRequest
from ttysw.vt.parser import Parser
from ttysw.vt.pen import OMITTED
from ttysw.vt.screen import Screen
from ttysw.vt.sequences import ANY, SUN, XTERM, Control

_PAUSING = (WindowRequest, OptionChanged)

# The parser does the work of these itself, unless a subclass of Screen has its own version of one.
_BYPASSED = (
    *("draw", "carriage_return", "linefeed", "index", "backspace", "tab", "select_graphic_rendition"),
    *("cursor_position", "cursor_up", "cursor_down", "cursor_forward", "cursor_back"),
    *("cursor_to_column", "cursor_to_line", "erase_in_line", "erase_in_display", "erase_characters"),
    *("insert_lines", "delete_lines", "insert_characters", "delete_characters", "set_margins"),
)


def _by_number(table: dict[str, Control]) -> dict[int, Control]:
    return {int.from_bytes(key.encode()): control for key, control in table.items()}


class Dispatcher:
    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._dialect = SUN if screen.sun else XTERM
        self._controls = _by_number(self._dialect.controls)
        self._escapes = _by_number(self._dialect.escapes)
        self._csi = _by_number(self._dialect.csi)
        self.parser = Parser(screen.engine, self)
        self.parser.direct = all(
            getattr(type(screen), name) is getattr(Screen, name) and name not in vars(screen)
            for name in _BYPASSED
        )

    def _run(self, control: Control | None, *arguments: object) -> None:
        if control:
            events = self._screen.events
            count = len(events)
            control.action(self._screen, *arguments)
            if len(events) > count and any(isinstance(event, _PAUSING) for event in events[count:]):
                self.parser.stopping = True  # what follows must see the result

    def text(self, text: str) -> None:
        self._screen.draw(text)

    def control(self, code: int) -> None:
        self._run(self._controls.get(code))

    def escape(self, key: int) -> None:
        self._run(self._escapes.get(key))

    def csi(self, key: int, parameters: list[int]) -> None:
        if control := self._csi.get(key):
            if control.parameters != ANY:
                parameters = (parameters + [OMITTED] * control.parameters)[: control.parameters]
            self._run(control, *[control.omitted if value == OMITTED else value for value in parameters])

    def string(self, introducer: int, body: bytes, terminator: str) -> None:
        text = body.decode(errors="replace")
        self._screen.string_terminator = terminator
        if introducer == ord("P"):
            self._run(self._dialect.dcs.get(text[:2]), text[2:])
        elif introducer == ord("]"):
            key, _, rest = (text[0], "", text[1:]) if text[:1].isalpha() else text.partition(";")
            self._run(self._dialect.osc.get(key.lstrip("0") or key[:1]), rest)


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
        self._parser = Dispatcher(screen).parser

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
        self.listener.apply_modes()  # programs written for pyte may change `mode` directly
        self._parser.utf8 = self.use_utf8
        data, at = bytes(data), 0
        while at < len(data):
            at = self._parser.parse(data, at)
        self.listener.events.clear()


class Stream(ByteStream):
    """In place of `pyte.Stream`: the same, for text."""

    def feed(self, data: str) -> None:  # type: ignore[override]
        super().feed(data.encode("utf-8" if self.use_utf8 else "latin-1", "replace"))
