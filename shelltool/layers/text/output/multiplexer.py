"""Several channels on one text terminal: one in front, and the others' lines slipped in above its cursor."""

import time
from collections import deque
from collections.abc import Callable

from shelltool.layers.text.input.key_translator import Keyboard
from shelltool.layers.text.output.deferred import Chore
from shelltool.layers.text.output.renderer import Stage
from shelltool.layers.text.output.rows import label_cells, labelled
from shelltool.layers.text.output.source import View
from shelltool.layers.text.terminal.capabilities import Capabilities, capabilities_of
from shelltool.layers.text.terminal.device import Terminal
from ttysw.events import Bell, ClipboardWrite, Event, Output, Resized, ScreenReplaced
from ttysw.pty.channel import BATCH_BYTES, Channel

_HOLD = "display"
_MOST_QUEUED = 1 << 14  # bytes, before the front channel has to wait; the effect of Ctrl-C is behind them
_MOST_BACKLOG = 500  # lines, before a channel has to wait
_MOST_SHOWN_LATE = 2000  # lines, for a channel that cannot be made to wait
_LINES_PER_TURN = 64  # of the background: echo waits behind them
_DRAWN_BATCH = 8192  # bytes; more at once could outrun the history before it is drawn
_LULL = 0.2  # seconds of silence, after which an unfinished line in the background is shown
_MOST_DEPARTED = 20  # channels whose last lines are kept until there is room
_RETRY = 0.5  # seconds between looks at a pager: a mirror may hear of its end after its last output
_BELL_INTERVAL = 0.1
_REST = 4  # times as long as a drawing took, before the next, for channels that do not wait


class Display:
    """`local` channels wait for the terminal, and pass their bytes through to one that speaks their dialect.

    Others, the mirrors of a detached group, are always drawn from the grid, and may outrun the terminal.
    """

    def __init__(
        self, terminal: Terminal, capabilities: Capabilities | None = None, *, local: bool = True
    ) -> None:
        self.terminal = terminal
        self.capabilities = capabilities or capabilities_of()
        self.keyboard = Keyboard(terminal, self.capabilities)
        self._local = local
        self._stage = Stage(terminal, self.capabilities, self._passed)
        self._views: dict[Channel, View] = {}  # those in the background take turns, in this order
        self._multiplexed: set[View] = set()
        self._departed: deque[View] = deque(maxlen=_MOST_DEPARTED)
        self._inserting: View | None = None
        self._may_pass = False
        self._rang_at = 0.0
        self._active = True
        self._front_chore = Chore(terminal.loop, self._draw_front, 0 if local else _REST)
        self._background_chore = Chore(terminal.loop, self._draw_background, 0 if local else _REST)
        self._lull_chore = Chore(terminal.loop, self._draw_unfinished, 0)
        self._retry_chore = Chore(terminal.loop, self._draw_background, 0)
        terminal.on_drained = self._drained
        self._stage.keep_brackets(True)
        self._stage.emit(self.capabilities.begin)
        if self.capabilities.warning:
            self.say(self.capabilities.warning)

    @property
    def front(self) -> Channel | None:
        return self._stage.view.channel if self._stage.view else None

    @property
    def has_room(self) -> bool:
        """Nothing is multiplexed over a program that fills the screen, or over a pager."""
        view = self._stage.view
        return self._active and not (view and (view.fills_screen or view.is_paging))

    def add(
        self,
        channel: Channel,
        label: Callable[[], str],
        is_blocked: Callable[[], bool],
        *,
        with_history: bool = False,
    ) -> None:
        """Multiplex a channel's output from now on. `with_history` keeps its past for when it is shown."""
        view = self._view(channel, label)
        view.is_blocked = is_blocked
        view.from_start = view.addressed = with_history
        self._multiplexed.add(view)

    def remove(self, channel: Channel) -> None:
        """Forget a channel, but show its last lines once there is room."""
        self.keyboard.forget(channel)
        view = self._views.get(channel)
        if view is None:
            return
        was_multiplexed = view in self._multiplexed
        self._multiplexed.discard(view)
        if view is self._stage.view:
            self.leave()
        elif was_multiplexed and not view.fills_screen:
            self._departed.append(view)
        del self._views[channel]
        view.unsubscribe()
        channel.release(_HOLD)
        self._draw_departed()

    def show(
        self, channel: Channel, *, clear: bool = False, whole: bool = False, may_pass: bool = True
    ) -> None:
        """Bring a channel to the front: after what the terminal shows, or with `clear` in place of it.

        With `whole`, all of its screen is drawn, and what the terminal showed scrolls into the history.
        """
        self.leave()
        view = self._view(channel, lambda: "output")
        self._may_pass = self._local and may_pass
        self._stage.enter(view, clear=clear, whole=whole)
        self._redraw()
        channel.release(_HOLD)
        self._background_chore.ask()

    def leave(self) -> None:
        """Have no channel in front, the terminal in its usual modes, and the cursor on a fresh line."""
        if view := self._stage.view:
            self._stage.draw(self._most_late)
            # A line that is being written is taken back, to be shown once, when it is complete.
            goes_on = self._active and view in self._multiplexed and time.monotonic() - view.heard_at < _LULL
            self._stage.leave(keep_open_line=not (goes_on and view.is_printing))
            self._stage.flush()
            view.channel.release(_HOLD)
            self._draw_departed()
            self._background_chore.ask()

    def recover(self) -> str:
        """After a fault: leave the front, and stop multiplexing the channel at fault. Returns its label."""
        culprit, self._inserting = self._inserting or self._stage.view, None
        self._stage.abandon()
        self._stage.flush()
        for view in self._views.values():
            view.channel.release(_HOLD)
        if culprit not in self._multiplexed:
            return ""
        self._multiplexed.remove(culprit)
        return culprit.label()

    def type(self, data: bytes) -> None:
        """Keys for the channel in front."""
        if channel := self.front:
            self.keyboard.send(channel, data)

    def say(self, text: str) -> None:
        """Plain text of our own, above the line that the cursor is in."""
        self._stage.draw(self._most_late)
        self._stage.say(text)
        self._redraw()

    def resized(self) -> None:
        """Call after `terminal.read_size` and after resizing the channels."""
        self._stage.resized()
        self._front_chore.ask()

    def suspend(self) -> None:
        """Give the terminal back. After `resume`, a channel has to be shown again."""
        if self._active:
            self._active = False
            try:
                self.leave()
            finally:
                for chore in (self._front_chore, self._background_chore, self._lull_chore, self._retry_chore):
                    chore.cancel()
                self._stage.keep_brackets(False)
                self._stage.emit(self.capabilities.end)
                self._stage.flush()
                self.terminal.suspend()

    def resume(self) -> None:
        self.terminal.resume()
        if not self._active:
            self._active = True
            self._stage.keep_brackets(True)
            self._stage.emit(self.capabilities.begin)

    def close(self) -> None:
        self.suspend()
        for view in self._views.values():
            view.unsubscribe()
        self._views.clear()
        self._multiplexed.clear()

    @property
    def _most_late(self) -> int | None:
        return None if self._local else _MOST_SHOWN_LATE

    def _view(self, channel: Channel, label: Callable[[], str]) -> View:
        if channel not in self._views:
            view = self._views[channel] = View(channel, self.capabilities, label)
            view.unsubscribe = channel.subscribe(lambda event: self._hear(view, event))
        return self._views[channel]

    def _hear(self, view: View, event: Event) -> None:
        stage = self._stage
        in_front = view is stage.view
        if isinstance(event, Output):
            view.observe(event.data)
            if self._local:
                view.foreign_modes.observe(event.data)
            if in_front:
                self._front_output(view, event.data)
            elif view in self._multiplexed:
                self._background_output(view)
        elif isinstance(event, Resized | ScreenReplaced):
            view.follow_resize()
            (self._front_chore if in_front else self._background_chore).ask()
        elif in_front and stage.passing:
            return  # the terminal gets the bytes that caused it
        elif isinstance(event, Bell) and (in_front or view in self._multiplexed):
            if time.monotonic() - self._rang_at > _BELL_INTERVAL:
                self._rang_at = time.monotonic()
                stage.emit(self.capabilities.bell)
                stage.flush()
        elif isinstance(event, ClipboardWrite) and in_front and self.terminal.queued <= _MOST_QUEUED:
            stage.emit(self.capabilities.clipboard(event.text, event.primary))
            stage.flush()

    def _passed(self, view: View) -> None:
        if self.terminal.queued > _MOST_QUEUED:
            view.channel.hold(_HOLD)

    def _front_output(self, view: View, output: bytes) -> None:
        stage = self._stage
        if not stage.passing:
            stage.take_screen = stage.take_screen or view.addresses(output)
            self._front_chore.ask()
            if view.backlog > _MOST_BACKLOG and self._local:
                view.channel.hold(_HOLD)
        if len(self._multiplexed) > 1 or self._departed:
            self._background_chore.ask(_LULL / 4)  # a program that filled the screen may have ended

    def _background_output(self, view: View) -> None:
        backlog = view.backlog
        if self._local and backlog > _MOST_BACKLOG and self.has_room and not view.fills_screen:
            view.channel.hold(_HOLD)
        if backlog:
            self._background_chore.ask()
        self._lull_chore.ask(_LULL)

    def _drained(self) -> None:
        self._draw_background()
        self._front_chore.ask()

    def _redraw(self) -> None:
        stage = self._stage
        if stage.view and not stage.passing:
            stage.draw(self._most_late)
            if self._may_pass and stage.can_pass(stage.view):
                stage.start_passing()
            stage.view.channel.batch_bytes = BATCH_BYTES if stage.passing else _DRAWN_BATCH
        stage.flush()

    def _draw_front(self) -> None:
        if not self.terminal.queued:  # otherwise we are called again when it has drained
            self._redraw()
            if channel := self.front:
                channel.release(_HOLD)

    def _background(self) -> list[View]:
        views = self._views.values()
        return [view for view in views if view in self._multiplexed and view is not self._stage.view]

    def _draw_departed(self) -> None:
        while self._departed and self.has_room:
            view = self._departed.popleft()
            self._insert(view, view.end, None)
            self._redraw()

    def _draw_background(self) -> None:
        if not (self._departed or self._background()):
            return
        self._draw_departed()
        due = [view for view in self._background() if view.backlog and not view.fills_screen]
        has_room = self.has_room
        front = self._stage.view
        if (due or self._departed) and not has_room and front and not front.fills_screen:
            self._retry_chore.ask(_RETRY)
        if due and has_room and not self.terminal.queued:
            view = due[0]
            self._views[view.channel] = self._views.pop(view.channel)
            self._insert(view, view.open_line, _LINES_PER_TURN)
            self._redraw()
            self._background_chore.ask()
        for view in self._background():
            if has_room and view.heard_at:
                self._lull_chore.ask(_LULL)
            if not has_room or view not in due or view.backlog <= _MOST_BACKLOG:
                view.channel.release(_HOLD)

    def _draw_unfinished(self) -> None:
        """A prompt has no newline. Each line is shown so only once, or a progress bar would pile up."""
        for view in self._background() if self.has_room else ():
            if time.monotonic() - view.heard_at < _LULL:
                self._lull_chore.ask(_LULL)
            elif view.heard_at and not view.backlog:
                view.heard_at = 0.0
                if not (view.unfinished or view.fills_screen or view.is_blocked()):
                    self._insert(view, view.end, None)
                    view.catch_up()
                    self._redraw()

    def _insert(self, view: View, stop: int, most: int | None) -> None:
        self._stage.draw(self._most_late)
        self._inserting = view
        if note := view.skip(self._most_late):
            self._stage.say(note)
        view.drop_shown()
        stop = stop if most is None else min(stop, view.line + most)
        rows = view.rows(view.line, stop)
        if stop > view.open_line:
            while rows and not rows[-1][0]:
                rows.pop()
            if [row for row, _ in rows] == view.unfinished:
                rows = []
        view.line = stop
        if rows:
            rows = labelled(rows, label_cells(view.label()), self.terminal.columns)
            self._stage.insert(rows, view.writer.write)
        self._inserting = None
