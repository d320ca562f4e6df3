"""Keeping a layer's status up to date: what it runs, in which directory, and whether it waits for input."""

import os
from collections.abc import Callable

from shelltool.layers.driver.blocked_io import BlockedOn, blocked_on, process_tree, sleep_counts, sleep_time
from shelltool.layers.exit_watch import ExitWatch
from shelltool.layers.group import Layer
from shelltool.layers.messages import printable
from shelltool.layers.sxt import VirtualTty
from ttysw.loop import Callback, Timer

# Nothing tells us when a process starts or sleeps, so we look after each activity, at growing intervals.
_DELAYS = (0.1, 0.4, 1.0, 2.0)
_LONGEST_DELAY = 86400.0
_MOST_WATCHED = 4  # processes of a layer, since each takes a descriptor


class ActivityMonitor:
    def __init__(
        self,
        layer: Layer,
        tty: VirtualTty,
        is_own_shell: Callable[[str], bool],
        changed: Callable[[Layer], object],
    ) -> None:
        self.on_inspected: Callback = lambda: None
        self._layer = layer
        self._tty = tty
        self._is_own_shell = is_own_shell
        self._changed = changed
        self._timer: Timer | None = None
        self._exits = ExitWatch(layer.channel.loop, self.note_activity)
        self._step = 0
        self._active = False

    def set(self, **fields: object) -> None:
        known = vars(self._layer)
        if any(known[name] != value for name, value in fields.items()):
            known.update(fields)
            self._changed(self._layer)

    def note_activity(self) -> None:
        """There was input or output. This is on the path of every batch, so it does next to nothing."""
        self._active = True
        if self._timer is None or self._step > 1:
            self._schedule(0)

    def refresh(self) -> None:
        channel, device = self._layer.channel, self._tty.device
        if not device or channel.pid is None:
            return
        # The leader of a pipeline may be gone while the rest of it runs.
        process = channel.foreground()
        if process:
            command, directory = printable(process.command), process.directory
            busy = process.pid != channel.pid or not self._is_own_shell(process.command)
        else:
            command, directory, busy = self._layer.command, "", True
        self.set(
            command=command,
            directory=directory or self._layer.directory,
            busy=busy,
            blocked=self._tty.loblk,
            waiting=BlockedOn.INPUT in blocked_on(self._foreground_pids(), device),
        )
        self.on_inspected()

    def stop(self) -> None:
        self._exits.stop()
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _foreground_pids(self) -> list[int]:
        pid = self._layer.channel.pid
        return [] if pid is None else list(filter(self._in_foreground, process_tree(pid)))

    def _in_foreground(self, pid: int) -> bool:
        try:
            return os.getpgid(pid) == os.tcgetpgrp(self._tty.channel.fd)
        except OSError:
            return False

    def _schedule(self, step: int, at_least: float = 0.0) -> None:
        self.stop()
        self._step = step
        self._timer = self._layer.channel.loop.call_later(max(_DELAYS[step], at_least), self._inspect)

    def _inspect(self) -> None:
        self._timer = None
        self._exits.stop()
        active, self._active = self._active, False
        self.refresh()
        if not self._tty.device:
            return
        if active:
            self._schedule(1)
        elif self._step + 1 < len(_DELAYS):
            if not self._layer.waiting:
                self._schedule(self._step + 1)
        elif not self._layer.waiting and not self._layer.current:
            self._await_change()

    def _await_change(self) -> None:
        """A silent job out of sight may yet stop to ask something, once a command or a sleep has ended."""
        pids = self._foreground_pids()
        sleeps = [seconds for seconds in map(sleep_time, pids) if seconds is not None]
        if sleeps and min(sleeps) < _LONGEST_DELAY:
            self._schedule(self._step, min(sleeps) + _DELAYS[0])
        # The innermost processes come last, and the others are most likely waiting for them.
        watched = self._exits.start(pids[-_MOST_WATCHED:])
        if not watched or sleep_counts(pids) is None:
            self._schedule(self._step)
        else:
            self.refresh()  # it may have begun to wait for input since we looked
