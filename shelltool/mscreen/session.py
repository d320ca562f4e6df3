"""mscreen at work: a layer for each screen, and one of them on the terminal at a time."""

import contextlib
import os
import signal
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from shelltool.layers.group import GroupEvent, Launch, Layer, LayerError, LayerRemoved, Notice
from shelltool.layers.local import LocalGroup
from shelltool.layers.messages import printable
from shelltool.layers.text.input.key_translator import KeyTranslator
from shelltool.layers.text.input.reader import InputReader, Keys, Paste
from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.terminal.detect import detect_capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.mscreen.cursor_reports import CursorReports
from shelltool.mscreen.key_matcher import KeyMatcher
from shelltool.mscreen.mscreencap import Action, Key
from shelltool.mscreen.utmp import LoginRecords
from shelltool.signals import FATAL, signals_as_events
from ttysw.child import wait_for_hangups
from ttysw.emulator import Emulator
from ttysw.events import Event, Exited, Output
from ttysw.loop import SelectorLoop
from ttysw.pty.channel import Channel
from ttysw.pty_channel import PtyChannel

_SIGNALS = (*FATAL, signal.SIGWINCH, signal.SIGTSTP, signal.SIGCONT)
_PURPOSES = {
    Action.HELP: "list these keys",
    Action.WHO: "name this screen",
    Action.STOP: "hang up all, exit 0",
    Action.QUIT: "hang up all, exit 1",
    Action.DUMMY: "the other port",
}


@dataclass
class Screen:
    name: str
    key: Key
    layer: Layer | None = None  # its shell starts at the first visit


def run(screens: Sequence[Screen], specials: Sequence[Key], notes: Sequence[str], silent: bool) -> int:
    loop = SelectorLoop()
    with contextlib.ExitStack() as stack:
        # Signals are handled from the loop, and so only once there is a session.
        stack.enter_context(signals_as_events(loop, _SIGNALS, lambda number: session.handle_signal(number)))
        stack.callback(wait_for_hangups)
        terminal = stack.enter_context(RealTerminal(loop))
        capabilities = detect_capabilities()
        multiplexer = stack.enter_context(contextlib.closing(Multiplexer(terminal, capabilities)))
        translator = KeyTranslator(terminal, capabilities)
        launch = Launch(term=capabilities.layer_term, exact_sun=capabilities.exact_sun, login=True)
        launch.cell = terminal.cell or launch.cell
        launch.control_characters = terminal.control_characters
        group = stack.enter_context(contextlib.closing(LocalGroup(loop, launch, len(screens))))
        group.resize(terminal.lines, terminal.columns)
        records = stack.enter_context(contextlib.closing(LoginRecords()))
        session = Session(group, terminal, multiplexer, translator, records, screens, specials, silent)
        session.start(notes)
        loop.run_until(lambda: session.status is not None)
    return session.status or 0


class Session:
    def __init__(
        self,
        group: LocalGroup,
        terminal: RealTerminal,
        multiplexer: Multiplexer,
        translator: KeyTranslator,
        records: LoginRecords,
        screens: Sequence[Screen],
        specials: Sequence[Key],
        silent: bool,
    ) -> None:
        self.status: int | None = None  # set when it is time to exit
        self._group = group
        self._multiplexer = multiplexer
        self._translator = translator
        self._terminal = terminal
        self._records = records
        self._screens = screens
        self._specials = specials
        self._silent = silent
        self._current = screens[0]
        self._on_other_port = False  # the terminal is talking to its other port
        self._message_page: Channel | None = None  # our own text, in place of a full-screen program
        self._notices: list[str] = []
        self._reports = CursorReports()
        keys = [*specials, *(screen.key for screen in screens)]
        self._matcher = KeyMatcher(group.loop, keys, self._type, self._press)
        self._terminal.on_input = InputReader(group.loop, self._read).feed
        self._terminal.on_hangup = partial(self.handle_signal, signal.SIGHUP)
        group.subscribe(self._on_group_event)

    def start(self, notes: Sequence[str]) -> None:
        """Raises LayerError if the first shell cannot be started."""
        self._notices += notes
        if not self._silent:
            count = len(self._screens)
            hint = [f"; {key.label} lists the keys" for key in self._specials if key.action is Action.HELP]
            self._notices.append(f"{count} screen{'s' * (count > 1)}{''.join(hint[:1])}")
        self._enter(self._current)
        self._show()

    def handle_signal(self, number: int) -> None:
        if number == signal.SIGTSTP:
            self._multiplexer.suspend()
            os.kill(os.getpid(), signal.SIGSTOP)
        elif number in (signal.SIGWINCH, signal.SIGCONT):
            if number == signal.SIGCONT:
                self._multiplexer.resume()
            self._terminal.read_size()
            self._group.resize(self._terminal.lines, self._terminal.columns)
            self._multiplexer.resized()
            if (number == signal.SIGCONT or self._message_page) and not self._on_other_port:
                self._show()
        elif self.status is None:
            self.status = 128 + number

    def _read(self, typed: Keys | Paste) -> None:
        if isinstance(typed, Keys):
            self._matcher.feed(typed.data)
            return
        self._matcher.flush()
        if self._message_page:
            self._show()
        if self.status is None:
            self._translator.paste(self._multiplexer.front, typed)

    def _type(self, data: bytes) -> None:
        self._reports.note_input(data)
        if self._message_page:
            self._show()
        elif self.status is None and (front := self._multiplexer.front):
            self._translator.send(front, data)

    def _press(self, key: Key) -> None:
        if self.status is not None:
            return
        if self._reports.is_answer(key.input):
            self._type(key.input)
        elif key.action is Action.SCREEN:
            self._switch(next(screen for screen in self._screens if screen.key is key))
        elif key.action is Action.DUMMY:
            self._leave()
            self._terminal.write(key.page_select)
            self._on_other_port = True
        elif key.action in (Action.STOP, Action.QUIT):
            self._leave()
            self._terminal.write(key.page_select)
            self.status = int(key.action is Action.QUIT)
        else:
            self._show_message(self._help() if key.action is Action.HELP else self._who(), key.page_select)

    def _switch(self, screen: Screen) -> None:
        try:
            self._enter(screen)
        except LayerError as error:
            self._show_message(f"mscreen: screen {screen.name} cannot start: {error}")
            return
        self._show()
        if not self._silent and not screen.key.page_select and self._multiplexer.has_room:
            self._multiplexer.say(self._who())

    def _enter(self, screen: Screen) -> None:
        if screen.layer:
            self._group.resume(screen.layer)
        else:
            # As UTF-8, since the locale's encoding may lack some of the name's letters.
            self._group.launch.env = {**os.environ, "MSCREEN": os.fsdecode(screen.name.encode())}
            screen.layer = self._group.create()
            screen.layer.channel.subscribe(partial(self._watch_for_queries, screen.layer.channel))
            self._record_login(screen.layer.channel, screen.name)
        self._current = screen

    def _record_login(self, channel: Channel, name: str) -> None:
        def log_out(event: Event) -> None:
            if type(event) is Exited:  # a hidden screen's layer may outlast its shell
                self._records.remove(channel)

        if isinstance(channel, PtyChannel):
            self._records.add(channel, channel.fd, f"mscreen:{name}")
            channel.subscribe(log_out)

    def _leave(self) -> None:
        self._multiplexer.leave()
        if self._message_page:
            self._multiplexer.remove(self._message_page)
            self._message_page = None

    def _show(self) -> None:
        """The page is painted afresh even if the terminal has kept it, since output went on meanwhile."""
        self._leave()
        self._on_other_port = False
        if self._current.layer:
            self._terminal.write(self._current.key.page_select)
            self._multiplexer.show(self._current.layer.channel, clear=True)
            self._say_notices()

    def _show_message(self, text: str, page_select: bytes = b"") -> None:
        if self._on_other_port or self._message_page:
            self._show()
        if self._multiplexer.has_room and not page_select:
            self._multiplexer.say(text)
            return
        self._leave()
        self._terminal.write(page_select)
        launch = self._group.launch
        self._message_page = Channel(
            self._group.loop,
            Emulator(launch.columns, launch.lines, term=launch.term, exact_sun=launch.exact_sun),
        )
        self._message_page.receive(
            "\r\n".join([*map(printable, text.split("\n")), "Press a key to go on."]).encode()
        )
        self._multiplexer.show(self._message_page, clear=True)

    def _say_notices(self) -> None:
        while self._notices and self._multiplexer.has_room and not self._on_other_port:
            self._multiplexer.say(f"mscreen: {self._notices.pop(0)}")

    def _who(self) -> str:
        screen = self._current
        device = f" on {self._group.device(screen.layer)}" if screen.layer else ""
        return f"mscreen: screen {screen.name} ({screen.key.label}){device}"

    def _help(self) -> str:
        rows = [
            (screen.key.label, f"screen {screen.name}" + " (this one)" * (screen is self._current))
            for screen in self._screens
        ]
        rows += [(key.label, f"{key.action.value}: {_PURPOSES[key.action]}") for key in self._specials]
        label_width = max(len(label) for label, _ in rows)
        items = [f"{label:{label_width}}  {purpose}" for label, purpose in rows]
        width = max(map(len, items)) + 2
        height = (
            (len(items) + 1) // 2 if len(items) > 12 and 2 * width <= self._terminal.columns else len(items)
        )
        return "\n".join(
            "".join(item.ljust(width) for item in items[row::height]).rstrip() for row in range(height)
        )

    def _watch_for_queries(self, channel: Channel, event: Event) -> None:
        if type(event) is Output and not channel.answers_queries:
            self._reports.note_output(event.data)

    def _on_group_event(self, event: GroupEvent) -> None:
        if isinstance(event, Notice):
            self._notices.append(event.text)
            if self._multiplexer.front:
                self._say_notices()
        elif isinstance(event, LayerRemoved):
            self._translator.forget(event.layer.channel)
            self._multiplexer.remove(event.layer.channel)
            self._records.remove(event.layer.channel)
            ended = next(screen for screen in self._screens if screen.layer is event.layer)
            ended.layer = None
            if not self._group.layers:
                self.status = 1 if event.status is None else event.status
            elif ended is self._current:
                self._enter(next(screen for screen in self._screens if screen.layer))
                if not self._silent:
                    self._notices.append(
                        f"screen {ended.name} has ended; this is screen {self._current.name}"
                    )
                if not self._on_other_port:
                    self._show()
