"""shl on a text terminal: the keyboard goes to the prompt or to the current layer."""

import os
import signal
from collections import deque
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from shelltool.layers.driver.swtch import plain_key, split_at_switch
from shelltool.layers.group import (
    CurrentChanged,
    Ended,
    Group,
    GroupEvent,
    Layer,
    LayerAdded,
    LayerChanged,
    LayerRemoved,
    LayoutChanged,
    Notice,
    Notified,
    Result,
)
from shelltool.layers.messages import describe
from shelltool.layers.text.input.key_translator import KeyTranslator
from shelltool.layers.text.input.reader import InputReader, Keys, Paste
from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.layers.text_shl.prompt import END_OF_INPUT, Prompt, first_key
from shelltool.layers.text_shl.scheme import SchemeFollower
from shelltool.layers.text_shl.single_keys import MODE_COMMANDS, SingleKeys, is_incidental
from shelltool.layers.text_shl.split_screen import SplitScreen
from shelltool.layers.text_shl.typed_keys import take_key
from ttysw.loop import SelectorLoop

if TYPE_CHECKING:
    from shelltool.layers.commands.confirmation import Question
    from shelltool.layers.text_shl.keyboard_modes import KeyboardModes

_MAX_FAULTS = 10  # in a row


def _abbreviates(line: str, command: str) -> bool:
    return any(command.startswith(word) for word in line.split()[:1])


class Session:
    def __init__(
        self, group: Group, terminal: RealTerminal, capabilities: Capabilities, multiplexer: Multiplexer
    ) -> None:
        self.status: int | None = None  # set when it is time to exit
        self.exit_message = ""
        self._group = group
        self._terminal = terminal
        self._capabilities = capabilities
        self._multiplexer = multiplexer
        self._translator = KeyTranslator(terminal, capabilities)
        self._prompt = Prompt(terminal, capabilities.encoding, self._translator.name_of, self._pass_answer)
        self._splits = SplitScreen(
            group, terminal, capabilities, multiplexer, self._prompt.channel, self._click
        )
        self._single_keys = SingleKeys()
        self._pager: Layer | None = None  # when it ends, the keyboard goes back to the layer that was read
        self._just_switched = False  # the next key is the first after the switch character
        self._layer: Layer | None = None  # the one that has the keyboard; None at the prompt
        self._ends_with_layers = False
        self._starting = False  # output may come from afar before `create` returns
        self._typed: deque[Keys | Paste] = deque()
        self._pasting_at_prompt = False
        self._question: Question | None = None
        self._executing = False
        self._created: Layer | None = None  # by the command that is being run
        self._has_shown_layer = False
        self._typing = False
        self._cancel: Callable[[], None] | None = None  # of a command that is still running
        self._notices: deque[str] = deque(maxlen=100)  # kept from a program that fills the screen
        self._reader = InputReader(
            terminal.loop, self._type, self._take_answer, shares_answers=not group.name
        )
        self._scheme = SchemeFollower(group, terminal, capabilities, self._reader.expect_answers)
        multiplexer.notifier.hears_reports = True
        self._notices += [f"shl: {warning}" for warning in self._single_keys.bindings.warnings]
        terminal.on_input = self._reader.feed
        terminal.on_hangup = lambda: self.handle_signal(signal.SIGHUP)
        for layer in group.layers:
            self._add(layer, with_history=True)
        group.subscribe(self._on_group_event)

    def run(self, loop: SelectorLoop, program: Sequence[str]) -> int:
        """Returns the exit status. Raises LayerError if the program cannot be run."""
        self._ends_with_layers = bool(program)
        if program:
            self._starting = True
            self._group.create(argv=program)
            self._starting = False
        else:
            # Not with a program, which may end so soon that the answer would go to the user's shell.
            self._scheme.ask()
        self._scheme.subscribe(True)
        if self._group.unrestored and not self._group.layers:
            from shelltool.layers.commands import confirmation

            self._question = confirmation.offer_to_restore(self._group)
            self._prompt.ask(confirmation.RESTORE_CHOICES)
            self._splits.say(self._question.text)
        elif self._group.unrestored and program:
            self._notify(f"restore brings back the saved group: {self._group.unrestored}")
        self._group.launch.follow_directory = True  # not for the program, which was named from here
        self._go_to(self._group.current)
        faults = 0
        while self.status is None:
            try:
                loop.run_once()
                faults = 0
            except Exception as fault:  # the layers matter more than whatever went wrong
                faults += 1
                if faults > _MAX_FAULTS:
                    raise
                self._recover(fault)
        return self.status

    def close(self) -> None:
        self._scheme.subscribe(False)
        self._splits.close()

    def handle_signal(self, number: int) -> None:
        if number == signal.SIGWINCH:
            self._resize()
        elif number == signal.SIGTSTP:
            self._splits.close()
            self._scheme.subscribe(False)
            self._multiplexer.suspend()
            os.kill(os.getpid(), signal.SIGSTOP)
        elif number == signal.SIGCONT:
            self._multiplexer.resume()
            self._scheme.subscribe(True)
            self._resize()
            self._multiplexer.leave()
            self._go_to(self._layer)
        elif self.status is None:
            self.status = 128 + number

    def try_to_say(self, text: str) -> bool:
        """False if a program fills the screen."""
        if possible := self._splits.shown or self._multiplexer.has_room:
            self._notify(text)
        return possible

    def step_aside(self) -> None:
        """Leave the cursor on a fresh line, for somebody else to write there until `come_back`."""
        self._splits.close()
        self._multiplexer.leave()

    def come_back(self) -> None:
        self._go_to(self._layer)

    def _recover(self, fault: Exception) -> None:
        self._splits.put_aside()
        culprit = self._multiplexer.recover()
        self._typed.clear()
        self._notify(f"{culprit}: {describe(fault)}" if culprit else describe(fault))
        self._go_to(None)

    def _resize(self) -> None:
        terminal = self._terminal
        terminal.read_size()
        self._leave_mode()  # since the lines are about to be rewrapped
        self._group.resize(terminal.lines, terminal.columns)
        self._prompt.channel.resize(terminal.lines, terminal.columns)
        self._multiplexer.resized()
        self._group.launch.cell = terminal.cell or self._group.launch.cell
        self._group.window_changed()
        self._splits.repaint()
        if self._group.layout.trees:  # they may no longer fit, or fit again
            self._follow_layout()

    def _follow_layout(self) -> None:
        if self._executing:
            self._splits.refresh()
        elif self._layer is None:
            if not self._splits.follow(at_prompt=True):
                self._show_prompt()
        elif self._layer is self._group.current:
            self._go_to(self._layer)

    def _add(self, layer: Layer, with_history: bool = False) -> None:
        self._multiplexer.add(
            layer.channel, lambda: layer.name, lambda: layer.blocked, with_history=with_history
        )
        self._scheme.add(layer)

    def _go_to(self, layer: Layer | None) -> None:
        self._layer = layer
        if self.status is not None or self._group.ended:
            return
        if self._splits.follow(at_prompt=layer is None):
            self._has_shown_layer, self._created = True, None
            if layer is None:
                self._group.suspend()
                self._prompt.refresh()
            return
        if layer is None or self._multiplexer.front is not layer.channel:
            self._multiplexer.leave()
        while self._notices:
            self._multiplexer.say(self._notices.popleft())
        if layer is None:
            self._group.suspend()
            self._show_prompt()
        elif self._multiplexer.front is not layer.channel:
            # A new layer goes on below the prompt; any other brings back its screen.
            self._multiplexer.show(layer.channel, whole=self._has_shown_layer and layer is not self._created)
            self._has_shown_layer, self._created = True, None
            if layer.exit_status is not None:
                self._notify(f"{layer.name} has ended with status {layer.exit_status}; any key removes it")

    def _show_prompt(self) -> None:
        self._prompt.refresh()
        if self._multiplexer.front is not self._prompt.channel:
            self._multiplexer.show(self._prompt.channel, may_pass=False)

    def _notify(self, text: str) -> None:
        if self._splits.shown:
            self._splits.notify(f"shl: {text}")
        elif self._multiplexer.has_room:
            self._multiplexer.say(f"shl: {text}")
        else:
            self._notices.append(f"shl: {text}")

    def _take_answer(self, answer: bytes) -> None:
        if not answer.startswith(b"\x1b]99;"):
            self._scheme.take(answer)
        elif (channel := self._multiplexer.notifier.take_report(answer)) and not self._executing:
            for layer in [layer for layer in self._group.layers if layer.channel is channel]:
                self._click(layer)

    def _type(self, typed: Keys | Paste) -> None:
        """What is typed ahead of a command's result waits, since it may be meant for another layer."""
        self._typed.append(typed)
        interrupts = self._prompt.interrupts
        if self._cancel and isinstance(typed, Keys) and any(k in plain_key(typed.data) for k in interrupts):
            self._cancel()
            self._typed.clear()
            self._finish_command(Result(False, "interrupted"))
        self._deliver()

    def _deliver(self) -> None:
        if self._typing:
            return
        self._typing = True
        try:
            while self._typed and not self._cancel and self.status is None:
                typed = self._typed.popleft()
                if isinstance(typed, Paste):
                    self._leave_mode()
                    self._paste(typed)
                    continue
                keys, rest = self._splits.take_mouse(typed.data)
                self._put_back(rest)
                if keys and self._layer and self._splits.taken:
                    self._type_in_mode(self._layer, keys)
                elif keys and self._layer:
                    self._type_in_layer(self._layer, keys)
                elif keys and not self._take_single_key(keys):
                    self._type_at_prompt(keys)
        finally:
            self._typing = False

    def _click(self, layer: Layer) -> None:
        if layer is not self._layer and not self._question:
            self._set_just_switched(False)
            self._execute(f"resume {layer.number}", by_key=True)

    def _set_just_switched(self, on: bool) -> None:
        if on != self._just_switched:
            self._just_switched = on
            self._splits.show_hint(self._single_keys.hint if on else "")

    def _take_single_key(self, typed: bytes) -> bool:
        if not self._prompt.is_empty:
            return False
        key, current = first_key(typed), self._group.current
        switches_again = current is not None and split_at_switch(current.channel, key)[1] is not None
        if switches_again or is_incidental(key):
            self._put_back(typed[len(key) :])
            self._type_at_prompt(key)
            self._set_just_switched(self._just_switched or switches_again)
            return True
        if not self._just_switched:
            return False
        self._set_just_switched(False)
        press, rest = take_key(typed, self._translator.name_of)
        line = self._single_keys.command_for(press, self._group) if press else None
        if line:
            self._put_back(rest)
            self._prompt.echo(line.replace("_", " "))
            if line in MODE_COMMANDS:
                self._begin_mode(line)
            else:
                self._execute(line, by_key=True)
        return bool(line)

    @cached_property
    def _modes(self) -> "KeyboardModes":
        from shelltool.layers.text_shl.keyboard_modes import KeyboardModes

        def copy(text: str) -> None:
            self._terminal.write(self._capabilities.clipboard(text, False).encode())

        return KeyboardModes(
            self._splits, self._translator.name_of, copy, self._single_keys.bindings.copy_keys
        )

    def _begin_mode(self, command: str) -> None:
        def begin() -> None:
            if self._layer and (message := self._modes.begin(command, self._layer)):
                self._notify(message)

        self._execute("resume", by_key=True, then=begin)

    def _type_in_mode(self, layer: Layer, typed: bytes) -> None:
        if not split_at_switch(layer.channel, typed)[0]:
            self._type_in_layer(layer, typed)  # the switch character
            return
        rest, message = self._modes.type(typed)
        self._put_back(rest)
        if message is not None:
            self._go_to(layer)
        if message:
            self._notify(message)

    def _leave_mode(self) -> None:
        if self._splits.taken:
            self._splits.release_pane()
            self._go_to(self._layer)

    def _paste(self, piece: Paste) -> None:
        if piece.first:
            self._pasting_at_prompt = self._layer is None
        if self._pasting_at_prompt:
            self._set_just_switched(False)
            self._prompt.paste(piece.data)
        else:
            self._splits.typed()
            self._translator.paste(self._layer.channel if self._layer else None, piece)

    def _type_in_layer(self, layer: Layer, typed: bytes) -> None:
        own, rest = split_at_switch(layer.channel, typed)
        if own:
            self._splits.typed()
        if front := self._multiplexer.front:
            self._translator.send(front, own)
        if rest is not None:
            self._put_back(rest)
            self._set_just_switched(self._prompt.is_empty)
            self._go_to(None)

    def _put_back(self, typed: bytes) -> None:
        if typed:
            self._typed.appendleft(Keys(typed))

    def _type_at_prompt(self, typed: bytes) -> None:
        line, rest = self._prompt.type(typed)
        self._put_back(rest)
        if line is None:
            return
        from shelltool.layers.commands import confirmation  # it loads all the commands

        if question := self._question:
            self._question = None
            self._execute(question.line if confirmation.is_yes(line) else "")
            return
        if line == END_OF_INPUT or confirmation.is_exit(line, self._group.layers):
            line = "detach" if self._group.name else "quit"
        self._question = confirmation.question_before(line, self._group.layers)
        if self._question:
            self._typed.clear()  # what was typed before the question was asked does not answer it
            self._prompt.ask(confirmation.CHOICES)
            self._splits.say(self._question.text)
            self._show_prompt()
        else:
            self._execute(line)

    def _execute(self, line: str, by_key: bool = False, then: Callable[[], object] | None = None) -> None:
        """After a command given `by_key`, the keyboard goes back to the layer even if it failed."""
        self._executing = True
        running, before = True, self._group.current

        def done(result: Result) -> None:
            nonlocal running
            running = False
            if self._created and _abbreviates(line, "pager"):
                self._pager = self._created
            self._splits.report_focus(before)
            if by_key and not result.ok:
                self._notify(result.text)
                self._execute("resume" if self._group.current else "")
            else:
                self._finish_command(self._with_keys_in_help(line, result), then)

        cancel = self._group.execute(line, done)
        if running:
            self._cancel = cancel

    def _with_keys_in_help(self, line: str, result: Result) -> Result:
        if result.ok and (_abbreviates(line, "help") or _abbreviates(line, "?")):
            return Result(text=f"{result.text}\n{self._single_keys.listing}")
        return result

    def _pass_answer(self, answer: bytes) -> None:
        """The layer that we have just left asked the terminal something."""
        if self._group.current and self._group.name is None:
            self._group.current.channel.send(answer)

    def _finish_command(self, result: Result, then: Callable[[], object] | None = None) -> None:
        self._cancel, self._executing = None, False
        self._splits.say(result.text if result.ok or not result.text else f"shl: {result.text}")
        self._go_to(self._group.current if result.resumed else None)
        self._created = None
        if then:
            then()
        self._deliver()

    def _on_group_event(self, event: GroupEvent) -> None:
        match event:
            case LayerAdded(layer):
                self._add(layer)
                self._created = layer if self._executing else None
            case LayerRemoved(layer, status):
                self._removed(layer, status)
            case CurrentChanged(current) if self._layer or (self._starting and self._group.host):
                self._go_to(current)  # another client has switched
            case CurrentChanged() if self._splits.shown:
                self._follow_layout()
            case LayoutChanged():
                self._follow_layout()
            case LayerChanged(layer) if layer.visible:
                self._splits.refresh()
            case Notified(layer, notification) if self._group.name:  # the multiplexer hears of local ones
                self._multiplexer.notifier.send(
                    layer.channel, layer.name, notification, in_front=layer is self._layer
                )
            case Notice(text):
                self._notify(text)
            case Ended(reason):
                self.status = 1 if reason == "lost" else 0 if self.status is None else self.status
                self.exit_message = {
                    "detached": f"detached from {self._group.name}",
                    "lost": f"lost the connection to {self._group.name}",
                }.get(reason, "")

    def _removed(self, layer: Layer, status: int | None) -> None:
        self._translator.forget(layer.channel)
        self._multiplexer.remove(layer.channel)
        if self._ends_with_layers and not self._group.layers:
            self.status = status or 0
            return
        if layer is self._pager and layer is self._layer and self._group.layers:
            return  # CurrentChanged follows
        if status is not None:
            self._notify(f"{layer.name} has ended" + (f" with status {status}" if status else ""))
        if layer is self._layer and not self._splits.was_in_split(layer):  # or CurrentChanged follows
            self._go_to(None)
