"""An emulator between a source of bytes and its viewers, with the flow control that both need."""

import termios
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ttysw.buffer.limits import MAX_SIZE
from ttysw.emulator import Emulator
from ttysw.events import (
    Bell,
    Event,
    IconLabelChanged,
    Output,
    PageStopped,
    Reply,
    Resized,
    ScreenReplaced,
    TitleChanged,
    WindowRequest,
)
from ttysw.loop import Loop, Timer
from ttysw.pty.reply_order import ReplyOrder, end_of_own_query
from ttysw.system.processes import Process, runs_interactive_shell
from ttysw.vt import modes
from ttysw.vt.controls import change_reports
from ttysw.vt.key_flags import is_flags_report

if TYPE_CHECKING:
    from ttysw.compat.screen import Screen

Listener = Callable[[Event], object]
WindowHandler = Callable[[WindowRequest, Callable[[], None]], None]

BATCH_BYTES = 1 << 20
MANY_EVENTS = 32  # from one read
WINDOW_PATIENCE = 1.0  # seconds that output waits for a window request to be carried out


class TtyModes(NamedTuple):
    canonical: bool
    echo: bool
    signals: bool
    cc: tuple[int, ...]  # indexed by termios.VINTR and the rest
    processes_output: bool = False  # OPOST


def _with_last_labels(events: list[Event]) -> list[Event]:
    """A program may put its progress in the title, and a window takes far longer to show each than we do."""
    last = {type(event): event for event in events}
    return [
        event
        for event in events
        if not isinstance(event, TitleChanged | IconLabelChanged) or event is last[type(event)]
    ]


class Channel:
    """`receive` takes what the program prints. `send` takes what the user types, and gives it to `write`."""

    remote = False  # the program runs on another machine, so the files that it names are not ours

    def __init__(
        self, loop: Loop, emulator: Emulator, write: Callable[[bytes], object] | None = None
    ) -> None:
        self.loop = loop
        self.emulator = emulator
        self.terminal = emulator.terminal
        self.answers_queries = True  # False while a real terminal or another emulator answers
        self.window_handler: WindowHandler | None = None  # output waits until it calls its second argument
        self.relay: Callable[[bytes], object] | None = None  # gets output at once; listeners get batches
        self.before_relay: Callable[[bytes], object] | None = None  # sees it first, and may end the relay
        self.ask_terminal: Callable[[bytes], object] | None = None  # the relay's, if it reports its status
        self.batch_bytes = BATCH_BYTES  # the most that is read from a pty in one turn of the loop
        self.pid: int | None = None
        self.exit_status: int | None = None
        self._writer = write
        self._reply_order = ReplyOrder(loop, self._reply)
        self._listeners: list[Listener] = []
        self._holds: set[str] = set()
        self._waiting: deque[tuple[bytes, int]] = deque()  # output not yet interpreted, and from where
        self._interpreted: list[bytes] = []  # output that the listeners have not heard of
        self._interpreting = False
        self._window_timer: Timer | None = None

    @property
    def screen(self) -> "Screen":
        """The terminal with pyte's interface, for programs that embed us."""
        return self.emulator.screen

    def subscribe(self, listener: Listener) -> Callable[[], None]:
        """Hear of every event but Reply and WindowRequest. Returns the function that ends it."""
        self._listeners = [*self._listeners, listener]

        def unsubscribe() -> None:
            self._listeners = [other for other in self._listeners if other is not listener]

        return unsubscribe

    def announce(self, event: Event) -> None:
        for listener in self._listeners:
            listener(event)

    def receive(self, data: bytes) -> None:
        self._take(bytes(data))
        self._announce_output()

    def send(self, data: bytes) -> None:
        self._write(self._reply_order.fill_in(data))
        self.continue_output()

    def resize(self, lines: int, columns: int) -> None:
        lines, columns = max(1, min(lines, MAX_SIZE)), max(1, min(columns, MAX_SIZE))
        changed = (lines, columns) != (self.terminal.lines, self.terminal.columns)
        if changed:
            self._announce_output()
            self.terminal.resize(lines, columns)
        self._tell_size()
        if changed:
            self.announce(Resized(lines, columns))
        self.report_changes()

    def report_changes(self) -> None:
        """Call after changing the scheme or the size of a cell, for a program that has asked to be told."""
        if reports := change_reports.take_due(self.terminal):
            self._reply(reports)

    def set_option(self, option: int, on: bool) -> None:
        self.terminal.set_option(option, on)
        self._handle_events()
        if not self._pages():
            self.continue_output()

    def clear_history(self) -> None:
        self.terminal.clear_history()
        self.announce(ScreenReplaced())

    @property
    def page_stopped(self) -> bool:
        return "page" in self._holds

    def continue_output(self, spare_lines: int = 0) -> None:
        """Start a new page, which may be longer than the screen by so many lines."""
        self.terminal.editor.lines_fed = -spare_lines
        if self.page_stopped:
            self._holds.remove("page")
            self.announce(PageStopped(False))
            self._resume()

    @property
    def held(self) -> bool:
        return bool(self._holds)

    def hold(self, reason: str) -> None:
        """Leave output unread until every reason has been released."""
        self._holds.add(reason)
        self._flow_changed()

    def release(self, reason: str) -> None:
        if reason in self._holds:
            self._holds.remove(reason)
            self._resume()

    def tty_modes(self) -> TtyModes | None:
        return None

    def in_line_editor(self) -> bool:
        """Whether readline or its like is reading. Unlike `stty cbreak`, they take Ctrl-V for themselves."""
        tty = self.tty_modes()
        if tty is None or tty.canonical:
            return False
        if not tty.signals:  # Node's takes Ctrl-C too, but unlike `stty raw` and ssh leaves output alone
            return tty.processes_output
        return tty.cc[termios.VLNEXT : termios.VLNEXT + 1] == (0,)

    def foreground(self) -> Process | None:
        return None

    def close(self) -> None:
        self._waiting.clear()
        self.window_handler = None
        if self._window_timer:
            self._window_timer.cancel()

    # For subclasses

    def _write(self, data: bytes) -> None:
        if self._writer:
            self._writer(data)

    def _reply(self, data: bytes) -> None:
        self._write(data)

    def _tell_size(self) -> None:
        """The screen or its cells may have another size."""

    def _flow_changed(self) -> None:
        """`held` may have changed."""

    def _take(self, data: bytes) -> None:
        """Interpret the data as far as the holds allow, without telling the listeners yet."""
        if data:
            self._waiting.append((data, 0))
        if self._interpreting:  # a listener called back; the loop below will get to it
            return
        self._interpreting = True
        try:
            while self._waiting and not self._holds:
                self._interpret(*self._waiting.popleft())
        finally:
            self._interpreting = False

    def _announce_output(self) -> None:
        if self._interpreted:
            data = b"".join(self._interpreted)
            self._interpreted.clear()
            self.announce(Output(data))

    def _resume(self) -> None:
        self.receive(b"")
        self._flow_changed()

    def _pages(self) -> bool:
        options = self.terminal.options
        if modes.PAGE_MODE not in options or modes.SCROLLING in options:
            return False
        tty = self.tty_modes()
        if tty is None or tty.canonical:
            return True
        # A shell's line editor makes the tty raw while the last command's output is still waiting.
        process = self.foreground()
        return process is not None and runs_interactive_shell(process)

    def _interpret(self, data: bytes, start: int) -> None:
        if self.ask_terminal and (end := end_of_own_query(data, start, self.emulator.unfinished)) < len(data):
            self._waiting.appendleft((data, end))
            data, start = data[start:end], 0
        if self.before_relay:
            self.before_relay(data[start:])
        paging = self._pages()
        stop = self.emulator.advance(data, start, paging=paging)
        if stop < len(data):
            self._waiting.appendleft((data, stop))
        if piece := data[start:stop]:
            self._interpreted.append(piece)
            if self.relay:
                self.relay(piece)
        if self.terminal.events:
            self._handle_events()
        elif paging and stop < len(data):
            self.hold("page")
            self._announce_output()
            self.announce(PageStopped(True))

    def _handle_events(self) -> None:
        rang = False
        events = self.emulator.take_events()
        for event in _with_last_labels(events) if len(events) > MANY_EVENTS else events:
            if isinstance(event, Reply):
                self.terminal.editor.lines_fed = 0
                self._route_reply(event.data)
            elif isinstance(event, WindowRequest):
                self._ask_window(event)
            elif not isinstance(event, Bell):
                self.announce(event)
            elif not rang:
                rang = True
                self.announce(event)

    def _route_reply(self, reply: bytes) -> None:
        if self.answers_queries:
            self._reply(reply)
        # A real terminal is never given the program's keyboard flags, so it cannot report them.
        elif not (is_flags_report(reply) or change_reports.is_own_report(reply)):
            if self.ask_terminal:
                self._reply_order.left_to_terminal(reply)
        elif self.ask_terminal:
            self._reply_order.add_own(reply, self.ask_terminal)
        else:
            self._reply(reply)

    def _ask_window(self, request: WindowRequest) -> None:
        handler = self.window_handler
        if handler is None:
            return
        if self._window_timer:
            self._window_timer.cancel()

        def done() -> None:
            if self._window_timer is timer:
                timer.cancel()
                # From the loop, so that a flood of requests leaves the host its turns.
                self._window_timer = self.loop.call_later(0, lambda: self.release("window"))

        self.hold("window")
        timer = self._window_timer = self.loop.call_later(WINDOW_PATIENCE, done)
        self._announce_output()
        handler(request, done)
