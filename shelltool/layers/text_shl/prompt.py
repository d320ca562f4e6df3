"""The `>>>` line. It has a screen of its own, as channel 0 has, so it is shown like any layer."""

import codecs
import re
import termios
from collections.abc import Callable

from shelltool.layers.driver.swtch import plain_key
from shelltool.layers.text.output.mode_switches import BRACKET_PASTES
from shelltool.layers.text.terminal.device import RealTerminal
from ttysw.buffer.cells import WRAPPED
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel

PROMPT = ">>> "
END_OF_INPUT = "\x04"  # in place of a line, which never has a control character
_LONGEST_LINE = 4096
_STRING = rb"\x1b[]P_][^\0-\x1f]*"
_ANSWER = re.compile(rb"\x1b\[[ -?]*[Rcnty]|" + _STRING + rb"(?:\x07|\x1b\\)")  # a terminal's, to a query
_UNFINISHED = re.compile(rb"(?:" + _STRING + rb"\x1b?|\x1b(?:\[[ -?]*|O)?)\Z")
_KEY = re.compile(_ANSWER.pattern + rb"|\x1b(?:\[\[.|\[[ -?]*[@-~]|O.)|.", re.DOTALL)


def first_key(typed: bytes) -> bytes:
    key = _KEY.match(typed)
    return key[0] if key else b""


class Prompt:
    def __init__(
        self,
        terminal: RealTerminal,
        encoding: str,
        key_name: Callable[[bytes], str],
        on_answer: Callable[[bytes], object],
    ) -> None:
        self.channel = Channel(
            terminal.loop, Emulator(terminal.columns, terminal.lines, term="xterm", history=200)
        )
        self.channel.receive(BRACKET_PASTES.encode())
        self._prefix = PROMPT  # or a question, whose answer is not recalled
        self._key_name = key_name
        self._on_answer = on_answer
        self._held = b""
        self._text = ""
        self._history: list[str] = []
        self._recalled = 0
        self._decoder = codecs.getincrementaldecoder(encoding)("ignore")
        own = terminal.control_characters
        self._erase = {b"\b", b"\x7f", bytes([own.get(termios.VERASE, 8)])}
        self._kill = {b"\x15", bytes([own.get(termios.VKILL, 0x15)])}
        self._ends = {b"\x04", bytes([own.get(termios.VEOF, 4)])}
        self.interrupts = {b"\x03", bytes([own.get(termios.VINTR, 3)])} - self._erase

    def ask(self, choices: str) -> None:
        """Have these in place of the prompt, for one line."""
        self._prefix = choices

    def refresh(self) -> None:
        self._render(self._prefix + self._text)

    @property
    def is_empty(self) -> bool:
        return self._prefix == PROMPT and not (self._text or self._held)

    def echo(self, line: str) -> None:
        """Show a line as if it had been entered, but do not keep it for recall."""
        self._render(f"{PROMPT}{line}\r\n")

    def paste(self, data: bytes) -> None:
        """Pasted text joins the line. Nothing in it is a key, so it cannot enter the line either."""
        text = re.sub(r"[\t\r\n]+", " ", self._decoder.decode(data))
        self._text = (self._text + "".join(filter(str.isprintable, text)))[:_LONGEST_LINE]
        self._render(self._prefix + self._text)

    def type(self, typed: bytes) -> tuple[str | None, bytes]:
        """Edit the line. Returns it once it is complete, with whatever was typed after it."""
        typed, self._held = self._held + typed, b""
        for match in _KEY.finditer(typed):
            key = plain_key(match[0])
            if match[0] == b"\x1b" and _UNFINISHED.match(typed, match.start()):
                self._held = typed[match.start() :][:_LONGEST_LINE]
                break
            if key in (b"\r", b"\n"):
                return self._finish(), typed[match.end() :].removeprefix(b"\n" if key == b"\r" else b"")
            if self._prefix != PROMPT and key in self.interrupts | self._ends:
                self._text = "n"
                return self._finish(), typed[match.end() :]
            if key in self._ends and not self._text:
                self._finish()
                return END_OF_INPUT, typed[match.end() :]
            if key in self.interrupts:
                self._render(f"{PROMPT}{self._text}^C\r\n")
                self._text = ""
            elif _ANSWER.match(key):
                self._on_answer(key)
            else:
                self._edit(key)
        self._render(self._prefix + self._text)
        return None, b""

    def _edit(self, key: bytes) -> None:
        name = self._key_name(key)
        if key in self._erase:
            self._text = self._text[:-1]
        elif key in self._kill:
            self._text = ""
        elif key == b"\x17":
            self._text = re.sub(r"\S*\s*$", "", self._text, count=1)
        elif name in ("Up", "Down"):
            self._recalled = max(0, min(self._recalled + (1 if name == "Up" else -1), len(self._history)))
            self._text = self._history[-self._recalled] if self._recalled else ""
        elif len(key) == 1 and len(self._text) < _LONGEST_LINE:
            character = self._decoder.decode(key).replace("\t", " ")
            self._text += character if character.isprintable() else ""

    def _finish(self) -> str:
        line, self._text, self._recalled = self._text, "", 0
        self._render(f"{self._prefix}{line}\r\n")
        if self._prefix == PROMPT and line.strip() and self._history[-1:] != [line]:
            self._history.append(line)
        self._prefix = PROMPT
        return line

    def _render(self, text: str) -> None:
        screen, above = self.channel.terminal, 0
        while (
            above < screen.cursor.y
            and screen.reader.line_flags(screen.top_line + screen.cursor.y - above - 1) & WRAPPED
        ):
            above += 1
        self.channel.receive(("\x1b[A" * above + "\r\x1b[J" + text).encode())
