"""Joins the parser to a dialect's tables, for the sequences that the parser does not carry out itself."""

from ttysw.events import OptionChanged, WindowRequest
from ttysw.vt.parser import Parser, StringSink
from ttysw.vt.pen import OMITTED
from ttysw.vt.sequences import ANY, SUN, XTERM, Control, Dialect
from ttysw.vt.terminal import Terminal

_PAUSING = (WindowRequest, OptionChanged)


def _by_number(table: dict[str, Control]) -> dict[int, Control]:
    return {int.from_bytes(key.encode()): control for key, control in table.items()}


class Dispatcher:
    def __init__(self, terminal: Terminal, dialect: Dialect | None = None) -> None:
        self._terminal = terminal
        self._dialect = dialect or (SUN if terminal.sun else XTERM)
        self._controls = _by_number(self._dialect.controls)
        self._escapes = _by_number(self._dialect.escapes)
        self._csi = _by_number(self._dialect.csi)
        self._image_strings: StringSink | None = None
        self.parser = Parser(terminal.printer, self)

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
