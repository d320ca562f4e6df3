"""What a text terminal shows of the connection to a group: its troubles, and ssh's questions."""

import codecs
from collections.abc import Callable
from typing import Protocol

from shelltool.layers.driver.swtch import plain_key
from shelltool.layers.group import ConnectionChanged, Group, GroupEvent, Question, QuestionWithdrawn
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from ttysw.loop import SelectorLoop

_GIVING_UP = "To give up: Ctrl-Z, detach"
_CANCEL = (b"\x03", b"\x04")


class Screen(Protocol):
    """The session, once there is one."""

    def try_to_say(self, text: str) -> bool: ...
    def step_aside(self) -> None: ...
    def come_back(self) -> None: ...


class ConnectionDisplay:
    def __init__(self, loop: SelectorLoop, terminal: RealTerminal, capabilities: Capabilities) -> None:
        self.screen: Screen | None = None
        self._loop = loop
        self._terminal = terminal
        self._capabilities = capabilities
        self._group: Group | None = None
        self._question: Question | None = None
        self._answer = ""
        self._decoder = codecs.getincrementaldecoder(capabilities.encoding)("ignore")
        self._keys_went_to = terminal.on_input
        self._covers_screen = False

    def watch(self, group: Group) -> None:
        if self._group is None:
            self._group = group
            group.subscribe(self._on_event)

    def wait(self, group: Group, condition: Callable[[], object]) -> None:
        """Ctrl-C ends the wait. Other keys are dropped, since they might reach a program much later."""

        def interrupt(typed: bytes) -> None:
            if b"\x03" in typed:
                raise KeyboardInterrupt

        self.watch(group)
        before, self._terminal.on_input = self._terminal.on_input, interrupt
        try:
            self._loop.run_until(condition)
        finally:
            self._terminal.on_input = before

    def _on_event(self, event: GroupEvent) -> None:
        match event:
            case ConnectionChanged(trouble):
                self._show(trouble)
            case Question():
                self._ask(event)
            case QuestionWithdrawn() if self._question:
                self._finish_question()

    def _show(self, trouble: str) -> None:
        if self.screen is None or self._question:
            if trouble:
                self._write(f"shl: {trouble}\n")
            return
        if self._covers_screen:
            self._covers_screen = False
            self.screen.step_aside()
            self.screen.come_back()
        text = f"{trouble} {_GIVING_UP}" if trouble else "Connected again."
        if not self.screen.try_to_say(text) and trouble:
            self._cover(self.screen, f"shl: {text}")

    def _cover(self, screen: Screen, text: str) -> None:
        """Over the top row of a program that fills the screen."""
        self._covers_screen = True
        if self._capabilities.dialect == "xterm":
            row = text.encode("ascii", "replace").decode()[: self._terminal.columns - 1]
            self._write(f"\x1b7\x1b[H\x1b[0;7m{row}\x1b[m\x1b[K\x1b8")
        else:
            screen.step_aside()
            self._write(f"{text}\n")

    def _ask(self, question: Question) -> None:
        if self.screen:
            self.screen.step_aside()
        self._question, self._answer = question, ""
        self._keys_went_to, self._terminal.on_input = self._terminal.on_input, self._type
        self._write(f"{question.prompt} ")

    def _type(self, typed: bytes) -> None:
        question = self._question
        for index in range(len(typed)):
            key = typed[index : index + 1]
            if question is None:
                return
            if key in (b"\r", b"\n") or key in _CANCEL or plain_key(typed) in _CANCEL:
                answer = self._answer if key in (b"\r", b"\n") else None
                self._finish_question()
                question.answer(answer)
                return
            before = self._answer
            if key in (b"\b", b"\x7f", b"\x15"):
                self._answer = "" if key == b"\x15" else before[:-1]
            elif key >= b" ":
                self._answer += self._decoder.decode(key)
            if not question.secret:
                self._write("\b \b" * (len(before) - len(self._answer)) + self._answer[len(before) :])

    def _finish_question(self) -> None:
        self._question, self._answer = None, ""
        self._terminal.on_input = self._keys_went_to
        self._write("\n")
        if self.screen:
            self.screen.come_back()

    def _write(self, text: str) -> None:
        self._terminal.write(text.replace("\n", "\r\n").encode(self._capabilities.encoding, "replace"))
