"""Whose output is shown when: one channel is in front, and the others' lines go in above its cursor."""

import time
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial

from shelltool.layers.text.output.deferred import DeferredCall
from shelltool.layers.text.output.notifier import Notifier
from shelltool.layers.text.output.program_monitor import LULL
from shelltool.layers.text.output.renderer import Renderer
from shelltool.layers.text.output.rows import label_cells, labelled
from shelltool.layers.text.output.shown_lines import end_line, open_line
from shelltool.layers.text.output.source import Source
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.layers.text.terminal.keyboard import KeyboardProtocols
from ttysw.events import Bell, ClipboardWrite, Event, Notification, Output, Resized, ScreenReplaced
from ttysw.pty.channel import BATCH_BYTES, Channel

_HOLD = "terminal"
_MAX_QUEUED = 1 << 14  # bytes, before the front channel has to wait; the effect of Ctrl-C is behind them
_MAX_BACKLOG = 500  # lines, before a channel has to wait
_MAX_SHOWN_LATE = 2000  # lines, for a channel that cannot be made to wait
_LINES_PER_TURN = 64  # of the background: echo waits behind them
_DRAWN_BATCH = 8192  # bytes; more at once could outrun the history before it is drawn
_MAX_REMOVED = 20  # channels whose last lines are kept until there is room
_RETRY = 0.5  # seconds between looks at a pager: a mirror may hear of its end after its last output
_BELL_INTERVAL = 0.1
_PAUSE_RATIO = 4  # times as long as a drawing took, before the next, for channels that do not wait


class Multiplexer:
    """`local` channels wait for the terminal, and pass their bytes through to one that speaks their dialect.

    Others, the mirrors of a detached group, are always drawn from the grid, and may outrun the terminal.
    """

    def __init__(self, terminal: RealTerminal, capabilities: Capabilities, *, local: bool = True) -> None:
        self._terminal = terminal
        self._capabilities = capabilities
        self._local = local
        self._late_limit = None if local else _MAX_SHOWN_LATE
        self._renderer = Renderer(terminal, capabilities)
        self.notifier = Notifier(capabilities, self._write_notification)
        self._sources: dict[Channel, Source] = {}  # those in the background take turns, in this order
        self._unsubscribe: dict[Channel, Callable[[], None]] = {}
        self._multiplexed: dict[Source, Callable[[], bool]] = {}  # with whether its output is blocked
        self._awaiting_lull: set[Source] = set()  # have written since their open line was last looked at
        self._removed: deque[Source] = deque(maxlen=_MAX_REMOVED)
        self._inserting: Source | None = None
        self._excluded: set[Source] = set()
        self._covering: Channel | None = None
        self._may_pass = False
        self._rang_at = 0.0
        self._active = True
        pause_ratio = 0 if local else _PAUSE_RATIO
        self._front_update = DeferredCall(terminal.loop, self._draw_front, pause_ratio)
        self._background_update = DeferredCall(terminal.loop, self._draw_background, pause_ratio)
        self._lull_check = DeferredCall(terminal.loop, self._draw_unfinished)
        self._pager_check = DeferredCall(terminal.loop, self._draw_background)
        terminal.on_drained = self._drained
        terminal.keyboard = KeyboardProtocols(capabilities, lambda: self.front)
        self._renderer.set_up_terminal()
        if capabilities.warning:
            self.say(capabilities.warning)

    @property
    def front(self) -> Channel | None:
        source = self._renderer.source
        return source.channel if source else self._covering

    @property
    def has_room(self) -> bool:
        """Nothing is multiplexed over a program that fills the screen, or over a pager."""
        source = self._renderer.source
        if self._covering:
            return False
        return self._active and not (source and (source.program.fills_screen or source.program.is_paging))

    def add(
        self,
        channel: Channel,
        label: Callable[[], str],
        is_blocked: Callable[[], bool],
        *,
        with_history: bool = False,
    ) -> None:
        """Multiplex a channel's output from now on. `with_history` keeps its past for when it is shown."""
        self._multiplexed[self._source_of(channel, label, with_history)] = is_blocked

    def remove(self, channel: Channel) -> None:
        """Forget a channel, but show its last lines once there is room."""
        source = self._sources.get(channel)
        if source is None:
            return
        was_multiplexed = self._multiplexed.pop(source, None) is not None
        if source is self._renderer.source:
            self.leave()
        elif was_multiplexed and source not in self._excluded and not source.program.fills_screen:
            self._removed.append(source)
        del self._sources[channel]
        self._unsubscribe.pop(channel)()
        self.notifier.forget(channel)
        self._awaiting_lull.discard(source)
        self._excluded.discard(source)
        channel.release(_HOLD)
        self._draw_removed()

    def show(
        self, channel: Channel, *, clear: bool = False, whole: bool = False, may_pass: bool = True
    ) -> None:
        """Bring a channel to the front: after what the terminal shows, or with `clear` in place of it.

        With `whole`, all of its screen is drawn, and what the terminal showed scrolls into the history.
        """
        self.leave()
        source = self._source_of(channel, lambda: "output")
        self._may_pass = self._local and may_pass
        self._renderer.enter(source, clear=clear, whole=whole)
        self._redraw()
        channel.release(_HOLD)
        self._background_update.schedule()

    def leave(self) -> None:
        """Have no channel in front, the terminal in its usual modes, and the cursor on a fresh line."""
        if source := self._renderer.source:
            self._renderer.draw(self._late_limit)
            # A line that is being written is taken back, to be shown once, when it is complete.
            goes_on = self._active and source in self._multiplexed and source.program.is_printing
            self._renderer.leave(keep_open_line=not goes_on)
            self._renderer.flush()
            source.channel.release(_HOLD)
            self._draw_removed()
            self._background_update.schedule()

    def exclude(self, channels: Iterable[Channel]) -> None:
        """Never show the lines that these write in the background, until another call leaves them out."""
        before, self._excluded = (
            self._excluded,
            {self._sources[each] for each in channels if each in self._sources},
        )
        for source in before - self._excluded - {self._renderer.source}:
            source.shown.catch_up()
        for source in self._excluded - before - {self._renderer.source}:
            source.channel.release(_HOLD)

    def cover(self, front: Channel) -> None:
        """Draw nothing until `uncover`: somebody else fills the screen, and has this channel in front."""
        self._covering = front
        self.leave()
        self._draw_background()  # so that none of them goes on waiting

    def uncover(self) -> None:
        self._covering = None
        self._background_update.schedule()

    def recover(self) -> str:
        """After a fault: leave the front, and stop multiplexing the channel at fault. Returns its label."""
        culprit, self._inserting = self._inserting or self._renderer.source, None
        self._renderer.abandon()
        self._renderer.flush()
        for channel in self._sources:
            channel.release(_HOLD)
        if culprit not in self._multiplexed:
            return ""
        del self._multiplexed[culprit]
        return culprit.label()

    def say(self, text: str) -> None:
        """Plain text of our own, above the line that the cursor is in."""
        self._renderer.draw(self._late_limit)
        self._renderer.say(text)
        self._redraw()

    def resized(self) -> None:
        """Call after `terminal.read_size` and after resizing the channels."""
        for channel in self._sources:
            self._tell_cell(channel)
        self._renderer.resized()
        self._front_update.schedule()

    def suspend(self) -> None:
        """Give the terminal back. After `resume`, a channel has to be shown again."""
        if self._active:
            self._active = False
            try:
                self.leave()
            finally:
                for call in (
                    self._front_update,
                    self._background_update,
                    self._lull_check,
                    self._pager_check,
                ):
                    call.cancel()
                self._renderer.restore_terminal()
                self._renderer.flush()
                self._terminal.suspend()

    def resume(self) -> None:
        self._terminal.resume()
        if not self._active:
            self._active = True
            self._renderer.set_up_terminal()

    def close(self) -> None:
        self.suspend()
        for unsubscribe in self._unsubscribe.values():
            unsubscribe()
        self._unsubscribe.clear()
        self._sources.clear()
        self._multiplexed.clear()
        self._awaiting_lull.clear()

    def _source_of(self, channel: Channel, label: Callable[[], str], with_history: bool = False) -> Source:
        if channel not in self._sources:
            source = self._sources[channel] = Source(channel, self._capabilities, label, with_history)
            self._tell_cell(channel)
            self._unsubscribe[channel] = channel.subscribe(partial(self._on_event, source))
        return self._sources[channel]

    def _tell_cell(self, channel: Channel) -> None:
        window, cell = channel.emulator.window, self._terminal.cell
        if cell and cell != (window.cell_width, window.cell_height):
            window.cell_width, window.cell_height = cell
            if self._local:  # a mirror's group sees to its pty
                channel.resize(channel.terminal.lines, channel.terminal.columns)

    def _on_event(self, source: Source, event: Event) -> None:
        renderer = self._renderer
        in_front = source is renderer.source
        if isinstance(event, Output):
            source.program.observe(event.data)
            self._awaiting_lull.add(source)
            if self._local:
                source.untracked_modes.observe(event.data)
            if in_front:
                self._front_output(source, event.data)
            elif source in self._multiplexed and source not in self._excluded:
                self._background_output(source)
        elif isinstance(event, Resized | ScreenReplaced):
            source.shown.follow_resize()
            (self._front_update if in_front else self._background_update).schedule()
        elif isinstance(event, Notification):
            if self._local:  # a mirror may miss output, so its group tells the front end instead
                self.notifier.send(
                    source.channel, source.label(), event, in_front=source.channel is self.front
                )
        elif in_front and renderer.passing:
            return  # the terminal gets the bytes that caused it
        elif isinstance(event, Bell) and (in_front or source in self._multiplexed):
            if time.monotonic() - self._rang_at > _BELL_INTERVAL:
                self._rang_at = time.monotonic()
                renderer.emit(self._capabilities.bell)
                renderer.flush()
        elif isinstance(event, ClipboardWrite) and in_front and self._terminal.queued <= _MAX_QUEUED:
            renderer.emit(self._capabilities.clipboard(event.text, event.primary))
            renderer.flush()

    def _write_notification(self, text: str) -> None:
        self._renderer.emit(text)
        self._renderer.flush()

    def _drained(self) -> None:
        self._draw_background()
        self._front_update.schedule()

    # The channel in front

    def _front_output(self, source: Source, output: bytes) -> None:
        if not self._renderer.passing:
            if source.program.places_cursor(output):
                self._renderer.cover_terminal()
            self._front_update.schedule()
            if source.shown.backlog() > _MAX_BACKLOG and self._local:
                source.channel.hold(_HOLD)
        if len(self._multiplexed) > 1 or self._removed:
            self._background_update.schedule(LULL / 4)  # a program that filled the screen may have ended

    def _write_passed(self, channel: Channel, data: bytes) -> None:
        self._terminal.write(data)
        if self._terminal.queued > _MAX_QUEUED:
            channel.hold(_HOLD)

    def _redraw(self) -> None:
        renderer = self._renderer
        if (source := renderer.source) and not renderer.passing:
            renderer.draw(self._late_limit)
            if self._may_pass and renderer.can_pass(source.screen):
                renderer.start_passing(partial(self._write_passed, source.channel))
            source.channel.batch_bytes = BATCH_BYTES if renderer.passing else _DRAWN_BATCH
        renderer.flush()

    def _draw_front(self) -> None:
        if not self._terminal.queued:  # otherwise we are called again when it has drained
            self._redraw()
            if channel := self.front:
                channel.release(_HOLD)

    # The channels in the background

    def _background(self) -> list[Source]:
        others = self._multiplexed.keys() - self._excluded - {self._renderer.source}
        return [each for each in self._sources.values() if each in others]

    def _background_output(self, source: Source) -> None:
        backlog = source.shown.backlog()
        if self._local and backlog > _MAX_BACKLOG and self.has_room and not source.program.fills_screen:
            source.channel.hold(_HOLD)
        if backlog:
            self._background_update.schedule()
        self._lull_check.schedule(LULL)

    def _draw_removed(self) -> None:
        while self._removed and self.has_room:
            source = self._removed.popleft()
            self._insert(source, end_line(source.screen))
            self._redraw()

    def _draw_background(self) -> None:
        if not (self._removed or self._background()):
            return
        self._draw_removed()
        due = [each for each in self._background() if each.shown.backlog() and not each.program.fills_screen]
        has_room = self.has_room
        front = self._renderer.source
        if (due or self._removed) and not has_room and front and not front.program.fills_screen:
            self._pager_check.schedule(_RETRY)
        if due and has_room and not self._terminal.queued:
            source = due[0]
            self._sources[source.channel] = self._sources.pop(source.channel)
            self._insert(source, open_line(source.screen), _LINES_PER_TURN)
            self._redraw()
            self._background_update.schedule()
        for source in self._background():
            if has_room and source in self._awaiting_lull:
                self._lull_check.schedule(LULL)
            if not has_room or source not in due or source.shown.backlog() <= _MAX_BACKLOG:
                source.channel.release(_HOLD)

    def _draw_unfinished(self) -> None:
        """A prompt has no newline. Each line is shown so only once, or a progress bar would pile up."""
        for source in self._background() if self.has_room else ():
            if source.program.is_writing:
                self._lull_check.schedule(LULL)
            elif source in self._awaiting_lull and not source.shown.backlog():
                self._awaiting_lull.remove(source)
                is_blocked = self._multiplexed[source]
                if not (source.shown.has_unfinished or source.program.fills_screen or is_blocked()):
                    self._insert(source, end_line(source.screen))
                    source.shown.catch_up()
                    self._redraw()

    def _insert(self, source: Source, stop: int, limit: int | None = None) -> None:
        self._renderer.draw(self._late_limit)
        self._inserting = source
        if note := source.skip_overrun(self._late_limit):
            self._renderer.say(note)
        if rows := source.shown.take(stop, limit):
            if images := source.screen.images:
                from shelltool.layers.text.images.cells import boxed_rows

                room = self._terminal.columns - len(label_cells(source.label()))
                rows = boxed_rows(images, rows, room)
            rows = labelled(rows, label_cells(source.label()), self._terminal.columns)
            self._renderer.insert(rows, source.encoder.encode)
        self._inserting = None
