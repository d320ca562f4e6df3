"""System V's sxt driver in user space: virtual ttys, of which one at a time has the keyboard.

Each directive of the driver is a method of the VirtualTty from which it is issued, and each of its errors
is an OSError with the same errno. docs/sxt.md is the manual.
"""

from __future__ import annotations

import contextlib
import errno
import fcntl
import os
import termios
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from shelltool.layers.driver import loblk
from shelltool.layers.driver.blocked_io import BlockedOn, blocked_on
from shelltool.layers.driver.output_blocking import OutputBlocker
from shelltool.layers.driver.swtch import split_at_switch
from ttysw.emulator import Emulator
from ttysw.loop import Callback, Loop, SelectorLoop
from ttysw.pty_channel import PtyChannel
from ttysw.system.files import resource_path
from ttysw.system.processes import session_members

if TYPE_CHECKING:
    from logging import Logger

    from shelltool.layers.text.link import TerminalLink

__all__ = ["MAX_CHANNELS", "ChannelGroup", "Status", "VirtualTty"]

MAX_CHANNELS = 8
# Small turns for those in the background keep the controlling channel's echo prompt.
_BACKGROUND_BATCH = 8192
_MOST_UNREAD = 1 << 16


class Status(NamedTuple):
    """The channels in which a process is blocked, by number."""

    input: frozenset[int]
    output: frozenset[int]


class ChannelGroup:
    """Channel 0 and the channels that it controls. `limit` allows a group larger than the driver's."""

    def __init__(self, loop: Loop, *, limit: int = MAX_CHANNELS) -> None:
        self.loop = loop
        self.limit = limit
        self.count = 0  # of channels; 0 until the group is linked
        self.controlling = 0
        self.ttys: dict[int, VirtualTty] = {}  # those that are open
        self.on_loblk_change: Callback | None = None
        self._waiters: list[tuple[int, Callback]] = []
        self._link: TerminalLink | None = None
        self._watcher: loblk.Watcher | None = None
        self._logger: Logger | None = None

    def open(self, number: int, *, exclusive: bool = False, channel: PtyChannel | None = None) -> VirtualTty:
        """Open a channel. The first to open it may supply the PtyChannel, to choose its emulator."""
        if not 0 <= number < (self.count or self.limit):
            raise OSError(errno.ENXIO, f"the group has no channel {number}")
        tty = self.ttys.get(number)
        if tty and (exclusive or tty.exclusive):
            raise OSError(errno.EBUSY, f"channel {number} is in use")
        if tty is None:
            tty = self.ttys[number] = VirtualTty(self, number)
            if channel:
                tty.channel = channel
            if self._link:
                tty._add_to(self._link)
        tty._opens += 1
        if exclusive:
            tty.set_exclusive(True)
        self._trace("open %d", number)
        return tty

    def type(self, data: bytes) -> None:
        """Input from the keyboard. It goes to the controlling channel, up to its switch character."""
        rest: bytes | None = data
        while rest and (tty := self.ttys.get(self.controlling)):
            typed, rest = split_at_switch(tty.channel, rest) if tty.number else (rest, None)
            tty._deliver(typed)
            if rest is not None:
                self._switch(0)

    def follow_terminal(self) -> None:
        """Give every channel the linked terminal's present size. Call it after SIGWINCH."""
        if self._link:
            self._link.resize()

    def close(self) -> None:
        """Hang up every channel, and give the real terminal back as it was."""
        if self._link:
            self._link.close()
        if self._watcher:
            self._watcher.close()
        self._link = self._watcher = None
        for tty in list(self.ttys.values()):
            tty._hang_up()
        self._waiters.clear()
        self.count = self.controlling = 0

    def _switch(self, number: int) -> None:
        self._trace("switch from %d to %d", self.controlling, number)
        self.controlling = number
        self._apply_blocking()
        if self._link:
            self._link.show(self.ttys[number].channel)
        for waiter in [waiter for waiter in self._waiters if waiter[0] == number]:
            if waiter in self._waiters:
                self._waiters.remove(waiter)
                waiter[1]()

    def _apply_blocking(self) -> None:
        for tty in list(self.ttys.values()):
            tty._apply_blocking()

    def _watch(self, device: str) -> None:
        with contextlib.suppress(OSError, ImportError):  # without a watcher, loblk acts at the next switch
            self._watcher = self._watcher or loblk.Watcher(self.loop, self._loblk_changed)
            self._watcher.watch(device)

    def _loblk_changed(self) -> None:
        self._apply_blocking()
        if self.on_loblk_change:
            self.on_loblk_change()

    def _trace(self, message: str, *arguments: object) -> None:
        if self._logger:
            self._logger.info(message, *arguments)


class VirtualTty:
    """An open channel: a pty with its own screen, once a program has been started on it."""

    def __init__(self, group: ChannelGroup, number: int) -> None:
        self.group = group
        self.number = number
        self.exclusive = False
        self._opens = 0
        self._slave = -1  # opened when first needed, and kept, since exclusive use forbids another open
        self._loblk_wanted = False  # until there is a device to keep it in
        self._watched = False
        self._own_batch: int | None = None  # what it reads in a turn when it is not in the background
        self._unread = bytearray()

    @cached_property
    def channel(self) -> PtyChannel:
        link = self.group._link
        return PtyChannel(self.group.loop, link.new_emulator() if link else Emulator())

    def link(self, count: int, tty: int | None = None) -> None:
        """SXTIOCLINK: allocate `count` channels, multiplexed onto the real terminal with descriptor `tty`.

        With no terminal, the caller shows the channels' screens and passes keys to `group.type`.
        """
        group = self.group
        if 0 not in group.ttys:
            raise OSError(errno.EBADF, "channel 0 is not open")
        self._require_control()
        if not 1 <= count <= group.limit or max(group.ttys) >= count:
            raise OSError(errno.EINVAL, f"a group has {max(group.ttys) + 1} to {group.limit} channels")
        if group.count:
            raise OSError(errno.EBUSY, "the group is linked already")
        if tty is not None:
            from shelltool.layers.text.link import TerminalLink  # late, since a window has no use for it

            try:
                group._link = TerminalLink(group.loop, tty, group.type, group.close)
                for member in group.ttys.values():
                    member._add_to(group._link)
                group._link.show(group.ttys[group.controlling].channel)
            except MemoryError:
                group.close()
                raise OSError(errno.ENOMEM, "no memory for the channels") from None
        group.count = count
        group._trace("link %d channels", count)

    def switch(self, number: int) -> None:
        """SXTIOCSWTCH: make an open channel the controlling one."""
        self._require_control()
        self.group._switch(self._peer(number).number)

    def wait_for(self, number: int, callback: Callback | None = None, timeout: float | None = None) -> None:
        """SXTIOCWF: run the loop until that channel is the controlling one, or return and call back then."""
        group = self.group
        self._require_open()
        if not 0 <= number < group.count:
            raise OSError(errno.EINVAL, f"the group has no channel {number}")
        arrived: list[None] = []
        waiter = (number, callback or (lambda: arrived.append(None)))
        if group.controlling == number:
            waiter[1]()
        elif callback:
            group._waiters.append(waiter)
        elif isinstance(group.loop, SelectorLoop):
            group._waiters.append(waiter)
            try:
                group.loop.run_until(lambda: arrived or not self._opens, timeout)
            finally:
                if waiter in group._waiters:
                    group._waiters.remove(waiter)
            if not arrived:
                self._require_open()
        else:
            raise TypeError("wait_for needs a callback on this kind of loop")

    def unblock(self, number: int) -> None:
        """SXTIOCUBLK: turn off a channel's loblk."""
        self._require_open()
        if number == 0:
            raise OSError(errno.EINVAL, "channel 0 is never blocked")
        self._peer(number).loblk = False

    def status(self) -> Status:
        """SXTIOCSTAT: where processes are asleep, reading or writing their terminal."""
        self._require_open()
        blocked = {
            number: blocked_on(session_members(tty.channel.pid), tty.device)
            for number, tty in self.group.ttys.items()
            if tty.device and tty.channel.pid
        }
        return Status(
            frozenset(number for number, directions in blocked.items() if BlockedOn.INPUT in directions),
            frozenset(number for number, directions in blocked.items() if BlockedOn.OUTPUT in directions),
        )

    def trace(self, on: bool = True) -> None:
        """SXTIOCTRACE and SXTIOCNOTRACE: log the group's doings to the logger `shelltool.sxt`."""
        import logging

        self._require_open()
        self.group._logger = logging.getLogger("shelltool.sxt") if on else None
        if self.group._logger and not self.group._logger.level:
            self.group._logger.setLevel(logging.INFO)

    def set_exclusive(self, on: bool = True) -> None:
        """TIOCEXCL and TIOCNXCL: refuse further opens, both of the channel and of its device."""
        self._require_open()
        if self.device:
            fcntl.ioctl(self._open_slave(), termios.TIOCEXCL if on else termios.TIOCNXCL)
        self.exclusive = on

    @property
    def device(self) -> str:
        """The pty's name while a program runs on it, else empty."""
        return self.channel.tty_name if "channel" in vars(self) and self.channel.fd >= 0 else ""

    @property
    def loblk(self) -> bool:
        """Whether writers block while another channel is in control. `stty loblk` sets it from inside."""
        return loblk.is_set(self.device) if self.device else self._loblk_wanted

    @loblk.setter
    def loblk(self, on: bool) -> None:
        self._require_open()
        if self.device:
            loblk.store(self.device, on)
        self._loblk_wanted = on
        self._apply_blocking()

    def start(
        self,
        argv: Sequence[str],
        *,
        env: Mapping[str, str] | None = None,
        cwd: str | None = None,
        login: bool = False,
        control_characters: Mapping[int, int] | None = None,
    ) -> None:
        """Run a program in a session of its own, with this channel as its terminal."""
        self._require_open()
        if not self.group.count:
            raise OSError(errno.ENXIO, "the group is not linked")
        if self.channel.pid is not None:
            raise OSError(errno.EBUSY, f"channel {self.number} has had its program; close it first")
        env = dict(os.environ if env is None else env)
        helpers = resource_path("layer-bin")
        path = env.get("PATH", os.defpath).split(os.pathsep)
        env["PATH"] = os.pathsep.join([helpers, *(part for part in path if part != helpers)])
        self.channel.start(argv, env=env, cwd=cwd, login=login, control_characters=control_characters)
        self.group._trace("start %s on %d, as process %s", argv[0], self.number, self.channel.pid)
        if self.exclusive:
            self.set_exclusive(True)
        if self._loblk_wanted:
            self.loblk = True
        self._apply_blocking()
        if self._unread:
            self.channel.send(self.read())

    def read(self) -> bytes:
        """What has been typed at a channel that has no program, as channel 0 usually has not."""
        self._require_open()
        typed, self._unread = bytes(self._unread), bytearray()
        return typed

    def write(self, data: bytes) -> None:
        """Print on the channel's screen."""
        self._require_open()
        self.channel.receive(data)

    def close(self) -> None:
        """The last close hangs up the channel's processes; that of channel 0 ends the group."""
        self._require_open()
        if self._opens > 1:
            self._opens -= 1
        elif self.number == 0:
            self.group.close()
        else:
            self._hang_up()
            if self.group.controlling == self.number:
                self.group._switch(0)

    def _take_over_blocking(self) -> None:
        """After an upgrade, for a channel whose program was running already."""
        if self.device and self.loblk:
            self._blocker.assume_blocked()

    def _add_to(self, link: TerminalLink) -> None:
        link.add(self.channel, self.number, lambda: self.loblk)

    def _deliver(self, typed: bytes) -> None:
        if not self.device:
            self._unread += typed[: _MOST_UNREAD - len(self._unread)]
        elif self.group._link:
            self.group._link.type(self.channel, typed)
        elif typed:
            self.channel.send(typed)

    def _apply_blocking(self) -> None:
        if not self.device:
            return
        background = self.number not in (0, self.group.controlling)
        if background and self._own_batch is None:
            self._own_batch, self.channel.batch_bytes = self.channel.batch_bytes, _BACKGROUND_BATCH
        elif not background and self._own_batch is not None:
            self.channel.batch_bytes, self._own_batch = self._own_batch, None
        if background and not self._watched:
            self._watched = True
            self.group._watch(self.device)
        stop = background and self.loblk
        if stop != self._blocker.blocked:
            self.group._trace("%s %d", "block" if stop else "unblock", self.number)
            self._blocker.set(stop)

    @cached_property
    def _blocker(self) -> OutputBlocker:
        return OutputBlocker(self.channel, self._open_slave)

    def _open_slave(self) -> int:
        if self._slave < 0:
            self._slave = os.open(self.device, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        return self._slave

    def _hang_up(self) -> None:
        self.group._trace("close %d", self.number)
        self._opens = 0
        del self.group.ttys[self.number]
        if self.group._link:
            self.group._link.remove(self.channel)
        if self._slave >= 0:
            os.close(self._slave)
            self._slave = -1
        if "channel" in vars(self):
            self.channel.close()

    def _peer(self, number: int) -> VirtualTty:
        if not self.group.count or number not in self.group.ttys:
            raise OSError(errno.EINVAL, f"the group has no open channel {number}")
        return self.group.ttys[number]

    def _require_open(self) -> None:
        if not self._opens:
            raise OSError(errno.EBADF, f"channel {self.number} is closed")

    def _require_control(self) -> None:
        self._require_open()
        if self.number:
            raise OSError(errno.EPERM, "only channel 0 may do that")
