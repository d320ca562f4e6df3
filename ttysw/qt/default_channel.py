"""The channel of a widget that was given none."""

import os
from collections.abc import Callable, Mapping, Sequence

from ttysw.child import default_shell
from ttysw.emulator import Emulator
from ttysw.pty.background import with_background
from ttysw.pty_channel import PtyChannel
from ttysw.qt.loop import QtLoop


class DefaultChannel(PtyChannel):
    """Input goes to its program while it has one, and otherwise to `fallback_writer`."""

    def __init__(self, emulator: Emulator) -> None:
        super().__init__(QtLoop.shared(), emulator)
        self.fallback_writer: Callable[[bytes], object] | None = None

    def run(
        self, argv: Sequence[str] | None, env: Mapping[str, str] | None, cwd: str | os.PathLike[str] | None
    ) -> None:
        if isinstance(argv, str):
            raise TypeError(f"argv is a list of words, such as {argv.split()!r}, not a string")
        env = with_background(os.environ if env is None else env, self.terminal.palette.scheme.background)
        self.start(
            [default_shell()] if argv is None else [os.fspath(word) for word in argv], env=env, cwd=cwd
        )

    def hang_up(self) -> None:
        self._hang_up()

    def _write(self, data: bytes) -> None:
        if self.fd >= 0:
            super()._write(data)
        elif self.fallback_writer:
            self.fallback_writer(data)
