"""Signal dispositions. A handler only takes note; the shell acts between commands."""

from __future__ import annotations

from shelltool.jsh.errors import Interrupted
from shelltool.jsh.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container
    from types import FrameType

    Disposition = Callable[[int, FrameType | None], None] | signal.Handlers

EXIT = 0
ALL_SIGNALS = range(1, signal.NSIG)


def undo_python_settings() -> None:
    """Python ignores two signals and catches one before any of our code runs."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


class RunningTrap:
    """A bare `exit` in a trap, or a bare `return` that ends it, gives the status from before the trap."""

    def __init__(self, status: int, call_depth: int) -> None:
        self.status = status
        self.call_depth = call_depth


class Traps:
    def __init__(self) -> None:
        self.actions: dict[int, str] = {}  # "" ignores the signal
        self.parent_actions: dict[int, str] | None = None  # what `trap` lists in a fresh subshell
        self.own: dict[int, Disposition] = {}  # the shell's use of signals that have no trap
        self.pending: list[int] = []
        self.interrupting: Container[int] = ()  # these raise Interrupted, out of a blocked system call
        self.ignored_on_entry: set[int] = {
            number for number in ALL_SIGNALS if signal.getsignal(number) == signal.SIG_IGN
        }
        if signal.SIGCHLD in self.ignored_on_entry:
            self._install(signal.SIGCHLD)

    def note(self, number: int, frame: FrameType | None = None) -> None:
        if number not in self.pending:
            self.pending.append(number)
        if number in self.interrupting:
            self.interrupting = ()
            raise Interrupted

    def discard(self, number: int) -> None:
        if number in self.pending:
            self.pending.remove(number)

    def set_action(self, number: int, action: str | None) -> None:
        self.parent_actions = None
        if number in self.ignored_on_entry:
            return
        if action is None:
            self.actions.pop(number, None)
        else:
            self.actions[number] = action
        self._install(number)

    def set_own(self, number: int, disposition: Disposition | None) -> None:
        if disposition is None:
            self.own.pop(number, None)
        else:
            self.own[number] = disposition
        self._install(number)

    def has_commands(self) -> bool:
        return any(self.actions.values())

    def handled(self) -> list[int]:
        """The signals that a new subshell must treat differently from this shell."""
        return [*self.own, *[number for number, action in self.actions.items() if number and action]]

    def enter_subshell(self) -> None:
        self.pending.clear()
        if not self.actions and not self.own:
            return
        handled = self.handled()
        if self.parent_actions is None:
            self.parent_actions = self.actions
        self.actions = {number: "" for number, action in self.actions.items() if not action}
        self.own = {}
        for number in handled:
            self._install(number)

    def _install(self, number: int) -> None:
        if number in (EXIT, signal.SIGKILL, signal.SIGSTOP):
            return
        action = self.actions.get(number)
        disposition: Disposition
        if action:
            disposition = self.note
        elif number == signal.SIGCHLD:  # ignoring it would throw away the children's statuses
            disposition = self.own.get(number, signal.SIG_DFL)
        elif action == "" or number in self.ignored_on_entry:
            disposition = signal.SIG_IGN
        else:
            disposition = self.own.get(number, signal.SIG_DFL)
        signal.signal(number, disposition)
