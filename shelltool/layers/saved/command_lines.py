"""What a layer runs, as a line for a shell, and offering that line to the user after a restore."""

import os
import re
import shlex
import termios
from collections.abc import Sequence

from shelltool.layers.driver.blocked_io import process_tree
from shelltool.layers.group import GroupEvent, Layer, LayerChanged, LayerRemoved
from shelltool.layers.local import LocalGroup
from ttysw.system import processes

_LONGEST_SAVED = 16_000  # characters
_LONGEST_TYPED = 1000  # of four bytes at most, so within the 4096 that a tty holds
_REPORT = re.compile(rb"\x1b\[(?:[IO]|<[\d;]*[Mm]|[\d:]*;\d*:3[\d;:]*u)")  # focus, mouse, a key's release
_TEXT = re.compile(rb"[ -~\x80-\xff]|\x1b\[200~")


def command_of(layer: Layer, argv: Sequence[str], is_shell: bool) -> str:
    """The command that it was created with, or else its shell's foreground job."""
    if is_shell:
        line = _foreground_job(layer)
    elif len(argv) == 3 and argv[1] == "-c" and processes.is_shell(argv[0], os.environ):
        line = argv[2]
    else:
        line = shlex.join(argv)
    return line if len(line) <= _LONGEST_SAVED else ""  # a part of it might mean something else


def _foreground_job(layer: Layer) -> str:
    shell = layer.channel.pid
    own = processes.read_stat(shell) if shell and layer.channel.exit_status is None else None
    if not (shell and own) or (own.foreground_group == shell and not layer.busy):
        return ""
    stats = {pid: processes.read_stat(pid) for pid in process_tree(shell)}
    job = {pid: stat for pid, stat in stats.items() if stat and stat.process_group == own.foreground_group}
    parts = []
    for pid, stat in job.items():
        if stat.parent not in job:  # the others are its programs' own helpers
            process, argv = processes.describe(pid), processes.read_strings(pid, "cmdline")
            if not (process and argv) or processes.runs_interactive_shell(process):
                return ""
            parts.append(shlex.join(argv))
    return " | ".join(parts)


def can_be_typed(command: str) -> bool:
    """A control character might end the line, and so run it."""
    return command.isprintable() and 0 < len(command) <= _LONGEST_TYPED


class Offer:
    """A command that is typed at a shell's first prompt, without Return.

    Like selected text, it is replaced by text that comes first, or a script's `send` would run it.
    """

    def __init__(self, group: LocalGroup, layer: Layer, command: str, typed: bool = False) -> None:
        self.command = command  # empty once the user has taken it or left it
        self.typed = typed
        self._group = group
        self._layer = layer
        self._unsubscribe = group.subscribe(self._on_event)
        group.filter_input(layer, self._filter)

    def _on_event(self, event: GroupEvent) -> None:
        layer = self._layer
        if isinstance(event, LayerRemoved) and event.layer is layer:
            self._unsubscribe()
        elif event == LayerChanged(layer) and layer.waiting and not layer.busy and self._is_at_prompt():
            self._unsubscribe()
            if not self.typed and can_be_typed(self.command):
                self._group.filter_input(layer, None)
                layer.channel.send(self.command.encode())
                self._group.filter_input(layer, self._filter)
                self.typed = True

    def _is_at_prompt(self) -> bool:
        """A start-up file may ask for one key, which line editors never echo, or for a password."""
        modes = self._layer.channel.tty_modes()
        return modes is not None and modes.echo == modes.canonical

    def _filter(self, data: bytes) -> bytes:
        if _REPORT.fullmatch(data):
            return data
        self._unsubscribe()
        self._group.filter_input(self._layer, None)
        self.command = ""
        modes = self._layer.channel.tty_modes()
        if not (self.typed and modes and _TEXT.match(data)):
            return data
        return bytes([modes.cc[termios.VKILL] if modes.canonical else 0x15]) + data
