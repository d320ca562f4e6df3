"""One channel as a source of output for the terminal."""

from collections.abc import Callable
from typing import Final

from shelltool.layers.text.output.program_monitor import ProgramMonitor
from shelltool.layers.text.output.rows import RowEncoder
from shelltool.layers.text.output.shown_lines import ShownLines
from shelltool.layers.text.output.untracked_modes import UntrackedModes
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.pty.channel import Channel


class Source:
    """What is kept for each channel. These fields never change, and each part looks after its own state."""

    def __init__(
        self,
        channel: Channel,
        capabilities: Capabilities,
        label: Callable[[], str],
        with_history: bool = False,
    ) -> None:
        self.channel: Final = channel
        self.screen: Final = channel.terminal
        self.label: Final = label
        self.encoder: Final = RowEncoder(channel.terminal, capabilities)
        self.shown: Final = ShownLines(channel.terminal, with_history)
        self.program: Final = ProgramMonitor(channel, self.encoder.encode, with_history)
        self.untracked_modes: Final = UntrackedModes()

    def skip_overrun(self, limit: int | None) -> str:
        """Skip the lines that cannot be shown. Returns a note for the user, if there were any."""
        count = self.shown.skip_overrun(limit)
        return f"[{self.label()}: {count} lines went by too fast to show]" if count else ""
