"""Errors, and the exceptions that carry control out of nested commands."""


class ShellError(Exception):
    """Ends a script; an interactive shell goes back to its prompt."""

    def __init__(self, message: str, status: int = 1) -> None:
        self.message = message
        self.status = status
        self.reported = False


class ParseError(ShellError):
    def __init__(self, message: str, origin: str, line: int) -> None:
        super().__init__(message, 2)
        self.origin = origin
        self.line = line


class BuiltinError(ShellError):
    """A built-in's own failure: its name is put before the message. Fatal only in special built-ins."""


class RedirectionError(ShellError):
    """Fails the command, and is fatal only on a special built-in."""


class InputError(ShellError):
    """The commands cannot be read, which ends even an interactive shell."""


class Jump(BaseException):
    """Not an error: control is leaving the current command."""


class Exit(Jump):
    def __init__(self, status: int) -> None:
        self.status = status


class Return(Jump):
    def __init__(self, status: int) -> None:
        self.status = status


class LeaveLoop(Jump):
    """`break`, or with `resume` set, `continue`."""

    def __init__(self, levels: int, resume: bool) -> None:
        self.levels = levels
        self.resume = resume


class KeyboardAbort(Jump):
    """Ctrl-C: drop the rest of what was typed."""


class Suspended(Jump):
    """Ctrl-Z: the rest of this compound command now belongs to a stopped job."""

    def __init__(self, status: int) -> None:
        self.status = status


class Interrupted(Jump):
    """A signal arrived during a call that was willing to be cut short."""
