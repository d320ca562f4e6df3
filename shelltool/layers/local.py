"""The shl core: named layers on an sxt channel group, in this process."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from shelltool.layers import environment
from shelltool.layers.activity import ActivityMonitor
from shelltool.layers.catching_loop import CatchingLoop
from shelltool.layers.command_watch import CommandWatch
from shelltool.layers.group import (
    MAX_LAYERS,
    CurrentChanged,
    Done,
    Ended,
    Launch,
    Layer,
    LayerAdded,
    LayerChanged,
    LayerError,
    LayerRemoved,
    LayoutChanged,
    Notice,
    Notified,
    OwningGroup,
    Result,
)
from shelltool.layers.layout import Layout
from shelltool.layers.messages import describe, printable
from shelltool.layers.names import check_one_word, checked_name, exact_layer
from shelltool.layers.notifications import NotificationLimit
from shelltool.layers.shell_integration import integrate
from shelltool.layers.sxt import ChannelGroup, VirtualTty
from shelltool.layers.tiling import Direction, Rect
from ttysw.emulator import Emulator
from ttysw.events import Bell, CommandEnded, CommandStarted, Event, Exited, Notification, Output
from ttysw.loop import Callback, Loop
from ttysw.pty_channel import Handover, PtyChannel
from ttysw.system import processes

# A layer survives a fault, unless it keeps having them: this many within so many seconds.
_MOST_FAULTS = 5
_FAULT_MEMORY = 1.0


class _LayerChannel(PtyChannel):
    on_input: Callback | None = None
    input_filter: Callable[[bytes], bytes] | None = None

    def send(self, data: bytes) -> None:
        super().send(self.input_filter(data) if self.input_filter else data)
        if self.on_input:
            self.on_input()


class Origin(NamedTuple):
    """How a layer was started."""

    launch: Launch
    argv: Sequence[str]
    is_shell: bool


@dataclass(repr=False, eq=False)
class _LayerState:
    channel: _LayerChannel
    tty: VirtualTty
    monitor: ActivityMonitor
    origin: Origin
    commands: CommandWatch
    faults: int = 0
    last_fault: float = 0.0


class LocalGroup(OwningGroup):
    def __init__(
        self, loop: Loop, launch: Launch, capacity: int = MAX_LAYERS, name: str | None = None
    ) -> None:
        super().__init__(loop, launch, name)
        self.capacity = capacity
        self.unattended = False  # while so, a layer whose command ends is kept, for its output
        self.on_inspected: Callable[[Layer], object] = lambda _: None  # after each look at its processes
        self.adapt_environment: Callable[[dict[str, str]], dict[str, str]] = lambda env: env
        self._sxt = ChannelGroup(loop, limit=capacity + 1)
        self._sxt.on_loblk_change = self._read_loblk
        self._control = self._sxt.open(0, exclusive=True)
        self._control.link(capacity + 1)
        self._states: dict[Layer, _LayerState] = {}
        self.recent = []
        self._notification_limit = NotificationLimit()
        self._warned: set[str] = set()

    def execute(self, line: str, done: Done) -> Callable[[], None]:
        try:  # a window with one layer never needs the interpreter
            from shelltool.layers.commands.interpreter import interpret
        except (OSError, ImportError) as error:  # no descriptor is left to read it with
            done(Result(False, describe(error)))
            return lambda: None
        return interpret(self, line, done, self.launch)

    def create(self, name: str = "", argv: Sequence[str] = ()) -> Layer:
        return self.add_layer(self.launch, name, argv)

    def suspend(self) -> None:
        if not self.ended:
            self._control.switch(0)

    def refresh(self) -> None:
        for state in list(self._states.values()):
            state.monitor.refresh()

    def window_changed(self) -> None:
        """The front end shares the emulators, so only the programs have yet to hear."""
        for layer in self.layers:
            layer.channel.report_changes()

    def close(self) -> None:
        if self.ended:
            return
        self.ended = True
        for state in self._states.values():
            state.monitor.stop()
        self._states.clear()
        self.recent.clear()
        self.layers.clear()
        self.layout = Layout()
        self._sxt.close()
        self._announce(Ended("quit"))

    def resume(self, layer: Layer) -> None:
        self._require(layer)
        self._make_current(layer)

    def toggle(self) -> None:
        if len(self.recent) < 2:
            raise LayerError("there is no other layer to toggle to")
        self._make_current(self.recent[-2])

    def block(self, layer: Layer) -> None:
        self._set_blocked(layer, True)

    def unblock(self, layer: Layer) -> None:
        self._set_blocked(layer, False)

    def rename(self, layer: Layer, name: str) -> None:
        check_one_word(name)
        others = [other for other in self.layers if other is not layer]
        self._require(layer).monitor.set(name=checked_name(name, others, self.capacity))

    def delete(self, layer: Layer) -> None:
        self._require(layer)
        self._remove(layer)

    def quit(self) -> None:
        self.close()

    def device(self, layer: Layer) -> str:
        return self._states[layer].tty.device

    def set_layout(self, layout: Layout) -> None:
        layout = layout.restricted({layer.number for layer in self.layers})
        if layout != self.layout:
            before, self.layout = self.places(), layout
            self._follow_layout(before)

    def add_layer(
        self,
        launch: Launch,
        name: str = "",
        argv: Sequence[str] = (),
        *,
        beside: tuple[Layer, Direction] | None = None,
        number: int | None = None,
        prepare: Callable[[Emulator], object] = lambda _: None,
    ) -> Layer:
        """The layer has that `number` if it is free. `prepare` gets its screen before its program does."""
        if self.ended:
            raise LayerError("the group has ended")
        numbers = sorted(range(1, self.capacity + 1), key=lambda n: n != number)
        free = (n for n in numbers if n not in self._sxt.ttys)
        number = next((n for n in free if not exact_layer(str(n), self.layers)), None)
        if number is None:
            raise LayerError(f"there are {self.capacity} layers already, which is the most; delete one first")
        name = checked_name(name, self.layers, self.capacity) if name else f"({number})"
        if not self.layers:
            self.launch.lines, self.launch.columns = launch.lines, launch.columns
        if beside:  # the program starts at its true size
            place = self.layout_with(number, *beside).places(self.area)[number]
            launch = replace(launch, lines=place.lines, columns=place.columns)
        warnings: list[str] = []
        env = self.adapt_environment(environment.layer_environment(launch, name, self.name, warnings.append))
        argv = argv or [environment.user_shell(env, warnings.append)]
        directory = environment.starting_directory(self._directories(launch), env, warnings.append)

        # A real Sun terminal, to which text mode may pass the marks on, would print them.
        marks = launch.shell_integration and not launch.exact_sun
        child_env = dict(env)
        words = integrate(argv, child_env, login=launch.login) if marks else argv

        loop = CatchingLoop(self.loop, lambda fault: self._fault(layer, fault))
        channel = _LayerChannel(loop, _new_emulator(launch))
        prepare(channel.emulator)
        for option in launch.options:
            channel.set_option(option, True)
        tty = self._sxt.open(number, channel=channel)
        was_controlling = self._sxt.controlling
        background = launch.background and self.current is not None
        if not background:
            self._control.switch(number)
        try:
            tty.start(
                words,
                env=child_env,
                cwd=directory,
                login=launch.login,
                control_characters=launch.control_characters,
            )
        except (OSError, ValueError) as error:
            tty.close()
            self._control.switch(was_controlling)
            raise LayerError(printable(str(error))) from error

        layer = Layer(
            number, name, channel, command=printable(argv[0].rpartition("/")[2]), directory=directory
        )
        is_shell = processes.is_interactive_shell(argv, env)
        layer.busy = not is_shell
        self._register(layer, channel, tty, Origin(replace(launch, env=env), argv, is_shell))
        if background:
            self.recent.insert(0, layer)
        if beside:
            self.set_layout(self.layout.joined(number, beside[0].number, beside[1]))
        if not background:
            self._make_current(layer)
        for warning in warnings:
            if warning not in self._warned:
                self._warned.add(warning)
                self._announce(Notice(printable(warning)))
        return layer

    def origin(self, layer: Layer) -> Origin:
        return self._states[layer].origin

    def filter_input(self, layer: Layer, change: Callable[[bytes], bytes] | None) -> None:
        self._states[layer].channel.input_filter = change

    def hand_over(self, layer: Layer) -> Handover:
        return self._states[layer].channel._hand_over()

    def adopt_layer(
        self,
        number: int,
        origin: Origin,
        status: Mapping[str, object],
        snapshot: bytes,
        prepare: Callable[[Emulator], object],
        program: Handover,
    ) -> Layer:
        """A layer from before an upgrade. They come in the order in which they were current."""
        loop = CatchingLoop(self.loop, lambda fault: self._fault(layer, fault))
        channel = _LayerChannel(loop, _new_emulator(origin.launch))
        channel.emulator.restore(snapshot)
        prepare(channel.emulator)
        layer = Layer(number, "", channel)
        vars(layer).update(status)
        channel._take_over(program)
        tty = self._sxt.open(number, channel=channel)
        tty._take_over_blocking()
        self.recent.append(layer)
        self._register(layer, channel, tty, origin)
        if program.fd < 0 and layer.exit_status is None:  # it was about to be removed
            self.loop.call_later(0, lambda: self._remove(layer, program.status))
        return layer

    def finish_adopting(self, layout: Layout) -> None:
        self.layout = layout
        if self.recent:
            self._make_current(self.recent[-1])
        self._announce(LayoutChanged())

    def _register(self, layer: Layer, channel: _LayerChannel, tty: VirtualTty, origin: Origin) -> None:
        env = origin.launch.env or {}
        monitor = ActivityMonitor(
            layer, tty, lambda command: origin.is_shell and processes.is_shell(command, env), self._changed
        )
        monitor.on_inspected = lambda: self.on_inspected(layer)
        self._states[layer] = _LayerState(channel, tty, monitor, origin, CommandWatch(layer))
        channel.on_input = lambda: self._typed_in(layer)
        channel.subscribe(lambda event: self._on_event(layer, monitor, event))
        monitor.note_activity()
        self.layers.append(layer)
        self.layers.sort(key=lambda each: each.number)
        self._announce(LayerAdded(layer))

    def _require(self, layer: Layer) -> _LayerState:
        if layer not in self._states:
            raise LayerError(f"{layer.name}: no such layer")
        return self._states[layer]

    def _make_current(self, layer: Layer) -> None:
        if layer in self._states:
            self._control.switch(layer.number)
            self._mark_current(layer)

    def _set_blocked(self, layer: Layer, blocked: bool) -> None:
        state = self._require(layer)
        try:
            state.tty.loblk = blocked
        except OSError as error:
            raise LayerError(f"{layer.name}: {error.strerror}") from error
        state.monitor.set(blocked=blocked)

    def _remove(self, layer: Layer, status: int | None = None) -> None:
        state = self._states.pop(layer, None)
        if state is None:
            return
        had_keyboard = self._sxt.controlling == layer.number
        was_current, layer.current = layer.current, False
        before, layout = self.places(), self.layout
        self.layout = layout.without(layer.number)
        self.layers.remove(layer)
        if layer in self.recent:
            self.recent.remove(layer)
        together = layout.together(layer.number)
        if was_current and (others := [each for each in self.recent if each.number in together]):
            self.recent.remove(others[-1])  # the keyboard stays among the layers on the screen
            self.recent.append(others[-1])
        state.monitor.stop()
        state.tty.close()
        if had_keyboard and self.recent:
            self._control.switch(self.recent[-1].number)
        self._announce(LayerRemoved(layer, status))
        if was_current and not self.ended and self.current is None:
            if self.recent:
                self._mark_current(self.recent[-1])
            else:
                self._announce(CurrentChanged(None))
        if len(together) > 1 and not self.ended:
            self._follow_layout(before)

    def _follow_layout(self, before: dict[Layer, Rect]) -> None:
        for layer, place in self.places().items():
            if layer in before and place.size != before[layer].size:
                layer.channel.resize(*place.size)
        self._update_visible()
        self._announce(LayoutChanged())

    def _mark_current(self, layer: Layer) -> None:
        before = self.current
        if before is layer:
            return
        if layer in self.recent:
            self.recent.remove(layer)
        self.recent.append(layer)
        tree = self.layout.tree_of(layer.number)
        if tree and tree.zoomed != layer.number:
            self.set_layout(self.layout.zoomed(layer.number, False))
        layer.current, layer.new_output, layer.bell = True, False, False
        if before:
            before.current = False
            before.blocked = self._states[before].tty.loblk
            self._states[before].monitor.note_activity()
            self._changed(before)
        self._changed(layer)
        self._update_visible()
        self._announce(CurrentChanged(layer))

    def _directories(self, launch: Launch) -> list[str | None]:
        current = self.current
        if launch.follow_directory and current:
            self._states[current].monitor.refresh()
            return [current.directory, launch.directory]
        return [launch.directory]

    def _on_event(self, layer: Layer, monitor: ActivityMonitor, event: Event) -> None:
        if type(event) is Output:
            monitor.note_activity()
            if not layer.visible and not layer.new_output:
                monitor.set(new_output=True)
            if (progress := layer.channel.terminal.progress) != (layer.progress, layer.percent):
                monitor.set(progress=progress.state, percent=progress.percent)
        elif isinstance(event, Notification):
            if layer in self._states and self._notification_limit.allows(layer, event):
                self._announce(Notified(layer, event))
        elif isinstance(event, Bell) and not layer.visible:
            monitor.set(bell=True)
        elif isinstance(event, CommandStarted | CommandEnded) and layer in self._states:
            self._states[layer].commands.follow(event)
            monitor.set(failed=isinstance(event, CommandEnded) and event.status != 0)
        elif isinstance(event, Exited) and layer in self._states:
            if self.unattended and not self._states[layer].origin.is_shell:
                monitor.stop()
                monitor.set(exit_status=event.status, waiting=False, busy=False)
            else:
                # Later, so that the channel's other listeners hear of the exit before the layer goes.
                self.loop.call_later(0, lambda: self._remove(layer, event.status))

    def _typed_in(self, layer: Layer) -> None:
        layer.typed_at = time.monotonic()
        if layer.exit_status is not None:
            self.loop.call_later(0, lambda: self._remove(layer, layer.exit_status))
        elif layer in self._states:
            self._states[layer].monitor.note_activity()

    def _read_loblk(self) -> None:
        for state in list(self._states.values()):
            state.monitor.set(blocked=state.tty.loblk)

    def _changed(self, layer: Layer) -> None:
        if layer in self._states:
            self._announce(LayerChanged(layer))

    def _fault(self, layer: Layer, fault: Exception) -> None:
        state = self._states.get(layer)
        if state is None:
            return
        now = time.monotonic()
        state.faults = state.faults + 1 if now - state.last_fault < _FAULT_MEMORY else 1
        state.last_fault = now
        if state.faults == 1:
            self._announce(Notice(f"{layer.name}: {describe(fault)}"))
        elif state.faults >= _MOST_FAULTS:
            self._announce(Notice(f"{layer.name}: deleted, because the fault keeps coming back"))
            self._remove(layer)


def _new_emulator(launch: Launch) -> Emulator:
    try:
        emulator = Emulator(
            launch.columns,
            launch.lines,
            term=launch.term,
            history=launch.history,
            policy=launch.policy,
            exact_sun=launch.exact_sun,
        )
    except ValueError as error:
        raise LayerError(printable(str(error))) from error
    emulator.terminal.clusters_by_default = launch.grapheme_clusters
    emulator.terminal.title, emulator.terminal.icon_name = launch.title, launch.icon_label
    if launch.scheme:
        emulator.terminal.palette.scheme = launch.scheme
    emulator.window.cell_width, emulator.window.cell_height = launch.cell
    return emulator
