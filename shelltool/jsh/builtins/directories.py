"""cd and pwd."""

from __future__ import annotations

import errno
import os

from shelltool.jsh.builtins.arguments import at_most, read_options
from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.state.shell import names_working_directory
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell


def _is_physical(options: dict[str, str]) -> bool:
    return [letter for letter in options if letter in "LP"][-1:] == ["P"]


def _required(shell: Shell, name: str) -> str:
    if value := shell.variables.values.get(name):
        return value
    raise BuiltinError(_("%s is not set") % name)


def _search(shell: Shell, target: str) -> tuple[str, bool]:
    """The directory that CDPATH makes of `target`, and whether the user must be told which it is."""
    search_path = shell.variables.values.get("CDPATH")
    if search_path and target.partition("/")[0] not in ("", ".", ".."):
        for directory in search_path.split(":"):
            if os.path.isdir(path := os.path.join(directory, target)):
                return path, bool(directory)
    return target, False


def _logical(current: str, target: str) -> str:
    """An absolute path in which `..` undoes the name before it, even that of a symbolic link."""
    names = [] if target.startswith("/") else [name for name in current.split("/") if name]
    known = len(names)  # need no check, so that `cd ..` leads out of a deleted directory
    for name in target.split("/"):
        if name == "..":
            if len(names) > known:
                os.stat("/" + "/".join(names) + "/")
            del names[-1:]
            known = len(names)
        elif name not in ("", "."):
            names.append(name)
    return "/" + "/".join(names)


def _change(shell: Shell, path: str, physical: bool) -> str:
    """Go there, and return the new working directory's name, or "" if it has none."""
    if not physical and (shell.directory or path.startswith("/")):
        logical = _logical(shell.directory, path)
        try:
            os.chdir(logical)
        except OSError as error:
            if error.errno not in (errno.ENAMETOOLONG, errno.EACCES):
                raise
            os.chdir(path)  # reachable from here, though not from the root
        return logical
    os.chdir(path)
    try:
        return decode(os.getcwdb())
    except OSError:
        return ""


def cd(shell: Shell, words: list[str]) -> int:
    options, operands = read_options(words, "LPe")
    target = operands[0] if at_most(1, operands) else _required(shell, "HOME")
    path, announce = (_required(shell, "OLDPWD"), True) if target == "-" else _search(shell, target)
    previous = shell.variables.values.get("PWD", shell.directory)
    try:
        shell.directory = _change(shell, path, _is_physical(options))
    except OSError as error:
        raise BuiltinError(f"{path}: {reason(error)}") from None
    for name, value in (("OLDPWD", previous), ("PWD", shell.directory)):
        shell.variables.assign(name, value)
        shell.variables.export(name)
    if announce:
        shell.write(shell.directory + "\n")
    return 1 if "e" in options and not shell.directory else 0


def pwd(shell: Shell, words: list[str]) -> int:
    options, _operands = read_options(words, "LP")
    directory = shell.directory
    if _is_physical(options) or not names_working_directory(directory):
        try:
            directory = decode(os.getcwdb())
        except OSError as error:
            raise BuiltinError(_("cannot find the working directory: %s") % reason(error)) from None
    shell.write(directory + "\n")
    return 0
