"""Performs redirections in the shell's own process, and undoes them."""

from __future__ import annotations

import errno
import os
import stat

from shelltool.jsh.errors import Interrupted, KeyboardAbort, RedirectionError
from shelltool.jsh.expansion.words import compile_text
from shelltool.jsh.system import descriptors, signal
from shelltool.jsh.system.descriptors import PrivateDescriptor, write_all
from shelltool.jsh.system.locales import _, reason

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from shelltool.jsh.state.shell import Shell
    from shelltool.jsh.syntax.tree import Redirection

    Redirect = Callable[["SavedDescriptors | None"], None]

PIPE_CAPACITY = 4096  # the least that any pipe holds
_OPEN_FLAGS = {
    "<": os.O_RDONLY,
    ">": os.O_WRONLY | os.O_CREAT | os.O_TRUNC,
    ">|": os.O_WRONLY | os.O_CREAT | os.O_TRUNC,
    ">>": os.O_WRONLY | os.O_CREAT | os.O_APPEND,
    "<>": os.O_RDWR | os.O_CREAT,
}


class SavedDescriptors:
    def __init__(self) -> None:
        self._copies: dict[int, PrivateDescriptor | None] = {}  # None: it was closed

    def save(self, number: int) -> None:
        if number in self._copies:
            return
        try:
            self._copies[number] = PrivateDescriptor(number)
        except OSError as error:
            if error.errno != errno.EBADF:
                raise
            self._copies[number] = None

    def original(self, number: int) -> int:
        """Where the descriptor's earlier file is now; -1 if it had none."""
        if number not in self._copies:
            return number
        copy = self._copies[number]
        return copy.number if copy else -1

    def restore(self) -> None:
        while self._copies:
            number, copy = self._copies.popitem()
            descriptors.vacate(number)
            if copy:
                os.dup2(copy.number, number)
                copy.close()
            else:
                os.closerange(number, number + 1)

    def keep_changes(self) -> None:
        for copy in self._copies.values():
            if copy:
                copy.close()
        self._copies.clear()


def _open_without_clobbering(path: str) -> int:
    try:
        return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
    except FileExistsError:
        number = os.open(path, os.O_WRONLY)
        if not stat.S_ISREG(os.fstat(number).st_mode):
            return number
        os.close(number)
        raise


def _open_file(shell: Shell, operator: str, path: str) -> int:
    try:
        if shell.interactive:  # opening a FIFO can wait for ever
            shell.traps.interrupting = (signal.SIGINT, signal.SIGHUP)
        if operator == ">" and shell.options.noclobber:
            return _open_without_clobbering(path)
        return os.open(path, _OPEN_FLAGS[operator], 0o666)
    except OSError as error:
        message = _("cannot open %s: %s") if operator == "<" else _("cannot create %s: %s")
        raise RedirectionError(message % (path, reason(error))) from None
    except Interrupted:
        raise KeyboardAbort from None
    finally:
        shell.traps.interrupting = ()


def _open_document(body: str) -> int:
    if len(body) <= PIPE_CAPACITY:
        reader, writer = os.pipe()
        write_all(writer, body)
        os.close(writer)
        return reader
    number = os.memfd_create("here-document")
    try:
        write_all(number, body)
        os.lseek(number, 0, os.SEEK_SET)
    except OSError:
        os.close(number)
        raise
    return number


def _duplicate(operator: str, target: str, number: int) -> None:
    if target == "-":
        os.closerange(number, number + 1)
        return
    if not target.isdigit() or len(target) > 9:
        raise RedirectionError(_("%s: not a file descriptor") % target)
    try:
        if descriptors.is_private(int(target)):
            raise OSError(errno.EBADF, target)
        os.dup2(int(target), number)
    except OSError as error:
        raise RedirectionError(f"{number}{operator}{target}: {reason(error)}") from None


def compile_redirections(shell: Shell, redirections: list[Redirection]) -> Redirect:
    """The result takes somewhere to save the old descriptors, or None if they are not wanted back."""
    steps = [(each.descriptor, each.operator, compile_text(shell, each.target)) for each in redirections]

    def redirect(saved: SavedDescriptors | None) -> None:
        for number, operator, expand in steps:
            target = expand()
            try:
                descriptors.vacate(number)
                if saved:
                    saved.save(number)
                if operator in _OPEN_FLAGS:
                    descriptors.move(_open_file(shell, operator, target), number)
                elif operator.endswith("&"):
                    _duplicate(operator, target, number)
                else:
                    descriptors.move(_open_document(target), number)
            except OSError as error:
                message = _("cannot redirect descriptor %d: %s") % (number, reason(error))
                raise RedirectionError(message) from None

    return redirect
