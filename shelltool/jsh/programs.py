"""Finds and starts other programs."""

from __future__ import annotations

import errno
import os

from shelltool.jsh import descriptors
from shelltool.jsh.errors import ShellError
from shelltool.jsh.locales import _, reason
from shelltool.jsh.system import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from shelltool.jsh.shell import Shell


def is_executable(path: str) -> bool:
    return os.access(path, os.X_OK, effective_ids=True) and os.path.isfile(path)


def candidates(name: str, search_path: str) -> list[str]:
    return [os.path.join(directory or ".", name) for directory in search_path.split(":")]


def find_program(shell: Shell, name: str, search_path: str | None = None) -> str | None:
    """The executable file that a command's name stands for."""
    if "/" in name:
        return name if is_executable(name) else None
    remembered = shell.program_paths if search_path is None else {}
    if name in remembered and os.access(remembered[name], os.X_OK):
        return remembered[name]
    for path in candidates(name, search_path or shell.search_path):
        if is_executable(path):
            if path.startswith("/"):
                remembered[name] = path
            return path
    remembered.pop(name, None)
    return None


def locate(shell: Shell, name: str, search_path: str | None = None) -> str:
    """The file to try for a command: one that cannot be run is better than none, for its message."""
    if "/" in name:
        return name
    if path := find_program(shell, name, search_path):
        return path
    for path in candidates(name, search_path or shell.search_path):
        if os.path.isfile(path):
            return path
    raise ShellError(_("%s: not found") % name, 127)


def try_spawn(shell: Shell, path: str, arguments: list[str]) -> int:
    """Start a program the quick way. 0 leaves it to a subshell, which also explains any failure."""
    # A child stopped before its exec holds up a spawning parent, so a job would never be seen to stop.
    if shell.traps.own or shell.control or shell.in_job:
        return 0
    try:
        from shelltool.jsh import libc

        return libc.spawn(path, arguments, shell.variables.environment())
    except (OSError, ImportError):
        return 0


def _run_as_script(shell: Shell, path: str, arguments: list[str]) -> NoReturn:
    from shelltool.jsh.main import run_shell

    with open(path, "rb") as file:
        if b"\0" in file.readline(256):
            raise OSError(errno.ENOEXEC, path)
    descriptors.close_private()
    shell.traps.enter_subshell()
    environment = {decode(name): decode(value) for name, value in shell.variables.environment().items()}
    run_shell("jsh", ["--", path, *arguments[1:]], environment)


def replace_shell(shell: Shell, path: str, arguments: list[str]) -> NoReturn:
    """Become the program, or raise ShellError."""
    name = arguments[0]
    try:
        try:
            argv = [encode(argument) for argument in arguments]
            os.execve(path, argv, shell.variables.environment())
        except OSError as error:
            if error.errno != errno.ENOEXEC:
                raise
            _run_as_script(shell, path, arguments)
    except (FileNotFoundError, NotADirectoryError):
        message = _("%s: its interpreter was not found") if os.path.isfile(path) else _("%s: not found")
        raise ShellError(message % name, 127) from None
    except OSError as error:
        cause = OSError(errno.EISDIR, path) if os.path.isdir(path) else error
        raise ShellError(_("%s: cannot execute: %s") % (name, reason(cause)), 126) from None
