"""Finds and starts other programs."""

from __future__ import annotations

import errno
import os

from shelltool.jsh.errors import ShellError
from shelltool.jsh.syntax.script_encoding import UTF8_MARK, wide_encoding
from shelltool.jsh.system import descriptors
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from shelltool.jsh.state.shell import Shell

_SHELLS = {b"sh", b"jsh"}  # whose scripts this shell can run itself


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
        from shelltool.jsh.system import libc

        return libc.spawn(path, arguments, shell.variables.environment())
    except (OSError, ImportError):
        return 0


def _first_line(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.readline(256)


def _why_not_found(path: str) -> str:
    if not os.path.isfile(path):
        return _("%s: not found")
    if os.access(path, os.R_OK) and (line := _first_line(path)).startswith(b"#!") and b"\r" in line:
        return _("%s: its #! line ends in CR; save it with Unix line ends")
    return _("%s: its interpreter was not found")


def _run_as_script(shell: Shell, path: str, arguments: list[str]) -> NoReturn:
    line = _first_line(path)
    if b"\0" in line and not wide_encoding(line):
        raise OSError(errno.ENOEXEC, path)
    if line.startswith(UTF8_MARK + b"#!") and not _SHELLS & set(line.replace(b"/", b" ").split()):
        raise ShellError(_("%s: a byte order mark hides its #! line") % arguments[0], 126)
    descriptors.close_private()
    shell.traps.enter_subshell()
    environment = {decode(name): decode(value) for name, value in shell.variables.environment().items()}
    shell.hooks.run_new_shell("jsh", ["--", path, *arguments[1:]], environment)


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
        raise ShellError(_why_not_found(path) % name, 127) from None
    except OSError as error:
        cause = OSError(errno.EISDIR, path) if os.path.isdir(path) else error
        raise ShellError(_("%s: cannot execute: %s") % (name, reason(cause)), 126) from None
