"""Joins the parser to a dialect's tables, for the sequences that the parser does not carry out itself."""

from functools import cache

from ttysw.events import OptionChanged, WindowRequest
from ttysw.vt.common import CommonSequences
from ttysw.vt.parser import Parser, StringSink
from ttysw.vt.pen import OMITTED
from ttysw.vt.sequences import ANY, SUN, XTERM, Control
from ttysw.vt.terminal import Terminal

_PAUSING = (WindowRequest, OptionChanged)


@cache
def _by_number(sun: bool) -> list[dict[int, Control]]:
    dialect = SUN if sun else XTERM
    tables = dialect.controls, dialect.escapes, dialect.csi
    return [{int.from_bytes(key.encode()): control for key, control in table.items()} for table in tables]


class Dispatcher:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._dialect = SUN if terminal.sun else XTERM
        self._controls, self._escapes, self._csi = _by_number(terminal.sun)
        self._image_strings: StringSink | None = None
        common = CommonSequences(terminal.printer, terminal.saved_cursors, terminal.set_label)
        self.parser = Parser(terminal.printer, common, self)

    def _run(self, control: Control | None, *arguments: object) -> None:
        if control:
            events = self._terminal.events
            count = len(events)
            control.action(self._terminal, *arguments)
            if len(events) > count and any(isinstance(event, _PAUSING) for event in events[count:]):
                self.parser.stopping = True  # what follows must see the result

    def text(self, text: str) -> None:
        self._terminal.printer.write_text(text)

    def control(self, code: int) -> None:
        self._run(self._controls.get(code))

    def escape(self, key: int) -> None:
        self._run(self._escapes.get(key))

    def csi(self, key: int, parameters: list[int]) -> None:
        if control := self._csi.get(key):
            if control.parameters != ANY:
                parameters = (parameters + [OMITTED] * control.parameters)[: control.parameters]
            self._run(control, *[control.omitted if value == OMITTED else value for value in parameters])

    def image_strings(self) -> StringSink | None:
        if self._image_strings is None and self._terminal.takes_images:
            from ttysw.vt.graphics.strings import ImageStrings

            self._image_strings = ImageStrings(self._terminal)
        return self._image_strings if self._terminal.takes_images else None

    def string(self, introducer: int, body: bytes, terminator: str) -> None:
        text = body.decode(errors="replace")
        self._terminal.string_terminator = terminator
        if introducer == ord("P"):
            self._run(self._dialect.dcs.get(text[:2]), text[2:])
        elif introducer == ord("]"):
            key, _, rest = (text[0], "", text[1:]) if text[:1].isalpha() else text.partition(";")
            self._run(self._dialect.osc.get(key.lstrip("0") or key[:1]), rest)
